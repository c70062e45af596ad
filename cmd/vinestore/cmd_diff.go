package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/destination"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/output"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/pick"
	"github.com/vinestore/vinestore/store"
)

type diffOptions struct {
	globals
	bars pick.Bars
	by   pick.By
	to   *destination.Destination
}

func newDiffCommand(g globals) *cobra.Command {
	o := &diffOptions{globals: g, to: destination.New(g.con, g.db)}
	cmd := &cobra.Command{
		Use:   "diff NAME A B",
		Short: "Print the vines whose bars differ between two versions",
		Long: `Print each vine that began, ended, or changed its values, type or cells between
the versions A and B. Each of those is a number, a tag or head. A vine that has
birth = death at both is hidden unless --all is given.

A bar without a vine, such as a tunnel of a volume, is listed as ended or begun if
only one version has it.`,
		Example: `  vinestore diff office 0 head
  vinestore diff trade 2019 2020 --by-label
  vinestore diff office submitted revised --dim 1 --format json`,
		ValidArgsFunction: completeArgs(g.db.Datasets, g.db.Versions, g.db.Versions),
		RunE:              g.db.OnDataset(o.bars.OnView(o.run)),
	}
	o.by.AddTo(cmd, "A and B")
	o.bars.AddDim(cmd)
	o.bars.AddAll(cmd)
	o.bars.AddFill(cmd)
	o.to.AddTo(cmd, output.Table, output.CSV, output.JSON)
	return cmd
}

func (o *diffOptions) run(ctx context.Context, d *store.Dataset, args []string) error {
	var whens [2]store.When
	var sources [2]output.Source
	var highest int
	for i, arg := range args {
		whens[i] = o.by.Parse(arg)
		v, err := d.Read(ctx, whens[i])
		if err != nil {
			return o.db.PointToLog(err, d)
		}
		sources[i], highest = output.SourceOf(d, v), o.bars.HighestDim(v)
		if whens[i] == store.Head() {
			whens[i] = store.AtVersion(v.Number) // A running writer may move the head.
		}
	}
	stop := o.con.Spin("comparing")
	changes, err := d.DiffUpTo(ctx, whens[0], whens[1], highest)
	stop()
	if err != nil {
		return err
	}
	shown := o.pick(changes)
	err = o.to.Write(ctx, func(w io.Writer) error { return output.Changes(w, o.to.Format(), sources[0], sources[1], shown) })
	if err == nil && len(shown) == 0 {
		o.bars.NoteHidden(o.con, "changed vine")
	}
	return err
}

// pick keeps the changes of which barcode, with the same flags, would show either side, and counts the hidden ones.
func (o *diffOptions) pick(changes []store.Change) (shown []store.Change) {
	takes := func(b *store.Bar) bool { return b != nil && o.bars.TakesDim(b.Dim) }
	shows := func(b *store.Bar) bool { return takes(b) && !o.bars.Hides(b) }
	for _, c := range changes {
		if shows(c.Before) || shows(c.After) {
			shown = append(shown, c)
		} else if takes(c.Before) || takes(c.After) {
			o.bars.Hidden++
		}
	}
	return shown
}
