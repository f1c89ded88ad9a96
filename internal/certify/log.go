package certify

// This file records every lemma of the built-in solver. Which of them matter
// is known only after a refutation, so the log is raw and cheap to write, and
// all but its end lies on the disk.

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"

	"github.com/strata-planner/strata/internal/solver/cdcl"
	"github.com/strata-planner/strata/sat"
)

const defaultChunkBytes = 4 << 20

var errTooManyLemmas = errors.New("the proof has too many lemmas")

// A lemmaLog is a [cdcl.Tracer]. Each record holds the number of literals and of hints
// and the literals, in 32 bits each, and the hints, in 64.
type lemmaLog struct {
	chunkBytes int
	lemmas     uint32
	tail       []byte   // the records that are not in the file
	file       *os.File // nil until the first chunk is full
	chunks     []chunk  // those in the file, and last the tail
	err        error
}

type chunk struct {
	offset     int64
	firstLemma uint32
}

func newLemmaLog(chunkBytes int) *lemmaLog {
	return &lemmaLog{chunkBytes: chunkBytes, chunks: []chunk{{}}}
}

// Lemma implements [cdcl.Tracer]. The solver numbers lemmas without gaps.
func (l *lemmaLog) Lemma(_ cdcl.ID, clause []sat.Lit, hints []cdcl.ID) {
	tail := binary.LittleEndian.AppendUint32(l.tail, uint32(len(clause)))
	tail = binary.LittleEndian.AppendUint32(tail, uint32(len(hints)))
	for _, lit := range clause {
		tail = binary.LittleEndian.AppendUint32(tail, uint32(lit))
	}
	for _, hint := range hints {
		tail = binary.LittleEndian.AppendUint64(tail, uint64(hint))
	}
	l.tail = tail
	if l.lemmas++; l.lemmas >= math.MaxInt32 {
		l.err = errTooManyLemmas
	}
	if len(tail) >= l.chunkBytes {
		l.spill()
	}
}

// Delete implements [cdcl.Tracer]. Trimming finds each lemma's last use itself.
func (l *lemmaLog) Delete(cdcl.ID) {}

func (l *lemmaLog) spill() {
	var err error
	if l.file == nil && l.err == nil {
		if l.file, err = os.CreateTemp("", "strata-proof-"); err == nil {
			// Where an open file can be removed, not even a kill leaves it behind.
			_ = os.Remove(l.file.Name())
		}
	}
	if l.err == nil && err == nil {
		_, err = l.file.Write(l.tail)
	}
	if err != nil {
		l.err = fmt.Errorf("cannot log the proof (TMPDIR chooses the place): %w", err)
	}
	l.chunks = append(l.chunks, chunk{l.chunks[len(l.chunks)-1].offset + int64(len(l.tail)), l.lemmas})
	l.tail = l.tail[:0]
}

func (l *lemmaLog) close() error {
	if l.file == nil {
		return nil
	}
	err := l.file.Close()
	_ = os.Remove(l.file.Name()) // gone already, except on Windows
	return err
}

// A record is a logged lemma.
type record struct {
	index          uint32
	clause, hinted []byte
}

func (r record) literals() int { return len(r.clause) / 4 }

func (r record) literal(i int) sat.Lit { return sat.Lit(binary.LittleEndian.Uint32(r.clause[4*i:])) }

func (r record) hints() int { return len(r.hinted) / 8 }

func (r record) hint(i int) cdcl.ID { return cdcl.ID(binary.LittleEndian.Uint64(r.hinted[8*i:])) }

// A logReader reads chunks into memory that it reuses.
type logReader struct {
	*lemmaLog
	bytes   []byte
	records []record
}

func (r *logReader) read(index int) ([]record, error) {
	at, bytes := r.chunks[index], r.tail
	if index+1 < len(r.chunks) {
		size := int(r.chunks[index+1].offset - at.offset)
		r.bytes = slices.Grow(r.bytes[:0], size)[:size]
		if _, err := r.file.ReadAt(r.bytes, at.offset); err != nil {
			return nil, fmt.Errorf("cannot read the proof log: %w", err)
		}
		bytes = r.bytes
	}
	r.records = r.records[:0]
	for lemma := at.firstLemma; len(bytes) > 0; lemma++ {
		hints := 8 + 4*int(binary.LittleEndian.Uint32(bytes))
		end := hints + 8*int(binary.LittleEndian.Uint32(bytes[4:]))
		r.records = append(r.records, record{lemma, bytes[8:hints], bytes[hints:end]})
		bytes = bytes[end:]
	}
	return r.records, nil
}
