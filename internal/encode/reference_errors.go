package encode

import (
	"errors"
	"fmt"

	"github.com/strata-planner/strata/sas"
)

// A FragmentError says that a task has a feature that the reference encoding
// does not define. It matches [errors.ErrUnsupported].
type FragmentError struct {
	// Feature names the operator or axiom, and what is special about it.
	Feature string
}

func (e *FragmentError) Error() string {
	return "the reference encoding does not support this task: " + e.Feature
}

// Unwrap returns [errors.ErrUnsupported].
func (e *FragmentError) Unwrap() error { return errors.ErrUnsupported }

func operatorError(task *sas.Task, operator int, feature string) error {
	return &FragmentError{fmt.Sprintf("operator (%s) %s", task.Operators[operator].Name, feature)}
}

func axiomError(task *sas.Task, axiom int) error {
	head := task.Axioms[axiom].Head
	variable := task.Variables[head.Var]
	return &FragmentError{fmt.Sprintf("axiom %d derives %s = %s", axiom+1, variable.Name, variable.Values[head.Value])}
}
