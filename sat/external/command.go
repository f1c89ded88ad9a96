// Package external runs any SAT solver that reads DIMACS as a child process.
//
// The program is not trusted. Its model is checked against the formula, and its
// refutation too if it writes one. It runs without a shell, and is killed when
// its context ends. On Linux that includes the processes that it started, and
// it also dies with this process, however that ends.
package external

import (
	"errors"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strings"

	"github.com/mattn/go-shellwords"
)

const (
	formulaPlaceholder = "{cnf}"
	proofPlaceholder   = "{proof}"
	modelPlaceholder   = "{model}"
)

// A Command is a way to call a solver. It is safe for concurrent use.
type Command struct{ words []string }

// Parse reads a command line, with quotes as in a POSIX shell but nothing else
// of one, and checks that the program exists. In the arguments,
//
//   - {cnf} stands for the formula's file, and is required;
//   - {proof} stands for a file to write DRAT to, in text or binary;
//   - {model} stands for a file to write the answer to, as MiniSat does.
//     Without it, the answer is read from standard output.
func Parse(line string) (*Command, error) {
	command, err := parse(line)
	if err != nil {
		return nil, fmt.Errorf("solver command %q: %w", line, err)
	}
	return command, nil
}

func parse(line string) (*Command, error) {
	var parser shellwords.Parser
	words, err := parser.Parse(line)
	command := &Command{words}
	switch {
	case err != nil:
		return nil, errors.New("a quote or bracket is not closed, or needs quoting")
	case parser.Position >= 0:
		return nil, errors.New("it runs without a shell, so it cannot hold an unquoted ; & | < or >")
	case len(words) == 0:
		return nil, errors.New("name a program, as in 'kissat {cnf} {proof}'")
	}
	placeholder := regexp.MustCompile(`\{[a-zA-Z]+\}`)
	for _, word := range words[1:] {
		for _, name := range placeholder.FindAllString(word, -1) {
			known := name == formulaPlaceholder || name == proofPlaceholder || name == modelPlaceholder
			if !known && !strings.Contains(word, "$"+name) {
				return nil, fmt.Errorf("unknown placeholder %s; there are {cnf}, {proof} and {model}", name)
			}
		}
	}
	if !command.uses(formulaPlaceholder) {
		return nil, errors.New("put {cnf} where the formula's file goes, as in 'kissat {cnf} {proof}'")
	}
	_, err = exec.LookPath(words[0])
	return command, err
}

// WritesProof reports whether the command has the placeholder {proof}.
func (c *Command) WritesProof() bool { return c.uses(proofPlaceholder) }

func (c *Command) uses(placeholder string) bool {
	return slices.ContainsFunc(c.words[1:], func(word string) bool { return strings.Contains(word, placeholder) })
}

// arguments fills in the placeholders after the line was split, so that a path
// stays one argument whatever it holds.
func (c *Command) arguments(f files) []string {
	paths := strings.NewReplacer(formulaPlaceholder, f.formula, proofPlaceholder, f.proof, modelPlaceholder, f.model)
	var arguments []string
	for _, word := range c.words[1:] {
		arguments = append(arguments, paths.Replace(word))
	}
	return arguments
}

// An Error says that the program crashed, gave up, printed something that is no
// answer, or gave a wrong one.
type Error struct {
	Program string
	// Fault completes a sentence that starts with the program.
	Fault string
}

func (e *Error) Error() string { return fmt.Sprintf("the solver %s %s", e.Program, e.Fault) }

func (c *Command) faultf(format string, args ...any) error {
	return &Error{c.words[0], fmt.Sprintf(format, args...)}
}
