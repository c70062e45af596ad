package oracle

import (
	"cmp"
	"slices"
)

// FilledZigzag returns the bars of dimension 1 of the clique complexes of a zigzag, sorted by Birth
// and Death. The filtration need not end empty.
//
// It carries the right filtration as Barcode does, but through the graph's cycles, each subspace
// holding the boundaries. It lists every triangle anew after each event, and knows nothing of the future.
func FilledZigzag(events []Event) []Interval {
	cells, cellOf := lifetimes(events)
	g := newGraph(cells)
	var holes module
	var bars []Interval
	var triangles []vector
	for i, e := range events {
		id := cellOf[i]
		if cells[id].isVertex() {
			continue
		}
		before := triangles
		if !e.Delete {
			if cycle := g.close(id); cycle != nil {
				holes.extend(class{cycle, i + 1})
			}
			triangles = g.triangles()
			// A class ends if it has become a sum of boundaries and earlier classes.
			known := spanOf(triangles)
			holes.basis = slices.DeleteFunc(holes.basis, func(c class) bool {
				ends := !known.widen(c.vector)
				if ends && c.birth <= i {
					bars = append(bars, Interval{1, c.birth, i})
				}
				return ends
			})
			continue
		}
		g.remove(id)
		triangles = g.triangles()
		known := spanOf(triangles)
		for _, t := range before {
			if known.widen(t) {
				holes.lift(class{t, i + 1})
			}
		}
		if lost, ok := holes.restrict(func(z vector) bool { return z.has(id) }); ok && lost.birth <= i {
			bars = append(bars, Interval{1, lost.birth, i})
		}
	}
	for _, c := range holes.basis {
		bars = append(bars, Interval{1, c.birth, len(events)})
	}
	slices.SortFunc(bars, func(a, b Interval) int { return cmp.Or(a.Birth-b.Birth, a.Death-b.Death) })
	return bars
}

// LoopRank returns how many of some closed walks are independent in the clique complex that the
// events leave, or -1 if a walk takes an edge that is not there. A walk lists its vertices.
func LoopRank(events []Event, walks [][]int32) int {
	cells, cellOf := lifetimes(events)
	g, alive := newGraph(cells), map[[2]int32]int{}
	for i, e := range events {
		switch ends := [2]int32{min(e.U, e.V), max(e.U, e.V)}; {
		case e.V < 0:
		case e.Delete:
			g.remove(cellOf[i])
			delete(alive, ends)
		default:
			g.add(cellOf[i])
			alive[ends] = cellOf[i]
		}
	}
	known, rank := spanOf(g.triangles()), 0
	for _, walk := range walks {
		cycle := newVector(len(cells))
		for i, u := range walk {
			v := walk[(i+1)%len(walk)]
			edge, ok := alive[[2]int32{min(u, v), max(u, v)}]
			if !ok {
				return -1
			}
			cycle.flip(edge)
		}
		if known.widen(cycle) {
			rank++
		}
	}
	return rank
}

// triangles returns the boundary of each triangle.
func (g *graph) triangles() []vector {
	var all []vector
	across := func(edge, from int) int { return g.cells[edge].u + g.cells[edge].v - from }
	for u, edges := range g.incident {
		for _, uv := range edges {
			v := across(uv, u)
			for _, vw := range g.incident[v] {
				w := across(vw, v)
				if u > v || v > w {
					continue
				}
				if i := slices.IndexFunc(edges, func(uw int) bool { return across(uw, u) == w }); i >= 0 {
					t := unit(len(g.cells), uv)
					t.flip(vw)
					t.flip(edges[i])
					all = append(all, t)
				}
			}
		}
	}
	return all
}

// A span holds a basis of a subspace, by pivot.
type span map[int]vector

func spanOf(vectors []vector) span {
	s := span{}
	for _, x := range vectors {
		s.widen(x)
	}
	return s
}

// widen adds a vector to the subspace, and reports whether it lay outside.
func (s span) widen(x vector) bool {
	x = slices.Clone(x)
	for p := x.pivot(); p >= 0; p = x.pivot() {
		if s[p] == nil {
			s[p] = x
			return true
		}
		x.add(s[p])
	}
	return false
}
