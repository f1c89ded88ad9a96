package lifted

// The delete relaxation as a Datalog program (Corrêa and others, "Delete-relaxation
// heuristics for lifted classical planning", ICAPS 2021). Each add effect is a rule.
// Its variables are eliminated one by one into auxiliary relations, so its ground
// instances are far fewer than the action's. A predicate that is still too large is
// split into one relation for each argument: the unary relaxation (Lauer and others,
// IJCAI 2021), but only where it is needed, and never for goal atoms.

import (
	"fmt"
	"math"
	"slices"

	"github.com/strata-planner/strata/internal/pddl/datalog"
	"github.com/strata-planner/strata/internal/pddl/syntax"
)

// whole is the column of a view that has all its predicate's arguments.
const whole = -1

// A view is a relation of the program whose tuples depend on the state.
type view struct {
	datalog.Relation
	// An auxiliary view has no predicate. The others show one column of it, or the whole.
	predicate, column int
	first             fact // for row 0
	achievers         []achiever
}

const auxiliary = -1

// pick returns those of a predicate's arguments that the view shows.
func pick[T any](v *view, args []T) []T {
	if v.column == whole {
		return args
	}
	return args[v.column : v.column+1]
}

// A premise is a literal of a rule. It has no view if it is static.
type premise struct {
	datalog.Literal
	view *view
}

func (v *view) of(args []syntax.Term) premise {
	return premise{datalog.Literal{Relation: &v.Relation, Args: args}, v}
}

// An achiever is an add effect that gives tuples to a view.
type achiever struct {
	*schema
	args  []syntax.Term
	query *datalog.Projection // for the instances that add a given tuple; made on first use
}

type rule struct {
	head      premise
	body      []premise // without the static ones
	scope     []syntax.Term
	instances datalog.Relation // values of the scope
}

type program struct {
	*datalog.Program
	space *space
	split []bool    // for each predicate
	views [][]*view // for each predicate: the whole, and then its columns if it is split
	goals []datalog.Relation
	all   []*view
	rules []*rule

	action *schema
	made   map[string]premise // the action's auxiliary relations, by definition
}

// solve grounds the program from the initial state, which must be loaded.
func (p *program) solve() {
	s := p.space
	p.Program = datalog.NewProgram(len(s.task.Objects), len(s.Binding), s.meter)
	p.views, p.goals = make([][]*view, len(s.predicates)), make([]datalog.Relation, len(s.predicates))
	for i := range s.predicates {
		if arity := s.predicates[i].holds.Arity; !s.task.Predicates[i].Static() {
			p.views[i], p.goals[i].Arity = []*view{p.newView(i, whole, arity)}, arity
			for column := 0; p.split[i] && column < arity; column++ {
				p.views[i] = append(p.views[i], p.newView(i, column, 1))
			}
		}
	}
	for _, a := range s.goals {
		p.goals[s.atoms[a].predicate].Add(s.args(a))
	}
	s.eachTrue(func(a atom) {
		for _, v := range p.views[s.atoms[a].predicate] {
			v.Add(pick(v, s.args(a)))
		}
	})
	for _, p.action = range s.schemas {
		p.made = map[string]premise{}
		var body []premise
		for _, l := range s.costLiterals(p.action.Action) {
			body = append(body, premise{Literal: l})
		}
		p.addEffect(&p.action.Effect, p.relax(body, &p.action.Precondition))
	}
	p.Solve()
}

func (p *program) newView(predicate, column, arity int) *view {
	v := &view{predicate: predicate, column: column}
	v.Arity, p.all = arity, append(p.all, v)
	return v
}

// relax appends the premises that the condition implies.
func (p *program) relax(body []premise, c *syntax.Condition) []premise {
	var parts conjunction
	parts.add(c)
	for _, l := range parts.literals {
		switch views := p.views[l.Atom.Symbol]; {
		case views == nil:
			body = append(body, premise{Literal: p.space.literal(l)})
		case l.Negated:
		case len(views) == 1:
			body = append(body, views[0].of(l.Atom.Args))
		default:
			for _, v := range views[1:] {
				body = append(body, v.of(pick(v, l.Atom.Args)))
			}
		}
	}
	return body
}

