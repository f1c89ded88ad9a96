package certify

// The checker spells out "at most one" with links: each is true if a member before it is, and
// excludes the members after it. The solver has such chains built in and is faster without
// the links. So this file reads the chains back from the clauses, and later spells out the
// way from one member to another.

import (
	"slices"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/container/lists"
	"github.com/strata-planner/strata/internal/encode/layered"
	"github.com/strata-planner/strata/sat"
)

// noLink is the link of a member at either end of its chain.
const noLink = -1

// A joint is a link, and the index of the clause that ties a member to it.
type joint struct{ link, clause int32 }

// A member makes the link after it true, and is excluded by the link before it.
type member struct {
	lit           sat.Lit // of the layer
	chain         int32
	before, after joint
}

// blocks reports whether a link lies between m and a later member.
func (m *member) blocks(later *member) bool {
	return m.chain == later.chain && m.after.link != noLink && m.after.link <= later.before.link
}

type chains struct {
	// linkOf numbers the links from 1, by variable of the checker's step. A chain's follow each other.
	linkOf []int32
	// onward holds, by link, the clause by which the link before implies it.
	onward  []int32
	members []member // chain by chain
	// memberships lists the members with each literal of the layer.
	memberships lists.Lists[int32]
}

// findLinks takes the variables that are no atom, no operator and in no long clause.
func (t *translation) findLinks() {
	other := make([]bool, t.width.Var())
	for i := range t.task.Source.Operators {
		if lit, kept := t.formula.Operator(i, 0); kept {
			other[solverLit(lit).Var()] = true
		}
	}
	for clause := range t.formula.Step(0) {
		for _, lit := range clause {
			if lit := solverLit(lit); len(clause) > 2 && lit < t.width {
				other[lit.Var()] = true
			}
		}
	}
	t.linkOf, t.onward = make([]int32, t.width.Var()), []int32{0}
	for v := t.stateSize.Var(); v < t.width.Var(); v++ {
		if !other[v] {
			t.linkOf[v], t.onward = int32(len(t.onward)), append(t.onward, 0)
		}
	}
}

// link returns the number of a literal's, or 0.
func (t *translation) link(lit cert.Lit) int32 {
	if lit := solverLit(lit); lit < t.width {
		return t.linkOf[lit.Var()]
	}
	return 0
}

func (t *translation) hasLink(clause []cert.Lit) bool {
	return len(clause) == 2 && t.link(clause[0])|t.link(clause[1]) != 0
}

// readChains relies on the checker's order: a link's first clause is that from the link before.
func (t *translation) readChains() {
	index, chain, last, waiting := int32(-1), int32(0), int32(0), 0
	for clause := range t.formula.Step(0) {
		if index++; !t.hasLink(clause) {
			continue
		}
		link, other := clause[0], clause[1]
		if t.link(other) > t.link(link) {
			link, other = other, link
		}
		at := joint{t.link(link), index}
		if t.link(other) != 0 {
			t.onward[at.link], last = index, at.link
			continue
		} else if at.link != last {
			chain, last, waiting = chain+1, at.link, len(t.members)
		}
		m := member{t.place(other).Not(), chain, joint{link: noLink}, joint{link: noLink}}
		switch {
		case solverLit(link).Negative():
			m.before = at
			t.members = append(t.members, m)
			continue
		case waiting == len(t.members):
			t.members = append(t.members, m)
		}
		t.members[waiting].after, waiting = at, waiting+1
	}
}

// layerChains yields the chains. Members with no link between them have a clause of their own.
func (c *chains) layerChains(yield func([]layered.Link) bool) {
	var chain []layered.Link
	for i, m := range c.members {
		chain = append(chain, layered.Link{Lit: m.lit, Blocks: true, Blocked: m.before.link != noLink})
		if i+1 == len(c.members) || c.members[i+1].chain != m.chain {
			if !yield(chain) {
				return
			}
			chain = chain[:0]
		}
	}
}

func (c *chains) indexMembers(literals int) {
	c.memberships = lists.Group(literals, func(emit func(int, int32)) {
		for i, m := range c.members {
			emit(int(m.lit), int32(i))
		}
	})
}

// nearest returns the two literals as members of the chain that parts them with the fewest links.
func (c *chains) nearest(a, b sat.Lit) (from, to *member) {
	these, those := c.memberships.At(int(a)), c.memberships.At(int(b))
	least := int32(len(c.members))
	for len(these) > 0 && len(those) > 0 {
		i, k := these[0], those[0]
		if distance := max(i-k, k-i); distance < least && c.members[min(i, k)].blocks(&c.members[max(i, k)]) {
			from, to, least = &c.members[i], &c.members[k], distance
		}
		if i < k {
			these = these[1:]
		} else {
			those = those[1:]
		}
	}
	return from, to
}

// appendPath appends the ids of the clauses by which a true member makes another false.
// known reports whether a link has the value already, and notes that it will.
func (c *chains) appendPath(ids []int64, first int64, from, to *member, known func(link int32, value bool) bool) []int64 {
	forward := from.blocks(to)
	start, end, step := from.before, to.after, int32(1)
	if forward {
		start, end, step = from.after, to.before, -1
	}
	length := len(ids)
	ids = append(ids, first+int64(end.clause))
	for link := end.link; !known(link, forward); link += step {
		if link == start.link {
			ids = append(ids, first+int64(start.clause))
			break
		}
		ids = append(ids, first+int64(c.onward[max(link, link+step)]))
	}
	slices.Reverse(ids[length:])
	return ids
}
