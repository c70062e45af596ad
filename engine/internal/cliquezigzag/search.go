package cliquezigzag

import (
	"slices"

	"github.com/vinestore/vinestore/engine/internal/effort"
	"github.com/vinestore/vinestore/engine/internal/ints"
)

// A search finds shortest cycles, breadth first from both ends of an edge.
type search struct {
	*graph
	*effort.Meter
	// side holds, by vertex, 0 if it has not been reached, and else 1 or 2 for the end that did.
	side []uint8
	// back holds, by vertex, the arc towards that end.
	back    []arc
	reached [2][]int32
	cycle   []arc
}

// bytesPerSearchedVertex covers all that a search allocates.
const bytesPerSearchedVertex = 1 + 8 + 2*4 + 8

func newSearch(g *graph, meter *effort.Meter) search {
	n := len(g.arcs)
	reached := [2][]int32{make([]int32, 0, n), make([]int32, 0, n)}
	return search{g, meter, make([]uint8, n), make([]arc, n), reached, make([]arc, 0, n)}
}

// shortestCycle returns a shortest cycle through e, of edges that are older than e and no lower than
// lowest. There must be one. It lists each vertex with the edge to the next, and starts with the ends
// of e. The list lasts until the next search.
func (s *search) shortestCycle(e, lowest int32) []arc {
	ends := s.edges[e].ends
	for i, v := range ends {
		s.side[v] = uint8(i + 1)
		s.reached[i] = append(s.reached[i][:0], v)
	}
	s.cycle = s.cycle[:0]
	if met, bridge := s.meet(s.edges[e].added, lowest); bridge != noEdge {
		// The way back from the bridge to the second end is reversed; that to the first end is not.
		s.cycle = append(s.cycle, arc{ends[0], e}, arc{met[1], bridge})
		for v := met[1]; v != ends[1]; v = s.back[v].to {
			s.cycle = append(s.cycle, s.back[v])
		}
		slices.Reverse(s.cycle[1:])
		for v := met[0]; v != ends[0]; v = s.back[v].to {
			s.cycle = append(s.cycle, arc{v, s.back[v].edge})
		}
	}
	for _, reached := range s.reached {
		for _, v := range reached {
			s.side[v] = 0
		}
	}
	return s.cycle
}

// meet widens the two searches until an edge joins them, and returns that edge and its end in each.
// It widens the one that has fewer arcs to follow, so it seldom reads those of a hub.
func (s *search) meet(addedBefore, lowest int32) (met [2]int32, bridge int32) {
	var done [2]int
	arcs := [2]int{len(s.arcs[s.reached[0][0]]), len(s.arcs[s.reached[1][0]])}
	for {
		i := ints.Bit(arcs[1] < arcs[0])
		level := s.reached[i][done[i]:]
		done[i], arcs[i] = len(s.reached[i]), 0
		for _, v := range level {
			if !s.Spend(len(s.arcs[v])) {
				return met, noEdge
			}
			for _, a := range s.arcs[v] {
				if a.edge < lowest || s.side[a.to] == i+1 || s.edges[a.edge].added >= addedBefore {
					continue
				}
				if s.side[a.to] != 0 {
					met[i], met[1-i] = v, a.to
					return met, a.edge
				}
				s.side[a.to], s.back[a.to] = i+1, arc{v, a.edge}
				s.reached[i] = append(s.reached[i], a.to)
				arcs[i] += len(s.arcs[a.to])
			}
		}
	}
}
