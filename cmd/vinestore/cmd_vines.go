package main

import (
	"context"
	"io"
	"iter"
	"slices"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/console"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/destination"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/output"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/pick"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/progress"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
	"github.com/vinestore/vinestore/store"
)

type vinesOptions struct {
	globals
	span    pick.Range
	bars    pick.Bars
	to      *destination.Destination
	columns output.VineColumns
	done    progress.Share
}

func newVinesCommand(g globals) *cobra.Command {
	o := &vinesOptions{globals: g, to: destination.New(g.con, g.db)}
	cmd := &cobra.Command{
		Use:   "vines NAME",
		Short: "Write the path of each bar through the history",
		Long: `Write a row "vine,dim,frame,version,birth,death" for each vine at each frame, or
with --every at every N versions. The first and last version are always there.

Plain switches make no frames. A history that has them is read at about 100
evenly spaced versions, unless --every says otherwise.

In a filled series, the vine of a hole or a void has rows only while its bar has a
length. The tunnels of a volume never have vines. They have rows with an empty vine,
as do the holes of other datasets, and all bars of a series without vines.`,
		Example: `  vinestore vines traffic --dim 0 -o vines.parquet
  vinestore vines office --from 5000 --to head --every 100 --vine 17
  vinestore vines brain --dim 1 --cells`,
		ValidArgsFunction: completeArgs(g.db.Datasets),
		RunE:              g.db.OnDataset(o.bars.OnView(o.run)),
	}
	o.span.AddTo(cmd, g.db)
	o.span.AddBy(cmd)
	cmd.Flags().IntSliceVar(&o.bars.Vines, "vine", nil, "only the vine `ID`; repeat the flag or give a list for more")
	cmd.Flags().BoolVar(&o.columns.Cells, "cells", false, "add the columns creator and destroyer")
	o.bars.AddDim(cmd)
	o.bars.AddAll(cmd)
	o.bars.AddFill(cmd)
	o.bars.AddType(cmd)
	o.to.AddTo(cmd, output.CSV, output.JSONL, output.Parquet)
	return cmd
}

func (o *vinesOptions) run(ctx context.Context, d *store.Dataset, _ []string) error {
	format := o.to.Format()
	if err := o.to.RefuseTerminal("Parquet"); err != nil && format == output.Parquet {
		return err
	}
	walk, last, err := o.span.PlanWithLast(ctx, o.con, d)
	if err != nil {
		return err
	}
	o.columns.Vineless = slices.ContainsFunc(o.bars.Dims(), func(dim int) bool { return !last.HasVines(dim) })
	if len(o.bars.Vines) > 0 && !slices.ContainsFunc(o.bars.Dims(), last.HasVines) {
		return sample.NoVines(last)
	}
	err = writeShowing(ctx, o.con, o.to, o.done.Task("writing"), func(w io.Writer) error {
		return output.Vines(w, format, o.columns, o.rows(ctx, d, walk))
	})
	if err != nil {
		return err
	}
	if o.bars.Shown == 0 {
		o.bars.NoteHidden(o.con, "row")
	}
	if o.bars.Shown+o.bars.Hidden == 0 && len(o.bars.Vines) > 0 {
		o.con.Note(console.Result, "no such vine is there at these versions")
	}
	if o.columns.Vineless && (len(o.bars.Vines) == 0 || o.bars.Shown == 0) {
		o.con.Note(console.Vines, sample.NoVines(last).Error())
	}
	return nil
}

func (o *vinesOptions) rows(ctx context.Context, d *store.Dataset, walk pick.Walk) iter.Seq2[output.BarAt, error] {
	return func(yield func(output.BarAt, error) bool) {
		for v, err := range o.bars.PrepareAll(ctx, d.Walk(ctx, walk.WalkOptions)) {
			if err != nil {
				yield(output.BarAt{}, err)
				return
			}
			o.done.Set(walk.Share(v.Number))
			for b := range o.bars.Bars(v) {
				if o.bars.Shows(&b) && !yield(output.BarAt{Bar: b, Frame: v.Frame, Version: v.Number}, nil) {
					return
				}
			}
		}
	}
}
