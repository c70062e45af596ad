package sample

import (
	"context"
	"iter"
	"math"
	"slices"

	"github.com/vinestore/vinestore/engine/diagram"
	"github.com/vinestore/vinestore/store"
)

// A Change says how far the bars of a moment lie from those of the sample before it.
type Change struct {
	Moment
	// Distances holds a distance for each of the dimensions asked for.
	Distances []float64
}

// Changes yields a Change for each sample but the first. Where two samples differ in
// their numbers of infinite bars, which would make the distance infinite, those
// bars end at the last value of the two. It uses only one core.
func (h History) Changes(ctx context.Context, metric diagram.Metric, dims []int) iter.Seq2[Change, error] {
	return func(yield func(Change, error) bool) {
		var before *sampledDiagram
		for v, err := range h.versions(ctx) {
			var now *sampledDiagram
			if err == nil {
				now, err = newSampledDiagram(ctx, v, dims)
			}
			if err != nil {
				yield(Change{}, err)
				return
			}
			if before != nil {
				distances, err := before.distances(ctx, now, metric, dims)
				if !yield(Change{MomentOf(v), distances}, err) || err != nil {
					return
				}
			}
			before = now
		}
	}
}

// A sampledDiagram is a version's diagram, with its points. If the infinite bars must be
// ended, a second diagram is made from those points.
type sampledDiagram struct {
	points     []store.Point
	descending bool
	extent     Extent
	diagram    *diagram.Diagram
}

func newSampledDiagram(ctx context.Context, v *store.Version, dims []int) (s *sampledDiagram, err error) {
	highest := Filter{Dim: slices.Max(dims)}
	if err := highest.Prepare(ctx, v); err != nil {
		return nil, err
	}
	s = &sampledDiagram{descending: v.Descending()}
	for p := range v.PointsUpTo(highest.HighestDim(v)) {
		s.extent.Include(p.Birth)
		s.extent.Include(p.Death)
		if slices.Contains(dims, p.Dim) {
			s.points = append(s.points, p)
		}
	}
	s.diagram, err = diagram.New(slices.Values(s.points), s.descending, diagram.Options{})
	return s, err
}

func (s *sampledDiagram) distances(ctx context.Context, other *sampledDiagram, metric diagram.Metric, dims []int) ([]float64, error) {
	distances := make([]float64, len(dims))
	for i, dim := range dims {
		distance, err := metric.Distance(ctx, s.diagram, other.diagram, dim)
		if err == nil && math.IsInf(distance, 0) {
			distance, err = s.endedDistance(ctx, other, metric, dim)
		}
		if err != nil {
			return nil, err
		}
		distances[i] = distance
	}
	return distances, nil
}

func (s *sampledDiagram) endedDistance(ctx context.Context, other *sampledDiagram, metric diagram.Metric, dim int) (float64, error) {
	extent := s.extent
	if other.extent.Known {
		extent.Include(other.extent.Min)
		extent.Include(other.extent.Max)
	}
	end := extent.Last(s.descending)
	var ended [2]*diagram.Diagram
	for i, points := range [][]store.Point{s.points, other.points} {
		var err error
		if ended[i], err = diagram.New(slices.Values(points), s.descending, diagram.Options{Dims: []int{dim}, EndInfinite: &end}); err != nil {
			return 0, err
		}
	}
	return metric.Distance(ctx, ended[0], ended[1], dim)
}
