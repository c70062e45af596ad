package engine

import (
	"errors"
	"fmt"
	"iter"
	"math"

	"github.com/vinestore/vinestore/engine/internal/event"
	"github.com/vinestore/vinestore/engine/internal/frame"
	"github.com/vinestore/vinestore/engine/internal/ints"
	"github.com/vinestore/vinestore/engine/internal/unionfind"
)

// Barcode computes the frame's barcode with the vines of a numbering. But for holes, that takes about linear time.
func (s *Still) Barcode(n *Numbering) *Barcode {
	state, entries := stateOf(s.whole())
	if s.noVines {
		state.Vine = ints.Filled(state.Len(), NoVine)
	} else {
		state.takeVines(n.Next, func(id int32) int32 { return n.Vines[entries[id]] })
	}
	b := state.valuedBarcode(s.VerticesAt)
	if s.filled {
		return s.withFrameHoles(b, entries)
	}
	return b
}

// Number returns the numbering with which a series begins. It numbers the bars in the order of their births.
func (s *Still) Number() *Numbering {
	n := &Numbering{Vines: ints.Filled(s.Slots(), none)}
	if s.noVines {
		return n
	}
	for entry := range s.vineEntries(stateOf(s.whole())) {
		n.Vines[entry] = n.Next
		n.Next++
	}
	return n
}

// Verify checks by a second computation that the pairing is the barcode, and that the
// numbering gives a vine of its own to each bar and none to anything else.
func (s *Still) Verify(n *Numbering) error {
	if len(n.Vines) != s.Slots() {
		return errors.New("its vines are those of another graph")
	}
	state, entries := stateOf(s.whole())
	state.numberVines()
	if err := state.Verify(); err != nil || s.noVines {
		return err
	}
	used := map[int32]bool{}
	for entry := range s.vineEntries(state, entries) {
		vine := n.Vines[entry]
		if vine < 0 || vine >= n.Next || used[vine] {
			return fmt.Errorf("the bar that event %d creates has no vine of its own", entry)
		}
		used[vine] = true
	}
	if len(used) != n.Count() {
		return errors.New("it has more vines than bars")
	}
	return nil
}

// stateOf returns the order and the pairing of the cells that are present, as a sweep on just those
// cells would have them. For each of its events, entries has the index in a Numbering of f.
func stateOf(f *frame.Frame) (state *State, entries []int32) {
	g, values, carriers, entries := f.Present()
	state = pairedState(g, g.EventOrder(carriers))
	state.Frame = values
	return state, entries
}

// pairedState pairs the events of a graph that has been checked, in an order.
func pairedState(g *frame.Graph, order []int32) *State {
	base := &Base{Filtration: Filtration{Names: g.Names, Events: event.Cast[Event](g.Events())}, Graph: (*Graph)(g)}
	base.Twin = ints.Filled(len(base.Events), none)
	if g.Extended {
		for id := range base.Twin {
			base.Twin[id] = g.TwinEvent(int32(id))
		}
	}
	s := &State{Base: base, Order: order}
	_ = s.pair() // it fails only in matching twins, which are given
	return s
}

// valuedBarcode is Barcode for the values of s.Frame, with vertices that may enter at a given value.
func (s *State) valuedBarcode(verticesAt *float64) *Barcode {
	b := s.Barcode(s.Frame)
	if verticesAt == nil {
		return b
	}
	values, sign := b.valued.Values, s.Graph.layout().Sign()
	for p := range s.Names {
		if last := len(values) - 1 - p; s.Graph.Extended && sign*values[last] < sign**verticesAt {
			values[last] = *verticesAt
		}
		values[p] = *verticesAt
	}
	return b
}

// Points yields the bars whose birth differs from their death, in no fixed order. It applies the
// elder rule to bare values, which is several times faster than pairing events for [Still.Barcode].
func (s *Still) Points() iter.Seq[Point] {
	if s.Graph.Extended {
		return func(yield func(Point) bool) {
			state, _ := stateOf(s.whole())
			state.numberVines()
			state.valuedBarcode(s.VerticesAt).Points()(yield)
		}
	}
	return func(yield func(Point) bool) {
		g, sign := s.Graph, s.Graph.layout().Sign()
		edges, value, births := s.whole().TimedEdges()
		sets, joins := unionfind.New(len(g.Names)), 0
		for _, i := range edges {
			if s.filled && joins == len(g.Names)-1 {
				break
			}
			p := Point{1, ClosedOpen, value(i), math.Inf(1)}
			if a, b := sets.Find(g.Edges[i][0]), sets.Find(g.Edges[i][1]); a != b {
				older, younger := births[a], births[b]
				if sign*older > sign*younger {
					older, younger = younger, older
				}
				births[sets.Union(a, b)], p = older, Point{0, ClosedOpen, younger, p.Birth}
				joins++
			} else if s.filled {
				continue
			}
			if p.Birth != p.Death && !yield(p) {
				return
			}
		}
		for v, birth := range births {
			if sets[v] < 0 && !math.IsNaN(birth) && !yield(Point{0, ClosedOpen, birth, math.Inf(1)}) {
				return
			}
		}
		if s.filled {
			s.yieldHoles(yield)
		}
	}
}
