package kinetic

import (
	"math/bits"
	"slices"

	"github.com/vinestore/vinestore/engine/internal/ints"
)

// A Ranking is a Motion in the form that a Solver works on. Its items, which are links or births, can
// share their lines, and each has its two ranks beside it. So any selection of the items is a Ranking
// too, and they can stay in the order in which they lie in the graph, which suits the processor's caches.
type Ranking struct {
	Lines  []Line
	LineOf []int32 // by item: an index in Lines
	// StartRank and EndRank are by item. Ranks are distinct and not negative, and may have gaps.
	StartRank, EndRank []int32
}

// A RankedGraph is a Graph with a Ranking of its links.
type RankedGraph struct {
	Nodes int
	Ends  [][2]int32 // by link
	Ranking
}

// A rankedLink is a link of a RankedGraph, copied into a list that has another order or fewer links.
// Its ends are no array, since the compiler keeps only plain fields in registers.
type rankedLink struct{ u, v, endRank, index int32 }

// Motion returns the items with a line each. The ranks must have no gaps.
func (r *Ranking) Motion() Motion {
	n := len(r.LineOf)
	return Motion{r.copyLines(make([]Line, n)), ints.Ranks(r.StartRank, n), ints.Ranks(r.EndRank, n)}
}

func (r *Ranking) line(item int32) Line { return r.Lines[r.LineOf[item]] }

// copyLines puts the line of each item into dst, and returns that.
func (r *Ranking) copyLines(dst []Line) []Line {
	for item, line := range r.LineOf {
		dst[item] = r.Lines[line]
	}
	return dst
}

// set makes an item a copy of one in another Ranking with the same Lines.
func (r *Ranking) set(item int32, from *Ranking, source int32) {
	r.LineOf[item], r.StartRank[item], r.EndRank[item] = from.LineOf[source], from.StartRank[source], from.EndRank[source]
}

func (s *Solver) ranking(m Motion) Ranking {
	return Ranking{m.Lines, s.identity(len(m.Lines)), s.inverse(m.Start), s.inverse(m.End)}
}

// takeRanking returns room for n items that follow some of these lines.
func (s *Solver) takeRanking(lines []Line, n int) Ranking {
	return Ranking{lines, take[int32](&s.arena, n), take[int32](&s.arena, n), take[int32](&s.arena, n)}
}

// cloneRanking is clone for all but the Lines, in the order of takeRanking.
func (s *Solver) cloneRanking(r Ranking) Ranking {
	return Ranking{r.Lines, clone(&s.arena, r.LineOf), clone(&s.arena, r.StartRank), clone(&s.arena, r.EndRank)}
}

// closeGaps renumbers distinct ranks from 0, and keeps their order.
func (s *Solver) closeGaps(ranks []int32) {
	if len(ranks) == 0 {
		return
	}
	defer s.release(s.mark())
	words := int(slices.Max(ranks))/64 + 1
	// Sorting a rank costs about as much as counting the bits of this many words.
	const wordsPerRank = 16
	if words > wordsPerRank*len(ranks) {
		entries := take[entry](&s.arena, len(ranks))
		for i, rank := range ranks {
			entries[i] = entry{key: float64(rank), index: int32(i)}
		}
		s.sort(entries)
		for r, e := range entries {
			ranks[e.index] = int32(r)
		}
		return
	}
	used, before := take[uint64](&s.arena, words), take[int32](&s.arena, words)
	clear(used)
	for _, rank := range ranks {
		used[rank>>6] |= 1 << (rank & 63)
	}
	count := 0
	for w, word := range used {
		before[w] = int32(count)
		count += bits.OnesCount64(word)
	}
	for i, rank := range ranks {
		ranks[i] = before[rank>>6] + int32(bits.OnesCount64(used[rank>>6]&(1<<(rank&63)-1)))
	}
}

// withoutGaps is closeGaps on a copy.
func (s *Solver) withoutGaps(ranks []int32) []int32 {
	closed := clone(&s.arena, ranks)
	s.closeGaps(closed)
	return closed
}
