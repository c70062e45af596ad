// Package gf2 adds vectors with coefficients modulo 2, which are sets of small numbers.
package gf2

import (
	"iter"
	"math/bits"
)

// A Word holds the members of a vector from 64·Index to 64·Index+63.
type Word struct {
	Bits  uint64
	Index int32
}

// WordBytes is the size of a Word.
const WordBytes = 16

// A Vector lists its words that are not zero, in no fixed order. So a sparse one is short, and
// a dense one is added 64 members at a time.
type Vector []Word

// Unit returns the word of one member.
func Unit(member int32) Word { return Word{1 << (member & 63), member >> 6} }

// Lowest returns the lowest member of a word that is not zero.
func (w Word) Lowest() int32 { return w.Index<<6 | int32(bits.TrailingZeros64(w.Bits)) }

// Members yields the members, in no fixed order.
func (v Vector) Members() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for _, w := range v {
			for ; w.Bits != 0; w.Bits &= w.Bits - 1 {
				if !yield(w.Lowest()) {
					return
				}
			}
		}
	}
}

// Highest returns the highest member, or -1 if there is none.
func (v Vector) Highest() int32 {
	highest := int32(-1)
	for _, w := range v {
		highest = max(highest, w.Index<<6|int32(bits.Len64(w.Bits)-1))
	}
	return highest
}

// A Sum adds up vectors, in time linear in their words.
type Sum struct {
	bits    []uint64
	touched []int32 // the indices of all words that are not zero, and perhaps more
}

// NewSum returns an empty Sum for members below a limit.
func NewSum(limit int) *Sum { return &Sum{bits: make([]uint64, limit/64+1)} }

// Add adds words.
func (s *Sum) Add(words ...Word) {
	all, touched := s.bits, s.touched
	for _, w := range words {
		if all[w.Index] == 0 {
			touched = append(touched, w.Index)
		}
		all[w.Index] ^= w.Bits
	}
	s.touched = touched
}

// Take empties the Sum, and returns what it held. It uses the memory of spare if that is enough.
func (s *Sum) Take(spare Vector) Vector {
	v := spare[:0]
	if most := min(len(s.touched), len(s.bits)); cap(v) < most {
		v = make(Vector, 0, most)
	}
	for _, i := range s.touched {
		if s.bits[i] != 0 {
			v = append(v, Word{s.bits[i], i})
			s.bits[i] = 0
		}
	}
	s.touched = s.touched[:0]
	return v
}
