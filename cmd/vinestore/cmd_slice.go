package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/console"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/exit"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/flagtype"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/output"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/pick"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/progress"
	"github.com/vinestore/vinestore/store"
)

type sliceOptions struct {
	globals
	store.SliceOptions
}

func newSliceCommand(g globals) *cobra.Command {
	o := &sliceOptions{g, store.SliceOptions{Between: store.BetweenUnion}}
	cmd := &cobra.Command{
		Use:   "slice SERIES NEW",
		Short: "Turn a series into the zigzag of its graphs at one value",
		Long: `Take the graph that each frame of a series or a sweep has at the value X, with X
included, and store the zigzag through those graphs as the dataset NEW. Its bars
are in time: they say in which frames a component or a hole is there.

Frame k is at time k, and between two frames lies their union or their intersection.
A cell that is in the frames i to j lives from i - 0.5 to j + 1 with unions, and from
i to j + 0.5 with intersections. So the graph at k + 0.25 is always just frame k.

The slice of a filled series is filled in the same way, but has no voids if voxels
have 26 neighbours. A list of values makes a frame value=X for each.`,
		Example: `  vinestore slice cells dark --value 120
  vinestore slice flock near --value 0.3 --between intersection
  vinestore slice brain linked --value 0.2,0.4,0.6 --overwrite`,
		ValidArgsFunction: completeArgs(g.db.Datasets),
		RunE:              g.db.OnDataset(o.run),
	}
	cmd.Flags().Func("value", "the value `X` at which to slice, or a list such as 0.2,0.4", o.addValues)
	flagtype.Choice(cmd, &o.Between, "between", "what lies between two frames", store.BetweenUnion, store.BetweenIntersection)
	cmd.Flags().BoolVar(&o.Fill, "fill", false, "fill the slice, as import does, even if the series is not filled")
	cmd.Flags().BoolVar(&o.Overwrite, "overwrite", false, "replace any dataset NEW and its history, once the first version of the new one is stored")
	_ = cmd.MarkFlagRequired("value") // It fails only for a flag that is not there.
	return cmd
}

// addValues reads a list. The labels keep each value as it was typed, so that --label finds it by the same text.
func (o *sliceOptions) addValues(list string) error {
	for item := range strings.SplitSeq(list, ",") {
		item = strings.TrimSpace(item)
		value, err := strconv.ParseFloat(item, 64)
		if err != nil || math.IsNaN(value) {
			return errors.New("it must be a number, or a list of numbers with commas between them")
		}
		o.Values, o.Labels = append(o.Values, value), append(o.Labels, "value="+item)
	}
	return nil
}

func (o *sliceOptions) run(ctx context.Context, d *store.Dataset, args []string) error {
	if len(o.Values) == 1 {
		o.Labels = nil
	}
	done := new(progress.Share)
	o.Progress = done.Set
	stop := o.con.Show(done.Task("slicing"))
	sliced, err := d.Slice(ctx, args[0], o.SliceOptions)
	stop()
	if sliced == nil {
		return explainSlice(err)
	}
	info, infoErr := sliced.Info(context.WithoutCancel(ctx))
	if infoErr != nil {
		return infoErr
	}
	if errors.Is(err, context.Canceled) {
		err = exit.Hint(exit.ErrInterrupted, "to get them all, slice again with --overwrite")
	}
	if err != nil {
		return explainSlice(fmt.Errorf("%w\n%s is stored with %d of its %s", err, info.Name, info.Frames, output.Count(len(o.Values), "value")))
	}
	if info.Events == 0 && len(o.Values) == 1 {
		o.con.Note(console.Result, "no frame has a vertex at this value, so the slice is empty; to see where the bars lie, run: "+o.db.CommandLine("barcode", d.Name()))
	}
	if pick.LacksVoids(info) {
		o.con.Note(console.Result, pick.NoVoids)
	}
	o.con.Sayf("Sliced %s", output.Summary(info))
	return nil
}

// explainSlice adds the way out to an error that has one.
func explainSlice(err error) error {
	err = exit.HintIf(err, store.ErrExists, adviceOnTaken)
	return exit.HintIf(err, store.ErrTooLarge, "slice at a value at which fewer cells come and go, or import fewer or smaller frames")
}
