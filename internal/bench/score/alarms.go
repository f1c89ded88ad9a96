package score

import (
	"fmt"
	"strconv"

	"github.com/strata-planner/strata/internal/bench/store"
)

// Alarms describes each invalid plan, and each claim that another run disproves.
func Alarms(results *store.Results) (alarms []string) {
	configs := map[string]store.Config{}
	for _, config := range results.Configs {
		configs[config.Name] = config
	}
	solved := map[string][]*store.Run{}
	for i := range results.Runs {
		if run := &results.Runs[i]; run.Status == store.Solved {
			solved[run.Task] = append(solved[run.Task], run)
		}
	}
	for i := range results.Runs {
		run := &results.Runs[i]
		if run.Status == store.Invalid {
			alarms = append(alarms, fmt.Sprintf("Invalid plan from %v: %s", run.Key, run.Message))
		}
		for _, other := range solved[run.Task] {
			if how := contradiction(side{run, configs[run.Config]}, side{other, configs[other.Config]}); how != "" {
				alarms = append(alarms, fmt.Sprintf("Contradiction: %v %s, from %v", run.Key, how, other.Key))
				break
			}
		}
	}
	return alarms
}

type side struct {
	*store.Run
	config store.Config
}

// horizon returns the one horizon that the run tried, or AnyHorizon.
func (s side) horizon() int {
	value, _ := s.config.Flag("--horizon")
	if own, err := strconv.Atoi(value); err == nil && !s.config.Peer {
		return own
	}
	return s.Horizon
}

// sameFormulas reports whether a step means the same in two runs.
func sameFormulas(a, b side) bool {
	if a.config.Peer || b.config.Peer {
		return a.Config == b.Config
	}
	first, _ := a.config.Flag("--encoding")
	second, _ := b.config.Flag("--encoding")
	return first == second && a.config.SAS == b.config.SAS
}

// contradiction says how the witness's valid plan disproves a claim, or returns "".
func contradiction(claim, witness side) string {
	own, _ := claim.Best()
	plan, _ := witness.Best()
	fixed := witness.horizon() != store.AnyHorizon
	switch {
	case claim.Status == store.Unsolvable:
		return "says that there is no plan, but there is one"
	// Every encoding allows one action a step.
	case claim.Status == store.Refuted && plan.Actions <= claim.horizon():
		return fmt.Sprintf("finds no plan within its horizon, but there is one of %d actions", plan.Actions)
	case claim.Status == store.Refuted && fixed && witness.horizon() <= claim.horizon() && sameFormulas(claim, witness):
		return "finds no plan within its horizon, but the same encoding has one"
	case claim.Optimal == "cost" && plan.Cost < own.Cost:
		return fmt.Sprintf("calls cost %d optimal, but there is a plan of cost %d", own.Cost, plan.Cost)
	case claim.Optimal == "actions" && plan.Actions < own.Actions:
		return fmt.Sprintf("calls %d actions optimal, but there is a plan of %d", own.Actions, plan.Actions)
	case claim.Optimal == "steps" && claim.Steps != nil:
		steps := plan.Actions
		if witness.Optimal == "steps" && witness.Steps != nil && claim.config.SAS == witness.config.SAS {
			steps = *witness.Steps
		}
		if steps < *claim.Steps {
			return fmt.Sprintf("calls %d steps optimal, but there is a plan of %d", *claim.Steps, steps)
		}
	}
	return ""
}
