package cdcl

import (
	"context"
	"slices"

	"github.com/strata-planner/strata/internal/sys/preempt"
	"github.com/strata-planner/strata/sat"
)

// meter counts work in ticks, each about one assignment. Unlike time, ticks are
// the same in every run.
type meter struct {
	ticks   int64 // since the last report
	earlier int64
	report  func(ticks int64)
}

func (m *meter) now() int64 { return m.earlier + m.ticks }

const ticksPerReport = 1 << 14

// OnWork has the solver report its work every fraction of a millisecond while
// it solves. The same calls give the same reports, so a caller can share one
// processor among searches and stay deterministic.
func (s *Solver) OnWork(report func(ticks int64)) { s.meter.report = report }

func (m *meter) flush() {
	if m.report != nil {
		m.report(m.ticks)
	}
	m.earlier, m.ticks = m.now(), 0
}

// Solve implements [sat.Solver].
func (s *Solver) Solve(ctx context.Context, assumptions []sat.Lit, budget sat.Budget) (sat.Status, error) {
	defer s.meter.flush()
	if err := ctx.Err(); err != nil {
		return sat.Unknown, err
	}
	if len(s.clauses.words) >= maxArenaWords {
		return sat.Unknown, sat.ErrFull
	}
	s.failed = s.failed[:0]
	if slices.Equal(assumptions, s.assumptions) {
		s.backtrack(1)
	} else {
		s.backtrack(0)
		s.assumptions = append(s.assumptions[:0], assumptions...)
	}
	for _, lit := range assumptions {
		s.grow(int(lit.Var()) + 1)
	}
	s.steering.undone = true
	return s.search(ctx, budget)
}

func (s *Solver) search(ctx context.Context, budget sat.Budget) (sat.Status, error) {
	start := s.conflicts
	for {
		if s.meter.ticks >= ticksPerReport {
			s.meter.flush()
			preempt.Point()
			if err := ctx.Err(); err != nil {
				return sat.Unknown, err
			}
			if len(s.clauses.words) >= maxArenaWords-maxArenaWords/16 {
				return sat.Unknown, sat.ErrFull
			}
		}
		switch {
		case s.level() == 0:
			if s.settle(); s.refuted || !s.assume() {
				return sat.Unsatisfiable, nil
			}
		case !s.propagate():
			s.conflicts++
			if s.level() == 1 {
				s.explainFailure(s.analysis.conflict)
				return sat.Unsatisfiable, nil
			}
			s.learn()
		case budget >= 0 && s.conflicts-start >= max(int64(budget), 1):
			return sat.Unknown, nil
		case s.shouldReduce():
			s.reduce()
		case s.shouldVivify():
			s.vivify()
		case s.shouldImport():
			s.importLemmas()
		case s.shouldSwitch():
			s.switchMode()
		case s.shouldRestart():
			s.restart()
		case !s.decide():
			return sat.Satisfiable, nil
		}
	}
}

// settle propagates level 0. Outside a Hold those values are final, and leave
// the trail.
func (s *Solver) settle() {
	s.backtrack(0)
	if s.refuted {
		return
	}
	s.refuted = !s.propagate()
	if s.proof != nil {
		s.proveLevelZero()
	}
	if !s.scope.open {
		s.trail, s.propagated, s.shifting.known = s.trail[:0], 0, 0
	}
}

// assume opens level 1, and returns false if an assumption is false already.
func (s *Solver) assume() bool {
	s.levelStarts = append(s.levelStarts, len(s.trail))
	for _, lit := range s.assumptions {
		switch s.values[lit] {
		case Unassigned:
			s.assign(lit, noReason)
		case False:
			s.failed = append(s.failed, lit)
			if s.assignments[lit.Var()].level > 0 {
				s.failed = append(s.failed, lit.Not())
			}
			s.proof.refuteAssumption(s.failed)
			s.backtrack(0)
			return false
		case True:
		}
	}
	return true
}

// explainFailure finds the assumptions behind a conflict at level 1.
func (s *Solver) explainFailure(conflict antecedent) {
	a := &s.analysis
	s.markAbove(0, conflict)
	for done := 0; done < len(a.marked); {
		v := a.marked[done]
		done++
		if s.assignments[v].reason != noReason {
			s.markAbove(0, s.antecedentOf(v))
		} else {
			s.failed = append(s.failed, s.trueLiteral(v))
		}
	}
	a.clearMarks()
	a.lemma = a.lemma[:0]
	for _, lit := range s.failed {
		a.lemma = append(a.lemma, lit.Not())
	}
	if s.proof != nil {
		s.proof.refutation = s.proveLemma(a.lemma, conflict)
	}
	s.backtrack(0)
}

func (s *Solver) markAbove(level int32, clause antecedent) {
	for _, lit := range clause.lits {
		if v := (lit + clause.offset).Var(); s.analysis.marks[v] == unmarked && s.assignments[v].level > level {
			s.analysis.mark(v, inLemma)
		}
	}
}
