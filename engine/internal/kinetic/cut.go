package kinetic

import (
	"math"
	"slices"
)

// An interval is the time that a part of the recursion covers. Crossings
// at or after until are not made.
type interval struct{ from, to, until float64 }

// whole is all of the time from 0 to 1.
var whole = interval{0, 1, math.Inf(1)}

// upTo returns the interval of a step that stops just short of a moment, so that
// lines which meet there keep their order as [Solver.At] has them.
func upTo(moment float64) interval { return interval{0, 1, Until(moment)} }

// Until returns the time from which crossings are not made on the way to a moment.
func Until(moment float64) float64 {
	if moment >= 1 {
		return whole.until
	}
	return moment * (1 - 0x1p-46)
}

// crossing returns when the line that starts below passes the one above.
func crossing(below, above Line) float64 {
	before, after := above.From-below.From, below.To-above.To
	if before <= 0 {
		return 0
	}
	return before / (before + max(after, 0))
}

// at returns the value at a time, and a bound on what rounding does to it and to that time.
func (l Line) at(t float64) (value, slack float64) {
	if l.From == l.To {
		return l.From, 0
	}
	const rounding, underflow = 0x1p-50, 4 * math.SmallestNonzeroFloat64
	return l.From + float64(t*(l.To-l.From)), float64(rounding*(math.Abs(l.From)+math.Abs(l.To))) + underflow
}

// ties sorts lines into order by their values at a time. It calls group for each range of lines
// that rounding cannot tell apart, with the index in order at which that range starts.
func (s *Solver) ties(lines []Line, t float64, order []int32, group func(first int, tied []int32)) {
	defer s.release(s.mark())
	entries := s.entries.take(len(lines))
	for i, line := range lines {
		value, slack := line.at(t)
		entries[i] = entry{value - slack, int32(i)}
	}
	s.sort(entries)
	first, reach := 0, math.Inf(-1)
	for r, e := range entries {
		if e.key > reach {
			if r-first > 1 {
				group(first, order[first:r])
			}
			first = r
		}
		order[r] = e.index
		if value, slack := lines[e.index].at(t); value+slack > reach {
			reach = value + slack
		}
	}
	if len(entries)-first > 1 {
		group(first, order[first:])
	}
}

// At returns the order of lines at a moment, and their values in that order. Those
// that differ by rounding alone get one value, and stand in the order of their indices.
func (s *Solver) At(lines []Line, moment float64) (order []int32, values []float64) {
	order, values = make([]int32, len(lines)), make([]float64, len(lines))
	shared := make([]bool, len(lines))
	s.ties(lines, moment, order, func(first int, tied []int32) {
		slices.Sort(tied)
		best, least := 0.0, math.Inf(1)
		for _, i := range tied {
			if value, slack := lines[i].at(moment); slack < least {
				best, least = value, slack
			}
		}
		for r := first; r < first+len(tied); r++ {
			values[r], shared[r] = best, true
		}
	})
	for r, i := range order {
		if !shared[r] {
			values[r], _ = lines[i].at(moment)
		}
	}
	return order, values
}

// A cut is a motion in three parts: before an instant, in it, and after it.
type cut struct {
	before, after Motion
	// crowded says that some lines cross in the instant itself.
	crowded bool
}

// cutAt cuts a motion whose lines are listed in their order at the start.
func (s *Solver) cutAt(m Motion, endRank []int32, t float64) cut {
	arriving, leaving := s.ints.take(len(m.Lines)), s.filled(len(m.Lines), None)
	c := cut{Motion{m.Lines, m.Start, arriving}, Motion{m.Lines, leaving, m.End}, false}
	s.ties(m.Lines, t, arriving, func(first int, tied []int32) {
		slices.Sort(tied)
		byEnd := leaving[first : first+len(tied)]
		for k, i := range tied {
			byEnd[k] = endRank[i]
		}
		if !slices.IsSorted(byEnd) {
			c.crowded = true
			slices.Sort(byEnd)
		}
		for k, rank := range byEnd {
			byEnd[k] = m.End[rank]
		}
	})
	for r, i := range leaving {
		if i == None {
			leaving[r] = arriving[r]
		}
	}
	return c
}

// instant returns a motion that spreads the crossings of a cut's instant over time.
// They are all between equal values, so any order of them keeps the vines stable. The
// lines run from rank to rank, unevenly spaced so that no three meet.
func (s *Solver) instant(c cut) Motion {
	m := Motion{s.lines.take(len(c.before.Lines)), c.before.End, c.after.Start}
	uneven := func(rank int, end uint64) float64 {
		return float64(rank) + float64(float64(scramble(uint64(rank)<<20|s.depth<<1|end)>>40)*0x1p-25)
	}
	for r := range m.Lines {
		m.Lines[m.Start[r]].From, m.Lines[m.End[r]].To = uneven(r, 0), uneven(r, 1)
	}
	return m
}

// scramble is a fixed function that looks random.
func scramble(x uint64) uint64 {
	x = (x + 1) * 0x9e3779b97f4a7c15
	x = (x ^ x>>32) * 0xd6e8feb86659fd93
	return x ^ x>>32
}

// samples is the most crossings that are asked for their times.
const samples = 16

// middle returns a time with about half of a motion's crossings on each side, and at
// least one on each side or at that very time. The motion must have a crossing, and its
// lines are listed in their order at the start.
func (s *Solver) middle(m Motion, endRank []int32, span interval) float64 {
	var found [samples]float64
	times := found[:0]
	for try := uint64(0); try < 4*samples && len(times) < samples; try++ {
		// A line that moves in the order is likely to cross those between its two ranks.
		x := scramble(s.depth<<8 | try)
		i := int32(x >> 32 * uint64(len(endRank)) >> 32)
		low, high := min(i, endRank[i]), max(i, endRank[i])
		j := low + int32(uint64(uint32(x))*uint64(high-low+1)>>32)
		i, j = min(i, j), max(i, j)
		if endRank[i] > endRank[j] {
			times = append(times, crossing(m.Lines[i], m.Lines[j]))
		}
	}
	for i := 1; i < len(endRank) && len(times) < 2; i++ {
		if endRank[i-1] > endRank[i] {
			times = append(times, crossing(m.Lines[i-1], m.Lines[i]))
		}
	}
	slices.Sort(times)
	return min(max((times[(len(times)-1)/2]+times[len(times)/2])/2, span.from), span.to)
}

// displacement returns how far the lines move in the order, in sum. That is at least
// the number of crossings, and at most twice as much.
func displacement(endRank []int32) int64 {
	var sum int64
	for i, rank := range endRank {
		sum += int64(max(rank-int32(i), int32(i)-rank))
	}
	return sum
}
