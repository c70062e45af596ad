package engine

import (
	"fmt"
	"slices"

	"github.com/vinestore/vinestore/engine/internal/event"
	"github.com/vinestore/vinestore/engine/internal/frame"
)

// Begin computes the barcode of a sweep's first frame, which must give every
// carrier a value.
func Begin(g Graph, first Frame) (*State, error) {
	base, err := newSweepBase(g)
	if err != nil {
		return nil, err
	}
	if err := g.CheckFrame(first); err != nil {
		return nil, err
	}
	if len(first.Values) < g.Carriers() {
		return nil, inputError(fmt.Sprintf("the first frame gives %d of the %d values", len(first.Values), g.Carriers()))
	}
	s := &State{Base: base, Frame: make([]float64, g.Carriers())}
	first.Apply(s.Frame)
	s.Order = g.layout().EventOrder((&frame.Frame{Graph: g.layout(), Values: s.Frame}).Order())
	if err := s.pair(); err != nil {
		return nil, err
	}
	s.numberVines()
	return s, nil
}

// newSweepBase checks a graph and numbers its events.
func newSweepBase(g Graph) (*Base, error) {
	for i, edge := range g.Edges {
		if min(edge[0], edge[1]) < 0 {
			return nil, inputError(fmt.Sprintf("edge %d has a negative vertex number", i))
		}
	}
	base, err := newBase(Filtration{Names: g.Names, Events: event.Cast[Event](g.layout().Events())})
	if err != nil {
		return nil, err
	}
	base.Graph = &g
	return base, nil
}

// CheckFrame returns an error that matches ErrInvalid unless f fits the graph.
func (g *Graph) CheckFrame(f Frame) error {
	if err := f.checkCarriers(g.Carriers(), g.carrier); err != nil {
		return err
	}
	for i, value := range f.Values {
		if !isFinite(value) {
			return inputError(fmt.Sprintf("the frame gives %s the value %v, which is not finite", g.carrier(f.carrier(i)), value))
		}
	}
	return nil
}

// checkCarriers returns an error unless the frame gives one value each to some or all of so many carriers.
func (f Frame) checkCarriers(count int, cellOf func(carrier int32) Cell) error {
	switch {
	case f.Carriers != nil && len(f.Carriers) != len(f.Values):
		return inputError(fmt.Sprintf("the frame has %d values for %d carriers", len(f.Values), len(f.Carriers)))
	case f.Carriers == nil && len(f.Values) != 0 && len(f.Values) != count:
		return inputError(fmt.Sprintf("the frame has %d values, and the graph takes %d", len(f.Values), count))
	}
	sorted := slices.Clone(f.Carriers)
	slices.Sort(sorted)
	for i, c := range sorted {
		if c < 0 || int(c) >= count {
			return inputError(fmt.Sprintf("the frame names carrier %d, and the graph has %d", c, count))
		}
		if i > 0 && c == sorted[i-1] {
			return inputError(fmt.Sprintf("the frame gives %s two values", cellOf(c)))
		}
	}
	return nil
}

func (g *Graph) carrier(c int32) Cell {
	if g.OnEdges {
		return Cell{g.Names[g.Edges[c][0]], g.Names[g.Edges[c][1]]}
	}
	return Cell{U: g.Names[c]}
}

func (f Frame) carrier(i int) int32 {
	if f.Carriers == nil {
		return int32(i)
	}
	return f.Carriers[i]
}

// Apply writes the frame's values over those of the frame before.
func (f Frame) Apply(values []float64) {
	for i, value := range f.Values {
		values[f.carrier(i)] = value
	}
}
