package main

import (
	"context"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/exit"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/flagtype"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/pick"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/plot"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/progress"
	"github.com/vinestore/vinestore/engine/diagram"
	"github.com/vinestore/vinestore/store"
)

type plotOptions struct {
	query
	bars   pick.Bars
	span   pick.Range
	metric pick.Metric
	grid   pick.Grid
	plot   plot.Options
	// given reports whether a flag is on the command line.
	given func(flag string) bool
}

func newPlotCommand(g globals) *cobra.Command {
	o := &plotOptions{query: newQuery(g), plot: plot.Options{Kind: "barcode"}}
	cmd := &cobra.Command{
		Use:   "plot NAME",
		Short: "Draw a version or the history as SVG, PNG or PDF",
		Long: `Draw a picture, in the format that the extension of -o names. Of one version:

  barcode    a row for each bar
  diagram    death against birth
  lengths    length against birth, which lifts short bars off the diagonal
  betti      how many bars are alive at each value

Of the history, or of the range from --from to --to:

  vines      the births and deaths of the longest vines that change
  change     the distance from each frame to the next
  distances  the matrix of distances between all frames
  crocker    the Betti number at each frame and value

If there are too many bars, the longest are drawn; in a diagram, those that
coincide count as one. If there are too many frames, they are sampled, unless
--every sets the step. The plot says so.`,
		Example: `  vinestore plot office -o barcode.svg
  vinestore plot traffic --frame 100 --kind diagram -o diagram.pdf
  vinestore plot traffic --kind vines --dim 0 -o vines.png
  vinestore plot traffic --kind distances --dim 0 --metric wasserstein -o days.png
  vinestore plot traffic --kind crocker --to 575 --grid 0:70:141 -o crocker.pdf`,
		RunE: g.db.OnDataset(o.bars.OnView(o.run)),
	}
	o.addTo(cmd, "svg", "png", "pdf")
	o.bars.AddDim(cmd)
	o.bars.AddAll(cmd)
	o.bars.AddFill(cmd)
	o.bars.AddType(cmd)
	o.span.AddTo(cmd, g.db)
	o.span.AddBy(cmd)
	o.metric.AddTo(cmd)
	o.grid.AddTo(cmd)
	flagtype.Choice(cmd, &o.plot.Kind, "kind", "what to draw", plot.KindsWith(0)...)
	cmd.Flags().IntVar(&o.plot.MaxBars, "max-bars", 0, "draw at most `N` bars or vines (default 60 bars, 5000 in a diagram, 20000 lengths, 6 vines)")
	cmd.Flags().StringVar(&o.plot.Title, "title", "", "the `TITLE` (default the dataset and its version)")
	cmd.Flags().Float64Var(&o.plot.Width, "width", 0, "the width in `CM`")
	cmd.Flags().Float64Var(&o.plot.Height, "height", 0, "the height in `CM`")
	o.given = cmd.Flags().Changed
	return cmd
}

// plotFlags lists the flags that only some kinds have a use for.
var plotFlags = []struct {
	use   plot.Use
	names []string
}{
	{plot.UsesBars, []string{"all", "max-bars"}},
	{plot.UsesHistory, []string{"from", "to", "every"}},
	{plot.UsesDistance, []string{"metric", "order", "norm", "tolerance", "infinite"}},
	{plot.UsesGrid, []string{"grid"}},
}

func (o *plotOptions) checkFlags(kind plot.Kind) error {
	for _, flags := range plotFlags {
		for _, name := range flags.names {
			if o.given(name) && kind.Uses&flags.use == 0 {
				return exit.Usagef("a %s plot has no use for --%s, which goes with --kind %s", kind.Name, name, strings.Join(plot.KindsWith(flags.use), ", "))
			}
		}
	}
	switch {
	case o.span.To != "" && o.version.Given():
		return exit.Usagef("--at, --frame and --label end the range as --to does, so give just one of them")
	case o.span.By.Given() && !o.span.HasEnds():
		return pick.ErrByWithoutEnds
	case o.to.Path == "":
		return exit.Usagef("give the picture's file with -o, such as -o %s.svg", kind.Name)
	case !o.to.IsStdout() && o.to.Named() == "":
		return exit.Usagef("%s does not end in .svg, .png or .pdf; rename it, or give --format", o.to.Path)
	}
	return o.to.RefuseTerminal("a picture")
}

// gather puts what the flags say into o.plot.
func (o *plotOptions) gather(ctx context.Context, d *store.Dataset) error {
	p := &o.plot
	p.Format, p.When, p.Every, p.Grid = string(o.to.Format()), o.version.When(), o.span.Every, o.grid.Values
	p.Dim, p.Types, p.All = o.bars.Dim, o.bars.Types, o.bars.All
	p.Keywords = o.con.JSON // Only the Python package asks for its messages as JSON.
	if o.span.From != "" {
		p.From = new(o.span.By.Parse(o.span.From))
	}
	if o.span.To != "" {
		p.When = o.span.By.Parse(o.span.To)
	}
	info, err := d.Info(ctx)
	if err != nil {
		return err
	}
	if err := o.grid.Suits(info.Dates); err != nil {
		return err
	}
	if err := o.metric.Suits(info.Dates); err != nil {
		return err
	}
	p.Distance, err = o.metric.Options(diagram.Options{})
	return err
}

func (o *plotOptions) run(ctx context.Context, d *store.Dataset, _ []string) error {
	kind, err := plot.KindNamed(o.plot.Kind)
	if err != nil {
		return err
	}
	if err := o.checkFlags(kind); err != nil {
		return err
	}
	if err := o.gather(ctx, d); err != nil {
		return err
	}
	task := progress.Task{Title: "drawing"}
	if kind.Uses&plot.UsesHistory != 0 {
		done := new(progress.Share)
		task, o.plot.Progress = done.Task(task.Title), done.Set
	}
	defer o.con.Show(task)()
	err = o.to.Write(ctx, func(w io.Writer) error { return plot.Write(ctx, w, d, o.plot) })
	return o.db.PointToLog(adviseOnPairs(err), d)
}
