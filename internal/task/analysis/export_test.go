package analysis

const PairEffort = pairEffort

var AnalyzeWithin = analyze

func (inv *Invariants) Applicable(operator int) bool { return inv.applicable[operator] }
