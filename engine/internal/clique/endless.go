package clique

import (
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

// appendForestMoves appends the moves that the minimum spanning forest makes before a time of a stretch. Only
// generators are ever in it.
func (f *follower) appendForestMoves(moves []presentation.Move, s *stretch, m *presentation.Matrix, generators []int32, until float64) []presentation.Move {
	lines := s.appendLines(nil, generators...)
	slices.Sort(lines)
	g := kinetic.Graph{Nodes: f.Links.Nodes, Ends: make([][2]int32, len(lines))}
	g.Lines, g.Start = make([]kinetic.Line, len(lines)), ints.Identity(len(lines))
	for i, line := range lines {
		g.Ends[i], g.Lines[i] = f.Links.Ends[s.links[line]], s.Values[line]
	}
	g.End = ints.SortedBy(g.Start, len(s.End), func(i int32) int32 { return s.End[lines[i]] })
	f.solver.Bicomponents(g, func(b kinetic.Bicomponent) { moves = m.AppendForestMoves(moves, b, lines, until, f.meter) })
	return moves
}

// follow makes moves between so many edges, in order. When a paired edge enters the forest, there is a move
// each way, and neither edge has such a hole.
func (e *endless) follow(moves []presentation.Move, edges int) {
	holeAt := ints.Ranks(e.creators, edges)
	for _, m := range moves {
		if hole := holeAt[m.From]; hole != none {
			holeAt[m.From], holeAt[m.To], e.creators[hole] = none, hole, m.To
		}
	}
}
