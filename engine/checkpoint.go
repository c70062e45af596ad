package engine

import (
	"math"
	"math/bits"

	"github.com/vinestore/vinestore/engine/internal/difference"
)

// never is later than any place in a side's order.
const never = math.MaxInt32

// Checkpoints holds a zigzag's spanning forests at regular places in the
// ascending order (the additions) and in the descending order (the deletions,
// from the last). The forest at a place spans the edges that have entered by
// then, and prefers those that last longest. The one at place 0 is empty.
type Checkpoints struct {
	// Sides holds the difference from each checkpoint to the next.
	Sides [2][]Difference
}

// A Difference lists the edges that join and leave a spanning forest, each by
// the event with which it enters on that side, in ascending order.
type Difference struct{ In, Out []int32 }

// checkpointShift gives the spacing of the checkpoints: a power of two near √m.
func checkpointShift(events int) int { return bits.Len(uint(events)) / 2 }

// checkpointCount is the number of differences on a side.
func checkpointCount(events int) int32 { return int32(events>>checkpointShift(events)) + 1 }

// Checkpoints reads the checkpoint forests off the pairing, in O(m) time. A
// standard filtration needs none.
func (s *State) Checkpoints() (*Checkpoints, error) {
	c := &Checkpoints{}
	if !s.IsZigzag() {
		return c, nil
	}
	twin, err := s.Twins()
	if err != nil {
		return nil, err
	}
	e := newSwitcher(upDown{State: s, twin: twin, zigzag: true}) // spans do not depend on the edges' ends
	for side := range c.Sides {
		c.Sides[side] = make([]Difference, checkpointCount(s.Len()))
	}
	for id := range int32(s.Len()) {
		differences := c.Sides[e.roles[id].side()]
		if span := e.span(id); span.in != span.out {
			differences[span.in].In = append(differences[span.in].In, id)
			if int(span.out) < len(differences) {
				differences[span.out].Out = append(differences[span.out].Out, id)
			}
		}
	}
	return c, nil
}

// evicted returns the place of the edge that evicts an edge from the spanning
// forest of its side. That is the partner of the edge's other event.
func (e *switcher) evicted(s side, edge int32) int32 {
	if twin := e.twin[edge]; twin != none && e.roles[twin].kind() == positiveEdge {
		return e.when(s, e.Partner[twin])
	}
	return never
}

// spans reports whether an edge is in the spanning forest just before a place.
func (e *switcher) spans(s side, edge, place int32) bool {
	if !e.zigzag && e.roles[edge].kind() == positiveEdge {
		return false
	}
	return e.when(s, edge) < place && place <= e.evicted(s, edge)
}

// A span holds the differences in which an edge joins and leaves the forest.
// If it never leaves, out is one past the last.
type span struct{ in, out int32 }

func (e *switcher) span(id int32) span {
	if e.roles[id].kind() == vertexRole {
		return span{}
	}
	s, shift := e.roles[id].side(), checkpointShift(len(e.twin))
	return span{e.when(s, id) >> shift, min(e.evicted(s, id)>>shift, checkpointCount(len(e.twin)))}
}

// checkpointSide holds the checkpoints of one side while switches go on.
type checkpointSide struct {
	differences *difference.Index
	spans       []span // by event, as differences has them; both sides share it
	live        []*liveForest
}

// loadCheckpoints sets up the stored checkpoints, and catches up on all the
// switches made since they were stored.
func (e *switcher) loadCheckpoints() {
	count := checkpointCount(len(e.twin))
	spans := make([]span, len(e.twin))
	e.edges.checkpoints = &[2]checkpointSide{}
	for s := range e.edges.checkpoints {
		e.edges.checkpoints[s] = checkpointSide{differences: difference.New(int(count) + 1), spans: spans}
		if stored := e.edges.stored; stored != nil && len(stored.Sides[s]) == int(count) {
			for i, d := range stored.Sides[s] {
				for _, edge := range d.In {
					spans[edge] = span{int32(i), count}
				}
				for _, edge := range d.Out {
					spans[edge].out = int32(i)
				}
			}
		}
	}
	for id, span := range spans {
		e.edges.checkpoints[e.roles[id].side()].differences.Toggle(int32(id), span.in, span.out)
		e.catchUpOn(int32(id))
	}
	e.edges.stored, e.edges.touched = nil, e.edges.touched[:0]
}

// catchUpOn corrects the differences for one event, and reports whether it had to.
func (e *switcher) catchUpOn(id int32) bool {
	c := &e.edges.checkpoints[e.roles[id].side()]
	was, is := c.spans[id], e.span(id)
	if was == is || was.in == was.out && is.in == is.out {
		return false
	}
	c.differences.Toggle(id, was.in, is.in)
	c.differences.Toggle(id, was.out, is.out)
	c.spans[id] = is
	return true
}

// catchUp brings the differences up to date, and tells the live forests what
// they have missed.
func (e *switcher) catchUp() {
	for _, id := range e.edges.touched {
		if e.catchUpOn(id) {
			for _, forest := range e.edges.checkpoints[e.roles[id].side()].live {
				forest.miss(id)
			}
		}
	}
	e.edges.touched = e.edges.touched[:0]
}

// noteForCheckpoints takes note of a switch that may change a checkpoint: an
// exchange, or one across a checkpoint's place.
func (e *switcher) noteForCheckpoints(position, a, b int32, exchanged bool) {
	if !exchanged && !e.isAcrossCheckpoint(position) {
		return
	}
	for _, id := range [2]int32{a, b} {
		if e.roles[id].kind() != vertexRole {
			e.edges.touched = append(e.edges.touched, id, e.twin[id], e.twin[e.Partner[id]])
		}
	}
	if len(e.edges.touched) > max(len(e.twin)/4, 64) {
		e.edges.checkpoints = nil // they are not being used; start again if they ever are
	}
}

func (e *switcher) isAcrossCheckpoint(position int32) bool {
	mask := int32(1)<<checkpointShift(len(e.twin)) - 1
	return (position+1)&mask == 0 || e.time(descending, position)&mask == 0
}
