package syntax

// Slips of the pen: habits from other languages, whose plain message would miss the cause.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/strata-planner/strata/internal/input/source"
)

// commentMark returns what in a word would start a comment in another language, or "".
func commentMark(text string) string {
	for _, mark := range [...]string{"%", "--"} {
		if strings.HasPrefix(text, mark) {
			return mark
		}
	}
	for _, mark := range [...]string{"//", "/*"} {
		if strings.Contains(text, mark) {
			return mark
		}
	}
	// As in "room#2", a number after it makes it part of a name.
	if at := strings.IndexByte(text, '#'); at == 0 || at > 0 && (at+1 == len(text) || !isDigit(text[at+1])) {
		return "#"
	}
	return ""
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

// A remark is the rest of a line, from a word that looks like the start of a comment.
type remark struct {
	file     *file
	from, to int32
}

// failAsComment reports a mistake that is due to such a comment, once for each line. It
// returns false for any other mistake.
func (p *parser) failAsComment(n node) bool {
	if slices.ContainsFunc(p.remarks, func(r remark) bool { return r.file == p.file && r.from <= n.start && n.start < r.to }) {
		p.muted = true
		return true
	}
	mark := commentMark(p.text(n))
	if mark == "" || p.words[n.word].object != 0 && p.words[n.word].used {
		return false
	}
	end := n.end
	for int(end) < len(p.file.Text) && p.file.Text[end] != '\n' {
		end++
	}
	p.remarks = append(p.remarks, remark{p.file, n.start, end})
	p.record(n, fmt.Sprintf(`%q starts no comment in PDDL; write ";"`, mark))
	p.muted = true
	return true
}

// noteName watches a word of a list of names, where any word would pass for one.
func (p *parser) noteName(n node) {
	if commentMark(p.text(n)) != "" {
		p.oddNames = append(p.oddNames, place{p.file, n})
	}
}

// checkOddNames takes such a name for a comment, unless the task uses it or its like.
func (p *parser) checkOddNames() {
	isMore := func(n node) bool { return strings.Trim(p.text(n), "#/*%-") != "" }
	habits := map[string]bool{}
	for _, at := range p.oddNames {
		if p.words[at.node.word].used && isMore(at.node) {
			habits[commentMark(p.text(at.node))] = true
		}
	}
	later := p.mistakes // which may well follow from these
	p.mistakes = nil
	defer func() { p.mistakes = append(p.mistakes, later[:min(len(later), maxReported-len(p.mistakes))]...) }()
	for _, at := range p.oddNames {
		if !p.words[at.node.word].used && (!isMore(at.node) || !habits[commentMark(p.text(at.node))]) {
			p.file = at.file
			p.failAsComment(at.node)
		}
	}
}

const spaceHint = `a type needs a space before its "-": `

// failAsGlued reports an unknown name that was declared as "name-type".
func (p *parser) failAsGlued(n node, declared func(*word) int32) bool {
	text := p.text(n)
	for _, typ := range p.declared {
		if glued, ok := p.wordIndex[text+"-"+typ.name]; ok && declared(&p.words[glued]) != 0 {
			p.fail(n, `%q was declared as %q, which is one name; `+spaceHint+`%[1]s - %[3]s`, text, p.words[glued].text, typ.name)
			return true
		}
	}
	return false
}

// splitGlued mends "name- type" in a list, after reporting it. Published tasks declare objects
// in this way, so only a variable fails.
func (p *parser) splitGlued(items []node, i int) (glued bool) {
	name, hasDash := strings.CutSuffix(p.text(items[i]), "-")
	if !hasDash || i+1 == len(items) || p.words[items[i+1].word].typ == 0 {
		return false
	}
	report := p.warn
	if strings.HasPrefix(name, "?") {
		report = p.fail
	}
	report(items[i], spaceHint+"%s - %s", name, p.text(items[i+1]))
	items[i].word = p.intern([]byte(name))
	return true
}

// failAsTyped reports a type among the arguments of an atom.
func (p *parser) failAsTyped(args []node) bool {
	for _, n := range args {
		text := p.text(n)
		if w := &p.words[n.word]; n.isList() || w.object != 0 || w.slot != 0 {
			continue
		}
		for at := 0; at < len(text); at++ {
			if text[at] != '-' {
				continue
			}
			name, typ := &p.words[p.wordIndex[text[:at]]], &p.words[p.wordIndex[text[at+1:]]]
			if (at == 0 || name.object != 0 || name.slot != 0) && (at+1 == len(text) || typ.typ != 0) {
				p.fail(n, "a type cannot stand here; types belong only where a name is declared")
				return true
			}
		}
	}
	return false
}

// misspellings gives PDDL's form for words that people bring from logic and programming.
var misspellings = map[string]string{
	"implies": "(imply A B)", "=>": "(imply A B)", "->": "(imply A B)",
	"if": "(imply A B) in a condition, and (when A B) in an effect", "then": "(when A B)",
	"iff": "(and (imply A B) (imply B A))", "<=>": "(and (imply A B) (imply B A))",
	"xor": "(or (and A (not B)) (and B (not A)))", "unless": "(when (not A) B)",
	"&&": "(and A B)", "&": "(and A B)", "||": "(or A B)", "|": "(or A B)", "!": "(not A)", "~": "(not A)",
	"exist": "(exists (?x) A)", "some": "(exists (?x) A)", "any": "(exists (?x) A)",
	"all": "(forall (?x) A)", "for-all": "(forall (?x) A)", "for_all": "(forall (?x) A)", "foreach": "(forall (?x) A)",
	"!=": "(not (= a b))", "<>": "(not (= a b))", "/=": "(not (= a b))", "==": "(= a b)", "=<": "(<= a b)",
	"set": "(assign (f) 1)", ":=": "(assign (f) 1)", "+=": "(increase (f) 1)", "-=": "(decrease (f) 1)",
	"increment": "(increase (f) 1)", "decrement": "(decrease (f) 1)",
}

var keywords = strings.Fields("and or not imply exists forall when assign increase decrease scale-up scale-down")

// failAsHead reports a list that stands for an atom, and whose head is no predicate.
func (p *parser) failAsHead(n node) {
	head, text := p.items(n)[0], p.head(n)
	nests := slices.ContainsFunc(p.items(n), node.isList)
	switch form := misspellings[text]; {
	case text == "when":
		p.fail(head, `"when" is not allowed here, only in an effect; in a condition, write (imply A B)`)
	case text == "imply":
		p.fail(head, `"imply" is not allowed here, only in a condition; in an effect, write (when A B)`)
	case relations[text] != 0:
		p.fail(head, "a comparison can stand only in a condition; to change a value, write (assign (f) 1)")
	case slices.Contains(keywords, text):
		p.fail(head, "%q is not allowed here", text)
	case p.words[head.word].function != 0:
		p.fail(head, "%q is a function, not a predicate; compare it, as in (= (%[1]s ...) NUMBER)", text)
	case form != "" && (nests || text[0] < 'a' || text[0] > 'z'):
		p.fail(head, "there is no %q; write %s", text, form)
	case nests && source.DidYouMean(text, slices.Values(keywords)) != "":
		p.fail(head, "unknown keyword %q; %s", text, source.DidYouMean(text, slices.Values(keywords)))
	default:
		p.unknown(head, "predicate", func(w *word) int32 { return w.predicate })
	}
}

const sectionKeywords = " :domain :requirements :types :constants :objects :predicates :functions" +
	" :action :derived :axiom :init :goal :metric "

// checkNesting notes the first section that opens inside another.
func (s *scanner) checkNesting(keyword node) {
	depth := len(s.open)
	if depth > 2 && s.nested.end == 0 && s.open[depth-1] == len(s.stack)-1 && strings.Contains(sectionKeywords, " "+s.text(keyword)+" ") {
		s.nested, s.enclosing = keyword, s.stack[s.open[depth-2]]
	}
}
