package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/strata-planner/strata/encoder"
	"github.com/strata-planner/strata/horizon"
)

// A horizonFlag is a number of steps, or nil if the flag was not given.
type horizonFlag struct{ steps *int }

func (h *horizonFlag) Set(text string) error {
	steps, err := strconv.Atoi(text)
	if errors.Is(err, strconv.ErrSyntax) || steps < 0 {
		return errors.New("expected a whole number of steps, 0 or more")
	}
	if steps >= horizon.None {
		return fmt.Errorf("no horizon can be longer than %d", horizon.None-1)
	}
	h.steps = &steps
	return nil
}

func (h *horizonFlag) Type() string { return "H" }

func (h *horizonFlag) String() string {
	if h.steps == nil {
		return ""
	}
	return strconv.Itoa(*h.steps)
}

type encodingFlag struct{ encoder.Encoding }

func (e *encodingFlag) register(command *cobra.Command, initial encoder.Encoding, remark string) {
	e.Encoding = initial
	command.Flags().Var(e, "encoding", "which actions may share a step: exists, forall, sequential or reference"+remark)
	complete(command, "encoding", "exists", "forall", "sequential", "reference")
}

func (e *encodingFlag) Set(text string) (err error) {
	e.Encoding, err = encoder.ParseEncoding(text)
	return err
}

func (e *encodingFlag) Type() string { return "E" }

// String keeps a default that depends on other flags out of the help.
func (e *encodingFlag) String() string {
	if e.Encoding == encoder.Default {
		return ""
	}
	return e.Encoding.String()
}

// explainFlagError replaces the words of package strconv, which mean little to a user.
func explainFlagError(_ *cobra.Command, err error) error {
	invalid, ok := errors.AsType[*pflag.InvalidValueError](err)
	if !ok || !is[*strconv.NumError](err) {
		return err
	}
	flag := invalid.GetFlag()
	cause, known := map[string]string{
		"bool":     "expected true or false",
		"int":      "expected a whole number",
		"uint64":   "expected a whole number, 0 or more",
		"intSlice": "expected whole numbers with commas between them",
	}[flag.Value.Type()]
	if errors.Is(err, strconv.ErrRange) {
		cause = "the number is out of range"
	} else if !known {
		return err
	}
	return fmt.Errorf("invalid argument %q for %q flag: %s", invalid.GetValue(), "--"+flag.Name, cause)
}

// checkNothingEmpty catches a script's unset variable, which would otherwise pass
// for a flag or an argument that was left out.
func checkNothingEmpty(command *cobra.Command, args []string) (err error) {
	if slices.Contains(args, "") {
		return errors.New("an argument is empty")
	}
	command.Flags().Visit(func(flag *pflag.Flag) {
		list, isList := flag.Value.(pflag.SliceValue)
		if isList && slices.Contains(list.GetSlice(), "") || flag.Value.Type() == "string" && flag.Value.String() == "" {
			err = fmt.Errorf("the value of --%s is empty", flag.Name)
		}
	})
	return err
}

func require(command *cobra.Command, flag string) {
	_ = command.MarkFlagRequired(flag) // fails only for a flag that does not exist
}

// complete offers a flag's values to the shell.
func complete(command *cobra.Command, flag string, values ...string) {
	// This fails only for a flag that does not exist.
	_ = command.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
}
