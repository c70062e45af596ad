package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/console"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/exit"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/flagtype"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/output"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/pick"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
	"github.com/vinestore/vinestore/store"
)

type distanceOptions struct {
	analysis
	span   pick.Range
	metric pick.Metric
	pairs  string
	with   string

	// infinite counts the distances that came out as inf.
	infinite int
}

var pairsByName = map[string]store.Pairs{"next": store.PairsNext, "first": store.PairsFirst, "all": store.PairsAll}

func newDistanceCommand(g globals) *cobra.Command {
	o := &distanceOptions{analysis: newAnalysis(g)}
	cmd := &cobra.Command{
		Use:   "distance NAME [A B]",
		Short: "Print bottleneck or Wasserstein distances between versions",
		Long: `Print the distance between the barcodes of the versions A and B, for each dimension.
Each of those is a number, a tag or head. Without them, print the distances along
the history: from each frame to the next, from the first to each other, or between
all pairs. With --pairs all and --dim, -o FILE.npy is the square matrix.

Distances are exact, and defined as in GUDHI. Infinite bars are matched among
themselves, so unequal numbers of them give inf, unless --infinite drops or ends
them. A bar of extended persistence is matched only within its type. Holes are not
compared with cycles, so a filled dataset and an unfilled one need --fill or --dim 0.
Against an image, the voids of a volume are compared with an empty barcode.`,
		Example: `  vinestore distance office 0 head
  vinestore distance traffic 400 1620 --by-frame --metric wasserstein --order 2
  vinestore distance trade 2019 2020 --by-label
  vinestore distance monday head head --with tuesday --infinite drop
  vinestore distance traffic --dim 0 -o change.csv
  vinestore distance traffic --pairs all --dim 0 -o matrix.npy`,
		RunE: g.db.OnStore(o.run),
	}
	flagtype.NonEmpty(cmd, &o.with, "with", "B is a version of the dataset `OTHER`")
	o.span.By.AddTo(cmd, "A and B, or --from and --to,")
	flagtype.Choice(cmd, &o.pairs, "pairs", "without A and B, which frames to compare (default next)", "next", "first", "all")
	o.span.AddTo(cmd, g.db)
	o.metric.AddTo(cmd)
	o.addTo(cmd, output.NPY)
	cmd.ValidArgsFunction = completeArgs(g.db.Datasets, g.db.Versions, g.db.Versions)
	flagtype.Complete(cmd, "with", g.db.Datasets)
	return cmd
}

func (o *distanceOptions) run(ctx context.Context, s *store.Store, args []string) error {
	versions := args[1:]
	switch {
	case len(versions) > 0 && (o.span.HasEnds() || o.span.Every != 0 || o.pairs != ""):
		return exit.Usagef("A and B are one pair, so they do not go with --pairs, --from, --to or --every")
	case len(versions) == 0 && (o.with != "" || o.span.By.Given() && !o.span.HasEnds()):
		return exit.Usagef("--with, --by-frame and --by-label need A and B, as in: %s", o.db.CommandLine("distance", args[0], "0", "0", "--with", cmp.Or(o.with, "OTHER")))
	case o.to.Format() == output.NPY && (o.pairs != "all" || o.bars.Dim == sample.AllDims):
		return exit.Usagef("the format npy is the square matrix of one dimension, so it needs --pairs all and --dim")
	}
	options, err := o.metric.Options(o.bars.DiagramOptions())
	if err != nil {
		return err
	}
	var datasets [2]*store.Dataset
	for i, name := range []string{args[0], cmp.Or(o.with, args[0])} {
		if datasets[i], err = s.Dataset(ctx, name); err != nil {
			return o.db.PointToList(err)
		}
	}
	if err := o.bars.View(ctx, datasets[:]); err != nil {
		return err
	}
	if len(versions) > 0 {
		err = o.runPair(ctx, datasets, versions, options)
	} else {
		options.Pairs = pairsByName[o.pairs]
		err = o.runRange(ctx, datasets[0], options)
	}
	if err == nil && o.infinite > 0 {
		o.con.Note(console.Result, "the numbers of infinite bars differ, which gives inf for "+output.Count(o.infinite, "distance")+"; "+
			"--infinite drop leaves those bars out, and --infinite X ends them at X")
	}
	return err
}

