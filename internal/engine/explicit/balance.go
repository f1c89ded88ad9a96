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
	"encoding/binary"
	"math"
	"slices"

	"github.com/strata-planner/strata/cert"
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
	// repairRounds ends a repair of rounded weights that goes in circles.
	repairRounds = 200
	nearMiss     = 1e-4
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
		c.balance = newBalance(c.view, c.budget, nil)
		return outcome{ticks: 1, ended: c.balance == nil}
	}
	c.ticks = 1
	byRow, ended := c.advance()
	if byRow == nil {
		return outcome{ticks: c.ticks, ended: ended}
	}
	weights := c.byAtom(byRow)
	implied := slices.ContainsFunc(c.balance.implied, func(fact sas.Fact) bool { return weights[c.original.Invariants.Atom(fact)] > 0 })
	header := cert.Header{Claim: cert.Claim{Kind: cert.GoalUnreachable}, Weights: weights}
	return outcome{ended: true, refuted: true, why: &engine.Evidence{Header: header, Version2: func() bool { return implied || !c.hasZones() }}}
}

// newBalance returns nil if the equation is too large for the budget. If some operators are
// counted, by their places, a last row follows those of the values; see [balance.demand].
func newBalance(v view, memoryBudget int64, counted []int) *balance {
	task := v.original.Task
	b := &balance{task: task}
	// Only a goal, or a value that is used up, can fall short. A use is a term with the
	// operator's place for a row.
	uses, supply := make([][]term, task.FirstGate.Pos()), make([]float64, task.FirstGate.Pos())
	var values []sat.Lit
	listed := func(value sat.Lit) bool {
		if value == boolean.True || value.Var() >= task.FirstGate {
			return false
		} else if uses[value] == nil {
			if uses[value], values = []term{}, append(values, value); task.Holds(task.Initial, value) {
				supply[value] = 1
			}
		}
		return true
	}
	for _, goal := range slices.Compact(slices.Sorted(slices.Values(v.valuesAsked(task)))) {
		if listed(goal) {
			supply[goal]--
		}
	}
	for place, operator := range task.Kept {
		o := &task.Source.Operators[operator]
		implied := v.implied(o)
		b.implied = append(b.implied, implied...)
		for _, fact := range append(usedUp(o), implied...) {
			if value := task.Lit(fact); listed(value) {
				uses[value] = append(uses[value], term{int32(place), 1})
			}
		}
		if len(values) > 2*maxRows {
			return nil
		}
	}
	for place, operator := range task.Kept {
		for _, e := range task.Source.Operators[operator].Effects {
			if value := task.Lit(sas.Fact{Var: e.Var, Value: e.New}); uses[value] != nil {
				uses[value] = append(uses[value], term{int32(place), -1})
			}
		}
	}
	if b.addRows(values, uses, supply); len(b.valueOf) > maxRows || int64(bytesPerCell*len(b.valueOf)*len(b.valueOf)) > memoryBudget {
		return nil
	}
	if row := len(b.valueOf); counted != nil {
		for _, place := range counted {
			b.columns[row+place] = append(b.columns[row+place], term{int32(row), -1})
		}
		b.columns, b.supply = slices.Insert(b.columns, row, []term{{int32(row), 1}}), append(b.supply, 0)
	}
	rows := len(b.supply)
	b.reduced, b.alphas = make([]float64, len(b.columns)), make([]float64, len(b.columns))
	for place := range task.Kept {
		// Costs that differ a little keep ties, and so cycles, rare.
		b.reduced[rows+place] = 1 + math.Mod(float64(place)*math.Phi, 1)/16
	}
	b.values, b.norms, b.inverse = slices.Clone(b.supply), slices.Repeat([]float64{1}, rows), make([][]float64, rows)
	return b
}

// addRows takes one of the values that always come and go together, such as "free" and
// "not occupied".
func (b *balance) addRows(values []sat.Lit, uses [][]term, supply []float64) {
	operators, known := make([][]term, len(b.task.Kept)), map[string]bool{}
	var key []byte
	for _, value := range values {
		key = append(key[:0], byte(supply[value]+1))
		for _, use := range uses[value] {
			key = binary.AppendVarint(key, int64(use.row+1)*int64(use.uses))
		}
		if known[string(key)] {
			continue
		}
		row := int32(len(b.valueOf))
		known[string(key)], b.valueOf, b.supply = true, append(b.valueOf, value), append(b.supply, supply[value])
		b.columns = append(b.columns, []term{{row, 1}})
		for _, use := range uses[value] {
			operators[use.row] = append(operators[use.row], term{row, use.uses})
		}
	}
	b.columns = append(b.columns, operators...)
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

// demand has the counted operators run at least so often. The basis stays good for a start.
func (b *balance) demand(times int64) {
	last := len(b.supply) - 1
	change := -float64(times) - b.supply[last]
	b.supply[last] += change
	b.row(last)
	for i, row := range b.inverse {
		if row != nil {
			b.values[i] += row[last] * change
		}
	}
}

// advance makes one pivot. At the end, the weights by row are nil unless they rule the goal out.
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
	// A ray that fails by little may be mended, and a pivot on so little would be mostly noise.
	if entering < 0 || slices.Min(b.alphas) > -nearMiss*slices.Max(ray) {
		if weights = b.round(ray); weights != nil || entering < 0 {
			return weights, true
		}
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

// round scales a ray to whole weights, or returns nil if they fail.
func (b *balance) round(ray []float64) []uint32 {
	whole := wholeNumbers(ray)
	for _, round := range []func(float64) float64{math.Floor, math.Ceil, nil} {
		if whole != nil && b.repair(whole) {
			return whole
		} else if round == nil {
			break
		}
		whole = make([]uint32, len(ray))
		for row, scale := 0, math.MaxInt32/slices.Max(ray); row < len(ray); row++ {
			whole[row] = uint32(round(max(ray[row]-tolerance, 0) * scale))
		}
	}
	return nil
}

// byAtom restates weights by row as a certificate lists them.
func (b *balance) byAtom(byRow []uint32) []uint32 {
	byValue := make([]uint32, b.task.FirstAction.Pos())
	for row, value := range b.valueOf {
		byValue[value] = byRow[row]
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

// repair lowers weights until no operator adds any, and reports whether they then rule the
// goal out.
func (b *balance) repair(weights []uint32) bool {
	for range repairRounds {
		surplus, sound := int64(0), true
		for _, column := range b.columns {
			loss, heaviest := int64(0), term{}
			for _, t := range column {
				loss += int64(weights[t.row]) * int64(t.uses)
				if t.uses < 0 && (heaviest.uses == 0 || weights[t.row] > weights[heaviest.row]) {
					heaviest = t
				}
			}
			if b.ticks += int64(len(column)); loss < 0 {
				weights[heaviest.row], sound = uint32(max(int64(weights[heaviest.row])+loss, 0)), false
			}
		}
		for row, weight := range weights {
			surplus += int64(weight) * int64(b.supply[row])
		}
		if sound || surplus >= 0 {
			return surplus < 0
		}
	}
	return false
}
