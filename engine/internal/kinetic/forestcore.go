package kinetic

import (
	"slices"

	"github.com/vinestore/vinestore/engine/internal/ints"
)

// A forestCore holds the links of its biconnected components, one bicomponent after another. The
// cycles of one share no link with the rest, so it can be followed on its own.
type forestCore struct {
	bounds, nodes []int32 // by bicomponent
	ids           []int32
	ends          [][2]int32
	Ranking
}

func (c *forestCore) bicomponent(b int) rooted {
	from, to := c.bounds[b], c.bounds[b+1]
	links := Ranking{c.Lines, c.LineOf[from:to], c.StartRank[from:to], c.EndRank[from:to]}
	return rooted{RankedGraph{int(c.nodes[b]), c.ends[from:to], links}, c.ids[from:to]}
}

// forestCore finds all that can change in the forest before the end. Its links keep their ranks, and
// within a bicomponent the order in which g lists them.
//
// At the start each link outside the forest is above all of the tree path that it closes.
// If it still is at the end, it is the top of that cycle throughout, and is dropped.
// Otherwise it is a challenger. Likewise a tree link that at the end is still below every
// link whose path it lies on is the lowest across its cut throughout, and is contracted.
// Otherwise it is challenged.
//
// The arena is released to bottom before the core is put there, so g may lie above bottom if it is
// not needed again.
func (s *Solver) forestCore(g rooted, bottom mark) forestCore {
	t, others := s.takeApart(g)
	isChallenger := take[bool](&s.arena, len(g.Ends))
	s.markChallengers(t, others, isChallenger)
	count := 0
	for _, l := range others {
		others[count] = l
		count += int(ints.Bit(isChallenger[l.index]))
	}
	if count == 0 {
		return forestCore{}
	}

	challengers := others[:count]
	node := take[int32](&s.arena, len(t))
	t = t.contract(s.challenged(t, challengers), node)
	for i, l := range challengers {
		challengers[i].u, challengers[i].v = node[l.u], node[l.v]
	}
	kept, count := take[int32](&s.arena, len(t)+len(challengers)), 0
	for link, ends := range g.Ends {
		isChallenged := ints.Bit(isInTree(ends)) & ints.Bit(node[ends[0]] != node[ends[1]])
		kept[count] = int32(link)
		count += int(ints.Bit(isChallenger[link]) | isChallenged)
	}
	c := s.splitCore(g, kept[:count], node, t, challengers)

	s.release(bottom)
	a := &s.arena
	return forestCore{clone(a, c.bounds), clone(a, c.nodes), clone(a, c.ids), clone(a, c.ends), s.cloneRanking(c.Ranking)}
}

// markChallengers finds the links that end below some branch on their paths.
//
// It works in the rounds of Borůvka's algorithm, in which each node is merged along its lowest branch, and
// at most half are left. The highest branch on a path is then the lowest at one of its two ends, or
// is still on the path after the round. So each round is a few passes in the order of memory.
func (s *Solver) markChallengers(t tree, links []rankedLink, isChallenger []bool) {
	defer s.release(s.mark())
	t, links = clone(&s.arena, t), clone(&s.arena, links)
	clear(isChallenger)
	lowest, node, stays := take[int32](&s.arena, len(t)), take[int32](&s.arena, len(t)), take[bool](&s.arena, len(t))
	for len(links) > 0 {
		for v, b := range t {
			lowest[v] = b.endRank
			lowest[b.parent] = min(lowest[b.parent], b.endRank)
		}
		for v, b := range t {
			stays[v] = b.endRank > max(lowest[v], lowest[b.parent])
		}
		t = t.contract(stays, node)
		count := 0
		for _, l := range links {
			u, v := node[l.u], node[l.v]
			isBelow := l.endRank < max(lowest[l.u], lowest[l.v])
			isChallenger[l.index] = isBelow
			links[count] = rankedLink{u, v, l.endRank, l.index}
			count += int(ints.Bit(!isBelow) & ints.Bit(u != v))
		}
		links = links[:count]
	}
}

