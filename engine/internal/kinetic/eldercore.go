package kinetic

import (
	"math"
	"slices"

	"github.com/vinestore/vinestore/engine/internal/ints"
)

// elderCore finds the part of m in which nodes can exchange their deaths before the end.
// Its nodes and links are listed in their orders at the start, and keep the ranks that they have in m.
//
// An end of a link can slide along a path that is below the link throughout: that changes
// no component at any level. So each end slides as far as it can towards older nodes, and
// a link that becomes a loop is dropped. Then a node whose links all lead to one other, which
// is older throughout, is dropped with them: it always dies there, and joins nothing else.
func (s *Solver) elderCore(m merging) merging {
	bottom := s.mark()
	// From here on nodes are numbered by their ages at the start, from the oldest. Those without
	// a birth keep their numbers, which are their ages at all times.
	age := s.identity(m.Nodes)
	copy(age, m.births.StartRank)
	links := take[rankedLink](&s.arena, len(m.Ends))
	for link, ends := range m.Ends {
		links[m.StartRank[link]] = rankedLink{age[ends[0]], age[ends[1]], m.EndRank[link], int32(link)}
	}
	links = s.prune(s.slide(links, m.Nodes), m)
	core := s.copyCore(m, links)

	s.release(bottom)
	core.ids, core.births = clone(&s.arena, core.ids), s.cloneRanking(core.births)
	core.Ends, core.Ranking = clone(&s.arena, core.Ends), s.cloneRanking(core.Ranking)
	return core
}

// slide moves the ends of links as far as they go, and puts the older end first. It returns the
// links that have not become loops.
//
// Links are taken in their order at the start, so every path found so far starts below this
// link. It stays below throughout if it also ends below, so only ranks at the end are compared.
func (s *Solver) slide(links []rankedLink, nodeCount int) []rankedLink {
	defer s.release(s.mark())
	nodes := take[elder](&s.arena, nodeCount)
	for v := range nodes {
		nodes[v] = elder{near: shortcut{None, never}, far: shortcut{None, never}}
	}
	kept := links[:0]
	for some := range slices.Chunk(links, batch) {
		for _, l := range some {
			s.fetched += nodes[l.u].far.to + nodes[l.v].far.to
		}
		for _, l := range some {
			u, _ := climb(nodes, l.u, l.endRank)
			v, _ := climb(nodes, l.v, l.endRank)
			if u != v {
				l.u, l.v = swapIf(u > v, u, v)
				kept = append(kept, l)
				merge(nodes, l.u, l.v, l.endRank)
			}
		}
	}
	return kept
}

// never is above every rank.
const never = math.MaxInt32

// An elder is a node in the merge forest of the start.
type elder struct {
	// near leads to the node that it dies into, and far to that or an ancestor of it.
	near, far shortcut
}

// A shortcut is a path to a node, with the highest rank at the end of any link on it.
type shortcut struct{ to, rank int32 }

// climb follows the shortcuts below a rank. It returns where they lead, and the highest rank
// on the way, or None. It lengthens the far shortcuts that it passes.
func climb(nodes []elder, v, limit int32) (top, highest int32) {
	highest = None
	for last, before := (shortcut{None, None}), int32(None); ; {
		h := nodes[v].far
		if h.rank >= limit {
			h = nodes[v].near
			if h.rank >= limit {
				return v, highest
			}
		}
		if before != None {
			nodes[before].far = shortcut{h.to, max(last.rank, h.rank)}
		}
		before, last, v, highest = v, h, h.to, max(highest, h.rank)
	}
}

// merge applies the elder rule to a link of a rank.
func merge(nodes []elder, u, v, rank int32) {
	old, a := climb(nodes, u, never)
	young, b := climb(nodes, v, never)
	old, young = swapIf(old > young, old, young)
	if old != young {
		nodes[young].near = shortcut{old, max(a, b, rank)}
		nodes[young].far = nodes[young].near
	}
}

// An anchor is what may keep a node in the core.
type anchor struct {
	// neighbour is an older node that a link leads to, or else the node itself.
	neighbour int32
	// holds is 1 if the node stays: its links lead to several older nodes, or to one that does not stay
	// older, or to a younger one that stays.
	holds uint8
}

// prune takes the result of slide, and returns the links whose younger ends stay in the core.
func (s *Solver) prune(links []rankedLink, m merging) []rankedLink {
	defer s.release(s.mark())
	lastAge := s.identity(m.Nodes)
	for v, rank := range m.births.EndRank {
		lastAge[m.births.StartRank[v]] = rank
	}
	nodes := take[anchor](&s.arena, m.Nodes)
	for v := range nodes {
		nodes[v] = anchor{neighbour: int32(v)}
	}
	for _, l := range links {
		nodes[l.v].neighbour = l.u
	}
	for _, l := range links {
		isOther := ints.Bit(nodes[l.v].neighbour != l.u)
		nodes[l.u].holds |= isOther
		nodes[l.v].holds |= isOther
	}
	for v := int32(len(nodes) - 1); v >= 0; v-- {
		old := nodes[v].neighbour
		nodes[v].holds |= ints.Bit(lastAge[old] > lastAge[v])
		nodes[old].holds |= nodes[v].holds
	}
	count := 0
	for _, l := range links {
		links[count] = l
		count += int(nodes[l.v].holds)
	}
	return links[:count]
}

// copyCore copies some links of m, and the nodes at their ends. Nodes without a birth are
// numbered as the links come to them.
func (s *Solver) copyCore(m merging, links []rankedLink) merging {
	const reached = -2 // a node of the core that has no number there yet
	number := s.filled(m.Nodes, None)
	for _, l := range links {
		number[l.u], number[l.v] = reached, reached
	}
	born := take[int32](&s.arena, len(m.ids))[:0]
	for age, v := range s.inverse(m.births.StartRank) {
		if number[age] == reached {
			number[age], born = int32(len(born)), append(born, v)
		}
	}

	core := merging{ids: take[int32](&s.arena, len(born)), births: s.takeRanking(m.births.Lines, len(born))}
	core.RankedGraph = RankedGraph{len(born), take[[2]int32](&s.arena, len(links)), s.takeRanking(m.Lines, len(links))}
	for at, v := range born {
		core.ids[at] = m.ids[v]
		core.births.set(int32(at), &m.births, v)
	}
	for at, l := range links {
		core.set(int32(at), &m.Ranking, l.index)
	}
	numberOf := func(v int32) int32 {
		isNew := number[v] == reached
		number[v] = choose(isNew, int32(core.Nodes), number[v])
		core.Nodes += int(ints.Bit(isNew))
		return number[v]
	}
	for at, l := range links {
		core.Ends[at][0], core.Ends[at][1] = numberOf(l.u), numberOf(l.v)
	}
	return core
}
