package engine

import (
	"errors"
	"fmt"
	"iter"
	"math"

	"github.com/vinestore/vinestore/engine/internal/clique"
	"github.com/vinestore/vinestore/engine/internal/event"
	"github.com/vinestore/vinestore/engine/internal/frame"
	"github.com/vinestore/vinestore/engine/internal/ints"
	"github.com/vinestore/vinestore/engine/internal/unionfind"
)

// Barcode computes the frame's barcode with the vines of a numbering, in about linear time. Holes are
// found when they are first needed.
func (s *Still) Barcode(n *Numbering) *Barcode {
	state, entries := stateOf(s.whole())
	b := state.valuedBarcode(s.VerticesAt)
	if s.grid != nil {
		b.grid = &gridCells{s.grid, entries[:len(state.Names)]}
	}
	switch {
	case s.noVines:
		state.Vine = ints.Filled(state.Len(), NoVine)
	case s.followsGridHoles():
		b.takeGridVines(n.Vines, n.Next)
	default:
		state.takeVines(n.Next, func(id int32) int32 { return n.Vines[entries[id]] })
	}
	if s.filled {
		return b.filledBy(s.filler(b, n, entries))
	}
	return b
}

// vineEntries yields the entries of a Numbering that have vines, in the order of their bars' births. paired
// gives the frame's stateOf, and is not called for a grid or a series that can do without it.
func (s *Still) vineEntries(paired func() (*State, []int32)) iter.Seq[int32] {
	switch {
	case s.noVines:
		return func(func(int32) bool) {}
	case s.followsGridHoles():
		return s.gridVineEntries
	}
	state, entries := paired()
	return func(yield func(int32) bool) { s.yieldCreators(state, entries, yield) }
}

// yieldCreators yields the entries of a state's creators. In a filled series it leaves out the cycles that are no holes.
func (s *Still) yieldCreators(state *State, entries []int32, yield func(int32) bool) {
	vertices := int32(len(s.Graph.Names))
	var holes []clique.Hole
	if s.holesHaveVines {
		holes = s.allCliqueHoles()
	}
	for id := range state.creators() {
		if entry := entries[id]; s.holesHaveVines && entry >= vertices {
			if len(holes) == 0 || holes[0].Creator != entry-vertices {
				continue
			}
			holes = holes[1:]
		}
		if !yield(entries[id]) {
			return
		}
	}
}

// Number returns the numbering with which a series begins. It numbers the bars in the order of their births.
func (s *Still) Number() *Numbering {
	n := &Numbering{Vines: ints.Filled(s.Slots(), none)}
	for entry := range s.vineEntries(func() (*State, []int32) { return stateOf(s.whole()) }) {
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
	if err := state.Verify(); err != nil {
		return err
	}
	used := map[int32]bool{}
	for entry := range s.vineEntries(func() (*State, []int32) { return state, entries }) {
		vine := n.Vines[entry]
		if vine < 0 || vine >= n.Next || used[vine] {
			return fmt.Errorf("the bar of entry %d has no vine of its own", entry)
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
func (s *Still) Points() iter.Seq[Point] { return s.PointsUpTo(math.MaxInt) }

// PointsUpTo is Points without the dimensions above one. Up to dimension 0 it looks for no holes.
func (s *Still) PointsUpTo(dim int) iter.Seq[Point] {
	return func(yield func(Point) bool) {
		switch {
		case s.Graph.Extended:
			state, _ := stateOf(s.whole())
			state.numberVines()
			state.valuedBarcode(s.VerticesAt).Points()(func(p Point) bool { return p.Dim > dim || yield(p) })
		case s.isRegularGrid():
			s.yieldGridPoints(dim, yield)
		case s.yieldGraphPoints(dim > 0 && !s.filled, yield) && dim > 0 && s.filled:
			s.yieldCliqueHoles(yield)
		}
	}
}

// yieldGraphPoints yields the components, and perhaps the cycles. It reports whether more are wanted.
func (s *Still) yieldGraphPoints(withCycles bool, yield func(Point) bool) bool {
	g, sign := s.listed(), s.Graph.layout().Sign()
	edges, value, births := s.whole().TimedEdges()
	sets, components := unionfind.New(len(g.Names)), len(g.Names)
	for _, i := range edges {
		p := Point{1, ClosedOpen, value(i), math.Inf(1)}
		if a, b := sets.Find(g.Edges[i][0]), sets.Find(g.Edges[i][1]); a != b {
			older, younger := births[a], births[b]
			if sign*older > sign*younger {
				older, younger = younger, older
			}
			births[sets.Union(a, b)], p = older, Point{0, ClosedOpen, younger, p.Birth}
			components--
		} else if !withCycles && components == 1 {
			break
		}
		if p.Birth != p.Death && (withCycles || p.Dim == 0) && !yield(p) {
			return false
		}
	}
	for v, birth := range births {
		if sets[v] < 0 && !math.IsNaN(birth) && !yield(Point{0, ClosedOpen, birth, math.Inf(1)}) {
			return false
		}
	}
	return true
}
