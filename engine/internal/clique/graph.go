package clique

import (
	"slices"

	"github.com/vinestore/vinestore/engine/internal/effort"
)

const none = -1

// A graph has its edges numbered in their order at the start of some stretch of time.
type graph struct {
	vertices int
	edges    [][2]int32
	// By edge: its rank at the end of the stretch, and a rank that another edge must stay under there to
	// be below it throughout. The two differ only for an edge that follows the higher of two lines.
	// Both are nil if nothing moves.
	end, floor []int32

	// A dense graph has a matrix of its edges, and any other has sorted lists of neighbours.
	matrix     []int32 // each edge plus one
	first      []int32 // by vertex: where its list starts
	neighbours []neighbour
}

type neighbour struct{ vertex, edge int32 }

// isBelow reports whether edge f is certain to stay below edge e.
func (g *graph) isBelow(f, e int32) bool { return f < e && (g.end == nil || g.end[f] < g.floor[e]) }

// isDense reports whether a matrix and sets of bits take little more memory than lists would.
func (g *graph) isDense() bool { return g.vertices*g.vertices <= 32*len(g.edges) }

// index builds the matrix or the lists, unless the meter forbids that.
func (g *graph) index(meter *effort.Meter) {
	switch {
	case g.isDense() && meter.Hold(4*int64(g.vertices)*int64(g.vertices)):
		g.matrix = make([]int32, g.vertices*g.vertices)
		for e, ends := range g.edges {
			u, v := int(ends[0]), int(ends[1])
			g.matrix[u*g.vertices+v], g.matrix[v*g.vertices+u] = int32(e+1), int32(e+1)
		}
	case meter.Hold(32 * int64(len(g.edges))):
		// Lists in the order of the edges, read vertex by vertex, fill lists in the order of the vertices.
		var byEdge []neighbour
		g.first, byEdge = neighbourLists(g.vertices, g.edges)
		g.neighbours = make([]neighbour, len(byEdge))
		next := slices.Clone(g.first)
		for v := range int32(g.vertices) {
			for _, n := range byEdge[g.first[v]:g.first[v+1]] {
				g.neighbours[next[n.vertex]] = neighbour{v, n.edge}
				next[n.vertex]++
			}
		}
	}
}

// neighbourLists returns the neighbours of all vertices, those of v from first[v] to first[v+1], in the
// order of their edges.
func neighbourLists(vertices int, edges [][2]int32) (first []int32, all []neighbour) {
	first, all = make([]int32, vertices+2), make([]neighbour, 2*len(edges))
	for _, ends := range edges {
		first[ends[0]+2]++
		first[ends[1]+2]++
	}
	for v := range vertices {
		first[v+2] += first[v+1]
	}
	for e, ends := range edges {
		for side, v := range ends {
			all[first[v+1]] = neighbour{ends[1-side], int32(e)}
			first[v+1]++
		}
	}
	return first[:vertices+1], all
}

func (g *graph) list(v int32) []neighbour { return g.neighbours[g.first[v]:g.first[v+1]] }

// edge returns the edge between two vertices, or none.
func (g *graph) edge(u, v int32) int32 {
	if g.matrix != nil {
		return g.matrix[int(u)*g.vertices+int(v)] - 1
	}
	list := g.list(u)
	for len(list) > 1 {
		if half := len(list) / 2; list[half].vertex <= v {
			list = list[half:]
		} else {
			list = list[:half]
		}
	}
	if len(list) == 0 || list[0].vertex != v {
		return none
	}
	return list[0].edge
}

// sides returns the other sides of the triangle of an edge and an apex.
func (g *graph) sides(e, apex int32) [3]int32 {
	return [3]int32{g.edge(g.edges[e][0], apex), g.edge(g.edges[e][1], apex), none}
}
