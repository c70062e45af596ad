package clique

import (
	"cmp"
	"slices"

	"github.com/vinestore/vinestore/engine/internal/ints"
	"github.com/vinestore/vinestore/engine/internal/kinetic"
	"github.com/vinestore/vinestore/engine/internal/presentation"
	"github.com/vinestore/vinestore/engine/internal/unionfind"
)

// endless follows the holes that are never destroyed. A sparse graph has very many, whose cycles are long,
// so they get no columns in a Tracker. Their creators are the edges that close cycles and are paired with
// no relation. Such a hole therefore moves only when its edge enters the minimum spanning forest, or
// becomes paired, and then it moves to the edge that this sets free.
type endless struct{ creators, vines []int32 }

// A move takes a hole from one edge to another, if the first has one.
type move struct {
	from, to int32
	time     float64
}

func (e *endless) holes() []Hole {
	holes := make([]Hole, len(e.creators))
	for i, creator := range e.creators {
		holes[i] = Hole{Creator: creator, Destroyer: none}
	}
	return holes
}

// endlessCreators returns the creators of the endless holes at the start of a stretch.
func (s *stretch) endlessCreators(t *presentation.Tracker, generators []int32) (creators []int32) {
	sets := unionfind.New(s.vertices)
	for generator, e := range generators {
		if !sets.Join(s.edges[e][0], s.edges[e][1]) && !t.IsKilled(generator) {
			creators = append(creators, s.edgeOf[s.lines[e][0]])
		}
	}
	return creators
}

// forestMoves returns the moves that the minimum spanning forest makes up to a moment of a stretch. Only
// generators are ever in it.
func (f *follower) forestMoves(s *stretch, generators []int32, moment float64) (moves []move) {
	lines := s.appendLines(nil, generators...)
	slices.Sort(lines)
	g := kinetic.Graph{Nodes: f.Links.Nodes, Ends: make([][2]int32, len(lines))}
	g.Lines, g.Start = make([]kinetic.Line, len(lines)), ints.Identity(len(lines))
	for i, line := range lines {
		g.Ends[i], g.Lines[i] = f.Links.Ends[s.links[line]], s.Values[line]
	}
	g.End = ints.SortedBy(g.Start, len(s.End), func(i int32) int32 { return s.End[lines[i]] })
	for _, x := range f.solver.Exchanges(g, moment) {
		if from, to := s.edgeOf[lines[x.In]], s.edgeOf[lines[x.Out]]; from != to {
			moves = append(moves, move{from, to, x.Time})
		}
	}
	return moves
}

// follow makes moves between so many edges.
//
// The moves come from two sources, which may order those of one instant differently. But at each edge
// holes arrive and leave in turn, so the k-th to arrive is the k-th to leave, however an instant is
// ordered. When a paired edge enters the forest, both sources list a move, and the two undo each other.
func (e *endless) follow(moves []move, edges int) {
	slices.SortStableFunc(moves, func(a, b move) int { return cmp.Compare(a.time, b.time) })
	// The moves from an edge form a list, whose head is the first that no hole has been matched with.
	head, later := ints.Filled(edges, none), make([]int32, len(moves))
	for i, m := range slices.Backward(moves) {
		later[i], head[m.from] = head[m.from], int32(i)
	}
	leave := func(edge int32) int32 {
		i := head[edge]
		if i != none {
			head[edge] = later[i]
		}
		return i
	}
	first, next := make([]int32, len(e.creators)), make([]int32, len(moves))
	for i, creator := range e.creators {
		first[i] = leave(creator)
	}
	for i, m := range moves {
		next[i] = leave(m.to)
	}
	for i, step := range first {
		for ; step != none; step = next[step] {
			e.creators[i] = moves[step].to
		}
	}
}
