package store

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/vinestore/vinestore/engine/diagram"
	"github.com/vinestore/vinestore/internal/parallel"
	"github.com/vinestore/vinestore/store/internal/care"
	"github.com/vinestore/vinestore/store/internal/failure"
)

// Pairs says which stops of a walk are compared. No stop is compared with itself.
type Pairs uint8

const (
	// PairsNext compares each stop with the next.
	PairsNext Pairs = iota
	// PairsFirst compares the first stop with each of the others.
	PairsFirst
	// PairsAll compares each stop with each later one.
	PairsAll
)

// DistanceOptions say which distances to measure. The zero value asks for the
// bottleneck distances between neighbours, in each of the dataset's [Dataset.Dimensions].
type DistanceOptions struct {
	Pairs  Pairs
	Metric diagram.Metric
	// Bars picks the bars. Each of its dimensions has a distance of its own.
	Bars diagram.Options
}

// A Distance is that between the bars of one dimension at two stops.
type Distance struct {
	A, B  Stop
	Dim   int
	Value float64
}

// PairsAll keeps all diagrams in memory, and its work is quadratic. These bound it.
const maxPairedStops, maxPairedBars = 10_000, 1 << 27

// A TooManyPairsError says that a walk has too many stops for PairsAll. It matches
// ErrInvalid.
type TooManyPairsError struct {
	// Stops is their number, and Limit the most that this dataset allows.
	Stops, Limit int64
	// Every is a [WalkOptions].Every that would do.
	Every int64
}

func (e *TooManyPairsError) Error() string {
	return fmt.Sprintf("all pairs of %d versions are too many: the limit here is %d versions", e.Stops, e.Limit)
}

// Is makes the error match ErrInvalid.
func (e *TooManyPairsError) Is(target error) bool { return target == ErrInvalid }

// Distances yields distances between the stops of a walk, by A, then B, then
// dimension. It passes over the history once, and works on all cores. An error ends it.
//
// Memory does not grow with the number of stops, except with PairsAll. That gives a
// *TooManyPairsError at once for more than 10,000 stops, or if that many diagrams
// like the first would hold over 2²⁷ bars.
func (d *Dataset) Distances(ctx context.Context, walk WalkOptions, o DistanceOptions) iter.Seq2[Distance, error] {
	return func(yield func(Distance, error) bool) {
		dims, err := d.dimsOf(ctx, o.Bars)
		if err != nil {
			yield(Distance{}, err)
			return
		}
		measure := func(ctx context.Context, c comparison) (comparison, error) { return c.measured(ctx, o.Metric, dims) }
		for c, err := range parallel.Map(ctx, d.comparisons(ctx, walk, o), comparison.bytes, measure) {
			if err != nil {
				yield(Distance{}, err)
				return
			}
			for i, other := range c.others {
				for k, dim := range dims {
					if !yield(Distance{c.stop, other, dim, c.values[i*len(dims)+k]}, nil) {
						return
					}
				}
			}
		}
	}
}

// dimsOf lists the dimensions that o picks, in order. It refuses any that the dataset lacks.
func (d *Dataset) dimsOf(ctx context.Context, o diagram.Options) ([]int, error) {
	dimensions, err := d.Dimensions(ctx)
	switch {
	case err != nil:
		return nil, err
	case len(o.Dims) == 0:
		return []int{0, 1, 2}[:dimensions], nil
	case slices.Max(o.Dims) >= dimensions:
		return nil, failure.New(ErrInvalid, "the dataset %q has no dimension %d", d.Name(), slices.Max(o.Dims))
	}
	return slices.Compact(slices.Sorted(slices.Values(o.Dims))), nil
}

// A comparison is one worker's task: the distances from a stop to some others.
type comparison struct {
	stop   Stop
	others []Stop
	values []float64
}

// matchingBytes is about the memory that a distance takes, for each bar of its two diagrams.
const matchingBytes = 200

func (c comparison) bytes() int64 { return matchingBytes * (c.stop.bars() + c.others[0].bars()) }

// measured returns c with its values, by the other stop and then by dimension.
func (c comparison) measured(ctx context.Context, metric diagram.Metric, dims []int) (_ comparison, err error) {
	defer failure.Recover("vinestore", &err)
	c.values = make([]float64, 0, len(c.others)*len(dims))
	for _, other := range c.others {
		for _, dim := range dims {
			value, err := metric.Distance(ctx, c.stop.Diagram, other.Diagram, dim)
			if err == nil {
				err = ctx.Err()
			}
			if err != nil {
				return c, err
			}
			c.values = append(c.values, value)
		}
	}
	return c, nil
}

func (d *Dataset) comparisons(ctx context.Context, walk WalkOptions, o DistanceOptions) iter.Seq2[comparison, error] {
	return func(yield func(comparison, error) bool) {
		err := o.Metric.Check()
		switch {
		case err != nil:
		case o.Pairs == PairsAll:
			var stops []Stop
			stops, err = d.allStops(ctx, walk, o.Bars)
			for i := 1; i < len(stops) && yield(comparison{stop: stops[i-1], others: stops[i:]}, nil); i++ {
			}
		case o.Pairs > PairsAll:
			err = failure.New(ErrInvalid, "there are no pairs of kind %d", o.Pairs)
		default:
			var from Stop
			for stop, err := range d.Diagrams(ctx, walk, o.Bars) {
				if (from.Diagram != nil || err != nil) && !yield(comparison{stop: from, others: []Stop{stop}}, err) {
					return
				}
				if from.Diagram == nil || o.Pairs == PairsNext {
					from = stop
				}
			}
		}
		if err != nil {
			yield(comparison{}, err)
		}
	}
}

// allStops reads the diagrams for PairsAll, unless they are too many.
func (d *Dataset) allStops(ctx context.Context, walk WalkOptions, o diagram.Options) ([]Stop, error) {
	count, span, err := d.countStops(ctx, walk)
	if err != nil {
		return nil, err
	}
	// The stops of a fixed range stay those counted, while a writer goes on.
	if walk.To == Head() {
		walk.To = AtVersion(span.Last)
	}
	stops := make([]Stop, 0, min(count, maxPairedStops))
	for stop, err := range d.Diagrams(ctx, walk, o) {
		if err != nil {
			return nil, err
		}
		if len(stops) == 0 {
			if limit := max(min(maxPairedBars/max(stop.bars(), 1), maxPairedStops), 2); count > limit {
				return nil, &TooManyPairsError{count, limit, stepsOver(span, limit-1)}
			}
		}
		stops = append(stops, stop)
	}
	return stops, nil
}

// countStops returns how many stops a walk makes at most, and the versions that it spans.
func (d *Dataset) countStops(ctx context.Context, o WalkOptions) (count int64, span Span, err error) {
	defer care.Guard(d.data, &err)
	w, err := d.newWalk(ctx, o)
	if err != nil {
		return 0, span, err
	}
	span = Span{First: w.from.Version, Last: w.to.Version}
	if o.Every > 0 || w.Header.Frames > w.Header.Head {
		return 1 + stepsOver(span, max(o.Every, 1)), span, nil
	}
	count = 1 + min(span.Last-span.First, 1)
	for frame, err := range w.Frames(ctx, 0) {
		if err != nil || frame.Version >= span.Last {
			return count, span, err
		}
		if frame.Version > span.First {
			count++
		}
	}
	return count, span, nil
}

// stepsOver divides the length of a span by n, and rounds up.
func stepsOver(span Span, n int64) int64 {
	if span.Last == span.First {
		return 0
	}
	return (span.Last-span.First-1)/n + 1
}
