package replay

// Numbers are fractions of the standard library, and nil where they are undefined. None is
// changed once it is made.

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/strata-planner/strata/internal/pddl/exact"
	"github.com/strata-planner/strata/internal/pddl/syntax"
)

// ErrTooLong says that a plan, valid or not, cannot be followed further.
var ErrTooLong = fmt.Errorf("needs a number of more than the limit of %d bits", exact.MaxBits)

var errDivision = errors.New("divides by zero")

// A fluent is a function with its arguments.
type fluent struct {
	symbol int
	args   []syntax.Object
	value  *big.Rat
}

func same(a, b *big.Rat) bool { return a == b || a != nil && b != nil && a.Cmp(b) == 0 }

func (m *Machine) loadValues() {
	m.fluents, m.weights, m.rows = map[string]*fluent{}, map[*fluent]*big.Rat{}, map[string]int{}
	for symbol, function := range m.task.Functions {
		for row := range function.Keys.Count {
			m.rows[string(m.keyOf(symbol, function.Keys.At(row)))] = row
		}
	}
	for _, w := range m.task.Objective.Weights {
		m.weights[m.fluent(w.Fluent.Symbol, m.values(w.Fluent.Args, &frame{}))] = w.Factor.Rat()
	}
}

func (m *Machine) fluent(symbol int, args []syntax.Object) *fluent {
	f := m.fluents[string(m.keyOf(symbol, args))]
	if f == nil {
		f = &fluent{symbol: symbol, args: slices.Clone(args)}
		if row, given := m.rows[string(m.key)]; given {
			f.value = m.task.Functions[symbol].Numbers[row].Rat()
		}
		m.fluents[string(m.key)], m.allFluents = f, append(m.allFluents, f)
	}
	return f
}

func (m *Machine) presentValues() []syntax.Function {
	functions := slices.Clone(m.task.Functions)
	for symbol, function := range functions {
		for row := range function.Keys.Count {
			m.fluent(symbol, function.Keys.At(row))
		}
		functions[symbol].Keys, functions[symbol].Numbers = syntax.Tuples{Arity: functions[symbol].Keys.Arity}, nil
	}
	for _, f := range m.allFluents {
		if function := &functions[f.symbol]; f.value != nil {
			function.Keys.Add(f.args)
			function.Numbers = append(function.Numbers, exact.FromRat(f.value))
		}
	}
	return functions
}

func (m *Machine) describe(f *fluent) string {
	if f.value == nil {
		return m.task.FormatFluent(f.symbol, f.args) + " has no value"
	}
	return m.task.FormatFluent(f.symbol, f.args) + " is " + m.task.FormatValue(f.symbol, exact.FromRat(f.value))
}

func (m *Machine) valueOf(f *fluent) (*big.Rat, error) {
	if f.value == nil {
		return nil, fmt.Errorf("needs a value for %s, which the problem does not give", m.task.FormatFluent(f.symbol, f.args))
	}
	return f.value, nil
}

// evaluate returns nil with the reason for it.
func (m *Machine) evaluate(e *syntax.Expression, f *frame) (*big.Rat, error) {
	switch e.Operation {
	case syntax.Constant:
		return e.Number.Rat(), nil
	case syntax.Fluent:
		return m.valueOf(m.fluent(e.Atom.Symbol, m.values(e.Atom.Args, f)))
	case syntax.Name:
		o := e.Atom.Args[0].Value(f.binding)
		if e.Type != nil && !e.Type.Has(o) {
			return nil, fmt.Errorf("assigns %q, which is not of type %s", m.task.Objects[o], e.Type.Name)
		}
		return big.NewRat(int64(o), 1), nil
	default:
		result, err := m.evaluate(&e.Operands[0], f)
		for i := 1; i < len(e.Operands) && err == nil; i++ {
			var operand *big.Rat
			if operand, err = m.evaluate(&e.Operands[i], f); err != nil {
				return nil, err
			}
			result, err = m.calculate(e.Operation, result, operand)
		}
		return result, err
	}
}

