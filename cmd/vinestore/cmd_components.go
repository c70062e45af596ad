package main

import (
	"context"
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/exit"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/output"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/pick"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
	"github.com/vinestore/vinestore/store"
)

type componentsOptions struct {
	analysis
	version pick.Version
	aliveAt *pick.Value
	vine    *int
}

func newComponentsCommand(g globals) *cobra.Command {
	o := &componentsOptions{analysis: newAnalysis(g)}
	cmd := &cobra.Command{
		Use:   "components NAME",
		Short: "Print which vertices are connected at a value, or behind a bar",
		Long: `With --alive-at, print a row "vertex,component,vine" for each vertex of the graph
at that value. Components are numbered from 0, oldest first. The vine is that of
the component's bar; it is empty in a zigzag, where no one bar is the component's,
and in a series without vines.

With --vine, print the vertices of that bar just before it dies, or at the end if
it never does. For a hole of an image or a void of a volume, print the pixels inside
it at its birth, absent ones too, starting with the one that is filled last. Those
have vines in a series from import --fill. Tunnels have none; cycle gives their loops.`,
		Example: `  vinestore components traffic --frame 96 --alive-at 40
  vinestore components trips --alive-at '2016-01-15 08:30' -o groups.csv
  vinestore components traffic --frame 96 --vine 17
  vinestore components cells --frame 12 --vine 412 -o hole.csv`,
		RunE: g.db.OnDataset(o.bars.OnView(o.run)),
	}
	o.version.AddTo(cmd, g.db)
	pick.AddValue(cmd, &o.aliveAt, "alive-at", "the components at the value `X`: a number, or a date such as '2024-03-01 14:30'")
	cmd.Flags().Func("vine", "the component of the vine `ID`, or the inside of its hole or void", func(text string) error {
		vine, err := strconv.Atoi(text)
		o.vine = &vine
		if err != nil || vine < 0 {
			return errors.New("it must be a whole number from 0")
		}
		return nil
	})
	cmd.MarkFlagsMutuallyExclusive("alive-at", "vine")
	o.addTo(cmd)
	return cmd
}

func (o *componentsOptions) run(ctx context.Context, d *store.Dataset, _ []string) error {
	switch {
	case o.aliveAt == nil && o.vine == nil:
		return exit.Usagef("say which components: those at a value with --alive-at X, or that of a bar with --vine ID")
	case o.aliveAt != nil && o.bars.Dim == 2:
		return exit.Hint(exit.Usagef("components have dimension 0"), "--vine ID gives the voxels inside a void")
	case o.aliveAt != nil && !o.bars.TakesDim(0):
		return exit.Hint(exit.Usagef("components have dimension 0"), "for dimension 1, run: "+o.db.CommandLine("cycle", d.Name()))
	}
	v, err := o.version.Read(ctx, d)
	if err != nil {
		return err
	}
	if err := o.aliveAt.Suits("--alive-at", v.Dates()); err != nil {
		return err
	}
	if o.vine != nil && !v.HasVines(0) {
		return sample.NoVines(v)
	}
	return o.write(ctx, func(w io.Writer, format output.Format) error {
		components, err := o.find(ctx, v)
		if err != nil {
			return exit.HintIf(err, store.ErrInvalid, o.whereVinesAre(d, v))
		}
		if components, err = o.pick(v, components); err != nil {
			return err
		}
		return output.Components(w, format, output.SourceOf(d, v), components)
	})
}

// whereVinesAre is the hint for a vine that has no component.
func (o *componentsOptions) whereVinesAre(d *store.Dataset, v *store.Version) string {
	if !v.Filled() {
		return "barcode lists the vines: " + o.db.CommandLine("barcode", d.Name(), "--dim", "0", "--all")
	}
	hint := "barcode lists the vines: " + o.db.CommandLine("barcode", d.Name(), "--all")
	if !v.HasVines(1) {
		return sample.NoVines(v).Error() + ". " + hint
	}
	return hint
}

func (o *componentsOptions) find(ctx context.Context, v *store.Version) ([]store.Component, error) {
	if o.aliveAt != nil {
		return v.Components(o.aliveAt.Number)
	}
	if err := (sample.Filter{Dim: sample.AllDims, Vines: []int{*o.vine}}).Prepare(ctx, v); err != nil {
		return nil, err
	}
	c, err := v.Component(*o.vine)
	return []store.Component{c}, err
}

// pick keeps the components whose bars have the dimension and type asked for.
func (o *componentsOptions) pick(v *store.Version, components []store.Component) ([]store.Component, error) {
	if len(o.bars.Types) == 0 && (o.bars.Dim == sample.AllDims || o.vine == nil) {
		return components, nil
	}
	if !v.HasVines(0) {
		return nil, sample.NoVines(v)
	}
	if len(components) > 0 && components[0].Vine < 0 {
		return nil, exit.Usagef("the components of a zigzag have no bars of their own, so --type cannot pick among them")
	}
	picked := make(map[int]bool)
	for b := range v.BarsOf(output.Convert(components, func(c store.Component) int { return c.Vine })...) {
		if o.bars.Takes(&b) {
			picked[b.Vine] = true
		}
	}
	return slices.DeleteFunc(components, func(c store.Component) bool { return !picked[c.Vine] }), nil
}
