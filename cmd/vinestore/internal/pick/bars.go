package pick

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/console"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/exit"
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
	// dimensions is the most that any dataset given to View has.
	dimensions int
	// Shown and Hidden count the bars that Shows has passed, and left out for want of --all.
	Shown, Hidden int
}

// AddDim adds --dim.
func (b *Bars) AddDim(cmd *cobra.Command) {
	b.Dim = sample.AllDims
	flagtype.ChoiceFunc(cmd, func(digit string) { b.Dim = int(digit[0] - '0') },
		"dim", "only this dimension: 0 for components, 1 for cycles, holes or tunnels, 2 for voids", "0", "1", "2")
}

// AddAll adds --all.
func (b *Bars) AddAll(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&b.All, "all", false, "also bars whose birth equals their death")
}

// AddFill adds --fill.
func (b *Bars) AddFill(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&b.fill, "fill", false, "fill the triangles, or a grid's squares and cubes, so that dimension 1 counts holes (default as imported)")
}

// View replaces each dataset by the one from which to read the bars: with --fill a filled view, and else
// itself. It refuses a --dim that none of them has.
func (b *Bars) View(ctx context.Context, datasets []*store.Dataset) error {
	for i, d := range datasets {
		if b.fill {
			info, err := d.Info(ctx)
			if err != nil {
				return err
			}
			if datasets[i], err = sample.Fill(d, info); err != nil {
				return err
			}
		}
		dimensions, err := datasets[i].Dimensions(ctx)
		if err != nil {
			return err
		}
		b.dimensions = max(b.dimensions, dimensions)
	}
	err := b.CheckDim(datasets[0].Name(), b.dimensions)
	if err == nil {
		return nil
	}
	if info, infoErr := datasets[0].Info(ctx); infoErr == nil && LacksVoids(info) {
		return exit.Usagef("%s has no dimension 2: %s", info.Name, NoVoids)
	}
	return err
}

// LacksVoids reports whether a dataset is a volume that has no dimension 2 even if it is filled. NoVoids says why.
func LacksVoids(info store.Info) bool { return info.Kind != store.KindSeries && info.Neighbours == 26 }

// NoVoids is what a user is told of a dataset that LacksVoids.
const NoVoids = "voids are not computed in the slice of a volume with 26 neighbours; one that is imported with 6, the default, has them"

// Dims lists the dimensions that the flags pick. It must come after View.
func (b *Bars) Dims() []int { return b.Filter.Dims(b.dimensions) }

// OnView makes a command's function run on the View of its dataset.
func (b *Bars) OnView(run func(context.Context, *store.Dataset, []string) error) func(context.Context, *store.Dataset, []string) error {
	return func(ctx context.Context, d *store.Dataset, args []string) error {
		views := []*store.Dataset{d}
		if err := b.View(ctx, views); err != nil {
			return err
		}
		return run(ctx, views[0], args)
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
