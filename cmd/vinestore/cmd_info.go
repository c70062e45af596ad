package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/destination"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/output"
	"github.com/vinestore/vinestore/store"
)

func newInfoCommand(g globals) *cobra.Command {
	to := destination.New(g.con, g.db)
	cmd := &cobra.Command{
		Use:   "info NAME",
		Short: "Describe a dataset",
		Long: `Describe a dataset at its head: its kind, how many events, vertices, bars and
frames it has, and the size of its records. Bars with birth = death count too.

The kind also says if the dataset is filled, or has no vines. Only a series that
follows its holes, and is no grid, keeps count of them. For other filled datasets,
and for a series without vines, bars is empty.`,
		Example: `  vinestore info office
  vinestore info office --json`,
		ValidArgsFunction: completeArgs(g.db.Datasets),
		RunE: g.db.OnDataset(func(ctx context.Context, d *store.Dataset, _ []string) error {
			info, err := d.Info(ctx)
			if err != nil {
				return err
			}
			return to.Write(ctx, func(w io.Writer) error { return output.Info(w, to.Format(), info) })
		}),
	}
	to.AddWithJSON(cmd)
	return cmd
}
