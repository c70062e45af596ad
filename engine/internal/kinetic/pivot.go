package kinetic

import (
	"math"
	"math/bits"
)

// maxPivoted is the most links that one word can stand for.
const maxPivoted = 64

// A tableau holds a small bicomponent as sets of bits. A link's bit is its rank at the end.
type tableau struct {
	bicomponent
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
func (s *Solver) pivot(b bicomponent, span interval) {
	if len(b.ids) == 2 {
		if crossing(b.Lines[0], b.Lines[1]) < span.until {
			s.exchange(b.ids[1], b.ids[0])
		}
		return
	}
	t := &s.tableau
	t.load(b, s.vines)
	for {
		enters := t.first()
		if enters == None || t.time[enters] >= span.until {
			return
		}
		s.Work++
		leaves := int(t.rival[enters])
		s.exchange(b.ids[b.End[enters]], b.ids[b.End[leaves]])
		t.exchange(enters, leaves)
	}
}

func (t *tableau) load(b bicomponent, vines []int32) {
	t.bicomponent, t.outside = b, 0
	var toRoot [maxPivoted]uint64 // by node
	var parent [maxPivoted]uint8
	for bit, link := range b.End {
		if ends := b.Ends[link]; vines[b.ids[link]] == None {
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
		ends := b.Ends[b.End[bit]]
		t.cycle[bit] = toRoot[ends[0]] ^ toRoot[ends[1]]
		t.schedule(bit)
	}
}

// schedule finds the first link on a cycle to pass the one that closes it. Of several
// at one time it takes the highest, which is the one that is met first.
func (t *tableau) schedule(bit int) {
	line, first, rival := t.Lines[t.End[bit]], math.Inf(1), int32(None)
	for above := t.cycle[bit] >> bit << bit; above != 0; above &= above - 1 {
		other := bits.TrailingZeros64(above)
		link := t.End[other]
		if time := crossing(t.Lines[link], line); time < first || time == first && link > rival {
			first, rival, t.rival[bit] = time, link, uint8(other)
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
		if time := t.time[bit]; time < first || time == first && t.End[bit] < t.End[best] {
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
