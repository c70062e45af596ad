package cliquezigzag

import (
	"context"

	"github.com/vinestore/vinestore/engine/internal/event"
	"github.com/vinestore/vinestore/engine/internal/twins"
)

// A Hole is a bar of dimension 1, as the positions of the events that create and destroy it.
// Death is len(events) if nothing does.
type Hole struct{ Birth, Death int32 }

// Holes returns the holes of a valid zigzag, sorted by Birth and then by Death. An edge comes and goes
// in one step with its triangles, so an event may create or destroy several holes, but never both.
//
// memory is the most bytes to use, or 0 for no limit. The error is that of ctx, or a
// *memory.Exceeded whose Need is what the work had come to when it was refused.
func Holes(ctx context.Context, vertices int, events []event.Event, memory int64) ([]Hole, error) {
	z := &zigzag{budget: budget{ctx: ctx, limit: memory}, vertices: vertices, events: events, isDense: isDense}
	holes, _, err := z.run(false)
	return holes, err
}

// Loops returns what Holes does, and the vertices of a simple cycle round each hole just after its birth.
// If the addition of an edge creates the hole, that is a shortest cycle through the edge, and starts with
// the event's U and V. If the deletion of uv does, it is a square u, w, v, w′. The squares of one
// deletion are independent.
func Loops(ctx context.Context, vertices int, events []event.Event, memory int64) (holes []Hole, loops [][]int32, err error) {
	z := &zigzag{budget: budget{ctx: ctx, limit: memory}, vertices: vertices, events: events, isDense: isDense}
	return z.run(true)
}

// A zigzag holds what its sections share.
type zigzag struct {
	budget
	vertices int
	events   []event.Event
	// isDense tells where to try a cut. No answer depends on it.
	isDense func(vertices, edges int) bool

	twin   []int32 // by position
	edgeAt []int32 // by position of an addition: its edge in the present section
	degree []int32 // by vertex, for nextCut
}

// deletion returns the position at which an addition is undone, or the end of the zigzag.
func (z *zigzag) deletion(addition int32) int32 {
	return int32(min(uint32(z.twin[addition]), uint32(len(z.events))))
}

func (z *zigzag) run(withLoops bool) ([]Hole, [][]int32, error) {
	z.match()
	out := &barcode{budget: &z.budget, withLoops: withLoops}
	shared, end := z.used, int32(len(z.events))
	var s section
	for earliest := int32(0); z.err == nil && s.to < end; {
		s.to = z.nextCut(s, earliest)
		z.sortHeld(s)
		cut := z.sweep(s, out)
		z.used = shared + out.bytes + bytesOf[int32](cap(s.held))
		// If a hole was open at the cut, the section is tried again at twice the length.
		earliest = s.to + (s.to - s.from)
		if cut && s.to < end {
			s, earliest = z.after(s), 0
		}
	}
	if z.err != nil {
		return nil, nil, z.err
	}
	return out.holes, out.loops, nil
}

// match finds the twins. That takes linear time but cannot be interrupted, so it runs on the side.
func (z *zigzag) match() {
	z.look()
	// An event takes 4 bytes in twin, and up to 8 in the matcher's table, which edgeAt then replaces.
	if !z.reserve(8*int64(len(z.events)) + 28*int64(z.vertices)) {
		return
	}
	matched := make(chan []int32, 1)
	go func() {
		twin, _ := twins.Match(make([]string, z.vertices), z.events, nil)
		matched <- twin
	}()
	select {
	case z.twin = <-matched:
		z.edgeAt, z.degree = make([]int32, len(z.events)), make([]int32, z.vertices)
	case <-z.ctx.Done():
		z.look()
	}
}

// sweep appends the holes of a section to out. If the zigzag goes on and a hole is open at the
// section's end, it appends nothing and returns false.
func (z *zigzag) sweep(sec section, out *barcode) bool {
	n := z.number(sec)
	if n == nil {
		return false
	}
	s, before := newSweep(&z.budget, out, n), len(out.holes)
	if s == nil {
		return false
	}
	for _, position := range sec.held {
		if z.spend(1) {
			s.addEdge(z.edgeAt[position])
		}
	}
	out.truncate(before)
	for position, e := range z.edgeEvents(section{from: sec.from, to: sec.to}) {
		s.now = position
		if e.Delete {
			s.deleteEdge()
		} else {
			s.addEdge(z.edgeAt[position])
		}
	}
	if int(sec.to) < len(z.events) && s.hasHoles() {
		out.truncate(before)
		return false
	}
	s.now = sec.to
	s.endAll()
	return true
}
