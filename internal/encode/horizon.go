package encode

import (
	"errors"
	"fmt"

	"github.com/strata-planner/strata/sat"
)

// ErrHorizon is what every [*HorizonError] matches.
var ErrHorizon = errors.New("horizon out of range")

// A HorizonError says that a horizon is negative, or so long that its formula
// has more variables than literals can name.
type HorizonError struct {
	Horizon int
	// Max is the longest horizon that can be encoded.
	Max int
}

func (e *HorizonError) Error() string {
	return fmt.Sprintf("horizon %d is out of range: this task can be encoded with 0 to %d steps", e.Horizon, e.Max)
}

// Unwrap returns [ErrHorizon].
func (e *HorizonError) Unwrap() error { return ErrHorizon }

// CheckHorizon returns a [*HorizonError] unless the time points up to the
// horizon can be numbered, with so many variables each.
func CheckHorizon(variables, horizon int) error {
	if longest := sat.MaxVars/max(1, variables) - 1; horizon < 0 || horizon > longest {
		return &HorizonError{Horizon: horizon, Max: longest}
	}
	return nil
}
