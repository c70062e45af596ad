package cliquezigzag

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/vinestore/vinestore/engine/internal/event"
	"github.com/vinestore/vinestore/engine/internal/ints"
	"github.com/vinestore/vinestore/internal/cellmap"
)

// A section is the events from one position up to another. It has no hole at its start.
type section struct {
	from, to int32
	// held lists the additions of the edges that are alive at its start.
	held []int32
}

// edgeEvents yields the additions that a section holds, and then its events of edges, with their
// positions. It stops early if the budget runs out.
func (z *zigzag) edgeEvents(s section) iter.Seq2[int32, event.Event] {
	return func(yield func(int32, event.Event) bool) {
		for i := s.from - int32(len(s.held)); i < s.to && z.spend(1); i++ {
			position := i
			if i < s.from {
				position = s.held[int(i-s.from)+len(s.held)]
			}
			if e := z.events[position]; !e.IsVertex() && !yield(position, e) {
				return
			}
		}
	}
}

// nextCut returns the first position, from earliest on, at which a section should end, or else the
// end of the zigzag. The graph must be so dense there that a random one would have no hole, and the
// section so long that it pays for starting another.
func (z *zigzag) nextCut(s section, earliest int32) int32 {
	s.to = int32(len(z.events))
	clear(z.degree)
	edges, vertices := 0, 0 // without isolated ones
	for position, e := range z.edgeEvents(s) {
		length := int(position - s.from)
		if position >= earliest && length >= max(edges, z.vertices/8) && z.isDense(vertices, edges) {
			return position
		}
		change := 1 - 2*int(ints.Bit(e.Delete))
		edges += change
		for _, v := range [2]int32{e.U, e.V} {
			vertices -= int(ints.Bit(z.degree[v] > 0))
			z.degree[v] += int32(change)
			vertices += int(ints.Bit(z.degree[v] > 0))
		}
	}
	return s.to
}

// isDense reports whether two vertices have, on average, some 16 neighbours in common.
func isDense(vertices, edges int) bool {
	n := float64(vertices)
	return vertices > 0 && float64(edges) >= 2*n*math.Sqrt(n)
}

// after returns the section that follows s, without its end.
func (z *zigzag) after(s section) section {
	next := section{from: s.to}
	for position, e := range z.edgeEvents(s) {
		if !e.Delete && z.deletion(position) >= s.to && grow(&z.budget, &next.held, 1) {
			next.held = append(next.held, position)
		}
	}
	return next
}

// sortHeld puts the edges at the start of a section in an order in which they are cheap to add.
// Those that outlast it come first, vertex by vertex, so that few holes open. The others follow from
// the longest-lasting down, so that no triangle displaces another.
func (z *zigzag) sortHeld(s section) {
	slices.SortFunc(s.held, func(a, b int32) int {
		if !z.spend(1) {
			return 0
		}
		e, f := z.events[a], z.events[b]
		return cmp.Or(cmp.Compare(min(z.deletion(b), s.to), min(z.deletion(a), s.to)), cmp.Compare(cellmap.Key(e.U, e.V), cellmap.Key(f.U, f.V)))
	})
}
