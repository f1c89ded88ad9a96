package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/internal/input/planfile"
	"github.com/strata-planner/strata/internal/input/source"
	"github.com/strata-planner/strata/internal/sys/limits"
)

// shownItems is how many goals or actions of a list the text shows.
const shownItems = 24

type explainFlags struct {
	searchFlags
	json bool
}

// explanationKeys are what explain --json adds to a report.
type explanationKeys struct {
	Conflict    []string           `json:"conflict"`
	Reached     []string           `json:"reached"`
	PartialPlan []string           `json:"partial_plan"`
	Repairs     []repairReport     `json:"repairs"`
	Suggestions []suggestionReport `json:"suggestions"`
	Unproved    []string           `json:"unproved"`
}

type repairReport struct {
	Add    []string `json:"add"`
	Remove []string `json:"remove"`
	Plan   []string `json:"plan"`
}

type suggestionReport struct {
	Text string   `json:"text"`
	Plan []string `json:"plan"`
}

type explainReport struct {
	report
	*explanationKeys
}

func newExplainCommand() *cobra.Command {
	var f explainFlags
	command := &cobra.Command{
		Use:   "explain TASK",
		Short: "Say why a task has no plan, and what would mend it",
		Long: `Name goals that exclude each other, and small changes to the problem or the domain
that give a plan. Exit with 11 after an explanation, and with 0 if there is a plan.

` + taskHelp,
		Example: "  strata explain domain.pddl problem.pddl --time-limit 10",
		Args:    oneTask,
		RunE:    f.run,
	}
	command.Flags().BoolVar(&f.json, "json", false, "print one JSON object in place of the text")
	f.register(command)
	return command
}

// run prints outside the limits, since what was found within them is the answer.
func (f *explainFlags) run(command *cobra.Command, args []string) error {
	options, err := f.options()
	if err != nil {
		return err
	}
	f.display = startDisplay(f.quiet)
	options.Events = f.display.update
	e, err := limits.Run(command.Context(), f.limits, func(ctx context.Context) (strata.Explanation, error) {
		task, err := f.load(ctx, args)
		if err != nil {
			return strata.Explanation{}, err
		}
		return task.Explain(ctx, options)
	})
	if f.display.stop(); err == nil && e.Result.Status == strata.Unsolvable {
		err = &exitError{code: exitUnsolvable}
	}
	if !isOutcome(err) {
		return err
	}
	var printErr error
	if f.json {
		printErr = json.NewEncoder(stdout).Encode(explainReport{newReport(statuses[exitCode(err)], e.Result), newExplanationKeys(e)})
	} else {
		_, printErr = stdout.Write([]byte(explanationText(e)))
	}
	return cmp.Or(printErr, err)
}

func newExplanationKeys(e strata.Explanation) *explanationKeys {
	list := func(items []string) []string { return append([]string{}, items...) }
	keys := &explanationKeys{list(e.Conflict), list(e.Reached), list(e.PartialPlan), []repairReport{}, []suggestionReport{}, []string{}}
	for _, s := range e.Suggestions {
		if keys.Suggestions = append(keys.Suggestions, suggestionReport{s.Text, list(s.Plan)}); len(s.Add)+len(s.Remove) > 0 {
			keys.Repairs = append(keys.Repairs, repairReport{list(s.Add), list(s.Remove), list(s.Plan)})
		}
	}
	for i, proved := range []bool{e.MinimalConflict, e.MostGoals, e.SmallestRepair} {
		if !proved && e.Result.Status != strata.Solved {
			keys.Unproved = append(keys.Unproved, []string{"conflict", "reached", "repairs"}[i])
		}
	}
	return keys
}

// An essay is paragraphs of a sentence and a list.
type essay struct{ strings.Builder }

func (w *essay) paragraph(items []string, format string, arguments ...any) {
	if w.Len() > 0 {
		w.WriteByte('\n')
	}
	fmt.Fprintf(w, format+"\n", arguments...)
	for i, item := range items {
		if i == shownItems && len(items) > i+1 {
			fmt.Fprintf(w, "  and %d more, which --json lists\n", len(items)-i)
			break
		}
		fmt.Fprintf(w, "  %s\n", source.Printable(item))
	}
}

func explanationText(e strata.Explanation) string {
	var w essay
	switch result := e.Result; {
	case result.Status == strata.Solved:
		return "; the task has a plan\n" + string(planfile.Format(result.Plan, result.Cost, result.UnitCost))
	case result.Status == strata.Unsolvable:
		w.paragraph(nil, "The task has no plan%s", strings.TrimSuffix(": "+result.Reason, ": "))
		w.goals(e)
	case len(e.Suggestions) > 0:
		w.paragraph(nil, "No plan was found, but it is not proved that there is none.")
	default:
		return ""
	}
	w.suggestions(e)
	if len(e.Reached) > 0 && len(e.PartialPlan) > 0 {
		w.paragraph(e.PartialPlan, "This plan reaches %s:", count(len(e.Reached), "goal"))
	}
	return w.String()
}

func (w *essay) goals(e strata.Explanation) {
	all := len(e.Reached) + len(e.Missed)
	switch {
	case all <= 1:
		return
	case len(e.Conflict) == 1:
		w.paragraph(e.Conflict, "This goal cannot be reached, even alone:")
	case e.MinimalConflict:
		w.paragraph(e.Conflict, "These goals cannot be reached together, though any fewer of them can:")
	default:
		w.paragraph(e.Conflict, "These goals cannot be reached together. It is not proved that each is part of the conflict:")
	}
	switch {
	case len(e.Reached) == 0 && e.MostGoals:
		w.paragraph(nil, "None of the %d goals can be reached.", all)
	case len(e.Reached) == 0:
		w.paragraph(nil, "No plan was found for any of the goals, but it is not proved that there is none.")
	case e.MostGoals:
		w.paragraph(e.Missed, "At most %d of the %d goals can be reached, for instance all but:", len(e.Reached), all)
	default:
		w.paragraph(e.Missed, "It is not proved that no more than %d of the %d goals can be reached, but all can except:", len(e.Reached), all)
	}
}

func (w *essay) suggestions(e strata.Explanation) {
	var lines []string
	repairs := false
	for i, s := range e.Suggestions {
		lines, repairs = append(lines, fmt.Sprintf("%d. %s", i+1, s.Text)), repairs || len(s.Add)+len(s.Remove) > 0
	}
	if len(lines) > 0 {
		w.paragraph(lines, "Any one of these changes gives a plan. The likeliest is first:")
	}
	switch {
	case e.Result.Status != strata.Unsolvable:
	case !repairs && e.SmallestRepair:
		w.paragraph(nil, "No change to the atoms of the initial state gives a plan.")
	case !repairs:
		w.paragraph(nil, "No change to the atoms of the initial state was found that gives a plan, but there may be one.")
	case !e.SmallestRepair:
		w.paragraph(nil, "It is not proved that no fewer changes to the initial state would do.")
	}
	if len(lines) > 0 && len(e.Suggestions[0].Plan) > 0 {
		w.paragraph(e.Suggestions[0].Plan, "After the first change, this is a plan:")
	}
}

func (q request) explain(ctx context.Context, replanner *strata.Replanner, options strata.Options) (*report, *explanationKeys, error) {
	began := time.Now()
	ctx, cancel, err := q.withTimeLimit(ctx)
	if err != nil {
		return nil, nil, err
	}
	defer cancel()
	e, err := replanner.Explain(ctx, options)
	r, err := newReplyReport(began, e.Result, err)
	if err != nil {
		return nil, nil, err
	}
	return r, newExplanationKeys(e), nil
}
