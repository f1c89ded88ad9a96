package improve

// A bandit chooses the neighbourhood, as in adaptive large neighbourhood search. Each has a fixed share, which grows while
// it is the one that gains most for its ticks.
type bandit struct {
	arms []arm
	// total counts ticks. Each time it reaches fade, the past counts half as much.
	total, fade int64
	// heat is 1 after a gain, and fades with the past.
	heat float64
}

type arm struct {
	share       float64 // 0 retires any arm but the first
	clock       float64 // ticks over share: the arm that is furthest behind goes next
	gain, ticks float64
}

// boost is how many more shares the best arm gets.
const boost = 25

// add makes an arm that first saves up the ticks that a try is expected to take.
func (b *bandit) add(share float64, price int64) {
	b.arms = append(b.arms, arm{share: share, clock: float64(price) / share})
}

func (b *bandit) pick() (next int) {
	for i := range b.arms {
		if b.arms[i].share > 0 && b.arms[i].clock < b.arms[next].clock {
			next = i
		}
	}
	return next
}

func (a *arm) rate() float64 { return a.gain / (a.ticks + 1) }

func (b *bandit) charge(index int, ticks, gain int64) {
	a := &b.arms[index]
	a.gain, a.ticks = a.gain+float64(gain), a.ticks+float64(ticks)
	if gain > 0 {
		b.heat = 1
	}
	share := a.share
	if a.gain > 0 {
		best := 0.0
		for i := range b.arms {
			best = max(best, b.arms[i].rate())
		}
		share *= 1 + boost*b.heat*a.rate()/best
	}
	a.clock += float64(ticks+1) / share
	if b.total += ticks; b.total >= b.fade {
		b.fade, b.heat = b.total+b.total/4, b.heat/2
		for i := range b.arms {
			b.arms[i].gain /= 2
			b.arms[i].ticks /= 2
		}
	}
}
