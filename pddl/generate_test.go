package pddl

// Random tasks with every feature. They have a tree of their own, so that the
// oracle depends on nothing in the reader.

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// An expr is a condition or an effect. Unless head is a keyword, it is an atom.
type expr struct {
	head  string
	args  []string
	bound []typed
	parts []expr
}

type typed struct{ name, typ string }

func declarations(list []typed) string {
	var text []string
	for _, v := range list {
		text = append(text, v.name+" - "+v.typ)
	}
	return strings.Join(text, " ")
}

func (e expr) String() string {
	words := append([]string{e.head}, e.args...)
	if e.bound != nil {
		words = append(words, "("+declarations(e.bound)+")")
	}
	for _, part := range e.parts {
		words = append(words, part.String())
	}
	return "(" + strings.Join(words, " ") + ")"
}

func form(head string, parts ...expr) expr { return expr{head: head, parts: parts} }

type schema struct {
	name              string
	parameters        []typed
	condition, effect expr // a rule has no effect
	cost              int64
	toll              bool // the cost includes (toll first-parameter)
}

type randomTask struct {
	actions []schema
	strata  [][]schema
	init    []string
	tolls   map[string]int64
	goal    expr
	metric  bool
}

var (
	typeMembers = map[string][]string{
		"object": {"k", "m", "n"}, "big": {"k", "m"}, "small": {"k"}, "other": {"n"},
		"(either small other)": {"k", "n"}, "empty": nil,
	}
	typeChoices = []string{"object", "object", "object", "object", "object", "object", "object", "big", "big", "small", "(either small other)", "empty"}
	arities     = map[string]int{"p": 0, "q": 0, "at": 1, "on": 1, "in": 2, "s": 1, "link": 2, "=": 2, "d": 1, "e": 0, "f": 1}
	fluents     = []string{"p", "q", "at", "at", "on", "in", "in"}
	basics      = append([]string{"s", "link", "="}, fluents...)
)

type generator struct {
	*rand.Rand
	depth              int      // of conditions
	positive, negative []string // the predicates that may be read so
}

func pick[T any](g *generator, from []T) T { return from[g.IntN(len(from))] }

func (g *generator) atom(predicate string, scope []typed) expr {
	e := expr{head: predicate}
	for range arities[predicate] {
		if len(scope) == 0 || g.IntN(6) == 0 {
			e.args = append(e.args, pick(g, typeMembers["object"]))
		} else {
			e.args = append(e.args, pick(g, scope).name)
		}
	}
	return e
}

// variables may shadow outer ones.
func (g *generator) variables(count int) (list []typed) {
	for _, i := range g.Perm(4)[:count] {
		list = append(list, typed{fmt.Sprint("?v", i), pick(g, typeChoices)})
	}
	return list
}

func (g *generator) condition(depth int, scope []typed, negated bool) expr {
	sub := func(negated bool) expr { return g.condition(depth-1, scope, negated) }
	switch choice := g.IntN(10); {
	case depth == 0 || choice < 2:
		if g.IntN(4) == 0 {
			return form("not", g.literal(scope, !negated))
		}
		return g.literal(scope, negated)
	case choice < 4:
		return form("and", sub(negated), sub(negated))
	case choice < 6:
		return form("or", sub(negated), sub(negated))
	case choice == 6:
		return form("imply", sub(!negated), sub(negated))
	case choice == 7:
		return form("not", sub(!negated))
	default:
		bound := g.variables(1 + g.IntN(2))
		scope = slices.Concat(scope, bound, bound)
		return expr{head: pick(g, []string{"exists", "forall"}), bound: bound, parts: []expr{sub(negated)}}
	}
}

func (g *generator) literal(scope []typed, negated bool) expr {
	if negated {
		return g.atom(pick(g, g.negative), scope)
	}
	return g.atom(pick(g, g.positive), scope)
}

// move returns an effect that keeps a mutex group, if the returned atom holds.
func (g *generator) move(scope []typed) (needs, effect expr) {
	from, to := g.atom("at", scope), g.atom("at", scope)
	switch g.IntN(3) {
	case 0:
		from, to = g.atom(pick(g, []string{"in", "on"}), scope), g.atom(pick(g, []string{"in", "in", "on"}), scope)
		to.args[0] = from.args[0]
	case 1:
		from, to = g.atom(pick(g, []string{"at", "p"}), scope), g.atom(pick(g, []string{"at", "p"}), scope)
	}
	return from, form("and", form("not", from), to)
}

func (g *generator) effect(depth int, scope []typed, orderly bool) expr {
	switch choice := g.IntN(8); {
	case depth > 0 && choice < 2:
		return form("when", g.condition(min(1, g.depth), scope, false), g.effect(depth-1, scope, orderly))
	case depth > 0 && choice == 2:
		bound := g.variables(1)
		return expr{head: "forall", bound: bound, parts: []expr{g.effect(depth-1, slices.Concat(scope, bound), orderly)}}
	case depth > 0 && choice == 3:
		return form("and", g.effect(depth-1, scope, orderly), g.effect(depth-1, scope, orderly))
	case choice == 4:
		needs, effect := g.move(scope)
		return form("when", needs, effect)
	case choice == 5:
		return form("not", g.atom(pick(g, fluents), scope))
	case orderly:
		return g.atom("q", scope)
	default:
		return g.atom(pick(g, fluents), scope)
	}
}

