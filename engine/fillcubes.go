package engine

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/vinestore/vinestore/engine/internal/cliquezigzag"
	"github.com/vinestore/vinestore/engine/internal/effort"
	"github.com/vinestore/vinestore/engine/internal/event"
	"github.com/vinestore/vinestore/engine/internal/grid"
	"github.com/vinestore/vinestore/engine/internal/ints"
)

// FilledCubes is [Barcode.Filled] for a filtration, also a zigzag, on a part of the graph that [NewGrid] gives
// for a shape. In place of triangles it fills each square and cube, for as long as all its edges are there.
// The creator and destroyer of a hole or a void are edges.
//
// A vertex or an edge that the grid lacks gives an error that matches ErrInvalid.
func (b *Barcode) FilledCubes(shape []int) (*Barcode, error) {
	g := grid.Grid{Shape: shape}
	pixels, _ := g.Size(MaxEvents)
	isRegular := len(shape) > 0 && len(shape) <= grid.MaxAxes && slices.Min(shape) > 0 && pixels < MaxEvents
	if err := checkFillable(b.isExtended(), &gridShape{isRegular: isRegular}); err != nil {
		return nil, err
	}
	pixelOf := make([]int32, len(b.state.Names))
	for v, name := range b.state.Names {
		if pixelOf[v] = g.Pixel(name); pixelOf[v] == none {
			return nil, inputError(fmt.Sprintf("a grid of shape %v has no vertex %q", shape, name))
		}
	}
	for _, e := range b.state.Events {
		if !e.IsVertex() && !e.Delete && !g.AreNearest(pixelOf[e.U], pixelOf[e.V]) {
			return nil, inputError(fmt.Sprintf("a grid of shape %v has no edge %s", shape, b.state.Cell(e)))
		}
	}
	return b.filledBy(&cubeFiller{zigzagFiller{b}, g, pixels, pixelOf}), nil
}

// A cubeFiller fills the squares and cubes of a zigzag on a grid. The detail of a tunnel is as in a zigzagFiller.
type cubeFiller struct {
	zigzag  zigzagFiller // for its events
	grid    grid.Grid
	pixels  int
	pixelOf []int32 // by vertex
}

// events is that of a zigzagFiller, with pixels for vertices.
func (f *cubeFiller) events() ([]event.Event, []int32, error) {
	events, twin, err := f.zigzag.events()
	for i := range events {
		e := &events[i]
		e.U = f.pixelOf[e.U]
		if !e.IsVertex() {
			e.V = f.pixelOf[e.V]
		}
	}
	return events, twin, err
}

func (f *cubeFiller) holes(meter *effort.Meter) (holes []hole, err error) {
	events, twin, err := f.events()
	if err != nil || f.grid.Dimensions() < 2 {
		return nil, err
	}
	if f.grid.Dimensions() == 3 {
		release := meter.Mark()
		tunnels, _, err := cliquezigzag.Tunnels(f.pixels, events, twin, false, meter)
		if err != nil {
			return nil, err
		}
		release()
		holes = zigzagHoles(tunnels, len(events))
	}
	return f.appendEnclosed(holes, events, meter)
}

// appendEnclosed appends the holes of an image or the voids of a volume, by birth. They are the components of
// what the zigzag leaves empty.
func (f *cubeFiller) appendEnclosed(holes []hole, events []event.Event, meter *effort.Meter) ([]hole, error) {
	empty, err := f.grid.Complement(events, meter)
	const bytesPerEvent = 50 // of Compute
	if err != nil || !meter.Hold(bytesPerEvent*int64(len(empty.Events))) {
		return nil, meter.Err()
	}
	numbers := grid.Grid{Shape: []int{empty.Vertices}}.Names()
	state, err := Compute(Filtration{Names: numbers, Events: event.Cast[Event](empty.Events)})
	if err := cmp.Or(err, meter.Err()); err != nil {
		return nil, err
	}
	for bar := range state.Barcode(nil).pairs() {
		if bar.Dim > 0 {
			break
		}
		h := hole{dim: int32(f.grid.Dimensions() - 1), creator: empty.Causes[bar.Birth-1], destroyer: none, vine: NoVine}
		if bar.Death < len(empty.Events) {
			h.destroyer = empty.Causes[bar.Death]
		}
		if h.creator != none { // The others are the outside, and the parts that it is built of.
			holes = append(holes, h)
		}
	}
	return holes, nil
}

func (f *cubeFiller) loops() (func(hole) []int32, error) {
	events, twin, err := f.events()
	if err != nil {
		return nil, err
	}
	var pixelsRound func(hole) []int32
	if f.grid.Dimensions() == 3 {
		_, loops, err := cliquezigzag.Tunnels(f.pixels, events, twin, true, limited(context.Background()))
		if err != nil {
			return nil, err
		}
		pixelsRound = func(h hole) []int32 { return slices.Clone(loops[h.detail]) }
	} else {
		replay := f.grid.NewReplay(events)
		pixelsRound = func(h hole) []int32 { return replay.Loop(h.creator) }
	}
	vertexOf := ints.Ranks(f.pixelOf, f.pixels)
	return func(h hole) []int32 {
		loop := pixelsRound(h)
		for i, pixel := range loop {
			loop[i] = vertexOf[pixel]
		}
		return loop
	}, nil
}
