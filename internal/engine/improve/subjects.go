package improve

// This file chooses what to reroute. Several subjects go together, or by ruin and recreate
// (Schrimpf and others, 2000): all leave the plan, and then return one by one.

import (
	"slices"

	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

const (
	// The values of the loose slots have looseBits of a word, and a joint has the rest.
	mostLooseSlots, looseBits = 12, 44
	mostTogether, mostRuined  = 3, 6
	expansionsPerAction       = 40
)

// subjects picks slots that nearby actions change.
func (w *worker) subjects(actions []sat.Var, count int) (subjects []boolean.Slot) {
	position := w.random.IntN(len(actions))
	for range count {
		// Of two slots, the one that changes less often is more likely a thing than a vehicle.
		subject, other := pick(w.random, w.changedBy(actions[position])), pick(w.random, w.changedBy(actions[position]))
		if len(w.writing(other, actions)) < len(w.writing(subject, actions)) {
			subject = other
		}
		subjects, position = append(subjects, subject), (position+1+w.random.IntN(2))%len(actions)
	}
	return subjects
}

func (w *worker) writing(slot boolean.Slot, actions []sat.Var) (writers []sat.Var) {
	for _, action := range actions {
		if slices.Contains(w.changedBy(action), slot) {
			writers = append(writers, action)
		}
	}
	w.ticks += int64(len(actions))
	return writers
}

// loosen frees the subjects with whatever their actions touch, and whatever some other
// ways to change them do.
func (w *worker) loosen(actions []sat.Var, subjects ...boolean.Slot) (loose []boolean.Slot) {
	room := looseBits
	free := func(slot boolean.Slot) {
		if !slices.Contains(loose, slot) && len(loose) < mostLooseSlots && w.fieldBits(slot) <= room {
			loose, room = append(loose, slot), room-w.fieldBits(slot)
		}
	}
	freeTouched := func(action sat.Var) {
		for _, lit := range slices.Concat(w.Effects(action), w.Conditions(action)) {
			free(w.Slot(lit))
		}
	}
	for _, subject := range subjects {
		free(subject)
		if writers := w.writing(subject, actions); len(writers) <= mostLooseSlots/2 {
			for _, action := range writers {
				freeTouched(action)
			}
			if w.random.IntN(2) == 0 {
				freeTouched(pick(w.random, w.writers.At(int(subject))))
			}
		}
	}
	return loose
}

// together reroutes a few subjects in one search.
func (w *worker) together(v *window, effort int) plan {
	actions := v.inside.actions
	loose := w.loosen(actions, w.subjects(actions, 1+w.random.IntN(mostTogether))...)
	if p, found := w.reroute(v.start, actions, loose, v.goal, v.inside.cost, effort*expansionsPerAction*len(actions)); found {
		return p
	}
	return v.inside
}

// recreate drops some of a window's goals and what served only them, and then reaches each
// again as cheaply as the others allow.
func (w *worker) recreate(v *window, effort int) plan {
	ruined, expansions := w.nearbyGoals(v, 1+w.random.IntN(mostRuined)), effort*expansionsPerAction*len(v.inside.actions)
	p, goal := v.inside, slices.Clone(v.goal)
	for _, value := range ruined {
		goal = slices.DeleteFunc(goal, func(other sat.Lit) bool { return other == value })
		if rest, found := w.reroute(v.start, p.actions, w.loosen(p.actions, w.Slot(value)), goal, p.cost, expansions); found {
			p = rest
		}
	}
	w.random.Shuffle(len(ruined), func(i, j int) { ruined[i], ruined[j] = ruined[j], ruined[i] })
	for _, value := range ruined {
		var found bool
		goal = append(goal, value)
		loose := w.loosen(v.inside.actions, w.Slot(value))
		if p, found = w.reroute(v.start, p.actions, loose, goal, v.inside.cost+v.slack, expansions); !found {
			return v.inside
		}
	}
	return p
}

// nearbyGoals picks goals of the task that a window changes at about the same time.
func (w *worker) nearbyGoals(v *window, count int) (goals []sat.Lit) {
	actions := v.inside.actions
	position := w.random.IntN(len(actions))
	for i := 0; i < len(actions) && len(goals) < count; i++ {
		for _, slot := range w.changedBy(actions[(position+i)%len(actions)]) {
			if at := slices.IndexFunc(v.goal, func(value sat.Lit) bool { return w.Slot(value) == slot }); at >= 0 && w.isGoal[slot] && !slices.Contains(goals, v.goal[at]) {
				goals = append(goals, v.goal[at])
			}
		}
		w.ticks += int64(len(v.goal) / 2)
	}
	return goals
}
