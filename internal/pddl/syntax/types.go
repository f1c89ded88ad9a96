package syntax

// Typed lists and the type hierarchy.

import (
	"slices"
	"strings"
)

// objectType is the index of the type of all objects.
const objectType = 0

type declaredType struct {
	name     string
	at       place
	subtypes []int32
	objects  []Object // those declared with just this type
	set      *Type    // made on first use
}

type typeTable struct {
	declared    []declaredType
	unions      map[string]*Type
	objectTypes [][]int32
	constants   int // how many of the objects the domain declares
}

// typedList calls declare for each run of names in "a b - t c - (either u v) d",
// with the names of its types. An untyped run has none.
func (p *parser) typedList(items []node, declare func(names, types []node)) {
	from := 0
	for i := 0; i < len(items); i++ {
		text := p.text(items[i])
		if p.noteName(items[i]); !strings.HasPrefix(text, "-") {
			if p.splitGlued(items, i) {
				declare(items[from:i+1], items[i+1:i+2])
				i, from = i+1, i+2
			}
			continue
		}
		names, typ := items[from:i], items[i]
		switch {
		case strings.HasPrefix(text, "--"):
			p.failAsComment(typ)
			return
		case text != "-": // the dash touches the type
			typ.start, typ.word = typ.start+1, p.intern([]byte(text[1:]))
		case i+1 == len(items):
			p.fail(typ, `expected a type after "-"`)
			declare(names, nil)
			return
		default:
			i++
			typ = items[i]
			p.noteName(typ)
		}
		declare(names, p.typeNames(typ))
		from = i + 1
	}
	if from < len(items) {
		declare(items[from:], nil)
	}
}

func (p *parser) typeNames(n node) []node {
	if !n.isList() {
		return []node{n}
	}
	if p.head(n) != "either" || n.size < 2 {
		p.expect(n, "a type or (either TYPE ...)")
		return nil
	}
	var names []node
	for _, item := range p.items(n)[1:] {
		names = append(names, p.typeNames(item)...)
	}
	return names
}

// isName checks that n can name a thing of the given kind.
func (p *parser) isName(n node, kind string) bool {
	if n.isList() || p.text(n)[0] == '?' || p.text(n)[0] == ':' {
		p.expect(n, "the name of "+kind)
		return false
	}
	return true
}

func (p *parser) declareType(name int32) int32 {
	w := &p.words[name]
	if w.typ == 0 {
		p.declared = append(p.declared, declaredType{name: w.text})
		w.typ = int32(len(p.declared))
	}
	return w.typ - 1
}

func (p *parser) types(section node) {
	declare := func(n node) int32 {
		if !p.isName(n, "a type") {
			return objectType
		}
		index := p.declareType(n.word)
		if index == maxTypes {
			p.fail(n, "there are more types than the limit of %d", maxTypes)
			panic(stop{})
		}
		p.declared[index].at = place{p.file, n}
		return index
	}
	p.typedList(p.items(section)[1:], func(names, parents []node) {
		for _, name := range parents {
			declare(name)
		}
		for _, name := range names {
			child := declare(name)
			for _, name := range parents {
				p.poll()
				if parent := declare(name); parent != child {
					p.declared[parent].subtypes = append(p.declared[parent].subtypes, child)
				}
			}
		}
	})
}

func (p *parser) checkTypeCycles() {
	const open, done = 1, 2
	state := make([]uint8, len(p.declared))
	var visit func(t int32)
	visit = func(t int32) {
		switch state[t] {
		case open:
			p.failAt(p.declared[t].at, "type %q is its own ancestor", p.declared[t].name)
		case 0:
			state[t] = open
			for _, child := range p.declared[t].subtypes {
				visit(child)
			}
			state[t] = done
		}
	}
	for t := range p.declared {
		visit(int32(t))
	}
}

// below marks the types and all their subtypes.
func (p *parser) below(types []int32) []bool {
	marked := make([]bool, len(p.declared))
	for stack := slices.Clone(types); len(stack) > 0; {
		t := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if !marked[t] {
			marked[t] = true
			stack = append(stack, p.declared[t].subtypes...)
		}
	}
	if marked[objectType] {
		for t := range marked {
			marked[t] = true
		}
	}
	return marked
}

func (p *parser) typeIndices(names []node) []int32 {
	var types []int32
	for _, name := range names {
		if t := p.words[name.word].typ; t != 0 {
			types, p.words[name.word].used = append(types, t-1), true
		} else {
			p.unknown(name, "type", func(w *word) int32 { return w.typ })
		}
	}
	if len(types) == 0 {
		return []int32{objectType}
	}
	slices.Sort(types)
	return slices.Compact(types)
}

// typeSet returns the union of the named types. All objects must be declared.
func (p *parser) typeSet(names []node) *Type {
	types := p.typeIndices(names)
	if len(types) == 1 {
		t := &p.declared[types[0]]
		if t.set == nil {
			t.set = p.collect(t.name, types)
		}
		return t.set
	}
	name := p.typeName(types)
	if p.unions == nil {
		p.unions = map[string]*Type{}
	}
	if p.unions[name] == nil {
		p.unions[name] = p.collect(name, types)
	}
	return p.unions[name]
}

func (p *parser) typeName(types []int32) string {
	if len(types) == 1 {
		return p.declared[types[0]].name
	}
	names := make([]string, len(types))
	for i, t := range types {
		names[i] = p.declared[t].name
	}
	return "(either " + strings.Join(names, " ") + ")"
}

func (p *parser) collect(name string, types []int32) *Type {
	p.poll()
	set := &Type{Name: name, bits: make([]uint64, (len(p.task.Objects)+63)/64)}
	for t, included := range p.below(types) {
		if included {
			set.Members = append(set.Members, p.declared[t].objects...)
		}
	}
	slices.Sort(set.Members)
	set.Members = slices.Compact(set.Members)
	for _, o := range set.Members {
		p.poll()
		set.bits[o>>6] |= 1 << (o & 63)
	}
	return set
}
