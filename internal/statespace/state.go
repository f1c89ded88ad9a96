package statespace

import (
	"iter"
	"math/bits"
)

// A bit is a fact that the goal or a kept operator reads. Other facts do not
// tell states apart.
type bit int32

const noBit bit = -1

// A state holds the bits that are true.
type state []uint64

func (s state) has(b bit) bool { return s[b>>6]>>(b&63)&1 == 1 }
func (s state) add(b bit)      { s[b>>6] |= 1 << (b & 63) }

func (s state) hasAll(bits []bit) bool {
	for _, b := range bits {
		if !s.has(b) {
			return false
		}
	}
	return true
}

func (s state) all() iter.Seq[bit] {
	return func(yield func(bit) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(bit(64*i + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// A mask is a part of one word of a state.
type mask struct {
	word int32
	bits uint64
}

// masksOf gathers ascending bits by word.
func masksOf(bits []bit) (masks []mask) {
	for _, b := range bits {
		if len(masks) == 0 || masks[len(masks)-1].word != int32(b>>6) {
			masks = append(masks, mask{word: int32(b >> 6)})
		}
		masks[len(masks)-1].bits |= 1 << (b & 63)
	}
	return masks
}
