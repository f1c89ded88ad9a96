package pdb

// This file improves the heuristic, in rounds of growing effort. Each chooses patterns, and
// then orders them for recent states of the search (Seipp, 2021).

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/strata-planner/strata/internal/task/boolean"
)

const (
	// These are within the limits of a certificate.
	maxSums, maxPatterns, maxEntries = 1 << 8, 1 << 13, 1 << 24

	maxSamples = 64
	// The effort of a round grows from firstEffort to lastEffort, by growth each time.
	firstEffort, lastEffort, growth = 1 << 15, 1 << 25, 2
	// A projection may take this part of a round's effort.
	projectionsPerRound = 16
	// ordersPerRound is how many may be tried at most.
	ordersPerRound = 12
)

// A Builder improves a [Heuristic] a bit at a time.
type Builder struct {
	*Heuristic
	budget int64
	costs  []int32
	random *rand.Rand

	samples []boolean.State
	sampled int
	chosen  []*projection
	known   map[string]bool // their patterns
	ordered int             // how many of them were weighed against each other

	systematic *systematic
	// steps are what is left of the round. Each is repeated until it is done or has had
	// the round's effort.
	steps         []func() (done bool)
	effort, spent int64
	rest          []int32 // the costs that the step's patterns have left
	table         []int32
}

// NewBuilder starts with the estimate 0, and with the start state as the only sample.
func NewBuilder(task Task, memoryBudget int64) *Builder {
	p := newProjector(task)
	b := &Builder{
		Heuristic: &Heuristic{projector: p, uses: make([][]use, len(p.features))},
		budget:    memoryBudget, random: rand.New(rand.NewPCG(0, 0)), known: map[string]bool{}, effort: firstEffort / growth,
	}
	for _, cost := range task.Costs {
		b.costs = append(b.costs, int32(min(cost, maxCost)))
	}
	b.rest = slices.Clone(b.costs)
	b.Sample(task.Initial)
	return b
}

// Sample tells of a state whose estimate is too low for the search to pass it by.
func (b *Builder) Sample(state boolean.State) {
	if len(b.samples) < maxSamples {
		b.samples = append(b.samples, nil)
	}
	at := b.sampled % maxSamples
	b.samples[at] = append(b.samples[at][:0], state...)
	b.sampled++
}

// recent returns the latest sample, for 0, or an earlier one.
func (b *Builder) recent(age int) boolean.State {
	return b.samples[(b.sampled-1-age%len(b.samples))%maxSamples]
}

// Bytes returns the memory in use.
func (b *Builder) Bytes() int64 { return b.bytes + 4*int64(b.entries) }

// Full reports whether no more tables fit.
func (b *Builder) Full() bool { return b.Sums() == maxSums || b.Bytes() > b.budget }

// Improve does a bit of work, and returns its ticks. It moves the focus.
func (b *Builder) Improve() (ticks int64) {
	if len(b.steps) == 0 {
		b.effort = min(growth*b.effort, lastEffort)
		if len(b.chosen) < maxPatterns/2 && b.Bytes() < b.budget/2 {
			b.steps = append(b.steps, b.enumerate(), b.refine())
		}
		b.steps = append(b.steps, b.order())
	}
	const overhead = 20
	done := b.steps[0]()
	ticks, b.ticks = b.ticks+b.Work()+overhead, 0
	if b.spent += ticks; done || b.spent > b.effort || len(b.chosen) == maxPatterns {
		b.steps, b.spent = b.steps[1:], 0
		copy(b.rest, b.costs)
	}
	return ticks
}

func (b *Builder) sizeLimit() int64 { return min(b.effort/projectionsPerRound, b.budget/128) }

// consider chooses a projection if it tells something of a sample under the remaining costs.
func (b *Builder) consider(a *projection) {
	b.price(a, b.rest)
	b.table = b.distances(a, everywhere, b.table, nil)
	b.ticks += int64(len(b.samples) * len(a.pattern) / 4)
	if b.known[a.pattern.key()] || !slices.ContainsFunc(b.samples, func(s boolean.State) bool {
		entry := b.table[b.index(a, s)]
		return entry > 0 && (entry != deadEnd || !b.dead(s))
	}) {
		return
	}
	b.saturate(a, b.table, everywhere, b.rest)
	b.price(a, b.costs)
	a.distances = b.distances(a, everywhere, nil, nil)
	a.wanted = slices.Clone(b.falls(a, a.distances, everywhere))
	b.chosen, b.known[a.pattern.key()], b.bytes = append(b.chosen, a), true, b.bytes+a.bytes()
}

