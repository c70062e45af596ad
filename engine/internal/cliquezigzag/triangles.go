package cliquezigzag

import (
	"cmp"
	"slices"
)

// A triangle is one on the edge that is being added. Its apex is its third vertex.
type triangle struct {
	cycle
	apex int32
}

// fill inserts the triangles on an edge that is about to be added, except those that are sums
// of triangles that last as long. It reports whether the edge has any.
func (s *sweep) fill(e int32) bool {
	if s.onGrid {
		return s.fillSquares(e)
	}
	rest := s.trianglesOn(e)
	if len(rest) == 0 {
		return false
	}
	// The first triangle is the only cycle through e so far, so no key leaves the basis.
	s.basis.insertTriangle(rest[0].cycle)
	filled, first := s.basis.filledUntil(), rest[0]
	rest = slices.DeleteFunc(rest[1:], func(t triangle) bool { return t.key.opensAt() <= filled })
	rest = s.dropImplied(first, rest)
	slices.SortFunc(rest, func(a, b triangle) int { return cmp.Compare(b.key, a.key) })
	for len(rest) > 0 && rest[0].key.opensAt() > s.basis.filledUntil() && s.Spend(1) {
		s.end(s.basis.insertTriangle(rest[0].cycle))
		rest = s.dropImplied(rest[0], rest[1:])
	}
	return true
}

// trianglesOn lists the triangles on an edge, the one with the highest key first. It stops at
// a triangle that makes all others needless.
func (s *sweep) trianglesOn(e int32) []triangle {
	u, v := s.edges[e].ends[0], s.edges[e].ends[1]
	if len(s.arcs[u]) > len(s.arcs[v]) {
		u, v = v, u
	}
	s.Spend(len(s.arcs[u]))
	list := s.triangles[:0]
	oneIsEnough := e <= s.basis.filledUntil()
	questions := len(s.arcs[u])
	if oneIsEnough {
		questions /= 16
	}
	star := s.star(v, questions)
	for _, a := range s.arcs[u] {
		other := star.edgeTo(a.to)
		if other <= s.deleted {
			continue
		}
		low, high := min(a.edge, other), max(a.edge, other)
		t := triangle{cycle{key: triangleKey(min(e, low), max(low, min(e, high))), third: max(e, high)}, a.to}
		list = append(list, t)
		if t.key > list[0].key {
			list[0], list[len(list)-1] = t, list[0]
		}
		if oneIsEnough && e < low {
			return list[:1]
		}
	}
	return list
}

// dropImplied removes from rest the triangles that follow from t, and keeps the others in order.
//
// If the apexes of two triangles on an edge are joined, the two are faces of a tetrahedron, whose
// other faces are older. So one is the sum of three others, and is needless if those last as long.
func (s *sweep) dropImplied(t triangle, rest []triangle) []triangle {
	implied := append(s.implied[:0], t)
	for i := 0; i < len(implied) && len(rest) > 0; i++ {
		from := implied[i]
		// Trying them all would cost much and drop few.
		if len(rest) > 4*len(s.arcs[from.apex]) {
			continue
		}
		if !s.Spend(len(rest)) {
			break
		}
		kept, star := rest[:0], s.star(from.apex, len(rest))
		for _, t := range rest {
			if until := t.key.opensAt(); until <= from.key.opensAt() && until <= star.edgeTo(t.apex) {
				implied = append(implied, t)
			} else {
				kept = append(kept, t)
			}
		}
		rest = kept
	}
	return rest
}
