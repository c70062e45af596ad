package sample

import (
	"iter"
	"math"

	"github.com/vinestore/vinestore/store"
)

// A Spot is a point of a diagram, with its multiplicity: Count bars have the dimension, type, birth
// and death of Bar.
type Spot struct {
	store.Bar
	Count int
}

// Spots is Bars for a diagram, in which bars that coincide take the room of one, and so count once
// against the limit. An image of whole numbers may have 100,000 bars on 500 spots.
func Spots(bars iter.Seq[store.Bar], f Filter) (spots []Spot, total, hidden int) {
	picked := longest[Spot]{limit: f.Limit}
	for spot := range coinciding(bars) {
		switch {
		case !f.Takes(&spot.Bar):
		case f.Hides(&spot.Bar):
			hidden += spot.Count
		default:
			total += spot.Count
			picked.add(classOf(spot.Dim, Infinite(spot.Bar)), math.Abs(spot.Death-spot.Birth), spot)
		}
	}
	return picked.items(), total, hidden
}

// coinciding joins bars into spots. Since bars come in order of birth, it holds only the spots of one birth.
func coinciding(bars iter.Seq[store.Bar]) iter.Seq[Spot] {
	type end struct {
		death float64
		kind  store.BarType
	}
	return func(yield func(Spot) bool) {
		var spots []Spot
		places := map[end]int{} // in spots
		flush := func() bool {
			for _, spot := range spots {
				delete(places, end{spot.Death, spot.Type})
				if !yield(spot) {
					return false
				}
			}
			spots = spots[:0]
			return true
		}
		for b := range bars {
			if len(spots) > 0 && (b.Dim != spots[0].Dim || b.Birth != spots[0].Birth) && !flush() {
				return
			}
			if place, seen := places[end{b.Death, b.Type}]; seen {
				spots[place].Count++
			} else {
				places[end{b.Death, b.Type}] = len(spots)
				spots = append(spots, Spot{b, 1})
			}
		}
		flush()
	}
}
