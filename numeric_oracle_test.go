package strata

// Random numeric tasks, and a brute force that reads their text with a few lines of its own.

import (
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
)

// A form is a word, or a list.
type form struct {
	word  string
	items []form
}

func readForm(text string) form {
	stack := []form{{}}
	for _, token := range strings.Fields(strings.NewReplacer("(", " ( ", ")", " ) ").Replace(text)) {
		done := form{word: token}
		if token == "(" {
			stack = append(stack, form{})
			continue
		} else if token == ")" {
			done, stack = stack[len(stack)-1], stack[:len(stack)-1]
		}
		stack[len(stack)-1].items = append(stack[len(stack)-1].items, done)
	}
	return stack[0].items[0]
}

var things = []string{"a", "b"}

// A world maps each true atom to "true", and each fluent that has a value to its text.
type world map[string]string

func (w world) key() string { return fmt.Sprint(map[string]string(w)) }

type binding map[string]string

func (b binding) with(variable, object string) binding {
	other := binding{variable: object}
	maps.Copy(other, b)
	return other
}

func rat(text string) *big.Rat {
	r, _ := new(big.Rat).SetString(text)
	return r
}

// ground returns "(name a b)", or "" if an argument is undefined.
func (w world) ground(f form, b binding) string {
	words := []string{f.items[0].word}
	for _, arg := range f.items[1:] {
		words = append(words, w.value(arg, b))
	}
	if slices.Contains(words, "") {
		return ""
	}
	return "(" + strings.Join(words, " ") + ")"
}

func calculate(operator string, x, y string) string {
	if x == "" || y == "" || operator == "/" && rat(y).Sign() == 0 {
		return ""
	}
	apply := map[string]func(z, x, y *big.Rat) *big.Rat{"+": (*big.Rat).Add, "-": (*big.Rat).Sub, "*": (*big.Rat).Mul, "/": (*big.Rat).Quo}
	return apply[operator](new(big.Rat), rat(x), rat(y)).RatString()
}

// value returns a number, an object, or "".
func (w world) value(f form, b binding) string {
	switch {
	case f.word != "" && f.word[0] == '?':
		return b[f.word]
	case f.word != "" && rat(f.word) != nil:
		return rat(f.word).RatString()
	case f.word != "":
		return f.word
	case strings.Contains("+-*/", f.items[0].word):
		return calculate(f.items[0].word, w.value(f.items[1], b), w.value(f.items[2], b))
	}
	return w[w.ground(f, b)]
}

// truth is Kleene's: 1, -1, or 0 for undefined.
func (w world) truth(f form, b binding) int {
	sign := map[bool]int{true: 1, false: -1}
	switch head, args := f.items[0].word, f.items[1:]; head {
	case "not":
		return -w.truth(args[0], b)
	case "and":
		return min(w.truth(args[0], b), w.truth(args[1], b))
	case "or":
		return max(w.truth(args[0], b), w.truth(args[1], b))
	case "forall", "exists":
		x, y := w.truth(args[1], b.with(args[0].items[0].word, "a")), w.truth(args[1], b.with(args[0].items[0].word, "b"))
		return map[string]int{"forall": min(x, y), "exists": max(x, y)}[head]
	case "<", "<=", "=", ">=", ">":
		x, y := w.value(args[0], b), w.value(args[1], b)
		if x == "" || y == "" {
			return 0
		} else if x == y || head == "=" {
			return sign[x == y && strings.Contains(head, "=")]
		}
		return sign[rat(x).Cmp(rat(y)) < 0 == (head[0] == '<')]
	}
	if w.ground(f, b) == "" {
		return 0
	}
	return sign[w[w.ground(f, b)] != ""]
}

// gather lists the changes under their targets, and is false if one is undefined.
func (w world) gather(f form, b binding, changes map[string][][2]string) bool {
	var target string
	change := [2]string{f.items[0].word, "none"}
	switch args := f.items[1:]; change[0] {
	case "and":
		return !slices.ContainsFunc(args, func(part form) bool { return !w.gather(part, b, changes) })
	case "when":
		return w.truth(args[0], b) < 1 || w.gather(args[1], b, changes)
	case "forall":
		return !slices.ContainsFunc(things, func(o string) bool { return !w.gather(args[1], b.with(args[0].items[0].word, o), changes) })
	case "not":
		target = w.ground(args[0], b)
	case "assign", "increase", "decrease", "scale-up", "scale-down":
		target, change[1] = w.ground(args[0], b), w.value(args[1], b)
	default:
		target, change[0] = w.ground(f, b), "add"
	}
	changes[target] = append(changes[target], change)
	return target != "" && change[1] != ""
}

