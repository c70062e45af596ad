package workload

import (
	"math/rand/v2"
	"slices"

	"github.com/vinestore/vinestore/engine"
)

// A Kind is a kind of Small filtration.
type Kind string

// The kinds of Small filtration.
const (
	Standard Kind = "standard" // additions only
	Closed   Kind = "closed"   // a zigzag that ends empty; cells leave and return
	Open     Kind = "open"     // a zigzag that does not end empty
	UpDown   Kind = "up-down"  // every addition, then every deletion
)

// Kinds lists every Kind.
var Kinds = []Kind{Standard, Closed, Open, UpDown}

// Small returns a dense random filtration on at most the given number of
// vertices, which must be positive. It has the given number of events, except
// that Closed and UpDown round it down to an even one, and that it is shorter
// if it would have to add to the complete graph. It panics on an unknown kind.
func Small(r *rand.Rand, vertices, events int, kind Kind) engine.Filtration {
	w := &walk{Rand: r, vertices: vertices}
	switch kind {
	case Standard:
		w.grow(events)
	case UpDown:
		w.grow(events / 2)
		w.drain()
	case Closed:
		for len(w.events)+len(w.present)+2 <= events {
			w.wander()
		}
		w.drain()
	case Open:
		for len(w.events) < events-1 {
			w.wander()
		}
		if len(w.present) > 1 {
			w.wander()
		} else {
			w.grow(min(events, 1))
		}
	default:
		panic("workload: unknown kind " + string(kind))
	}
	return named(w.events)
}

// A walk changes a small graph one random simplex at a time.
type walk struct {
	*rand.Rand
	vertices int
	present  []simplex
	events   []engine.Event
}

func (w *walk) grow(events int) {
	for range events {
		w.add()
	}
}

func (w *walk) drain() {
	for len(w.present) > 0 {
		w.remove()
	}
}

// wander mostly adds while the graph is sparse, and mostly deletes once it
// has two edges to a vertex.
func (w *walk) wander() {
	if w.IntN(5*w.vertices) < len(w.present) || !w.add() {
		w.remove()
	}
}

// add adds a simplex, unless the graph is complete.
func (w *walk) add() bool {
	has := make(map[simplex]bool, len(w.present))
	for _, x := range w.present {
		has[x] = true
	}
	var options []simplex
	for u := range w.vertices {
		if !has[vertex(u)] {
			options = append(options, vertex(u))
			continue
		}
		for v := range u {
			if has[vertex(v)] && !has[edge(u, v)] {
				options = append(options, edge(u, v))
			}
		}
	}
	if len(options) == 0 {
		return false
	}
	x := options[w.IntN(len(options))]
	w.present, w.events = append(w.present, x), append(w.events, x.addition())
	return true
}

// remove deletes an edge or a lone vertex from a graph that is not empty.
func (w *walk) remove() {
	for {
		i := w.IntN(len(w.present))
		x := w.present[i]
		needs := func(y simplex) bool { return y != x && within(x.addition(), y.addition()) }
		if !slices.ContainsFunc(w.present, needs) {
			w.present, w.events = slices.Delete(w.present, i, i+1), append(w.events, x.deletion())
			return
		}
	}
}
