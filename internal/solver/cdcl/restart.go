package cdcl

// restartPolicy restarts when recent lemmas are worse than usual (Audemard and
// Simon, 2012). A decider's choices do not depend on saved phases, so a restart
// costs it more, and it gets a fixed interval.
type restartPolicy struct {
	recentGlue, usualGlue float64
	observed              int64
	sinceRestart          int
}

const (
	steeredInterval  = 60
	shortestInterval = 10
	restartMargin    = 1.1
)

func (r *restartPolicy) observe(glue int) {
	r.observed++
	r.sinceRestart++
	r.recentGlue += (float64(glue) - r.recentGlue) / float64(min(r.observed, 32))
	r.usualGlue += (float64(glue) - r.usualGlue) / float64(min(r.observed, 8192))
}

func (s *Solver) shouldRestart() bool {
	r := &s.restarts
	if !s.steering.byActivity {
		return r.sinceRestart >= steeredInterval
	}
	return r.sinceRestart >= shortestInterval && r.recentGlue > restartMargin*r.usualGlue
}

func (s *Solver) restart() {
	s.restarts.sinceRestart = 0
	s.backtrack(1)
}
