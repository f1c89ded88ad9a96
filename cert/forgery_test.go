package cert_test

import (
	"bytes"
	"errors"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/sas"
)

func stored() []byte { return must(os.ReadFile("testdata/ferry-forall.v1.cert")) }

func wantRejection(t *testing.T, task *sas.Task, certificate []byte, reason string) {
	t.Helper()
	claim, err := verify(task, certificate)
	if err == nil || !strings.Contains(err.Error(), reason) || claim != (cert.Claim{}) {
		t.Errorf("got claim %+v and error %v, want a rejection with %q", claim, err, reason)
	}
}

func TestForgedCertificatesAreRejected(t *testing.T) {
	mutex := func(atoms ...cert.Atom) func(*forgery) {
		return func(f *forgery) { f.Facts.Mutexes = append(f.Facts.Mutexes, atoms) }
	}
	never := func(atoms ...cert.Atom) func(*forgery) { return func(f *forgery) { f.Facts.Never = atoms } }
	omit := func(operators ...int) func(*forgery) { return func(f *forgery) { f.Facts.Omitted = operators } }
	first := func(f *forgery) step { return f.steps[0] }
	last := func(f *forgery) step { return f.steps[len(f.steps)-1] }
	for _, test := range []struct {
		name   string
		forge  func(*forgery)
		reason string
	}{
		{"mutex that is false initially", mutex(ferryDock, carNorth), "false invariant: both ferry = Atom at(dock) and car = Atom car-at(north) hold initially"},
		{"mutex that an operator breaks", mutex(ferrySouth, carAboard), "invariant not proved: (sail east south) may reach both"},
		{"mutex that a conditional effect breaks", mutex(ferryDock, lampOn), "invariant not proved"},
		{"true invariant without its support", func(f *forgery) { f.Facts.Mutexes = nil }, "(launch) may reach car = Atom car-at(moon)"},
		{"initial atom called unreachable", never(deckFree), "deck = Atom deck-free() holds initially"},
		{"goal called unreachable", never(carSouth, carOnMoon), "(debark south) may reach car = Atom car-at(south)"},
		{"atom twice in a group", mutex(deckFull, deckFull), "out of order"},
		{"huge atom", never(1 << 30), "out of range"},
		{"negative atom", mutex(-1, ferryNorth), "out of range"},
		{"useful operator omitted", omit(boardNorth, launch, honk), "(board north) is omitted, but may be needed"},
		{"huge operator", omit(launch, honk, 1<<40), "out of range"},
		{"negative operator", omit(-1), "out of range"},

		{"raised horizon", func(f *forgery) { f.Claim.Horizon++ }, "the horizon 5 is not within the formula's 4 steps"},
		{"raised horizon and layers", func(f *forgery) { f.Claim.Horizon++; f.Layers++ }, "the proof is not for this formula"},
		{"negative horizon", func(f *forgery) { f.Claim.Horizon = -1 }, "not within"},
		{"huge horizon", func(f *forgery) { f.Claim.Horizon, f.Layers = 1<<62, 1<<62 }, "too many"},
		{"large horizon", func(f *forgery) { f.Claim.Horizon, f.Layers = 1e6, 1e6 }, "the proof is not for this formula"},
		{"other semantics", func(f *forgery) { f.Claim.Semantics = cert.Sequential }, "the proof is not for this formula"},
		{"unknown semantics", func(f *forgery) { f.Claim.Semantics = "exists" }, `unknown step semantics "exists"`},
		{"unknown claim", func(f *forgery) { f.Claim.Kind = "all-is-well" }, "unknown kind of claim"},

		{"clause that does not follow", func(f *forgery) { first(f)[0][1] *= -1 }, "does not follow"},
		{"dropped hint", func(f *forgery) { first(f)[1] = first(f)[1][1:] }, "does not follow"},
		{"dropped last hint", func(f *forgery) { last(f)[1] = last(f)[1][:len(last(f)[1])-1] }, "its hints end without a conflict"},
		{"hint that is no unit", func(f *forgery) { f.steps = []step{lemma(first(f)[0][0], nil, 20)} }, "hint 20 is not a unit clause"},
		{"bare empty clause", func(f *forgery) { f.steps = []step{lemma(first(f)[0][0], nil)} }, "does not follow"},
		{"lemma as its own hint", func(f *forgery) { first(f)[1] = first(f)[0][:1] }, "does not exist"},
		{"deleted hint", func(f *forgery) { f.steps = slices.Insert(f.steps, 0, step{first(f)[1][:1]}) }, "was deleted"},
		{"negative deletion", func(f *forgery) { f.steps = slices.Insert(f.steps, 0, step{{-3}}) }, "does not exist"},
		{"dropped lemma", func(f *forgery) { f.steps = f.steps[1:] }, "its id should be"},
		{"no empty clause", func(f *forgery) { f.steps = f.steps[:len(f.steps)-1] }, "ends before the empty clause"},
		{"steps after the end", func(f *forgery) { f.steps = append(f.steps, step{{1}}) }, "goes on after its end"},
		{"repeated literal", func(f *forgery) { first(f)[0] = append(first(f)[0], first(f)[0][1]) }, "repeats variable"},
		{"huge id", func(f *forgery) { first(f)[0][0] = 1 << 61 }, "its id should be"},
		{"huge hint", func(f *forgery) { first(f)[1][0] = 1 << 61 }, "does not exist"},
		{"huge literal", func(f *forgery) { first(f)[0][1] = 1<<32 + 1 }, "out of range"},
		{"large variable", func(f *forgery) { first(f)[0][1] = 1 << 28 }, "neither known nor the next new one"},
		{"lemma without an id", func(f *forgery) { first(f)[0] = nil }, "no id"},
	} {
		t.Run(test.name, func(t *testing.T) {
			f := takeApart(stored())
			if _, err := verify(ferry(t), f.file()); err != nil {
				t.Fatalf("rejected before it was forged: %v", err)
			}
			test.forge(f)
			wantRejection(t, ferry(t), f.file(), test.reason)
		})
	}
}

