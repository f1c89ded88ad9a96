package sas_test

import (
	"bytes"
	"errors"
	"io"
	"reflect"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

// lamp has every section. Pressing the switch lights the room if there is power.
const lamp = `begin_version
3
end_version
begin_metric
1
end_metric
3
begin_variable
switch
-1
2
up
down
end_variable
begin_variable
power
-1
2
on
off
end_variable
begin_variable
light
0
2
bright
dark
end_variable
1
begin_mutex_group
2
0 0
0 1
end_mutex_group
begin_state
0
1
1
end_state
begin_goal
1
2 0
end_goal
2
begin_operator
press switch
0
1
0 0 0 1
2
end_operator
begin_operator
connect
1
2 1
1
1 0 0 1 -1 0
5
end_operator
1
begin_rule
2
0 1
1 0
2 1 0
end_rule
`

var everything = testkit.Features{ConditionalEffects: true, Axioms: true, Costs: true}

func mustRead(t testing.TB, text string) *sas.Task {
	t.Helper()
	task, err := sas.Read("lamp.sas", strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return task
}

func written(t testing.TB, task *sas.Task) string {
	t.Helper()
	var text strings.Builder
	if err := sas.Write(&text, task); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestSpellingsOfOneTask(t *testing.T) {
	for name, text := range map[string]string{
		"plain":            lamp,
		"Windows":          "\ufeff" + strings.ReplaceAll(lamp, "\n", "\r\n"),
		"loose":            strings.ReplaceAll(lamp, "\n", " \t\n\n  "),
		"no last line end": strings.TrimSpace(lamp),
		"old preprocessor": strings.Replace(lamp, "1 0 0 1 -1 0", "1\n0 0\n1 -1 0", 1) + "begin_SG\nswitch 0\nend_SG\n",
		"default rule":     strings.Replace(lamp, "1\nbegin_rule", "2\nbegin_rule\n1\n0 0\n2 0 1\nend_rule\nbegin_rule", 1),
	} {
		if got := written(t, mustRead(t, text)); got != lamp {
			t.Errorf("%s reads as\n%s", name, got)
		}
	}
}

func TestFaultsNameTheirLine(t *testing.T) {
	for _, test := range []struct{ old, new, want string }{
		{"begin_version", "(define", `1:1: expected begin_version, found "(define"`},
		{"version\n3", "version\n2", "2:1: this is format version 2"},
		{"metric\n1", "metric\nyes", `5:1: expected the metric flag, found "yes"`},
		{"end_metric\n3", "end_metric\n-3", "7:1: the number of variables must be from 0"},
		{"end_metric\n3", "end_metric\n18446744073709551619", "7:1: the number of variables must be from 0"},
		{"end_metric\n3", "end_metric\n4", `29:1: expected begin_variable, found "1"`},
		{"2\nup", "3\nup", "14:1: variable switch has fewer values"},
		{"2\nup\ndown", "0", "8:1: variable switch has no values"},
		{"2\nbright", "3\ndim\nbright", "22:1: derived variable light must have 2 values"},
		{"0 1\nend_mutex", "0 2\nend_mutex", "33:3: the variable's value must be from 0 to 1, not 2"},
		{"1\nend_state", "end_state", `38:1: expected the variable's value, found "end_state"`},
		{"1\n2 0\nend_goal", "2\n2 0\n2 0\nend_goal", "40:1: the goal names variable light twice"},
		{"operator\npress", "operator press", "45:16: expected a line with the operator's name"},
		{"0 0 0 1\n2", "0 3 0 1\n2", "49:3: a variable's index must be from 0 to 2, not 3"},
		{"0 0 0 1\n2", "0 0 0 -1\n2", "49:7: the variable's value must be from 0 to 1"},
		{"0 0 0 1\n2", "0 0 0 1\n-2", "50:1: the operator's cost must be from 0"},
		{"0 0 0 1\n2", "0 0 0 1\n2.5", `50:1: expected the operator's cost, found "2.5"`},
		{"0 0 0 1\n2", "0 2 0 1\n2", `46:1: operator "press switch": it changes the derived variable light`},
		{"1\n0 0 0 1", "2\n0 0 0 1\n0 0 -1 0", `46:1: operator "press switch": it has two unconditional effects`},
		{"2 1 0\nend_rule", "1 1 0\nend_rule", "61:1: the rule sets variable power, which is not derived"},
		{"1 0\n2 1 0", "2 1\n2 1 0", "61:1: the rule for light reads the default value of light"},
		{"end_rule\n", "end_rule\nbegin_rule\n", `67:1: expected the end of the file, found "begin_rule"`},
		{"connect", strings.Repeat("x", 1<<20+1), "53:1: the line is longer than the limit"},
		{"0 0 0 1\n2", "0 0 0 1\n1099511627777", "50:1: the operator's cost must be from 0 to 1099511627776"},
		{"connect", "conn\ufffdct", "53:1: the operator's name is in an unknown encoding"},
	} {
		_, err := sas.Read("lamp.sas", strings.NewReader(strings.Replace(lamp, test.old, test.new, 1)))
		if fault, ok := errors.AsType[*sas.SyntaxError](err); !ok || !strings.HasPrefix(fault.Error(), "lamp.sas:"+test.want) {
			t.Errorf("%.30q: got %v, want %s", test.new, err, test.want)
		}
	}
}

func TestInputAtTheLimits(t *testing.T) {
	name := strings.Repeat("x", 1<<20)
	task := mustRead(t, strings.NewReplacer("connect", name, "\n5\n", "\n1099511627776\n").Replace(lamp))
	if operator := task.Operators[1]; operator.Name != name || operator.Cost != sas.MaxCost {
		t.Errorf("the name has %d bytes, and the cost is %d", len(operator.Name), operator.Cost)
	}
}

func TestEveryCutIsNoticed(t *testing.T) {
	broken := errors.New("broken")
	for size := range len(lamp) - 1 {
		if _, err := sas.Read("lamp.sas", strings.NewReader(lamp[:size])); err == nil {
			t.Errorf("the first %d bytes pass for a task", size)
		}
	}
	for size := range len(lamp) + 1 {
		failing := io.MultiReader(strings.NewReader(lamp[:size]), iotest.ErrReader(broken))
		if _, err := sas.Read("lamp.sas", failing); !errors.Is(err, broken) {
			t.Errorf("a read error after %d bytes gives %v", size, err)
		}
	}
}

func TestFalseCountsAllocateLittle(t *testing.T) {
	lines := strings.Split(lamp, "\n")
	for i, line := range lines {
		lines[i] = "2000000000"
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, _ = sas.Read("lamp.sas", strings.NewReader(strings.Join(lines, "\n")))
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; used > 4<<20 {
			t.Errorf("a huge number in line %d allocates %d bytes", i+1, used)
		}
		lines[i] = line
	}
}

func TestRandomTasksSurviveWriteAndRead(t *testing.T) {
	for seed := range uint64(300) {
		task := testkit.RandomTask(seed, everything)
		if err := task.Validate(); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if !reflect.DeepEqual(mustRead(t, written(t, task)), task) {
			t.Fatalf("seed %d: the task changed", seed)
		}
	}
}

func TestValidate(t *testing.T) {
	for want, spoil := range map[string]func(*sas.Task){
		"the initial state has 2 values":        func(t *sas.Task) { t.Init = t.Init[:2] },
		"initial state: variable power":         func(t *sas.Task) { t.Init[1] = 2 },
		"mutex group 0: there is no variable 3": func(t *sas.Task) { t.Mutexes[0][0].Var = 3 },
		"goal: variable light has no value -1":  func(t *sas.Task) { t.Goal[0].Value = sas.Any },
		"the axiom layer -2":                    func(t *sas.Task) { t.Variables[0].AxiomLayer = -2 },
		"a value's name must be one line":       func(t *sas.Task) { t.Variables[0].Values[0] = " " },
		"the name must be one line":             func(t *sas.Task) { t.Operators[0].Name = "a\nb" },
		"the cost must be from 0":               func(t *sas.Task) { t.Operators[0].Cost = sas.MaxCost + 1 },
		"variable switch has no value -2":       func(t *sas.Task) { t.Operators[0].Effects[0].Old = -2 },
		"there is no variable -1":               func(t *sas.Task) { t.Operators[1].Effects[0].Conditions[0].Var = -1 },
		"derives the default value":             func(t *sas.Task) { t.Axioms[0].Head.Value = 1 },
		"reads power from a higher layer":       func(t *sas.Task) { t.Variables[1].AxiomLayer, t.Operators = 1, nil },
	} {
		task := mustRead(t, lamp)
		spoil(task)
		if err := task.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add([]byte(lamp))
	f.Add([]byte(written(f, testkit.RandomTask(1, everything))))
	f.Fuzz(func(t *testing.T, text []byte) {
		task, err := sas.Read("task", bytes.NewReader(text))
		if err != nil {
			if fault, ok := errors.AsType[*sas.SyntaxError](err); !ok || fault.Line < 1 {
				t.Fatalf("an error without a line: %v", err)
			}
			return
		}
		if err := task.Validate(); err != nil {
			t.Fatalf("an ill-formed task was read: %v", err)
		}
		if first := written(t, task); written(t, mustRead(t, first)) != first {
			t.Fatal("the task changed")
		}
		for operator := range task.Operators {
			_, _ = task.Replay(sas.Plan{operator}) // must not panic
		}
	})
}
