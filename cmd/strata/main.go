// Strata is a classical planner that finds plans with SAT and checks what it
// claims. Run "strata --help", or see docs/command-line.md.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"time"

	"github.com/spf13/cobra"

	"github.com/strata-planner/strata/internal/sys/atomicfile"
	"github.com/strata-planner/strata/internal/sys/limits"
)

// version is set by the linker in a release.
var version string

var started = time.Now()

// lastGrace is how long after a signal a command may take to tidy up.
const lastGrace = 3 * time.Second

func main() {
	interceptCrashes(plainEnding)
	tuneCollector()
	ctx := limits.OnSignals(context.Background())
	context.AfterFunc(ctx, func() {
		time.Sleep(lastGrace)
		exit(context.Cause(ctx))
	})
	err := run(ctx, os.Args[1:])
	if errors.Is(err, context.Canceled) && ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	exit(err)
}

// exit does not wait for work that was abandoned at a limit.
func exit(err error) {
	atomicfile.Abandon()
	code := exitCode(err)
	printError(os.Stderr, code, err)
	os.Exit(code)
}

func run(ctx context.Context, args []string) (err error) {
	defer func() {
		if wantsStacks() {
			return
		}
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	root := newRootCommand()
	help := &checkedWriter{w: stdout}
	root.SetOut(help)
	// Whatever fails before a command's own code runs is wrong usage.
	running := false
	for _, command := range root.Commands() {
		if run := command.RunE; run != nil {
			command.RunE = func(command *cobra.Command, args []string) error {
				if err := checkNothingEmpty(command, args); err != nil {
					return err
				}
				running = true
				return run(command, args)
			}
		}
	}
	addStrictHelp(root)
	if len(args) == 0 {
		fmt.Fprint(os.Stderr, root.UsageString())
		return &exitError{code: exitUsage}
	}
	root.SetArgs(commandFirst(root, args))
	command, err := root.ExecuteContextC(ctx)
	if err != nil && !running {
		return usageErrorf("%w\nRun '%s --help' for usage.", err, command.CommandPath())
	}
	return cmp.Or(err, help.err)
}

func newRootCommand() *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "strata",
		Short: "A classical planner that finds plans with SAT and checks what it claims",
		Example: `  strata plan domain.pddl problem.pddl
  strata plan task.sas --time-limit 5m --plan-file task.plan
  strata validate domain.pddl problem.pddl task.plan`,
		Version:       buildVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(explainFlagError)
	root.AddCommand(
		newPlanCommand(),
		newReplanCommand(),
		newValidateCommand(),
		newVerifyCommand(),
		newExplainCommand(),
		newBoundCommand(),
		newTranslateCommand(),
		newEncodeCommand(),
		newDecodeCommand(),
	)
	root.AddCommand(benchCommands()...)
	return root
}

func buildVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
