package kinetic

import (
	"github.com/vinestore/vinestore/engine/internal/mergetree"
	"github.com/vinestore/vinestore/engine/internal/schedule"
)

// A lineOrder is the changing order of one motion. The queue knows its lines by their indices plus
// offset.
//
// The engine's sweeper foresees crossings in the same way. It compares values, where a lineOrder
// compares ranks at the end, which also settle ties.
type lineOrder struct {
	lines                []Line
	order, rank, endRank []int32
	offset               int32
}

// lineOrder takes items that are listed in their order at the start. It keeps so many ranks, since
// nodes without a birth have theirs too.
func (s *Solver) lineOrder(r *Ranking, ranks int, offset int32) *lineOrder {
	n := len(r.LineOf)
	return &lineOrder{r.copyLines(take[Line](&s.arena, n)), s.identity(n), s.identity(ranks), r.EndRank, offset}
}

// foresee schedules the crossing of ranks r and r+1, if the end has them the other way round.
func (c *lineOrder) foresee(r int32, queue *schedule.Queue) {
	if r < 0 || int(r)+1 >= len(c.lines) {
		return
	}
	if a, b := c.order[r], c.order[r+1]; c.endRank[a] > c.endRank[b] {
		queue.Push(crossing(c.lines[a], c.lines[b]), a+c.offset, b+c.offset)
	}
}

// pass lets b pass a, and reports whether it did: they may no longer be neighbours.
func (c *lineOrder) pass(a, b int32, queue *schedule.Queue) bool {
	r := c.rank[a]
	if c.rank[b] != r+1 {
		return false
	}
	c.order[r], c.order[r+1], c.rank[a], c.rank[b] = b, a, r+1, r
	c.foresee(r-1, queue)
	c.foresee(r+1, queue)
	return true
}

// crossAll makes every crossing of a core, by the paper's Algorithm 1. Crossings at or after
// span.until are queued too, so that crossings at one time come in the same order wherever it stops.
func (s *Solver) crossAll(m merging, span interval) {
	births, links := s.lineOrder(&m.births, m.Nodes, int32(len(m.Ends))), s.lineOrder(&m.Ranking, len(m.Ends), 0)
	s.queue = s.queue[:0]
	for _, c := range [2]*lineOrder{births, links} {
		for r := range int32(len(c.lines)) {
			c.foresee(r, &s.queue)
		}
	}
	d := s.deaths(m)
	for len(s.queue) > 0 {
		s.Work++
		a, b := s.queue.Pop()
		c := links
		if a >= births.offset {
			c, a, b = births, a-births.offset, b-births.offset
		}
		switch {
		case span.until <= 1 && crossing(c.lines[a], c.lines[b]) >= span.until:
			return
		case !c.pass(a, b, &s.queue):
		case c == links:
			d.switchLinks(a, b, m.Ends[b], births.rank)
		case d.forest.SwitchVertices(a, b):
			first, second := d.killer[a], d.killer[b]
			d.pair(a, second)
			d.pair(b, first)
			s.vines[m.ids[a]], s.vines[m.ids[b]] = s.vines[m.ids[b]], s.vines[m.ids[a]]
		}
	}
}

// deaths is the pairing of nodes with links.
type deaths struct {
	forest *mergetree.Forest
	killer []int32 // by node
	victim []int32 // by link
}

// deaths applies the elder rule to a core, whose nodes and links are numbered in their order at the start.
func (s *Solver) deaths(m merging) deaths {
	d := deaths{mergetree.New(m.Nodes, true), s.filled(m.Nodes, None), s.filled(len(m.Ends), None)}
	elder := s.identity(m.Nodes)
	for link, ends := range m.Ends {
		if a, b := follow(elder, ends[0]), follow(elder, ends[1]); a != b {
			elder[max(a, b)] = min(a, b)
			d.forest.Kill(max(a, b), min(a, b))
			d.pair(max(a, b), int32(link))
		}
	}
	return d
}

func (d *deaths) pair(node, link int32) {
	if node != None {
		d.killer[node] = link
	}
	if link != None {
		d.victim[link] = node
	}
}

// switchLinks lets the second link, which has these ends, pass the first.
func (d *deaths) switchLinks(first, second int32, ends [2]int32, birthRank []int32) {
	u, w := d.victim[first], d.victim[second]
	if u == None {
		return
	}
	if w == None && d.forest.Apart(ends[0], ends[1], u) ||
		w != None && d.forest.SwitchDeaths(u, w, ends[0], ends[1], birthRank[w] < birthRank[u]) {
		d.pair(u, second)
		d.pair(w, first)
	}
}
