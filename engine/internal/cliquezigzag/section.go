package cliquezigzag

import (
	"iter"

	"github.com/vinestore/vinestore/engine/internal/effort"
	"github.com/vinestore/vinestore/engine/internal/event"
	"github.com/vinestore/vinestore/engine/internal/ints"
)

// A section is the events from one position up to another.
type section struct {
	from, to int32
	// held lists the additions of the edges that are alive at its start.
	held []int32
	// holes lists those that are open there, from the highest key down.
	holes []openHole
}

// bytes returns the memory that a section takes.
func (s section) bytes() int64 {
	bytes := effort.BytesOf[int32](cap(s.held)) + effort.BytesOf[openHole](cap(s.holes))
	for _, h := range s.holes {
		bytes += effort.BytesOf[[2]int32](cap(h.edges))
	}
	return bytes
}

// edgeEvents yields the additions that a section holds, and then its events of edges, with their
// positions. It stops early if the meter ends the work.
func (z *zigzag) edgeEvents(s section) iter.Seq2[int32, event.Event] {
	return func(yield func(int32, event.Event) bool) {
		for i := s.from - int32(len(s.held)); i < s.to && z.Spend(1); i++ {
			position := i
			if i < s.from {
				position = s.held[int(i-s.from)+len(s.held)]
			}
			if e := z.events[position]; !e.IsVertex() && !yield(position, e) {
				return
			}
		}
	}
}

// nextCut returns the first deletion, from earliest on, before which a section has had enough additions
// to pay for starting another, or else the end of the zigzag. So a graph that grows and then shrinks is
// cut at its largest.
func (z *zigzag) nextCut(s section, earliest int32) int32 {
	alive, additions := len(s.held), 0
	for position, e := range z.edgeEvents(section{from: s.from, to: int32(len(z.events))}) {
		switch {
		case !e.Delete:
			alive++
			additions++
		case position >= earliest && additions >= max(alive/3, z.vertices/16, z.shortest):
			return position
		default:
			alive--
		}
	}
	return int32(len(z.events))
}

// heldAfter returns the additions of the edges that outlast a section. They come vertex by vertex, since
// a dense graph that is built in that order has few holes on the way.
func (z *zigzag) heldAfter(s section) []int32 {
	var held []int32
	for position, e := range z.edgeEvents(s) {
		if !e.Delete && z.deletion(position) >= s.to && effort.Grow(z.Meter, &held, 1) {
			held = append(held, position)
		}
	}
	if !z.Hold(effort.BytesOf[int32](len(held) + z.vertices)) {
		return nil
	}
	return ints.SortedBy(held, z.vertices, func(addition int32) int32 { return max(z.events[addition].U, z.events[addition].V) })
}
