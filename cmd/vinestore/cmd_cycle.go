package main

import (
	"context"
	"io"
	"iter"
	"slices"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/exit"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/output"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/pick"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/progress"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
	"github.com/vinestore/vinestore/store"
)

type cycleOptions struct {
	query
	span  pick.Range
	bars  pick.Bars
	vines []int
	done  progress.Share
}

func newCycleCommand(g globals) *cobra.Command {
	o := &cycleOptions{query: newQuery(g)}
	o.bars.Dim = 1
	cmd := &cobra.Command{
		Use:   "cycle NAME [VINE...]",
		Short: "Print the cycles behind bars of dimension 1",
		Long: `Print a representative cycle for each VINE, or for every bar of dimension 1, as
rows "vine,u,v" that go round it edge by edge. A cycle holds the edges that
create and destroy its bar, and is there for the bar's whole life. That of a hole
is a loop round it at its birth: in an image its outline, and for a tunnel of a
volume a short loop through its creator. Tunnels have no vines, so give no VINE.

The first column of barcode gives the vines. Without a VINE, the list has also the
cycles of bars whose birth equals their death, which barcode hides without --all.
Where bars have no vines, a last column "bar" counts the rows of barcode --dim 1
--all from 0. A bar of dimension 0 has no cycle, and nor has a void. For those, and
for the pixels inside a hole, use components --vine.

With --from, --to or --every there are rows for each frame of that range, which
start with "frame,version". Frames in which a VINE has no cycle are passed over.`,
		Example: `  vinestore cycle office 17
  vinestore cycle office --at 1000 -o cycles.csv
  vinestore cycle brain --frame 3 --fill
  vinestore cycle flock 412 --from 0 --to 50`,
		RunE: g.db.OnDataset(o.bars.OnView(o.run)),
	}
	o.addTo(cmd, output.CSV, output.Table, output.JSON)
	o.span.AddTo(cmd, g.db)
	o.span.AddBy(cmd)
	o.bars.AddFill(cmd)
	return cmd
}

func (o *cycleOptions) run(ctx context.Context, d *store.Dataset, args []string) (err error) {
	if o.vines, err = parseNumbers[int]("vine", args); err != nil {
		return err
	}
	if o.span.Given() {
		return o.runRange(ctx, d)
	}
	return o.answerBars(ctx, d, o.bars.Filter, func(p printout) error {
		if err := o.checkVines(p.Version); err != nil {
			return err
		}
		return exit.HintIf(output.Cycles(p.w, p.format, p.source, !p.HasVines(1), cyclesOf(p.Version, o.vines)), store.ErrInvalid,
			"barcode lists the vines, and names the creator and destroyer of each bar: "+o.db.CommandLine("barcode", d.Name(), "--all"))
	})
}

// checkVines refuses a VINE where the bars of dimension 1 have none.
func (o *cycleOptions) checkVines(v *store.Version) error {
	if len(o.vines) == 0 || v.HasVines(1) {
		return nil
	}
	if sample.IsVolume(v) {
		return exit.Hint(sample.NoVines(v), "without a VINE, the command prints the loop of every tunnel. A void has none; components --vine gives the voxels inside it")
	}
	return exit.Hint(sample.NoVines(v), "without a VINE, the command prints the cycle of every bar")
}

func (o *cycleOptions) runRange(ctx context.Context, d *store.Dataset) error {
	if o.version.Given() {
		return errVersionAndRange
	}
	walk, last, err := o.span.PlanWithLast(ctx, o.con, d)
	if err != nil {
		return err
	}
	if err := o.checkVines(last); err != nil {
		return err
	}
	return writeShowing(ctx, o.con, o.to, o.done.Task("writing"), func(w io.Writer) error {
		return output.CyclesOverRange(w, o.to.Format(), output.Heading{Dataset: d.Name(), Dates: walk.Dates}, !last.HasVines(1), o.cyclesAlong(ctx, d, walk))
	})
}

// cyclesAlong yields the cycles at each stop of a walk, and then an error if a vine had one at no stop.
func (o *cycleOptions) cyclesAlong(ctx context.Context, d *store.Dataset, walk pick.Walk) iter.Seq2[output.Cycle, error] {
	return func(yield func(output.Cycle, error) bool) {
		seen := make(map[int]bool)
		for v, err := range o.bars.PrepareAll(ctx, d.Walk(ctx, walk.WalkOptions)) {
			if err != nil {
				yield(output.Cycle{}, err)
				return
			}
			o.done.Set(walk.Share(v.Number))
			vines := withCycles(v, o.vines)
			if len(vines) == 0 && len(o.vines) > 0 {
				continue
			}
			for _, vine := range vines {
				seen[vine] = true
			}
			for cycle, err := range cyclesOf(v, vines) {
				if !yield(cycle, err) {
					return
				}
			}
		}
		if i := slices.IndexFunc(o.vines, func(vine int) bool { return !seen[vine] }); i >= 0 {
			yield(output.Cycle{}, exit.Hint(exit.Usagef("vine %d has no cycle at these versions", o.vines[i]),
				"to see which vines have, and when, run: "+o.db.CommandLine("vines", d.Name(), "--dim", "1")))
		}
	}
}

// withCycles returns those of some vines that have a cycle at a version, in the order given.
func withCycles(v *store.Version, vines []int) []int {
	hasCycle := make(map[int]bool)
	for b := range v.BarsOf(vines...) {
		hasCycle[b.Vine] = b.Dim == 1 && b.Type != store.Relative
	}
	return slices.DeleteFunc(slices.Clone(vines), func(vine int) bool { return !hasCycle[vine] })
}

// cyclesOf yields the cycles of some vines. Without any it yields all, and only then are their rows those of the bars.
func cyclesOf(v *store.Version, vines []int) iter.Seq2[output.Cycle, error] {
	return func(yield func(output.Cycle, error) bool) {
		row := 0
		for cycle, err := range v.Cycles(vines...) {
			if !yield(output.Cycle{Cycle: cycle, Frame: v.Frame, Version: v.Number, Row: row}, err) {
				return
			}
			row++
		}
	}
}
