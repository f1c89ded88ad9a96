package main

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/strata-planner/strata/internal/testkit/contract"
)

// visibleCommands returns the root and every command that its help lists.
func visibleCommands() []*cobra.Command {
	root := newRootCommand()
	root.InitDefaultVersionFlag()
	commands := []*cobra.Command{root}
	for _, command := range root.Commands() {
		if !command.Hidden {
			commands = append(commands, command)
		}
	}
	return commands
}

func TestContractOfTheCommandLine(t *testing.T) {
	var offered []string
	root := newRootCommand()
	root.InitDefaultCompletionCmd()
	completion, _, err := root.Find([]string{"completion"})
	if err != nil {
		t.Fatal(err)
	}
	for _, shell := range completion.Commands() {
		offered = append(offered, shell.CommandPath())
	}
	for _, command := range visibleCommands() {
		offered = append(offered, command.CommandPath())
		command.Flags().VisitAll(func(flag *pflag.Flag) {
			value := ""
			if flag.NoOptDefVal == "" {
				value = " VALUE"
			}
			offered = append(offered, command.CommandPath()+" --"+flag.Name+value)
			if choices, ok := command.GetFlagCompletionFunc(flag.Name); ok {
				names, _ := choices(command, nil, "")
				for _, name := range names {
					name, _, _ = strings.Cut(name, ":") // default parameters may change
					offered = append(offered, command.CommandPath()+" --"+flag.Name+" "+name)
				}
			}
			if flag.Shorthand != "" {
				offered = append(offered, fmt.Sprintf("%s -%s is --%s", command.CommandPath(), flag.Shorthand, flag.Name))
			}
		})
	}
	for meaning, code := range map[string]int{
		"success": exitSuccess, "rejected": exitRejected, "unsolvable": exitUnsolvable, "no plan within the horizon": exitNoPlan,
		"out of memory": exitOutOfMemory, "out of time": exitOutOfTime, "bad PDDL": exitBadPDDL, "internal error": exitInternal,
		"bad file": exitBadFile, "unsupported": exitUnsupported, "wrong usage": exitUsage, "interrupted": exitInterrupted,
	} {
		offered = append(offered, fmt.Sprintf("exit %d: %s", code, meaning))
	}
	for code, status := range statuses {
		offered = append(offered, fmt.Sprintf("exit %d: JSON status %q", code, status))
	}
	offered = append(offered, jsonKeys("JSON validate", reflect.TypeFor[verdict]())...)
	offered = append(offered, jsonKeys("JSON bound", reflect.TypeFor[boundReport]())...)
	offered = append(offered, jsonKeys("JSON explain", reflect.TypeFor[explanationKeys]())...)
	offered = append(offered, jsonKeys("JSON plan line", reflect.TypeFor[intermediateReport]())...)
	offered = append(offered, jsonKeys("JSON replan request", reflect.TypeFor[request]())...)
	var id json.RawMessage // which is no field of a request
	if _, err := parseRequest([]byte(`{"op":"state","id":[1]}`), &id); err == nil && string(id) == "[1]" {
		offered = append(offered, "JSON replan request.id: any")
	}
	for op := range requestKeys {
		offered = append(offered, "JSON replan request.op: "+op)
	}
	for _, kind := range errorKinds {
		offered = append(offered, "JSON replan reply.error_kind: "+kind)
	}
	offered = append(offered, jsonKeys("JSON replan reply", reflect.TypeFor[reply]())...)
	contract.Check(t, "command.txt", append(offered, jsonKeys("JSON plan", reflect.TypeFor[report]())...))
}

// jsonKeys lists the path and the JSON type of each value within a type.
func jsonKeys(path string, t reflect.Type) (lines []string) {
	if t == reflect.TypeFor[json.RawMessage]() {
		return []string{path + ": any"}
	}
	if t == reflect.TypeFor[amount]() {
		return []string{path + ": integer", path + ": a number with a fraction instead, only where a task's costs are not whole"}
	}
	switch t.Kind() {
	case reflect.Pointer:
		lines = jsonKeys(path, t.Elem())
		lines[0] += " or null"
		return lines
	case reflect.Slice, reflect.Array:
		return append([]string{path + ": array"}, jsonKeys(path+"[]", t.Elem())...)
	case reflect.Struct:
		lines = []string{path + ": object"}
		for field := range t.Fields() {
			if key, _, _ := strings.Cut(field.Tag.Get("json"), ","); key != "" && key != "-" {
				lines = append(lines, jsonKeys(path+"."+key, field.Type)...)
			}
		}
		return lines
	case reflect.Int, reflect.Int32, reflect.Int64:
		return []string{path + ": integer"}
	case reflect.Float64:
		return []string{path + ": number"}
	}
	return []string{path + ": " + t.Kind().String()}
}

func TestEveryHelpHasExamplesWhoseFlagsExist(t *testing.T) {
	for _, command := range visibleCommands() {
		if !strings.Contains(command.Example, command.CommandPath()+" ") {
			t.Errorf("%s has no example", command.CommandPath())
		}
		for line := range strings.Lines(command.Example) {
			line, _, _ = strings.Cut(line, "'") // quoted flags belong to another command
			words := strings.Fields(line)
			if len(words) == 0 || words[0] != "strata" {
				continue
			}
			called, _, err := command.Root().Find(words[1:])
			if err != nil {
				t.Fatalf("%s: %v", line, err)
			}
			for _, word := range words {
				if name, ok := strings.CutPrefix(word, "--"); ok && called.Flag(name) == nil {
					t.Errorf("%s has no flag %s, as in: %s", called.CommandPath(), word, line)
				}
			}
		}
	}
}
