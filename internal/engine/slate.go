package engine

// A Slate is a [Board] for one engine on its own, such as one that another runs on a part
// of the problem. It writes down what it is told, and checks nothing.
type Slate struct {
	Bounds
	Solved, Refuted bool
	// Why is the last evidence.
	Why *Evidence
}

// NewSlate knows of no plan.
func NewSlate() *Slate { return &Slate{Bounds: Bounds{Value: NoPlan}} }

// Offer implements [Board].
func (s *Slate) Offer(steps [][]int) error {
	s.Plan, s.Solved = steps, true
	return nil
}

// Raise implements [Board].
func (s *Slate) Raise(m Measure, lower int64, why *Evidence) {
	s.Lower[m], s.Why = max(s.Lower[m], lower), why
}

// Unsolvable implements [Board].
func (s *Slate) Unsolvable(why *Evidence) { s.Refuted, s.Why = true, why }

// Best implements [Board].
func (s *Slate) Best() Bounds { return s.Bounds }

// Note implements [Board].
func (s *Slate) Note(report Report) { s.Lead = s.Lead.Or(report.Lead) }
