package differential

import (
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

// A sample is a well-formed task, and a seeded source for what a test draws about it.
type sample struct {
	name string
	task *sas.Task
	*rand.Rand
}

func randomSamples(count uint64) iter.Seq[sample] {
	return func(yield func(sample) bool) {
		for seed := range count {
			s := sample{name: fmt.Sprint("seed ", seed), Rand: rand.New(rand.NewPCG(seed, 1))}
			if conditional := s.IntN(2) == 0; s.IntN(3) > 0 {
				s.task = testkit.RandomTask(seed, testkit.Features{ConditionalEffects: conditional, Axioms: s.IntN(4) == 0, Costs: s.IntN(2) == 0})
			} else {
				s.fillWithOddTask(conditional)
			}
			if !yield(s) {
				return
			}
		}
	}
}

// fillWithOddTask makes what no translator would: variables with one value,
// repeated and contradictory conditions, operators that change nothing or share
// a name, and many effects on one variable.
func (s *sample) fillWithOddTask(conditional bool) {
	s.task = &sas.Task{}
	for v := range 1 + s.IntN(4) {
		values := slices.Repeat([]string{"value"}, 1+s.IntN(1+s.IntN(9)))
		s.task.Variables = append(s.task.Variables, sas.Variable{Name: fmt.Sprint("var", v), AxiomLayer: sas.NotDerived, Values: values})
		s.task.Init = append(s.task.Init, s.value(sas.Var(v)))
		if s.IntN(3) > 0 {
			s.task.Goal = slices.Insert(s.task.Goal, 0, sas.Fact{Var: sas.Var(v), Value: s.value(sas.Var(v))})
		}
	}
	contradictions := s.IntN(3) == 0
	for range s.IntN(16) {
		operator := s.oddOperator(conditional)
		if contradictions || !requiresRivals(operator) {
			s.task.Operators = append(s.task.Operators, operator)
		}
	}
}

func (s sample) oddOperator(conditional bool) sas.Operator {
	operator := sas.Operator{Name: fmt.Sprint("op", s.IntN(8)), Prevail: s.facts(s.IntN(3))}
	set := map[sas.Var]bool{}
	for _, fact := range s.facts(s.IntN(6)) {
		effect := sas.Effect{Var: fact.Var, Old: sas.Any, New: fact.Value}
		if s.IntN(3) == 0 {
			effect.Old = s.value(fact.Var)
		}
		if conditional {
			effect.Conditions = s.facts(s.IntN(4))
		}
		if len(effect.Conditions) == 0 {
			if set[fact.Var] {
				continue
			}
			set[fact.Var] = true
		}
		operator.Effects = append(operator.Effects, effect)
	}
	return operator
}

func requiresRivals(operator sas.Operator) bool {
	facts := operator.AppendPrecondition(nil)
	return slices.ContainsFunc(facts, func(a sas.Fact) bool {
		return slices.ContainsFunc(facts, func(b sas.Fact) bool { return a.Var == b.Var && a.Value != b.Value })
	})
}

func (s sample) value(v sas.Var) sas.Value { return sas.Value(s.IntN(len(s.task.Variables[v].Values))) }

func (s sample) facts(count int) (facts []sas.Fact) {
	for range count {
		v := sas.Var(s.IntN(len(s.task.Variables)))
		facts = append(facts, sas.Fact{Var: v, Value: s.value(v)})
	}
	return facts
}

func atomCount(task *sas.Task) (count int) {
	for _, variable := range task.Variables {
		count += len(variable.Values)
	}
	return count
}

// disturbed returns the task with one small change, which may leave it ill formed.
func (s sample) disturbed() *sas.Task {
	task := *s.task
	task.Init, task.Operators = slices.Clone(task.Init), slices.Clone(task.Operators)
	if len(task.Operators) == 0 {
		task.Operators = append(task.Operators, s.oddOperator(true))
	}
	o, fact := &task.Operators[s.IntN(len(task.Operators))], s.facts(1)[0]
	switch s.IntN(8) {
	case 0:
		task.Init[fact.Var] = fact.Value
	case 1:
		task.Goal = task.Goal[min(1, len(task.Goal)):]
	case 2:
		task.Goal = append(slices.Clip(task.Goal), fact)
	case 3:
		task.Axioms = append(slices.Clip(task.Axioms), sas.Axiom{Conditions: s.facts(s.IntN(3)), Head: fact})
	case 4:
		o.Cost /= 2
	case 5:
		o.Prevail = s.facts(s.IntN(2))
	default:
		o.Effects = append(slices.Clip(o.Effects), sas.Effect{Conditions: s.facts(s.IntN(2)), Var: fact.Var, Old: sas.Any, New: fact.Value})
	}
	return &task
}

// maxOperators keeps the stored tasks' formulas small.
const maxOperators = 1000

// storedSamples returns the repository's SAS tasks, and the canonical groundings of its PDDL tasks.
func storedSamples(t *testing.T) (samples []sample) {
	root := testkit.Root(t)
	for _, pattern := range []string{"testdata/tasks/*/*.sas", "cert/testdata/*.sas", "testdata/tasks/*/p01.pddl", "testdata/certificates/*.pddl", "testdata/certificates/*/*.pddl"} {
		for _, name := range must(fs.Glob(os.DirFS(root), pattern)) {
			if strings.Contains(name, "domain") {
				continue
			}
			task, err := must(strata.Load(t.Context(), filepath.Join(root, name))).Canonical(t.Context())
			if !errors.Is(err, errors.ErrUnsupported) && len(must(task, err).Operators) <= maxOperators {
				samples = append(samples, sample{name, task, rand.New(rand.NewPCG(0, 1))})
			}
		}
	}
	return samples
}
