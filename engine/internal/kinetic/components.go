package kinetic

import (
	"slices"

	"github.com/vinestore/vinestore/engine/internal/ints"
)

// A merging is a graph whose components merge by the elder rule. Its first nodes have
// births, and the others are younger than any of those and have no vine. Only the ranks
// of its links at the end may have gaps.
type merging struct {
	RankedGraph
	births Ranking
	ids    []int32 // by node with a birth: its number in Solver.vines
}

// Components follows the elder rule in g from time 0 to a moment, at most 1. The lines of
// births are those of g's first nodes, each of which has a vine. When two exchange their
// deaths, the vines stay with the deaths. The result gives for each of those nodes the one
// whose vine it has in the end.
func (s *Solver) Components(g Graph, births Motion, moment float64) []int32 {
	defer s.reset()
	s.links = len(g.Ends)
	return s.components(RankedGraph{g.Nodes, g.Ends, s.ranking(g.Motion)}, s.ranking(births), upTo(moment))
}

// RankedComponents is [Solver.Components] for a graph that has its ranks already.
func (s *Solver) RankedComponents(g RankedGraph, births Ranking, moment float64) []int32 {
	defer s.reset()
	s.links = len(g.Ends)
	g.StartRank, births.StartRank, births.EndRank = s.withoutGaps(g.StartRank), s.withoutGaps(births.StartRank), s.withoutGaps(births.EndRank)
	return s.components(g, births, upTo(moment))
}

func (s *Solver) components(g RankedGraph, births Ranking, span interval) []int32 {
	s.vines = ints.Identity(len(births.LineOf))
	s.followElders(merging{g, births, s.identity(len(s.vines))}, span)
	vines := s.vines
	s.vines = nil
	return vines
}

// crossingsPerItem is the price of cutting a core in two, for each of its nodes and links, counted in
// crossings. It includes all the cuts that follow.
const crossingsPerItem = 3

// followElders takes the vines of m through an interval of time.
func (s *Solver) followElders(m merging, span interval) {
	if s.stopped() {
		return
	}
	defer s.release(s.mark())
	s.Work += int64(m.Nodes + len(m.Ends))
	core := s.elderCore(m)
	if slices.IsSorted(core.births.EndRank) {
		return
	}
	for _, r := range [2]*Ranking{&core.births, &core.Ranking} {
		if r.Lines == nil || s.depth == maxDepth { // an instant
			s.spread(r)
			span = whole
		} else if s.depth == 0 {
			// Every cut reads the lines, and does so faster if they lie in about the order of the items.
			r.Lines, r.LineOf = r.copyLines(take[Line](&s.arena, len(r.LineOf))), s.identity(len(r.LineOf))
		}
		for item := range r.StartRank {
			r.StartRank[item] = int32(item)
		}
		s.closeGaps(r.EndRank)
	}
	births, links := displacement(core.births.EndRank), displacement(core.EndRank)
	if births+links <= crossingsPerItem*int64(core.Nodes+len(core.Ends)) {
		s.crossAll(core, span)
	} else {
		s.cutElders(core, births > links, span)
	}
}

// cutElders follows a core through the parts of an interval. The cut is in the middle of the
// crossings of its births, or else of its links.
func (s *Solver) cutElders(core merging, byBirths bool, span interval) {
	s.depth++
	var births, links cut
	if byBirths {
		births = s.cutInMiddle(core.births, span)
		links = s.cutAt(core.Ranking, births.time)
	} else {
		links = s.cutInMiddle(core.Ranking, span)
		births = s.cutAt(core.births, links.time)
	}
	part := func(links, births Ranking) merging {
		return merging{RankedGraph{core.Nodes, core.Ends, links}, births, core.ids}
	}
	before, after := span.cutAt(links.time)
	goesOn, later := links.time < span.until, part(links.after, births.after)
	earlier := func() {
		s.followElders(part(links.before, births.before), before)
		if births.crowded && goesOn {
			s.followElders(part(links.instant, births.instant), whole)
		}
	}
	if goesOn && s.isWorthSharing(len(core.Ends)) && s.claimProcessor() {
		s.sideBySide(core.ids, earlier, func(second *Solver) []int32 { return second.components(later.RankedGraph, later.births, after) })
	} else {
		earlier()
		if goesOn {
			s.followElders(later, after)
		}
	}
	s.depth--
}
