package main

import (
	"context"
	"errors"
	"iter"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/output"
	"github.com/vinestore/vinestore/store"
)

type barcodeOptions struct {
	query
	bars    barFlags
	aliveAt *moment

	shown, hidden int
}

func (a *app) barcodeCommand() *cobra.Command {
	o := &barcodeOptions{query: query{app: a}}
	cmd := &cobra.Command{
		Use:   "barcode NAME",
		Short: "Print the barcode of any version",
		Long: `Print the bars of a version. A bar's birth and death are the values of the events
that create and destroy it, and its death is inf if nothing does. Dimension 0
counts components and dimension 1 cycles; triangles are never filled.

The format pers is GUDHI's "dim birth death". The format fzz gives every bar in
closed indices instead of values.`,
		Example: `  vinestore barcode office
  vinestore barcode office --at 1000 --dim 1 --format pers
  vinestore barcode traffic --frame 12.5 -o bars.json
  vinestore barcode trips --alive-at '2016-01-15 08:30'`,
		RunE: a.onDataset(o.run),
	}
	o.addTo(cmd, output.Table, output.CSV, output.JSON, output.Pers, output.FZZ)
	o.bars.addTo(cmd)
	cmd.Flags().Func("alive-at", "only bars alive at the value `X`: a number, or a date such as '2024-03-01 14:30'", func(text string) (err error) {
		o.aliveAt, err = parseMoment(text)
		return err
	})
	return cmd
}

func (o *barcodeOptions) run(ctx context.Context, d *store.Dataset, _ []string) error {
	if err := o.answer(ctx, d, o.print); err != nil {
		return err
	}
	// Whoever counts the bars alive at a value needs to know of all that are hidden.
	if o.shown == 0 || o.aliveAt != nil {
		o.noteHidden(o.hidden, "bar")
	}
	return nil
}

// noteHidden says how many bars, or other things, were left out for want of --all.
func (a *app) noteHidden(count int, noun string) {
	if count > 0 {
		a.note("note: " + output.Count(count, noun) + " with birth = death hidden; --all shows them")
	}
}

func (o *barcodeOptions) print(p page) error {
	switch {
	case o.aliveAt != nil && o.aliveAt.isDate && !p.Dates():
		return usagef("--alive-at is a date, and the values of this dataset are plain numbers")
	case p.format != output.FZZ:
		return output.Bars(p.w, p.format, p.source, o.pickBars(p.Version))
	case o.aliveAt != nil && p.Extended():
		return usagef("--alive-at does not go with --format fzz for extended persistence, whose indices pass each value twice")
	}
	return output.Intervals(p.w, o.pickIntervals(p.Version))
}

func (o *barcodeOptions) pickBars(v *store.Version) iter.Seq[store.Bar] {
	descending := v.Descending()
	return func(yield func(store.Bar) bool) {
		for b := range v.Bars() {
			switch {
			case !o.bars.takes(b.Dim) || o.aliveAt != nil && !b.AliveAt(o.aliveAt.value, descending):
			case o.bars.hides(&b):
				o.hidden++
			default:
				if o.shown++; !yield(b) {
					return
				}
			}
		}
	}
}

func (o *barcodeOptions) pickIntervals(v *store.Version) iter.Seq[store.Interval] {
	var alive []bool // of the bars, which come in the order of their intervals
	if o.aliveAt != nil {
		descending := v.Descending()
		for b := range v.Bars() {
			alive = append(alive, b.AliveAt(o.aliveAt.value, descending))
		}
	}
	return func(yield func(store.Interval) bool) {
		n := 0
		for interval := range v.Intervals() {
			if o.bars.takes(interval.Dim) && (alive == nil || alive[n]) && !yield(interval) {
				return
			}
			n++
		}
	}
}

// A moment is a value of the filtration as the user wrote it.
type moment struct {
	value  float64
	isDate bool
}

func parseMoment(text string) (*moment, error) {
	if x, err := strconv.ParseFloat(text, 64); err == nil && !math.IsNaN(x) && !math.IsInf(x, 0) {
		return &moment{value: x}, nil
	}
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05", "2006-01-02T15:04Z07:00", "2006-01-02T15:04", time.DateOnly} {
		if date, err := time.Parse(layout, strings.Replace(text, " ", "T", 1)); err == nil {
			return &moment{float64(date.Unix()) + float64(date.Nanosecond())/1e9, true}, nil
		}
	}
	return nil, errors.New("it is neither a finite number nor a date such as 2024-03-01 or '2024-03-01 14:30'")
}
