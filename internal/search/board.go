package search

import (
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/strata-planner/strata/internal/stretch"
	"github.com/strata-planner/strata/sat"
)

const progressInterval = 200 * time.Millisecond

// A board is what the searchers of one run tell each other and the user.
type board struct {
	mutex    sync.Mutex
	progress Progress
	horizons map[int]*Horizon
	listener func(Progress)
	told     time.Time
}

func newBoard(options Options) *board {
	return &board{horizons: map[int]*Horizon{}, listener: options.Progress, told: time.Now()}
}

// postSlice adds a slice of effort, and returns the shortest horizon that no
// searcher has refuted.
func (b *board) postSlice(slice Horizon) (lower int) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	total := b.horizons[slice.Steps]
	if total == nil {
		total = &Horizon{Steps: slice.Steps}
		b.horizons[slice.Steps] = total
	}
	total.Conflicts += slice.Conflicts
	total.Time += slice.Time
	total.Outcome = max(total.Outcome, slice.Outcome)
	if slice.Outcome == sat.Unsatisfiable {
		b.progress.Lower = max(b.progress.Lower, slice.Steps+1)
	}
	b.progress.Conflicts += slice.Conflicts
	b.tell()
	return b.progress.Lower
}

// postVisit notes the progress of goal-by-goal search.
func (b *board) postVisit(visit stretch.Visit) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.progress.Conflicts += visit.Conflicts
	b.progress.GoalsReached, b.progress.Goals = max(b.progress.GoalsReached, visit.GoalsReached), visit.Goals
	b.tell()
}

func (b *board) tell() {
	if b.listener == nil || time.Since(b.told) < progressInterval {
		return
	}
	b.told = time.Now()
	progress := b.progress
	progress.Open = slices.DeleteFunc(slices.Sorted(maps.Keys(b.horizons)), func(h int) bool { return h < progress.Lower })
	b.listener(progress)
}

// summary is for after the race.
func (b *board) summary() (lower int, horizons []Horizon) {
	for _, h := range slices.Sorted(maps.Keys(b.horizons)) {
		horizons = append(horizons, *b.horizons[h])
	}
	return b.progress.Lower, horizons
}
