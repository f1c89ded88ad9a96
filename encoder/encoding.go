// Package encoder turns a task and a horizon into a [Formula] for any SAT
// solver. Package decoder turns a model of it into a plan.
package encoder

import (
	"fmt"
	"slices"
	"strings"

	"github.com/strata-planner/strata/internal/encode"
)

// An Encoding says which operators may share a time step. All the operators of
// a step are applicable in the state before it, and agree on what they set.
type Encoding int

const (
	// Default leaves the choice to Strata, which takes the fastest for the job.
	Default = Encoding(encode.Default)
	// Exists lets operators share a step if they execute in one fixed order: none
	// falsifies a precondition of a later one, or sets a variable that the later
	// one's effect conditions or derived preconditions may depend on.
	Exists = Encoding(encode.Exists)
	// Forall asks the same of every order. It has the plans of the reference
	// encoding, in linear size.
	Forall = Encoding(encode.Forall)
	// Sequential allows one operator a step.
	Sequential = Encoding(encode.Sequential)
	// Reference is the encoding of Abdulaziz and Kurz: unpruned, of quadratic
	// size, and without conditional effects or axioms.
	Reference = Encoding(encode.Plain)
)

var encodingNames = []string{Default: "default", Exists: "exists", Forall: "forall", Sequential: "sequential", Reference: "reference"}

// String returns the encoding's name on the command line.
func (e Encoding) String() string {
	if e < 0 || int(e) >= len(encodingNames) {
		return fmt.Sprintf("Encoding(%d)", int(e))
	}
	return encodingNames[e]
}

// ParseEncoding is the inverse of [Encoding.String], except for [Default].
func ParseEncoding(name string) (Encoding, error) {
	index := slices.Index(encodingNames, strings.ToLower(name))
	if index <= int(Default) {
		return Default, fmt.Errorf("unknown encoding %q; choose from %s", name, strings.Join(encodingNames[Default+1:], ", "))
	}
	return Encoding(index), nil
}
