package lifted

// Best-first width search (Lipovetzky and Geffner, AAAI 2017; lifted by Corrêa and
// Seipp, ICAPS 2022). A state's class is its number of unmet goals and its progress
// along a relaxed plan. There is one such plan for each number of goals, so almost no
// state costs an evaluation.

// maxProgress turns progress into a distance.
const maxProgress = 1 << 12

type width struct {
	*tree
	relaxation *relaxation // may be nil
	list       openList
	guides     map[int32]*guide // by unmet goals
}

// A guide is a relaxed plan.
type guide struct {
	facts   map[fact]bool
	weights []uint8 // for each atom, as far as they have come up, its facts in the plan
}

func newWidth(s *space, r *relaxation) *width {
	w := &width{tree: newTree(s), relaxation: r, guides: map[int32]*guide{}}
	w.list.push(rank{}, entry{})
	return w
}

func (w *width) step() status {
	if w.list.Len() == 0 {
		return exhausted
	}
	if _, e := w.list.Pop(); w.visit(e.node) {
		return solved
	}
	g := w.guide()
	if g == nil {
		return searching
	}
	progress := int32(0)
	w.eachTrue(func(a atom) { progress += w.weight(g, a) })
	w.expand(func(n node, open int32, flips []atom) {
		own := progress
		for _, a := range flips {
			if w.atoms[a].holds {
				own -= w.weight(g, a)
			} else {
				own += w.weight(g, a)
			}
		}
		w.list.push(rank{w.novelty.of(w.space, open, own, flips), open, maxProgress - own}, entry{node: n})
	})
	return searching
}

// guide returns the guide for the current node, or nil if that turns out to be a dead end.
func (w *width) guide() *guide {
	g := w.guides[w.open]
	if g != nil {
		return g
	}
	g = &guide{facts: map[fact]bool{}}
	if r := w.relaxation; r != nil {
		if _, alive := r.evaluate(false); !alive {
			return nil
		}
		for _, f := range r.plan {
			g.facts[f] = true
		}
	}
	w.guides[w.open] = g
	return g
}

func (w *width) weight(g *guide, a atom) int32 {
	if len(g.facts) == 0 {
		return 0
	}
	for next := atom(len(g.weights)); next <= a; next++ {
		w.meter.Step()
		weight := uint8(0)
		for _, f := range w.relaxation.factsFor(next) {
			if g.facts[f] {
				weight++
			}
		}
		g.weights, w.extra = append(g.weights, weight), w.extra+1
	}
	return int32(g.weights[a])
}
