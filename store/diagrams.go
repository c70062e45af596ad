package store

import (
	"context"
	"iter"
	"math"
	"slices"

	"github.com/vinestore/vinestore/engine/diagram"
)

// Diagram returns the version's bars, ready for distances, Betti numbers and summaries.
// If it is only asked for dimension 0, it does not look for holes.
func (v *Version) Diagram(o diagram.Options) (*diagram.Diagram, error) {
	highest := highestDim(o)
	if v.isSeriesFrame() && !v.extended {
		return diagram.New(v.frame().PointsUpTo(highest), v.descending, o)
	}
	// Bars of length zero count in a Betti number, where they can be closed at both ends.
	return diagram.New(func(yield func(Point) bool) {
		for bar := range v.barcode().BarsUpTo(highest) {
			if !yield(Point{Dim: bar.Dim, Type: bar.Type, Birth: bar.Birth, Death: bar.Death}) {
				return
			}
		}
	}, v.descending, o)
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

// Diagrams yields the diagram at each stop of a walk, in order. It works on all
// cores, in memory that does not grow with the number of stops. An error ends it.
func (d *Dataset) Diagrams(ctx context.Context, walk WalkOptions, o diagram.Options) iter.Seq2[Stop, error] {
	return inParallel(ctx, d.Walk(ctx, walk), func(ctx context.Context, v *Version) (Stop, error) {
		if v.Filled() && highestDim(o) > 0 {
			if _, err := v.Fill(ctx); err != nil {
				return Stop{}, err
			}
		}
		bars, err := v.Diagram(o)
		return Stop{v.Number, v.Frame, v.Label, bars}, err
	})
}
