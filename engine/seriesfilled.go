package engine

import (
	"context"
	"math"
	"slices"

	"github.com/vinestore/vinestore/engine/internal/clique"
	"github.com/vinestore/vinestore/engine/internal/effort"
	"github.com/vinestore/vinestore/engine/internal/frame"
	"github.com/vinestore/vinestore/engine/internal/series"
)

// Fill returns the frame with its holes found, as [Barcode.Fill] does.
//
// A frame of a filled series is returned itself. Its other methods find the holes when they first need
// them, but only Fill can be cancelled, and refuses what cannot fit.
func (s *Still) Fill(ctx context.Context) (*Still, error) {
	s, err := s.Filled()
	if err != nil {
		return nil, err
	}
	if s.grid != nil {
		_, err = s.gridHoles(limited(ctx))
	} else {
		_, err = s.cliqueHoles(limited(ctx))
	}
	if err != nil {
		return nil, explainLimit(err, "filling a frame of %d values", len(s.Values))
	}
	return s, nil
}

// Filled is to [Still.Fill] what [Barcode.Filled] is to Barcode.Fill.
func (s *Still) Filled() (*Still, error) {
	if s.filled {
		return s, nil
	}
	if err := checkFillable(s.Graph.Extended, s.grid); err != nil {
		return nil, err
	}
	filled := s.withValues(s.Graph, s.Values)
	filled.filled = true
	return filled, nil
}

// cliqueHoles returns the holes that have a length, as indices into Graph.Edges, in the order of their
// births. It keeps them for the next call.
func (s *Still) cliqueHoles(meter *effort.Meter) ([]clique.Hole, error) {
	return s.found.edges.get(meter, func(meter *effort.Meter) ([]clique.Hole, error) {
		order, value, _ := s.whole().TimedEdges()
		edges := make([][2]int32, len(order))
		for r, i := range order {
			edges[r] = s.Graph.Edges[i]
		}
		holes, err := clique.Holes(len(s.Graph.Names), edges, meter)
		return slices.DeleteFunc(renumbered(holes, order), func(h clique.Hole) bool {
			return h.Destroyer != none && value(h.Creator) == value(h.Destroyer)
		}), err
	})
}

// allCliqueHoles is cliqueHoles without limits, which cannot fail.
func (s *Still) allCliqueHoles() []clique.Hole {
	holes, _ := s.cliqueHoles(unlimited())
	return holes
}

func (s *Still) yieldCliqueHoles(yield func(Point) bool) {
	for _, h := range s.allCliqueHoles() {
		p := Point{1, ClosedOpen, s.whole().EdgeValue(h.Creator), math.Inf(1)}
		if h.Destroyer != none {
			p.Death = s.whole().EdgeValue(h.Destroyer)
		}
		if !yield(p) {
			return
		}
	}
}

// filler returns that of the frame's barcode. entries has the index in a plain Numbering of each of its events.
func (s *Still) filler(b *Barcode, n *Numbering, entries []int32) filler {
	switch {
	case s.followsGridHoles():
		return &gridFiller{b, s.gridHoles, n.Vines[len(s.Values):]}
	case s.grid != nil:
		return &gridFiller{b, s.gridHoles, nil}
	}
	byPositions := func(meter *effort.Meter) ([]clique.Hole, error) {
		positions := make([]int32, s.Graph.layout().EventCount())
		for id, entry := range entries {
			positions[entry] = b.position[id]
		}
		holes, err := s.cliqueHoles(meter)
		return renumbered(slices.Clone(holes), positions[len(s.Graph.Names):]), err
	}
	return &cliqueFiller{b, byPositions, s.holesHaveVines}
}

const followingHoles = "following the holes of %d edges"

// followFilled is series.Follow for a filled series that is no grid.
func followFilled(ctx context.Context, u *frame.Union) (series.Step, error) {
	step, err := series.FollowFilled(ctx, u, limited(ctx))
	return step, explainLimit(err, followingHoles, len(u.Graph.Edges))
}

// filledBetween is Still.Between for a filled series that is no grid.
func filledBetween(ctx context.Context, u *frame.Union, n *Numbering, moment float64) (*Barcode, error) {
	f := &cliqueFiller{hasVines: true}
	var holes []clique.Hole
	m, err := series.BetweenFilled(ctx, u, moment, limited(ctx), func(m series.Moment) (_ []clique.Hole, err error) {
		f.Barcode = momentBarcode(u, m)
		holes, err = f.search(limited(ctx))
		holes = slices.DeleteFunc(holes, func(h clique.Hole) bool { return !f.hasLength(h.Creator, h.Destroyer) })
		return holes, err
	})
	if err != nil {
		return nil, explainLimit(err, followingHoles, len(u.Graph.Edges))
	}
	f.state.takeOrigins(n, m)
	f.known = func(*effort.Meter) ([]clique.Hole, error) { return holes, nil }
	return f.filledBy(f), nil
}
