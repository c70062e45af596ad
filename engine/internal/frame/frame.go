// Package frame owns a graph with values on it: how its cells and events are numbered and
// ordered ([Graph]), which of them one frame has ([Frame]), and how two frames are laid over each
// other ([Union]). Sweeps and series both build on it.
package frame

import (
	"math"
	"slices"
	"sync"

	"github.com/vinestore/vinestore/engine/internal/ints"
	"github.com/vinestore/vinestore/engine/internal/kinetic"
)

// A Frame is an engine.Still: a graph with a value on each carrier. It must not be changed, and
// is safe for concurrent use.
type Frame struct {
	Graph *Graph
	// Values holds each carrier's value, or NaN if it is absent.
	Values []float64
	// VerticesAt is that of engine.Series.
	VerticesAt *float64

	sorting sync.Once
	sorted  []int32
}

// Order returns the carriers that are present, in the order of the filtration.
func (f *Frame) Order() []int32 {
	f.sorting.Do(func() {
		solver := kinetic.NewSolver(nil)
		f.sorted = solver.Sort(f.Values, f.Graph.Sign())
		solver.Recycle()
	})
	return f.sorted
}

func (f *Frame) hasVertex(v int32) bool { return f.Graph.OnEdges || !math.IsNaN(f.Values[v]) }

func (f *Frame) hasEdge(i int32) bool {
	if f.Graph.OnEdges {
		return !math.IsNaN(f.Values[i])
	}
	return !math.IsNaN(f.Values[f.Graph.Edges[i][0]]) && !math.IsNaN(f.Values[f.Graph.Edges[i][1]])
}

// Size returns how many vertices and edges are present.
func (f *Frame) Size() (vertices, edges int) {
	for v := range int32(len(f.Graph.Names)) {
		if f.hasVertex(v) {
			vertices++
		}
	}
	for i := range int32(len(f.Graph.Edges)) {
		if f.hasEdge(i) {
			edges++
		}
	}
	return vertices, edges
}

// TimedEdges returns the edges that are present in the order of their values, a function that gives
// an edge's value, and the values of the vertices in a new slice.
func (f *Frame) TimedEdges() (edges []int32, value func(int32) float64, births []float64) {
	g, order := f.Graph, f.Order()
	if g.OnEdges {
		first := 0.0
		if len(order) > 0 {
			first = f.Values[order[0]]
		}
		births = slices.Repeat([]float64{f.VerticesValue(first)}, len(g.Names))
		return order, func(i int32) float64 { return f.Values[i] }, births
	}
	rank, later := ints.Ranks(order, len(g.Names)), make([]int32, len(g.Edges))
	edges = make([]int32, 0, len(g.Edges))
	for i, e := range g.Edges {
		if min(rank[e[0]], rank[e[1]]) != none {
			edges, later[i] = append(edges, int32(i)), max(rank[e[0]], rank[e[1]])
		}
	}
	edges = ints.SortedBy(edges, len(order), func(i int32) int32 { return later[i] })
	return edges, func(i int32) float64 { return f.Values[order[later[i]]] }, slices.Clone(f.Values)
}

// VerticesValue returns where the vertices enter when the values are on the edges. first is the
// value of the earliest edge.
func (f *Frame) VerticesValue(first float64) float64 {
	switch {
	case f.VerticesAt != nil:
		return *f.VerticesAt
	case f.Graph.Sign()*first < 0:
		return first
	default:
		return 0
	}
}

// Present returns the graph of just the cells that are present, with the values and the order of
// its carriers. For each of that graph's events, entries has its index in an engine.Numbering of f.
func (f *Frame) Present() (g *Graph, values []float64, carriers, entries []int32) {
	g, values, carriers, entries = f.Graph, f.Values, f.Order(), ints.Identity(int(f.Graph.CellCount()))
	if len(carriers) < len(values) {
		u := NewUnion(f, f)
		g, values, carriers, entries = u.Graph, u.Values(0, math.NaN()), u.CarrierOrder(0), u.Frames[0].Source
	}
	if g.Extended {
		for _, cell := range slices.Backward(entries) {
			entries = append(entries, f.Graph.CellCount()+cell)
		}
	}
	return g, values, carriers, entries
}

// EdgeValue returns the value of an edge, which is NaN if it is absent.
func (f *Frame) EdgeValue(i int32) float64 {
	g := f.Graph
	switch {
	case g.OnEdges:
		return f.Values[i]
	case g.Descending:
		return min(f.Values[g.Edges[i][0]], f.Values[g.Edges[i][1]])
	default:
		return max(f.Values[g.Edges[i][0]], f.Values[g.Edges[i][1]])
	}
}
