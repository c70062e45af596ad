package grid

import (
	"slices"

	"github.com/vinestore/vinestore/engine/internal/event"
	"github.com/vinestore/vinestore/engine/internal/ints"
)

// A Replay goes through a zigzag on the pixels of an image without corners, to find the loops round its holes.
type Replay struct {
	events []event.Event
	done   int32
	// steps leads to the four neighbours of a pixel, and step i^1 undoes step i. edges has, by pixel, a bit for each
	// step that an edge now takes.
	steps [4]int32
	edges []uint8
	// back holds, by pixel, the one from which a search has reached it, or none.
	back []int32
}

// NewReplay takes valid events.
func (g Grid) NewReplay(events []event.Event) *Replay {
	l := newLattice(g)
	width := l.strides[0]
	return &Replay{events: events, steps: [4]int32{1, -1, width, -width}, edges: make([]uint8, l.outside), back: ints.Filled(int(l.outside), none)}
}

// Loop returns the pixels round the hole that the event at a position opens, from that event's U. An addition
// gives a shortest cycle through its edge, and a deletion the outline of the two squares at its edge.
// The positions of successive calls must ascend.
func (r *Replay) Loop(position int32) []int32 {
	for ; r.done < position; r.done++ {
		if e := r.events[r.done]; !e.IsVertex() {
			step := slices.Index(r.steps[:], e.V-e.U)
			r.edges[e.U] ^= 1 << step
			r.edges[e.V] ^= 1 << (step ^ 1)
		}
	}
	e := r.events[position]
	if !e.Delete {
		return r.shortestCycle(e.U, e.V)
	}
	aside := r.steps[slices.Index(r.steps[:], e.V-e.U)^2]
	return []int32{e.U, e.U + aside, e.V + aside, e.V, e.V - aside, e.U - aside}
}

// shortestCycle returns u, v, and the pixels on a shortest path from v back to u. There must be one.
func (r *Replay) shortestCycle(u, v int32) []int32 {
	reached := []int32{u}
	r.back[u] = u
	for i := 0; r.back[v] == none; i++ {
		for bit, step := range r.steps {
			if next := reached[i] + step; r.edges[reached[i]]>>bit&1 == 1 && r.back[next] == none {
				r.back[next], reached = reached[i], append(reached, next)
			}
		}
	}
	cycle := []int32{u}
	for pixel := v; pixel != u; pixel = r.back[pixel] {
		cycle = append(cycle, pixel)
	}
	for _, pixel := range reached {
		r.back[pixel] = none
	}
	return cycle
}
