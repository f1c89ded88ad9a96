package forward

import "github.com/strata-planner/strata/internal/pddl/meter"

// novelty is that of width 1, among the states with one estimate (Lipovetzky and Geffner, 2017).
type novelty struct {
	nodes  map[int64][]uint64
	values map[valueKey]struct{}
	words  int64
}

type valueKey struct {
	estimate      int64
	fluent, value int32
}

func newNovelty() novelty {
	return novelty{nodes: map[int64][]uint64{}, values: map[valueKey]struct{}{}}
}

// rate returns 0 for a state with a new literal or comparison, 1 for one with a new value, and else 2.
func (n *novelty) rate(estimate int64, holding, values []int32, m *meter.Meter) int64 {
	m.Steps(len(holding) + 8*len(values))
	rating, known := int64(2), len(n.values)
	for f, value := range values {
		n.values[valueKey{estimate, int32(f), value}] = struct{}{}
	}
	if len(n.values) > known {
		rating = 1
	}
	seen := n.nodes[estimate]
	for _, node := range holding {
		for int(node>>6) >= len(seen) {
			seen, n.words = append(seen, 0), n.words+1
		}
		if bit := uint64(1) << (node & 63); seen[node>>6]&bit == 0 {
			seen[node>>6], rating = seen[node>>6]|bit, 0
		}
	}
	n.nodes[estimate] = seen
	return rating
}

func (n *novelty) bytes() int64 {
	const perEntry = 48
	return 8*n.words + perEntry*int64(len(n.values)+len(n.nodes))
}
