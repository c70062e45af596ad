package series

import (
	"context"
	"math"

	"github.com/vinestore/vinestore/engine/internal/frame"
	"github.com/vinestore/vinestore/engine/internal/grid"
	"github.com/vinestore/vinestore/engine/internal/ints"
)

// A filled grid of n pixels has 2n entries. Entry p keeps the vine of the component that pixel p creates,
// unless p is absent. Entry n+p always keeps a vine, that of the hole or void that p destroys. Like most
// components, most of those have no length.

// FollowGrid takes the vines of a filled grid to a moment, at most 1. Before the end, the pixels of both
// frames have vines. sign is that of the filtration, and the only error is ctx's.
func FollowGrid(ctx context.Context, g grid.Grid, from, to []float64, sign, moment float64) (Step, error) {
	defer begin()()
	lowest, highest := math.Inf(1), math.Inf(-1)
	for _, values := range [2][]float64{from, to} {
		for _, value := range values {
			if !math.IsNaN(value) {
				lowest, highest = min(lowest, sign*value), max(highest, sign*value)
			}
		}
	}
	lowest, past := frame.RangeOf(lowest, highest)
	unit := unitFor(lowest, past, sign)
	pixels, edges := g.Size(math.MaxInt32)
	solver := newSolver(ctx, pixels+edges)
	components, holes := grid.Motion{Grid: g, From: from, To: to, Unit: unit, Past: past * sign * unit}.Follow(solver, moment)
	solver.Recycle()
	if err := ctx.Err(); err != nil {
		return Step{}, err
	}

	n := int32(len(from))
	s, originOf := Step{Origins: ints.Filled(2*len(from), none)}, ints.Identity(len(from))
	for p := range n {
		if math.IsNaN(from[p]) && !math.IsNaN(to[p]) {
			originOf[p] = 2*n + s.Begun
			s.Begun++
		}
	}
	for p := range n {
		s.Origins[n+p] = n + holes[p]
		switch origin := originOf[components[p]]; {
		case math.IsNaN(from[p]) && math.IsNaN(to[p]):
		case !math.IsNaN(to[p]) || moment < 1:
			s.Origins[p] = origin
		case origin < n:
			s.Ended = append(s.Ended, origin)
		}
	}
	return s, nil
}
