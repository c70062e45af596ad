package cliquezigzag

import "math"

// A key names a cycle of the basis, and orders the cycles: a higher one is preferred.
//
//   - The key of a triangle is positive. It holds the triangle's two lowest edges, so a triangle
//     that lasts longer has a higher key.
//   - The key of a hole that an edge has opened is negative. It holds the number of the hole, so an
//     older hole has a higher key, and that edge.
type key int64

const noKey key = 0

func triangleKey(lowest, middle int32) key { return key(lowest)<<32 | key(middle) }

func openedKey(hole int, e int32) key { return key(^hole)<<32 | key(e) }

// opensAt returns the edge whose deletion makes the cycle a hole, or noEdge if it began as one.
func (k key) opensAt() int32 { return int32(max(k, 0) >> 32) }

// edge returns the middle edge of a triangle, or the edge that opened a hole.
func (k key) edge() int32 { return int32(k) }

// hole returns the number of a hole that an edge has opened.
func (k key) hole() int { return int(^(k >> 32)) }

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
	*budget
	search  *search
	byPivot []cycle
	lists   [][]word
	unused  []int32 // lists
	sum     edgeSet // the cycle that is being inserted
	scratch []word

	// A cycle is lasting if it is a hole, or will be one because its pivot outlasts its triangle.
	// lasting counts those by opensAt, and opening holds each edge with a count, plus one.
	lasting []int32
	opening edgeSet
}

// bytesPerPivot covers all that newBasis allocates: a cycle, a count, and a few bits.
const bytesPerPivot = 16 + 4 + 1

func newBasis(s *search) basis {
	n := len(s.edges)
	return basis{
		budget: s.budget, search: s, byPivot: make([]cycle, n), lists: make([][]word, 1), sum: newEdgeSet(n),
		scratch: make([]word, 0, n>>6+1), lasting: make([]int32, n), opening: newEdgeSet(n + 1),
	}
}

// filledUntil returns the first edge whose deletion will open a hole unless more triangles come,
// or a lower number if a hole is open. A triangle that has an edge as low as that changes nothing.
func (b *basis) filledUntil() int32 {
	if first := b.opening.first(); first != noEdge {
		return first - 1
	}
	return math.MaxInt32
}

// put makes c the cycle of a pivot, and frees the one that was.
func (b *basis) put(pivot int32, c cycle) {
	old := b.byPivot[pivot]
	if old.list != 0 && grow(b.budget, &b.unused, 1) {
		b.unused = append(b.unused, old.list)
	}
	b.count(pivot, old.key, -1)
	b.count(pivot, c.key, 1)
	b.byPivot[pivot] = c
}

func (b *basis) count(pivot int32, k key, change int32) {
	if at := k.opensAt(); k != noKey && at != pivot {
		before := b.lasting[at]
		b.lasting[at] += change
		if before == 0 || b.lasting[at] == 0 {
			b.opening.flip(at + 1)
		}
	}
}

// insert adds a triangle to the basis, and returns the key that leaves it: the lowest among the
// triangle and the cycles that sum to it, or noKey if no cycles do.
//
// It clears the pivots of the sum in turn. At each, the cycle with the higher key stays, and the sum
// of the two goes on under the lower key.
func (b *basis) insert(triangle cycle) key {
	carried, pivot := triangle.key, triangle.key.opensAt()
	if b.byPivot[pivot].key == noKey {
		b.put(pivot, triangle)
		return noKey
	}
	b.addToSum(pivot, triangle)
	for ; pivot != noEdge && b.spend(1); pivot = b.sum.first() {
		held := b.byPivot[pivot]
		if held.key > carried && held.key != noKey {
			b.addToSum(pivot, held)
			continue
		}
		stays := triangle
		if pivot != triangle.key.opensAt() {
			stays = cycle{key: carried, list: b.saveSum()}
		}
		if held.key == noKey {
			b.addToSum(pivot, stays) // which empties it
		} else {
			b.addToSum(pivot, held)
		}
		b.put(pivot, stays)
		carried = held.key
	}
	return carried
}

func (b *basis) addToSum(pivot int32, c cycle) {
	switch {
	case c.third != noEdge:
		b.sum.flip(pivot)
		b.sum.flip(c.key.edge())
		b.sum.flip(c.third)
		return
	case c.list == 0:
		c.list = b.writeOut(pivot)
	}
	list := b.lists[c.list]
	b.steps += len(list)
	for _, w := range list {
		b.sum.flipWord(w)
	}
}

// writeOut finds the cycle of the edge that opened a hole, and returns the list that holds it.
func (b *basis) writeOut(pivot int32) int32 {
	c := &b.byPivot[pivot]
	arcs := b.search.shortestCycle(c.key.edge(), pivot)
	c.list = b.newList(len(arcs))
	if c.list != 0 {
		for i, a := range arcs {
			b.lists[c.list][i] = word{a.edge >> 6, 1 << (a.edge & 63)}
		}
	}
	return c.list
}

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
	} else if grow(b.budget, &b.lists, 1) {
		b.lists = append(b.lists, nil)
	} else {
		return 0
	}
	words := b.lists[list][:0]
	if !grow(b.budget, &words, n) {
		return 0
	}
	b.lists[list] = words[:n]
	return list
}
