package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/exit"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/ingest"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/longrun"
	"github.com/vinestore/vinestore/store"
)

type updateOptions struct {
	globals
	ingest.Update
	longRun longrun.Flags
}

func newUpdateCommand(g globals) *cobra.Command {
	o := &updateOptions{globals: g}
	cmd := &cobra.Command{
		Use:   "update NAME FILE",
		Short: "Replace a dataset's filtration, or add rows to it",
		Long: `Make the dataset the filtration in FILE, or with --append add FILE's rows to it.
That is one version and one frame, and every earlier version stays readable.

FILE is read as the import or the last update was, unless flags say otherwise. A
list of windows or radii makes one labelled frame for each. A filled dataset stays
filled.

An append costs by its own size and by how far back in time it reaches, whatever
the length of the dataset. With --every, a file or a pipe that is in order of time
is appended as one frame for each stretch of time that has rows. That commits a
few times a second, and --resume goes on after a stop or a crash.

A bar keeps its vine if its creator, or else its destroyer, lives on with an
overlapping lifetime. Unlike a sweep, this does not bound how far a vine moves.`,
		Example: `  vinestore update office today.txt --append --label tuesday
  tail -F contacts.txt | vinestore update office - --append --every 1h
  vinestore update office contacts.txt --window 20,5m,1h`,
		ValidArgsFunction: completeArgs(g.db.Datasets, completeFile),
		RunE:              g.db.OnDataset(o.run),
	}
	o.Reading.AddTo(cmd.Flags())
	cmd.Flags().BoolVar(&o.Append, "append", false, "add the rows to those that the dataset has")
	cmd.Flags().StringVar(&o.Label, "label", "", "the `LABEL` of the new frame")
	o.longRun.AddTo(cmd)
	longrun.AddEvery(cmd, &o.Every)
	return cmd
}

func (o *updateOptions) run(ctx context.Context, d *store.Dataset, args []string) error {
	switch {
	case o.Every != "" && !o.Append:
		return exit.Usagef("--every needs --append")
	case o.Every != "" && o.Label != "":
		return exit.Usagef("--label names one frame, and --every makes many, which are labelled by their times")
	}
	if err := o.longRun.CheckEvery(o.Every); err != nil {
		return err
	}
	o.Path = args[0]
	return o.job(d.Name(), o.longRun).Update(ctx, d, o.Update)
}
