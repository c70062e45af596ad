package cliquezigzag

import (
	"math"

	"github.com/vinestore/vinestore/engine/internal/effort"
	"github.com/vinestore/vinestore/engine/internal/event"
)

// A zigzag holds what its sections share.
type zigzag struct {
	*effort.Meter
	vertices int
	events   []event.Event
	twin     []int32 // by position
	edgeAt   []int32 // by position of an addition: its edge in the present section
	// onGrid says that the vertices are the pixels of a grid, whose squares take the place of triangles.
	onGrid bool

	// patience is how far insertions may get ahead of stepsPerEvent before the zigzag is cut into sections,
	// and shortest is the fewest additions in one. No hole depends on either.
	patience int64
	shortest int
}

// stepsPerEvent is about the work of insertions at which sections begin to be quicker. Contacts and
// moving points take up to 40, and a large grid under churn takes 250.
const stepsPerEvent = 200

func newZigzag(vertices int, events []event.Event, twin []int32, meter *effort.Meter) *zigzag {
	return &zigzag{
		Meter: meter, vertices: vertices, events: events, twin: twin,
		patience: 16*int64(len(events)) + 1<<21, shortest: 1024,
	}
}

// deletion returns the position at which an addition is undone, or the end of the zigzag.
func (z *zigzag) deletion(addition int32) int32 {
	return int32(min(uint32(z.twin[addition]), uint32(len(z.events))))
}

// run tries the zigzag in one piece, and if that takes too long, in sections.
func (z *zigzag) run(withLoops bool) ([]Hole, [][]int32, error) {
	if !z.Hold(effort.BytesOf[int32](len(z.events))) {
		return nil, nil, z.Err()
	}
	z.edgeAt = make([]int32, len(z.events))
	out := &barcode{meter: z.Meter, withLoops: withLoops}
	shared, end := z.Held, int32(len(z.events))
	s := section{to: end}
	for patience := z.patience; z.GoesOn(); patience = math.MaxInt64 {
		next, ok := z.sweep(s, out, patience)
		if ok && s.to == end {
			break
		}
		earliest := int32(0)
		if ok {
			s = next
		} else if s.to < end {
			// Too many holes were open at the cut. Each try is much longer, so the last costs the most.
			earliest = s.to + 3*(s.to-s.from)
		}
		s.to = z.nextCut(s, earliest)
		z.Held = shared + out.bytes + s.bytes()
	}
	if s.from > 0 {
		out.sortDeaths()
	}
	if err := z.Err(); err != nil {
		return nil, nil, err
	}
	return out.holes, out.loops, nil
}

// sweep appends the holes of a section to out, and returns the start of the next section. It appends
// nothing and reports false if its patience runs out, or if too many holes are open for a cut.
func (z *zigzag) sweep(sec section, out *barcode, patience int64) (next section, ok bool) {
	n := z.number(sec)
	if n == nil {
		return next, false
	}
	s := newSweep(z.Meter, out, n)
	if s == nil {
		return next, false
	}
	s.onGrid = z.onGrid
	s.takeOver(sec.holes)
	s.basis.unordered = n.deletions
	for position, e := range z.edgeEvents(section{from: sec.from, to: sec.to}) {
		s.now = position
		if e.Delete {
			s.deleteEdge()
		} else {
			s.addEdge(z.edgeAt[position])
		}
		s.basis.excess = max(0, s.basis.excess-stepsPerEvent)
		if s.basis.excess > patience {
			out.truncate(s.first)
			return next, false
		}
	}
	s.now = sec.to
	switch {
	case int(sec.to) == len(z.events):
		s.endAll()
		return next, true
	case s.canHandOver():
		return section{from: sec.to, held: z.heldAfter(sec), holes: s.handOver()}, true
	default:
		out.truncate(s.first)
		return next, false
	}
}
