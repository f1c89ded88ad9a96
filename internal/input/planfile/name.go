package planfile

// How an operator's name stands in a plan. The names of a SAS task are free
// text, so they may hold the brackets and the ";" that a plan file is made of.

import (
	"slices"
	"strings"
	"unicode"
)

func isGap(char rune) bool { return char <= ' ' || unicode.IsSpace(char) }

// tidy returns the text in lower case, with single spaces between its words.
func tidy(text string) string {
	if isTidyASCII(text) { // as the names of a million operators mostly are
		return text
	}
	return strings.Join(strings.FieldsFunc(strings.ToLower(text), isGap), " ")
}

func isTidyASCII(text string) bool {
	last := byte(' ')
	for _, char := range []byte(text) {
		if char < ' ' || char > '~' || 'A' <= char && char <= 'Z' || char == ' ' && last == ' ' {
			return false
		}
		last = char
	}
	return last != ' '
}

// spelling returns "(move a b)" for "( Move A  B )" and for "move a b".
func spelling(action string) string {
	name := tidy(action)
	if strings.HasPrefix(name, "(") && strings.HasSuffix(name, ")") {
		name = strings.TrimSpace(name[1 : len(name)-1])
	}
	return "(" + name + ")"
}

var escaper = strings.NewReplacer("(", "%28", ")", "%29", ";", "%3b")

// Name returns the line for an operator. Only a name that would not read
// back as it stands, such as one with an unpaired bracket, is escaped.
func Name(name string) string {
	name = tidy(name)
	line := "(" + name + ")"
	if !strings.ContainsAny(name, "();") {
		return line
	}
	if plan, err := Read("", []byte(line)); err == nil && slices.Equal(plan.Actions, []string{line}) {
		return line
	}
	return "(" + escaper.Replace(name) + ")"
}

// Bare is the inverse of [Name], but for escapes.
func Bare(action string) string {
	line := spelling(action)
	return line[1 : len(line)-1]
}

// Normalize turns "(Move A  B)" or "move(a,b)" into "move a b". Outside the
// second form a comma is part of a name.
func Normalize(action string) string {
	action = tidy(action)
	isCall := strings.Contains(strings.TrimLeft(action, "( "), "(")
	return strings.Join(strings.FieldsFunc(action, func(char rune) bool {
		return char == ' ' || char == '(' || char == ')' || char == ',' && isCall
	}), " ")
}
