package improve

// A skeleton keeps what a window does to most slots, in its order, and frees a few.
// That moves one object to another vehicle or another time, however far apart
// the actions are. It is for tasks without conditional effects and axioms.

import (
	"slices"

	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

const (
	mostLooseSlots = 12
	// mostLooseStates keeps a position and the loose values within one word.
	mostLooseStates = 1 << 40
	// mostCells caps the moves and the loose values of all joints together.
	mostCells    = 1 << 20
	anyPlace     = -1
	mostSubjects = 3

	cellBytes, stopBytes = 32, 400
)

// A move is an action as the loose slots see it.
type move struct {
	action sat.Var
	cost   int64
	// needs and sets hold a place, or anyPlace, for each loose slot.
	needs, sets [mostLooseSlots]int32
	// payer is the one loose slot whose estimate counts the cost.
	payer int
}

// A joint is a position between two changes of the slots that are kept.
type joint struct {
	// stays change loose slots only. Each of advances makes the next change.
	stays, advances []*move
}

type skeleton struct {
	*worker
	loose   []boolean.Slot
	isLoose []bool // by slot
	joints  []joint
	moves   map[sat.Var]*move
}

func (m *model) hasSkeletons() bool { return m.FirstTrigger == m.End && len(m.Source.Axioms) == 0 }

// newSkeleton returns nil if it would be too large.
func (w *worker) newSkeleton(v *window) *skeleton {
	s := &skeleton{worker: w, isLoose: make([]bool, len(v.start)), moves: map[sat.Var]*move{}}
	s.loosen(v.inside.actions)
	candidates := s.mayStay()
	cells := len(candidates)
	for _, slot := range s.loose {
		cells += len(s.Domains.At(int(slot)))
	}
	if int64(cells)*int64(len(v.inside.actions)) > min(mostCells, w.memory/cellBytes) {
		return nil
	}
	state := slices.Clone(v.start)
	s.addJoint(state, candidates)
	for _, action := range v.inside.actions {
		if changes := s.keptChanges(state, action, nil); len(changes) > 0 {
			s.joints[len(s.joints)-1].advances = s.making(state, changes)
			s.Apply(state, action)
			s.addJoint(state, candidates)
		}
	}
	return s
}

// making returns the moves that make exactly the given changes to the kept slots.
func (s *skeleton) making(state boolean.State, changes []sat.Lit) (moves []*move) {
	var own []sat.Lit
	foreign := func(value sat.Lit) bool { return !slices.Contains(changes, value) }
	for _, action := range s.Achievers(changes[0]) {
		if s.keptHold(state, action) {
			if own = s.keptChanges(state, action, own[:0]); len(own) == len(changes) && !slices.ContainsFunc(own, foreign) {
				moves = append(moves, s.move(action))
			}
		}
	}
	s.ticks += 2 * int64(10+len(s.Achievers(changes[0])))
	return moves
}

// loosen picks a few subjects: slots that nearby actions change. It frees them with
// whatever their actions touch, and whatever some other ways to change them do.
func (s *skeleton) loosen(actions []sat.Var) {
	states := 1
	free := func(slot boolean.Slot) {
		if size := len(s.Domains.At(int(slot))); !s.isLoose[slot] && len(s.loose) < mostLooseSlots && states <= mostLooseStates/size {
			s.isLoose[slot], s.loose, states = true, append(s.loose, slot), states*size
		}
	}
	freeTouched := func(action sat.Var) {
		for _, lit := range slices.Concat(s.Effects(action), s.Conditions(action)) {
			free(s.Slot(lit))
		}
	}
	writersOf := func(slot boolean.Slot) []sat.Var {
		s.ticks += 2 * int64(len(actions))
		return slices.DeleteFunc(slices.Clone(actions), func(a sat.Var) bool { return !slices.Contains(s.changedBy(a), slot) })
	}
	position := s.random.IntN(len(actions))
	for subjects := 1 + s.random.IntN(mostSubjects); subjects > 0; subjects-- {
		// Of two slots, the one that changes less often is more likely a thing than a vehicle.
		subject, other := pick(s.random, s.changedBy(actions[position])), pick(s.random, s.changedBy(actions[position]))
		writers := writersOf(subject)
		if fewer := writersOf(other); len(fewer) < len(writers) {
			subject, writers = other, fewer
		}
		free(subject)
		if len(writers) <= mostLooseSlots/2 {
			for _, action := range writers {
				freeTouched(action)
			}
			if s.random.IntN(2) == 0 {
				freeTouched(pick(s.random, s.writers.At(int(subject))))
			}
		}
		position = (position + 1 + s.random.IntN(2)) % len(actions)
	}
}

// mayStay lists the actions that write a loose slot, and need not change another.
func (s *skeleton) mayStay() (actions []sat.Var) {
	for _, slot := range s.loose {
		for _, action := range s.writers.At(int(slot)) {
			if !slices.ContainsFunc(s.changedBy(action), func(changed boolean.Slot) bool {
				if s.isLoose[changed] {
					return changed < slot // it is listed under that one
				}
				_, replaced := s.OldValue(action, changed)
				return replaced
			}) {
				actions = append(actions, action)
			}
		}
		s.ticks += 2 * int64(len(s.writers.At(int(slot))))
	}
	s.random.Shuffle(len(actions), func(i, j int) { actions[i], actions[j] = actions[j], actions[i] })
	return actions
}

func (s *skeleton) addJoint(state boolean.State, candidates []sat.Var) {
	var j joint
	var scratch [8]sat.Lit
	for _, action := range candidates {
		if s.keptHold(state, action) && len(s.keptChanges(state, action, scratch[:0])) == 0 {
			j.stays = append(j.stays, s.move(action))
		}
	}
	s.joints = append(s.joints, j)
	s.ticks += 2 * int64(len(candidates)+2*len(j.stays))
}

func (s *skeleton) keptHold(state boolean.State, action sat.Var) bool {
	for _, lit := range s.Conditions(action) {
		if slot := s.Slot(lit); !s.isLoose[slot] && state[slot] != lit {
			return false
		}
	}
	return true
}

func (s *skeleton) keptChanges(state boolean.State, action sat.Var, changes []sat.Lit) []sat.Lit {
	for _, value := range s.Effects(action) {
		if slot := s.Slot(value); !s.isLoose[slot] && state[slot] != value {
			changes = append(changes, value)
		}
	}
	return changes
}

func (s *skeleton) move(action sat.Var) *move {
	m := s.moves[action]
	if m == nil {
		m = &move{action: action, cost: s.cost(action), needs: s.placesIn(s.Conditions(action)), sets: s.placesIn(s.Effects(action))}
		widest := 0
		for i, slot := range s.loose {
			if size := len(s.Domains.At(int(slot))); m.sets[i] != anyPlace && size > widest {
				m.payer, widest = i, size
			}
		}
		s.moves[action] = m
		s.ticks += 30
	}
	return m
}

func (s *skeleton) placesIn(values []sat.Lit) (places [mostLooseSlots]int32) {
	for i, slot := range s.loose {
		if value, ok := s.ValueIn(values, slot); ok {
			places[i] = s.places[value]
		} else {
			places[i] = anyPlace
		}
	}
	return places
}
