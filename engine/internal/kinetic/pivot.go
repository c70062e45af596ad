package kinetic

import (
	"math"
	"math/bits"

	"github.com/vinestore/vinestore/engine/internal/ints"
)

// maxPivoted is the most links that one word can stand for.
const maxPivoted = 64

// A tableau holds a small bicomponent as sets of bits. A link's bit is its rank at the end.
type tableau struct {
	// For each link: its line, its rank at the start, and its index in Solver.vines.
	line          [maxPivoted]Line
	startRank, id [maxPivoted]int32

	outside uint64 // the links that are not in the tree
	// For each of those: the tree links on its cycle, the one of them that passes it
	// first, and when.
	cycle [maxPivoted]uint64
	rival [maxPivoted]uint8
	time  [maxPivoted]float64
}

// pivot makes the changes of a small bicomponent's tree one by one, in the order of time.
// Each lowers the tree's weight at the end, so it stops at the right tree whatever the
// times are.
func (s *Solver) pivot(b *rooted, span interval) {
	if len(b.ids) == 2 {
		// The tree link is the lower one at the start, unless rounding has kept an earlier part from
		// making its change before span.until.
		lower, inTree := int32(ints.Bit(b.StartRank[1] < b.StartRank[0])), ints.Bit(isInTree(b.Ends[1]))
		if crossing(b.line(lower), b.line(1-lower)) < span.until {
			s.exchange(b.ids[1-inTree], b.ids[inTree])
		}
		return
	}
	t := &s.tableau
	t.load(b)
	for {
		enters := t.first()
		if enters == None || t.time[enters] >= span.until {
			return
		}
		s.Work++
		leaves := int(t.rival[enters])
		s.exchange(t.id[enters], t.id[leaves])
		t.exchange(enters, leaves)
	}
}

func (t *tableau) load(b *rooted) {
	t.outside = 0
	var linkOf [maxPivoted]uint8  // by bit
	var toRoot [maxPivoted]uint64 // by node
	var parent [maxPivoted]uint8
	for link, ends := range b.Ends {
		var bit uint8
		for _, rank := range b.EndRank {
			bit += ints.Bit(rank < b.EndRank[link])
		}
		linkOf[bit], t.line[bit], t.startRank[bit], t.id[bit] = uint8(link), b.line(int32(link)), b.StartRank[link], b.ids[link]
		if isInTree(ends) {
			toRoot[ends[0]], parent[ends[0]] = 1<<bit, uint8(ends[1])
		} else {
			t.outside |= 1 << bit
		}
	}
	for v := 1; v < b.Nodes; v++ {
		toRoot[v] |= toRoot[parent[v]]
	}
	for rest := t.outside; rest != 0; rest &= rest - 1 {
		bit := bits.TrailingZeros64(rest)
		ends := b.Ends[linkOf[bit]]
		t.cycle[bit] = toRoot[ends[0]] ^ toRoot[ends[1]]
		t.schedule(bit)
	}
}

// schedule finds the first link on a cycle to pass the one that closes it. Of several
// at one time it takes the highest, which is the one that is met first.
func (t *tableau) schedule(bit int) {
	line, first, rival := t.line[bit], math.Inf(1), int32(None)
	for above := t.cycle[bit] >> bit << bit; above != 0; above &= above - 1 {
		other := bits.TrailingZeros64(above)
		rank := t.startRank[other]
		if time := crossing(t.line[other], line); time < first || time == first && rank > rival {
			first, rival, t.rival[bit] = time, rank, uint8(other)
		}
	}
	t.time[bit] = first
}

// first returns the next link to enter the tree, or None. Of several at one time it
// takes the lowest.
func (t *tableau) first() int {
	best, first := None, math.MaxFloat64
	for rest := t.outside; rest != 0; rest &= rest - 1 {
		bit := bits.TrailingZeros64(rest)
		if time := t.time[bit]; time < first || time == first && t.startRank[bit] < t.startRank[best] {
			best, first = bit, time
		}
	}
	return best
}

// exchange leads every cycle through the link that leaves round the one that enters.
func (t *tableau) exchange(enters, leaves int) {
	loop := t.cycle[enters] | 1<<enters
	t.outside &^= 1 << enters
	for rest := t.outside; rest != 0; rest &= rest - 1 {
		if bit := bits.TrailingZeros64(rest); t.cycle[bit]&(1<<leaves) != 0 {
			t.cycle[bit] ^= loop
			t.schedule(bit)
		}
	}
	t.outside |= 1 << leaves
	t.cycle[leaves] = loop &^ (1 << leaves)
	t.schedule(leaves)
}
