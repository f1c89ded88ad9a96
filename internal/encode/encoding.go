// Package encode turns tasks into clauses: the plain [Reference] formula, and
// the layer [Template] that a search repeats for each time step.
package encode

// An Encoding says which operators may share a time step. Package encoder
// describes each, and numbers them alike.
type Encoding int

// The encodings. Default stands for Exists, and Plain is that of [Reference].
const (
	Default Encoding = iota
	Exists
	Forall
	Sequential
	Plain
)
