package plot

import (
	"context"
	"slices"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
)

const (
	// Unless a grid is given, a CROCKER plot has usualValues rows.
	usualValues = 400
	// maxColumns bounds the moments that are kept, at more than the widest heat map has pixels.
	maxColumns = 2 * maxHeatPixels
)

// A crocker holds the Betti numbers at each moment and value, after Topaz, Ziegelmeier
// and Halverson, "Topological data analysis of biological aggregation models" (2015).
type crocker struct {
	moments []sample.Moment
	// counts is indexed by dimension, moment and value.
	counts [sample.MaxDimensions][][]int
}

func crockerFigure(ctx context.Context, s subject) (figure, error) {
	w := s.affordableWalk(maxHeatPixels)
	f := figure{title: s.info.Name + ", Betti numbers", notes: w.notes()}
	grid, progress := s.Grid, s.Progress
	if len(grid) > maxHeatPixels {
		return figure{}, invalid("a crocker plot shows at most %s values, and the grid has %s", grouped(maxHeatPixels), grouped(int64(len(grid))))
	}
	if grid == nil {
		extent, err := w.extent(ctx, s.pass(0, 2))
		if err != nil {
			return figure{}, err
		}
		if !extent.Known {
			f.notes = append(f.notes, "No bars.")
		}
		grid, progress = extent.Grid(usualValues), s.pass(1, 2)
	}
	values := s.scale(sample.ExtentOf(grid), false).tiled(len(grid))
	grid = alongAxis(values, grid)
	table, err := w.count(ctx, grid, progress)
	if err != nil {
		return figure{}, err
	}

	time := s.timeline(w.unit, table.moments).tiled()
	x, y := time.axis(s.width-2*axisRoom), axis{"", values.uprightTicks(s.panelHeight(len(s.dims())))}
	f.sideLabel = values.label("filtration value")
	for i, dim := range s.dims() {
		counts := table.counts[dim]
		h := heatmap{columns: time.places(), counts: true, amount: func(moment, value int) float64 { return float64(counts[moment][value]) }}
		for _, value := range grid {
			h.rows = append(h.rows, values.place(value))
		}
		for _, column := range counts {
			h.top = max(h.top, float64(slices.Max(column)))
		}
		f.addHeatmap(s.dimName(dim), x.labelledIf(i == len(s.dims())-1), y, h)
	}
	return f, nil
}

// count returns the Betti numbers at each stop. A small --every can give more stops than there are
// columns, and then only the first stop of each column is kept.
func (w walk) count(ctx context.Context, grid []float64, progress func(float64)) (table crocker, err error) {
	lastColumn := -1
	for stop, err := range w.stops(ctx, progress) {
		if err != nil {
			return table, err
		}
		if column := int(w.share(stop) * maxColumns); column != lastColumn {
			lastColumn, table.moments = column, append(table.moments, momentAt(stop))
			for _, dim := range w.dims() {
				table.counts[dim] = append(table.counts[dim], stop.Diagram.Betti(dim, grid))
			}
		}
	}
	return table, nil
}
