package main

import (
	"bytes"
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	benchreport "github.com/strata-planner/strata/internal/bench/report"
	"github.com/strata-planner/strata/internal/bench/store"
	"github.com/strata-planner/strata/internal/bench/suite"
)

func newReportCommand() *cobra.Command {
	var out string
	var filter suite.Filter
	command := &cobra.Command{
		Use:   "report DIR...",
		Short: "Rebuild a benchmark's report, or merge several into one",
		Long: `Rebuild results.csv and report.html from the results that "strata bench" stored.
Several folders give one report, if their limits are the same.`,
		Example: `  strata report results
  strata report laptop cluster --where features=strips --out merged`,
		Args: someArgs("a result folder of strata bench"),
		RunE: func(_ *cobra.Command, args []string) error {
			if out == "" && len(args) > 1 {
				return usageErrorf("name a folder for the merged report with --out")
			}
			var folders []store.Folder
			for _, arg := range args {
				folders = append(folders, store.Folder(arg))
			}
			target := store.Folder(cmp.Or(out, args[0]))
			results, err := store.Merge(folders, target)
			if err != nil {
				return benchError(err)
			}
			tasks, err := applyFilter(filter, results.Tasks)
			if err != nil {
				return err
			}
			results.Keep(tasks)
			return publish(results, target)
		},
	}
	command.Flags().SortFlags = false
	command.Flags().StringVarP(&out, "out", "o", "", "write the report into the folder `DIR` (default: the result folder)")
	registerFilter(command, &filter)
	return command
}

func registerFilter(command *cobra.Command, filter *suite.Filter) {
	flags := command.Flags()
	flags.StringArrayVar(&filter.Include, "filter", nil, "only tasks whose domain/problem matches `REGEXP`")
	flags.StringArrayVar(&filter.Exclude, "exclude", nil, "no tasks whose domain/problem matches `REGEXP`")
	flags.StringArrayVar(&filter.Where, "where", nil, "only rows of a table that meet `CONDITION`: features=strips, 'operators<1000'")
	flags.IntVar(&filter.PerDomain, "per-domain", 0, "only the first `N` tasks of each domain")
}

func applyFilter(filter suite.Filter, tasks []suite.Task) ([]suite.Task, error) {
	tasks, err := filter.Apply(tasks)
	if err != nil {
		return nil, &exitError{exitUsage, err}
	}
	return tasks, nil
}

// publish writes the report and prints its summary.
func publish(results *store.Results, folder store.Folder) error {
	r := benchreport.New(results)
	if err := r.Write(folder); err != nil {
		return err
	}
	var summary bytes.Buffer
	r.Print(&summary)
	fmt.Fprintf(&summary, "Report: %s\n", folder.Path(benchreport.HTMLFile))
	if _, err := summary.WriteTo(stdout); err != nil || len(r.Alarms) == 0 {
		return err
	}
	return &exitError{exitRejected, fmt.Errorf("%s with an invalid plan or a claim that another run disproves; see the top of the report",
		count(len(r.Alarms), "run"))}
}