// apply returns nil if the effect is undefined.
func (w world) apply(effect form, b binding) world {
	next, changes := maps.Clone(w), map[string][][2]string{}
	if !w.gather(effect, b, changes) {
		return nil
	}
	families := map[string]string{"increase": "+-", "decrease": "+-", "scale-up": "*/", "scale-down": "*/"}
	for target, all := range changes {
		for _, c := range all {
			switch {
			case c[0] == "add" || c[0] == "not":
				if delete(next, target); slices.Contains(all, [2]string{"add", "none"}) {
					next[target] = "true"
				}
			case families[c[0]] != families[all[0][0]] || c[0] == "assign" && c != all[0]:
				return nil
			case c == [2]string{"assign", "undefined"}:
				delete(next, target)
			case c[0] == "assign":
				next[target] = c[1]
			default:
				operator := map[string]string{"increase": "+", "decrease": "-", "scale-up": "*", "scale-down": "/"}[c[0]]
				if next[target] = calculate(operator, next[target], c[1]); next[target] == "" {
					return nil
				}
			}
		}
	}
	return next
}

type numericTask struct {
	preconditions, effects []string // of actions with the parameter ?x
	init                   world
	goal                   string
	// The metric is time * (total-time) + weight * (spent), unless weight is "".
	time, weight string
}

func (t *numericTask) String() string {
	var text strings.Builder
	text.WriteString("(define (domain random) (:types thing) (:constants a b - thing) (:predicates (p ?x) (q ?x) (r))\n" +
		"(:functions (f ?x) (g) (h) (fixed ?x) (spent) - number (link ?x) - thing)\n")
	for i := range t.effects {
		fmt.Fprintf(&text, "(:action act%d :parameters (?x)\n :precondition %s\n :effect %s)\n", i, t.preconditions[i], t.effects[i])
	}
	text.WriteString(")\n(define (problem p) (:domain random) (:init")
	for _, name := range slices.Sorted(maps.Keys(t.init)) {
		if t.init[name] == "true" {
			text.WriteString(" " + name)
		} else {
			fmt.Fprintf(&text, " (= %s %s)", name, t.init[name])
		}
	}
	fmt.Fprintf(&text, ")\n(:goal %s)", t.goal)
	if t.weight != "" {
		fmt.Fprintf(&text, " (:metric minimize (+ (* %s (total-time)) (* (spent) %s)))", t.time, t.weight)
	}
	return text.String() + ")"
}

type numericMove struct {
	action string
	to     int
	cost   *big.Rat
}

// explore lists the first so many states, and whether those are all.
func (t *numericTask) explore(most int) (worlds []world, moves [][]numericMove, all bool) {
	worlds, numbers := []world{t.init}, map[string]int{t.init.key(): 0}
	var preconditions, effects []form
	for i := range t.effects {
		preconditions, effects = append(preconditions, readForm(t.preconditions[i])), append(effects, readForm(t.effects[i]))
	}
	for len(moves) < len(worlds) {
		if len(worlds) > most || len(worlds[len(moves)].key()) > 400 {
			return worlds, moves, false
		}
		w, own := worlds[len(moves)], []numericMove(nil)
		for i := range effects {
			for _, o := range things {
				next := w.apply(effects[i], binding{"?x": o})
				if next == nil || w.truth(preconditions[i], binding{"?x": o}) < 1 {
					continue
				}
				cost := "1"
				if t.weight != "" {
					cost = calculate("+", t.time, calculate("*", t.weight, next["(spent)"]))
				}
				next["(spent)"] = "0"
				if _, known := numbers[next.key()]; !known {
					numbers[next.key()], worlds = len(worlds), append(worlds, next)
				}
				own = append(own, numericMove{fmt.Sprintf("(act%d %s)", i, o), numbers[next.key()], rat(cost)})
			}
		}
		moves = append(moves, own)
	}
	return worlds, moves, true
}

// least is Bellman and Ford's, and nil if no state is a goal.
func (t *numericTask) least(worlds []world, moves [][]numericMove, price func(numericMove) *big.Rat) (best *big.Rat) {
	costs, goal := map[int]*big.Rat{0: new(big.Rat)}, readForm(t.goal)
	for changed := true; changed; {
		changed = false
		for from, own := range moves {
			for _, m := range own {
				if cost := new(big.Rat).Add(costs[from], price(m)); costs[m.to] == nil || cost.Cmp(costs[m.to]) < 0 {
					costs[m.to], changed = cost, true
				}
			}
		}
	}
	for i, cost := range costs {
		if worlds[i].truth(goal, nil) == 1 && (best == nil || cost.Cmp(best) < 0) {
			best = cost
		}
	}
	return best
}

