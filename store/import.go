package store

import (
	"cmp"
	"context"
	"errors"
	"io"
	"time"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/snapshot"
	"github.com/vinestore/vinestore/store/internal/failure"
	"github.com/vinestore/vinestore/store/internal/feed"
	"github.com/vinestore/vinestore/store/internal/history"
)

// ImportOptions say what kind of dataset an import makes, and whether it may replace another.
type ImportOptions struct {
	// Fill fills every version, so that dimension 1 counts holes. See [Version.Fill]. The dataset and its forks remember it.
	// For a series it is the same as Series.Filled. Extended persistence cannot be filled.
	Fill bool
	// Overwrite drops any dataset of the same name, in the transaction that stores the first version of the
	// new one. So whatever fails, one of the two is there. Forks of the old one stay, and whoever still reads
	// or writes it gets ErrNotFound.
	Overwrite bool
}

// WithOptions returns the same store, with options for its Import, ImportSweep, ImportSeries and ImportBatches.
func (s *Store) WithOptions(o ImportOptions) *Store {
	with := *s
	with.options = o
	return &with
}

func (o ImportOptions) traits() snapshot.Traits { return snapshot.Traits{Filled: o.Fill} }

// Import computes a filtration's barcode and stores both as version 0 of a new
// dataset, whole or not at all. An impossible event gives an *EventError.
func (s *Store) Import(ctx context.Context, name string, f Filtration, origin Origin) (*Dataset, error) {
	d, err := s.newDataset(ctx, name, s.options.Overwrite)
	if err != nil {
		return nil, err
	}
	return d.createWith(ctx, f, firstVersion{origin: origin, overwrites: s.options.Overwrite}, s.options.traits())
}

// createWith is create for a first version that has yet to be computed from its filtration.
func (d *Dataset) createWith(ctx context.Context, f Filtration, first firstVersion, traits snapshot.Traits) (_ *Dataset, err error) {
	if first.state, err = engine.Compute(f); err != nil {
		return nil, err
	}
	run := snapshot.Run{Kind: history.ImportRun, Started: time.Now().Unix(), Input: first.origin.Input, Finished: true, Digest: first.origin.digest()}
	return d.create(ctx, first, traits, run)
}

// ImportSweep makes a new dataset from values that move on a graph. The first
// frame from next must be complete, and is version 0; the rest are swept as by
// [Dataset.RunSweep], which can also resume an import that was cut short. The
// dataset is returned, with an error too, once its first frame is stored.
//
// next may reuse the slices of its frames. Those of g must not change during the call.
func (s *Store) ImportSweep(ctx context.Context, name string, g Graph, origin Origin, next func() (Frame, error), o RunOptions) (*Dataset, Run, error) {
	if s.options.Fill && g.Extended {
		return nil, Run{}, failure.New(ErrInvalid, "extended persistence cannot be filled")
	}
	return longImport[Frame]{
		start:   func() *feed.Feed[Frame] { return feed.Frames(next) },
		ifEmpty: "a sweep needs at least one frame",
		first: func(frames []Frame) (firstVersion, error) {
			state, err := engine.Begin(g, frames[0])
			return firstVersion{state: state, label: frames[0].Label, origin: origin}, err
		},
		rest: (*Dataset).runSweep,
	}.run(ctx, s, name, o)
}

// ImportSeries makes a new dataset with one version for each frame that next returns. Its
// vineyard is that of a sweep, at about the cost of the frames' barcodes. The frames after the
// first are added as by [Dataset.RunSeries], which can also resume an import that was cut
// short. The dataset is returned, with an error too, once its first frame is stored.
//
// next may reuse the slices of its frames. Those of series must not change during the call.
func (s *Store) ImportSeries(ctx context.Context, name string, series Series, origin Origin, next func() (SeriesFrame, error), o RunOptions) (*Dataset, Run, error) {
	series.Filled = series.Filled || s.options.Fill
	var head *history.SeriesVersion
	return longImport[SeriesFrame]{
		start:   func() *feed.Feed[SeriesFrame] { return feed.SeriesFrames(next) },
		ifEmpty: "a series needs at least one frame",
		first: func(frames []SeriesFrame) (_ firstVersion, err error) {
			head, err = beginSeries(ctx, &series, frames[0])
			return firstVersion{series: head, label: frames[0].Label, origin: origin}, err
		},
		rest: func(d *Dataset, ctx context.Context, frames *feed.Feed[SeriesFrame], o RunOptions) (Run, error) {
			return d.runSeries(ctx, frames, head, o)
		},
	}.run(ctx, s, name, o)
}

