package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/demo"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/destination"
	"github.com/vinestore/vinestore/store"
)

func newDemoCommand(g globals) *cobra.Command {
	frames := destination.New(g.con, g.db)
	cmd := &cobra.Command{
		Use:   "demo",
		Short: "Build two small datasets, and show what to do with them",
		Long: `Generate a filled series of temperatures on a grid and a small temporal network, show
a past barcode of each, and suggest what to type next. The datasets are called demo
and demo-contacts. If one of yours has such a name, another name is taken.

With -o, only write the temperatures as a .npy file of 49 grids, to try
import --frames on.`,
		Example: `  vinestore demo
  vinestore --db scratch.db demo
  vinestore demo -o demo.npy`,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if frames.Path == "" {
				return runDemo(cmd.Context(), g)
			}
			if err := frames.RefuseTerminal("an array"); err != nil {
				return err
			}
			return frames.Write(cmd.Context(), demo.WriteGrids)
		},
	}
	cmd.Flags().StringVarP(&frames.Path, "output", "o", "", "write the demo's frames to a .npy `FILE`, and make no dataset")
	return cmd
}

func runDemo(ctx context.Context, g globals) error {
	s, err := store.OpenOrCreate(g.db.Path())
	if err != nil {
		return err
	}
	heat, err := demo.Heat(ctx, s)
	if err != nil {
		return err
	}
	contacts, err := demo.Contacts(ctx, s)
	if err != nil {
		return err
	}
	err = exhibit(ctx, g, heat, []string{"--frame", "12:00"},
		"Warm spots and a cool shadow drift over a grid of sensors for a day. From the warmest\n"+
			"reading down, a spot (dimension 0) is born at its peak and dies where it joins a warmer\n"+
			"one. The shadow is a hole (dimension 1): born when warmth surrounds it, dead at its coolest.")
	if err != nil {
		return err
	}
	err = exhibit(ctx, g, contacts, []string{"--at", "50", "--dim", "1"},
		"Birds meet and part, and switches of those events make a history. Each bar is a\n"+
			"ring of birds, from the minute it closes to the minute it breaks.")
	if err != nil {
		return err
	}
	g.con.Sayf("Every version is kept in %s. Try next:\n", s.Path())
	for _, args := range [][]string{
		{"demo", "-o", "demo.npy"},
		{"import", "demo-series", "--format", "grid", "--descending", "--fill", "--frames", "demo.npy"},
		{"distance", "demo-series"},
		{"plot", heat.Name(), "--kind", "vines", "-o", "vines.svg"},
		{"barcode", heat.Name(), "--frame", "12.5"},
		{"cycle", heat.Name(), "--frame", "12:00"},
		{"cycle", contacts.Name()},
		{"diff", contacts.Name(), "0", "head"},
		{"view"},
		{"help", "import"},
	} {
		g.con.Sayf("  %s", g.db.CommandLine(args...))
	}
	return nil
}

// exhibit describes a dataset, and shows a barcode command with its result.
func exhibit(ctx context.Context, g globals, d *store.Dataset, flags []string, story string) error {
	if err := g.con.SayStored(ctx, "Dataset", d); err != nil {
		return err
	}
	g.con.Sayf("%s\n\n$ %s", story, g.db.CommandLine(append([]string{"barcode", d.Name()}, flags...)...))
	defer g.con.Sayf("")
	barcode := newBarcodeCommand(g)
	barcode.SetContext(ctx)
	if err := barcode.ParseFlags(append(flags, "--format", "table")); err != nil {
		return err
	}
	return barcode.RunE(barcode, []string{d.Name()})
}
