package cliquezigzag

import (
	"slices"

	"github.com/vinestore/vinestore/engine/internal/bottleneck"
	"github.com/vinestore/vinestore/engine/internal/effort"
	"github.com/vinestore/vinestore/engine/internal/ints"
)

// A sweep follows the holes through one section of a zigzag.
type sweep struct {
	*effort.Meter
	graph
	search search
	basis  basis
	// forest is the spanning forest of the edges that last longest. The pivots are the other edges.
	forest bottleneck.Forest
	// triangles and implied have room for the triangles on any edge.
	triangles, implied []triangle
	// onGrid is that of the zigzag.
	onGrid bool

	now int32 // the position of the event
	out *barcode
	// first is the index of the section's first hole, and ended counts the deaths.
	first, ended int
	// opened holds, by deleted edge, the first hole that its deletion opened and that no key has claimed.
	opened []int32
	// inherited lists the holes that are open at the start. They have the first ranks.
	inherited []openHole
}

// newSweep returns a sweep that appends to out, or nil if the meter does not allow one.
func newSweep(meter *effort.Meter, out *barcode, n *numbering) *sweep {
	vertices, edges := len(n.degrees), len(n.edges)
	arcs, widest := 0, 0
	for _, degree := range n.degrees {
		arcs += int(degree)
		widest = max(widest, int(degree))
	}
	// Refilling the table of edges reads every vertex, so it must not be due too often.
	capacity := min(edges, 2*n.peak+vertices/4+1024)
	const bytesPerForestVertex, bytesPerTableEntry = 12, 24
	need := int64(vertices)*(effort.BytesOf[[]arc](1)+effort.BytesOf[arc](1)+bytesPerSearchedVertex+bytesPerForestVertex) +
		int64(edges)*(bytesPerPivot+4) + int64(capacity)*bytesPerTableEntry + effort.BytesOf[arc](arcs) + effort.BytesOf[triangle](2*widest)
	if !meter.Hold(need) {
		return nil
	}
	s := &sweep{
		Meter: meter, graph: newGraph(n.edges, n.degrees, arcs, capacity), forest: bottleneck.New(vertices),
		triangles: make([]triangle, 0, widest), implied: make([]triangle, 0, widest), out: out, first: len(out.holes), opened: make([]int32, edges),
	}
	s.search = newSearch(&s.graph, meter)
	s.basis = newBasis(&s.search)
	return s
}

// addEdge adds an edge with its triangles.
func (s *sweep) addEdge(e int32) {
	ends, last := s.edges[e].ends, int32(len(s.edges))
	evicted := s.forest.Insert(ends[0], ends[1], last-e)
	// Deleted edges stay in the forest, and are the first to be evicted.
	closesCycle := evicted != bottleneck.None && last-evicted > s.deleted
	if closesCycle && !s.fill(e) {
		hole := len(s.out.holes)
		s.basis.put(last-evicted, cycle{key: holeKey(len(s.inherited)+hole, e)})
		if s.out.open(s.now, 1) && s.out.withLoops {
			s.out.setLoop(hole, s.search.shortestCycle(e, noEdge))
		}
	}
	s.add(e, s.Meter)
}

// deleteEdge deletes the lowest edge with its triangles.
func (s *sweep) deleteEdge() {
	e := s.deleteNext()
	s.opened[e] = int32(len(s.out.holes))
	s.out.open(s.now, int(s.basis.holesAt[e]))
	// Only the cycle whose pivot is e runs through e. It leaves the basis, but lostLoop needs its key.
	k := s.basis.byPivot[e].key
	if k != noKey && k.opensAt() != e {
		s.end(k)
	}
	s.basis.put(e, cycle{})
	s.basis.byPivot[e].key = k
}

// end takes note that a key has left the basis. If it was that of a hole, the hole dies.
func (s *sweep) end(k key) {
	if k.opensAt() <= s.deleted && s.GoesOn() {
		s.out.holes[s.claim(k)].Death = s.now
		s.ended++
	}
}

// claim returns the index of a key's hole in the barcode. It must be called once for each key, since
// the holes of one deletion get their indices, and their loops, only now.
func (s *sweep) claim(k key) int {
	at := k.opensAt()
	if at == noEdge {
		if k.rank() < len(s.inherited) {
			return s.inherited[k.rank()].hole
		}
		return k.rank() - len(s.inherited)
	}
	hole := int(s.opened[at])
	s.opened[at]++
	if s.out.withLoops {
		s.out.setLoop(hole, s.lostLoop(k))
	}
	return hole
}

// lostLoop returns the loop round a hole that a deletion opened: the sum of its triangle and the one
// that left the basis with the deleted edge.
func (s *sweep) lostLoop(k key) []arc {
	if s.onGrid {
		return s.hexagon(k)
	}
	base := s.edges[k.opensAt()].ends
	apex := func(k key) int32 {
		side := s.edges[k.edge()].ends
		return side[ints.Bit(slices.Contains(base[:], side[0]))]
	}
	return []arc{{to: base[0]}, {to: apex(k)}, {to: base[1]}, {to: apex(s.basis.byPivot[k.opensAt()].key)}}
}

// endAll ends the holes that are still open.
func (s *sweep) endAll() {
	for _, c := range s.basis.byPivot[s.deleted+1:] {
		if c.key != noKey && s.Spend(1) {
			s.end(c.key)
		}
	}
}
