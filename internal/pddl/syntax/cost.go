package syntax

// Action costs: the one function that grows, and the static ones that feed it.

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

const totalCost = "total-cost"

type costTable struct {
	used      map[int]bool     // the functions that some action's cost reads
	values    map[string]int64 // by function and arguments
	increased bool             // some action has a cost
	summands  int              // in the action being read
}

func (p *parser) functions(section node) {
	p.typedList(p.items(section)[1:], func(declarations, types []node) {
		if len(types) > 0 && !strings.Contains(" number int integer float real ", " "+p.text(types[0])+" ") {
			p.refuse(types[0], "object fluents")
		}
		for _, n := range declarations {
			if p.text(n) == totalCost {
				continue
			}
			name, types, ok := p.signature(n, "a function")
			if !ok {
				continue
			}
			if w := &p.words[name.word]; w.function == 0 {
				p.task.Functions = append(p.task.Functions, Function{Name: w.text, Keys: Tuples{Arity: len(types)}})
				w.function = int32(len(p.task.Functions))
			} else if arity := p.task.Functions[w.function-1].Keys.Arity; arity != len(types) {
				p.fail(name, "function %q is already declared with %s", w.text, Arguments(arity))
			}
		}
	})
}

func (p *parser) isTotalCost(n node) bool {
	return p.text(n) == totalCost || n.size == 1 && p.head(n) == totalCost
}

func (p *parser) isFunction(n node) bool {
	return p.isTotalCost(n) || n.size > 0 && p.words[p.items(n)[0].word].function != 0
}

// functionTerm reads "(name arg ...)", or the bare name of a function without arguments.
func (p *parser) functionTerm(n node) (term Atom, ok bool) {
	name := n
	if n.isList() {
		if p.head(n) == "" {
			p.expect(n, "a function, such as (total-cost)")
			return term, false
		}
		name = p.items(n)[0]
	}
	term.Symbol = int(p.words[name.word].function) - 1
	if term.Symbol < 0 {
		p.unknown(name, "function", func(w *word) int32 { return w.function })
		return term, false
	}
	term.Args = p.terms.take(p.task.Functions[term.Symbol].Keys.Arity)
	if !n.isList() && len(term.Args) > 0 {
		p.fail(name, "function %q takes %s, not 0", p.text(name), Arguments(len(term.Args)))
		return term, false
	}
	return term, !n.isList() || p.arguments(n, "function", term.Args)
}

func (p *parser) increase(target, amount node, cost *Cost) {
	switch {
	case !p.isTotalCost(target):
		if _, ok := p.functionTerm(target); ok {
			p.refuse(target, "numeric fluents")
		}
	case cost == nil:
		p.refuse(target, `costs under "when" or "forall"`)
	default:
		p.costs.increased = true
		p.addCost(amount, cost)
	}
}

func (p *parser) addCost(n node, cost *Cost) {
	switch head := p.head(n); {
	case head == "+":
		for _, item := range p.items(n)[1:] {
			p.addCost(item, cost)
		}
		return
	case head == "-" || head == "*" || head == "/" || p.isTotalCost(n):
		p.refuse(n, "numeric fluents and arithmetic other than sums of costs")
	case p.isNumber(n):
		cost.Constant += p.costValue(n)
	default:
		if term, ok := p.functionTerm(n); ok {
			if p.costs.used == nil {
				p.costs.used, p.costs.values = map[int]bool{}, map[string]int64{}
			}
			p.costs.used[term.Symbol] = true
			cost.Terms = append(cost.Terms, term)
		}
	}
	if p.costs.summands++; p.costs.summands == maxCostTerms+1 {
		p.fail(n, "the cost has more terms than the limit of %d", maxCostTerms)
	}
}

func (p *parser) isNumber(n node) bool {
	text := p.text(n)
	if text == "" || strings.Trim(text, "0123456789+-.e") != "" {
		return false
	}
	value, err := strconv.ParseFloat(text, 64)
	return err == nil || math.IsInf(value, 0)
}

func (p *parser) costValue(number node) int64 {
	switch value, _ := strconv.ParseFloat(p.text(number), 64); {
	case value < 0:
		p.fail(number, "a cost cannot be negative")
	case value > maxCostValue:
		p.fail(number, "the cost is above the limit of %d", int64(maxCostValue))
	case value != math.Trunc(value):
		p.refuse(number, "fractional costs (scale them to whole numbers)")
	default:
		return int64(value)
	}
	return 0
}

// initialValue reads "(= (function arg ...) number)".
func (p *parser) initialValue(target, number node) {
	if !p.isNumber(number) {
		p.expect(number, "a number")
		return
	}
	if p.isTotalCost(target) {
		if value, _ := strconv.ParseFloat(p.text(number), 64); value != 0 {
			p.warn(number, "total-cost does not start at 0; plan costs leave this value out")
		}
		return
	}
	term, ok := p.functionTerm(target)
	if !ok || !p.costs.used[term.Symbol] {
		return
	}
	key, value := atomKey(term), p.costValue(number)
	if old, repeated := p.costs.values[key]; repeated {
		if old != value {
			p.fail(number, "this function was already given the value %d", old)
		}
		return
	}
	p.costs.values[key] = value
	function := &p.task.Functions[term.Symbol]
	function.Keys.add(term.Args)
	function.Values = append(function.Values, value)
}

func (p *parser) metric(section node) {
	items := p.items(section)[1:]
	switch {
	case len(items) == 0:
		return
	case p.metricSeen && p.task.Metric != (len(items) == 2 && p.isTotalCost(items[1])):
		p.fail(p.items(section)[0], "the problem has a second :metric, which differs from the first")
	case len(items) != 2 || p.text(items[0]) != "minimize" && p.text(items[0]) != "maximize":
		p.fail(p.items(section)[0], "expected (:metric minimize (%s))", totalCost)
	case p.text(items[0]) == "minimize" && p.isTotalCost(items[1]):
		p.task.Metric = true
	case p.text(items[0]) == "minimize" && (p.text(items[1]) == "total-time" || p.head(items[1]) == "total-time"):
		p.warn(items[1], "total-time is taken as the number of actions")
	case items[1].size == 1 && !p.isFunction(items[1]) && p.head(items[1]) != "total-time":
		p.functionTerm(items[1])
	default:
		p.refuse(items[0], fmt.Sprintf(`metrics other than "minimize (%s)"`, totalCost))
	}
	p.metricSeen = true
}
