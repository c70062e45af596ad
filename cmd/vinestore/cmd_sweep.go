package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/exit"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/longrun"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/readflags"
	"github.com/vinestore/vinestore/store"
)

type sweepOptions struct {
	globals
	longRun longrun.Flags
	reading readflags.Flags
}

func newSweepCommand(g globals) *cobra.Command {
	o := &sweepOptions{globals: g}
	cmd := &cobra.Command{
		Use:   "sweep NAME FILE [FILE...]",
		Short: "Add frames to a series or a sweep",
		Long: `Add the frames in FILE to a dataset that was imported with --frames or --values.
They are read as those of the import were, unless flags say otherwise. Between
two frames the values move in straight lines. The import's --fill and --no-vines
hold for these frames too.

A series takes several files, folders or zips, and each frame is one version.
After --values, events switch as their values cross: each switch is one version,
and arriving at a frame is one more.

The run commits a few times a second. A bad frame or Ctrl-C stops it and keeps
the frames before; --resume then goes on from there, as after a crash. It also
finishes an import that was cut short.`,
		Example: `  vinestore sweep traffic april.csv
  vinestore sweep traffic april.csv --resume`,
		ValidArgsFunction: completeArgs(g.db.Datasets, completeFile),
		RunE:              g.db.OnDataset(o.run),
	}
	o.longRun.AddTo(cmd)
	o.reading.AddTo(cmd.Flags())
	return cmd
}

func (o *sweepOptions) run(ctx context.Context, d *store.Dataset, args []string) error {
	job := o.job(d.Name(), o.longRun)
	if info, err := d.Info(ctx); err != nil {
		return err
	} else if info.Kind == store.KindSeries {
		return job.ExtendSeries(ctx, d, args, &o.reading)
	}
	g, err := d.Graph(ctx)
	if err != nil {
		return exit.HintIf(err, store.ErrInvalid, "start a sweep with import --values, or a series with import --frames; this dataset takes switch and update")
	} else if len(args) > 1 {
		return exit.Usagef("the argument %q is one too many: only a series takes several files", args[1])
	}
	return job.ExtendSweep(ctx, d, g, args[0], &o.reading)
}
