package kinetic

import (
	"iter"
	"math"
	"slices"

	"github.com/vinestore/vinestore/engine/internal/ints"
)

// An interval is the time that a part of the recursion covers. Crossings
// at or after until are not made.
type interval struct{ from, to, until float64 }

// whole is all of the time from 0 to 1.
var whole = interval{0, 1, math.Inf(1)}

func (span interval) cutAt(t float64) (before, after interval) {
	return interval{span.from, t, span.until}, interval{t, span.to, span.until}
}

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

// A mover is an item of a Ranking, in a list by rank at the start.
type mover struct {
	Line
	endRank int32
}

// movers lists the items of a Ranking whose ranks at the start have no gaps.
func (s *Solver) movers(r Ranking) []mover {
	movers := take[mover](&s.arena, len(r.LineOf))
	for item, start := range r.StartRank {
		movers[start] = mover{r.Lines[r.LineOf[item]], r.EndRank[item]}
	}
	return movers
}

// sortAt sorts movers by the lowest values that they may have at a time, and keeps the order of those
// that are equal. It also returns the greatest slack.
func (s *Solver) sortAt(movers []mover, t float64) (entries []entry, mostSlack float64) {
	entries = take[entry](&s.arena, len(movers))
	for i, m := range movers {
		value, slack := m.at(t)
		entries[i] = entry{value - slack, int32(i), m.endRank}
		if slack > mostSlack {
			mostSlack = slack
		}
	}
	s.sort(entries)
	return entries, mostSlack
}

// ties takes entries from sortAt, and calls group for each range of them that rounding cannot tell
// apart, with the index at which that range starts. A range goes on while some line in it may be as high
// as the next key, and no more lines are looked up than it takes to tell.
func ties(movers []mover, entries []entry, t float64, group func(first int, tied []entry)) {
	for first, next := 0, 1; first < len(entries); first, next = next, next+1 {
		reach, asked := entries[first].key, first
		for ; next < len(entries); next++ {
			key := entries[next].key
			for ; key > reach && asked < next; asked++ {
				value, slack := movers[entries[asked].index].at(t)
				reach = max(reach, value+slack)
			}
			if key > reach {
				break
			}
		}
		if next-first > 1 {
			group(first, entries[first:next])
		}
	}
}

// At returns the order of lines at a moment, and their values in that order. Those
// that differ by rounding alone get one value, and stand in the order of their indices.
func (s *Solver) At(lines []Line, moment float64) (order []int32, values []float64) {
	defer s.reset()
	movers := take[mover](&s.arena, len(lines))
	for i, line := range lines {
		movers[i] = mover{Line: line}
	}
	entries, _ := s.sortAt(movers, moment)
	order, values = make([]int32, len(lines)), make([]float64, len(lines))
	for i, e := range entries {
		order[i] = e.index
		values[i], _ = lines[e.index].at(moment)
	}
	ties(movers, entries, moment, func(first int, tied []entry) {
		group := order[first : first+len(tied)]
		slices.Sort(group)
		best, least := 0.0, math.Inf(1)
		for _, i := range group {
			if value, slack := lines[i].at(moment); slack < least {
				best, least = value, slack
			}
		}
		for k := range group {
			values[first+k] = best
		}
	})
	return order, values
}

// A cut is a Ranking in three parts: before an instant, in it, and after it. The instant has ranks
// and no Lines. Only its core needs any, and gets them from spread.
type cut struct {
	time                   float64
	before, instant, after Ranking
	// crowded says that some items cross in the instant itself.
	crowded bool
}

// cutAt cuts a Ranking whose ranks at the start have no gaps.
func (s *Solver) cutAt(r Ranking, t float64) cut {
	return s.cut(r, func([]mover) float64 { return t })
}

// cutInMiddle cuts a Ranking whose ranks have no gaps, at the time that middle chooses.
func (s *Solver) cutInMiddle(r Ranking, span interval) cut {
	return s.cut(r, func(movers []mover) float64 { return s.middle(movers, span) })
}

// cut gives the items ranks without gaps at the time that when returns. Those that are tied then
// arrive in their order at the start, and leave in their order at the end.
func (s *Solver) cut(r Ranking, when func([]mover) float64) cut {
	bottom := s.mark()
	movers := s.movers(r)
	t := when(movers)
	entries, slack := s.sortAt(movers, t)
	ranks := take[[2]int32](&s.arena, len(movers)) // by mover: on arriving, and on leaving
	for rank, e := range entries {
		ranks[e.index][0], ranks[e.index][1] = int32(rank), int32(rank)
	}
	for first, run := range doubtfulRuns(entries, slack) {
		ties(movers, run, t, func(offset int, tied []entry) { s.rankTied(tied, int32(first+offset), ranks) })
	}
	arriving, leaving := take[int32](&s.arena, len(movers)), take[int32](&s.arena, len(movers))
	for item, start := range r.StartRank {
		arriving[item], leaving[item] = ranks[start][0], ranks[start][1]
	}
	crowded := !slices.Equal(arriving, leaving)

	s.release(bottom)
	arriving = clone(&s.arena, arriving)
	if crowded {
		leaving = clone(&s.arena, leaving)
	} else {
		leaving = arriving
	}
	return cut{
		time:    t,
		before:  Ranking{r.Lines, r.LineOf, r.StartRank, arriving},
		instant: Ranking{nil, r.LineOf, arriving, leaving},
		after:   Ranking{r.Lines, r.LineOf, leaving, r.EndRank},
		crowded: crowded,
	}
}

