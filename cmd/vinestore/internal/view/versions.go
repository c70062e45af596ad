package view

import (
	"context"
	"reflect"
	"time"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
	"github.com/vinestore/vinestore/store"
)

// A loadedVersion is a version that a request has asked for.
type loadedVersion struct {
	*store.Version
	// grid is nil unless the dataset is a grid.
	grid grid
}

// A keptVersion is the last version read, if that was filled or of a series. The api keeps it since one
// step of the slider makes three requests: for bars, a component or cycle, and the picture.
type keptVersion struct {
	loadedVersion
	of datasetState
}

// A datasetState differs between two datasets, between a dataset and its filled view, and before and
// after a commit. A keptVersion is used again only in the same state.
type datasetState struct {
	dataset     store.Dataset
	created     time.Time
	head, bytes int64
}

// isAt reports whether when picks this version of a series by its number or its frame. It is false for a tag,
// which may have been deleted and set again.
func (r *keptVersion) isAt(when store.When) bool {
	whole := r.Frame == float64(r.Number)
	return when == store.AtFrame(r.Frame) || whole && when == store.AtVersion(r.Number)
}

func (a *api) dataset(ctx context.Context, q *query) (*store.Dataset, error) {
	q.require("dataset")
	if q.err != nil {
		return nil, q.err
	}
	return a.store.Dataset(ctx, q.Get("dataset"))
}

func (a *api) describe(ctx context.Context, q *query) (*store.Dataset, store.Info, error) {
	d, err := a.dataset(ctx, q)
	if err != nil {
		return nil, store.Info{}, err
	}
	info, err := d.Info(ctx)
	return d, info, err
}

// view is describe for a request that reads bars. It fills the dataset if the request asks for that,
// or the server does in its place.
func (a *api) view(ctx context.Context, q *query) (*store.Dataset, store.Info, error) {
	fill := q.flag("fill") // A bad value is refused before the store is touched.
	d, info, err := a.describe(ctx, q)
	if err == nil && (fill || a.fill && !q.Has("fill") && !info.Extended) {
		d, err = sample.Fill(d, info)
	}
	return d, info, err
}

// read returns the query's version, ready for the bars that a filter takes.
func (a *api) read(ctx context.Context, q *query, f sample.Filter) (*loadedVersion, error) {
	when := q.when()
	d, info, err := a.view(ctx, q)
	if err != nil {
		return nil, err
	}
	kept, err := a.load(ctx, d, info, when)
	if err != nil {
		return nil, err
	}
	if err := f.CheckDim(d.Name(), kept.Dimensions()); err != nil {
		return nil, err
	}
	return &kept.loadedVersion, f.Prepare(ctx, kept.Version)
}

// load reads a version and its dataset's grid, or takes them from the last request.
func (a *api) load(ctx context.Context, d *store.Dataset, info store.Info, when store.When) (_ *keptVersion, err error) {
	kept, last := &keptVersion{of: datasetState{*d, info.Created, info.Head, info.Bytes}}, a.last.Load()
	// Two lookups of one dataset point to equal records, but never to the same one.
	series, same := info.Kind == store.KindSeries, last != nil && reflect.DeepEqual(last.of, kept.of)
	switch {
	case same && series && last.isAt(when):
		return last, nil
	case same:
		kept.grid = last.grid
	case series:
		if kept.grid, err = d.Grid(ctx); err != nil {
			return nil, err
		}
	}
	if kept.Version, err = d.Read(ctx, when); err != nil {
		return nil, err
	}
	if same && sample.MomentOf(last.Version) == sample.MomentOf(kept.Version) {
		kept = last // It may have its holes already.
	}
	if series || kept.Filled() {
		a.last.Store(kept)
	}
	return kept, nil
}