// beginSeries computes the first version of a series, and abandons the work when ctx ends.
func beginSeries(ctx context.Context, series *Series, frame SeriesFrame) (*history.SeriesVersion, error) {
	v, done := &history.SeriesVersion{Series: series}, make(chan error, 1)
	go func() {
		var err error
		defer func() { done <- err }()
		defer failure.Recover("vinestore", &err)
		v.Frame, err = series.Still(nil, frame)
		if err == nil && series.Grid != nil { // All its frames have this size, so nothing is stored in vain.
			_, err = v.Frame.StepsAtOnce()
		}
		if err == nil {
			v.Numbering, err = history.FirstNumbering(ctx, series, v.Frame)
		}
	}()
	select {
	case err := <-done:
		return v, cmp.Or(err, ctx.Err())
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// ImportBatches makes a new dataset whose version 0 is the first batch from next. The rest are
// appended as by [Appender.Run], which can also resume an import that was cut short. The
// dataset is returned, with an error too, once its first batch is stored.
func (s *Store) ImportBatches(ctx context.Context, name string, next func() (Batch, error), o RunOptions) (*Dataset, Run, error) {
	return longImport[batchRow]{
		start:   func() *feed.Feed[batchRow] { return feedBatches(next) },
		ifEmpty: "an import needs at least one row",
		first:   func(rows []batchRow) (firstVersion, error) { return rows[0].batch.begin(s.options.traits()) },
		rest: func(d *Dataset, ctx context.Context, rows *feed.Feed[batchRow], o RunOptions) (Run, error) {
			a, err := d.Appender(ctx)
			if err != nil {
				return Run{}, err
			}
			return a.run(ctx, rows, o)
		},
	}.run(ctx, s, name, o)
}

// A longImport stores the first items of an input as version 0, in an unfinished run, and then
// resumes that run. So it takes the same path as an import that was killed and is resumed.
type longImport[T any] struct {
	start func() *feed.Feed[T]
	// ifEmpty is the message of the error for an input without items.
	ifEmpty string
	first   func([]T) (firstVersion, error)
	rest    func(*Dataset, context.Context, *feed.Feed[T], RunOptions) (Run, error)
}

func (l longImport[T]) run(ctx context.Context, s *Store, name string, o RunOptions) (*Dataset, Run, error) {
	d, err := s.newDataset(ctx, name, s.options.Overwrite)
	if err != nil {
		return nil, Run{}, err
	}
	input := l.start()
	defer input.Stop()
	items, err := input.Wait(ctx)
	if errors.Is(err, io.EOF) {
		err = failure.New(ErrInvalid, "%s", l.ifEmpty)
	}
	if err != nil {
		return nil, Run{}, err
	}
	first, err := l.first(items)
	if err != nil {
		return nil, Run{}, err
	}
	first.overwrites = s.options.Overwrite
	run := snapshot.Run{Kind: history.ImportRun, Started: time.Now().Unix(), Input: o.Input}
	input.Count(&run, items)
	if d, err = d.create(ctx, first, s.options.traits(), run); err != nil {
		return nil, Run{}, err
	}
	input.Unread(items)
	o.Resume, o.Again = true, false
	result, err := l.rest(d, ctx, input, o)
	if result.Items == 0 { // It failed before it had found its place.
		result = publicRun(run, 0)
	}
	result.Skipped = 0
	return d, result, err
}