// doubtfulRuns yields the ranges of entries from sortAt whose ties may change their order, each with the
// index at which it starts. No tie reaches across a gap of four times the greatest slack. Most runs between
// such gaps are links that share one line: their keys are equal, and they stand in their orders at both ends.
// The caller may change a run, which is not read again.
func doubtfulRuns(entries []entry, slack float64) iter.Seq2[int, []entry] {
	isClose := func(i int) bool { return entries[i].key-entries[i-1].key <= 4*slack }
	return func(yield func(int, []entry) bool) {
		for i, done := 1, 0; i < len(entries); i++ {
			a, b := entries[i-1], entries[i]
			mayChange := ints.Bit(a.key < b.key) | ints.Bit(a.endRank > b.endRank)
			if ints.Bit(isClose(i))&mayChange == 0 {
				continue
			}
			first := i - 1
			for first > done && isClose(first) {
				first--
			}
			for i < len(entries) && isClose(i) {
				i++
			}
			if !yield(first, entries[first:i]) {
				return
			}
			done = i
		}
	}
}

// rankTied gives tied entries the ranks from first up, with which they arrive at a cut and leave it. It
// overwrites their keys.
func (s *Solver) rankTied(tied []entry, first int32, ranks [][2]int32) {
	if tied[0].key != tied[len(tied)-1].key { // Equal keys are in their order at the start already.
		for k, e := range tied {
			tied[k].key = float64(e.index)
		}
		s.sort(tied)
		for k, e := range tied {
			ranks[e.index][0] = first + int32(k)
		}
	}
	for k, e := range tied {
		tied[k].key = float64(e.endRank)
	}
	s.sort(tied)
	for k, e := range tied {
		ranks[e.index][1] = first + int32(k)
	}
}

// maxDepth is the depth at which a core is taken for an instant, whatever its lines are. Each cut about
// halves the crossings, so only a core that its cuts fail to divide gets there. That can happen among values
// of very different sizes: two lines that a third has tied at one cut may be apart at another, and so
// have to cross at a time outside their interval. Such a core often comes apart after thousands of cuts,
// and released vines depend on that, so the limit is about as high as the stack allows. Tests lower it.
var maxDepth uint64 = 1 << 16

// spread gives lines to the items of an instant, or to some of them, which spread its crossings over time.
// Those are all between equal values, so any order of them keeps the vines stable. The lines run
// from rank to rank, unevenly spaced so that no three meet.
func (s *Solver) spread(r *Ranking) {
	uneven := func(rank int32, end uint64) float64 {
		return float64(rank) + float64(float64(scramble(uint64(rank)<<20|s.depth<<1|end)>>40)*0x1p-25)
	}
	r.Lines, r.LineOf = take[Line](&s.arena, len(r.LineOf)), s.identity(len(r.LineOf))
	for item := range r.Lines {
		r.Lines[item] = Line{uneven(r.StartRank[item], 0), uneven(r.EndRank[item], 1)}
	}
}

// scramble is a fixed function that looks random.
func scramble(x uint64) uint64 {
	x = (x + 1) * 0x9e3779b97f4a7c15
	x = (x ^ x>>32) * 0xd6e8feb86659fd93
	return x ^ x>>32
}

// samples is the most crossings that are asked for their times.
const samples = 16

// middle returns a time with about half of the crossings on each side, and at least one on each
// side or at that very time. There must be a crossing, and the ranks must have no gaps.
func (s *Solver) middle(movers []mover, span interval) float64 {
	var found [samples]float64
	times := found[:0]
	// sample notes when the items of two ranks at the start cross, if they do.
	sample := func(lower, higher int32) {
		if a, b := movers[lower], movers[higher]; a.endRank > b.endRank {
			times = append(times, crossing(a.Line, b.Line))
		}
	}
	for try := uint64(0); try < 4*samples && len(times) < samples; try++ {
		// A line that moves in the order is likely to cross those between its two ranks.
		x := scramble(s.depth<<8 | try)
		i := int32(x >> 32 * uint64(len(movers)) >> 32)
		low, high := min(i, movers[i].endRank), max(i, movers[i].endRank)
		j := low + int32(uint64(uint32(x))*uint64(high-low+1)>>32)
		sample(min(i, j), max(i, j))
	}
	for i := int32(1); int(i) < len(movers) && len(times) < 2; i++ {
		sample(i-1, i)
	}
	slices.Sort(times)
	return min(max((times[(len(times)-1)/2]+times[len(times)/2])/2, span.from), span.to)
}

// displacement returns how far items that are listed in their order at the start move in the order, in
// sum. That is at least the number of crossings, and at most twice as much.
func displacement(endRank []int32) int64 {
	var sum int64
	for i, rank := range endRank {
		sum += int64(max(rank-int32(i), int32(i)-rank))
	}
	return sum
}
