package improve

// A skeleton keeps what a window does to most slots, in its order, and frees a few.
// That moves one object to another vehicle or another time, however far apart
// the actions are. It is for tasks without conditional effects and axioms.

import (
	"math/bits"
	"slices"

	"github.com/strata-planner/strata/internal/container/lists"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

const (
	// mostCells caps the moves and the loose values of all joints together.
	mostCells = 1 << 20
	cellBytes = 64
)

// A field is the bits of a word that hold the place of a loose slot's value. The values
// of all loose slots are numbered as cells, and this one's start at first.
type field struct {
	shift       uint8
	mask        uint64
	first, size int32
}

func (f field) cell(word uint64) int32 { return f.first + int32(word&f.mask>>f.shift) }

// An assignment gives values to the fields in its mask.
type assignment struct{ mask, word uint64 }

func (a assignment) holds(word uint64) bool { return word&a.mask == a.word }

// A move is an action as the loose slots see it.
type move struct {
	needs, sets assignment
	action      sat.Var
	cost        int64
}

func (m *move) touches() uint64 { return m.needs.mask | m.sets.mask }

// A joint is a stretch in which the loose slots have the same moves.
type joint struct {
	// bystanders change kept slots and touch no loose one. They come first.
	bystanders []sat.Var
	// stays change loose slots only. Each of advances makes the next change to the kept slots.
	stays, advances []move
}

type skeleton struct {
	*worker
	fields  []field
	fieldOf []uint8 // by slot: its field plus 1, or 0 if it is kept
	cells   int32
	joints  []joint
	// steady holds the stays that all joints have beside their own. Each is listed under
	// a cell that it needs, or else after the last cell.
	steady lists.Lists[move]
	// passing holds the other stays, and gates the values of kept slots on which each depends.
	passing []move
	gates   lists.Lists[gate]
}

type gate struct {
	slot  boolean.Slot
	value sat.Lit
}

func (m *model) hasSkeletons() bool { return m.FirstTrigger == m.End && len(m.Source.Axioms) == 0 }

func (m *model) fieldBits(slot boolean.Slot) int {
	return bits.Len(uint(len(m.Domains.At(int(slot))) - 1))
}

// newSkeleton returns nil if it would be too large.
func (w *worker) newSkeleton(start boolean.State, actions []sat.Var, loose []boolean.Slot) *skeleton {
	s, shift := &skeleton{worker: w, fieldOf: make([]uint8, len(start))}, 0
	for _, slot := range loose {
		size, width := int32(len(w.Domains.At(int(slot)))), w.fieldBits(slot)
		s.fields = append(s.fields, field{uint8(shift), (1<<width - 1) << shift, s.cells, size})
		s.fieldOf[slot], s.cells, shift = uint8(len(s.fields)), s.cells+size, shift+width
	}
	w.router.moves = w.router.moves[:0]
	watched := s.sortStays(start, actions, loose)
	state, room := slices.Clone(start), min(mostCells, w.memory/cellBytes)
	s.joints = []joint{{stays: s.open(state)}}
	var changes []sat.Lit
	for _, action := range actions {
		if changes = s.keptChanges(state, action, changes[:0]); len(changes) == 0 {
			continue
		}
		last, own := &s.joints[len(s.joints)-1], s.move(action)
		stirs := slices.ContainsFunc(changes, func(value sat.Lit) bool { return watched[s.Slot(value)] })
		switch {
		case own.touches() != 0:
			last.advances = s.making(state, changes)
		case stirs:
			last.advances = []move{own}
		default:
			last.bystanders = append(last.bystanders, action)
		}
		if s.Apply(state, action); last.advances == nil {
			continue
		}
		next := joint{stays: last.stays}
		if stirs {
			next.stays = s.open(state)
		}
		if room -= int64(s.cells) + int64(len(next.stays)+len(last.advances)); room < 0 {
			return nil
		}
		s.joints = append(s.joints, next)
	}
	s.ticks += int64(6*len(actions) + 20*len(s.joints) + len(state)/4)
	return s
}

// sortStays tells the steady stays from those that depend on kept slots which the actions
// change, and marks these slots.
func (s *skeleton) sortStays(start boolean.State, actions []sat.Var, loose []boolean.Slot) (watched []bool) {
	changing, watched := make([]bool, len(start)), make([]bool, len(start))
	for _, action := range actions {
		for _, slot := range s.changedBy(action) {
			changing[slot] = s.fieldOf[slot] == 0
		}
	}
	var steady []move
	var read []gate
	possible := func(values []sat.Lit) bool {
		for _, value := range values {
			if slot := s.Slot(value); changing[slot] {
				read = append(read, gate{slot, value})
			} else if s.fieldOf[slot] == 0 && start[slot] != value {
				return false
			}
		}
		return true
	}
	for _, action := range s.mayStay(loose) {
		if read = read[:0]; !possible(s.Conditions(action)) || !possible(s.Effects(action)) {
			continue
		} else if len(read) == 0 {
			steady = append(steady, s.move(action))
			continue
		}
		s.passing = append(s.passing, s.move(action))
		s.gates.Append(read...)
		for _, g := range read {
			watched[g.slot] = true
		}
	}
	s.steady = lists.Group(int(s.cells)+1, func(emit func(int, move)) {
		for _, m := range steady {
			if f, ok := s.widest(m.needs.mask); ok {
				emit(int(f.cell(m.needs.word)), m)
			} else {
				emit(int(s.cells), m)
			}
		}
	})
	s.ticks += int64(12*len(steady) + 6*len(s.passing))
	return watched
}

// widest returns the field of a mask that has most values.
func (s *skeleton) widest(mask uint64) (widest field, ok bool) {
	for _, f := range s.fields {
		if f.mask&mask != 0 && f.size > widest.size {
			widest = f
		}
	}
	return widest, widest.size > 0
}

// mayStay lists the actions that write a loose slot, and may leave the others as they are.
func (s *skeleton) mayStay(loose []boolean.Slot) (actions []sat.Var) {
	var allowed signature
	for _, slot := range loose {
		allowed = allowed.with(slot)
	}
	for _, slot := range loose {
		// An action is listed under the first loose slot that it writes.
		earlier := func(changed boolean.Slot) bool { return changed < slot && s.fieldOf[changed] > 0 }
		for _, action := range s.writers.At(int(slot)) {
			if s.replaces[action-s.FirstAction]&^allowed == 0 && !slices.ContainsFunc(s.changedBy(action), earlier) {
				actions = append(actions, action)
			}
		}
		s.ticks += int64(len(s.writers.At(int(slot))) / 4)
	}
	s.ticks += 4 * int64(len(actions))
	return actions
}

// open returns the passing stays that apply to the kept slots, and leave them as they are.
func (s *skeleton) open(state boolean.State) []move {
	all := s.router.moves
passing:
	for i := range s.passing {
		for _, g := range s.gates.At(i) {
			if state[g.slot] != g.value {
				continue passing
			}
		}
		all = append(all, s.passing[i])
	}
	stays := s.router.keep(all)
	s.ticks += int64(len(s.passing)/3 + len(stays))
	return stays
}

// making returns the moves that make exactly the given changes to the kept slots.
func (s *skeleton) making(state boolean.State, changes []sat.Lit) []move {
	all, own := s.router.moves, make([]sat.Lit, 0, 16)
	foreign := func(value sat.Lit) bool { return !slices.Contains(changes, value) }
	rarest := slices.MinFunc(changes, func(a, b sat.Lit) int { return len(s.Achievers(a)) - len(s.Achievers(b)) })
	for _, action := range s.Achievers(rarest) {
		if s.keptHold(state, s.Conditions(action)) {
			if own = s.keptChanges(state, action, own[:0]); len(own) == len(changes) && !slices.ContainsFunc(own, foreign) {
				all = append(all, s.move(action))
			}
		}
	}
	moves := s.router.keep(all)
	s.ticks += int64(10 + len(s.Achievers(rarest)) + 8*len(moves))
	return moves
}

func (s *skeleton) keptHold(state boolean.State, values []sat.Lit) bool {
	for _, value := range values {
		if slot := s.Slot(value); s.fieldOf[slot] == 0 && state[slot] != value {
			return false
		}
	}
	return true
}

func (s *skeleton) keptChanges(state boolean.State, action sat.Var, changes []sat.Lit) []sat.Lit {
	for _, value := range s.Effects(action) {
		if slot := s.Slot(value); s.fieldOf[slot] == 0 && state[slot] != value {
			changes = append(changes, value)
		}
	}
	return changes
}

func (s *skeleton) move(action sat.Var) move {
	return move{s.assign(s.Conditions(action)), s.assign(s.Effects(action)), action, s.cost(action)}
}

// assign packs those of some values that are of loose slots.
func (s *skeleton) assign(values []sat.Lit) (a assignment) {
	for _, value := range values {
		if number := s.fieldOf[s.Slot(value)]; number > 0 {
			f := s.fields[number-1]
			a.mask, a.word = a.mask|f.mask, a.word|uint64(s.places[value])<<f.shift
		}
	}
	return a
}
