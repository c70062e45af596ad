package cliquezigzag

import (
	"github.com/vinestore/vinestore/engine/internal/effort"
	"github.com/vinestore/vinestore/engine/internal/ints"
	"github.com/vinestore/vinestore/internal/cellmap"
)

// Edges are numbered from 1 in the order of their deletions, so a higher one lasts longer.
const noEdge = 0

// An edge is one lifetime of an edge.
type edge struct {
	ends [2]int32
	// added is the position of its addition, or minus its number if it is there from the start.
	added int32
	// index tells where it stands in the lists of its ends, while it is alive.
	index [2]int32
}

// An arc leads along an edge to a vertex.
type arc struct{ to, edge int32 }

// A graph holds the edges that are alive.
type graph struct {
	edges   []edge
	deleted int32   // the edges up to this one are gone
	arcs    [][]arc // by vertex, with room for its highest degree
	// marks holds, by vertex, its arc to the centre of a star.
	marks []arc
	// atHubs holds the latest edge between a hub and another vertex. It cannot forget a deleted one,
	// so it is filled afresh when it has no room left.
	atHubs         cellmap.Map
	capacity, room int
}

// hubDegree is the degree that makes a vertex a hub, if it ever has it.
const hubDegree = 32

// newGraph returns a graph without edges. It takes the highest degree that each vertex will have, their
// sum, and the capacity of atHubs, which must exceed the number of edges that are ever alive at once.
func newGraph(edges []edge, degrees []int32, arcs, capacity int) graph {
	g := graph{
		edges: edges, arcs: make([][]arc, len(degrees)), marks: make([]arc, len(degrees)),
		atHubs: cellmap.New(capacity), capacity: capacity, room: capacity,
	}
	space := make([]arc, arcs)
	for v, degree := range degrees {
		g.arcs[v], space = space[:0:degree], space[degree:]
	}
	return g
}

func (g *graph) isHub(v int32) bool { return cap(g.arcs[v]) >= hubDegree }

// A star tells which edges one vertex has. It lasts until the next star is made.
type star struct {
	*graph
	centre int32
	marked bool
}

// star prepares for about so many questions on the edges of a vertex. It marks the neighbours, unless
// they are so many that hashing is quicker.
func (g *graph) star(centre int32, questions int) star {
	arcs := g.arcs[centre]
	if len(arcs) >= max(hubDegree, 8*questions) {
		return star{g, centre, false}
	}
	for _, a := range arcs {
		g.marks[a.to] = arc{centre, a.edge}
	}
	return star{g, centre, true}
}

// edgeTo returns the edge from the centre to a vertex. If there is none, it returns a deleted one or noEdge.
func (s star) edgeTo(v int32) int32 {
	if !s.marked {
		return s.hashed(v)
	}
	return s.marks[v].edge * int32(ints.Bit(s.marks[v].to == s.centre))
}

func (s star) hashed(v int32) int32 {
	if e := s.atHubs.Find(s.centre, v); e != nil {
		return *e
	}
	return noEdge
}

func (g *graph) add(e int32, meter *effort.Meter) {
	ends := g.edges[e].ends
	if g.isHub(ends[0]) || g.isHub(ends[1]) {
		if g.room == 0 {
			g.forgetDeleted(meter)
		}
		g.room--
		*g.atHubs.Add(ends[0], ends[1]) = e
	}
	for side, v := range ends {
		g.edges[e].index[side] = int32(len(g.arcs[v]))
		g.arcs[v] = append(g.arcs[v], arc{ends[1-side], e})
	}
}

func (g *graph) forgetDeleted(meter *effort.Meter) {
	clear(g.atHubs)
	g.room = g.capacity
	for v := range int32(len(g.arcs)) {
		if !g.isHub(v) || !meter.Spend(len(g.arcs[v])) {
			continue
		}
		for _, a := range g.arcs[v] {
			if a.to > v || !g.isHub(a.to) {
				*g.atHubs.Add(v, a.to) = a.edge
				g.room--
			}
		}
	}
}

// deleteNext deletes the lowest edge, and returns it.
func (g *graph) deleteNext() int32 {
	g.deleted++
	e := g.edges[g.deleted]
	for side, v := range e.ends {
		arcs := g.arcs[v]
		last := arcs[len(arcs)-1]
		arcs[e.index[side]] = last
		moved := &g.edges[last.edge]
		moved.index[ints.Bit(moved.ends[1] == v)] = e.index[side]
		g.arcs[v] = arcs[:len(arcs)-1]
	}
	return g.deleted
}
