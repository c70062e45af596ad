package plot

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
	"github.com/vinestore/vinestore/store"
)

// A distanceTable holds distances between moments: for each dimension, in the order of store.Dataset.Distances.
type distanceTable struct {
	moments   []sample.Moment
	distances [sample.MaxDimensions][]float64
}

func (m *distanceTable) add(d store.Distance) {
	if len(m.moments) == 0 {
		m.moments = append(m.moments, momentAt(d.A))
	}
	if d.B.Version > m.moments[len(m.moments)-1].Version {
		m.moments = append(m.moments, momentAt(d.B))
	}
	m.distances[d.Dim] = append(m.distances[d.Dim], d.Value)
}

var errUnmatched = errors.New("the numbers of infinite bars differ")

// measure returns the distances along the walk, and the notes that explain them. A picture
// of infinite distances would show nothing. So at the first infinite one, measure starts again
// with the infinite bars ended at the last value.
func (w walk) measure(ctx context.Context, pairs store.Pairs) (distanceTable, []string, error) {
	o, notes := w.Distance, w.notes()
	o.Pairs, o.Bars.Dims, o.Bars.Types = pairs, w.dims(), w.Types
	table, err := w.tabulate(ctx, o, w.Progress)
	switch {
	case err == nil && len(table.moments) == 0:
		table.moments = []sample.Moment{sample.MomentOf(w.version)}
		return table, []string{fmt.Sprintf("There is just one %s here, and so no pair.", w.unit)}, nil
	case o.Bars.DropInfinite:
		return table, append(notes, "Infinite bars are left out."), err
	case o.Bars.EndInfinite != nil:
		return table, append(notes, "Infinite bars end at "+valueText(*o.Bars.EndInfinite, w.dates)+"."), err
	case !errors.Is(err, errUnmatched):
		return table, notes, err
	}
	extent, err := w.extent(ctx, w.pass(0, 2))
	if err != nil {
		return table, nil, err
	}
	end := extent.Last(w.version.Descending())
	o.Bars.EndInfinite = &end
	note := "The numbers of infinite bars differ, so they end at the last value, " + valueText(end, w.dates) + "; " + w.spell("--infinite", "infinite=") + " sets another."
	table, err = w.tabulate(ctx, o, w.pass(1, 2))
	return table, append(notes, note), err
}

func (w walk) tabulate(ctx context.Context, o store.DistanceOptions, progress func(float64)) (table distanceTable, err error) {
	reached := int64(-1)
	for d, err := range w.dataset.Distances(ctx, w.options, o) {
		if err != nil {
			return table, err
		}
		if math.IsInf(d.Value, 0) && !o.Bars.DropInfinite && o.Bars.EndInfinite == nil {
			return table, errUnmatched
		}
		d.Value = min(d.Value, math.MaxFloat64) // A sum may overflow.
		table.add(d)
		if d.A.Version != reached {
			reached = d.A.Version
			left := 1 - w.share(d.A)
			if o.Pairs == store.PairsAll {
				left *= left // Pairs come row by row of a triangle, so the work that is left shrinks as a square.
			}
			progress(1 - left)
		}
	}
	return table, nil
}

// metricName names the distance, with what sets it apart from the usual one.
func (s subject) metricName() string {
	m, name := s.Distance.Metric, "bottleneck distance"
	if m.Order != 0 && !math.IsInf(m.Order, 0) {
		name = fmt.Sprintf("%g-Wasserstein distance", m.Order)
	}
	if m.Norm != 0 && !math.IsInf(m.Norm, 0) {
		name += fmt.Sprintf(" in the %g-norm", m.Norm)
	}
	if s.dates {
		name += " (seconds)"
	}
	if m.Tolerance > 0 {
		name += fmt.Sprintf(", within %.3g%%", 100*m.Tolerance)
	}
	return name
}
