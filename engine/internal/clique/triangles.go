package clique

import (
	"slices"

	"github.com/vinestore/vinestore/engine/internal/effort"
	"github.com/vinestore/vinestore/engine/internal/ints"
)

// An apex is a vertex that makes a triangle with the edge at hand, with the triangle's two other sides.
type apex struct {
	vertex int32
	sides  [2]int32
	// sure says that both sides stay below the edge. Otherwise they may be below it for a while.
	sure bool
}

// A scanner takes the edges of a graph in order, and finds for each the few of its triangles that
// imply all others.
//
// Take an edge uv and two of its apexes, x and w. If the edge xw is below uv too, the four vertices
// span a tetrahedron, whose faces uxw and vxw come earlier. Then uvw follows from uvx.
type scanner struct {
	*graph
	meter *effort.Meter
	bits  *bitsets // nil for a sparse graph

	// open holds the apexes whose triangles do not follow from others so far. reached holds the sure
	// ones whose triangles do, and whose neighbours have not been looked at.
	open    []apex
	reached []int32
	needed  []apex
	place   []int32 // by vertex of a sparse graph: its index in open, if it is there
}

// newScanner returns nil if the meter ends the work.
func newScanner(g *graph, meter *effort.Meter) *scanner {
	s := &scanner{graph: g, meter: meter}
	g.index(meter)
	if g.isDense() {
		s.bits = newBitsets(g, meter)
	} else {
		s.place = make([]int32, g.vertices)
	}
	if meter.Err() != nil {
		return nil
	}
	return s
}

// triangles returns the apexes of the next edge whose triangles do not follow from others, the sure
// ones first. If the very first is sure, it may lack its sides. The result is valid until the next call.
func (s *scanner) triangles(e int32) []apex {
	s.open, s.reached, s.needed = s.open[:0], s.reached[:0], s.needed[:0]
	if s.bits != nil {
		s.startFromBits(e)
	} else {
		s.listApexes(e)
	}
	for len(s.open) > 0 && s.meter.Spend(len(s.open)) {
		if last := len(s.reached) - 1; last >= 0 {
			x := s.reached[last]
			s.reached = s.reached[:last]
			s.closeNeighbours(x, e)
		} else if i := slices.IndexFunc(s.open, func(a apex) bool { return a.sure }); i >= 0 {
			s.needed = append(s.needed, s.open[i])
			s.close(i)
		} else {
			return append(s.needed, s.open...)
		}
	}
	return s.needed
}

// hasTriangle is a quicker way to pass the next edge of a graph that stands still.
func (s *scanner) hasTriangle(e int32) bool {
	if s.bits != nil {
		defer s.bits.add(e)
		return s.bits.haveCommonNeighbour(s.edges[e])
	}
	s.open = s.open[:0]
	s.listApexes(e)
	return len(s.open) > 0
}

// startFromBits settles what the sets of bits can, which is mostly all.
func (s *scanner) startFromBits(e int32) {
	defer s.bits.add(e)
	u, v := s.edges[e][0], s.edges[e][1]
	first, settled := s.bits.search(e)
	if first != none {
		s.needed = append(s.needed, apex{vertex: first, sure: true})
	}
	if settled {
		return
	}
	s.reached = s.bits.reached.appendTo(s.reached)
	from := len(s.reached)
	listed := s.bits.open.appendTo(s.reached)
	for _, w := range listed[from:] {
		s.consider(e, w, s.edge(u, w), s.edge(v, w))
	}
	s.reached = listed[:from]
}

// listApexes opens the apexes of an edge of a sparse graph.
func (s *scanner) listApexes(e int32) {
	u, v := s.edges[e][0], s.edges[e][1]
	if len(s.list(u)) > len(s.list(v)) {
		u, v = v, u
	}
	few, many := s.list(u), s.list(v)
	s.meter.Spend(len(few))
	if len(many) > searchCost*len(few) {
		for _, n := range few {
			if side := s.edge(v, n.vertex); side != none {
				s.consider(e, n.vertex, n.edge, side)
			}
		}
		return
	}
	for i, j := 0, 0; i < len(few) && j < len(many); {
		a, b := few[i], many[j]
		if a.vertex == b.vertex {
			s.consider(e, a.vertex, a.edge, b.edge)
		}
		i += int(ints.Bit(a.vertex <= b.vertex))
		j += int(ints.Bit(b.vertex <= a.vertex))
	}
}

// searchCost is about how many neighbours can be read for the price of searching for one.
const searchCost = 8

// consider opens a common neighbour w, unless one of its two edges stays above e.
func (s *scanner) consider(e, w, a, b int32) {
	if s.isBelow(e, a) || s.isBelow(e, b) {
		return
	}
	if s.place != nil {
		s.place[w] = int32(len(s.open))
	}
	s.open = append(s.open, apex{w, [2]int32{a, b}, s.isBelow(a, e) && s.isBelow(b, e)})
}

// closeNeighbours closes the apexes whose triangles follow from that of the sure apex x.
func (s *scanner) closeNeighbours(x, e int32) {
	// A triangle matters while e is its highest side, and then what is below any side is below e.
	follows := func(a *apex, joining int32) bool {
		return s.isBelow(joining, e) || !a.sure && (s.isBelow(joining, a.sides[0]) || s.isBelow(joining, a.sides[1]))
	}
	if s.place != nil && len(s.list(x)) < searchCost*len(s.open) {
		for _, n := range s.list(x) {
			if i := int(s.place[n.vertex]); i < len(s.open) && s.open[i].vertex == n.vertex && follows(&s.open[i], n.edge) {
				s.close(i)
			}
		}
		return
	}
	for i := len(s.open) - 1; i >= 0; i-- {
		if joining := s.edge(x, s.open[i].vertex); joining != none && follows(&s.open[i], joining) {
			s.close(i)
		}
	}
}

// close takes an apex out of the open ones.
func (s *scanner) close(i int) {
	if s.open[i].sure {
		s.reached = append(s.reached, s.open[i].vertex)
	}
	last := len(s.open) - 1
	if s.place != nil {
		s.place[s.open[last].vertex] = int32(i)
	}
	s.open[i] = s.open[last]
	s.open = s.open[:last]
}
