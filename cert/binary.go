package cert

// This file reads the numbers of a body, and the steps of a proof in binary LRAT.

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
)

// maxListLength keeps a small file from inflating into a large allocation.
const maxListLength = 1 << 24

// number reads one from low to high. After an error it returns low.
func (b *body) number(what string, low, high int64) int64 {
	if b.err != nil {
		return low
	}
	if n, err := binary.ReadUvarint(b.Reader); err != nil {
		b.err = damaged(err)
	} else if n > math.MaxInt64 || int64(n) < low || int64(n) > high {
		b.err = fmt.Errorf("malformed proof: %s is out of range", what)
	} else {
		return int64(n)
	}
	return low
}

// ascending reads a list of numbers below an end: its length, its first, and the
// gap to each next. After an error it returns nil.
func ascending[T ~int32 | int](b *body, what string, shortest, longest, end int) (list []T) {
	var n, gap int64
	for range b.number(what, int64(shortest), int64(longest)) {
		if n += b.number(what, gap, int64(end)-1-n); b.err != nil {
			return nil
		}
		list, gap = append(list, T(n)), 1
	}
	return list
}

// A proofStep adds the lemma with an id, or else deletes clauses.
type proofStep struct {
	id    int64 // 0 for a deletion
	lemma []Lit
	// ids holds a lemma's hints, or the clauses to delete.
	ids []int64
}

// next reads a step, and reuses the memory of the one before.
func (b *body) next(step *proofStep) error {
	*step = proofStep{lemma: step.lemma[:0], ids: step.ids[:0]}
	tag, err := b.ReadByte()
	switch {
	case errors.Is(err, io.EOF):
		return errors.New("the proof ends before the empty clause")
	case err != nil:
		return damaged(err)
	case tag == 'a':
		// The id and the literals read as one list, since no id is 0.
		if step.ids, err = b.list(step.ids); err != nil {
			return err
		}
		if len(step.ids) == 0 {
			return errors.New("malformed proof: a lemma has no id")
		}
		step.id = step.ids[0]
		for _, number := range step.ids[1:] {
			if number < -maxVariables || number > maxVariables {
				return fmt.Errorf("lemma %d: literal %d is out of range", step.id, number)
			}
			step.lemma = append(step.lemma, Lit(max(2*number, 1-2*number)))
		}
	case tag != 'd':
		return fmt.Errorf("malformed proof: a step starts with byte %#02x", tag)
	}
	step.ids, err = b.list(step.ids[:0])
	return err
}

// list appends signed numbers, none of them 0, up to a terminating 0.
func (b *body) list(numbers []int64) ([]int64, error) {
	for len(numbers) < maxListLength {
		code, err := binary.ReadUvarint(b.Reader)
		switch {
		case err != nil:
			return nil, damaged(err)
		case code == 0:
			return numbers, nil
		case code == 1:
			return nil, errors.New("malformed proof: a number is minus zero")
		case code&1 == 0:
			numbers = append(numbers, int64(code>>1))
		default:
			numbers = append(numbers, -int64(code>>1))
		}
	}
	return nil, fmt.Errorf("malformed proof: a list has %d numbers or more", maxListLength)
}
