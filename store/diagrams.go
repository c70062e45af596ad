package store

import (
	"context"
	"iter"
	"math"
	"slices"

	"github.com/vinestore/vinestore/engine/diagram"
	"github.com/vinestore/vinestore/internal/parallel"
	"github.com/vinestore/vinestore/store/internal/failure"
)

// Diagram returns the version's bars, ready for distances, Betti numbers and summaries.
// If it is only asked for dimension 0, it does not look for holes.
func (v *Version) Diagram(o diagram.Options) (*diagram.Diagram, error) {
	highest := highestDim(o)
	if v.isSeriesFrame() && !v.extended {
		return diagram.New(v.PointsUpTo(highest), v.descending, o)
	}
	// Bars of length zero count in a Betti number, where they can be closed at both ends.
	return diagram.New(pointsOf(v.BarsUpTo(highest), true), v.descending, o)
}

func highestDim(o diagram.Options) int {
	if len(o.Dims) == 0 {
		return math.MaxInt
	}
	return slices.Max(o.Dims)
}

// A Stop is a version at which a walk stops, reduced to its diagram. Version, Frame
// and Label are the Number, Frame and Label of that [Version].
type Stop struct {
	Version int64
	Frame   float64
	Label   string
	Diagram *diagram.Diagram
}

// bars counts those of all dimensions.
func (s Stop) bars() int64 { return int64(s.Diagram.Len(0) + s.Diagram.Len(1) + s.Diagram.Len(2)) }

// diagramBytes is about the memory that making a diagram takes, for each event of its version.
const diagramBytes = 50

// Diagrams yields the diagram at each stop of a walk, in order. It works on all cores, or on
// fewer if memory is short. That memory does not grow with the number of stops. An error ends it.
func (d *Dataset) Diagrams(ctx context.Context, walk WalkOptions, o diagram.Options) iter.Seq2[Stop, error] {
	bytes := func(v *Version) int64 { return diagramBytes * int64(v.size) }
	return parallel.Map(ctx, d.Walk(ctx, walk), bytes, func(ctx context.Context, v *Version) (_ Stop, err error) {
		defer failure.Recover("vinestore", &err)
		if err := v.findHolesUpTo(ctx, highestDim(o)); err != nil {
			return Stop{}, err
		}
		bars, err := v.Diagram(o)
		return Stop{v.Number, v.Frame, v.Label, bars}, err
	})
}
