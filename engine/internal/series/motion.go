package series

import (
	"math"
	"slices"

	"github.com/vinestore/vinestore/engine/internal/frame"
	"github.com/vinestore/vinestore/engine/internal/ints"
	"github.com/vinestore/vinestore/engine/internal/kinetic"
)

// A motion is the way from one frame to the next, as lines on the nodes and links of
// package kinetic. Its first nodes are the vertices of the union.
type motion struct {
	*frame.Union
	links  kinetic.Graph
	births kinetic.Motion // of the vertices
	// edgeOf gives each link its edge. It is nil with values on edges, where they are the same.
	edgeOf []int32
	// unit turns a value into a height of a line, which ascends along the filtration.
	unit float64
}

// headroom is the factor by which heights stay below the largest float64, so that their sums are finite.
const headroom = 16

// unitFor returns the factor that turns values into heights, given the range of their keys.
func unitFor(lowest, past, sign float64) float64 {
	if max(-lowest, past) > math.MaxFloat64/headroom {
		return sign / headroom
	}
	return sign
}

// carrierMotion returns the lines of the carriers, their unit, and the height of an absent cell.
func carrierMotion(u *frame.Union) (carriers kinetic.Motion, unit, past float64) {
	lowest, pastKey := u.KeyRange()
	unit = unitFor(lowest, pastKey, u.Graph.Sign())
	absent := pastKey * u.Graph.Sign()
	from, to := u.Values(0, absent), u.Values(1, absent)
	carriers = kinetic.Motion{Lines: make([]kinetic.Line, len(from)), Start: u.CarrierOrder(0), End: u.CarrierOrder(1)}
	for c := range from {
		carriers.Lines[c] = kinetic.Line{From: from[c] * unit, To: to[c] * unit}
	}
	return carriers, unit, absent * unit
}

func newMotion(u *frame.Union) *motion {
	carriers, unit, past := carrierMotion(u)
	m := &motion{Union: u, unit: unit}
	if !u.Graph.OnEdges {
		m.births = carriers
		m.linkVertices(past)
		return m
	}
	m.links = kinetic.Graph{Nodes: len(u.Graph.Names), Ends: u.Graph.Edges, Motion: carriers}
	// The vertices all have one value, so any motion from their first order to their second will do.
	m.births = kinetic.Motion{Lines: make([]kinetic.Line, len(u.Graph.Names)), Start: u.CellOrder(0, false), End: u.CellOrder(1, false)}
	for r := range m.births.Lines {
		m.births.Lines[m.births.Start[r]].From, m.births.Lines[m.births.End[r]].To = float64(r), float64(r)
	}
	return m
}

// linkVertices makes the links for values on vertices. An edge has the value of its later end. If
// its ends cross, that is no straight line, so the edge becomes two links in series that follow one
// end each: the later of the two closes a cycle when the edge would. The vertex that a link
// follows is its first end.
func (m *motion) linkVertices(past float64) {
	vertices, edges, lines := int32(len(m.Graph.Names)), m.Graph.Edges, m.births.Lines
	rank := [2][]int32{ints.Ranks(m.births.Start, int(vertices)), ints.Ranks(m.births.End, int(vertices))}
	count := len(edges)
	for _, e := range edges {
		if (rank[0][e[0]] < rank[0][e[1]]) != (rank[1][e[0]] < rank[1][e[1]]) {
			count++
		}
	}
	g := kinetic.Graph{Nodes: int(vertices), Ends: make([][2]int32, 0, count)}
	g.Lines, m.edgeOf = make([]kinetic.Line, 0, count), make([]int32, 0, count)
	// In each frame a link is ordered by the rank of the vertex whose lower star it is in. If the
	// frame lacks the edge alone, the link comes after all lower stars.
	star, first := [2][]int32{make([]int32, 0, count), make([]int32, 0, count)}, make([]int32, len(edges)+1)
	add := func(edge int, ends [2]int32, line kinetic.Line, start, end int32) {
		g.Ends, g.Lines, m.edgeOf = append(g.Ends, ends), append(g.Lines, line), append(m.edgeOf, int32(edge))
		star[0], star[1] = append(star[0], start), append(star[1], end)
	}
	for i, e := range edges {
		later := func(which int) (int32, int32) {
			if rank[which][e[0]] > rank[which][e[1]] {
				return e[0], e[1]
			}
			return e[1], e[0]
		}
		u, other := later(0)
		switch v, _ := later(1); {
		case m.lacksEdgeAlone(0, i):
			add(i, e, kinetic.Line{From: past, To: lines[v].To}, vertices+rank[1][v], rank[1][v])
		case m.lacksEdgeAlone(1, i):
			add(i, e, kinetic.Line{From: lines[u].From, To: past}, rank[0][u], vertices+rank[0][u])
		case u == v:
			add(i, [2]int32{u, other}, lines[u], rank[0][u], rank[1][u])
		default:
			add(i, [2]int32{u, int32(g.Nodes)}, lines[u], rank[0][u], rank[1][u])
			add(i, [2]int32{v, int32(g.Nodes)}, lines[v], rank[0][v], rank[1][v])
			g.Nodes++
		}
		first[i+1] = int32(len(g.Ends))
	}
	order := func(which int) []int32 {
		byEdge := make([]int32, 0, count)
		for _, i := range m.CellOrder(which, true) {
			for link := first[i]; link < first[i+1]; link++ {
				byEdge = append(byEdge, link)
			}
		}
		return ints.SortedBy(byEdge, 2*int(vertices), func(link int32) int32 { return star[which][link] })
	}
	g.Start, g.End = order(0), order(1)
	m.links = g
}

