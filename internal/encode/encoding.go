// Package encode turns tasks into clauses: the plain [Reference] formula, and
// the layer [Template] that a search repeats for each time step.
package encode

// An Encoding says which operators may share a time step. Package encoder
// describes each, and numbers them alike.
type Encoding int

// The encodings. Plain is that of [Reference].
const (
	Exists Encoding = iota
	Forall
	Sequential
	Plain
)
