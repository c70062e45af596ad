// Package slicer turns the frames of a series into the zigzag of the graphs that they have at one value.
// It takes one frame at a time, and keeps only the lifetimes of cells.
package slicer

import (
	"math"
	"slices"
	"strings"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/engine/timeline"
	"github.com/vinestore/vinestore/internal/cellmap"
)

// A Slicer collects the zigzag. Frame k is at time k, so a cell that is in the frames i to j lives on
// [i − ½, j + 1] with unions between the frames, and on [i, j + ½] with intersections.
type Slicer struct {
	value float64
	// early is how long before its first frame a cell comes, and late how long after its last it goes.
	early, late float64
	frames      int32
	// spans holds the lifetimes that have ended. Their vertices index names, and byName is its
	// inverse once there has been a second graph.
	spans  []timeline.Span
	names  []string
	byName map[string]int32

	// graph is that of the last frame, and nameOf has the index in names of each of its vertices.
	graph  *engine.Graph
	nameOf []int32
	// since holds, for each vertex and then each edge of graph, the first frame of its present lifetime, or absent.
	since []int32
}

const absent = -1

// New returns a Slicer for a value, with unions between the frames or else intersections.
func New(value float64, unions bool) *Slicer {
	if unions {
		return &Slicer{value: value, early: 0.5, late: 1}
	}
	return &Slicer{value: value, late: 0.5}
}

// Add takes the next frame, and its graph with names and edges. Frames that share a graph are quicker if they
// share the pointer.
func (s *Slicer) Add(frame *engine.Still, g *engine.Graph) {
	if g != s.graph {
		s.moveTo(g)
	}
	vertices := len(g.Names)
	if !g.OnEdges {
		for v, value := range frame.Values {
			s.mark(v, s.reaches(value))
		}
		for i, e := range g.Edges {
			s.mark(vertices+i, min(s.since[e[0]], s.since[e[1]]) != absent)
		}
		s.frames++
		return
	}
	for i, value := range frame.Values {
		s.mark(vertices+i, s.reaches(value))
	}
	// The vertices enter together: at VerticesAt, or else at 0 or with the first edge.
	entered := s.reaches(0) || slices.ContainsFunc(frame.Values, s.reaches)
	if frame.VerticesAt != nil {
		entered = s.reaches(*frame.VerticesAt)
	}
	for v := range vertices {
		s.mark(v, entered)
	}
	s.frames++
}

// reaches reports whether a cell with a value has entered. One with NaN never has.
func (s *Slicer) reaches(value float64) bool {
	if s.graph.Descending {
		return value >= s.value
	}
	return value <= s.value
}

// mark records whether a cell is in the present frame.
func (s *Slicer) mark(cell int, isThere bool) {
	if isThere != (s.since[cell] != absent) {
		s.toggle(cell)
	}
}

func (s *Slicer) toggle(cell int) {
	if s.since[cell] == absent {
		s.since[cell] = s.frames
		return
	}
	s.end(cell, float64(s.frames-1)+s.late)
}

func (s *Slicer) end(cell int, time float64) {
	u, v := ends(s.graph, s.nameOf, cell)
	s.spans = append(s.spans, timeline.Span{U: u, V: v, Start: max(float64(s.since[cell])-s.early, 0), End: time})
	s.since[cell] = absent
}

// ends returns a cell of a graph as a Span has it.
func ends(g *engine.Graph, nameOf []int32, cell int) (u, v int32) {
	if cell < len(nameOf) {
		return nameOf[cell], engine.NoVertex
	}
	e := g.Edges[cell-len(nameOf)]
	return nameOf[e[0]], nameOf[e[1]]
}

// moveTo changes the graph. The lifetimes of the cells that the new graph has too go on, and the others end.
func (s *Slicer) moveTo(g *engine.Graph) {
	nameOf, since := s.indexNames(g.Names), slices.Repeat([]int32{absent}, len(g.Names)+len(g.Edges))
	var living []int32
	for cell, first := range s.since {
		if first != absent {
			living = append(living, int32(cell))
		}
	}
	oldCell := cellmap.New(len(living))
	for _, cell := range living {
		*oldCell.Add(ends(s.graph, s.nameOf, int(cell))) = cell
	}
	for cell := 0; cell < len(since) && len(living) > 0; cell++ {
		if old := oldCell.Find(ends(g, nameOf, cell)); old != nil {
			since[cell], s.since[*old] = s.since[*old], absent
		}
	}
	for _, cell := range living {
		s.mark(int(cell), false)
	}
	s.graph, s.nameOf, s.since = g, nameOf, since
}

// indexNames returns the index of each name in s.names, to which it adds the new ones.
func (s *Slicer) indexNames(names []string) []int32 {
	indices := make([]int32, len(names))
	if s.graph == nil { // Most series have just this graph, and so need no map.
		s.names = slices.Clip(names)
		for i := range indices {
			indices[i] = int32(i)
		}
		return indices
	}
	if s.byName == nil {
		s.byName = make(map[string]int32, len(s.names))
		for i, name := range s.names {
			s.byName[name] = int32(i)
		}
	}
	for i, name := range names {
		index, isKnown := s.byName[name]
		if !isKnown {
			name = strings.Clone(name) // It may be a part of a frame's whole record.
			index = int32(len(s.names))
			s.names, s.byName[name] = append(s.names, name), index
		}
		indices[i] = index
	}
	return indices
}

// Events returns how many events the zigzag has at least.
func (s *Slicer) Events() int { return 2 * len(s.spans) }

// Zigzag returns the filtration, in which the cells of the last frame stay. It uses the Slicer up.
func (s *Slicer) Zigzag() (engine.Filtration, error) {
	for cell, first := range s.since {
		if first != absent {
			s.end(cell, math.Inf(1))
		}
	}
	names, spans := s.names, s.spans
	*s = Slicer{}
	f, _, err := timeline.Zigzag(names, spans, false)
	return f, err
}
