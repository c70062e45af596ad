package cliquezigzag

import (
	"context"

	"github.com/vinestore/vinestore/engine/internal/event"
)

// A Hole is a bar of dimension 1, as the positions of the events that create and destroy it.
// Death is len(events) if nothing does.
type Hole struct{ Birth, Death int32 }

// Holes returns the holes of a valid zigzag, sorted by Birth and then by Death. An edge comes and goes
// in one step with its triangles, so an event may create or destroy several holes, but never both.
//
// memory is the most bytes to use, or 0 for no limit. The error is that of ctx, or a
// *memory.Exceeded whose Need is what the work had come to when it was refused. If ctx ends early, the
// events may still be read for a moment after the call, so they must not be changed.
func Holes(ctx context.Context, vertices int, events []event.Event, memory int64) ([]Hole, error) {
	holes, _, err := newZigzag(ctx, vertices, events, memory).run(false)
	return holes, err
}

// Loops returns what Holes does, and the vertices of a simple cycle round each hole just after its birth.
// If the addition of an edge creates the hole, that is a shortest cycle through the edge, and starts with
// the event's U and V. If the deletion of uv does, it is a square u, w, v, w′. The squares of one
// deletion are independent and span its holes, but a square need not be filled at the Death beside it.
func Loops(ctx context.Context, vertices int, events []event.Event, memory int64) (holes []Hole, loops [][]int32, err error) {
	return newZigzag(ctx, vertices, events, memory).run(true)
}