func (p *program) addEffect(e *syntax.Effect, body []premise) {
	body = p.relax(slices.Clip(body), &e.Condition)
	for _, add := range e.Adds {
		for _, v := range p.views[add.Symbol] {
			head, own := v.of(pick(v, add.Args)), slices.Clone(body)
			if slices.ContainsFunc(body, func(l premise) bool { return l.view == v && slices.Equal(l.Args, head.Args) }) {
				continue
			}
			if v.column == whole && (p.split[add.Symbol] || !p.space.predicates[add.Symbol].read) {
				if p.goals[add.Symbol].Count == 0 {
					continue
				}
				own = append(own, premise{Literal: datalog.Literal{Relation: &p.goals[add.Symbol], Args: add.Args}})
			}
			v.achievers = append(v.achievers, achiever{schema: p.action, args: head.Args})
			p.addRule(head, p.eliminate(own, head.Args))
		}
	}
	for i := range e.Nested {
		p.addEffect(&e.Nested[i], body)
	}
}

// scopeOf lists the variables of the positive premises that have the given one.
func scopeOf(body []premise, variable syntax.Term) (scope []syntax.Term) {
	for _, l := range body {
		if !l.Negated && slices.Contains(l.Args, variable) {
			scope = appendVariables(scope, l.Args)
		}
	}
	return scope
}

func appendVariables(to, terms []syntax.Term) []syntax.Term {
	for _, term := range terms {
		if term.IsVariable() && !slices.Contains(to, term) {
			to = append(to, term)
		}
	}
	return to
}

func within(terms, scope []syntax.Term) bool {
	return !slices.ContainsFunc(terms, func(term syntax.Term) bool { return term.IsVariable() && !slices.Contains(scope, term) })
}

// eliminate rewrites the body until it has only the head's variables. It takes
// the variable with the smallest scope first, and drops negations that reach beyond it.
func (p *program) eliminate(body []premise, head []syntax.Term) []premise {
	for {
		var variables, scope []syntax.Term
		for _, l := range body {
			variables = appendVariables(variables, l.Args)
		}
		next, least := syntax.Term(0), math.Inf(1)
		for _, variable := range variables {
			if p.space.meter.Steps(len(body)); slices.Contains(head, variable) {
				continue
			}
			own, size := scopeOf(body, variable), 0.0
			for _, v := range own {
				size += math.Log2(float64(2 + len(p.action.Variables[v.Slot()].Type.Members)))
			}
			if size < least {
				next, scope, least = variable, own, size
			}
		}
		if !next.IsVariable() {
			return body
		}
		var bucket, rest []premise
		for _, l := range body {
			has := slices.Contains(l.Args, next)
			if within(l.Args, scope) && (has || l.view == nil) {
				bucket = append(bucket, l)
			}
			if !has {
				rest = append(rest, l)
			}
		}
		if body = rest; len(scope) > 0 {
			body = append(body, p.join(bucket, slices.DeleteFunc(scope, func(v syntax.Term) bool { return v == next })))
		}
	}
}

// join returns a premise for the projection of the body to the variables.
func (p *program) join(body []premise, variables []syntax.Term) premise {
	definition := fmt.Append(nil, variables)
	for _, l := range body {
		definition = fmt.Appendf(definition, "%p%v%t", l.Relation, l.Args, l.Negated)
	}
	p.space.meter.Steps(len(definition))
	head, ok := p.made[string(definition)]
	if ok {
		return head
	}
	if slices.ContainsFunc(body, func(l premise) bool { return l.view != nil }) {
		head = p.newView(auxiliary, whole, len(variables)).of(variables)
	} else {
		head.Literal = datalog.Literal{Relation: &datalog.Relation{Tuples: syntax.Tuples{Arity: len(variables)}}, Args: variables}
	}
	p.made[string(definition)] = head
	p.addRule(head, body)
	return head
}

func (p *program) addRule(head premise, body []premise) {
	r := &rule{head: head, scope: appendVariables(nil, head.Args)}
	var literals []datalog.Literal
	for _, l := range body {
		literals, r.scope = append(literals, l.Literal), appendVariables(r.scope, l.Args)
		if l.view != nil {
			r.body = append(r.body, l)
		}
	}
	r.instances.Arity, r.instances.Distinct = len(r.scope), true
	p.AddRule([]datalog.Literal{head.Literal, {Relation: &r.instances, Args: r.scope}}, literals, p.action.Variables)
	if head.view != nil {
		p.rules = append(p.rules, r)
	}
}