// dead reports whether a chosen projection knows a state for a dead end.
func (b *Builder) dead(state boolean.State) bool {
	b.ticks += int64(len(b.chosen))
	return slices.ContainsFunc(b.chosen, func(a *projection) bool { return a.distances[b.index(a, state)] == deadEnd })
}

// order returns a step that tries an order for one sample after another.
func (b *Builder) order() func() bool {
	tries := 0
	return func() bool {
		b.weigh()
		b.partition(b.recent(tries * maxSamples / ordersPerRound))
		tries++
		return tries >= min(ordersPerRound, len(b.samples)) || b.Full()
	}
}

// weigh finds how much of the costs each projection wants that others want too.
func (b *Builder) weigh() {
	if b.ordered == len(b.chosen) {
		return
	}
	b.ordered = len(b.chosen)
	demand := make([]int64, len(b.costs))
	each := func(visit func(a *projection, owner int32, wanted int64)) {
		for _, a := range b.chosen {
			b.ticks += int64(a.labels.Total() / 2)
			for label, wanted := range a.wanted {
				for i := 0; wanted > 0 && i < len(a.labels.At(label)); i++ {
					visit(a, a.labels.At(label)[i], int64(wanted))
				}
			}
		}
	}
	each(func(a *projection, owner int32, wanted int64) { demand[owner], a.stolen = demand[owner]+wanted, 0 })
	each(func(a *projection, owner int32, wanted int64) {
		a.stolen += min(wanted, max(demand[owner]-int64(b.costs[owner]), 0))
	})
}

// partition adds a sum if it raises the estimate of a sample. The projections first take
// only what the sample's distance needs, and then share out the rest.
func (b *Builder) partition(sample boolean.State) {
	estimate := b.Focus(sample)
	if estimate == Infinite {
		return
	}
	order, scores := slices.Clone(b.chosen), make(map[*projection]float64, len(b.chosen))
	for _, a := range order {
		scores[a] = float64(a.distances[b.index(a, sample)]) / float64(max(a.stolen, 1))
	}
	b.random.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
	slices.SortStableFunc(order, func(x, y *projection) int { return cmp.Compare(scores[y], scores[x]) })
	b.ticks += int64(32*len(order) + len(b.costs)/8)
	copy(b.rest, b.costs)
	added, total := make([][]int32, len(order)), int64(0)
	for i, a := range order {
		if at := b.index(a, sample); a.distances[at] == deadEnd {
			total = math.MaxInt64 / 2
		} else if a.distances[at] > 0 && b.price(a, b.rest) {
			if b.table = b.distances(a, at, b.table, nil); b.table[at] > 0 {
				b.saturate(a, b.table, at, b.rest)
				added[i], total = slices.Clone(b.table), total+int64(b.table[at])
			}
		}
	}
	if total > estimate {
		b.finish(order, added)
	}
}

// finish adds to the tables what the remaining costs give, and makes them a sum.
func (b *Builder) finish(order []*projection, added [][]int32) {
	entries := b.entries
	for i, a := range order {
		if b.price(a, b.rest) {
			b.table = b.distances(a, everywhere, b.table, nil)
			if slices.ContainsFunc(b.samples, func(s boolean.State) bool { entry := b.table[b.index(a, s)]; return 0 < entry && entry < deadEnd }) {
				b.saturate(a, b.table, everywhere, b.rest)
				added[i] = plus(b.table, added[i])
			}
		}
		if added[i] == nil && a.tables == nil && slices.ContainsFunc(b.samples, func(s boolean.State) bool { return a.distances[b.index(a, s)] == deadEnd }) {
			added[i] = deadEnds(a)
		}
		entries += len(added[i])
	}
	if entries <= maxEntries {
		b.addSum(order, added)
	} else {
		b.budget = 0
	}
}

// plus takes tables with the same dead ends, of which the second may be nil.
func plus(table, other []int32) []int32 {
	if other == nil {
		return slices.Clone(table)
	}
	for state, entry := range table {
		if entry != deadEnd {
			other[state] += entry
		}
	}
	return other
}

// deadEnds returns a table that needs no costs.
func deadEnds(a *projection) []int32 {
	table := make([]int32, a.size)
	for state, distance := range a.distances {
		if distance == deadEnd {
			table[state] = deadEnd
		}
	}
	return table
}
