package improve

// A bandit chooses the neighbourhood, as in adaptive large neighbourhood search. Each has a
// fixed share, which grows while it or its family gains most for its ticks.
type bandit struct {
	arms     []arm
	families []record
	// total counts ticks. Each time it reaches fade, the past counts half as much.
	total, fade int64
	// heat is 1 after a gain, and fades with the past.
	heat float64
}

// An arm is one size of a family's method.
type arm struct {
	record
	family int
	// share is fixed, and weight is that with its boost.
	share, weight float64
	// credit is the ticks that it has earned and not spent. The arm that is soonest out of
	// debt goes next.
	credit float64
	// A locked arm waits for the first try of the size below, which tells its price.
	locked bool
}

type record struct{ gain, ticks float64 }

func (r record) rate() float64 { return r.gain / (r.ticks + 1) }

const (
	// The best arm gets boost more shares, and those of the best family familyBoost.
	boost, familyBoost = 25, 8
	// A try is expected to take priceGrowth times the ticks of one of the size below.
	priceGrowth = 3
)

// add makes a family that divides a share among some sizes. The least first saves up a price.
func (b *bandit) add(share float64, sizes int, price int64) {
	for size := range sizes {
		share := share / float64(sizes)
		b.arms = append(b.arms, arm{family: len(b.families), share: share, weight: share, credit: -float64(price), locked: size > 0})
	}
	b.families = append(b.families, record{})
}

func (b *bandit) pick() (next int) {
	for i, a := range b.arms {
		if !a.locked && a.credit*b.arms[next].weight > b.arms[next].credit*a.weight {
			next = i
		}
	}
	// All earn for as long as that one needs.
	wait := -b.arms[next].credit / b.arms[next].weight
	for i := range b.arms {
		b.arms[i].credit += wait * b.arms[i].weight
	}
	return next
}

func (b *bandit) charge(index int, ticks, gain int64) {
	a := &b.arms[index]
	for _, r := range []*record{&a.record, &b.families[a.family]} {
		r.gain, r.ticks = r.gain+float64(gain), r.ticks+float64(ticks)
	}
	a.credit -= float64(ticks)
	if index+1 < len(b.arms) && b.arms[index+1].locked { // the least of a family never is
		b.arms[index+1].locked, b.arms[index+1].credit = false, -priceGrowth*float64(ticks)
	}
	if gain > 0 {
		b.heat = 1
	}
	if b.total += ticks; b.total >= b.fade {
		b.fade, b.heat = b.total+b.total/4, b.heat/2
		for i := range b.arms {
			b.arms[i].halve()
		}
		for i := range b.families {
			b.families[i].halve()
		}
	}
	b.reweigh()
}

func (r *record) halve() { r.gain, r.ticks = r.gain/2, r.ticks/2 }

func (b *bandit) reweigh() {
	var bestArm, bestFamily float64
	for _, a := range b.arms {
		bestArm, bestFamily = max(bestArm, a.rate()), max(bestFamily, b.families[a.family].rate())
	}
	if bestArm == 0 || bestFamily == 0 {
		return
	}
	for i := range b.arms {
		a := &b.arms[i]
		a.weight = a.share * (1 + b.heat*(boost*a.rate()/bestArm+familyBoost*b.families[a.family].rate()/bestFamily))
	}
}
