package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/output"
	"github.com/vinestore/vinestore/store"
)

func (a *app) logCommand() *cobra.Command {
	var to describeFlags
	cmd := &cobra.Command{
		Use:   "log NAME",
		Short: "List a dataset's runs, frames and tags",
		Long: `List the runs that made a dataset, with the head before and after each; then its
frames and its tags, with their versions. Times are in UTC.`,
		Example: `  vinestore log office
  vinestore log traffic --json`,
		ValidArgsFunction: completeArgs(a.completeDataset),
		RunE: a.onDataset(func(ctx context.Context, d *store.Dataset, _ []string) error {
			h, err := readHistory(ctx, d)
			if err != nil {
				return err
			}
			return a.emit(ctx, to.destination, func(w io.Writer) error { return output.Log(w, to.chosen(), h) })
		}),
	}
	to.addTo(cmd)
	return cmd
}

func readHistory(ctx context.Context, d *store.Dataset) (h output.History, err error) {
	h.Dataset = d.Name()
	if h.Runs, err = d.Runs(ctx); err != nil {
		return h, err
	}
	if h.Frames, err = d.Frames(ctx); err != nil {
		return h, err
	}
	h.Tags, err = d.Tags(ctx)
	return h, err
}
