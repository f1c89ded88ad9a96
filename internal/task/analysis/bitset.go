package analysis

// A bitSet is a set of facts.
type bitSet []uint64

func wordsFor(facts int) int { return (facts + 63) / 64 }

func (b bitSet) has(id factID) bool { return b[id>>6]&(1<<(id&63)) != 0 }

func (b bitSet) add(id factID) { b[id>>6] |= 1 << (id & 63) }

func (b bitSet) hasAll(ids []factID) bool {
	for _, id := range ids {
		if !b.has(id) {
			return false
		}
	}
	return true
}

func (b bitSet) intersect(other bitSet) {
	for i, word := range other[:len(b)] {
		b[i] &= word
	}
}

// removeRange removes the facts from one up to but excluding another.
func (b bitSet) removeRange(from, to factID) {
	for from < to {
		width := min(64-from&63, to-from)
		b[from>>6] &^= ^uint64(0) >> (64 - width) << (from & 63)
		from += width
	}
}
