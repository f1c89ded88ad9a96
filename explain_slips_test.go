package strata_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/pddl"
)

// A form is a word or a list of PDDL.
type form struct {
	word  string
	items []*form
}

func readForm(t testing.TB, path string) *form {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	open := []*form{{}}
	for _, token := range regexp.MustCompile(`;.*|[()]|[^\s();]+`).FindAllString(strings.ToLower(string(text)), -1) {
		switch last := open[len(open)-1]; token[0] {
		case ';':
		case ')':
			open = open[:len(open)-1]
		case '(':
			open = append(open, &form{})
			last.items = append(last.items, open[len(open)-1])
		default:
			last.items = append(last.items, &form{word: token})
		}
	}
	return open[0].items[len(open[0].items)-1]
}

func (f *form) String() string {
	if f.word != "" {
		return f.word
	}
	return "(" + strings.Trim(fmt.Sprint(f.items), "[]") + ")"
}

func (f *form) head() string {
	if len(f.items) == 0 {
		return ""
	}
	return f.items[0].word
}

func (f *form) sections(head string) []*form {
	return slices.DeleteFunc(slices.Clone(f.items), func(item *form) bool { return item.head() != head })
}

// slip changes a task at random, and returns a part of the text of the suggestion that would
// undo that, or "".
func slip(kind string, domain, problem *form, random *rand.Rand) (advice string) {
	init := problem.sections(":init")[0]
	at := 1 + random.IntN(len(init.items)-1)
	switch atom := init.items[at]; kind {
	case "dropped", "swapped":
		if advice = "add " + atom.String() + " to :init"; kind == "dropped" && atom.head() != "=" {
			init.items = slices.Delete(init.items, at, at+1)
			return advice
		} else if len(atom.items) > 2 && atom.head() != "=" {
			order := random.Perm(len(atom.items) - 1)
			atom.items[1+order[0]], atom.items[1+order[1]] = atom.items[1+order[1]], atom.items[1+order[0]]
			return advice
		}
	case "retyped":
		for _, types := range domain.sections(":types") {
			for _, objects := range problem.sections(":objects") {
				return retype(objects, types.items[random.IntN(len(types.items))].word, random)
			}
		}
	default:
		actions := domain.sections(":action")
		action := actions[random.IntN(len(actions))]
		if effect := action.items[len(action.items)-1]; effect.head() == "and" && len(effect.items) > 1 {
			at = 1 + random.IntN(len(effect.items)-1)
			if dropped := effect.items[at]; !slices.Contains([]string{"when", "forall", "increase"}, dropped.head()) {
				effect.items = slices.Delete(effect.items, at, at+1)
				return fmt.Sprintf("add %s to the effect of %s", dropped, action.items[1])
			}
		}
	}
	return ""
}

func retype(objects *form, typ string, random *rand.Rand) (advice string) {
	at := random.IntN(len(objects.items))
	dash := slices.IndexFunc(objects.items[at:], func(f *form) bool { return f.word == "-" })
	if at == 0 || dash <= 0 || objects.items[at-1].word == "-" {
		return ""
	}
	advice = fmt.Sprintf("declare %s with the type %s", objects.items[at], objects.items[at+dash+1])
	moved := []*form{objects.items[at], {word: "-"}, {word: typ}}
	objects.items = slices.Insert(slices.Delete(objects.items, at, at+1), 1, moved...)
	return advice
}

// unsolvableVariant returns nil if a few slips leave the task with a plan, or too hard to decide.
func unsolvableVariant(b *testing.B, row testkit.Row, kind string, random *rand.Rand) (_ *strata.Task, advice string) {
	for range 12 {
		domain, problem := readForm(b, row["domain"]), readForm(b, row["problem"])
		if advice = slip(kind, domain, problem, random); advice == "" {
			continue
		}
		parsed, _, err := pddl.Parse(b.Context(), pddl.File{Name: "task", Text: []byte(domain.String() + problem.String())})
		if err != nil {
			continue
		}
		ctx, cancel := context.WithTimeout(b.Context(), time.Second)
		result, _ := strata.FromPDDL(parsed).Plan(ctx, strata.Options{})
		if cancel(); result.Status == strata.Unsolvable {
			return strata.FromPDDL(parsed), advice
		}
	}
	return nil, ""
}

// BenchmarkSlips explains a variant of each task for each kind of slip.
func BenchmarkSlips(b *testing.B) {
	const seed = 1
	for k, kind := range []string{"dropped", "swapped", "retyped", "effect"} {
		b.Run(kind, func(b *testing.B) {
			var variants, repaired, named, traced, seconds float64
			for i, row := range testkit.Table(b, "small.tsv") {
				task, advice := unsolvableVariant(b, row, kind, rand.New(rand.NewPCG(uint64(4*i+k), seed)))
				if task == nil {
					continue
				}
				began := time.Now()
				ctx, cancel := context.WithTimeout(b.Context(), 3*time.Second)
				e, err := task.Explain(ctx, strata.Options{})
				if cancel(); err != nil {
					b.Fatal(row.Name(), advice, err)
				}
				variants, seconds = variants+1, seconds+time.Since(began).Seconds()
				var texts []string
				for _, s := range e.Suggestions[:min(len(e.Suggestions), 3)] {
					texts = append(texts, s.Text)
				}
				if slices.ContainsFunc(e.Suggestions, func(s strata.Suggestion) bool { return len(s.Add)+len(s.Remove) == 1 }) {
					repaired++
				} else if k < 2 {
					fmt.Println("no repair:", row.Name(), advice)
				}
				if strings.Contains(strings.Join(texts, "\n"), advice) {
					named++
				} else if testing.Verbose() {
					fmt.Printf("%s: %s\n\t%s\n", row.Name(), advice, strings.Join(texts, "\n\t"))
				}
				if strings.Contains(e.Result.Reason, "\n") {
					traced++
				}
			}
			for unit, value := range map[string]float64{"variants": variants, "repaired": repaired, "named": named, "traced": traced, "s/variant": seconds / variants} {
				b.ReportMetric(value, unit)
			}
		})
	}
}
