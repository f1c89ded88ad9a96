package external_test

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/strata-planner/strata/internal/solver/drat"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/internal/testkit/sattest"
	"github.com/strata-planner/strata/sat"
	"github.com/strata-planner/strata/sat/cdcl"
	"github.com/strata-planner/strata/sat/external"
	"github.com/strata-planner/strata/sat/internal/leaktest"
)

// TestMain lets the test binary act as a solver: "mock ROLE CNF ARGUMENT...".
func TestMain(m *testing.M) {
	if len(os.Args) < 4 || os.Args[1] != "mock" {
		os.Exit(m.Run())
	}
	switch role, rest := os.Args[2], os.Args[4:]; role {
	case "honest":
		solveFile(os.Args[3])
	case "say": // standard output, standard error, exit code, and pairs of file and text
		fmt.Print(strings.ReplaceAll(rest[0], "/", "\n"))
		fmt.Fprint(os.Stderr, rest[1])
		for pair := range slices.Chunk(rest[3:], 2) {
			check(os.WriteFile(pair[0], []byte(strings.ReplaceAll(pair[1], "/", "\n")), 0o600))
		}
		code, _ := strconv.Atoi(rest[2])
		os.Exit(code)
	case "babble":
		for {
			fmt.Println("y")
		}
	case "hang": // after writing its process id to a file
		check(os.WriteFile(rest[0], []byte(strconv.Itoa(os.Getpid())), 0o600))
		time.Sleep(time.Minute)
	case "wrap":
		check(exec.Command(os.Args[0], "mock", "hang", "-", rest[0]).Run())
	case "orphan": // answers while its child still runs
		check(exec.Command(os.Args[0], "mock", "hang", "-", rest[0]).Start())
		for id := []byte(nil); len(id) == 0; time.Sleep(time.Millisecond) {
			id, _ = os.ReadFile(rest[0])
		}
		fmt.Println("s UNSATISFIABLE")
	case "host":
		command, err := external.Parse(mock("hang {cnf} '" + rest[0] + "'"))
		check(err)
		_, err = command.New().Solve(context.Background(), nil, sat.Unlimited)
		check(err)
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func mock(arguments string) string { return "'" + os.Args[0] + "' mock " + arguments }

func solveFile(path string) {
	text, err := os.ReadFile(path)
	check(err)
	var variables sat.Var
	_, err = fmt.Sscanf(string(text), "p cnf %d", &variables)
	check(err)
	solver := cdcl.New()
	var clause []sat.Lit
	for _, word := range strings.Fields(string(text))[4:] {
		if number, _ := strconv.Atoi(word); number != 0 {
			clause = append(clause, sat.FromDimacs(number))
		} else {
			solver.Add(clause...)
			clause = nil
		}
	}
	status, err := solver.Solve(context.Background(), nil, sat.Unlimited)
	check(err)
	out := bufio.NewWriter(os.Stdout)
	_, _ = fmt.Fprintln(out, "s", strings.ToUpper(status.String()))
	if status == sat.Satisfiable {
		for v := range variables {
			if solver.Value(v.Pos()) { // a partial model is enough
				_, _ = fmt.Fprintln(out, "v", v.Pos())
			}
		}
		_, _ = fmt.Fprintln(out, "v 0")
	}
	check(out.Flush())
}

func parse(t *testing.T, line string) *external.Command {
	t.Helper()
	command, err := external.Parse(line)
	if err != nil {
		t.Fatal(err)
	}
	return command
}

func conform(t *testing.T, line string) {
	command := parse(t, line)
	factory := func() (sat.Solver, error) { return command.New(), nil }
	sattest.Run(t, factory, sattest.Options{Sequences: 6, FailsAll: true})
}

func TestConformance(t *testing.T) {
	t.Run("mock", func(t *testing.T) { conform(t, mock("honest {cnf}")) })
	for _, peer := range []string{"cadical", "kissat"} {
		t.Run(peer, func(t *testing.T) {
			testkit.Peer(t, peer)
			conform(t, peer+" {cnf} {proof}")
		})
	}
}

func TestCancellingLeaksNothing(t *testing.T) {
	for name, arguments := range map[string]string{"output": "{proof}", "file": "{proof} {model}"} {
		command := parse(t, mock("hang {cnf} "+arguments))
		t.Run(name, func(t *testing.T) {
			leaktest.Solver(t, func() (sat.Solver, error) { return command.New(), nil })
			leaktest.Prover(t, command.Prove)
		})
	}
}

func TestParseErrors(t *testing.T) {
	for line, want := range map[string]string{
		"  ":                          "name a program",
		"no-such-solver {cnf}":        "executable file not found",
		mock("'{cnf}"):                "not closed",
		mock("{cnf} > out"):           "without a shell",
		mock("{cnf}; echo"):           "without a shell",
		mock("{cnf} --drat={proofs}"): "unknown placeholder {proofs}",
	} {
		if _, err := external.Parse(line); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", line, err, want)
		}
	}
}

func TestAnswers(t *testing.T) {
	temporary := filepath.Join(t.TempDir(), "it's a $PATH")
	check(os.Mkdir(temporary, 0o700))
	t.Setenv("TMPDIR", temporary)
	for arguments, want := range map[string]string{
		"say {cnf} 's SATISFIABLE/v 1 2 0' '' 10":          "satisfiable",
		"say {cnf} banner '' 10 {model} 'SAT/1 2 0'":       "satisfiable",
		"say {cnf} '' 'out of cheese' 3":                   `failed (exit status 3); its last words were "out of cheese"`,
		"say {cnf} '' '$HOME `id`' 3":                      "failed (exit status 3); its last words were \"$HOME `id`\"",
		"say {cnf} '' '' 0":                                "gave no readable answer: line 1: found neither a verdict nor a model",
		"say {cnf} '' '' 10 {proof} {model}x":              "gave no readable answer: it wrote no {model} file",
		"babble {cnf}":                                     `gave no readable answer: line 1: expected a verdict or literals, found "y"`,
		"say {cnf} 's UNKNOWN' '' 0":                       "gave up",
		"say {cnf} 's UNSATISFIABLE' '' 10":                "answered unsatisfiable, but its exit code means satisfiable",
		"say {cnf} 's SATISFIABLE/v 1 -2 0' '' 10":         "gave a model that falsifies clause 2",
		"say {cnf} 's SATISFIABLE/v 1 2 -1 0' '' 10":       "gave a model that holds both 1 and -1",
		"say {cnf} 's UNSATISFIABLE' '' 20 {proof} ''":     "answered unsatisfiable with a bad DRAT proof: it ends after 0 lemmas without refuting the formula",
		"say {cnf} 's UNSATISFIABLE' '' 20 {proof} '-2 0'": "answered unsatisfiable with a bad DRAT proof: lemma 1 does not follow from the clauses before it",
	} {
		solver := parse(t, mock(arguments)).New()
		solver.Add(sattest.Lits(1, 2)...)
		solver.Add(sattest.Lits(-1, 2)...)
		status, err := solver.Solve(t.Context(), nil, sat.Unlimited)
		got := status.String()
		if fault, ok := errors.AsType[*external.Error](err); ok && status == sat.Unknown {
			got = fault.Fault
		}
		if got != want {
			t.Errorf("%s:\ngot  %s (%v)\nwant %s", arguments, got, err, want)
		}
	}
	if left, err := os.ReadDir(temporary); err != nil || len(left) > 0 {
		t.Errorf("left behind %v, %v", left, err)
	}
}

func TestProveLeavesTheProof(t *testing.T) {
	testkit.Peer(t, "cadical")
	clauses, path := slices.Values(sattest.Pigeonhole(5)), filepath.Join(t.TempDir(), "proof")
	if _, err := parse(t, "cadical {cnf}").Prove(t.Context(), clauses, path); err == nil {
		t.Error("a command without {proof} proved something")
	}
	if answer, err := parse(t, "cadical {cnf} {proof}").Prove(t.Context(), clauses, path); answer.Status != sat.Unsatisfiable {
		t.Fatalf("got %v, %v", answer, err)
	}
	proof, err := os.Open(path)
	check(err)
	defer func() { _ = proof.Close() }()
	if err := drat.Elaborate(t.Context(), clauses, proof, func(drat.Step) error { return nil }); err != nil {
		t.Error(err)
	}
}
