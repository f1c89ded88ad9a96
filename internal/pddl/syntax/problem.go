package syntax

// The initial state and the goal.

import (
	"encoding/binary"

	"github.com/strata-planner/strata/internal/pddl/exact"
)

// A deniedAtom stands negated in the initial state.
type deniedAtom struct {
	atom Atom
	at   place
}

func (t *Tuples) add(objects []Term) {
	t.Count++
	for _, object := range objects {
		t.Objects = append(t.Objects, Object(object))
	}
}

func atomKey(atom Atom) string {
	key := binary.AppendUvarint(make([]byte, 0, 32), uint64(atom.Symbol))
	for _, arg := range atom.Args {
		key = binary.AppendUvarint(key, uint64(arg))
	}
	return string(key)
}

func (p *parser) init(section node) {
	var buffer [8]Term
	for _, n := range p.items(section)[1:] {
		items := p.items(n)
		switch head := p.connective(n); {
		case n.isList() && len(items) == 0:
		case head == "and":
			p.init(n)
		case head == "not":
			if items, ok := p.operands(n, 1); ok {
				if atom, ok := p.atom(items[0], nil); ok {
					p.denied = append(p.denied, deniedAtom{atom, place{p.file, p.items(items[0])[0]}})
				}
			}
		case head == "at" && len(items) == 3 && p.isNumber(items[1]) && items[2].isList():
			p.refuse(items[0], "timed initial literals")
		case p.isInitialValue(n):
			p.initialValue(items[1], items[2])
		default:
			atom, ok := p.atom(n, buffer[:])
			trivial := ok && atom.Symbol == Equality && atom.Args[0] == atom.Args[1]
			if ok && !trivial && p.isBasic(n, atom, ":init") {
				p.task.Predicates[atom.Symbol].Init.add(atom.Args)
			}
		}
	}
}

func (p *parser) isNumber(n node) bool {
	_, is := exact.Parse(p.text(n))
	return is
}

func (p *parser) isInitialValue(n node) bool {
	return p.head(n) == "=" && n.size == 3 && p.isOperand(p.items(n)[1])
}

func (p *parser) goal(section node) {
	items := p.items(section)
	switch {
	case p.goalSeen:
		p.fail(items[0], "the problem has a second :goal")
	case len(items) > 2:
		p.warn(items[2], `the goal has several parts but no "and"; all of them must hold`)
	}
	p.goalSeen = true
	p.task.Goal = p.junction(And, items[1:], false, false)
	p.task.GoalVariables = p.closeScope(Slots{})
}

// finishProblem makes the checks that need all sections.
func (p *parser) finishProblem() {
	if p.file = p.problem.file; !p.goalSeen {
		p.warn(p.problem.node, "the problem has no :goal, so the empty plan solves it")
	}
	p.finishNumbers()
	if len(p.denied) == 0 {
		return
	}
	holds := map[string]bool{}
	for symbol := range p.task.Predicates {
		tuples := &p.task.Predicates[symbol].Init
		atom := Atom{symbol, make([]Term, tuples.Arity)}
		for i := range tuples.Count {
			for j, object := range tuples.At(i) {
				atom.Args[j] = Term(object)
			}
			holds[atomKey(atom)] = true
		}
	}
	for _, denied := range p.denied {
		if holds[atomKey(denied.atom)] {
			p.failAt(denied.at, "this atom is both true and false in :init")
		}
	}
}
