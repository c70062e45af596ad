package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/store"
)

func (a *app) forkCommand() *cobra.Command {
	var at whenFlags
	cmd := &cobra.Command{
		Use:   "fork NAME NEW",
		Short: "Start a new dataset from any version",
		Long: `Make a version of NAME version 0 of the dataset NEW. The two then go their own
ways. The vines keep their numbers, unless the version lies between two frames
of a sweep.`,
		Example: `  vinestore fork office trial --at 1000
  vinestore fork traffic evening --frame 216`,
		ValidArgsFunction: completeArgs(a.completeDataset),
		RunE: a.onDataset(func(ctx context.Context, d *store.Dataset, args []string) error {
			stop := a.spin("forking")
			fork, err := d.Fork(ctx, args[0], at.when())
			if stop(); err != nil {
				return a.pointToLog(err, d)
			}
			return a.sayStored(ctx, "Forked", fork)
		}),
	}
	at.addTo(a, cmd)
	return cmd
}
