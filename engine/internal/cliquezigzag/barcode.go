package cliquezigzag

import (
	"cmp"
	"slices"

	"github.com/vinestore/vinestore/engine/internal/effort"
)

// A barcode collects holes in the order of their births.
type barcode struct {
	// meter is charged for the results, which outlive the sweep that finds them.
	meter     *effort.Meter
	holes     []Hole
	withLoops bool
	loops     [][]int32
	bytes     int64 // of all three
}

// open appends n holes, and reports whether there was memory for them.
func (c *barcode) open(birth int32, n int) bool {
	before := c.meter.Held
	if !effort.Grow(c.meter, &c.holes, n) || c.withLoops && !effort.Grow(c.meter, &c.loops, n) {
		return false
	}
	c.bytes += c.meter.Held - before
	for range n {
		c.holes = append(c.holes, Hole{Birth: birth})
		if c.withLoops {
			c.loops = append(c.loops, nil)
		}
	}
	return true
}

// setLoop gives a hole the vertices of some arcs.
func (c *barcode) setLoop(hole int, arcs []arc) {
	if !c.meter.Hold(effort.BytesOf[int32](len(arcs))) {
		return
	}
	c.bytes += effort.BytesOf[int32](len(arcs))
	c.loops[hole] = make([]int32, len(arcs))
	for i, a := range arcs {
		c.loops[hole][i] = a.to
	}
}

// truncate forgets all but the first n holes.
func (c *barcode) truncate(n int) {
	c.holes = c.holes[:n]
	if c.withLoops {
		for _, loop := range c.loops[n:] {
			c.bytes -= effort.BytesOf[int32](len(loop))
		}
		clear(c.loops[n:])
		c.loops = c.loops[:n]
	}
}

// sortDeaths orders the holes of each birth by their deaths. Only a cut can put them out of order.
// The loops stay, since those of one birth belong to its holes together.
func (c *barcode) sortDeaths() {
	for from, to := 0, 0; from < len(c.holes) && c.meter.Spend(1); from = to {
		for to < len(c.holes) && c.holes[to].Birth == c.holes[from].Birth {
			to++
		}
		slices.SortFunc(c.holes[from:to], func(a, b Hole) int { return cmp.Compare(a.Death, b.Death) })
	}
}
