package cliquezigzag

import "math/bits"

// A word holds those of the edges 64·index to 64·index+63 whose bits are set. A list of words is
// a compact set of edges, whether they are few and scattered or many and close.
type word struct {
	index int32
	bits  uint64
}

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
func (s *edgeSet) flip(e int32) { s.flipWord(word{e >> 6, 1 << (e & 63)}) }

func (s *edgeSet) flipWord(w word) {
	s.words[w.index] ^= w.bits
	s.middle[w.index>>6] |= 1 << (w.index & 63)
	s.top[w.index>>12] |= 1 << (w.index >> 6 & 63)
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
func (s *edgeSet) appendTo(list []word) []word {
	for t, top := range s.top {
		for ; top != 0; top &= top - 1 {
			m := t<<6 | bits.TrailingZeros64(top)
			for middle := s.middle[m]; middle != 0; middle &= middle - 1 {
				if w := m<<6 | bits.TrailingZeros64(middle); s.words[w] != 0 {
					list = append(list, word{int32(w), s.words[w]})
				}
			}
		}
	}
	return list
}
