package goals

// No one horizon suits all tasks: short ones are cheap and search widely, long
// ones cross plateaus. So each has an open list, and the lists alternate by effort.

import (
	"cmp"
	"slices"

	"github.com/strata-planner/strata/internal/container/heap"
)

// shortestHorizons are those of successive attempts, round and round.
var shortestHorizons = [...]int{3, 1, 4, 2}

const (
	horizonCount = 4 // each is twice the one before
	// barrenVisits are added to a visit that found no new state.
	barrenVisits = 2
	// So many visits push a state back as far as one more open goal does, and a state
	// is novel for so many.
	visitsPerGoal, novelVisits = 4, 2

	bytesPerVariable = 64
	ticksPerVariable = 8 // to build a layer
)

// A ranking orders states, least first. Visits push a state back.
type ranking func(n *node, visits int32) int64

// An open list alternates among these.
var rankings = [...]ranking{
	func(n *node, visits int32) int64 { return capped(n.estimate + visits) },
	func(n *node, visits int32) int64 {
		return staleness(n.novelByGoals, visits) + capped(n.open+visits/visitsPerGoal)<<rankBits + capped(n.estimate+visits)
	},
	func(n *node, visits int32) int64 {
		return staleness(n.novelByEstimate, visits) + capped(n.estimate+visits)
	},
}

// A key is a bit of staleness and three numbers of rankBits. The last, which
// breaks ties, is the length of the way to the state.
const rankBits = 20

func capped(number int32) int64 { return min(int64(number), 1<<rankBits-1) }

func staleness(novel bool, visits int32) int64 {
	if novel && visits <= novelVisits {
		return 0
	}
	return 1 << (2 * rankBits)
}

// An entry is a node's place in a queue, right as of the given visits.
type entry struct{ node, visits int32 }

type openList struct {
	horizon     int
	queues      [len(rankings)]heap.Heap[entry]
	turn        int
	visits      []int32 // by node
	effort      int64
	sinceRecord int64
}

type openLists []*openList

// newOpenLists leaves out the horizons whose layers do not fit in the budget.
func newOpenLists(attempt, variables int, memoryBudget int64) (all openLists) {
	for i := range horizonCount {
		horizon := shortestHorizons[attempt%len(shortestHorizons)] << i
		size := int64(horizon) * int64(variables)
		if i == 0 || size*bytesPerVariable <= memoryBudget {
			all = append(all, &openList{horizon: horizon, effort: size * ticksPerVariable})
		}
	}
	return all
}

func (all openLists) due() *openList {
	return slices.MinFunc(all, func(a, b *openList) int { return cmp.Compare(a.effort, b.effort) })
}

func (all openLists) offer(n *node) {
	for _, s := range all {
		s.visits = append(s.visits, 0)
		for queue := range s.queues {
			s.push(queue, n)
		}
	}
}

func (s *openList) push(queue int, n *node) {
	visits := s.visits[n.index]
	s.queues[queue].Push(rankings[queue](n, visits)<<rankBits+capped(n.length), entry{n.index, visits})
}

// take returns the best state of the next queue, to be given back after the visit.
func (s *openList) take(nodes []*node) (n *node, visits int) {
	s.turn = (s.turn + 1) % len(s.queues)
	for {
		_, e := s.queues[s.turn].Pop()
		if e.visits == s.visits[e.node] {
			return nodes[e.node], int(e.visits)
		}
		s.push(s.turn, nodes[e.node])
	}
}

func (s *openList) giveBack(n *node, fruitful bool) {
	s.visits[n.index]++
	if !fruitful {
		s.visits[n.index] += barrenVisits
	}
	s.push(s.turn, n)
}

// charge counts effort. A list gets back what led it to a record.
func (s *openList) charge(ticks int64, record bool) {
	s.effort += ticks
	s.sinceRecord += ticks
	if record {
		s.effort -= s.sinceRecord
		s.sinceRecord = 0
	}
}
