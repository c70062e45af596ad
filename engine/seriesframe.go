package engine

import (
	"fmt"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/vinestore/vinestore/engine/internal/clique"
	"github.com/vinestore/vinestore/engine/internal/frame"
)

// A Still is one frame of a [Series], complete in itself: a graph with a value on each
// carrier. Its pairing depends on nothing else, since cells are ordered by value, then by
// carrier and then by number. It must not be changed, and is safe for concurrent use.
//
// Its cells are numbered as its graph's vertices and then its edges.
type Still struct {
	Graph *Graph
	// Values holds each carrier's value, or NaN if it is absent.
	Values []float64
	// VerticesAt is that of the series.
	VerticesAt *float64

	traits

	converting sync.Once
	converted  *frame.Frame
	holes      atomic.Pointer[[]clique.Hole] // once they have been found
}

// traits are what a Still keeps of its series.
type traits struct {
	// A frame that is filled by Still.Fill, and not by its series, has no vines on its holes.
	filled, holesHaveVines, noVines bool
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
	g, err := s.graphOf(before, f)
	if err != nil {
		return nil, err
	}
	if err := s.checkFrame(g, f.Frame); err != nil {
		return nil, err
	}
	next := &Still{Graph: g, Values: f.Values, VerticesAt: s.VerticesAt}
	next.traits = traits{filled: s.Filled, holesHaveVines: s.Filled && !s.NoVines, noVines: s.NoVines}
	if f.Carriers != nil || len(f.Values) == 0 {
		if before != nil && !s.Changing {
			next.Values = slices.Clone(before.Values)
		} else {
			next.Values = slices.Repeat([]float64{math.NaN()}, g.Carriers())
		}
		f.Apply(next.Values)
	}
	return next, nil
}

// graphOf returns the graph of a frame. If that equals the graph of before, it returns the same
// pointer, by which a step knows that the graph has not changed.
func (s *Series) graphOf(before *Still, f SeriesFrame) (*Graph, error) {
	g := s.Graph
	if s.Changing {
		g.Names, g.Edges = f.Names, f.Edges
	} else if f.Names != nil || f.Edges != nil {
		return nil, inputError("the frame brings a graph, and the series keeps to the one that it began with")
	}
	if before != nil && (!s.Changing || slices.Equal(g.Names, before.Graph.Names) && slices.Equal(g.Edges, before.Graph.Edges)) {
		return before.Graph, nil
	}
	if s.VerticesAt != nil && (!g.OnEdges || !isFinite(*s.VerticesAt)) {
		return nil, inputError("only with values on edges can the vertices be made to enter at a value, and it must be finite")
	}
	if s.Filled && g.Extended {
		return nil, errFilledExtended
	}
	if s.Filled && s.Grid != nil {
		return nil, inputError("a grid cannot be filled")
	}
	entries := 1
	for _, length := range s.Grid {
		entries = min(entries*min(max(length, 0), MaxEvents), MaxEvents+1)
	}
	if s.Grid != nil && (s.Changing || entries != len(g.Names)) {
		return nil, inputError(fmt.Sprintf("the graph is no grid of shape %v", s.Grid))
	}
	return &g, g.check()
}

func (s *Series) checkFrame(g *Graph, f Frame) error {
	if f.Carriers != nil || len(f.Values) != g.Carriers() {
		// The carriers must be ones that a sweep would take. The values may be NaN, so zeros replace them.
		if err := g.CheckFrame(Frame{Carriers: f.Carriers, Values: make([]float64, len(f.Values))}); err != nil {
			return err
		}
	}
	sign, earliest := g.layout().Sign(), math.Inf(-1)
	if s.VerticesAt != nil {
		earliest = sign * *s.VerticesAt
	}
	for i, value := range f.Values {
		if math.IsInf(value, 0) {
			return inputError(fmt.Sprintf("the frame gives %s the value %v, which is not finite", g.carrier(f.carrier(i)), value))
		}
		if sign*value < earliest {
			return inputError(fmt.Sprintf("the frame gives %s the value %v, which comes before the vertices enter at %v",
				g.carrier(f.carrier(i)), value, *s.VerticesAt))
		}
	}
	return nil
}

// whole returns s as the packages below engine take it.
func (s *Still) whole() *frame.Frame {
	s.converting.Do(func() {
		s.converted = &frame.Frame{Graph: s.Graph.layout(), Values: s.Values, VerticesAt: s.VerticesAt}
	})
	return s.converted
}

// Size returns how many vertices and edges are present.
func (s *Still) Size() (vertices, edges int) { return s.whole().Size() }
