package cliquezigzag

import (
	"math/bits"

	"github.com/vinestore/vinestore/engine/internal/gf2"
)

// An edgeSet is a set of edges that finds its first one quickly. It has a bit for each edge, and two
// levels of summary above those. A clear bit of a summary says that the word below it is zero. A set
// bit says nothing, so a change needs no branch; searches clear the bits that have gone stale.
type edgeSet struct{ words, middle, top []uint64 }

func newEdgeSet(edges int) edgeSet {
	top := edges>>18 + 1
	middle := edges>>12 + 1
	return edgeSet{make([]uint64, edges>>6+1), make([]uint64, middle), make([]uint64, top)}
}

// flip adds an edge that is not in the set, or removes one that is.
func (s *edgeSet) flip(e int32) {
	s.words[e>>6] ^= 1 << (e & 63)
	s.middle[e>>12] |= 1 << (e >> 6 & 63)
	s.top[e>>18] |= 1 << (e >> 12 & 63)
}

// flipAll flips the edges of a list. It gathers the summary of neighbouring words in a register.
func (s *edgeSet) flipAll(list []gf2.Word) {
	words := s.words
	for i := 0; i < len(list); {
		m, touched := list[i].Index>>6, uint64(0)
		for ; i < len(list) && list[i].Index>>6 == m; i++ {
			words[list[i].Index] ^= list[i].Bits
			touched |= 1 << (list[i].Index & 63)
		}
		s.middle[m] |= touched
		s.top[m>>6] |= 1 << (m & 63)
	}
}

// first returns the lowest edge of the set, or noEdge if it is empty.
func (s *edgeSet) first() int32 {
	for t := range s.top {
		for ; s.top[t] != 0; s.top[t] &= s.top[t] - 1 {
			m := t<<6 | bits.TrailingZeros64(s.top[t])
			for ; s.middle[m] != 0; s.middle[m] &= s.middle[m] - 1 {
				if w := m<<6 | bits.TrailingZeros64(s.middle[m]); s.words[w] != 0 {
					return int32(w<<6 | bits.TrailingZeros64(s.words[w]))
				}
			}
		}
	}
	return noEdge
}

// appendTo appends the words that are not zero to a list.
func (s *edgeSet) appendTo(list []gf2.Word) []gf2.Word {
	for t, top := range s.top {
		for ; top != 0; top &= top - 1 {
			m := t<<6 | bits.TrailingZeros64(top)
			for middle := s.middle[m]; middle != 0; middle &= middle - 1 {
				if w := m<<6 | bits.TrailingZeros64(middle); s.words[w] != 0 {
					list = append(list, gf2.Word{Bits: s.words[w], Index: int32(w)})
				}
			}
		}
	}
	return list
}
