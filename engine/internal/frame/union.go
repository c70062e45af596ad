package frame

import (
	"math"

	"github.com/vinestore/vinestore/engine/internal/ints"
	"github.com/vinestore/vinestore/internal/cellmap"
	"github.com/vinestore/vinestore/internal/naming"
)

// A Union is the graph of the cells that are present in either of two frames. Methods choose
// the earlier frame by 0, and the later by 1.
type Union struct {
	Graph  *Graph
	Frames [2]Member
	whole  bool
}

// A Member is one of the two frames of a Union.
type Member struct {
	*Frame
	Source []int32 // by cell of the union: the frame's cell, or -1 if the frame lacks it
	Cells  []int32 // by cell of the frame: the union's, or -1 if it is absent
}

// NewUnion lays two frames over each other. If their graphs differ, cells are matched by their names.
func NewUnion(before, after *Frame) *Union {
	g := *before.Graph
	u := &Union{Graph: &g, Frames: [2]Member{{Frame: before}, {Frame: after}}}
	if before.Graph == after.Graph && len(before.Order()) == len(before.Values) && len(after.Order()) == len(after.Values) {
		all := ints.Identity(int(g.CellCount()))
		u.Frames, u.whole = [2]Member{{before, all, all}, {after, all, all}}, true
		return u
	}
	same := sameCells(after.Graph, before.Graph)
	u.addVertices(same)
	u.addEdges(same)
	if before.Graph == after.Graph && !g.OnEdges {
		u.addBriefEdges()
	}
	for which := range u.Frames {
		s := &u.Frames[which]
		s.Source = ints.Filled(int(g.CellCount()), none)
		for own, cell := range s.Cells {
			if cell != none {
				s.Source[cell] = int32(own)
			}
		}
	}
	return u
}

// IsWhole reports whether the two frames have the same graph and lack none of its cells. The union
// then numbers its cells as they do.
func (u *Union) IsWhole() bool { return u.whole }

// shared returns the union's number for a cell of the later frame, if the earlier one has it too.
func (u *Union) shared(which, cell int, same []int32) int32 {
	if which == 0 || same[cell] == none {
		return none
	}
	return u.Frames[0].Cells[same[cell]]
}

func (u *Union) addVertices(same []int32) {
	g := u.Graph
	g.Names = make([]string, 0, len(g.Names))
	for which := range u.Frames {
		s := &u.Frames[which]
		s.Cells = ints.Filled(int(s.Graph.CellCount()), none)
		for v, name := range s.Graph.Names {
			if !s.hasVertex(int32(v)) {
				continue
			}
			if s.Cells[v] = u.shared(which, v, same); s.Cells[v] == none {
				s.Cells[v], g.Names = int32(len(g.Names)), append(g.Names, name)
			}
		}
	}
}

func (u *Union) addEdges(same []int32) {
	g := u.Graph
	g.Edges = make([][2]int32, 0, len(g.Edges))
	for which := range u.Frames {
		s := &u.Frames[which]
		for i, e := range s.Graph.Edges {
			if !s.hasEdge(int32(i)) {
				continue
			}
			own := len(s.Graph.Names) + i
			if s.Cells[own] = u.shared(which, own, same); s.Cells[own] == none {
				s.Cells[own], g.Edges = g.CellCount(), append(g.Edges, [2]int32{s.Cells[e[0]], s.Cells[e[1]]})
			}
		}
	}
}

// addBriefEdges adds the edges between a vertex that leaves and a vertex that comes. Neither frame
// has such an edge, but on the way from one to the other both its ends are there.
func (u *Union) addBriefEdges() {
	a, b := &u.Frames[0], &u.Frames[1]
	for i, e := range a.Graph.Edges {
		ends := [2]int32{max(a.Cells[e[0]], b.Cells[e[0]]), max(a.Cells[e[1]], b.Cells[e[1]])}
		if own := len(a.Graph.Names) + i; max(a.Cells[own], b.Cells[own]) == none && min(ends[0], ends[1]) != none {
			u.Graph.Edges = append(u.Graph.Edges, ends)
		}
	}
}

