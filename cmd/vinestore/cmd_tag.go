package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/exit"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/pick"
	"github.com/vinestore/vinestore/store"
)

type tagOptions struct {
	globals
	version pick.Version
	delete  bool
}

func newTagCommand(g globals) *cobra.Command {
	o := &tagOptions{globals: g}
	cmd := &cobra.Command{
		Use:   "tag NAME TAG",
		Short: "Give a version a name",
		Long: `Name a version, so that --at TAG picks it. A tag is neither a number nor "head",
and never moves: delete it to use its name again.`,
		Example: `  vinestore tag office submitted
  vinestore tag traffic rush-hour --frame 96
  vinestore tag office submitted --delete`,
		ValidArgsFunction: completeArgs(g.db.Datasets, g.db.Tags),
		RunE:              g.db.OnDataset(o.run),
	}
	o.version.AddTo(cmd, g.db)
	cmd.Flags().BoolVar(&o.delete, "delete", false, "delete the tag; its version stays")
	cmd.MarkFlagsMutuallyExclusive("delete", "at", "frame", "label")
	return cmd
}

func (o *tagOptions) run(ctx context.Context, d *store.Dataset, args []string) error {
	if o.delete {
		if err := d.Untag(ctx, args[0]); err != nil {
			return o.db.PointToLog(err, d)
		}
		o.con.Sayf("Deleted the tag %s of %s.", args[0], d.Name())
		return nil
	}
	tag, err := d.Tag(ctx, args[0], o.version.When())
	if err != nil {
		return exit.HintIf(o.version.Explain(ctx, err, d), store.ErrExists, "to move it, first run: "+o.db.CommandLine("tag", d.Name(), args[0], "--delete"))
	}
	o.con.Sayf("Tagged version %d of %s as %s.", tag.Version, d.Name(), tag.Name)
	return nil
}
