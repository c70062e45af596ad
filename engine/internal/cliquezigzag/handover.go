package cliquezigzag

import (
	"cmp"
	"slices"

	"github.com/vinestore/vinestore/engine/internal/effort"
)

// An openHole is a hole that passes from one section to the next.
type openHole struct {
	hole  int // its index in the barcode
	key   key // in the earlier section
	edges [][2]int32
}

// canHandOver reports whether the open holes are few enough for a cut. Taking one over costs about
// as much as inserting a few triangles.
func (s *sweep) canHandOver() bool {
	return len(s.inherited)+len(s.out.holes)-s.first-s.ended <= s.basis.insertions/4
}

// handOver returns the holes that are open, from the highest key down.
func (s *sweep) handOver() []openHole {
	var holes []openHole
	for pivot := s.deleted + 1; int(pivot) < len(s.edges) && s.Spend(1); pivot++ {
		k := s.basis.byPivot[pivot].key
		if k == noKey || k.opensAt() > s.deleted || !effort.Grow(s.Meter, &holes, 1) {
			continue
		}
		h := openHole{hole: s.claim(k), key: k}
		for _, w := range s.basis.wordsOf(pivot) {
			for ; w.Bits != 0 && effort.Grow(s.Meter, &h.edges, 1); w.Bits &= w.Bits - 1 {
				h.edges = append(h.edges, s.edges[w.Lowest()].ends)
			}
		}
		s.Spend(len(h.edges))
		holes = append(holes, h)
	}
	slices.SortFunc(holes, func(a, b openHole) int { return cmp.Compare(b.key, a.key) })
	return holes
}

// takeOver builds the graph at the start of a section, from the edge that lasts longest down, so that no
// triangle displaces another. The holes that this leaves are not the zigzag's own. They are as many
// as the true ones, which have higher keys and so displace them all.
func (s *sweep) takeOver(holes []openHole) {
	s.inherited = holes
	for e := int32(len(s.edges) - 1); e > noEdge && s.Spend(1); e-- {
		if s.edges[e].added < 0 {
			s.addEdge(e)
		}
	}
	for rank, h := range holes {
		if !s.Spend(len(h.edges)) {
			break
		}
		for _, ends := range h.edges {
			s.basis.sum.flip(s.star(ends[0], 1).edgeTo(ends[1]))
		}
		s.basis.insertSum(holeKey(rank, noEdge))
	}
	s.out.truncate(s.first)
	s.ended = 0
}
