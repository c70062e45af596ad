package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/pick"
	"github.com/vinestore/vinestore/store"
)

func newForkCommand(g globals) *cobra.Command {
	var at pick.Version
	cmd := &cobra.Command{
		Use:   "fork NAME NEW",
		Short: "Start a new dataset from any version",
		Long: `Make a version of NAME version 0 of the dataset NEW. The two then go their own
ways. The vines keep their numbers, unless the version lies between two frames
of a sweep. The fork of a filled dataset is filled.`,
		Example: `  vinestore fork office trial --at 1000
  vinestore fork traffic evening --frame 216`,
		ValidArgsFunction: completeArgs(g.db.Datasets),
		RunE: g.db.OnDataset(func(ctx context.Context, d *store.Dataset, args []string) error {
			stop := g.con.Spin("forking")
			fork, err := d.Fork(ctx, args[0], at.When())
			stop()
			if err != nil {
				return at.Explain(ctx, err, d)
			}
			return g.con.SayStored(ctx, "Forked", fork)
		}),
	}
	at.AddTo(cmd, g.db)
	return cmd
}