func (g *generator) rules() [][]schema {
	rule := func(name string) schema {
		parameters := g.variables(arities[name])
		return schema{name: name, parameters: parameters, condition: g.condition(3, parameters, false)}
	}
	g.positive = append([]string{"d", "d", "e"}, basics...)
	lower := []schema{rule("d"), rule("d"), rule("e")}
	g.negative, g.positive = g.positive, append([]string{"f", "f"}, g.positive...)
	upper := []schema{rule("f")}
	g.negative = g.positive
	return [][]schema{lower, upper}
}

// newRandomTask also returns the reachable states, or nil if they are many.
func newRandomTask(seed uint64) (*randomTask, []*world) {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 1)), positive: basics, negative: basics}
	g.depth = g.IntN(4)
	t := &randomTask{metric: g.IntN(2) == 0, tolls: map[string]int64{"k": 0, "m": 3}}
	if g.IntN(3) == 0 {
		t.strata = g.rules()
	}
	orderly := g.IntN(3) > 0 // most effects keep mutex groups
	for i := range 3 + g.IntN(3) {
		a := schema{name: fmt.Sprint("act", i), parameters: g.variables(pick(g, []int{0, 1, 2, 2, 3, 3})), cost: g.Int64N(4), condition: form("and"), effect: form("and")}
		a.toll = len(a.parameters) > 0 && g.IntN(5) == 0
		for range pick(g, []int{0, 1, 1, 2}) {
			needs, effect := g.move(a.parameters)
			a.condition.parts, a.effect.parts = append(a.condition.parts, needs), append(a.effect.parts, effect)
		}
		if g.IntN(2) == 0 {
			a.condition.parts = append(a.condition.parts, g.condition(g.depth, a.parameters, false))
		}
		for range 1 + g.IntN(3) - min(1, len(a.effect.parts)) {
			a.effect.parts = append(a.effect.parts, g.effect(g.IntN(4), a.parameters, orderly))
		}
		t.actions = append(t.actions, a)
	}
	for _, predicate := range []string{"at", "s", "s", "link", "link", "link", "link"} {
		t.init = append(t.init, g.atom(predicate, nil).String())
	}
	for _, o := range typeMembers["object"] {
		t.init = append(t.init, "(in "+o+" "+pick(g, typeMembers["object"])+")")
	}
	for range g.IntN(2) {
		t.init = append(t.init, g.atom(pick(g, fluents), nil).String())
	}
	worlds := t.worlds(120)
	g.chooseGoal(t, worlds)
	return t, worlds
}

// chooseGoal mostly looks for a goal that takes some steps to reach.
func (g *generator) chooseGoal(t *randomTask, worlds []*world) {
	farthest := -1
	for range pick(g, []int{1, 30, 30, 30}) {
		goal := form("and", g.atom(pick(g, fluents), nil), g.condition(g.depth, nil, false))
		nearest := slices.IndexFunc(worlds, func(w *world) bool { return w.atoms.holds(goal, nil) })
		if nearest >= farthest {
			t.goal, farthest = goal, nearest
		}
	}
	for _, w := range worlds {
		w.goal = w.atoms.holds(t.goal, nil)
	}
}

func (t *randomTask) String() string {
	var text strings.Builder
	text.WriteString(`(define (domain random) (:types small - big other empty) (:constants k - small m - big n - other)
  (:predicates (p) (q) (at ?x) (on ?x) (in ?x ?y) (s ?x) (link ?x ?y) (d ?x) (e) (f ?x)) (:functions (total-cost) (toll ?x))`)
	for _, rule := range slices.Concat(t.strata...) {
		fmt.Fprintf(&text, "\n  (:derived (%s %s) %s)", rule.name, declarations(rule.parameters), rule.condition)
	}
	for _, a := range t.actions {
		cost := fmt.Sprintf("(increase (total-cost) %d)", a.cost)
		if a.toll {
			cost += " (increase (total-cost) (toll " + a.parameters[0].name + "))"
		}
		fmt.Fprintf(&text, "\n  (:action %s :parameters (%s)\n    :precondition %s\n    :effect (and %s %s))",
			a.name, declarations(a.parameters), a.condition, a.effect, cost)
	}
	fmt.Fprintf(&text, ")\n(define (problem random) (:domain random)\n  (:init %s (= (toll k) %d) (= (toll m) %d))\n  (:goal %s)",
		strings.Join(t.init, " "), t.tolls["k"], t.tolls["m"], t.goal)
	if t.metric {
		text.WriteString(" (:metric minimize (total-cost))")
	}
	return text.String() + ")\n"
}
