package kinetic

import "github.com/vinestore/vinestore/engine/internal/unionfind"

// Cycles follows the minimum spanning forest of g from time 0 to a moment, at most 1.
// A link outside the forest closes a cycle and has a vine, and when it takes the place of
// another link, that one takes its vine. The result gives for each link the one whose
// vine it has in the end, or None if it is then in the forest.
func (s *Solver) Cycles(g Graph, moment float64) []int32 {
	defer s.reset()
	s.links = len(g.Ends)
	return s.cycles(RankedGraph{g.Nodes, g.Ends, s.ranking(g.Motion)}, upTo(moment))
}

// RankedCycles is [Solver.Cycles] for a graph that has its ranks already. Those at the start must have no gaps.
func (s *Solver) RankedCycles(g RankedGraph, moment float64) []int32 {
	defer s.reset()
	s.links = len(g.Ends)
	return s.cycles(g, upTo(moment))
}

func (s *Solver) cycles(g RankedGraph, span interval) []int32 {
	bottom := s.mark()
	s.followForest(s.atStart(g), span, bottom)
	vines := s.vines
	s.vines = nil
	return vines
}

// atStart sets the vines at the start, and returns a copy of g that is rooted by the forest then.
func (s *Solver) atStart(g RankedGraph) rooted {
	s.vines = s.firstVines(g)
	r := rooted{g, s.identity(len(g.Ends))}
	r.Ends = clone(&s.arena, g.Ends)
	s.root(&r)
	return r
}

// A Bicomponent is a part of a graph in which the minimum spanning forest changes on its own. The links
// that stay in the forest are contracted. A link of the forest at the start has its child as its first end,
// which is the higher, and any other link has its lower end first. Node 0 is the root.
type Bicomponent struct {
	Nodes int
	Ends  [][2]int32
	Links []int32 // their numbers in the graph
}

// Bicomponents calls visit for each part of g whose forest may change, for a caller that makes the changes
// itself. They depend on the two orders alone. visit must not keep the slices, or use the Solver.
func (s *Solver) Bicomponents(g Graph, visit func(Bicomponent)) {
	defer s.reset()
	ranked := RankedGraph{g.Nodes, g.Ends, s.ranking(g.Motion)}
	bottom := s.mark()
	core := s.forestCore(s.atStart(ranked), bottom)
	s.vines = nil
	for b := range core.nodes {
		part := core.bicomponent(b)
		visit(Bicomponent{part.Nodes, part.Ends, part.ids})
	}
}

// firstVines gives each link that closes a cycle at the start a vine of its own, by Kruskal's algorithm.
func (s *Solver) firstVines(g RankedGraph) []int32 {
	defer s.release(s.mark())
	ends := take[[2]int32](&s.arena, len(g.Ends))
	for link, rank := range g.StartRank {
		ends[rank] = g.Ends[link]
	}
	joins := take[bool](&s.arena, len(ends)) // by rank
	clear(joins)
	sets, trees := unionfind.Sets(s.filled(g.Nodes, -1)), g.Nodes
	for first := 0; first < len(ends) && trees > 1; first += batch {
		some := ends[first:min(first+batch, len(ends))]
		for _, e := range some {
			s.fetched += sets[e[0]] + sets[e[1]]
		}
		for k, e := range some {
			if sets.Join(e[0], e[1]) {
				joins[first+k] = true
				trees--
			}
		}
	}
	vines := make([]int32, len(g.Ends))
	for link, rank := range g.StartRank {
		vines[link] = choose(joins[rank], None, int32(link))
	}
	return vines
}

// exchange lets one link enter the forest. The one that leaves takes its vine.
func (s *Solver) exchange(in, out int32) {
	s.vines[in], s.vines[out] = None, s.vines[in]
	s.changes++
}

// followForest takes the spanning forest through an interval of time, and releases the arena to bottom.
func (s *Solver) followForest(g rooted, span interval, bottom mark) {
	if s.stopped() {
		return
	}
	defer s.release(bottom)
	s.Work += int64(len(g.ids))
	core := s.forestCore(g, bottom)
	if core.Lines == nil || s.depth == maxDepth { // an instant
		s.spread(&core.Ranking)
		span = whole
	}
	for b := range core.nodes {
		if part := core.bicomponent(b); len(part.ids) <= maxPivoted {
			s.pivot(&part, span)
		} else {
			s.cutBicomponent(part, span)
		}
	}
}

// cutBicomponent follows a bicomponent through the parts of an interval, and overwrites its ends and ranks.
func (s *Solver) cutBicomponent(b rooted, span interval) {
	defer s.release(s.mark())
	s.depth++
	s.closeGaps(b.StartRank)
	s.closeGaps(b.EndRank)
	c, rootedAt := s.cutInMiddle(b.Ranking, span), s.changes
	follow := func(part Ranking, span interval) {
		if s.changes != rootedAt {
			s.root(&b)
			rootedAt = s.changes
		}
		b.Ranking = part
		s.followForest(b, span, s.mark())
	}
	before, after := span.cutAt(c.time)
	earlier := func() {
		follow(c.before, before)
		if c.crowded && c.time < span.until {
			follow(c.instant, whole)
		}
	}
	// The later part can find its forest by itself only if the earlier is sure to make all its changes.
	if span.until == whole.until && s.isWorthSharing(len(b.ids)) && s.claimProcessor() {
		later := RankedGraph{b.Nodes, clone(&s.arena, b.Ends), c.after}
		s.sideBySide(b.ids, earlier, func(second *Solver) []int32 { return second.cycles(later, after) })
	} else {
		earlier()
		if c.time < span.until {
			follow(c.after, after)
		}
	}
	s.depth--
}
