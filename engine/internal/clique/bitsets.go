package clique

import (
	"math/bits"
	"slices"

	"github.com/vinestore/vinestore/engine/internal/effort"
)

// A vertexSet has a bit for each vertex.
type vertexSet []uint64

func (s vertexSet) flip(v int32) { s[v>>6] ^= 1 << (v & 63) }

// first returns the lowest member, or none.
func (s vertexSet) first() int32 {
	for i, word := range s {
		if word != 0 {
			return int32(i<<6 | bits.TrailingZeros64(word))
		}
	}
	return none
}

func (s vertexSet) appendTo(list []int32) []int32 {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			list = append(list, int32(i<<6|bits.TrailingZeros64(word)))
		}
	}
	return list
}

// bitsets are a scanner's short cut through a dense graph: they look at 64 apexes at a time.
//
// The neighbours below the edge at hand are known exactly for the start of the stretch, since edges
// are added as the scan passes them. For its end they are kept only at some levels of rank. Taking
// the level before the edge for what is sure, and the one after for what is possible, errs on the
// safe side, and the scanner looks at the doubtful apexes one by one.
type bitsets struct {
	*graph
	meter *effort.Meter
	words int
	// A table holds the set of neighbours of each vertex. passed is that of the edges scanned so far.
	passed []uint64
	// Table l of byEnd and of byFloor has the edges whose end, or floor, is below l << shift.
	byEnd, byFloor [][]uint64
	shift          int

	// These belong to the last search. open and reached are as in the scanner, but reached keeps
	// its members, and frontier has those whose neighbours have not been looked at.
	sure, open, reached, frontier vertexSet
}

// maxLevels bounds the number of tables, each of which takes a bit for a pair of vertices.
const maxLevels = 64

func newBitsets(g *graph, meter *effort.Meter) *bitsets {
	b := &bitsets{graph: g, meter: meter, words: (g.vertices + 63) / 64}
	b.passed = make([]uint64, g.vertices*b.words)
	for _, set := range []*vertexSet{&b.sure, &b.open, &b.reached, &b.frontier} {
		*set = make(vertexSet, b.words)
	}
	if len(g.end) > 0 {
		highest := slices.Max(g.end)
		b.shift = bits.Len32(uint32(highest / maxLevels))
		b.byEnd = b.levels(g.end, highest)
		b.byFloor = b.byEnd
		if !slices.Equal(g.end, g.floor) {
			b.byFloor = b.levels(g.floor, highest)
		}
	}
	return b
}

func (b *bitsets) levels(rank []int32, highest int32) [][]uint64 {
	tables := make([][]uint64, highest>>b.shift+2)
	if !b.meter.Hold(8 * int64(len(tables)) * int64(len(b.passed))) {
		return nil
	}
	for l := range tables {
		tables[l] = make([]uint64, len(b.passed))
	}
	for e, ends := range b.edges {
		b.insert(tables[rank[e]>>b.shift+1], ends)
	}
	for l := 2; l < len(tables); l++ {
		for i, word := range tables[l-1] {
			tables[l][i] |= word
		}
	}
	return tables
}

func (b *bitsets) row(table []uint64, v int32) vertexSet { return table[int(v)*b.words:][:b.words] }

func (b *bitsets) insert(table []uint64, ends [2]int32) {
	table[int(ends[0])*b.words+int(ends[1]>>6)] |= 1 << (ends[1] & 63)
	table[int(ends[1])*b.words+int(ends[0]>>6)] |= 1 << (ends[0] & 63)
}

// add records that the scan has passed an edge.
func (b *bitsets) add(e int32) { b.insert(b.passed, b.edges[e]) }

func (b *bitsets) haveCommonNeighbour(ends [2]int32) bool {
	u, v := b.row(b.passed, ends[0]), b.row(b.passed, ends[1])
	for i := range u {
		if u[i]&v[i] != 0 {
			return true
		}
	}
	return false
}

// search returns a sure apex of the next edge, or none, and whether all other triangles follow from
// that one. If they may not, it leaves the rest of the work in open and reached.
func (b *bitsets) search(e int32) (first int32, settled bool) {
	// Edges in both passed and certain stay below e, and those in neither passed nor possible stay above it.
	certain, possible := b.passed, b.passed
	if b.end != nil {
		certain, possible = b.byEnd[b.floor[e]>>b.shift], b.byFloor[b.end[e]>>b.shift+1]
	}
	b.begin(b.edges[e], certain, possible)
	first = b.sure.first()
	if first == none {
		return none, b.open.first() == none
	}
	b.open.flip(first)
	b.reached.flip(first)
	b.frontier.flip(first)
	for x := first; x != none; x = b.next(certain) {
		if b.closeNeighbours(x, certain) {
			return first, true
		}
	}
	return first, false
}

func (b *bitsets) begin(ends [2]int32, certain, possible []uint64) {
	n := len(b.sure)
	sure, open, reached, frontier := b.sure, b.open[:n], b.reached[:n], b.frontier[:n]
	passedU, passedV := b.row(b.passed, ends[0])[:n], b.row(b.passed, ends[1])[:n]
	certainU, certainV := b.row(certain, ends[0])[:n], b.row(certain, ends[1])[:n]
	possibleU, possibleV := b.row(possible, ends[0])[:n], b.row(possible, ends[1])[:n]
	for i := range sure {
		sure[i] = passedU[i] & passedV[i] & certainU[i] & certainV[i]
		open[i] = (passedU[i] | possibleU[i]) & (passedV[i] | possibleV[i])
		reached[i], frontier[i] = 0, 0
	}
}

// closeNeighbours is that of the scanner. It reports whether no apex is left open.
func (b *bitsets) closeNeighbours(x int32, certain []uint64) bool {
	b.frontier.flip(x)
	n := len(b.sure)
	sure, open, reached, frontier := b.sure, b.open[:n], b.reached[:n], b.frontier[:n]
	passedX, certainX := b.row(b.passed, x)[:n], b.row(certain, x)[:n]
	var left uint64
	for i := range sure {
		closed := open[i] & passedX[i] & certainX[i]
		open[i] ^= closed
		reached[i] |= closed & sure[i]
		frontier[i] |= closed & sure[i]
		left |= open[i]
	}
	b.meter.Steps += int64(n)
	return left == 0
}

// next picks a member of the frontier, or none. It prefers a neighbour of an open apex, which closes
// that one at least.
func (b *bitsets) next(certain []uint64) int32 {
	w := b.open.first()
	passedW, certainW := b.row(b.passed, w), b.row(certain, w)
	for i, word := range b.frontier {
		if word &= passedW[i] & certainW[i]; word != 0 {
			return int32(i<<6 | bits.TrailingZeros64(word))
		}
	}
	return b.frontier.first()
}
