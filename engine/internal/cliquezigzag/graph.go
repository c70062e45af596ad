package cliquezigzag

import (
	"github.com/vinestore/vinestore/engine/internal/ints"
	"github.com/vinestore/vinestore/internal/cellmap"
)

// Edges are numbered from 1 in the order of their deletions, so a higher one lasts longer.
const noEdge = 0

// An edge is one lifetime of an edge.
type edge struct {
	ends [2]int32
	// added counts the edges that were added before it.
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
	arcs    [][]arc // by vertex
	// byEnds holds the latest edge between two vertices. It cannot forget a deleted one, so it is
	// filled afresh when it has no room left.
	byEnds         cellmap.Map
	capacity, room int
}

// newGraph returns a graph without edges. It takes the highest degree that each vertex will have,
// and the capacity of byEnds, which must exceed the number of edges that are ever alive at once.
func newGraph(edges []edge, degrees []int32, arcs, capacity int) graph {
	g := graph{edges: edges, arcs: make([][]arc, len(degrees)), byEnds: cellmap.New(capacity), capacity: capacity, room: capacity}
	space := make([]arc, arcs)
	for v, degree := range degrees {
		g.arcs[v], space = space[:0:degree], space[degree:]
	}
	return g
}

// between returns the edge between two vertices. If there is none, the result is at most g.deleted.
func (g *graph) between(u, v int32) int32 {
	if e := g.byEnds.Find(u, v); e != nil {
		return *e
	}
	return noEdge
}

func (g *graph) add(e int32, b *budget) {
	if g.room == 0 {
		g.forgetDeleted(b)
	}
	g.room--
	ends := g.edges[e].ends
	*g.byEnds.Add(ends[0], ends[1]) = e
	for side, v := range ends {
		g.edges[e].index[side] = int32(len(g.arcs[v]))
		g.arcs[v] = append(g.arcs[v], arc{ends[1-side], e})
	}
}

func (g *graph) forgetDeleted(b *budget) {
	clear(g.byEnds)
	g.room = g.capacity
	for v, arcs := range g.arcs {
		if !b.spend(1 + len(arcs)) {
			return
		}
		for _, a := range arcs {
			if a.to > int32(v) {
				*g.byEnds.Add(int32(v), a.to) = a.edge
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
