package pick

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/console"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/flagtype"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/output"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
	"github.com/vinestore/vinestore/store"
)

// Bars is --dim, --type, --all and --fill, which pick bars. A command adds those that it has a use for.
// Without AddDim, it must set Dim itself.
type Bars struct {
	sample.Filter
	fill bool
	// Shown and Hidden count the bars that Shows has passed, and left out for want of --all.
	Shown, Hidden int
}

// AddDim adds --dim.
func (b *Bars) AddDim(cmd *cobra.Command) {
	b.Dim = sample.BothDims
	flagtype.ChoiceFunc(cmd, func(digit string) { b.Dim = int(digit[0] - '0') },
		"dim", "only this dimension: 0 for components, 1 for cycles or holes", "0", "1")
}

// AddAll adds --all.
func (b *Bars) AddAll(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&b.All, "all", false, "also bars whose birth equals their death")
}

// AddFill adds --fill.
func (b *Bars) AddFill(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&b.fill, "fill", false, "fill the triangles, so that dimension 1 counts holes (default as imported)")
}

// View returns the dataset from which to read the bars: d, or with --fill a filled view of it.
func (b *Bars) View(ctx context.Context, d *store.Dataset) (*store.Dataset, error) {
	if !b.fill {
		return d, nil
	}
	info, err := d.Info(ctx)
	if err != nil {
		return nil, err
	}
	return b.Fill(d, info)
}

// OnView makes a command's function run on the View of its dataset.
func (b *Bars) OnView(run func(context.Context, *store.Dataset, []string) error) func(context.Context, *store.Dataset, []string) error {
	return func(ctx context.Context, d *store.Dataset, args []string) error {
		d, err := b.View(ctx, d)
		if err != nil {
			return err
		}
		return run(ctx, d, args)
	}
}

// AddType adds --type.
func (b *Bars) AddType(cmd *cobra.Command) {
	var names []string // by type
	for t := range store.ExtendedMinus + 1 {
		names = append(names, t.String())
	}
	usage := "only bars of this `TYPE`, or of a list: " + strings.Join(names, ", ")
	cmd.Flags().Func("type", usage, func(text string) error {
		for name := range strings.SplitSeq(text, ",") {
			t := slices.Index(names, name)
			if t < 0 {
				return fmt.Errorf("it must be one of %s", strings.Join(names, ", "))
			}
			b.Types = append(b.Types, store.BarType(t))
		}
		return nil
	})
	flagtype.CompleteWords(cmd, "type", names...)
}

// Shows reports whether the flags pass a bar, and counts the bar.
func (b *Bars) Shows(bar *store.Bar) bool {
	switch {
	case !b.Takes(bar):
		return false
	case b.Hides(bar):
		b.Hidden++
		return false
	}
	b.Shown++
	return true
}

// NoteHidden says how many were hidden, if any were. The noun is what a bar is to the command, such as "row".
func (b *Bars) NoteHidden(con *console.Console, noun string) {
	if b.Hidden > 0 {
		con.Note(console.Result, output.Count(b.Hidden, noun)+" with birth = death hidden; --all shows them")
	}
}
