package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/vinestore/vinestore/engine/timeline"
	"github.com/vinestore/vinestore/internal/memory"
	"github.com/vinestore/vinestore/internal/slicer"
	"github.com/vinestore/vinestore/snapshot"
	"github.com/vinestore/vinestore/store/internal/care"
	"github.com/vinestore/vinestore/store/internal/failure"
	"github.com/vinestore/vinestore/store/internal/history"
)

// A Between says what lies between two frames in a slice.
type Between string

// The graph between two frames has the cells of either, or only those of both.
const (
	BetweenUnion        Between = "union"
	BetweenIntersection Between = "intersection"
)

// SliceOptions say where a series is sliced.
type SliceOptions struct {
	// Values needs at least one. Each makes a version and a frame of the new dataset, the later ones as updates do.
	Values []float64
	// Labels, if not nil, has the label of each of those frames. By default several values
	// get labels such as "value=0.5", and a single one gets none.
	Labels []string
	// Between is BetweenUnion by default.
	Between Between
	// ImportOptions are those of the new dataset. It is also filled if the series is.
	ImportOptions
	// Progress, if not nil, is told after each frame how much of all the reading is done, from 0 to 1.
	Progress func(share float64)
}

// Slice makes a new dataset of a series or a sweep: the zigzag of the graphs that its frames have at a value,
// that value included. Frame k is at time k. A cell that is in the frames i to j lives on [i − ½, j + 1] with
// BetweenUnion, and on [i, j + ½] with BetweenIntersection. It starts at 0 at the earliest, and stays if j is the last frame.
//
// The slice of a grid remembers its shape, so that filling it fills squares and cubes. It takes no updates
// or appends. With 26 neighbours it has no dimension 2.
//
// Slice holds the zigzag and one record of frames in memory, and computes no frame's barcode. The new dataset is
// returned, with an error too, once its first version is stored.
func (d *Dataset) Slice(ctx context.Context, name string, o SliceOptions) (sliced *Dataset, err error) {
	defer care.Guard(d.data, &err)
	o.Between = cmp.Or(o.Between, BetweenUnion)
	if err := o.check(); err != nil {
		return nil, err
	}
	if name == d.Name() {
		return nil, failure.New(ErrInvalid, "the slice of %q needs a name of its own", name)
	}
	source, err := d.sliceSource(ctx, o)
	if err != nil {
		return nil, err
	}
	unstored, err := d.store.newDataset(ctx, name, o.Overwrite)
	if err != nil {
		return nil, err
	}
	for i, value := range o.Values {
		f, err := source.zigzag(ctx, i)
		if err != nil {
			return sliced, err
		}
		origin := Origin{Input: fmt.Sprintf("%s at value %s, %s", d.Name(), formatValue(value), o.Between)}
		if i == 0 {
			sliced, err = unstored.createWith(ctx, f, firstVersion{label: o.label(i), origin: origin, overwrites: o.Overwrite}, source.traits())
		} else {
			_, err = sliced.update(ctx, Update{Filtration: f, Label: o.label(i), Origin: origin})
		}
		if err != nil {
			return sliced, err
		}
	}
	return sliced, nil
}

func (o SliceOptions) check() error {
	switch {
	case len(o.Values) == 0 || slices.ContainsFunc(o.Values, math.IsNaN):
		return failure.New(ErrInvalid, "a slice needs at least one value, and none may be NaN")
	case o.Labels != nil && len(o.Labels) != len(o.Values):
		return failure.New(ErrInvalid, "a slice has %d labels for %d values", len(o.Labels), len(o.Values))
	case o.Between != BetweenUnion && o.Between != BetweenIntersection:
		return failure.New(ErrInvalid, "between two frames lies their %s or their %s, and not %q", BetweenUnion, BetweenIntersection, o.Between)
	}
	return nil
}

func (o SliceOptions) label(i int) string {
	switch {
	case o.Labels != nil:
		return o.Labels[i]
	case len(o.Values) > 1:
		return "value=" + formatValue(o.Values[i])
	}
	return ""
}

func formatValue(value float64) string { return strconv.FormatFloat(value, 'g', -1, 64) }

// A sliceSource is a series or a sweep that is being sliced. Its history ends at the head that it had at
// the start, so that all values get the same frames.
type sliceSource struct {
	history history.History
	options SliceOptions
	// series has the names and edges of its graph, unless that changes.
	series Series
}

func (d *Dataset) sliceSource(ctx context.Context, o SliceOptions) (*sliceSource, error) {
	h, err := history.Load(ctx, d.data)
	s := &sliceSource{history: h, options: o}
	switch {
	case err != nil:
	case !h.Header.Sweep:
		err = failure.New(ErrInvalid, "the dataset %q has no frames of values, so it cannot be sliced; only a series or a sweep can", h.Name)
	case h.Header.Series:
		s.series, err = d.Series(ctx)
	default:
		s.series.Graph, err = d.Graph(ctx)
	}
	if err == nil && o.Fill && s.series.Grid != nil { // A grid that could not be filled is refused as in an import.
		filled := s.series
		filled.Filled, filled.Graph.Extended = true, false
		_, err = filled.Still(nil, SeriesFrame{})
	}
	return s, err
}

// traits returns those of the slice.
func (s *sliceSource) traits() snapshot.Traits {
	t := snapshot.Traits{Filled: s.history.Header.Traits.Filled || s.options.Fill, Grid: s.series.Grid}
	if s.series.Neighbours > 2*len(t.Grid) {
		t.Neighbours = s.series.Neighbours
	}
	if t.Neighbours == 26 && !isVolume(t.Grid) { // It is an image, and so lacks no voids.
		t.Neighbours = 8
	}
	return t
}

// zigzag reads all frames, and returns the slice at one of the values.
func (s *sliceSource) zigzag(ctx context.Context, i int) (Filtration, error) {
	const bytesPerEvent = 100 // at the peak, when the barcode is computed and stored
	o, limit := s.options, memory.Limit()
	level, read := slicer.New(o.Values[i], o.Between == BetweenUnion), 0.0
	for frame, err := range s.history.Stills(ctx, &s.series) {
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return Filtration{}, err
		}
		graph := &s.series.Graph
		if s.series.Changing {
			graph = frame.Graph
		}
		level.Add(frame, graph)
		if level.Events() > MaxEvents {
			return Filtration{}, fmt.Errorf("the slice of %q cannot be made: %w", s.history.Name, timeline.ErrTooLong)
		}
		if need := bytesPerEvent * int64(level.Events()); need > limit {
			return Filtration{}, failure.New(errors.Join(ErrTooLarge, ErrInvalid), "the slice of %q %v", s.history.Name, &memory.Exceeded{Need: need, Limit: limit})
		}
		read++
		if o.Progress != nil {
			o.Progress((float64(i) + read/float64(s.history.Header.Frames)) / float64(len(o.Values)))
		}
	}
	return level.Zigzag()
}

// refuseGridSlice refuses to change the cells of the slice of a grid. Its squares are known only while it is a part of that grid.
func refuseGridSlice(h history.History) error {
	if !h.Header.Sweep && h.Header.Traits.Grid != nil {
		return failure.New(ErrInvalid, "the dataset %q is the slice of a grid, so it takes no updates; add frames to its series, and slice that again", h.Name)
	}
	return nil
}
