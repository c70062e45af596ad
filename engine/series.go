package engine

import (
	"fmt"
	"slices"

	"github.com/vinestore/vinestore/engine/internal/grid"
)

// A Series says how to read a sequence of frames whose vineyard is followed
// without making its switches. Each frame is a [Still], and a [Transition] says
// where the vines go from one to the next.
type Series struct {
	// Graph is the shape on which the values move. If Changing is set, only its
	// OnEdges, Extended and Descending count.
	Graph Graph
	// Changing says that each frame brings a graph of its own. Vertices are the
	// same in two frames if their names are.
	Changing bool
	// VerticesAt, with values on edges, is where the vertices enter. If it is nil
	// they enter at 0, or at the frame's first value if that comes earlier.
	VerticesAt *float64
	// Grid is the shape of the array whose entries, last index fastest, are the
	// graph's vertices. It is nil for any other graph.
	Grid []int
	// Filled fills every triangle, so that dimension 1 counts holes. See [Barcode.Fill].
	Filled bool
	// NoVines follows no vines, so that a frame costs no more than storing its values. Every
	// bar then has the vine [NoVine], and there are no moments between frames.
	NoVines bool
}

// A SeriesFrame is one frame of a [Series]. A value of NaN makes its cell absent,
// and an absent vertex takes its edges with it. Carriers that the frame leaves
// out stay as they were, which is absent before their first value.
type SeriesFrame struct {
	Frame
	// Names and Edges are, in a Changing series, the frame's whole graph. The
	// Frame's carriers are then this graph's, and those left out are absent.
	Names []string
	Edges [][2]int32
}

// NewGrid returns the series of arrays of a shape, such as images. Each entry is a
// vertex, named by its indices as in "row,column", and joined to its nearest neighbours.
func NewGrid(shape ...int) (Series, error) {
	vertices, edges := min(len(shape), 1), 0
	for _, length := range shape {
		if length < 1 {
			return Series{}, inputError(fmt.Sprintf("a grid of shape %v has no entries", shape))
		}
		if length <= MaxEvents {
			vertices, edges = vertices*length, edges*length+vertices*(length-1)
		}
		if length > MaxEvents || vertices+edges > MaxEvents {
			return Series{}, inputError(fmt.Sprintf("a grid of shape %v has more than %d vertices and edges", shape, MaxEvents))
		}
	}
	if vertices == 0 {
		return Series{}, inputError("a grid needs a shape")
	}
	return Series{Graph: Graph{Names: grid.Names(shape, vertices), Edges: grid.Edges(shape, vertices, edges)}, Grid: slices.Clone(shape)}, nil
}
