package lifted

import "github.com/strata-planner/strata/internal/container/heap"

// A rank orders nodes by its numbers in turn, least first.
type rank struct{ novelty, first, second int32 }

// key leaves the low bits for a node.
func (r rank) key() int64 {
	const nodeBits, bits = 31, 15
	clip := func(x int32) int64 { return int64(min(max(x, 0), 1<<bits-1)) }
	return (int64(r.novelty)<<(2*bits) | clip(r.first)<<bits | clip(r.second)) << nodeBits
}

// An entry asks to visit a node or, if it has the node's heuristic value, to expand it.
type entry struct {
	node node
	h    int32
}

// An openList returns an entry of the least rank, and of those the oldest node.
type openList struct{ heap.Heap[entry] }

func (l *openList) push(r rank, e entry) { l.Push(r.key()|int64(e.node), e) }
