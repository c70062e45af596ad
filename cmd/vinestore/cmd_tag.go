package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/store"
)

type tagOptions struct {
	*app
	whenFlags
	delete bool
}

func (a *app) tagCommand() *cobra.Command {
	o := &tagOptions{app: a}
	cmd := &cobra.Command{
		Use:   "tag NAME TAG",
		Short: "Give a version a name",
		Long: `Name a version, so that --at TAG picks it. A tag is neither a number nor "head",
and never moves: delete it to use its name again.`,
		Example: `  vinestore tag office submitted
  vinestore tag traffic rush-hour --frame 96
  vinestore tag office submitted --delete`,
		ValidArgsFunction: completeArgs(a.completeDataset, a.completeTag),
		RunE:              a.onDataset(o.run),
	}
	o.addTo(a, cmd)
	cmd.Flags().BoolVar(&o.delete, "delete", false, "delete the tag; its version stays")
	cmd.MarkFlagsMutuallyExclusive("delete", "at", "frame")
	return cmd
}

func (o *tagOptions) run(ctx context.Context, d *store.Dataset, args []string) error {
	if o.delete {
		if err := d.Untag(ctx, args[0]); err != nil {
			return o.pointToLog(err, d)
		}
		o.sayf("Deleted the tag %s of %s.", args[0], d.Name())
		return nil
	}
	tag, err := d.Tag(ctx, args[0], o.when())
	if err != nil {
		return hintIf(o.pointToLog(err, d), store.ErrExists, "to move it, first run: "+o.commandLine("tag", d.Name(), args[0], "--delete"))
	}
	o.sayf("Tagged version %d of %s as %s.", tag.Version, d.Name(), tag.Name)
	return nil
}
