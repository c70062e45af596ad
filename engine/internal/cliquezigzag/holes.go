package cliquezigzag

import (
	"github.com/vinestore/vinestore/engine/internal/effort"
	"github.com/vinestore/vinestore/engine/internal/event"
)

// A Hole is a bar of dimension 1, as the positions of the events that create and destroy it.
// Death is len(events) if nothing does.
type Hole struct{ Birth, Death int32 }

// Holes returns the holes of a valid zigzag, sorted by Birth and then by Death. An edge comes and goes
// in one step with its triangles, so an event may create or destroy several holes, but never both.
//
// twin holds the position of each event's twin. For a cell that is never deleted, that is -1 or past the end.
// The only errors are the meter's.
func Holes(vertices int, events []event.Event, twin []int32, meter *effort.Meter) ([]Hole, error) {
	holes, _, err := newZigzag(vertices, events, twin, meter).run(false)
	return holes, err
}

// Loops returns what Holes does, and the vertices of a simple cycle round each hole just after its birth.
// If the addition of an edge creates the hole, that is a shortest cycle through the edge, and starts with
// the event's U and V. If the deletion of uv does, it is a square u, w, v, w′. The squares of one
// deletion are independent and span its holes, but a square need not be filled at the Death beside it.
func Loops(vertices int, events []event.Event, twin []int32, meter *effort.Meter) (holes []Hole, loops [][]int32, err error) {
	return newZigzag(vertices, events, twin, meter).run(true)
}

// Tunnels is Holes, or with withLoops Loops, for a zigzag on the voxels of a volume that joins only nearest
// neighbours. Its squares are filled. The loop of a tunnel that a deletion opens goes round two of them.
func Tunnels(pixels int, events []event.Event, twin []int32, withLoops bool, meter *effort.Meter) (holes []Hole, loops [][]int32, err error) {
	z := newZigzag(pixels, events, twin, meter)
	z.onGrid = true
	return z.run(withLoops)
}
