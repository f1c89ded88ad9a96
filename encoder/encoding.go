// Package encoder turns tasks into clauses: the plain [Reference] formula, and
// the layer [Template] that a search repeats for each time step.
package encoder

import (
	"fmt"
	"slices"
	"strings"
)

// An Encoding says which operators may share a time step. All the operators of
// a step are applicable in the state before it, and agree on what they set.
type Encoding int

const (
	// Exists lets operators share a step if they execute in one fixed order: none
	// falsifies a precondition of a later one, or sets a variable that the later
	// one's effect conditions or derived preconditions may depend on.
	Exists Encoding = iota
	// Forall asks the same of every order. It has the plans of the reference
	// encoding, in linear size.
	Forall
	// Sequential allows one operator a step.
	Sequential
	// Plain is the reference encoding, unpruned and of quadratic size.
	Plain
)

var encodingNames = []string{"exists", "forall", "sequential", "reference"}

// String returns the encoding's name on the command line.
func (e Encoding) String() string {
	if e < 0 || int(e) >= len(encodingNames) {
		return fmt.Sprintf("Encoding(%d)", int(e))
	}
	return encodingNames[e]
}

// ParseEncoding is the inverse of [Encoding.String].
func ParseEncoding(name string) (Encoding, error) {
	index := slices.Index(encodingNames, strings.ToLower(name))
	if index < 0 {
		return 0, fmt.Errorf("unknown encoding %q; choose from %s", name, strings.Join(encodingNames, ", "))
	}
	return Encoding(index), nil
}
