package engine

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/vinestore/vinestore/engine/internal/clique"
	"github.com/vinestore/vinestore/engine/internal/frame"
	"github.com/vinestore/vinestore/engine/internal/grid"
	"github.com/vinestore/vinestore/engine/internal/ints"
)

// A Still is one frame of a [Series], complete in itself: a graph with a value on each
// carrier. Its pairing depends on nothing else, since cells are ordered by value, then by
// carrier and then by number. It must not be changed, and is safe for concurrent use.
//
// Its cells are numbered as its graph's vertices and then its edges.
type Still struct {
	// Graph lacks its names and edges if that of its series does.
	Graph *Graph
	// Values holds each carrier's value, or NaN if it is absent.
	Values []float64
	// VerticesAt is that of the series.
	VerticesAt *float64

	traits

	converting sync.Once
	converted  *frame.Frame
	// found keeps the holes of a filled frame.
	found struct {
		edges  memo[[]clique.Hole]
		pixels memo[[]grid.Bar]
	}
}

// traits are what a Still keeps of its series.
type traits struct {
	// A frame that is filled by Still.Fill, and not by its series, has no vines on its holes.
	filled, holesHaveVines, noVines bool
	grid                            *gridShape // nil for any other graph
}

// withValues returns another frame of the same series.
func (s *Still) withValues(g *Graph, values []float64) *Still {
	return &Still{Graph: g, Values: values, VerticesAt: s.VerticesAt, traits: s.traits}
}

// Still checks a frame, and fills in what it leaves out from before, which is the Still of the
// previous frame or nil.
//
// The result keeps the frame's slices. A bad frame gives an error that matches ErrInvalid.
func (s *Series) Still(before *Still, f SeriesFrame) (*Still, error) {
	next := &Still{Values: f.Values, VerticesAt: s.VerticesAt}
	next.traits = traits{filled: s.Filled, holesHaveVines: s.Filled && !s.NoVines, noVines: s.NoVines}
	if err := s.setGraph(next, before, f); err != nil {
		return nil, err
	}
	if err := next.check(f.Frame); err != nil {
		return nil, err
	}
	if f.Carriers != nil || len(f.Values) == 0 {
		if before != nil && !s.Changing {
			next.Values = slices.Clone(before.Values)
		} else {
			next.Values = slices.Repeat([]float64{math.NaN()}, next.carriers())
		}
		f.Apply(next.Values)
	}
	return next, nil
}

// setGraph gives a frame its graph. If that equals the graph of before, it gets the same
// pointer, by which a step knows that the graph has not changed.
func (s *Series) setGraph(next, before *Still, f SeriesFrame) (err error) {
	g := s.Graph
	if s.Changing {
		g.Names, g.Edges = f.Names, f.Edges
	} else if f.Names != nil || f.Edges != nil {
		return inputError("the frame brings a graph, and the series keeps to the one that it began with")
	}
	if before != nil && (!s.Changing || slices.Equal(g.Names, before.Graph.Names) && slices.Equal(g.Edges, before.Graph.Edges)) {
		next.Graph, next.grid = before.Graph, before.grid
		return nil
	}
	if s.VerticesAt != nil && (!g.OnEdges || !isFinite(*s.VerticesAt)) {
		return inputError("only with values on edges can the vertices be made to enter at a value, and it must be finite")
	}
	next.Graph = &g
	if s.Grid != nil {
		if next.grid, err = s.newGridShape(); err != nil {
			return err
		}
	} else if s.Neighbours != 0 {
		return inputError("only a grid has a number of neighbours")
	}
	if s.Filled {
		if err := checkFillable(g.Extended, next.grid); err != nil {
			return err
		}
	}
	if next.isRegularGrid() {
		return checkEventCount(next.eventCount())
	}
	return next.listed().check()
}

// listed returns the graph with its names and edges.
func (s *Still) listed() *Graph {
	if s.grid != nil {
		return s.grid.graph()
	}
	return s.Graph
}

func (s *Still) carriers() int {
	if s.isRegularGrid() {
		return s.grid.pixels
	}
	return s.listed().Carriers()
}

func (s *Still) eventCount() int {
	if s.isRegularGrid() {
		return (s.grid.pixels + s.grid.edges) << ints.Bit(s.Graph.Extended)
	}
	return s.listed().layout().EventCount()
}

// check returns an error unless a frame fits the Still's graph.
func (s *Still) check(f Frame) error {
	carrier := func(c int32) Cell { return s.listed().carrier(c) }
	if err := f.checkCarriers(s.carriers(), carrier); err != nil {
		return err
	}
	sign, earliest := s.Graph.layout().Sign(), math.Inf(-1)
	if s.VerticesAt != nil {
		earliest = sign * *s.VerticesAt
	}
	for i, value := range f.Values {
		if math.IsInf(value, 0) {
			return inputError(fmt.Sprintf("the frame gives %s the value %v, which is not finite", carrier(f.carrier(i)), value))
		}
		if sign*value < earliest {
			return inputError(fmt.Sprintf("the frame gives %s the value %v, which comes before the vertices enter at %v",
				carrier(f.carrier(i)), value, *s.VerticesAt))
		}
	}
	return nil
}

// whole returns s as the packages below engine take it.
func (s *Still) whole() *frame.Frame {
	s.converting.Do(func() {
		s.converted = &frame.Frame{Graph: s.listed().layout(), Values: s.Values, VerticesAt: s.VerticesAt}
	})
	return s.converted
}

// Size returns how many vertices and edges are present.
func (s *Still) Size() (vertices, edges int) {
	switch {
	case !s.isRegularGrid():
		return s.whole().Size()
	case slices.ContainsFunc(s.Values, math.IsNaN):
		return s.pixelOrder().Size()
	default:
		return s.grid.pixels, s.grid.edges
	}
}
