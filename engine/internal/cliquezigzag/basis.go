package cliquezigzag

import (
	"math"

	"github.com/vinestore/vinestore/engine/internal/effort"
	"github.com/vinestore/vinestore/engine/internal/gf2"
)

// A cycle is a vector of the basis. Most are never written out.
type cycle struct {
	key key
	// third is the highest edge of a triangle, as long as the cycle is just that triangle.
	third int32
	// list tells which of the basis's lists holds the edges, from 1. If it and third are both 0,
	// the cycle is still that of the edge that opened it, and a search finds it.
	list int32
}

// A basis spans the cycles of a graph. Each vector has a different lowest edge, its pivot.
type basis struct {
	*effort.Meter
	search  *search
	byPivot []cycle
	lists   [][]gf2.Word
	unused  []int32 // lists
	sum     edgeSet // the cycle that is being inserted
	scratch []gf2.Word

	// holesAt counts, by opensAt, the cycles that are holes, or will be because their pivots outlast
	// their triangles. opening holds e+1 for each e whose count is not 0.
	holesAt []int32
	opening edgeSet

	// The edges above unordered are added from the highest down.
	unordered int32

	// insertions counts the triangles so far. excess counts their steps, less those that the sweep allows.
	insertions int
	excess     int64
}

// bytesPerPivot covers all that newBasis allocates: a cycle, a count, and a few bits.
const bytesPerPivot = 16 + 4 + 1

func newBasis(s *search) basis {
	n := len(s.edges)
	return basis{
		Meter: s.Meter, search: s, byPivot: make([]cycle, n), lists: make([][]gf2.Word, 1), sum: newEdgeSet(n),
		scratch: make([]gf2.Word, 0, n>>6+1), holesAt: make([]int32, n), opening: newEdgeSet(n + 1),
	}
}

// filledUntil returns the first edge whose deletion opens a hole, unless more triangles come. If a hole
// is open, that is a deleted edge or noEdge. Until that deletion every cycle is a sum of triangles, so a
// triangle that lasts no longer is needless.
func (b *basis) filledUntil() int32 {
	if first := b.opening.first(); first != noEdge {
		return first - 1
	}
	return math.MaxInt32
}

// put makes c the cycle of a pivot, and frees the one that was.
func (b *basis) put(pivot int32, c cycle) {
	old := b.byPivot[pivot]
	if old.list != 0 && effort.Grow(b.Meter, &b.unused, 1) {
		b.unused = append(b.unused, old.list)
	}
	b.count(pivot, old.key, -1)
	b.count(pivot, c.key, 1)
	b.byPivot[pivot] = c
}

// count keeps holesAt and opening up to date when a key comes or goes.
func (b *basis) count(pivot int32, k key, change int32) {
	if at := k.opensAt(); k != noKey && at != pivot {
		before := b.holesAt[at]
		b.holesAt[at] += change
		if before == 0 || b.holesAt[at] == 0 {
			b.opening.flip(at + 1)
		}
	}
}

// insertTriangle adds a triangle to the basis, and returns the key that leaves, as insertSum does.
// It makes the first step itself, so that a triangle that stays at its own pivot needs no list.
func (b *basis) insertTriangle(t cycle) key {
	b.insertions++
	pivot := t.key.opensAt()
	held := b.byPivot[pivot].key
	if held == noKey {
		b.put(pivot, t)
		return noKey
	}
	before := b.Steps
	b.addToSum(pivot, t)
	b.addToSum(pivot, b.byPivot[pivot])
	if t.key > held {
		b.put(pivot, t)
	}
	leaves := b.insertSum(min(held, t.key))
	b.excess += b.Steps - before
	return leaves
}

// insertSum adds the sum to the basis under a key, and empties it. It returns the key that leaves: the
// lowest among that one and those of the cycles that add up to the sum, or noKey if no cycles do.
//
// It clears the pivots of the sum in turn. At each, the cycle with the higher key stays, and the sum
// of the two goes on under the lower key.
func (b *basis) insertSum(k key) key {
	for pivot := b.sum.first(); pivot != noEdge && b.Spend(3); pivot = b.sum.first() {
		switch held := b.byPivot[pivot]; {
		case held.key == noKey || held.key < k && b.isLastAt(pivot):
			b.put(pivot, cycle{key: k, list: b.saveSum()})
			b.addToSum(pivot, b.byPivot[pivot]) // which empties it
			return held.key
		case held.key < k:
			stays := cycle{key: k, list: b.saveSum()}
			b.addToSum(pivot, held)
			b.put(pivot, stays)
			k = held.key
		default:
			b.addToSum(pivot, held)
		}
	}
	return k
}

// isLastAt reports whether a pivot holds the hole that its own addition opened, and all higher edges are
// older. Cycles of those edges depend on higher keys alone. So if the hole is displaced, it would be reduced
// to zero, and need not be: this is where the reduction of a standard filtration stops.
func (b *basis) isLastAt(pivot int32) bool {
	k := b.byPivot[pivot].key
	return pivot > b.unordered && k < noKey && k.edge() == pivot
}

// addToSum adds to the sum the cycle of a pivot, or a triangle that has that pivot.
func (b *basis) addToSum(pivot int32, c cycle) {
	if c.third != noEdge {
		b.sum.flip(pivot)
		b.sum.flip(c.key.edge())
		b.sum.flip(c.third)
		return
	}
	list := b.wordsOf(pivot)
	b.Spend(len(list))
	b.sum.flipAll(list)
}

// wordsOf returns the edges of a pivot's cycle, which must not be a plain triangle.
func (b *basis) wordsOf(pivot int32) []gf2.Word {
	c := &b.byPivot[pivot]
	if c.list == 0 && b.GoesOn() {
		arcs := b.search.shortestCycle(c.key.edge(), pivot)
		c.list = b.newList(len(arcs))
		for i := range b.lists[c.list] {
			b.lists[c.list][i] = gf2.Unit(arcs[i].edge)
		}
	}
	return b.lists[c.list]
}

// saveSum returns a new list that holds the sum.
func (b *basis) saveSum() int32 {
	words := b.sum.appendTo(b.scratch)
	list := b.newList(len(words))
	copy(b.lists[list], words)
	return list
}

// newList returns a list of n words, or the empty list 0 if there is no memory for it.
func (b *basis) newList(n int) int32 {
	list := int32(len(b.lists))
	if last := len(b.unused) - 1; last >= 0 {
		list, b.unused = b.unused[last], b.unused[:last]
	} else if effort.Grow(b.Meter, &b.lists, 1) {
		b.lists = append(b.lists, nil)
	} else {
		return 0
	}
	words := b.lists[list][:0]
	if !effort.Grow(b.Meter, &words, n) {
		return 0
	}
	b.lists[list] = words[:n]
	return list
}