// challenged returns, by node, whether its branch is challenged. The challengers are taken in their order
// at the end, so if the first whose path has a branch does not challenge it, no later one does. Later
// ones jump over that branch.
func (s *Solver) challenged(t tree, challengers []rankedLink) []bool {
	isChallenged := take[bool](&s.arena, len(t))
	defer s.release(s.mark())
	sorted, places := take[rankedLink](&s.arena, len(challengers)), take[int32](&s.arena, len(challengers))
	for i, l := range challengers {
		places[i] = l.endRank
	}
	s.closeGaps(places)
	for i, l := range challengers {
		sorted[places[i]] = l
	}

	// A branch that has been on a path has one of these in place of its rank. Its parent may
	// then be any ancestor that is reached over such branches.
	const settled, challenged = -1, -2
	jumps := clone(&s.arena, t)
	jump := func(v int32) int32 {
		for jumps[v].endRank < 0 {
			next := jumps[v].parent
			if jumps[next].endRank >= 0 {
				return next
			}
			jumps[v].parent = jumps[next].parent
			v = jumps[v].parent
		}
		return v
	}
	for some := range slices.Chunk(sorted, batch) {
		for _, l := range some {
			s.fetched += jumps[jumps[l.u].parent].parent + jumps[jumps[l.v].parent].parent
		}
		for _, l := range some {
			for a, b := jump(l.u), jump(l.v); a != b; {
				a, b = swapIf(a < b, a, b)
				jumps[a].endRank = choose(jumps[a].endRank > l.endRank, challenged, settled)
				a = jump(jumps[a].parent)
			}
		}
	}
	for v, b := range jumps {
		isChallenged[v] = b.endRank == challenged
	}
	return isChallenged
}

// follow returns where the pointers from v end, and halves the way there. It is the Find of a
// union-find whose caller chooses the roots, which unionfind.Sets does not allow.
func follow(next []int32, v int32) int32 {
	for next[v] != v {
		next[v] = next[next[v]]
		v = next[v]
	}
	return v
}

// joinCycles returns, for each node of the tree but 0, the bicomponent of its branch, and the
// number of bicomponents.
func (s *Solver) joinCycles(t tree, challengers []rankedLink) (ownerOf []int32, bicomponents int) {
	// A set of branches is known by its lowest-numbered node, whose parent is the set's top.
	ownerOf = s.identity(len(t))
	for _, l := range challengers {
		a, b, cycle := l.u, l.v, int32(None)
		for a != b {
			a, b = swapIf(a < b, a, b)
			set := follow(ownerOf, a)
			a = t[set].parent
			if cycle == None {
				cycle = set
			}
			ownerOf[max(set, cycle)], cycle = min(set, cycle), min(set, cycle)
		}
	}
	ownerOf[0] = None
	for v := 1; v < len(ownerOf); v++ {
		if ownerOf[v] == int32(v) {
			ownerOf[v] = int32(bicomponents)
			bicomponents++
		} else {
			ownerOf[v] = ownerOf[ownerOf[v]]
		}
	}
	return ownerOf, bicomponents
}

// splitCore copies the links that are kept out of g. The tree and the challengers are those of the
// core, and node gives each node of g its number there.
func (s *Solver) splitCore(g rooted, kept, node []int32, t tree, challengers []rankedLink) forestCore {
	ownerOf, bicomponents := s.joinCycles(t, challengers)
	local, next := take[int32](&s.arena, len(t)), take[int32](&s.arena, bicomponents)
	c := forestCore{
		s.filled(bicomponents+1, 0), s.filled(bicomponents, 1),
		take[int32](&s.arena, len(kept)), take[[2]int32](&s.arena, len(kept)), s.takeRanking(g.Lines, len(kept)),
	}

	// A link lies in the bicomponent of the higher of its two nodes. The other node is in that
	// bicomponent too, or else is its root.
	for v := 1; v < len(t); v++ {
		local[v] = c.nodes[ownerOf[v]]
		c.nodes[ownerOf[v]]++
	}
	for _, l := range challengers {
		c.bounds[ownerOf[choose(l.u > l.v, l.u, l.v)]+1]++
	}
	for b, nodes := range c.nodes {
		c.bounds[b+1] += c.bounds[b] + nodes - 1
	}
	copy(next, c.bounds)
	for _, link := range kept {
		ends := g.Ends[link]
		high, low := node[ends[0]], node[ends[1]]
		high, low = swapIf(high < low, high, low)
		b := ownerOf[high]
		at := next[b]
		next[b]++
		c.ids[at] = g.ids[link]
		c.ends[at][0], c.ends[at][1] = orient(local[high], choose(ownerOf[low] == b, local[low], 0), isInTree(ends))
		c.set(at, &g.Ranking, link)
	}
	return c
}
