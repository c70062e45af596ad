package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/plot"
	"github.com/vinestore/vinestore/store"
)

type plotOptions struct {
	query
	bars barFlags
	plot plot.Options
}

func (a *app) plotCommand() *cobra.Command {
	o := &plotOptions{query: query{app: a}, plot: plot.Options{Kind: "barcode"}}
	cmd := &cobra.Command{
		Use:   "plot NAME",
		Short: "Draw a barcode, a diagram or the vines as SVG, PNG or PDF",
		Long: `Draw the barcode or the persistence diagram of a version, or the vines from
version 0 up to it. The extension of -o picks the format. If there are too many
bars, the longest are drawn and the plot says so.`,
		Example: `  vinestore plot office -o barcode.svg
  vinestore plot traffic --frame 100 --kind diagram -o diagram.pdf
  vinestore plot traffic --kind vines --dim 0 -o vines.png`,
		RunE: a.onDataset(o.run),
	}
	o.addTo(cmd, "svg", "png", "pdf")
	o.bars.addTo(cmd)
	addChoice(cmd, &o.plot.Kind, "kind", "what to draw", "barcode", "diagram", "vines")
	cmd.Flags().IntVar(&o.plot.MaxBars, "max-bars", 0, "draw at most `N` bars or vines (default 60 bars, 5000 in a diagram, 6 vines)")
	cmd.Flags().StringVar(&o.plot.Title, "title", "", "the `TITLE` (default the dataset and its version)")
	cmd.Flags().Float64Var(&o.plot.Width, "width", 0, "the width in `CM`")
	cmd.Flags().Float64Var(&o.plot.Height, "height", 0, "the height in `CM`")
	return cmd
}

func (o *plotOptions) run(ctx context.Context, d *store.Dataset, _ []string) error {
	if o.to.path == "" {
		return usagef("give the picture's file with -o, such as -o barcode.svg")
	}
	if !o.to.isStdout() && o.to.format == "" && o.to.formatByName() == "" {
		return usagef("%s does not end in .svg, .png or .pdf; rename it, or give --format", o.to.path)
	}
	if err := o.refuseTerminal(o.to, "a picture"); err != nil {
		return err
	}
	o.plot.Format, o.plot.When, o.plot.Dim, o.plot.All = string(o.formatOf(o.to)), o.when(), o.bars.dimension(), o.bars.all
	defer o.spin("drawing")()
	return o.pointToLog(o.emit(ctx, o.to, func(w io.Writer) error { return plot.Write(ctx, w, d, o.plot) }), d)
}
