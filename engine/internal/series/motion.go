package series

import (
	"math"
	"slices"

	"github.com/vinestore/vinestore/engine/internal/frame"
	"github.com/vinestore/vinestore/engine/internal/ints"
	"github.com/vinestore/vinestore/engine/internal/kinetic"
)

// A motion is the way from one frame to the next, as lines on the nodes and links of
// package kinetic. Its first nodes are the vertices of the union.
type motion struct {
	*frame.Union
	births kinetic.Motion // of the vertices
	// links has a line for each link, and their orders. With values on vertices that takes much memory
	// and the solver does not need it, so leanMotion leaves it empty.
	links kinetic.Graph

	// These are only for values on vertices. ranked has the links as the solver takes them, and edgeOf gives
	// each link its edge. birthRanks has the rank of each vertex in either frame.
	ranked     kinetic.RankedGraph
	edgeOf     []int32
	birthRanks [2][]int32

	// unit turns a value into a height of a line, which ascends along the filtration.
	unit float64
}

// headroom is the factor by which heights stay below the largest float64, so that their sums are finite.
const headroom = 16

// unitFor returns the factor that turns values into heights, given the range of their keys.
func unitFor(lowest, past, sign float64) float64 {
	if max(-lowest, past) > math.MaxFloat64/headroom {
		return sign / headroom
	}
	return sign
}

// carrierMotion returns the lines of the carriers, their unit, and the height of an absent cell.
func carrierMotion(u *frame.Union) (carriers kinetic.Motion, unit, past float64) {
	lowest, pastKey := u.KeyRange()
	unit = unitFor(lowest, pastKey, u.Graph.Sign())
	absent := pastKey * u.Graph.Sign()
	carriers = kinetic.Motion{Lines: make([]kinetic.Line, u.Graph.Carriers()), Start: u.CarrierOrder(0), End: u.CarrierOrder(1)}
	for c := range carriers.Lines {
		carriers.Lines[c] = kinetic.Line{From: u.Value(0, c, absent) * unit, To: u.Value(1, c, absent) * unit}
	}
	return carriers, unit, absent * unit
}

func newMotion(u *frame.Union) *motion {
	m := leanMotion(u)
	if !u.Graph.OnEdges {
		m.links = kinetic.Graph{Nodes: m.ranked.Nodes, Ends: m.ranked.Ends, Motion: m.ranked.Motion()}
	}
	return m
}

// leanMotion returns as much of a motion as its method follow needs.
func leanMotion(u *frame.Union) *motion {
	carriers, unit, past := carrierMotion(u)
	m := &motion{Union: u, unit: unit}
	if !u.Graph.OnEdges {
		m.births = carriers
		m.linkVertices(past)
		return m
	}
	m.links = kinetic.Graph{Nodes: len(u.Graph.Names), Ends: u.Graph.Edges, Motion: carriers}
	// The vertices all have one value, so any motion from their first order to their second will do.
	m.births = kinetic.Motion{Lines: make([]kinetic.Line, len(u.Graph.Names)), Start: u.CellOrder(0, false), End: u.CellOrder(1, false)}
	for r := range m.births.Lines {
		m.births.Lines[m.births.Start[r]].From, m.births.Lines[m.births.End[r]].To = float64(r), float64(r)
	}
	return m
}

// cellOfLink returns the union's cell that a link stands for.
func (m *motion) cellOfLink(link int32) int32 {
	if m.edgeOf != nil {
		link = m.edgeOf[link]
	}
	return int32(len(m.Graph.Names)) + link
}

// followCycles returns, for each link, the one whose vine it has at a moment, or none.
func (m *motion) followCycles(s *kinetic.Solver, moment float64) []int32 {
	if m.Graph.OnEdges {
		return s.Cycles(m.links, moment)
	}
	return s.RankedCycles(m.ranked, moment)
}

// followComponents returns, for each vertex, the one whose vine it has at a moment.
func (m *motion) followComponents(s *kinetic.Solver, moment float64) []int32 {
	if slices.Equal(m.births.Start, m.births.End) {
		return ints.Identity(len(m.Graph.Names))
	}
	if m.Graph.OnEdges {
		return s.Components(m.links, m.births, moment)
	}
	basin, bottoms := m.basins()
	links, births := m.betweenBasins(basin, bottoms)
	sources, from := s.RankedComponents(links, births, moment), ints.Identity(len(m.Graph.Names))
	for b, source := range sources {
		from[bottoms[b]] = bottoms[source]
	}
	return from
}
