package cdcl

// Solvers with one formula on several threads tell each other their best lemmas (Hamadi and
// others, 2009).

import (
	"sync"

	"github.com/strata-planner/strata/sat"
)

const (
	// A lemma is shared if it has at most sharedSize literals, or sharedGlue levels.
	sharedSize, sharedGlue = 8, 2
	// importInterval is the number of conflicts between two looks at the pool.
	importInterval = 256
	// poolSize is how many lemmas the pool remembers. A solver that lags misses older ones.
	poolSize = 1 << 12
)

// A Pool passes lemmas among solvers. The zero value is ready.
type Pool struct {
	mutex   sync.Mutex
	lemmas  [poolSize]pooled
	written int
}

type pooled struct {
	lits        []sat.Lit
	glue, slack int
	from        *Solver
}

type sharing struct {
	pool *Pool // or nil
	read int
	next int64
}

// Share joins a pool, all of whose solvers have the same clauses at each time point. It
// cannot be used with a Hold or a [Tracer].
func (s *Solver) Share(pool *Pool) { s.sharing.pool = pool }

func (s *Solver) export(lemma []sat.Lit, glue, slack int) {
	if p := s.sharing.pool; p != nil && (len(lemma) <= sharedSize || glue <= sharedGlue) {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		slot := &p.lemmas[p.written%poolSize]
		*slot = pooled{append(slot.lits[:0], lemma...), glue, slack, s}
		p.written++
	}
}

func (s *Solver) shouldImport() bool { return s.sharing.pool != nil && s.conflicts >= s.sharing.next }

func (s *Solver) importLemmas() {
	h, p := &s.sharing, s.sharing.pool
	h.next = s.conflicts + importInterval
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for h.read = max(h.read, p.written-poolSize); h.read < p.written; h.read++ {
		if lemma := p.lemmas[h.read%poolSize]; lemma.from != s {
			s.backtrack(0)
			s.adopt(lemma.lits, lemma.glue, lemma.slack, 0)
		}
	}
}