func TestRaisedHorizonWithinTheLayersIsRejected(t *testing.T) {
	task, f := ferry(t), takeApart(stored())
	formula := must(cert.NewFormula(task, cert.Forall, f.Facts))
	// One more step goes before the goal's units, so all later ids move.
	before, after := int64(len(unrolled(formula, 4, 4))), int64(len(unrolled(formula, 5, 4)))
	for _, lists := range f.steps {
		if len(lists) == 2 {
			lists[0][0] += after - before
		}
		for i, id := range lists[len(lists)-1] {
			if id > before-int64(len(task.Goal)) {
				lists[len(lists)-1][i] += after - before
			}
		}
	}
	f.Layers = 5
	if claim, err := verify(task, f.file()); err != nil || claim.Horizon != 4 {
		t.Fatalf("with a spare step: got %v, %v", claim, err)
	}
	f.Claim.Horizon = 5
	wantRejection(t, task, f.file(), "does not follow")
}

func TestOperatorThatKeepsAnEffectFromFiringIsNeeded(t *testing.T) {
	// Only after "arm" does "press" leave the alarm off.
	binary := sas.Variable{Name: "flag", AxiomLayer: sas.NotDerived, Values: []string{"off", "on"}}
	const armed, alarm, pressed = 0, 1, 2
	task := &sas.Task{
		Variables: []sas.Variable{binary, binary, binary},
		Init:      []sas.Value{0, 0, 0},
		Goal:      []sas.Fact{{Var: alarm}, {Var: pressed, Value: 1}},
		Operators: []sas.Operator{
			{Name: "arm", Effects: []sas.Effect{{Var: armed, Old: sas.Any, New: 1}}},
			{Name: "press", Effects: []sas.Effect{
				{Var: pressed, Old: sas.Any, New: 1},
				{Conditions: []sas.Fact{{Var: armed}}, Var: alarm, Old: sas.Any, New: 1},
			}},
		},
	}
	if _, err := cert.NewFormula(task, cert.Forall, cert.Facts{Omitted: []int{0}}); err == nil || !strings.Contains(err.Error(), "(arm) is omitted") {
		t.Errorf("got %v", err)
	}
}

