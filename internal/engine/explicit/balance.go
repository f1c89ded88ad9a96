package explicit

// This file looks for a counting argument. Each value must be set at least as often
// as it is used up (the state equation). If no numbers of operators balance so,
// Farkas' lemma gives weights for the values such that no operator adds weight and
// the goal outweighs the initial state.
//
// The method is the dual simplex, in floating point. Weights count only once
// they have been rounded and checked in integers.

import (
	"context"
	"math"
	"slices"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/container/lists"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

const (
	// maxRows bounds the basis inverse, which is dense.
	maxRows = 4000
	// pivotsPerRow ends a search that cycles.
	pivotsPerRow = 20
	tolerance    = 1e-9
	bytesPerCell = 16
)

// A term says how much of a row's value a column uses up, net.
type term struct{ row, uses int32 }

type balance struct {
	task    *boolean.Task
	valueOf []sat.Lit // by row
	ticks   int64
	// implied holds the values that an operator uses up without naming them.
	implied []sas.Fact
	// columns has one for each row's slack, and then one for each operator.
	columns [][]term
	supply  []float64 // by row: the initial state less the goal

	inverse [][]float64 // by row, or nil for that of the identity
	norms   []float64   // their squared lengths
	values  []float64   // of each row's basic variable
	reduced []float64   // costs, by column
	alphas  []float64   // the pivot row, by column
	pivots  int
}

// counting sets its linear program up in its first turn.
type counting struct {
	view
	budget int64
	*balance
}

// step implements [argument].
func (c *counting) step(context.Context) outcome {
	if c.balance == nil {
		c.balance = newBalance(c.view, c.budget)
		return outcome{ticks: 1, ended: c.balance == nil}
	}
	c.balance.ticks = 1
	weights, ended := c.advance()
	if weights == nil {
		return outcome{ticks: c.balance.ticks, ended: ended}
	}
	implied := slices.ContainsFunc(c.balance.implied, func(fact sas.Fact) bool { return weights[c.original.Invariants.Atom(fact)] > 0 })
	header := cert.Header{Claim: cert.Claim{Kind: cert.GoalUnreachable}, Weights: weights}
	return outcome{ended: true, refuted: true, why: &engine.Evidence{Header: header, Version2: func() bool { return implied || !c.hasZones() }}}
}

// newBalance returns nil if the equation is too large for the budget.
func newBalance(v view, memoryBudget int64) *balance {
	task := v.original.Task
	b := &balance{task: task}
	rowOf := slices.Repeat([]int32{-1}, int(task.FirstAction.Pos()))
	// Only a goal, or a value that is used up, can fall short.
	addRows := func(values ...sat.Lit) {
		for _, value := range values {
			if rowOf[value] < 0 && value != boolean.True && value.Var() < task.FirstGate {
				rowOf[value], b.valueOf = int32(len(b.valueOf)), append(b.valueOf, value)
				b.columns = append(b.columns, []term{{rowOf[value], 1}})
			}
		}
	}
	goal := v.valuesAsked(task)
	addRows(goal...)
	var used lists.Lists[sat.Lit]
	var values []sat.Lit
	for _, operator := range task.Kept {
		o := &task.Source.Operators[operator]
		implied := v.implied(o)
		b.implied, values = append(b.implied, implied...), values[:0]
		for _, fact := range append(usedUp(o), implied...) {
			if value := task.Lit(fact); value != boolean.True {
				values = append(values, value)
			}
		}
		used.Append(values...)
		addRows(values...)
		if rows := int64(len(b.valueOf)); rows > maxRows || bytesPerCell*rows*rows > memoryBudget {
			return nil
		}
	}
	rows := len(b.valueOf)
	b.reduced = make([]float64, rows)
	for i, operator := range task.Kept {
		var column []term
		for _, value := range used.At(i) {
			column = append(column, term{rowOf[value], 1})
		}
		for _, e := range task.Source.Operators[operator].Effects {
			if row := rowOf[task.Lit(sas.Fact{Var: e.Var, Value: e.New})]; row >= 0 {
				column = append(column, term{row, -1})
			}
		}
		// Costs that differ a little keep ties, and so cycles, rare.
		b.columns, b.reduced = append(b.columns, column), append(b.reduced, 1+math.Mod(float64(i)*math.Phi, 1)/16)
	}
	b.supply = make([]float64, rows)
	for row, value := range b.valueOf {
		if task.Holds(task.Initial, value) {
			b.supply[row]++
		}
		if slices.Contains(goal, value) {
			b.supply[row]--
		}
	}
	b.values, b.norms = slices.Clone(b.supply), slices.Repeat([]float64{1}, rows)
	b.inverse, b.alphas = make([][]float64, rows), make([]float64, len(b.columns))
	return b
}

// usedUp returns the preconditions whose variable the operator always sets.
func usedUp(o *sas.Operator) (facts []sas.Fact) {
	for _, fact := range o.AppendPrecondition(make([]sas.Fact, 0, 32)) {
		always := func(e sas.Effect) bool { return e.Var == fact.Var && len(e.Conditions) == 0 }
		if slices.ContainsFunc(o.Effects, always) && !slices.Contains(facts, fact) {
			facts = append(facts, fact)
		}
	}
	return facts
}

// implied returns, of the binary variables that an operator of the original always sets, the
// old values that its precondition implies but does not name.
func (v view) implied(o *sas.Operator) (facts []sas.Fact) {
	known := o.AppendPrecondition(make([]sas.Fact, 0, 32))
	for _, e := range o.Effects {
		set, old := sas.Fact{Var: e.Var, Value: e.New}, sas.Fact{Var: e.Var, Value: 1 - e.New}
		if len(e.Conditions) == 0 && len(v.original.Source.Variables[e.Var].Values) == 2 && v.original.Lit(old) > boolean.False &&
			!slices.ContainsFunc(known, func(fact sas.Fact) bool { return fact.Var == e.Var || v.mutex(fact, old) }) &&
			slices.ContainsFunc(known, func(fact sas.Fact) bool { return v.mutex(fact, set) }) {
			facts = append(facts, old)
		}
	}
	return facts
}

// advance makes one pivot. At the end, weights are nil unless they rule the goal out.
func (b *balance) advance() (weights []uint32, ended bool) {
	leaving, worst := -1, 0.0
	for row, value := range b.values {
		if value < -1e-6 && value*value > worst*b.norms[row] {
			leaving, worst = row, value*value/b.norms[row]
		}
	}
	if b.pivots++; leaving < 0 || b.pivots > pivotsPerRow*len(b.values) {
		return nil, true
	}
	ray, entering, ratio := b.row(leaving), -1, math.Inf(1)
	for j, column := range b.columns {
		alpha := dot(ray, column)
		if b.alphas[j] = alpha; alpha < -1e-7 && (max(b.reduced[j], 0)+tolerance)/-alpha < ratio {
			entering, ratio = j, (max(b.reduced[j], 0)+tolerance)/-alpha
		}
		b.ticks += int64(1 + len(column)/4)
	}
	if entering < 0 {
		return b.round(ray), true
	}
	ratio = max(b.reduced[entering], 0) / -b.alphas[entering]
	for j, alpha := range b.alphas {
		b.reduced[j] += ratio * alpha
	}
	b.pivot(leaving, b.columns[entering])
	return nil, false
}

func (b *balance) row(i int) []float64 {
	if b.inverse[i] == nil {
		b.inverse[i] = make([]float64, len(b.values))
		b.inverse[i][i] = 1
		b.ticks += int64(len(b.values) / 2)
	}
	return b.inverse[i]
}

func dot(row []float64, column []term) (sum float64) {
	for _, t := range column {
		sum += row[t.row] * float64(t.uses)
	}
	return sum
}

func (b *balance) pivot(leaving int, column []term) {
	ray := b.inverse[leaving]
	pivot := dot(ray, column)
	var support []int
	for k := range ray {
		if ray[k] /= pivot; math.Abs(ray[k]) > tolerance*tolerance {
			support = append(support, k)
		}
	}
	b.values[leaving] /= pivot
	b.norms[leaving] /= pivot * pivot
	for _, t := range column {
		b.row(int(t.row))
	}
	for i, row := range b.inverse {
		if row == nil || i == leaving {
			continue
		}
		b.ticks += int64(len(column))
		factor := dot(row, column)
		if math.Abs(factor) < tolerance {
			continue
		}
		norm := b.norms[i]
		for _, k := range support {
			next := row[k] - factor*ray[k]
			if math.Abs(next) < tolerance/100 {
				next = 0
			}
			row[k], norm = next, norm+next*next-row[k]*row[k]
		}
		b.values[i], b.norms[i] = b.values[i]-factor*b.values[leaving], max(norm, tolerance)
		b.ticks += int64(len(support) / 2)
	}
}

// round scales a ray to whole weights, by atom, or returns nil if they fail.
func (b *balance) round(ray []float64) []uint32 {
	scaled := wholeNumbers(ray)
	if scaled == nil {
		return nil
	}
	byValue, whole, surplus := make([]uint32, b.task.FirstAction.Pos()), make([]float64, len(ray)), 0.0
	for row, weight := range scaled {
		// Sums of such numbers are exact.
		byValue[b.valueOf[row]], whole[row] = weight, float64(weight)
		surplus += whole[row] * b.supply[row]
	}
	if surplus >= 0 || slices.ContainsFunc(b.columns, func(column []term) bool { return dot(whole, column) < 0 }) {
		return nil
	}
	weights := make([]uint32, b.task.Invariants.Atoms())
	weigh := func(fact sas.Fact) {
		if !b.task.Source.Variables[fact.Var].Derived() {
			weights[b.task.Invariants.Atom(fact)] = byValue[b.task.Lit(fact)]
		}
	}
	b.task.VisitRead(weigh)
	for _, fact := range b.implied {
		weigh(fact)
	}
	return weights
}
