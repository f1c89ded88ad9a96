package main

// This file holds what "plan --json" prints. "strata report" is in bench_report.go.

import (
	"bytes"
	"encoding/json"
	"math/big"
	"slices"
	"strconv"
	"time"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/cert"
)

// reportVersion changes only if a key changes its meaning.
const reportVersion = 1

// A report is the object that plan --json prints. What is not known is null.
type report struct {
	Version    int             `json:"version"`
	Status     string          `json:"status"`
	Plan       *[]string       `json:"plan"`
	Actions    *int            `json:"actions"`
	Cost       *amount         `json:"cost"`
	ExactCost  string          `json:"exact_cost,omitempty"`
	Steps      *int            `json:"steps"`
	Optimal    *cert.Measure   `json:"optimal"`
	LowerCost  amount          `json:"lower_cost"`
	LowerBound amount          `json:"lower_bound"`
	Reason     *string         `json:"reason"`
	Certified  *claimReport    `json:"certified"`
	Engine     *string         `json:"engine"`
	Before     *[][2]int       `json:"before"`
	Plans      *[]planReport   `json:"plans"`
	AllPlans   *bool           `json:"all_plans"`
	Stages     []stageReport   `json:"stages"`
	Horizons   []horizonReport `json:"horizons"`
	Seconds    float64         `json:"seconds"` // last, for crashReport
}

// A claimReport has null for what its kind of claim does not speak of.
type claimReport struct {
	Kind      cert.Kind       `json:"kind"`
	Semantics *cert.Semantics `json:"semantics"`
	Horizon   *int            `json:"horizon"`
	Measure   *cert.Measure   `json:"measure"`
	Bound     *amount         `json:"bound"`
}

func newClaimReport(claim cert.Claim, scale int64) *claimReport {
	r := &claimReport{Kind: claim.Kind}
	if claim.Kind == cert.NoPlanWithin {
		r.Semantics, r.Horizon = &claim.Semantics, &claim.Horizon
	} else if claim.Measure != "" {
		if claim.Measure != cert.Cost {
			scale = 1
		}
		r.Measure, r.Bound = &claim.Measure, &amount{big.NewRat(claim.Bound, max(1, scale))}
	}
	return r
}

type stageReport struct {
	Name    string  `json:"name"`
	Seconds float64 `json:"seconds"`
}

type horizonReport struct {
	Horizon   int     `json:"horizon"`
	Outcome   string  `json:"outcome"`
	Conflicts int64   `json:"conflicts"`
	Seconds   float64 `json:"seconds"`
}

// statuses names the exit codes that are outcomes of a search, not faults.
var statuses = map[int]string{
	exitSuccess:     string(strata.Solved),
	exitUnsolvable:  string(strata.Unsolvable),
	exitNoPlan:      string(strata.NoPlanWithinHorizon),
	exitOutOfMemory: "out-of-memory",
	exitOutOfTime:   "timeout",
	exitInterrupted: "interrupted",
}

func newReport(status string, result strata.Result, optimal cert.Measure) report {
	r := report{
		Version: reportVersion, Status: status, Seconds: seconds(time.Since(started)),
		LowerCost: lowerCostOf(result), LowerBound: lowerBoundOf(result, optimal),
		Stages: []stageReport{}, Horizons: []horizonReport{},
	}
	if result.Status == strata.Solved {
		r.Plan, r.Before = new(append([]string{}, result.Plan...)), new(append([][2]int{}, result.Before...))
		r.Actions, r.Cost, r.Steps = new(len(result.Plan)), new(costOf(result)), new(len(result.Steps))
		r.ExactCost = r.Cost.ratio()
	}
	if result.Engine != "" {
		r.Engine = &result.Engine
	}
	if result.Optimal != "" {
		r.Optimal = &result.Optimal
	}
	if result.Claim != nil {
		r.Certified = newClaimReport(*result.Claim, result.ClaimScale)
	}
	if result.Reason != "" {
		r.Reason = &result.Reason
	}
	for _, stage := range result.Stages {
		r.Stages = append(r.Stages, stageReport{stage.Name, seconds(stage.Time)})
	}
	for _, h := range result.Horizons {
		r.Horizons = append(r.Horizons, horizonReport{h.Steps, h.Outcome.String(), h.Conflicts, seconds(h.Time)})
	}
	return r
}

func seconds(d time.Duration) float64 { return float64(d.Microseconds()) / 1e6 }

func (r report) line() []byte {
	text, err := json.Marshal(r)
	if err != nil {
		panic(err) // strings and finite numbers always marshal
	}
	return append(text, '\n')
}

// crashReport prepares the report for a run that ends when nothing can be
// allocated any more.
func crashReport(status string, result strata.Result, optimal cert.Measure) func() []byte {
	r := newReport(status, result, optimal)
	r.Seconds = 0
	head := slices.Grow(bytes.TrimSuffix(r.line(), []byte("0}\n")), 64)
	return func() []byte {
		return append(strconv.AppendFloat(head, time.Since(started).Seconds(), 'f', 6, 64), "}\n"...)
	}
}