// lacksEdgeAlone reports whether a frame has both ends of an edge, and not the edge. Such an edge
// cannot take the value of an end, so it has a line of its own.
func (m *motion) lacksEdgeAlone(which, edge int) bool {
	source := m.Frames[which].Source
	return source[len(m.Graph.Names)+edge] == none && min(source[m.Graph.Edges[edge][0]], source[m.Graph.Edges[edge][1]]) != none
}

// cellOfLink returns the union's cell that a link stands for.
func (m *motion) cellOfLink(link int32) int32 {
	if m.edgeOf != nil {
		link = m.edgeOf[link]
	}
	return int32(len(m.Graph.Names)) + link
}

// followCycles sets, for each edge, the cell whose vine it has at a moment; an edge without one is left alone.
func (m *motion) followCycles(s *kinetic.Solver, moment float64, from []int32) {
	for link, source := range s.Cycles(m.links, moment) {
		if source != none {
			from[m.cellOfLink(int32(link))] = m.cellOfLink(source)
		}
	}
}

// followComponents is followCycles for the vertices.
func (m *motion) followComponents(s *kinetic.Solver, moment float64, from []int32) {
	for v := range m.births.Lines {
		from[v] = int32(v)
	}
	if slices.Equal(m.births.Start, m.births.End) {
		return
	}
	if m.Graph.OnEdges {
		copy(from, s.Components(m.links, m.births, moment))
		return
	}
	basin, bottoms := m.basins()
	links, births := m.betweenBasins(basin, bottoms)
	for b, source := range s.Components(links, births, moment) {
		from[bottoms[b]] = bottoms[source]
	}
}

// basins returns the basin of each vertex, and the bottom of each basin. A bottom is a vertex that
// is a local minimum at some time, and basins are numbered by the order of their bottoms at the start.
// Any other vertex has a neighbour that is lower throughout, and lies in that neighbour's basin. Its
// bar has length zero throughout, so it can keep its vine.
func (m *motion) basins() (basin, bottoms []int32) {
	vertices := int32(len(m.Graph.Names))
	basin = ints.Filled(int(vertices), none)
	for link, ends := range slices.Backward(m.links.Ends) {
		if edge := int(m.edgeOf[link]); ends[1] < vertices && !m.lacksEdgeAlone(0, edge) && !m.lacksEdgeAlone(1, edge) {
			basin[ends[0]] = ends[1]
		}
	}
	for _, v := range m.births.Start {
		if lower := basin[v]; lower != none {
			basin[v] = basin[lower]
		} else {
			basin[v], bottoms = int32(len(bottoms)), append(bottoms, v)
		}
	}
	return basin, bottoms
}

// betweenBasins returns the graph with each basin contracted to its bottom.
func (m *motion) betweenBasins(basin, bottoms []int32) (g kinetic.Graph, births kinetic.Motion) {
	births.Start = ints.Identity(len(bottoms))
	for _, v := range bottoms {
		births.Lines = append(births.Lines, m.births.Lines[v])
	}
	for _, v := range m.births.End {
		if bottoms[basin[v]] == v {
			births.End = append(births.End, basin[v])
		}
	}
	g.Nodes = len(bottoms)
	kept, count := ints.Filled(len(m.edgeOf), none), int32(0)
	for link, edge := range m.edgeOf {
		if e := m.Graph.Edges[edge]; basin[e[0]] != basin[e[1]] {
			kept[link] = count
			count++
		}
	}
	g.Ends, g.Lines = make([][2]int32, 0, count), make([]kinetic.Line, 0, count)
	for link, ends := range m.links.Ends {
		if kept[link] == none {
			continue
		}
		if int(ends[1]) < len(basin) {
			ends[1] = basin[ends[1]]
		} else {
			if link == 0 || m.edgeOf[link-1] != m.edgeOf[link] {
				g.Nodes++ // the node between the edge's two links
			}
			ends[1] = int32(g.Nodes - 1)
		}
		g.Ends, g.Lines = append(g.Ends, [2]int32{basin[ends[0]], ends[1]}), append(g.Lines, m.links.Lines[link])
	}
	among := func(order []int32) []int32 {
		part := make([]int32, 0, count)
		for _, link := range order {
			if kept[link] != none {
				part = append(part, kept[link])
			}
		}
		return part
	}
	g.Start, g.End = among(m.links.Start), among(m.links.End)
	return g, births
}
