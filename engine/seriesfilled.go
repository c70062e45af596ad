package engine

import (
	"context"
	"iter"
	"math"
	"slices"

	"github.com/vinestore/vinestore/engine/internal/clique"
	"github.com/vinestore/vinestore/engine/internal/effort"
	"github.com/vinestore/vinestore/engine/internal/frame"
	"github.com/vinestore/vinestore/engine/internal/series"
)

// Fill returns the frame with its triangles filled and its holes found, as [Barcode.Fill] does.
//
// A frame of a filled series is returned itself. Its other methods find the holes when they first need
// them, but only Fill can be cancelled, and refuses what cannot fit.
func (s *Still) Fill(ctx context.Context) (*Still, error) {
	if s.Graph.Extended {
		return nil, errFilledExtended
	}
	if !s.filled {
		plain := s
		s = plain.withValues(plain.Graph, plain.Values)
		s.filled = true
		s.converting.Do(func() { s.converted = plain.whole() })
	}
	if _, err := s.findHoles(effort.NewMeter(ctx, fillingRoom())); err != nil {
		_, edges := s.Size()
		return nil, explainLimit(err, "filling the triangles of %d edges", edges)
	}
	return s, nil
}

// findHoles returns the holes whose birth differs from their death, as indices into Graph.Edges, in the
// order of their births. It keeps them for the next call.
func (s *Still) findHoles(meter *effort.Meter) ([]clique.Hole, error) {
	if holes := s.holes.Load(); holes != nil {
		return *holes, nil
	}
	order, value, _ := s.whole().TimedEdges()
	edges := make([][2]int32, len(order))
	for r, i := range order {
		edges[r] = s.Graph.Edges[i]
	}
	holes, err := clique.Holes(len(s.Graph.Names), edges, meter)
	if err != nil {
		return nil, err
	}
	holes = slices.DeleteFunc(renumbered(holes, order), func(h clique.Hole) bool {
		return h.Destroyer != none && value(h.Creator) == value(h.Destroyer)
	})
	s.holes.Store(&holes)
	return holes, nil
}

// allHoles is findHoles without limits, which cannot fail.
func (s *Still) allHoles() []clique.Hole {
	holes, _ := s.findHoles(effort.NewMeter(context.Background(), 0))
	return holes
}

// withFrameHoles fills the barcode of a frame. entries has the index in a Numbering of each of its events.
func (s *Still) withFrameHoles(b *Barcode, entries []int32) *Barcode {
	positions := make([]int32, s.Graph.layout().EventCount())
	for id, entry := range entries {
		positions[entry] = b.position[id]
	}
	return b.withHoles(renumbered(slices.Clone(s.allHoles()), positions[len(s.Graph.Names):]), s.holesHaveVines)
}

// vineEntries yields the entries of a Numbering that have vines, in the order of their bars' births.
func (s *Still) vineEntries(state *State, entries []int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		vertices := int32(len(s.Graph.Names))
		var holes []clique.Hole
		if s.holesHaveVines {
			holes = s.allHoles()
		}
		for id := range state.creators() {
			if entry := entries[id]; s.holesHaveVines && entry >= vertices {
				if len(holes) == 0 || holes[0].Creator != entry-vertices {
					continue
				}
				holes = holes[1:]
			}
			if !yield(entries[id]) {
				return
			}
		}
	}
}

// followFilled is series.Follow for a filled series.
func followFilled(ctx context.Context, u *frame.Union) (series.Step, error) {
	step, err := series.FollowFilled(ctx, u, effort.NewMeter(ctx, fillingRoom()))
	return step, explainLimit(err, followingHoles, len(u.Graph.Edges))
}

const followingHoles = "following the holes of %d edges"

// filledBetween is Still.Between for a filled series.
func filledBetween(ctx context.Context, u *frame.Union, n *Numbering, moment float64) (*Barcode, error) {
	var b *Barcode
	var holes []clique.Hole
	m, err := series.BetweenFilled(ctx, u, moment, effort.NewMeter(ctx, fillingRoom()), func(m series.Moment) (_ []clique.Hole, err error) {
		b = momentBarcode(u, m)
		holes, err = b.findHoles(effort.NewMeter(ctx, fillingRoom()))
		holes = slices.DeleteFunc(holes, func(h clique.Hole) bool { return !b.hasLength(h) })
		return holes, err
	})
	if err != nil {
		return nil, explainLimit(err, followingHoles, len(u.Graph.Edges))
	}
	b.state.takeOrigins(n, m)
	return b.withHoles(holes, true), nil
}

func (s *Still) yieldHoles(yield func(Point) bool) {
	for _, hole := range s.allHoles() {
		p := Point{1, ClosedOpen, s.whole().EdgeValue(hole.Creator), math.Inf(1)}
		if hole.Destroyer != none {
			p.Death = s.whole().EdgeValue(hole.Destroyer)
		}
		if !yield(p) {
			return
		}
	}
}
