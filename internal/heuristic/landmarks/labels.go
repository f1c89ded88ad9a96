package landmarks

// This file propagates labels through the relaxed task (Zhu and Givan, 2003). The label
// of a literal holds it and the literals, false at the start, that every way to it passes.

import (
	"slices"

	"github.com/strata-planner/strata/internal/container/lists"
	"github.com/strata-planner/strata/internal/heuristic/relaxed"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

// labelEffort caps the propagation, in members of labels looked at. Labels can be
// quadratic in size.
const labelEffort = 1 << 25

type labelling struct {
	*relaxed.Graph
	task      *boolean.Task
	achievers lists.Lists[int32]
	// labels is by literal, and nil for one that is not reached.
	labels [][]sat.Lit
	union  []sat.Lit
	marks  []uint32
	mark   uint32
	effort int
	// cut says that the effort ran out, and each label holds its own literal at most.
	cut bool
}

func newLabelling(task *boolean.Task, graph *relaxed.Graph) *labelling {
	literals := int(task.FirstAction.Pos())
	l := &labelling{Graph: graph, task: task, achievers: graph.Achievers(), labels: make([][]sat.Lit, literals), marks: make([]uint32, literals)}
	if !l.propagate() {
		l.cut = true
		clear(l.labels)
		l.propagate()
	}
	return l
}

func (l *labelling) propagate() (finished bool) {
	missing, queued, met := make([]int32, l.Rules()), make([]bool, len(l.labels)), make([]bool, len(l.labels))
	queue := l.AppendTrue(nil, l.task.Initial)
	for _, lit := range queue {
		l.labels[lit] = []sat.Lit{}
	}
	apply := func(rule int32) {
		var union []sat.Lit
		marked := false
		for _, result := range l.Results(rule) {
			label := l.labels[result]
			if label != nil && len(label) <= 1 {
				continue
			}
			if !marked {
				union, marked = l.markUnion(rule), true
			}
			if label == nil {
				l.labels[result] = append(slices.Clone(union), result)
			} else {
				l.labels[result] = slices.DeleteFunc(label, func(lit sat.Lit) bool { return lit != result && l.marks[lit] != l.mark })
			}
			if l.effort += len(l.labels[result]); len(l.labels[result]) != len(label) && !queued[result] {
				queue, queued[result] = append(queue, result), true
			}
		}
	}
	for rule := range int32(len(missing)) {
		if missing[rule] = int32(len(l.RuleConditions(rule))); missing[rule] == 0 {
			apply(rule)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		lit := queue[0]
		first := !met[lit]
		queued[lit], met[lit] = false, true
		for _, rule := range l.Waiting(lit) {
			if first {
				missing[rule]--
			}
			if missing[rule] == 0 {
				apply(rule)
			}
		}
		if l.effort += len(l.Waiting(lit)); l.effort > labelEffort && !l.cut {
			return false
		}
	}
	return true
}

// markUnion marks the labels of a rule's conditions, and returns them until the next call.
func (l *labelling) markUnion(rule int32) []sat.Lit {
	l.mark++
	l.union = l.union[:0]
	for _, condition := range l.RuleConditions(rule) {
		l.effort += len(l.labels[condition])
		for _, lit := range l.labels[condition] {
			if l.marks[lit] != l.mark && !l.cut {
				l.marks[lit], l.union = l.mark, append(l.union, lit)
			}
		}
	}
	return l.union
}

// firstAchievers returns the rules that may be the first to make one of some literals true.
func (l *labelling) firstAchievers(lits []sat.Lit) (rules []int32) {
	after := func(condition sat.Lit) bool {
		l.effort += len(l.labels[condition])
		return l.labels[condition] == nil || slices.ContainsFunc(l.labels[condition], func(lit sat.Lit) bool { return slices.Contains(lits, lit) })
	}
	for _, lit := range lits {
		for _, rule := range l.achievers.At(int(lit)) {
			if !slices.ContainsFunc(l.RuleConditions(rule), after) {
				rules = append(rules, rule)
			}
		}
	}
	return rules
}
