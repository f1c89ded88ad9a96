package numeric

import (
	"slices"

	"github.com/strata-planner/strata/internal/pddl/exact"
	"github.com/strata-planner/strata/internal/pddl/syntax"
)

// An Expression is a constant, a fluent, or arithmetic on two others. It never changes.
type Expression struct {
	Operation   syntax.Operation
	Fluent      int32
	Number      exact.Number
	Left, Right *Expression
}

func constant(n exact.Number) *Expression { return &Expression{Number: n} }

func (e *Expression) isConstant() bool { return e.Operation == syntax.Constant }

func (e *Expression) isUndefined() bool { return e.isConstant() && e.Number == exact.Undefined }

// combine folds constants.
func combine(operation syntax.Operation, left, right *Expression) *Expression {
	switch {
	case left.isUndefined() || right.isUndefined():
		return constant(exact.Undefined)
	case left.isConstant() && right.isConstant():
		return constant(operation.Apply(left.Number, right.Number))
	case right.isConstant() && right.Number == exact.Number{} && operation <= syntax.Difference:
		return left
	}
	return &Expression{Operation: operation, Left: left, Right: right}
}

// Evaluate returns the value in a state.
func (e *Expression) Evaluate(r Reader) exact.Number {
	switch e.Operation {
	case syntax.Constant:
		return e.Number
	case syntax.Fluent:
		return r.Value(e.Fluent)
	default:
		return e.Operation.Apply(e.Left.Evaluate(r), e.Right.Evaluate(r))
	}
}

// substitute replaces each fluent.
func (e *Expression) substitute(by func(fluent *Expression) *Expression) *Expression {
	switch e.Operation {
	case syntax.Constant:
		return e
	case syntax.Fluent:
		return by(e)
	default:
		left, right := e.Left.substitute(by), e.Right.substitute(by)
		if left == e.Left && right == e.Right {
			return e
		}
		return combine(e.Operation, left, right)
	}
}

// AppendFluents appends those that the list does not have yet.
func (e *Expression) AppendFluents(fluents []int32) []int32 {
	if e.Operation == syntax.Fluent && !slices.Contains(fluents, e.Fluent) {
		return append(fluents, e.Fluent)
	} else if e.Left != nil {
		return e.Right.AppendFluents(e.Left.AppendFluents(fluents))
	}
	return fluents
}

// mayDivideByZero is false only if the expression is defined wherever its fluents are.
func (e *Expression) mayDivideByZero() bool {
	if e.Left == nil {
		return e.isUndefined()
	}
	return e.Operation == syntax.Quotient && (!e.Right.isConstant() || e.Right.Number.Sign() == 0) || e.Left.mayDivideByZero() || e.Right.mayDivideByZero()
}

// A Linear is a constant plus multiples of different fluents.
type Linear struct {
	Constant exact.Number
	Terms    []Term
}

// A Term is a multiple of a fluent.
type Term struct {
	Fluent int32
	Factor exact.Number
}

// Linear returns a form that equals the expression wherever that is defined, if there is one.
func (e *Expression) Linear() (l Linear, ok bool) {
	ok = l.add(e, exact.Int(1)) && l.Constant.Valid() && !slices.ContainsFunc(l.Terms, func(t Term) bool { return !t.Factor.Valid() })
	l.Terms = slices.DeleteFunc(l.Terms, func(t Term) bool { return t.Factor.Sign() == 0 })
	return l, ok
}

func (l *Linear) add(e *Expression, factor exact.Number) (ok bool) {
	switch {
	case e.isConstant():
		l.Constant = l.Constant.Add(factor.Mul(e.Number))
	case e.Operation == syntax.Fluent:
		at := slices.IndexFunc(l.Terms, func(t Term) bool { return t.Fluent == e.Fluent })
		if at < 0 {
			at, l.Terms = len(l.Terms), append(l.Terms, Term{Fluent: e.Fluent})
		}
		l.Terms[at].Factor = l.Terms[at].Factor.Add(factor)
	case e.Operation <= syntax.Difference:
		return l.add(e.Left, factor) && l.add(e.Right, e.Operation.Apply(exact.Number{}, factor))
	case e.Right.isConstant():
		return l.add(e.Left, e.Operation.Apply(factor, e.Right.Number))
	case e.Left.isConstant() && e.Operation == syntax.Product:
		return l.add(e.Right, factor.Mul(e.Left.Number))
	default:
		return false
	}
	return true
}
