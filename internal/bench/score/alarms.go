package score

import (
	"fmt"
	"strconv"

	"github.com/strata-planner/strata/internal/bench/store"
)

// Alarms describes each invalid plan, and each claim that another run disproves.
func Alarms(results *store.Results) (alarms []string) {
	disproofs := disproofs(results)
	for i := range results.Runs {
		run := &results.Runs[i]
		if run.Status == store.Invalid {
			alarms = append(alarms, fmt.Sprintf("Invalid plan from %v: %s", run.Key, run.Message))
		}
		if how, disproved := disproofs[run]; disproved {
			alarms = append(alarms, fmt.Sprintf("Contradiction: %v %s", run.Key, how))
		}
	}
	return alarms
}

// disproofs says, for each run whose claim another disproves, how it does.
func disproofs(results *store.Results) map[*store.Run]string {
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
	found := map[*store.Run]string{}
	for i := range results.Runs {
		run := &results.Runs[i]
		for _, other := range solved[run.Task] {
			if how := contradiction(side{run, configs[run.Config]}, side{other, configs[other.Config]}); how != "" {
				found[run] = fmt.Sprintf("%s, from %v", how, other.Key)
				break
			}
		}
	}
	return found
}

type side struct {
	*store.Run
	config store.Config
}

// horizon returns the longest horizon that the run could try, or AnyHorizon.
func (s side) horizon() int {
	if s.Horizon != store.AnyHorizon || s.config.Peer {
		return s.Horizon
	}
	for _, flag := range []string{"--horizon", "--max-horizon"} {
		value, _ := s.config.Flag(flag)
		if own, err := strconv.Atoi(value); err == nil {
			return own
		}
	}
	return store.AnyHorizon
}

// A stepKind is what decides the meaning of a step in a run of Strata.
type stepKind struct {
	encoding string
	// certified and optimal runs solve the checker's formula, not the search's.
	certified bool
	optimal   string
	sas       bool
}

func stepKindOf(config store.Config) (kind stepKind) {
	kind.encoding, _ = config.Flag("--encoding")
	_, kind.certified = config.Flag("--certificate")
	kind.optimal, _ = config.Flag("--optimal")
	kind.sas = config.SAS
	return kind
}

// sameFormulas reports whether a step means the same in two runs.
func sameFormulas(a, b side) bool {
	if a.config.Peer || b.config.Peer {
		return a.Config == b.Config
	}
	return stepKindOf(a.config) == stepKindOf(b.config)
}

// contradiction says how the witness's valid plan disproves a claim, or returns "".
func contradiction(claim, witness side) string {
	own, _ := claim.Best()
	plan, _ := witness.Best()
	actions := plan.Actions
	for _, dearer := range witness.Plans {
		actions = min(actions, dearer.Actions)
	}
	fixed := witness.horizon() != store.AnyHorizon
	switch {
	case claim.Status == store.Unsolvable:
		return "says that there is no plan, but there is one"
	// Every encoding allows one action a step.
	case claim.Status == store.Refuted && actions <= claim.horizon():
		return fmt.Sprintf("finds no plan within its horizon, but there is one of %d actions", actions)
	case claim.Status == store.Refuted && fixed && witness.horizon() <= claim.horizon() && sameFormulas(claim, witness):
		return "finds no plan within its horizon, but the same encoding has one"
	case claim.Optimal == "cost" && plan.Cost < own.Cost:
		return fmt.Sprintf("calls cost %s optimal, but there is a plan of cost %s", store.FormatCost(own.Cost), store.FormatCost(plan.Cost))
	case claim.Optimal == "actions" && actions < own.Actions:
		return fmt.Sprintf("calls %d actions optimal, but there is a plan of %d", own.Actions, actions)
	case claim.Optimal == "steps" && claim.Steps != nil:
		steps := actions
		if witness.Optimal == "steps" && witness.Steps != nil && claim.config.SAS == witness.config.SAS {
			steps = *witness.Steps
		}
		if steps < *claim.Steps {
			return fmt.Sprintf("calls %d steps optimal, but there is a plan of %d", *claim.Steps, steps)
		}
	}
	return ""
}
