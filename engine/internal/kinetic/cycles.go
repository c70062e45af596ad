package kinetic

import "github.com/vinestore/vinestore/engine/internal/unionfind"

// Cycles follows the minimum spanning forest of g from time 0 to a moment, at most 1.
// A link outside the forest closes a cycle and has a vine, and when it takes the place of
// another link, that one takes its vine. The result gives for each link the one whose
// vine it has in the end, or None if it is then in the forest.
func (s *Solver) Cycles(g Graph, moment float64) []int32 {
	defer s.release(s.mark())
	s.vines = make([]int32, len(g.Ends))
	sets := s.sets(g.Nodes)
	for _, link := range g.Start {
		s.vines[link] = link
		if ends := g.Ends[link]; sets.Join(ends[0], ends[1]) {
			s.vines[link] = None
		}
	}
	s.followForest(g, s.identity(len(g.Ends)), upTo(moment))
	vines := s.vines
	s.vines = nil
	return vines
}

// An Exchange is a link that enters the minimum spanning forest, with the one that leaves it.
type Exchange struct {
	In, Out int32
	Time    float64
}

// Exchanges lists the changes that [Solver.Cycles] makes. Those that touch one link are in order.
func (s *Solver) Exchanges(g Graph, moment float64) []Exchange {
	s.exchanges = []Exchange{}
	s.Cycles(g, moment)
	all := s.exchanges
	s.exchanges = nil
	for i, x := range all {
		all[i].Time = crossing(g.Lines[x.Out], g.Lines[x.In])
	}
	return all
}

// exchange lets one link enter the forest. The one that leaves takes its vine.
func (s *Solver) exchange(in, out int32) {
	s.vines[in], s.vines[out] = None, s.vines[in]
	if s.exchanges != nil {
		s.exchanges = append(s.exchanges, Exchange{In: in, Out: out})
	}
}

func (s *Solver) sets(n int) unionfind.Sets { return s.filled(n, -1) }

// followForest takes the spanning forest through an interval of time. The links of the forest are
// those without a vine in s.vines, and ids gives each link of g its index there.
func (s *Solver) followForest(g Graph, ids []int32, span interval) {
	if s.stopped() {
		return
	}
	defer s.cores.release(s.cores.mark())
	s.Work += int64(len(ids))
	core := s.forestCore(g, ids)
	for b := range core.bicomponents() {
		if part := core.bicomponent(b); len(part.ids) <= maxPivoted {
			s.pivot(part, span)
		} else {
			s.cutBicomponent(part, span)
		}
	}
}

func (s *Solver) cutBicomponent(b bicomponent, span interval) {
	defer s.release(s.mark())
	s.depth++
	b.Start = s.identity(len(b.ids))
	endRank := s.ranks(b.End)
	t := s.middle(b.Motion, endRank, span)
	c := s.cutAt(b.Motion, endRank, t)
	s.followForest(Graph{b.Nodes, b.Ends, c.before}, b.ids, interval{span.from, t, span.until})
	if t < span.until {
		if c.crowded {
			s.followForest(Graph{b.Nodes, b.Ends, s.instant(c)}, b.ids, whole)
		}
		s.followForest(Graph{b.Nodes, b.Ends, c.after}, b.ids, interval{t, span.to, span.until})
	}
	s.depth--
}