// A grammar expands <name> by one of its alternatives. Variables are in scope while ?y is.
var numericGrammar = map[string][]string{
	"object":   {"?x", "?x", "?x", "?y", "?y", "a", "b", "(link <plain>)"},
	"plain":    {"?x", "?x", "?y", "a"},
	"atom":     {"(p <object>)", "(p <object>)", "(q <object>)", "(r)"},
	"fluent":   {"(f <object>)", "(f <plain>)", "(g)", "(g)", "(h)"},
	"number":   {"0", "1", "1", "1", "2", "2", "3", "0.5", "-1"},
	"amount":   {"<number>", "<number>", "<number>", "1", "1", "(fixed <object>)", "<value>"},
	"value":    {"<fluent>", "<fluent>", "<fluent>", "<number>", "(fixed <plain>)", "(<operator> <fluent> <amount>)", "(+ (f a) (+ (g) (h)))"},
	"operator": {"+", "+", "-", "-", "*", "/"},
	"relation": {"<", "<=", "=", ">=", ">"},
	"test": {
		"<atom>", "<atom>", "(not <atom>)", "(not <atom>)", "(<relation> <value> <amount>)", "(<relation> <fluent> <number>)",
		"(not (<relation> <value> <value>))", "(= (link <plain>) <object>)", "(<junction> <test> <test>)", "(not (<junction> <test> <test>))",
	},
	"junction":  {"and", "or"},
	"condition": {"<test>", "<test>", "<test>", "(forall (?y) <test>)", "(exists (?y) <test>)"},
	"change": {
		"<atom>", "<atom>", "(not <atom>)", "(not <atom>)", "(increase <fluent> <amount>)", "(decrease <fluent> <amount>)", "(assign <fluent> <amount>)",
		"(assign <fluent> <number>)", "(<scale> <fluent> <amount>)", "(assign (link <plain>) <target>)", "(increase (spent) <price>)",
	},
	"scale":  {"scale-up", "scale-down"},
	"target": {"<object>", "<object>", "<object>", "undefined"},
	"price":  {"1", "2", "0.25", "1.5", "(/ 1 3)", "(fixed <object>)", "(* (g) (g))"},
	"effect": {"<change>", "<change>", "<change>", "<change>", "(when <test> <change>)", "(forall (?y) (when <test> <change>))"},
	// An action is a precondition and the first of its effects. Most keep the numbers small.
	"action": {
		"(< (g) 3)|(increase (g) 1)", "(>= (g) 1)|(decrease (g) 1)", "(<= (+ (f ?x) (g)) 4)|(increase (f ?x) 1.5)", "(> (f ?x) 0)|(and (decrease (f ?x) 1) (increase (h) 1))",
		"(p ?x)|(and (not (p ?x)) (q ?x) (increase (h) 2))", "(q ?x)|(and (not (q ?x)) (p ?x) (decrease (h) 2))", "(not (q ?x))|(and (q ?x) <change>)",
		"(p ?x)|(not (p ?x))", "<test>|<change>",
	},
}

func expand(r *rand.Rand, text string, hasY bool) string {
	for name := range strings.SplitSeq("action condition effect change test junction relation operator scale target price amount value fluent atom object plain number", " ") {
		if before, after, found := strings.Cut(text, "<"+name+">"); found {
			choice := numericGrammar[name][r.IntN(len(numericGrammar[name]))]
			if choice == "?y" && !hasY {
				choice = "?x"
			}
			return expand(r, before+expand(r, choice, hasY || strings.Contains(choice, "(?y)"))+after, hasY)
		}
	}
	return text
}

func newNumericTask(seed uint64) *numericTask {
	r := rand.New(rand.NewPCG(seed, 18))
	t := &numericTask{init: world{"(spent)": "0"}}
	for range 3 + r.IntN(3) {
		precondition, effect, _ := strings.Cut(expand(r, "<action>", false), "|")
		if r.IntN(3) == 0 {
			precondition = expand(r, "(and "+precondition+" <condition>)", false)
		}
		effect += strings.Repeat(" <effect>", r.IntN(3)) + strings.Repeat(" (increase (spent) <price>)", r.IntN(2))
		t.preconditions, t.effects = append(t.preconditions, precondition), append(t.effects, expand(r, "(and "+effect+")", false))
	}
	for _, name := range []string{"(p a)", "(p b)", "(q a)", "(r)"} {
		if r.IntN(3) > 0 {
			t.init[name] = "true"
		}
	}
	for _, name := range []string{"(f a)", "(f b)", "(g)", "(h)", "(fixed a)", "(fixed b)", "(link a)", "(link b)"} {
		if r.IntN(10) == 0 {
			continue
		} else if t.init[name] = []string{"0", "0", "1", "2", "3", "1/2"}[r.IntN(6)]; strings.HasPrefix(name, "(link") {
			t.init[name] = things[r.IntN(2)]
		}
	}
	if r.IntN(4) > 0 {
		t.time, t.weight = []string{"0", "0", "1", "0.1"}[r.IntN(4)], []string{"1", "1", "2", "0.5"}[r.IntN(4)]
	}
	// The goal is mostly one that does not hold at first, but does in a late state.
	worlds, _, _ := t.explore(30)
	for range 1 + 10*r.IntN(4) {
		t.goal = strings.ReplaceAll(expand(r, "(and <condition> (<relation> <value> <amount>))", false), "?x", things[r.IntN(2)])
		if goal := readForm(t.goal); worlds[0].truth(goal, nil) < 1 && worlds[len(worlds)-1].truth(goal, nil) == 1 {
			break
		}
	}
	return t
}