func TestExcludedGoal(t *testing.T) {
	moon := ferry(t)
	moon.Goal[0].Value = carOnMoon - carNorth
	forge := func(task *sas.Task, edit func(*forgery)) []byte {
		f := takeApart(stored())
		f.Task, f.Claim, f.Layers = must(cert.Digest(task)), cert.Claim{Kind: cert.GoalExcluded}, 0
		f.Facts.Omitted, f.steps = nil, nil
		edit(f)
		return f.file()
	}
	if claim, err := verify(moon, forge(moon, func(*forgery) {})); err != nil || claim.String() != "no plan of any length" {
		t.Errorf("got %q, %v", claim, err)
	}
	wantRejection(t, moon, forge(moon, func(f *forgery) { f.Claim.Horizon = 3 }), "malformed header")
	wantRejection(t, moon, forge(moon, func(f *forgery) { f.steps = []step{{{1}}} }), "goes on")
	wantRejection(t, ferry(t), forge(ferry(t), func(*forgery) {}), "do not exclude the goal")
	wantRejection(t, ferry(t), forge(ferry(t), func(f *forgery) { f.Facts.Never = []cert.Atom{carSouth} }), "invariant not proved")
}

func TestMalformedFilesAreRejected(t *testing.T) {
	content := inflate(stored())
	edit := func(old, new string) []byte { return deflate(bytes.Replace(content, []byte(old), []byte(new), 1)) }
	withProof := func(proof string) []byte {
		f := takeApart(stored())
		f.steps = nil
		return deflate(append(f.content(), proof...))
	}
	checksum := stored()
	checksum[len(checksum)-6] ^= 1
	for name, test := range map[string]struct {
		file   []byte
		reason string
	}{
		"plain text":       {[]byte("(sail dock north)\n"), "not a certificate"},
		"other gzip":       {deflate([]byte("begin_version\n3\nend_version\n")), "not a certificate"},
		"version 0":        {edit("certificate 1", "certificate 0"), "malformed version"},
		"version +1":       {edit("certificate 1", "certificate +1"), "malformed version"},
		"unpacked":         {content, "compress it again"},
		"key twice":        {edit(`"horizon":4`, `"horizon":99,"horizon":4`), `"horizon" occurs twice`},
		"claim twice":      {edit(`"claim"`, `"claim":{"horizon":99},"claim"`), "occurs twice"},
		"key in capitals":  {edit(`"horizon":4`, `"horizon":99,"HORIZON":4`), "not in plain lower case"},
		"escaped key":      {edit(`"horizon":4`, `"horizon":99,"\u0068orizon":4`), "not in plain lower case"},
		"stray bound":      {edit(`"horizon":4`, `"horizon":4,"bound":99`), "keys that no-plan-within does not take"},
		"stray plan":       {edit(`"layers"`, `"plan":[],"layers"`), "keys that no-plan-within does not take"},
		"stray weights":    {edit(`"layers"`, `"weights":[],"layers"`), "keys that no-plan-within does not take"},
		"unknown key":      {edit(`"layers"`, `"axioms":[[1]],"layers"`), `unknown field "axioms"`},
		"text after JSON":  {edit("}}\n", "}} 1\n"), "malformed header"},
		"number too large": {edit(`"layers":4`, `"layers":99999999999999999999999`), "malformed header"},
		"endless header":   {deflate([]byte("strata-certificate 1\n" + strings.Repeat(" ", 65<<20))), "header is longer"},
		"endless list":     {withProof("d" + strings.Repeat("\x02", 17<<20)), "a list has"},
		"endless number":   {withProof("a" + strings.Repeat("\xff", 20)), "overflows"},
		"minus zero":       {withProof("d\x01\x00"), "minus zero"},
		"unknown step":     {withProof("x"), "starts with byte 0x78"},
		"wrong checksum":   {checksum, "checksum"},
		"bytes after gzip": {append(stored(), '\n'), "goes on after its end"},
		"second stream":    {append(stored(), deflate(nil)...), "goes on after its end"},
	} {
		t.Run(name, func(t *testing.T) { wantRejection(t, ferry(t), test.file, test.reason) })
	}
}

