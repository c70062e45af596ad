package main

import (
	"context"
	"io"
	"iter"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/output"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/pick"
	"github.com/vinestore/vinestore/store"
)

type summaryOptions struct {
	analysis
	span pick.Range
}

func newSummaryCommand(g globals) *cobra.Command {
	o := &summaryOptions{analysis: newAnalysis(g)}
	cmd := &cobra.Command{
		Use:   "summary NAME",
		Short: "Print the count, length and entropy of the bars at each frame",
		Long: `Print a row for each dimension at each frame, or with --every at every N versions:
how many bars there are, how many of them are infinite, and of the finite ones
the total length, the longest, and the entropy of their shares of the total.
Bars whose birth equals their death are not counted.`,
		Example: `  vinestore summary traffic --dim 0
  vinestore summary office --from 1000 --every 500 -o summary.parquet`,
		RunE: g.db.OnDataset(o.bars.OnView(o.run)),
	}
	o.span.AddTo(cmd, g.db)
	o.span.AddBy(cmd)
	o.addTo(cmd)
	return cmd
}

func (o *summaryOptions) run(ctx context.Context, d *store.Dataset, _ []string) error {
	walk, err := o.span.Plan(ctx, o.con, d)
	if err != nil {
		return err
	}
	return o.write(ctx, func(w io.Writer, format output.Format) error {
		return output.Summaries(w, format, output.Heading{Dataset: d.Name(), Dates: walk.Dates}, o.rows(ctx, d, walk))
	})
}

func (o *summaryOptions) rows(ctx context.Context, d *store.Dataset, walk pick.Walk) iter.Seq2[output.BarSummary, error] {
	return func(yield func(output.BarSummary, error) bool) {
		for stop, err := range o.stops(ctx, d, walk) {
			if err != nil {
				yield(output.BarSummary{}, err)
				return
			}
			for _, dim := range o.bars.Dims() {
				s := stop.Diagram.Summary(dim)
				if !yield(output.BarSummary{
					Frame: stop.Frame, Version: stop.Version, Dim: int32(dim),
					Bars: int64(s.Bars), Infinite: int64(s.Infinite), Total: s.Total, Longest: s.Longest, Entropy: s.Entropy,
				}, nil) {
					return
				}
			}
		}
	}
}
