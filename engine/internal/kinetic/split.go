package kinetic

import (
	"math"
	"slices"
)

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
	defer s.release(s.mark())
	s.depth = uint64(depth)
	defer func() { s.depth = 0 }()
	endRank := s.ranks(p.End)
	t := s.middle(p.Motion, endRank, whole)
	c, at := s.cutAt(p.Motion, endRank, t), p.From+float64(t*(p.To-p.From))
	before, after := Part{c.before.clone(), p.From, at}, Part{c.after.clone(), at, p.To}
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
		return []Part{before, {s.instant(c).clone(), at, at}, after}
	}
	return []Part{before, after}
}

func (m Motion) clone() Motion {
	return Motion{slices.Clone(m.Lines), slices.Clone(m.Start), slices.Clone(m.End)}
}
