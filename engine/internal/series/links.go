package series

import (
	"github.com/vinestore/vinestore/engine/internal/ints"
	"github.com/vinestore/vinestore/engine/internal/kinetic"
)

// linkVertices makes the links for values on vertices. An edge has the value of its later end. If
// its ends cross, that is no straight line, so the edge becomes two links in series that follow one
// end each: the later of the two closes a cycle when the edge would. The vertex that a link
// follows is its first end, and the two share a line. past is the height of an absent cell.
func (m *motion) linkVertices(past float64) {
	vertices, edges, lines := int32(len(m.Graph.Names)), m.Graph.Edges, m.births.Lines
	m.birthRanks = [2][]int32{ints.Ranks(m.births.Start, int(vertices)), ints.Ranks(m.births.End, int(vertices))}
	later := func(which int, e [2]int32) int32 {
		return e[ints.Bit(m.birthRanks[which][e[0]] < m.birthRanks[which][e[1]])]
	}
	count := len(edges)
	for _, e := range edges {
		count += int(ints.Bit(later(0, e) != later(1, e)))
	}
	g := &m.ranked
	g.Nodes, g.Ends, g.Lines = int(vertices), make([][2]int32, 0, count), lines
	g.LineOf, m.edgeOf = make([]int32, 0, count), make([]int32, 0, count)
	stars := [2][]int32{make([]int32, 0, count), make([]int32, 0, count)}
	add := func(edge int, first, second, line, startStar, endStar int32) {
		g.Ends, g.LineOf, m.edgeOf = append(g.Ends, [2]int32{first, second}), append(g.LineOf, line), append(m.edgeOf, int32(edge))
		stars[0], stars[1] = append(stars[0], startStar), append(stars[1], endStar)
	}
	ownLine := func(from, to float64) int32 {
		g.Lines = append(g.Lines, kinetic.Line{From: from, To: to})
		return int32(len(g.Lines) - 1)
	}
	for i, e := range edges {
		switch u, v := later(0, e), later(1, e); {
		case m.lacksEdgeAlone(0, i):
			add(i, e[0], e[1], ownLine(past, lines[v].To), vertices+v, v)
		case m.lacksEdgeAlone(1, i):
			add(i, e[0], e[1], ownLine(lines[u].From, past), u, vertices+u)
		case u == v:
			add(i, u, e[ints.Bit(e[0] == u)], u, u, u)
		default:
			add(i, u, int32(g.Nodes), u, u, u)
			add(i, v, int32(g.Nodes), v, v, v)
			g.Nodes++
		}
	}
	g.StartRank, g.EndRank = m.rankLinks(0, stars[0]), m.rankLinks(1, stars[1])
}

// lacksEdgeAlone reports whether a frame has both ends of an edge, and not the edge. Such an edge
// cannot take the value of an end, so it has a line of its own.
func (m *motion) lacksEdgeAlone(which, edge int) bool {
	source := m.Frames[which].Source
	return source[len(m.Graph.Names)+edge] == none && min(source[m.Graph.Edges[edge][0]], source[m.Graph.Edges[edge][1]]) != none
}

// rankLinks takes the star of each link in one frame, and overwrites it with the link's rank there.
//
// Star v is the lower star of vertex v, and these come in the order of their vertices. An edge that the
// frame lacks alone comes after them all, where the other frame would put it: its star is the one that it
// has there, plus the number of vertices. Within a star, links are in the frame's order of their edges.
func (m *motion) rankLinks(which int, stars []int32) []int32 {
	vertices, orders := len(m.Graph.Names), [2][]int32{m.births.Start, m.births.End}
	next := make([]int32, vertices)
	if len(m.ranked.Lines) > vertices { // Some edge is lacked alone.
		next = make([]int32, 2*vertices)
	}
	for _, star := range stars {
		next[star]++
	}
	rank := int32(0)
	for _, v := range orders[which] {
		next[v], rank = rank, rank+next[v]
	}
	if lacked := next[vertices:]; len(lacked) > 0 {
		for _, v := range orders[1-which] {
			lacked[v], rank = rank, rank+lacked[v]
		}
	}
	place := func(link int32) {
		star := stars[link]
		stars[link] = next[star]
		next[star]++
	}
	if m.IsWhole() {
		for link := range int32(len(stars)) {
			place(link)
		}
		return stars
	}
	first := make([]int32, len(m.Graph.Edges)+1) // by edge: its first link
	for link, edge := range m.edgeOf {
		first[edge+1] = int32(link + 1)
	}
	for _, edge := range m.CellOrder(which, true) {
		for link := first[edge]; link < first[edge+1]; link++ {
			place(link)
		}
	}
	return stars
}
