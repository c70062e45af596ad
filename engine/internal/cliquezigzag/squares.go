package cliquezigzag

import (
	"cmp"
	"slices"
)

// A square is the four edges round one in a grid, from the lowest. Two edges lie in one square at
// most, so a square has the key that a triangle with its two lowest edges would have.
type square [4]int32

func (q square) key() key { return triangleKey(q[0], q[1]) }

// fillSquares is fill for a part of a grid, in which every cycle of four edges is a square.
func (s *sweep) fillSquares(e int32) bool {
	var room [4]square // An edge of a volume lies in no more.
	squares, ends := room[:0], s.edges[e].ends
	star := s.star(ends[1], 1)
	for _, side := range s.arcs[ends[0]] {
		for _, opposite := range s.arcs[side.to] {
			if last := star.edgeTo(opposite.to); last > s.deleted {
				q := square{e, side.edge, opposite.edge, last}
				slices.Sort(q[:])
				squares = append(squares, q)
			}
		}
	}
	slices.SortFunc(squares, func(a, b square) int { return cmp.Compare(b.key(), a.key()) })
	for i, q := range squares {
		if i == 0 {
			s.basis.insertSquare(q) // It is the only cycle through e so far, so no key leaves the basis.
		} else if q[0] > s.basis.filledUntil() {
			s.end(s.basis.insertSquare(q))
		}
	}
	return len(squares) > 0
}

// insertSquare adds a square to the basis, and returns the key that leaves, as insertSum does.
func (b *basis) insertSquare(q square) key {
	b.insertions++
	before := b.Steps
	for _, e := range q {
		b.sum.flip(e)
	}
	leaves := b.insertSum(q.key())
	b.excess += b.Steps - before
	return leaves
}

// hexagon returns the loop round a hole that a deletion opened in a grid: the sum of its square and the
// one that left the basis with the deleted edge.
func (s *sweep) hexagon(k key) []arc {
	base := s.edges[k.opensAt()].ends
	u, v := base[0], base[1]
	// across returns what takes the numbers of u and v to those of the square's other two pixels.
	across := func(k key) int32 {
		side := s.edges[k.edge()].ends
		for i, pixel := range side {
			if pixel == u || pixel == v {
				return side[1-i] - pixel
			}
		}
		return min(side[0], side[1]) - min(u, v)
	}
	out, back := across(k), across(s.basis.byPivot[k.opensAt()].key)
	return []arc{{to: u}, {to: u + out}, {to: v + out}, {to: v}, {to: v + back}, {to: u + back}}
}
