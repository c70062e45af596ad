package main

import (
	"context"
	"iter"
	"math/bits"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/console"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/exit"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/output"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/pick"
	"github.com/vinestore/vinestore/store"
)

type barcodeOptions struct {
	query
	bars    pick.Bars
	aliveAt *pick.Value

	// Of the bars shown, reversed counts those whose death lies below their birth,
	// and extendedTypes has a bit for each type of extended persistence.
	reversed      int
	extendedTypes uint
	// mayLackVoids says that voids were asked for, of a filled version that may be a slice.
	mayLackVoids bool
}

func newBarcodeCommand(g globals) *cobra.Command {
	o := &barcodeOptions{query: newQuery(g)}
	cmd := &cobra.Command{
		Use:   "barcode NAME",
		Short: "Print the barcode of any version",
		Long: `Print the bars of a version. A bar's birth and death are the values of the events
that create and destroy it, and its death is inf if nothing does. Dimension 0
counts components and dimension 1 cycles, or holes if the dataset is filled: by
--fill here or at the import. A filled volume has tunnels in dimension 1, and voids
in dimension 2. A bar that is not followed, such as a tunnel, has an empty vine.

The format pers is GUDHI's "dim birth death". It has no types, and in a descending
or extended dataset a death can lie below its birth, which GUDHI's distances do
not expect. The format fzz gives every bar in closed indices instead of values.`,
		Example: `  vinestore barcode office
  vinestore barcode office --at 1000 --dim 1 --format pers
  vinestore barcode traffic --frame 12.5 -o bars.json
  vinestore barcode brain --frame 3 --dim 1 --fill
  vinestore barcode shape --type relative
  vinestore barcode trips --alive-at '2016-01-15 08:30'`,
		RunE: g.db.OnDataset(o.bars.OnView(o.run)),
	}
	o.addTo(cmd, output.Table, output.CSV, output.JSON, output.Pers, output.FZZ)
	o.bars.AddDim(cmd)
	o.bars.AddAll(cmd)
	o.bars.AddFill(cmd)
	o.bars.AddType(cmd)
	pick.AddValue(cmd, &o.aliveAt, "alive-at", "only bars alive at the value `X`: a number, or a date such as '2024-03-01 14:30'")
	return cmd
}

func (o *barcodeOptions) run(ctx context.Context, d *store.Dataset, _ []string) error {
	if err := o.answerBars(ctx, d, o.bars.Filter, o.print); err != nil {
		return err
	}
	if o.mayLackVoids {
		if info, err := d.Info(ctx); err == nil && pick.LacksVoids(info) {
			o.con.Note(console.Result, pick.NoVoids)
		}
	}
	// Hidden bars matter when nothing else is shown, and to a user who counts the bars alive at a value.
	if o.bars.Shown == 0 || o.aliveAt != nil {
		o.bars.NoteHidden(o.con, "bar")
	}
	if o.to.Format() == output.Pers {
		o.noteMisleadingPoints()
	}
	return nil
}

// noteMisleadingPoints warns of what the format pers cannot tell the program that reads it.
func (o *barcodeOptions) noteMisleadingPoints() {
	if o.reversed > 0 {
		o.con.Note(console.Result, "the death lies below the birth in "+output.Count(o.reversed, "bar")+
			", where GUDHI's distances go wrong; swap the two first, or use the command distance. --type picks one kind of bar")
	} else if bits.OnesCount(o.extendedTypes) > 1 {
		o.con.Note(console.Result, "these bars are of several types, which the format pers does not tell apart; --type picks one")
	}
}

func (o *barcodeOptions) print(p printout) error {
	if err := o.aliveAt.Suits("--alive-at", p.Dates()); err != nil {
		return err
	}
	o.mayLackVoids = p.Filled() && o.bars.TakesDim(2) && !p.HasVines(1)
	switch {
	case p.format != output.FZZ:
		return output.Bars(p.w, p.format, p.source, o.pickBars(p.Version))
	case o.aliveAt != nil && p.Extended():
		return exit.Usagef("--alive-at does not go with --format fzz for extended persistence, whose indices pass each value twice")
	case len(o.bars.Types) > 0 && p.Extended():
		return exit.Usagef("--type does not go with --format fzz for extended persistence, which that format shows as a zigzag")
	}
	return output.Intervals(p.w, o.pickIntervals(p.Version))
}

func (o *barcodeOptions) pickBars(v *store.Version) iter.Seq[store.Bar] {
	descending := v.Descending()
	return func(yield func(store.Bar) bool) {
		for b := range o.bars.Bars(v) {
			if !o.isAlive(&b, descending) || !o.bars.Shows(&b) {
				continue
			}
			o.count(&b)
			if !yield(b) {
				return
			}
		}
	}
}

// isAlive reports whether a bar passes --alive-at.
func (o *barcodeOptions) isAlive(b *store.Bar, descending bool) bool {
	return o.aliveAt == nil || b.AliveAt(o.aliveAt.Number, descending)
}

// count records what noteMisleadingPoints needs to know of a bar that is shown.
func (o *barcodeOptions) count(b *store.Bar) {
	if b.Death < b.Birth {
		o.reversed++
	}
	if b.Type >= store.Ordinary {
		o.extendedTypes |= 1 << b.Type
	}
}

func (o *barcodeOptions) pickIntervals(v *store.Version) iter.Seq[store.Interval] {
	var picked []bool // by bar; Bars and Intervals yield in the same order
	if o.aliveAt != nil || len(o.bars.Types) > 0 || o.bars.HighestDim(v) == 0 {
		descending := v.Descending()
		for b := range o.bars.Bars(v) {
			picked = append(picked, o.bars.Takes(&b) && o.isAlive(&b, descending))
		}
	}
	return func(yield func(store.Interval) bool) {
		n := 0
		for interval := range v.Intervals() {
			if o.bars.TakesDim(interval.Dim) && (picked == nil || picked[n]) && !yield(interval) {
				return
			}
			n++
			if n == len(picked) {
				return // To go on might start a search for holes.
			}
		}
	}
}
