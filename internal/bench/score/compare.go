package score

import (
	"cmp"
	"math"
	"slices"

	"github.com/strata-planner/strata/internal/bench/suite"
)

// A Ratio sums up one configuration's values divided by another's, task by task.
type Ratio struct {
	Tasks int
	// Mean is geometric. Low and High are the lower and upper quartiles.
	Mean, Low, High float64
}

// logRatios collects the logarithms of ratios.
type logRatios []float64

// add skips a zero, which stands for unknown memory or an empty plan.
func (l *logRatios) add(numerator, denominator float64) {
	if numerator > 0 && denominator > 0 {
		*l = append(*l, math.Log(numerator/denominator))
	}
}

func (l logRatios) ratio() Ratio {
	if len(l) == 0 {
		return Ratio{}
	}
	slices.Sort(l)
	sum := 0.0
	for _, value := range l {
		sum += value
	}
	quantile := func(p float64) float64 {
		below, fraction := math.Modf(p * float64(len(l)-1))
		i := int(below)
		return math.Exp(l[i]*(1-fraction) + l[min(i+1, len(l)-1)]*fraction)
	}
	return Ratio{Tasks: len(l), Mean: math.Exp(sum / float64(len(l))), Low: quantile(0.25), High: quantile(0.75)}
}

// A Comparison sets a first configuration against a second.
type Comparison struct {
	// Won holds the tasks that only the first solved, Lost those that only the second did.
	Won, Lost []suite.Task
	// The ratios are first over second, on the tasks that both solved. Actions
	// and Cost are those of the cheapest plan of each run.
	Time, Memory, Actions, Cost Ratio
}

// Compare compares the typical runs of two configurations, on those of the
// tasks that both ran. The ratios leave out a task on which neither took more
// than overSeconds.
func (g *Grid) Compare(first, second string, tasks []suite.Task, overSeconds float64) (c Comparison) {
	var time, memory, actions, cost logRatios
	for _, task := range tasks {
		a, b := g.Typical(first, task), g.Typical(second, task)
		switch {
		case a == nil || b == nil:
		case Solved(a) && !Solved(b):
			c.Won = append(c.Won, task)
		case Solved(b) && !Solved(a):
			c.Lost = append(c.Lost, task)
		case Solved(a) && max(a.Seconds(), b.Seconds()) > overSeconds:
			time.add(a.Seconds(), b.Seconds())
			memory.add(float64(a.PeakBytes), float64(b.PeakBytes))
			planA, _ := a.Best()
			planB, _ := b.Best()
			actions.add(float64(planA.Actions), float64(planB.Actions))
			cost.add(planA.Cost, planB.Cost)
		}
	}
	c.Time, c.Memory, c.Actions, c.Cost = time.ratio(), memory.ratio(), actions.ratio(), cost.ratio()
	return c
}

// Pairs returns the pairs of configurations worth comparing: all of them if
// they are few, and otherwise the best of Strata's against the others, and
// each of Strata's against each peer.
func (g *Grid) Pairs() (pairs [][2]string) {
	const few = 4
	if len(g.Configs) <= few {
		for i, first := range g.Configs {
			for _, second := range g.Configs[i+1:] {
				pairs = append(pairs, [2]string{first, second})
			}
		}
		return pairs
	}
	best, bestTotals := g.Configs[0], Totals{PAR2: math.Inf(1)}
	for _, config := range g.Configs {
		totals := g.Totals(config, g.Tasks)
		if !g.peers[config] && cmp.Or(cmp.Compare(totals.Solved(), bestTotals.Solved()), cmp.Compare(bestTotals.PAR2, totals.PAR2)) > 0 {
			best, bestTotals = config, totals
		}
	}
	for _, config := range g.Configs {
		if config != best {
			pairs = append(pairs, [2]string{best, config})
		}
	}
	for _, config := range g.Configs {
		for _, peer := range g.Configs {
			if config != best && !g.peers[config] && g.peers[peer] {
				pairs = append(pairs, [2]string{config, peer})
			}
		}
	}
	return pairs
}
