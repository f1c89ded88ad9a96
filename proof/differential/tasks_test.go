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

	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/pddl"
	"github.com/strata-planner/strata/sas"
)

// tasksOfEachKind is how many tasks each of the four generators gives.
const tasksOfEachKind = 200

// A sample is a well-formed task without derived variables, and a seeded source
// for what a test draws about it.
type sample struct {
	name string
	task *sas.Task
	*rand.Rand
}

func randomSamples() iter.Seq[sample] {
	return func(yield func(sample) bool) {
		for seed := range uint64(4 * tasksOfEachKind) {
			s := sample{name: fmt.Sprint("seed ", seed), Rand: rand.New(rand.NewPCG(seed, 1))}
			if conditional := seed&1 == 1; seed&2 == 0 {
				s.task = testkit.RandomTask(seed, testkit.Features{ConditionalEffects: conditional})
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
// repeated and contradictory conditions, operators that change nothing, and
// many effects on one variable.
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
	operator := sas.Operator{Name: "operator", Prevail: s.facts(s.IntN(3))}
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

// maxOperators keeps to tasks that the proved functions, which search lists
// where Go has tables, encode in about a second.
const maxOperators = 1000

// storedSamples returns the repository's SAS tasks, and its PDDL tasks in both groundings.
func storedSamples(t *testing.T) (samples []sample) {
	root := testkit.Root(t)
	add := func(name string, task *sas.Task) {
		derived := slices.ContainsFunc(task.Variables, func(v sas.Variable) bool { return v.Derived() })
		if derived || len(task.Operators) > maxOperators {
			t.Logf("left out: %s, with %d operators and %d axioms", name, len(task.Operators), len(task.Axioms))
			return
		}
		samples = append(samples, sample{name, task, rand.New(rand.NewPCG(0, 1))})
	}
	for _, pattern := range []string{"testdata/tasks/*/*.sas", "cert/testdata/*.sas"} {
		for _, name := range must(fs.Glob(os.DirFS(root), pattern)) {
			add(name, testkit.ReadSAS(t, filepath.Join(root, name)))
		}
	}
	for _, name := range must(fs.Glob(os.DirFS(root), "testdata/*/*/p*.pddl")) {
		lifted, err := parsePDDL(t, filepath.Join(root, name))
		if err != nil && strings.HasPrefix(name, "testdata/cases/") {
			continue // some cases are about mistakes
		} else if err != nil {
			t.Fatal(err)
		}
		ground := must(lifted.Ground(t.Context(), nil))
		add(name, ground)
		if len(ground.Operators) > maxOperators {
			continue // the canonical grounding is larger still
		}
		if canonical, err := lifted.Canonical(t.Context()); !errors.Is(err, pddl.ErrUnsupported) {
			add(name+" (canonical)", must(canonical, err))
		}
	}
	return samples
}

func parsePDDL(t *testing.T, problem string) (*pddl.Task, error) {
	read := func(path string) pddl.File { return pddl.File{Name: path, Text: must(os.ReadFile(path))} }
	task, _, err := pddl.Parse(t.Context(), read(filepath.Join(filepath.Dir(problem), "domain.pddl")), read(problem))
	return task, err
}
