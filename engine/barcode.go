package engine

import (
	"iter"
	"math"
	"slices"
)

// A Barcode reads a State, which must not change while it is in use. It is safe
// for concurrent use.
type Barcode struct {
	state    *State
	position []int32
	valued   Filtration // for its values alone
	// grid is set if the graph is that of a grid, and filling if holes take the place of its cycles.
	grid    *gridCells
	filling *filling
}

// Barcode returns a reader of s. For a sweep it takes the carriers' values, as
// CarrierValues gives them, or nil for those of s.Frame, which are right unless s is
// between two frames. Otherwise it ignores its argument.
func (s *State) Barcode(carrierValues []float64) *Barcode {
	b := &Barcode{state: s, position: s.Positions(), valued: Filtration{Values: s.Values}}
	if s.Graph != nil {
		if len(carrierValues) == 0 {
			carrierValues = s.Frame
		}
		b.valued.Values = s.sweepValues(carrierValues)
	}
	return b
}

// Filtration returns the events in their present order, with their values. It
// shares its names and values with the Barcode, so do not change those.
func (b *Barcode) Filtration() Filtration {
	s := b.state
	events := make([]Event, len(s.Order))
	for p, id := range s.Order {
		events[p] = s.Events[id]
	}
	return Filtration{Names: s.Names, Events: events, Values: b.valued.Values, Dates: s.Dates}
}

// death returns the position of an event's partner, or the number of events if
// it is hidden or there is none.
func (b *Barcode) death(id int32) int {
	if partner := b.state.Partner[id]; partner != none {
		return min(int(b.position[partner]), len(b.state.Order))
	}
	return len(b.state.Order)
}

// Intervals yields every bar in closed indices, by dimension and then birth.
// Extended persistence appears here as the zigzag that it is.
func (b *Barcode) Intervals() iter.Seq[Interval] {
	return func(yield func(Interval) bool) {
		for interval := range b.pairs() {
			if !yield(interval) {
				return
			}
		}
		for _, h := range b.holes() {
			if !yield(b.holeInterval(h)) {
				return
			}
		}
	}
}

// pairs is Intervals for the bars that are pairs of events, which are all but the holes.
func (b *Barcode) pairs() iter.Seq[Interval] {
	return func(yield func(Interval) bool) {
		s, dimensions := b.state, 2
		if b.filling != nil {
			dimensions = 1
		}
		for dim := range dimensions {
			for p, id := range s.Order {
				// Of the events that create a bar, the additions of edges make cycles.
				if e := s.Events[id]; (!e.IsVertex() && !e.Delete) != (dim == 1) {
					continue
				}
				if q := b.death(id); q > p && !yield(Interval{dim, p + 1, q}) {
					return
				}
			}
		}
	}
}

// Bars yields every bar, by dimension and then by the position of its birth.
func (b *Barcode) Bars() iter.Seq[Bar] { return b.BarsUpTo(math.MaxInt) }

// BarsUpTo is Bars without the dimensions above one. Up to dimension 0 it looks for no holes.
func (b *Barcode) BarsUpTo(dim int) iter.Seq[Bar] {
	if dim > 0 {
		return b.withHoles(b.bars(b.pairs()), func(h hole) bool { return int(h.dim) <= dim })
	}
	return func(yield func(Bar) bool) {
		b.bars(b.pairs())(func(bar Bar) bool { return bar.Dim <= dim && yield(bar) })
	}
}

// BarsOf yields the bars of some vines, far faster than picking them out of Bars.
func (b *Barcode) BarsOf(vines ...int) iter.Seq[Bar] {
	s, sorted := b.state, slices.Sorted(slices.Values(vines))
	sorted = slices.DeleteFunc(sorted, func(vine int) bool { return vine < 0 })
	var byDim [2][]Interval
	for p := 0; p < len(s.Order) && len(sorted) > 0; p++ {
		id := s.Order[p]
		if vine := int(s.Vine[id]); vine < sorted[0] || vine > sorted[len(sorted)-1] {
			continue
		} else if _, found := slices.BinarySearch(sorted, vine); !found || b.death(id) <= p {
			continue
		}
		dim := 0
		if e := s.Events[id]; !e.IsVertex() && !e.Delete {
			dim = 1
		}
		byDim[dim] = append(byDim[dim], Interval{dim, p + 1, b.death(id)})
	}
	if b.filling == nil {
		return b.bars(slices.Values(append(byDim[0], byDim[1]...)))
	}
	if len(byDim[0]) == len(sorted) { // No hole need be found.
		return b.bars(slices.Values(byDim[0]))
	}
	return b.withHoles(b.bars(slices.Values(byDim[0])), func(h hole) bool {
		_, found := slices.BinarySearch(sorted, int(h.vine))
		return found
	})
}

// bars turns intervals into bars. Relative bars have dimension 1 and are born at the end of their
// intervals, so they are held back, and come last in the reverse order.
func (b *Barcode) bars(intervals iter.Seq[Interval]) iter.Seq[Bar] {
	return func(yield func(Bar) bool) {
		var relative []Bar
		for interval := range intervals {
			bar := b.bar(interval)
			if bar.Type == Relative {
				relative = append(relative, bar)
			} else if !yield(bar) {
				return
			}
		}
		for i := len(relative) - 1; i >= 0 && yield(relative[i]); i-- {
		}
	}
}

func (b *Barcode) bar(interval Interval) Bar {
	s, p, q := b.state, interval.Birth-1, interval.Death
	creator := s.Events[s.Order[p]]
	bar := Bar{
		Vine: int(s.Vine[s.Order[p]]), Dim: interval.Dim, Type: ClosedOpen,
		Birth: b.valued.Value(p), Death: math.Inf(1), Creator: s.Cell(creator),
	}
	if creator.Delete {
		bar.Type = OpenOpen
	}
	if q == len(s.Order) {
		return bar
	}
	destroyer := s.Events[s.Order[q]]
	bar.Death, bar.Destroyer = b.valued.Value(q), s.Cell(destroyer)
	if destroyer.Delete && creator.Delete {
		bar.Type = OpenClosed
	} else if destroyer.Delete {
		bar.Type = ClosedClosed
	}
	if s.Graph != nil && s.Graph.Extended {
		return extended(bar)
	}
	return bar
}

// extended turns a bar of an up-down filtration into one of extended
// persistence, whose second half meets the deletions in reverse.
func extended(bar Bar) Bar {
	switch {
	case bar.Type == ClosedOpen:
		bar.Type = Ordinary
	case bar.Type == OpenClosed:
		return Bar{bar.Vine, 1, bar.Death, bar.Birth, Relative, bar.Destroyer, bar.Creator}
	case bar.Dim == 0:
		bar.Type = ExtendedPlus
	default:
		bar.Type = ExtendedMinus
	}
	return bar
}
