package syntax

// Declarations of objects and predicates.

import "slices"

func (p *parser) objects(section node) {
	p.typedList(p.items(section)[1:], func(names, typeNames []node) {
		types := p.typeIndices(typeNames)
		for _, name := range names {
			if p.isName(name, "an object") {
				p.declareObject(name, types)
			}
		}
	})
}

// declareObject accepts a repeat if one declaration only narrows the other.
func (p *parser) declareObject(name node, types []int32) {
	p.poll()
	w := &p.words[name.word]
	if w.object == 0 {
		p.task.Objects = append(p.task.Objects, w.text)
		p.objectTypes = append(p.objectTypes, types)
		w.object = int32(len(p.task.Objects))
	} else {
		old := p.objectTypes[w.object-1]
		switch {
		case p.within(types, old):
			p.objectTypes[w.object-1] = types
		case !p.within(old, types):
			p.fail(name, "object %q is declared with the clashing types %s and %s", w.text, p.typeName(old), p.typeName(types))
		}
		if int(w.object) > p.constants {
			p.warn(name, "object %q is declared twice", w.text)
		}
	}
	for _, t := range types {
		p.declared[t].objects = append(p.declared[t].objects, w.object-1)
	}
}

func (p *parser) within(narrow, wide []int32) bool {
	marked := p.below(wide)
	return !slices.ContainsFunc(narrow, func(t int32) bool { return !marked[t] })
}

func (p *parser) declareEquality() {
	equal := Tuples{Arity: 2, Count: len(p.task.Objects), Objects: make([]Object, 2*len(p.task.Objects))}
	for i := range equal.Objects {
		equal.Objects[i] = Object(i / 2)
	}
	name, anything := p.intern([]byte("=")), p.typeSet(nil)
	p.words[name].predicate = Equality + 1
	p.task.Predicates = []Predicate{{Name: "=", Init: equal}}
	p.signatures = [][]*Type{{anything, anything}}
}

// signature reads "(name ?a ?b - type)".
func (p *parser) signature(n node, kind string) (name node, types []*Type, ok bool) {
	if n.size == 0 {
		p.expect(n, kind+" in brackets, such as (name ?x)")
		return name, nil, false
	}
	items := p.items(n)
	p.typedList(items[1:], func(names, typeNames []node) {
		set := p.typeSet(typeNames)
		for _, name := range names {
			p.isVariable(name)
			types = append(types, set)
		}
	})
	if len(types) > MaxArity {
		p.fail(items[0], "there are more arguments than the limit of %d", MaxArity)
	}
	return items[0], types, p.isName(items[0], kind)
}

func (p *parser) predicates(section node) {
	for _, n := range p.items(section)[1:] {
		name, types, ok := p.signature(n, "a predicate")
		if !ok {
			continue
		}
		switch old := p.words[name.word].predicate - 1; {
		case old < 0:
			p.declarePredicate(name, types)
		case len(p.signatures[old]) != len(types):
			p.fail(name, "predicate %q is already declared with %s", p.text(name), Arguments(len(p.signatures[old])))
		case old != Equality:
			p.warn(name, "predicate %q is declared twice", p.text(name))
		}
	}
}

func (p *parser) declarePredicate(name node, types []*Type) {
	p.task.Predicates = append(p.task.Predicates, Predicate{Name: p.text(name), Init: Tuples{Arity: len(types)}})
	p.signatures = append(p.signatures, types)
	p.words[name.word].predicate = int32(len(p.task.Predicates))
}

// declareTypeTest lets a condition use a type as a static predicate, as older domains do.
func (p *parser) declareTypeTest(n node) {
	if n.size != 2 {
		return
	}
	name := p.items(n)[:1]
	if w := &p.words[name[0].word]; w.predicate == 0 && w.typ != 0 {
		p.warn(name[0], "%q is a type, not a predicate; taken as a test for that type", w.text)
		p.declarePredicate(name[0], []*Type{p.typeSet(nil)})
		members := p.typeSet(name).Members
		p.task.Predicates[w.predicate-1].Init = Tuples{Arity: 1, Count: len(members), Objects: members}
		w.testsType, p.task.Predicates[w.predicate-1].TestsType = true, true
	}
}
