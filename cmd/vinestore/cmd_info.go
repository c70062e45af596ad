package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/output"
	"github.com/vinestore/vinestore/store"
)

func (a *app) infoCommand() *cobra.Command {
	var to describeFlags
	cmd := &cobra.Command{
		Use:   "info NAME",
		Short: "Describe a dataset",
		Long: `Describe a dataset at its head: its kind, how many events, vertices, bars and
frames it has, and the size of its records. Bars with birth = death count too.`,
		Example: `  vinestore info office
  vinestore info office --json`,
		ValidArgsFunction: completeArgs(a.completeDataset),
		RunE: a.onDataset(func(ctx context.Context, d *store.Dataset, _ []string) error {
			info, err := d.Info(ctx)
			if err != nil {
				return err
			}
			return a.emit(ctx, to.destination, func(w io.Writer) error { return output.Info(w, to.chosen(), info) })
		}),
	}
	to.addTo(cmd)
	return cmd
}
