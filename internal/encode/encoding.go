// Package encode turns tasks into clauses: the forall-step and exists-step
// encodings (Rintanen, Heljanko and Niemelä, 2006) as a [Template] that a search
// repeats for each time step, and the plain [Reference] formula (Abdulaziz and
// Kurz, 2023).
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
	// Pattern is that of [NewPattern]. Users cannot choose it.
	Pattern
)
