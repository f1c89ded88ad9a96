package sat

import "strconv"

// A Var is a propositional variable, numbered from 0.
type Var uint32

// MaxVars is the number of variables that every back end can represent.
const MaxVars = 1 << 29

// A Lit is a variable shifted left once, with the low bit set for negation.
type Lit uint32

// Pos returns the literal that is true when v is.
func (v Var) Pos() Lit { return Lit(v << 1) }

// Neg returns the literal that is true when v is false.
func (v Var) Neg() Lit { return Lit(v<<1 | 1) }

// Var returns the literal's variable.
func (l Lit) Var() Var { return Var(l >> 1) }

// Not returns the opposite literal.
func (l Lit) Not() Lit { return l ^ 1 }

// Negative reports whether l is a negated variable.
func (l Lit) Negative() bool { return l&1 == 1 }

// Dimacs returns the literal as DIMACS writes it: variable 0 is 1 or -1.
func (l Lit) Dimacs() int {
	if l.Negative() {
		return -int(l.Var()) - 1
	}
	return int(l.Var()) + 1
}

// FromDimacs is the inverse of [Lit.Dimacs]. The number must not be 0.
func FromDimacs(number int) Lit {
	if number < 0 {
		return Var(-number - 1).Neg()
	}
	return Var(number - 1).Pos()
}

// String returns the literal's DIMACS number.
func (l Lit) String() string { return strconv.Itoa(l.Dimacs()) }
