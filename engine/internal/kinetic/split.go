package kinetic

import "math"

// A Part is a stretch of a motion. It is a motion of its own, whose times 0 and 1 are From and To in
// the whole. They are equal if the part only spreads out the crossings of one instant.
type Part struct {
	Motion
	From, To float64
}

// Split cuts a part into two or three, none of which has much more than half of its crossings, unless
// those are at one instant. Its lines must be listed in their order at the start, and some must cross.
// Splits of different depths sample different crossings.
func (s *Solver) Split(p Part, depth int) []Part {
	defer s.reset()
	s.depth = uint64(depth)
	defer func() { s.depth = 0 }()
	c := s.cutInMiddle(s.ranking(p.Motion), whole)
	t, at := c.time, p.From+float64(c.time*(p.To-p.From))
	before, after := Part{c.before.Motion(), p.From, at}, Part{c.after.Motion(), at, p.To}
	// Values that are tied at the cut may be out of order by rounding, and are raised to fit.
	arrived, left := math.Inf(-1), math.Inf(-1)
	for r := range p.Lines {
		arrives, leaves := before.End[r], after.Start[r]
		value, _ := p.Lines[arrives].at(t)
		arrived = max(arrived, value)
		value, _ = p.Lines[leaves].at(t)
		left = max(left, value)
		before.Lines[arrives].To, after.Lines[leaves].From = arrived, left
	}
	if c.crowded {
		s.spread(&c.instant)
		return []Part{before, {c.instant.Motion(), at, at}, after}
	}
	return []Part{before, after}
}
