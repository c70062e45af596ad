package main

import (
	"context"
	"io"
	"iter"
	"math"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/output"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/pick"
	"github.com/vinestore/vinestore/store"
)

type bettiOptions struct {
	analysis
	version pick.Version
	span    pick.Range
	grid    pick.Grid
}

func newBettiCommand(g globals) *cobra.Command {
	o := &bettiOptions{analysis: newAnalysis(g)}
	cmd := &cobra.Command{
		Use:   "betti NAME",
		Short: "Print how many components, cycles, holes or voids there are at each value",
		Long: `Print Betti numbers: how many bars of each dimension are alive at a value, as
barcode --alive-at --all would list them.

For one version, by default the head, there is a row at each change, and its
number holds until the next row. With --grid there is a row at each of its values.

With --from, --to or --every there are rows for each frame of that range, and
--from 0 is the whole history. Without --grid they are at 100 values that span
the bars of all those frames.`,
		Example: `  vinestore betti traffic --frame 96 --dim 0
  vinestore betti traffic --from 0 --grid 0:70:141 -o betti.parquet
  vinestore betti trips --grid 2016-01-01:2016-02-01:32`,
		RunE: g.db.OnDataset(o.bars.OnView(o.run)),
	}
	o.version.AddTo(cmd, g.db)
	o.span.AddTo(cmd, g.db)
	o.span.AddBy(cmd)
	o.grid.AddTo(cmd)
	o.addTo(cmd)
	return cmd
}

func (o *bettiOptions) run(ctx context.Context, d *store.Dataset, _ []string) error {
	if !o.span.Given() {
		return o.runOne(ctx, d)
	}
	if o.version.Given() {
		return errVersionAndRange
	}
	walk, err := o.span.Plan(ctx, o.con, d)
	if err != nil {
		return err
	}
	if err := o.grid.Suits(walk.Dates); err != nil {
		return err
	}
	return o.write(ctx, func(w io.Writer, format output.Format) error {
		stops, values := o.stops(ctx, d, walk), o.grid.Values
		if values == nil {
			var err error
			if stops, values, err = o.fitGrid(stops); err != nil {
				return err
			}
		}
		return output.BettiNumbers(w, format, output.Heading{Dataset: d.Name(), Dates: walk.Dates}, o.onGrid(stops, values))
	})
}

func (o *bettiOptions) runOne(ctx context.Context, d *store.Dataset) error {
	v, err := o.version.Read(ctx, d)
	if err != nil {
		return err
	}
	if err := o.grid.Suits(v.Dates()); err != nil {
		return err
	}
	return o.write(ctx, func(w io.Writer, format output.Format) error {
		stop, err := o.stopAt(ctx, v, o.bars.DiagramOptions())
		if err != nil {
			return err
		}
		rows := o.atChanges(stop)
		if o.grid.Values != nil {
			rows = o.onGrid(listed([]store.Stop{stop}), o.grid.Values)
		}
		return output.BettiNumbers(w, format, output.Heading{Dataset: d.Name(), Dates: v.Dates()}, rows)
	})
}

// Without --grid, a range is counted at fittedValues values that span its bars. To save a second
// walk, up to maxKeptBars bars are kept in memory, where a stop itself counts as barsPerStop bars.
const fittedValues, maxKeptBars, barsPerStop = 100, 1 << 24, 128

// fitGrid walks the stops for a grid that spans their bars, and returns them again:
// from memory, or by a second walk if they are too many.
func (o *bettiOptions) fitGrid(stops iter.Seq2[store.Stop, error]) (iter.Seq2[store.Stop, error], []float64, error) {
	var kept []store.Stop
	weight, low, high := 0, math.Inf(1), math.Inf(-1)
	for stop, err := range stops {
		if err != nil {
			return nil, nil, err
		}
		if from, to, ok := stop.Diagram.Bounds(); ok {
			low, high = min(low, from), max(high, to)
		}
		weight += barsPerStop
		for _, dim := range o.bars.Dims() {
			weight += stop.Diagram.Len(dim)
		}
		if weight <= maxKeptBars {
			kept = append(kept, stop)
		}
	}
	if weight <= maxKeptBars {
		stops = listed(kept)
	}
	switch {
	case low > high:
		return stops, []float64{0}, nil
	case low == high:
		return stops, []float64{low}, nil
	}
	return stops, pick.EvenlySpaced(low, high, fittedValues), nil
}

func (o *bettiOptions) onGrid(stops iter.Seq2[store.Stop, error], values []float64) iter.Seq2[output.Betti, error] {
	return func(yield func(output.Betti, error) bool) {
		for stop, err := range stops {
			if err != nil {
				yield(output.Betti{}, err)
				return
			}
			for _, dim := range o.bars.Dims() {
				for i, count := range stop.Diagram.Betti(dim, values) {
					if !yield(bettiRow(stop, dim, values[i], count), nil) {
						return
					}
				}
			}
		}
	}
}

// atChanges yields a row at each change of a Betti number. A version without bars gets a row of 0 for each dimension.
func (o *bettiOptions) atChanges(stop store.Stop) iter.Seq2[output.Betti, error] {
	if _, _, ok := stop.Diagram.Bounds(); !ok {
		return o.onGrid(listed([]store.Stop{stop}), []float64{0})
	}
	return func(yield func(output.Betti, error) bool) {
		for _, dim := range o.bars.Dims() {
			for _, step := range stop.Diagram.BettiCurve(dim) {
				if !yield(bettiRow(stop, dim, step.Value, step.Betti), nil) {
					return
				}
			}
		}
	}
}

func bettiRow(stop store.Stop, dim int, value float64, count int) output.Betti {
	return output.Betti{Frame: stop.Frame, Version: stop.Version, Dim: int32(dim), Value: value, Betti: int64(count)}
}

// listed yields the items of a list, with no error.
func listed[T any](items []T) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		for _, item := range items {
			if !yield(item, nil) {
				return
			}
		}
	}
}
