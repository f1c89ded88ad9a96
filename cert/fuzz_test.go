package cert_test

import (
	"bytes"
	"encoding/binary"
	"math/rand/v2"
	"os"
	"testing"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/sas"
)

// FuzzVerify changes the stored certificates, and tries each on any of their tasks.
func FuzzVerify(f *testing.F) {
	anyDigest := []byte("@")
	var tasks []*sas.Task
	var digests [][]byte
	for i, file := range frozen {
		task := file.task(f)
		tasks, digests = append(tasks, task), append(digests, []byte(must(cert.Digest(task))))
		f.Add(uint8(i), bytes.Replace(inflate(must(os.ReadFile(file.path))), digests[i], anyDigest, 1))
	}
	f.Fuzz(func(t *testing.T, choice uint8, content []byte) {
		i := int(choice) % len(tasks)
		claim, err := verify(tasks[i], deflate(bytes.Replace(content, anyDigest, digests[i], 1)))
		if err == nil && !isTrue(tasks[i], claim) {
			t.Fatalf("accepted %q", claim)
		}
	})
}

// oddTask is tiny, and has all that a well-formed task may: variables with one
// value, contradictory and repeated conditions, rival effects and free operators.
func oddTask(random *rand.Rand) (task *sas.Task, atoms int) {
	task = &sas.Task{Metric: true}
	for range 1 + random.IntN(2) {
		values := []string{"a", "b", "c"}[:1+random.IntN(3)]
		task.Variables = append(task.Variables, sas.Variable{Name: "v", AxiomLayer: sas.NotDerived, Values: values})
		task.Init, atoms = append(task.Init, 0), atoms+len(values)
	}
	all := allFacts(task)
	facts := func(most int) (facts []sas.Fact) {
		for range random.IntN(most + 1) {
			facts = append(facts, all[random.IntN(atoms)])
		}
		return facts
	}
	task.Goal = append(facts(1), all[atoms-1])
	for range 1 + random.IntN(4) {
		o := sas.Operator{Name: "o", Prevail: facts(2), Cost: []int64{0, 1, 2, sas.MaxCost}[random.IntN(4)]}
		for _, set := range facts(3) {
			old := sas.Value(random.IntN(len(task.Variables[set.Var].Values)+1) - 1)
			o.Effects = append(o.Effects, sas.Effect{Conditions: facts(2), Var: set.Var, Old: old, New: set.Value})
		}
		task.Operators = append(task.Operators, o)
	}
	if task.Validate() != nil {
		return oddTask(random)
	}
	return task, atoms
}

// guessClosedSet returns a body of the right form, and no more thought.
func guessClosedSet(random *rand.Rand, task *sas.Task, atoms int, bound int64) (body []byte) {
	put := func(n int64) { body = binary.AppendUvarint(body, uint64(n)) }
	amount := func() int64 { return []int64{1, 1, 2, 3, 1<<63 - 1}[random.IntN(5)] }
	more := random.Int64N(3)
	put(more)
	put(bound)
	for i := range more {
		put(1 + random.Int64N(i+1))
		put(random.Int64N(int64(len(task.Operators))))
		put(amount())
	}
	var zones int64
	for range more + 1 {
		for range random.IntN(3) {
			zone := 1 + random.Int64N(zones+1)
			if put(zone); zone > zones {
				// The last atom is a goal.
				gap := random.Int64N(int64(atoms))
				zones++
				put(1 + min(gap, 1))
				if put(int64(atoms) - 1 - gap); gap > 0 {
					put(gap)
				}
			}
			put(amount())
		}
		put(0)
	}
	return body
}

// Unlike a changed proof, a guessed one shares no habits with the prover.
func TestGuessedEvidenceIsAcceptedOnlyWhereTrue(t *testing.T) {
	accepted, falseClaims := map[string]int{}, 0
	for seed := range uint64(1500) {
		random := rand.New(rand.NewPCG(seed, 3))
		task, atoms := oddTask(random)
		f := forgery{firstLine: "strata-certificate 1\n"}
		digest := must(cert.Digest(task))
		for range 12 {
			f.Header = cert.Header{Task: digest, Claim: cert.Claim{Kind: cert.GoalUnreachable}}
			if random.IntN(3) == 0 {
				f.Facts.Omitted = []int{random.IntN(len(task.Operators))}
			}
			var body []byte
			argument := []string{"weights", "states", "cost", "actions"}[random.IntN(4)]
			switch argument {
			case "weights":
				for range atoms {
					f.Weights = append(f.Weights, []uint32{0, 0, 1, 2, 1<<32 - 1}[random.IntN(5)])
				}
			case "states":
				body = guessClosedSet(random, task, atoms, 1)
			default:
				f.Claim = measured(cert.NoPlanBelow, cert.Measure(argument), 1+random.Int64N(3))
				body = guessClosedSet(random, task, atoms, f.Claim.Bound)
			}
			_, err := verify(task, deflate(append(f.content(), body...)))
			switch holds := isTrue(task, f.Claim); {
			case err == nil && !holds:
				t.Fatalf("seed %d: accepted %+v with the body %v", seed, f.Header, body)
			case err == nil:
				accepted[argument]++
			case !holds:
				falseClaims++
			}
		}
	}
	if min(accepted["weights"], accepted["states"], accepted["cost"], accepted["actions"]) < 100 || falseClaims < 1000 {
		t.Errorf("only %v were accepted, and %d were false", accepted, falseClaims)
	}
}
