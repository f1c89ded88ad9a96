package improve

// The estimate for rerouting projects a skeleton on each loose slot. The cost of a stay
// goes to the widest slot that it sets, so the projections add up.

import (
	"slices"

	"github.com/strata-planner/strata/internal/container/lists"
)

// An arc leads to a cell of a field, from another or from anyCell.
type arc struct {
	from, to int32
	field    int32
	cost     int64
}

const anyCell = -1

// A projector fills a row of costs by cell.
type projector struct {
	*skeleton
	into    lists.Lists[arc] // by cell: the steady arcs
	row     []int64
	lowered []int32 // the cells whose arcs are yet to be followed
	queued  []bool
}

// costsToGo returns, by joint and cell, what a loose slot must still pay for stays. Each
// row ends with the least that advances and bystanders cost after the joint's own.
func (s *skeleton) costsToGo(goal assignment) [][]int64 {
	p := projector{skeleton: s, into: s.steadyArcs(), queued: make([]bool, s.cells)}
	width := int(s.cells) + 1
	rows := slices.Grow(s.router.rows[:0], width*len(s.joints))[:width*len(s.joints)]
	for i := range rows {
		rows[i] = unaffordable
	}
	s.router.rows = rows
	table := slices.Collect(slices.Chunk(rows, width))
	var own []arc
	for j, joint := range slices.Backward(s.joints) {
		p.row = table[j]
		last := j == len(s.joints)-1
		if last {
			p.row[s.cells] = 0
			p.cross(&move{needs: goal}, make([]int64, s.cells))
		} else {
			toll := table[j+1][s.cells] + s.price(s.joints[j+1].bystanders).cost
			for i := range joint.advances {
				p.row[s.cells] = min(p.row[s.cells], min(toll, unaffordable)+joint.advances[i].cost)
				p.cross(&joint.advances[i], table[j+1])
			}
		}
		for _, f := range s.fields {
			// The next row is closed under the steady arcs.
			if last || !slices.Equal(p.row[f.first:][:f.size], table[j+1][f.first:][:f.size]) {
				for cell := f.first; cell < f.first+f.size; cell++ {
					p.enqueue(cell)
				}
			}
		}
		if last || !sameList(joint.stays, s.joints[j+1].stays) {
			own = own[:0]
			for i := range joint.stays {
				own = s.appendArcs(own, &joint.stays[i])
			}
			s.ticks += 3 * int64(len(own))
		}
		for p.relax(own); len(p.lowered) > 0 && s.ctx.Err() == nil; p.relax(own) {
			for i := 0; i < len(p.lowered); i++ {
				p.queued[p.lowered[i]] = false
				p.relax(p.into.At(int(p.lowered[i])))
			}
			p.lowered = p.lowered[:0]
		}
		s.ticks += int64(width*(2+len(joint.advances))/8 + len(own))
	}
	return table
}

func sameList(a, b []move) bool { return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0]) }

// cross lowers the row by a move that leads into another.
func (p *projector) cross(m *move, then []int64) {
	for _, f := range p.fields {
		from, end := f.first, f.first+f.size
		if m.needs.mask&f.mask != 0 {
			from = f.cell(m.needs.word)
			end = from + 1
		}
		for cell := from; cell < end; cell++ {
			next := cell
			if m.sets.mask&f.mask != 0 {
				next = f.cell(m.sets.word)
			}
			p.row[cell] = min(p.row[cell], then[next])
		}
	}
}

func (p *projector) relax(arcs []arc) {
	for _, a := range arcs {
		from, end, through := a.from, a.from+1, a.cost+p.row[a.to]
		if f := &p.fields[a.field]; from == anyCell {
			from, end = f.first, f.first+f.size
		}
		for cell := from; cell < end; cell++ {
			if through < p.row[cell] {
				p.row[cell] = through
				p.enqueue(cell)
			}
		}
	}
	p.ticks += int64(1 + len(arcs)/2)
}

func (p *projector) enqueue(cell int32) {
	if !p.queued[cell] && p.row[cell] < unaffordable {
		p.queued[cell], p.lowered = true, append(p.lowered, cell)
	}
}

func (s *skeleton) appendArcs(arcs []arc, m *move) []arc {
	payer, _ := s.widest(m.sets.mask)
	for i, f := range s.fields {
		if m.sets.mask&f.mask == 0 {
			continue
		}
		a := arc{from: anyCell, to: f.cell(m.sets.word), field: int32(i)}
		if m.needs.mask&f.mask != 0 {
			a.from = f.cell(m.needs.word)
		}
		if f == payer {
			a.cost = m.cost
		}
		arcs = append(arcs, a)
	}
	return arcs
}

// steadyArcs keeps the cheapest between any two cells.
func (s *skeleton) steadyArcs() (into lists.Lists[arc]) {
	var arcs []arc
	for cell := range s.steady.Len() {
		for i := range s.steady.At(cell) {
			arcs = s.appendArcs(arcs, &s.steady.At(cell)[i])
		}
	}
	all := lists.Group(int(s.cells), func(emit func(int, arc)) {
		for _, a := range arcs {
			emit(int(a.to), a)
		}
	})
	s.ticks += 6 * int64(len(arcs))
	at := make([]int, s.cells+1) // by the cell that an arc leaves, plus 1: its index, if it is listed
	for cell := range all.Len() {
		arcs = arcs[:0]
		for _, a := range all.At(cell) {
			if i := at[a.from+1]; i < len(arcs) && arcs[i].from == a.from {
				arcs[i].cost = min(arcs[i].cost, a.cost)
			} else {
				at[a.from+1], arcs = len(arcs), append(arcs, a)
			}
		}
		into.Append(arcs...)
	}
	return into
}
