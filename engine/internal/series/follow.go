// Package series follows the vines from one frame of a series to the next, without making the
// switches in between. It turns the [frame.Union] of the two into the moving lines of package kinetic,
// and kinetic's answers into a [Step].
//
// A vine is kept on the event that creates its bar. An entry is the index of such an event in an
// engine.Numbering. The origin of a vine is its entry in the earlier frame, or, for the k-th vine that
// begins on the way, the number of that frame's entries plus k.
package series

import (
	"context"
	"slices"

	"github.com/vinestore/vinestore/engine/internal/frame"
	"github.com/vinestore/vinestore/engine/internal/ints"
	"github.com/vinestore/vinestore/engine/internal/kinetic"
)

const none = -1

// A Step says where the vines of one frame are in the next.
type Step struct {
	// Origins holds, by entry of the later frame, the origin of its vine, or -1 if it has none.
	Origins []int32
	// Ended lists the entries of the earlier frame whose vines end, and Begun counts the vines that begin.
	Ended []int32
	Begun int32
}

// Follow takes the vines through a union whose persistence is not extended. The only error is ctx's.
func Follow(ctx context.Context, u *frame.Union) (Step, error) {
	defer begin()()
	from, begun := leanMotion(u).follow(ctx, 1, withCycles)
	if err := ctx.Err(); err != nil {
		return Step{}, err
	}
	return stepOf(u, from, begun), nil
}

// stepOf takes, by cell of a union, the origin of the vine that it has at the end.
func stepOf(u *frame.Union, from []int32, begun int32) Step {
	s := Step{Origins: ints.Filled(u.Frames[1].Graph.EventCount(), none), Begun: begun}
	for cell, entry := range u.Frames[1].Source {
		if entry != none {
			s.Origins[entry] = from[cell]
		} else if from[cell] != none && int(from[cell]) < u.Frames[0].Graph.EventCount() {
			s.Ended = append(s.Ended, from[cell])
		}
	}
	return s
}

// Moves returns the From and the To of an engine.Transition, and uses the Step up. Unless whole
// is set, it leaves out the vines that keep their entries.
func (s Step) Moves(whole bool) (from, to []int32) {
	const cleared = -2 // an entry that loses its vine and gets no other
	if !whole {
		for _, entry := range s.Ended {
			if s.Origins[entry] == none {
				s.Origins[entry] = cleared
			}
		}
	}
	isListed := func(entry int, origin int32) bool { return origin != none && (whole || int(origin) != entry) }
	count := 0
	for entry, origin := range s.Origins {
		if isListed(entry, origin) {
			count++
		}
	}
	from, to = make([]int32, 0, count), make([]int32, 0, count)
	for entry, origin := range s.Origins {
		if isListed(entry, origin) {
			from, to = append(from, max(origin, none)), append(to, int32(entry))
		}
	}
	return from, to
}

// Whether the cycles of the graph are followed, besides its components.
const (
	withCycles    = true
	withoutCycles = false
)

// follow returns, by cell of the union, the origin of the vine that it has at a moment, or none. It
// also counts the vines that begin, which are those of the cells that the earlier frame lacks.
func (m *motion) follow(ctx context.Context, moment float64, cycles bool) (from []int32, begun int32) {
	from = m.sources(ctx, moment, cycles)

	start := m.Frames[0].Source
	if slices.Contains(start, none) {
		start = slices.Clone(start)
		hasVine := make([]bool, len(start))
		for _, cell := range from {
			if cell != none {
				hasVine[cell] = true
			}
		}
		for cell := range start {
			if hasVine[cell] && start[cell] == none {
				start[cell] = int32(m.Frames[0].Graph.EventCount()) + begun
				begun++
			}
		}
	}
	for cell, source := range from {
		if source != none {
			from[cell] = start[source]
		}
	}
	return from, begun
}

// sources returns, by cell of the union, the cell whose vine it has at a moment, or none.
func (m *motion) sources(ctx context.Context, moment float64, cycles bool) []int32 {
	solver := newSolver(ctx, int(m.Graph.CellCount()))
	var vertices, links []int32
	if cycles {
		solver.Both(
			func(s *kinetic.Solver) { links = m.followCycles(s, moment) },
			func(s *kinetic.Solver) { vertices = m.followComponents(s, moment) },
		)
	} else {
		vertices = m.followComponents(solver, moment)
	}
	solver.Recycle()

	from := ints.Filled(int(m.Graph.CellCount()), none)
	copy(from, vertices)
	for link, source := range links {
		if source != none {
			from[m.cellOfLink(int32(link))] = m.cellOfLink(source)
		}
	}
	return from
}
