package engine

import (
	"context"

	"github.com/vinestore/vinestore/engine/internal/cliquezigzag"
	"github.com/vinestore/vinestore/engine/internal/effort"
	"github.com/vinestore/vinestore/engine/internal/event"
)

// A zigzagFiller fills the triangles of a zigzag. The detail of a hole is its index among all, also
// those of length zero.
type zigzagFiller struct{ *Barcode }

// events returns the events in their present order, with the position of each one's twin, or none in a
// standard filtration.
func (f *zigzagFiller) events() (events []event.Event, twin []int32, err error) {
	byNumber, err := f.state.Twins()
	if err != nil {
		return nil, nil, err
	}
	twin = make([]int32, len(f.state.Order))
	for p, id := range f.state.Order {
		twin[p] = none
		if byNumber[id] != none {
			twin[p] = f.position[byNumber[id]]
		}
	}
	return plain(f.Filtration().Events), twin, nil
}

func (f *zigzagFiller) holes(meter *effort.Meter) ([]hole, error) {
	events, twin, err := f.events()
	if err != nil {
		return nil, err
	}
	found, err := cliquezigzag.Holes(len(f.state.Names), events, twin, meter)
	return zigzagHoles(found, len(events)), err
}

// zigzagHoles converts the holes of a zigzag of so many events.
func zigzagHoles(found []cliquezigzag.Hole, events int) []hole {
	holes := make([]hole, len(found))
	for i, h := range found {
		holes[i] = hole{dim: 1, creator: h.Birth, destroyer: h.Death, vine: NoVine, detail: int32(i)}
		if int(h.Death) == events {
			holes[i].destroyer = none
		}
	}
	return holes
}

func (f *zigzagFiller) loops() (func(hole) []int32, error) {
	events, twin, err := f.events()
	if err != nil {
		return nil, err
	}
	_, loops, err := cliquezigzag.Loops(len(f.state.Names), events, twin, limited(context.Background()))
	return func(h hole) []int32 { return loops[h.detail] }, err
}
