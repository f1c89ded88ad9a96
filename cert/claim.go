package cert

import "fmt"

// A Kind is a sort of claim.
type Kind string

const (
	// NoPlanWithin claims that no plan has at most [Claim.Horizon] steps.
	NoPlanWithin Kind = "no-plan-within"
	// GoalExcluded claims that there is no plan at all, because the listed
	// invariants contradict the goal. It has no semantics, horizon or proof.
	GoalExcluded Kind = "goal-excluded"
	// GoalUnreachable claims that there is no plan at all, by a closed set of
	// states, by [Header.Weights] or by parity.
	GoalUnreachable Kind = "goal-unreachable"
	// NoPlanBelow claims that every plan has at least [Claim.Bound] actions, or
	// costs at least that.
	NoPlanBelow Kind = "no-plan-below"
	// Optimal claims that [Header.Plan] is a plan that measures [Claim.Bound], and
	// that no plan measures less.
	Optimal Kind = "optimal"
)

// Semantics says which operators may share a step.
type Semantics string

const (
	// Forall lets operators share a step if they agree on what they set, and none
	// changes a variable that another reads. Without conditional effects, these
	// are the steps of the reference encoding.
	Forall Semantics = "forall"
	// Sequential allows at most one operator in a step.
	Sequential Semantics = "sequential"
)

// A Measure is what an optimal plan has least of.
type Measure string

// The measures. Steps are [Forall] steps.
const (
	Steps   Measure = "steps"
	Actions Measure = "actions"
	Cost    Measure = "cost"
)

// A Claim is what a certificate says about its task. Only [NoPlanWithin] has
// Semantics and a Horizon; only [NoPlanBelow] and [Optimal] a Measure and a Bound.
type Claim struct {
	Kind      Kind      `json:"kind"`
	Semantics Semantics `json:"semantics,omitempty"`
	Horizon   int       `json:"horizon"`
	Measure   Measure   `json:"measure,omitempty"`
	Bound     int64     `json:"bound,omitempty"`
}

// String states the claim in words, which may change between releases.
func (c Claim) String() string {
	switch {
	case c.Kind == GoalExcluded || c.Kind == GoalUnreachable:
		return "no plan of any length"
	case c.Kind == Optimal && c.Measure == Cost:
		return fmt.Sprintf("a plan of cost %d is optimal: none costs less", c.Bound)
	case c.Kind == Optimal:
		return fmt.Sprintf("a plan of %d %s is optimal: none has fewer", c.Bound, c.Measure)
	case c.Kind == NoPlanBelow && c.Measure == Cost:
		return fmt.Sprintf("no plan costs less than %d", c.Bound)
	case c.Kind == NoPlanBelow && c.Bound > 0:
		return fmt.Sprintf("no plan of %d or fewer actions", c.Bound-1)
	case c.Kind != NoPlanWithin:
		return "no claim"
	case c.Semantics == Sequential:
		return fmt.Sprintf("no plan of %d or fewer actions", c.Horizon)
	}
	return fmt.Sprintf("no plan of %d forall-steps, hence none of %[1]d or fewer actions", c.Horizon)
}
