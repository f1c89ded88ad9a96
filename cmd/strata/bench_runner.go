package main

import (
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/strata-planner/strata/internal/bench/process"
	"github.com/strata-planner/strata/internal/bench/runner"
	"github.com/strata-planner/strata/internal/bench/store"
)

const superviseCommand = "bench-supervise"

func newSuperviseCommand() *cobra.Command {
	return &cobra.Command{
		Use: superviseCommand, Short: "Measure one run for strata bench", Hidden: true, Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			return process.Supervise(command.Context(), os.Stdin, os.Stdout)
		},
	}
}

func (f *benchFlags) newRunner() (*runner.Runner, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	directory, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	folder, err := filepath.Abs(f.out)
	return &runner.Runner{
		Folder: store.Folder(folder),
		Limits: store.Limits{Seconds: time.Duration(f.limits.Time).Seconds(), MemoryBytes: int64(f.limits.Memory)},
		Strata: self, StrataVersion: buildVersion(), Supervisor: []string{self, superviseCommand},
		Programs: map[string]string{}, Directory: directory,
	}, err
}
