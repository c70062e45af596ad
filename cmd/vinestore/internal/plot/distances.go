package plot

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/vinestore/vinestore/store"
)

const (
	// Unless a step is given, the matrix has at most maxRows rows, which is about as
	// many as a page can show apart, and as few as minRows for large diagrams.
	minRows, maxRows = 16, 1024
	// pairBudget bounds the number of pairs times the bars in a diagram, and so the time. Infinite
	// bars are only matched in order, so infinitePerFinite of them cost as much as one finite bar.
	pairBudget, infinitePerFinite = 2.5e7, 50
	// The colours span this share of the distances, so that a few odd frames do not
	// leave all the others dark. That quantile comes from about quantileSamples distances.
	colouredShare, quantileSamples = 0.99, 100_000
)

// at returns the distance between the moments i and j, in a table of all pairs. Such a table holds
// the part of the matrix above the diagonal, row by row.
func (m distanceTable) at(dim, i, j int) float64 {
	if i == j {
		return 0
	}
	row, column := min(i, j), max(i, j)
	inEarlierRows := row * (2*len(m.moments) - row - 1) / 2
	return m.distances[dim][inEarlierRows+column-row-1]
}

// top returns the distance of the lightest colour, and whether any lies above it.
func (m distanceTable) top(dim int) (top float64, clipped bool) {
	all, some := m.distances[dim], []float64{0}
	for i := 0; i < len(all); i += 1 + len(all)/quantileSamples {
		some = append(some, all[i])
	}
	slices.Sort(some)
	top, greatest := some[int(math.Ceil(colouredShare*float64(len(some)-1)))], slices.Max(append(all, 0))
	if top == 0 {
		top = greatest
	}
	return top, greatest > top
}

// affordableRows estimates, from the first and last diagrams, how many diagrams can be compared in some seconds.
func (s subject) affordableRows(ctx context.Context) (int, error) {
	ends := s.walk(2)
	ends.options.Every = max(1, s.version.Number-s.start.Version)
	weight := 1.0
	for stop, err := range ends.stops(ctx, func(float64) {}) {
		if err != nil {
			return 0, err
		}
		bars := 0.0
		for _, dim := range s.dims() {
			summary := stop.Diagram.Summary(dim)
			bars += float64(summary.Bars-summary.Infinite) + float64(summary.Infinite)/infinitePerFinite
		}
		weight = max(weight, bars)
	}
	return min(max(minRows, int(math.Sqrt(2*pairBudget/weight))), maxRows), nil
}

func distancesFigure(ctx context.Context, s subject) (figure, error) {
	rows, err := s.affordableRows(ctx)
	if err != nil {
		return figure{}, err
	}
	w := s.walk(rows)
	m, notes, err := w.measure(ctx, store.PairsAll)
	if err != nil {
		return figure{}, err
	}
	f := figure{title: s.info.Name + ", " + s.metricName() + " between " + string(w.unit) + "s", notes: notes, square: true, abreast: s.width > s.height}
	time := s.timeline(w.unit, m.moments).tiled()
	// The labels of the vertical axis take width from the horizontal one.
	y, panels := time.axis(s.width), vg.Length(len(s.dims()))
	across, down := s.width-y.labelWidth(), s.height/panels
	if f.abreast {
		across, down = (s.width-1.5*y.labelWidth())/panels, s.height
	}
	x := time.axis(min(across-axisRoom, down-axisRoom) - y.labelWidth()/2)
	for i, dim := range s.dims() {
		h := heatmap{columns: time.places(), rows: time.places(), amount: func(i, j int) float64 { return m.at(dim, i, j) }}
		h.top, h.clipped = m.top(dim)
		f.addHeatmap(s.dimName(dim), x, x.labelledIf(i == 0 || !f.abreast), h)
	}
	return f, nil
}