func (m *Machine) calculate(operation syntax.Operation, a, b *big.Rat) (*big.Rat, error) {
	result := new(big.Rat)
	switch {
	case operation == syntax.Sum:
		result.Add(a, b)
	case operation == syntax.Difference:
		result.Sub(a, b)
	case operation == syntax.Product:
		result.Mul(a, b)
	case b.Sign() == 0:
		return nil, errDivision
	default:
		result.Quo(a, b)
	}
	if max(result.Num().BitLen(), result.Denom().BitLen()) > exact.MaxBits {
		m.refusal = ErrTooLong
		return nil, ErrTooLong
	}
	return result, nil
}

// An update is one that takes place.
type update struct {
	*syntax.Update
	target *fluent
	amount *big.Rat
	err    error
}

func (m *Machine) bindUpdate(u *syntax.Update, f *frame) update {
	amount, err := m.evaluate(&u.Value, f)
	if u.Change == syntax.Undefine {
		amount = nil
	}
	return update{u, m.fluent(u.Target.Symbol, m.values(u.Target.Args, f)), amount, err}
}

var operations = [...]syntax.Operation{
	syntax.Increase: syntax.Sum, syntax.Decrease: syntax.Difference, syntax.ScaleUp: syntax.Product, syntax.ScaleDown: syntax.Quotient,
	syntax.Undefine: syntax.Constant,
}

// combine returns the new values.
func (m *Machine) combine(updates []update) (values map[*fluent]*big.Rat, err error) {
	family := func(c syntax.Change) int {
		return [...]int{syntax.Increase: 1, syntax.Decrease: 1, syntax.ScaleUp: 2, syntax.ScaleDown: 2, syntax.Undefine: 0}[c]
	}
	values, families := map[*fluent]*big.Rat{}, map[*fluent]int{}
	for _, u := range updates {
		if u.err == nil && u.Change != syntax.Assign && u.Change != syntax.Undefine {
			_, u.err = m.valueOf(u.target)
		}
		if u.err != nil {
			return nil, u.err
		} else if u.Change == syntax.Read {
			continue
		}
		value, again := values[u.target]
		assigns := family(u.Change) == 0
		switch {
		case again && (families[u.target] != family(u.Change) || assigns && !same(value, u.amount)):
			return nil, fmt.Errorf("changes %s in two ways at once", m.task.FormatFluent(u.target.symbol, u.target.args))
		case assigns:
			value = u.amount
		case again:
			value, err = m.calculate(operations[u.Change], value, u.amount)
		default:
			value, err = m.calculate(operations[u.Change], u.target.value, u.amount)
		}
		if err != nil {
			return nil, err
		}
		values[u.target], families[u.target] = value, family(u.Change)
	}
	// Readings of a plan that differ only in their cost are one state.
	maps.DeleteFunc(values, func(f *fluent, _ *big.Rat) bool {
		return m.task.SharesNames && m.weights[f] != nil && !m.task.Functions[f.symbol].Read || !m.task.Numeric
	})
	return values, nil
}

// cost returns how much the updates, which are defined, add to the metric.
func (m *Machine) cost(action *syntax.Action, f *frame, updates []update) *big.Rat {
	if !m.task.Metric {
		return big.NewRat(1, 1)
	}
	cost, lowest := m.task.Objective.Time.Rat(), syntax.Place{}
	for _, u := range updates {
		if weight := m.weights[u.target]; weight != nil && u.Change.Adds() {
			share := new(big.Rat).Mul(weight, u.amount)
			if u.Change == syntax.Decrease {
				share.Neg(share)
			}
			if cost.Add(cost, share); share.Sign() < 0 {
				lowest = u.At
			}
		}
	}
	if cost.Sign() < 0 {
		words := []string{action.Name}
		for _, o := range f.binding[:action.Arity-action.Locals] {
			words = append(words, m.task.Objects[o])
		}
		m.refusal = lowest.Refuse(syntax.NegativeCost, strings.Join(words, " "), exact.Text(cost))
	}
	return cost
}
