package main

// This file holds what the command line does beyond cobra's defaults.

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/strata-planner/strata/internal/input/taskfile"
)

// commandFirst lets flags stand before the command's name, and supplies "plan"
// in the competitions' call, "planner DOMAIN PROBLEM PLANFILE".
func commandFirst(root *cobra.Command, args []string) []string {
	if !strings.HasPrefix(args[0], "-") {
		// A file that is missing is then reported as that, and not as a command.
		if !isCommand(root, args[0]) && (strings.ContainsAny(args[0], `./\`) || isTaskFile(args[0])) {
			return append([]string{"plan"}, args...)
		}
		return args
	}
	for i := 1; i < len(args); i++ {
		isValue := slices.ContainsFunc(root.Commands(), func(c *cobra.Command) bool { return takesValue(c, args[i-1]) })
		if isCommand(root, args[i]) && !isValue {
			return slices.Concat(args[i:i+1], args[:i], args[i+1:])
		}
	}
	if slices.ContainsFunc(args, isTaskFile) {
		return append([]string{"plan"}, args...)
	}
	return args
}

func isCommand(root *cobra.Command, name string) bool {
	return slices.ContainsFunc(root.Commands(), func(c *cobra.Command) bool { return c.Name() == name })
}

// takesValue reports whether arg is a flag that the next argument belongs to.
func takesValue(command *cobra.Command, arg string) bool {
	var flag *pflag.Flag
	if name, isLong := strings.CutPrefix(arg, "--"); isLong {
		flag = command.Flags().Lookup(name)
	} else if len(arg) == 2 && arg[0] == '-' {
		flag = command.Flags().ShorthandLookup(arg[1:])
	}
	return flag != nil && flag.NoOptDefVal == ""
}

func isTaskFile(path string) bool { return taskfile.KindOf(path) != taskfile.Unknown }

// addStrictHelp adds cobra's help and completion commands, which by themselves
// answer an unknown topic or shell with the usage and success.
func addStrictHelp(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, command := range root.Commands() {
		switch command.Name() {
		case "help":
			command.Example = "  strata help plan"
			command.Args = func(_ *cobra.Command, topic []string) error {
				_, _, err := root.Find(topic)
				return err
			}
		case "completion":
			command.Example = "  source <(strata completion bash)\n  strata completion fish | source"
			command.RunE = func(*cobra.Command, []string) error {
				return errors.New("name a shell: bash, zsh, fish or powershell")
			}
		}
	}
}

// A checkedWriter remembers a failure, which cobra drops when it prints help.
type checkedWriter struct {
	w   io.Writer
	err error
}

func (c *checkedWriter) Write(p []byte) (int, error) {
	if c.err == nil {
		_, c.err = c.w.Write(p)
	}
	return len(p), nil
}