func (o *distanceOptions) runPair(ctx context.Context, datasets [2]*store.Dataset, names []string, options store.DistanceOptions) error {
	var versions [2]*store.Version
	for i, d := range datasets {
		if names[i] == "" {
			return exit.Usagef("a version is empty")
		}
		var err error
		if versions[i], err = d.Read(ctx, o.span.By.Parse(names[i])); err != nil {
			return o.db.PointToLog(err, d)
		}
		if err := o.metric.Suits(versions[i].Dates()); err != nil {
			return err
		}
	}
	if versions[0].Filled() != versions[1].Filled() && o.bars.Dim != 0 {
		return exit.Hint(exit.Usagef("just one of %s and %s is filled, so dimension 1 would compare holes with cycles", datasets[0].Name(), datasets[1].Name()),
			"--fill fills both, and --dim 0 compares only the components")
	}
	return o.print(ctx, output.Heading{Dataset: datasets[0].Name(), With: o.with, Dates: versions[0].Dates()}, func(yield func(store.Distance, error) bool) {
		var stops [2]store.Stop
		for i, v := range versions {
			var err error
			if stops[i], err = o.stopAt(ctx, v, options.Bars); err != nil {
				yield(store.Distance{}, err)
				return
			}
		}
		for _, dim := range o.bars.Dims() {
			value, err := options.Metric.Distance(ctx, stops[0].Diagram, stops[1].Diagram, dim)
			if !yield(store.Distance{A: stops[0], B: stops[1], Dim: dim, Value: value}, err) {
				return
			}
		}
	})
}

func (o *distanceOptions) runRange(ctx context.Context, d *store.Dataset, options store.DistanceOptions) error {
	walk, err := o.span.Plan(ctx, o.con, d)
	if err != nil {
		return err
	}
	if err := o.metric.Suits(walk.Dates); err != nil {
		return err
	}
	if walk.First == walk.Last && o.to.Format() != output.NPY {
		o.con.Note(console.Result, "there is just one version here, and so no pair; A and B with --with compare two datasets")
	}
	err = o.print(ctx, output.Heading{Dataset: d.Name(), Dates: walk.Dates}, func(yield func(store.Distance, error) bool) {
		reached := int64(-1)
		for distance, err := range d.Distances(ctx, walk.WalkOptions, options) {
			if options.Pairs != store.PairsAll {
				o.done.Set(walk.Share(distance.B.Version))
			} else if distance.A.Version != reached {
				// Pairs come row by row of a triangle, so the work that is left shrinks as a square.
				reached = distance.A.Version
				o.done.Set(1 - math.Pow(1-walk.Share(reached), 2))
			}
			if !yield(distance, err) {
				return
			}
		}
	})
	return adviseOnPairs(err)
}

// adviseOnPairs adds to the refusal of too many pairs a step that gives few enough.
func adviseOnPairs(err error) error {
	if tooMany, ok := errors.AsType[*store.TooManyPairsError](err); ok {
		return exit.Hint(err, fmt.Sprintf("--every %d would do, or a shorter range with --from and --to", tooMany.Every))
	}
	return err
}

func (o *distanceOptions) print(ctx context.Context, from output.Heading, distances iter.Seq2[store.Distance, error]) error {
	rows := func(yield func(output.Distance, error) bool) {
		for d, err := range distances {
			if math.IsInf(d.Value, 1) {
				o.infinite++
			}
			if !yield(output.Distance{VersionA: d.A.Version, VersionB: d.B.Version, FrameA: d.A.Frame, FrameB: d.B.Frame, Dim: int32(d.Dim), Distance: d.Value}, err) {
				return
			}
		}
	}
	return o.write(ctx, func(w io.Writer, format output.Format) error {
		if format == output.NPY {
			return output.DistanceMatrix(w, rows)
		}
		return output.Distances(w, format, from, rows)
	})
}
