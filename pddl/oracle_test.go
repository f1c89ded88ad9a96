package pddl

// The oracle explores a random task by brute force, straight from the definitions.

import (
	"maps"
	"slices"
	"strings"
)

type (
	atomSet map[string]bool
	binding map[string]string
)

func (b binding) ground(e expr) string {
	words := []string{e.head}
	for _, arg := range e.args {
		if object, ok := b[arg]; ok {
			arg = object
		}
		words = append(words, arg)
	}
	return "(" + strings.Join(words, " ") + ")"
}

func (b binding) extensions(variables []typed) (all []binding) {
	if len(variables) == 0 {
		return []binding{b}
	}
	for _, object := range typeMembers[variables[0].typ] {
		extended := binding{}
		maps.Copy(extended, b)
		extended[variables[0].name] = object
		all = append(all, extended.extensions(variables[1:])...)
	}
	return all
}

func (b binding) call(s schema) string {
	e := expr{head: s.name}
	for _, parameter := range s.parameters {
		e.args = append(e.args, parameter.name)
	}
	return b.ground(e)
}

func (s atomSet) holds(e expr, b binding) bool {
	switch e.head {
	case "not":
		return !s.holds(e.parts[0], b)
	case "imply":
		return !s.holds(e.parts[0], b) || s.holds(e.parts[1], b)
	case "and":
		return !slices.ContainsFunc(e.parts, func(part expr) bool { return !s.holds(part, b) })
	case "or":
		return slices.ContainsFunc(e.parts, func(part expr) bool { return s.holds(part, b) })
	case "forall":
		return !slices.ContainsFunc(b.extensions(e.bound), func(b binding) bool { return !s.holds(e.parts[0], b) })
	case "exists":
		return slices.ContainsFunc(b.extensions(e.bound), func(b binding) bool { return s.holds(e.parts[0], b) })
	case "=":
		words := strings.Fields(strings.Trim(b.ground(e), "()"))
		return words[1] == words[2]
	}
	return s[b.ground(e)]
}

func (s atomSet) changes(e expr, b binding, adds, deletes atomSet) {
	switch e.head {
	case "and", "forall":
		for _, b := range b.extensions(e.bound) {
			for _, part := range e.parts {
				s.changes(part, b, adds, deletes)
			}
		}
	case "when":
		if s.holds(e.parts[0], b) {
			s.changes(e.parts[1], b, adds, deletes)
		}
	case "not":
		deletes[b.ground(e.parts[0])] = true
	default:
		adds[b.ground(e)] = true
	}
}

func (t *randomTask) withDerived(basic atomSet) atomSet {
	all := maps.Clone(basic)
	for _, rules := range t.strata {
		for before := -1; before < len(all); {
			before = len(all)
			for _, rule := range rules {
				for _, b := range binding(nil).extensions(rule.parameters) {
					if all.holds(rule.condition, b) {
						all[b.call(rule)] = true
					}
				}
			}
		}
	}
	return all
}

// A world is a reachable state.
type world struct {
	basic, atoms atomSet
	path         []string
	cost         int64 // of the path
	goal         bool
	moves        map[string]move
	blocked      []string
}

type move struct {
	to   *world
	cost int64
}

// worlds returns the reachable states, nearest first, or nil if there are more than limit.
func (t *randomTask) worlds(limit int) (all []*world) {
	seen := map[string]*world{}
	visit := func(basic atomSet, path []string, cost int64) *world {
		key := strings.Join(slices.Sorted(maps.Keys(basic)), "")
		if seen[key] == nil {
			seen[key] = &world{basic: basic, path: path, cost: cost, moves: map[string]move{}}
			all = append(all, seen[key])
		}
		return seen[key]
	}
	initial := atomSet{}
	for _, atom := range t.init {
		initial[atom] = true
	}
	visit(initial, nil, 0)
	for i := 0; i < len(all); i++ {
		if len(all) > limit {
			return nil
		}
		w := all[i]
		w.atoms = t.withDerived(w.basic)
		for _, action := range t.actions {
			for _, b := range binding(nil).extensions(action.parameters) {
				name := strings.Trim(b.call(action), "()")
				cost, defined := t.cost(action, b)
				if !defined || !w.atoms.holds(action.condition, b) {
					w.blocked = append(w.blocked, name)
					continue
				}
				next, deletes := atomSet{}, atomSet{}
				w.atoms.changes(action.effect, b, next, deletes)
				for atom := range w.basic {
					if !deletes[atom] {
						next[atom] = true
					}
				}
				w.moves[name] = move{visit(next, append(slices.Clip(w.path), name), w.cost+cost), cost}
			}
		}
	}
	return all
}

func (t *randomTask) cost(action schema, b binding) (cost int64, defined bool) {
	if defined = true; action.toll {
		cost, defined = t.tolls[b[action.parameters[0].name]]
	}
	if !t.metric {
		return 1, defined
	}
	return cost + action.cost, defined
}

// optimum returns the least sum of weights on a path to the goal, or -1.
func optimum(worlds []*world, weight func(move) int64) int64 {
	distance := map[*world]int64{worlds[0]: 0}
	for changed := true; changed; {
		changed = false
		for _, w := range worlds {
			for _, m := range w.moves {
				if _, reached := distance[w]; !reached {
					break
				}
				if old, ok := distance[m.to]; !ok || distance[w]+weight(m) < old {
					distance[m.to], changed = distance[w]+weight(m), true
				}
			}
		}
	}
	best := int64(-1)
	for w, d := range distance {
		if w.goal && (best < 0 || d < best) {
			best = d
		}
	}
	return best
}
