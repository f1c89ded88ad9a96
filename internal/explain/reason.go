package explain

// This file gives the reason that comes with every "unsolvable", where it is simple.

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/strata-planner/strata/internal/pddl/syntax"
	"github.com/strata-planner/strata/internal/pddl/why"
	"github.com/strata-planner/strata/internal/task/analysis"
	"github.com/strata-planner/strata/sas"
)

// traceSteps caps the work on a reason, at about a second.
const traceSteps = 1 << 27

// Reason is [Unsolvable] for a PDDL task, given what that has said of its ground task. It goes
// back to the task as written, since grounding has dropped the actions that cannot be used.
func Reason(ctx context.Context, task *syntax.Task, ground string) string {
	if d := why.New(ctx, task, traceSteps); d != nil {
		for goal := range d.Goals() {
			if !d.InReach(goal) {
				trace := d.Trace(ctx, goal, d.Roots(ctx, traceSteps, goal))
				return strings.Join(append([]string{"the goal " + d.Goal(goal) + " can never hold"}, trace...), "\n  ")
			}
		}
		if ground != "" {
			ground = cmp.Or(clashes(ctx, d), ground)
		}
	}
	return translatedLiteral().ReplaceAllStringFunc(ground, func(literal string) string {
		atom, negated := strings.CutPrefix(literal, "not ")
		if atom = "(" + strings.TrimSpace(strings.NewReplacer("(", " ", ",", "", ")", "").Replace(atom)) + ")"; negated {
			return "(not " + atom + ")"
		}
		return atom
	})
}

var translatedLiteral = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(not )?[^\s()]+\([^()]*\)`) })

// clashes looks for what the mutexes rule out, among all actions of the relaxation.
func clashes(ctx context.Context, d *why.Doctor) string {
	task := d.Unpruned(ctx, traceSteps)
	if task == nil {
		return ""
	}
	invariants, err := analysis.Analyze(ctx, task)
	if err != nil {
		return ""
	}
	return Unsolvable(task, invariants)
}

// Unsolvable returns how the invariants rule the goal out, in the task's own
// names, or "" if they do not.
func Unsolvable(task *sas.Task, invariants *analysis.Invariants) string {
	e := reasoner{task, invariants}
	for _, goal := range task.Goal {
		if e.Reachable(goal) {
			continue
		}
		// The grounder makes one false goal of two that clash.
		if a, b, joined := strings.Cut(task.Variables[goal.Var].Values[goal.Value], " together with "); joined && len(task.Operators) == 0 {
			return exclusion(literal(a), literal(b))
		}
		return fmt.Sprintf("the goal %s can never hold%s", e.name(goal), e.cause(goal))
	}
	if a, b, found := e.clash(task.Goal); found {
		return exclusion(e.name(a), e.name(b))
	}
	return ""
}

func exclusion(a, b string) string {
	return fmt.Sprintf("the goals %s and %s exclude each other", a, b)
}

type reasoner struct {
	task *sas.Task
	*analysis.Invariants
}

// maxChain is how many actions a cause is traced through.
const maxChain = 3

// cause follows the first achiever of an unreachable fact back to what it lacks.
func (e reasoner) cause(fact sas.Fact) (text string) {
	if len(e.task.Operators) == 0 {
		return "" // grounding has left nothing but the goal
	}
	var seen []sas.Fact
	for subject := "it"; len(seen) < maxChain && !slices.Contains(seen, fact); subject = "that" {
		seen = append(seen, fact)
		operator, needs := e.achiever(fact)
		if operator == nil {
			text += "; no action achieves " + subject
			break
		}
		lacking := slices.IndexFunc(needs, func(need sas.Fact) bool { return !e.Reachable(need) })
		if lacking < 0 {
			if a, b, found := e.clash(needs); found {
				text += fmt.Sprintf("; (%s) would achieve %s, but needs %s and %s, which exclude each other", operator.Name, subject, e.name(a), e.name(b))
			}
			break
		}
		fact = needs[lacking]
		text += fmt.Sprintf("; (%s) would achieve %s, but needs %s, which never holds", operator.Name, subject, e.name(fact))
	}
	return text
}

func (e reasoner) achiever(fact sas.Fact) (*sas.Operator, []sas.Fact) {
	for i := range e.task.Operators {
		o := &e.task.Operators[i]
		for _, effect := range o.Effects {
			if effect.Var == fact.Var && effect.New == fact.Value {
				return o, o.AppendPrecondition(slices.Clone(effect.Conditions))
			}
		}
	}
	return nil, nil
}

func (e reasoner) clash(facts []sas.Fact) (a, b sas.Fact, found bool) {
	for i, a := range facts {
		for _, b := range facts[:i] {
			if a != b && (a.Var == b.Var || e.Mutex(a, b)) {
				return b, a, true
			}
		}
	}
	return a, b, false
}

// name adds the variable's name, unless the value's is that of a PDDL literal.
func (e reasoner) name(fact sas.Fact) string {
	variable := &e.task.Variables[fact.Var]
	value := variable.Values[fact.Value]
	if plain := literal(value); plain != value || strings.HasPrefix(value, "(") {
		return plain
	}
	return variable.Name + " = " + value
}

// literal drops the translator's prefix from the name of a value.
func literal(value string) string {
	if atom, is := strings.CutPrefix(value, "NegatedAtom "); is {
		return "not " + atom
	}
	return strings.TrimPrefix(value, "Atom ")
}
