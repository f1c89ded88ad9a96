// Package symmetry finds interchangeable objects (Fox and Long, 1999): two whose exchange
// maps the actions and the goal of a task to themselves. The names of values only suggest
// the pairs. Each is confirmed on the task's structure, so a misleading name does no harm.
package symmetry

import (
	"cmp"
	"hash/fnv"
	"slices"
	"strings"

	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

// A Swap exchanges the two literals of each pair, and so their negations. The first of a
// pair is positive and the lesser, and the pairs ascend.
type Swap [][2]sat.Lit

// effort caps the search, in values and actions looked at.
const effort = 1 << 21

// An object is a word of the values' names, other than the first.
type object struct {
	name   string
	values []sat.Lit
	// kind is a hash that interchangeable objects share.
	kind uint64
}

type finder struct {
	*boolean.Task
	words  [][]string         // by value
	values map[string]sat.Lit // by their words
	isGoal []bool
	effort int

	// image is the identity, but for the moved values.
	image   []sat.Lit
	moved   []sat.Lit
	actions *actionSet // once it is needed
}

// Find returns swaps that chain each class of objects that are interchangeable and start
// alike. It finds none in a task with gates.
func Find(task *boolean.Task) (swaps []Swap, ticks int64) {
	if task.FirstGate < task.FirstAction {
		return nil, 0
	}
	literals := task.FirstGate.Pos()
	f := &finder{Task: task, words: make([][]string, literals), values: map[string]sat.Lit{}, isGoal: make([]bool, literals)}
	for lit := range literals {
		f.image = append(f.image, lit)
	}
	for _, goal := range task.Goal {
		f.isGoal[goal] = true
	}
	objects := f.objects()
	slices.SortStableFunc(objects, func(a, b *object) int { return cmp.Compare(a.kind, b.kind) })
	var lasts []*object // of each class of the kind at hand
next:
	for _, o := range objects {
		if len(lasts) > 0 && lasts[0].kind != o.kind {
			lasts = lasts[:0]
		}
		for class := len(lasts) - 1; class >= 0 && f.effort < effort; class-- {
			if swap, ok := f.try(lasts[class], o); ok {
				swaps, lasts[class] = append(swaps, swap), o
				continue next
			}
		}
		lasts = append(lasts, o)
	}
	const ticksPerLook = 16
	return swaps, ticksPerLook * int64(f.effort)
}

func (f *finder) objects() (objects []*object) {
	byName := map[string]*object{}
	for slot := 1; slot < f.Domains.Len(); slot++ {
		for _, value := range f.Domains.At(slot) {
			fact := f.Fact(value)
			words := strings.FieldsFunc(f.Source.Variables[fact.Var].Values[fact.Value], func(r rune) bool { return strings.ContainsRune("(), ", r) })
			f.words[value], f.values[strings.Join(words, " ")] = words, value
			for place := 1; place < len(words); place++ {
				o := byName[words[place]]
				if o == nil {
					o = &object{name: words[place]}
					byName[o.name], objects = o, append(objects, o)
				}
				f.note(o, value, place)
			}
			f.effort += 4 * len(words)
		}
	}
	return objects
}

// note adds a value that names an object to its hashes.
func (f *finder) note(o *object, value sat.Lit, place int) {
	words := f.words[value]
	role := uint64(len(words)*len(words) + place)
	o.values, o.kind = append(o.values, value), o.kind+hash(nil, role+uint64(len(f.Achievers(value)))<<16)
	context := slices.Delete(slices.Clone(words), place, place+1)
	if f.isGoal[value] {
		o.kind += hash(context, role)
	}
	if f.Holds(f.Initial, value) {
		o.kind += hash(context, ^role)
	}
}

func hash(words []string, seed uint64) uint64 {
	h := fnv.New64a()
	_, _ = h.Write([]byte(strings.Join(words, " "))) // it cannot fail
	mixed := (h.Sum64() ^ seed) * 0x9e3779b97f4a7c15
	return mixed ^ mixed>>29
}

// try fails too where no state can be symmetric.
func (f *finder) try(a, b *object) (swap Swap, ok bool) {
	defer func() {
		for _, value := range f.moved {
			f.image[value], f.image[value.Not()] = value, value.Not()
		}
		f.moved = f.moved[:0]
	}()
	if !f.exchange(a, b) {
		return nil, false
	}
	for _, value := range f.moved {
		image := f.image[value]
		if f.image[image] != value || image == value.Not() || f.isGoal[image] != f.isGoal[value] {
			return nil, false
		}
		if !value.Negative() && value < image {
			swap = append(swap, [2]sat.Lit{value, image})
		}
	}
	if len(swap) == 0 {
		return nil, false
	}
	if f.actions == nil {
		f.actions = newActionSet(f.Task)
		f.effort += int(f.End - f.FirstAction)
	}
	slices.SortFunc(swap, func(x, y [2]sat.Lit) int { return cmp.Compare(x[0], y[0]) })
	return swap, f.actions.closedUnder(f.moved, f.image, &f.effort)
}

// exchange maps each slot that names one of two objects, value by value, onto one slot.
func (f *finder) exchange(a, b *object) bool {
	done := map[boolean.Slot]bool{}
	for _, named := range slices.Concat(a.values, b.values) {
		from := f.Slot(named)
		if done[from] {
			continue
		}
		done[from] = true
		partner, found := f.values[f.renamed(named, a, b)]
		domain, images := f.Domains.At(int(from)), f.Domains.At(int(f.Slot(partner)))
		if !found || len(domain) != len(images) {
			return false
		}
		for _, value := range domain {
			name := f.renamed(value, a, b)
			image, found := f.values[name]
			if !found || f.Slot(image) != f.Slot(partner) { // many slots have a value for "none of those"
				at := slices.IndexFunc(images, func(image sat.Lit) bool { return strings.Join(f.words[image], " ") == name })
				if f.effort += len(images); at < 0 {
					return false
				}
				image = images[at]
			}
			if f.effort++; image != value {
				f.image[value], f.image[value.Not()], f.moved = image, image.Not(), append(f.moved, value)
			} else if f.image[value] != value {
				return false
			}
		}
	}
	return true
}

func (f *finder) renamed(value sat.Lit, a, b *object) string {
	words := slices.Clone(f.words[value])
	for i := 1; i < len(words); i++ {
		switch words[i] {
		case a.name:
			words[i] = b.name
		case b.name:
			words[i] = a.name
		}
	}
	return strings.Join(words, " ")
}