// sameCells returns, for each cell of g, the cell of other that has the same names, or none.
func sameCells(g, other *Graph) []int32 {
	if g == other {
		return ints.Identity(int(g.CellCount()))
	}
	same, cellOf := naming.Renaming(g.Names, other.Names), cellmap.New(len(other.Edges))
	for i, e := range other.Edges {
		*cellOf.Add(e[0], e[1]) = int32(len(other.Names) + i)
	}
	for _, e := range g.Edges {
		cell := int32(none)
		if u, v := same[e[0]], same[e[1]]; u != none && v != none {
			if found := cellOf.Find(u, v); found != nil {
				cell = *found
			}
		}
		same = append(same, cell)
	}
	return same
}

// CarrierOrder returns the union's carriers as one frame orders them. Carriers that it lacks come
// last, in the other frame's order, so that they do not cross each other. The result must not be changed.
func (u *Union) CarrierOrder(which int) []int32 {
	if u.whole {
		return u.Frames[which].Order()
	}
	own, other, first := &u.Frames[which], &u.Frames[1-which], u.Graph.FirstCarrier()
	order := make([]int32, 0, u.Graph.Carriers())
	for _, c := range own.Order() {
		order = append(order, own.Cells[own.Graph.FirstCarrier()+c]-first)
	}
	if len(order) == cap(order) {
		return order
	}
	for _, c := range other.Order() {
		if cell := other.Cells[other.Graph.FirstCarrier()+c]; own.Source[cell] == none {
			order = append(order, cell-first)
		}
	}
	return order
}

// CellOrder returns the union's vertices, or its edges, in the order of their numbers in one frame.
// Those that it lacks come last, as in CarrierOrder.
func (u *Union) CellOrder(which int, edges bool) []int32 {
	part := func(g *Graph, cells []int32) []int32 {
		if edges {
			return cells[len(g.Names):]
		}
		return cells[:len(g.Names)]
	}
	own, other, first := &u.Frames[which], &u.Frames[1-which], int32(0)
	if edges {
		first = int32(len(u.Graph.Names))
	}
	order := make([]int32, 0, len(part(u.Graph, own.Source)))
	for _, cell := range part(own.Graph, own.Cells) {
		if cell != none {
			order = append(order, cell-first)
		}
	}
	for _, cell := range part(other.Graph, other.Cells) {
		if cell != none && own.Source[cell] == none {
			order = append(order, cell-first)
		}
	}
	for len(order) < cap(order) {
		order = append(order, int32(len(order))) // a brief edge
	}
	return order
}

// Value returns the value of a carrier of the union in one frame, or absent if that lacks it.
func (u *Union) Value(which, carrier int, absent float64) float64 {
	s := &u.Frames[which]
	if source := s.Source[int(u.Graph.FirstCarrier())+carrier]; source != none {
		return s.Values[source-s.Graph.FirstCarrier()]
	}
	return absent
}

// Values returns the Value of each carrier.
func (u *Union) Values(which int, absent float64) []float64 {
	values := make([]float64, u.Graph.Carriers())
	for c := range values {
		values[c] = u.Value(which, c, absent)
	}
	return values
}

// KeyRange returns the lowest key of either frame, and a key past the highest, which absent cells
// take. A key is a value times the graph's Sign.
func (u *Union) KeyRange() (lowest, past float64) {
	sign := u.Graph.Sign()
	lowest, highest := math.Inf(1), math.Inf(-1)
	for _, s := range u.Frames {
		if order := s.Order(); len(order) > 0 {
			lowest, highest = min(lowest, sign*s.Values[order[0]]), max(highest, sign*s.Values[order[len(order)-1]])
		}
	}
	return RangeOf(lowest, highest)
}

// RangeOf is KeyRange for keys from lowest to highest, or for none if lowest is the greater.
func RangeOf(lowest, highest float64) (first, past float64) {
	switch {
	case lowest > highest:
		return 0, 0
	case lowest == highest:
		return lowest, highest + 1
	default:
		return lowest, min(highest+(float64(highest/4)-float64(lowest/4)), math.MaxFloat64)
	}
}