// Three bytes of JSON become a slice of 24, so a header is refused before it is decoded.
func TestSwollenHeaderIsRejectedInLittleMemory(t *testing.T) {
	const size = 32 << 20
	for _, list := range [][3]string{{`"plan":[`, `[],`, `[]]`}, {`"facts":{"mutexes":[`, `[0],`, `[]]}`}, {`"facts":{"omitted":[`, `0,`, `0]}`}} {
		file := deflate([]byte("strata-certificate 1\n{" + list[0] + strings.Repeat(list[1], size/len(list[1])) + list[2] + "}\n"))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		wantRejection(t, ferry(t), file, "numbers and lists")
		runtime.ReadMemStats(&after)
		if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 8*size {
			t.Errorf("%s took %d MiB", list[0], allocated>>20)
		}
	}
}

// A search lists up to 2²² atoms in mutex groups, which at worst are pairs.
func TestLargestHeaderOfASearchIsRead(t *testing.T) {
	f := takeApart(stored())
	f.Task, f.Facts.Mutexes = "other", slices.Repeat([][]cert.Atom{{0, 1}}, 1<<21)
	wantRejection(t, ferry(t), f.file(), "for another task")
}

func TestEveryCutIsRejected(t *testing.T) {
	task, whole := ferry(t), stored()
	for length := range whole {
		wantRejection(t, task, whole[:length], "cut off")
	}
	content := inflate(whole)
	for length := range content {
		wantRejection(t, task, deflate(content[:length]), "")
	}
}

func TestCertificateIsBoundToTheMeaningOfItsTask(t *testing.T) {
	for name, test := range map[string]struct {
		edit func(*sas.Task)
		same bool
	}{
		"spacing":        {func(t *sas.Task) { t.Operators[0].Name = " sail \t north  east " }, true},
		"value names":    {func(t *sas.Task) { t.Variables[0].Name, t.Variables[0].Values[0] = "var0", "x" }, true},
		"mutex section":  {func(t *sas.Task) { t.Mutexes = [][]sas.Fact{t.Goal} }, true},
		"order of goals": {func(t *sas.Task) { slices.Reverse(t.Goal) }, true},
		"effect order":   {func(t *sas.Task) { slices.Reverse(t.Operators[boardNorth].Effects) }, true},
		"unused cost":    {func(t *sas.Task) { t.Operators[0].Cost = 7 }, true},

		"cost":          {func(t *sas.Task) { t.Metric, t.Operators[0].Cost = true, 7 }, false},
		"operator name": {func(t *sas.Task) { t.Operators[0].Name = "fly" }, false},
		"initial state": {func(t *sas.Task) { t.Init[0] = 0 }, false},
		"goal":          {func(t *sas.Task) { t.Goal = t.Goal[1:] }, false},
		"precondition":  {func(t *sas.Task) { t.Operators[boardNorth].Prevail = nil }, false},
		"rival effects": {func(t *sas.Task) { slices.Reverse(t.Operators[launch-1].Effects) }, false},
		"fewer actions": {func(t *sas.Task) { t.Operators = t.Operators[:honk] }, false},
	} {
		t.Run(name, func(t *testing.T) {
			task := ferry(t)
			if test.edit(task); !test.same {
				wantRejection(t, task, stored(), "for another task")
			} else if _, err := verify(task, stored()); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestErrorsThatAreNoRejections(t *testing.T) {
	derived := ferry(t)
	derived.Variables = append(derived.Variables, sas.Variable{Name: "var5", Values: []string{"Atom safe()", "NegatedAtom safe()"}})
	derived.Init = append(derived.Init, 1)
	if _, err := verify(derived, stored()); !errors.Is(err, errors.ErrUnsupported) || !strings.Contains(err.Error(), "safe()") {
		t.Errorf("with axioms: got %v", err)
	}
	later := takeApart(stored())
	later.firstLine = "strata-certificate 99\n"
	if _, err := verify(ferry(t), later.file()); !errors.Is(err, errors.ErrUnsupported) {
		t.Errorf("with a later version: got %v", err)
	}
	if _, err := cert.Verify(ferry(t), iotest.ErrReader(os.ErrPermission)); !errors.Is(err, os.ErrPermission) {
		t.Errorf("with a failing reader: got %v", err)
	}
	malformed := ferry(t)
	malformed.Goal[0].Value = 99
	wantRejection(t, malformed, stored(), "not well formed")
}
