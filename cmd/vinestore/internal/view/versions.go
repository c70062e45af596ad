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
	// filled says that dimension 1 counts holes, also for a request that leaves that dimension out.
	filled bool
}

// A keptVersion is the last version read, if that was filled or of a series. The api keeps it since one
// step of the slider makes three requests: for bars, a component or cycle, and the picture.
type keptVersion struct {
	*store.Version
	grid grid
	of   datasetState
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

// fills reports whether a request asks for filled bars, or the server does in its place.
func (a *api) fills(q *query, info store.Info) bool {
	return q.flag("fill") || a.fill && !q.Has("fill") && !info.Extended
}

// view is describe for a request that reads the bars of a dimension, or of both. It minds the parameter fill.
func (a *api) view(ctx context.Context, q *query, dim int) (*store.Dataset, store.Info, error) {
	q.flag("fill") // A bad value is refused before the store is touched.
	d, info, err := a.describe(ctx, q)
	if err == nil && a.fills(q, info) {
		d, err = sample.Filter{Dim: dim}.Fill(d, info)
	}
	return d, info, err
}

// read returns the query's version, ready for the bars of a dimension, or of both.
func (a *api) read(ctx context.Context, q *query, dim int) (*loadedVersion, error) {
	when := q.when()
	d, info, err := a.view(ctx, q, dim)
	if err != nil {
		return nil, err
	}
	r := &loadedVersion{filled: info.Filled || a.fills(q, info)}
	if r.Version, r.grid, err = a.load(ctx, d, info, when); err != nil {
		return nil, err
	}
	r.Version, err = sample.Filter{Dim: dim}.Prepare(ctx, r.Version)
	return r, err
}

// load reads a version and its dataset's grid, or takes them from the last request.
func (a *api) load(ctx context.Context, d *store.Dataset, info store.Info, when store.When) (*store.Version, grid, error) {
	kept, last := &keptVersion{of: datasetState{*d, info.Created, info.Head, info.Bytes}}, a.last.Load()
	// Two lookups of one dataset point to equal records, but never to the same one.
	series, same := info.Kind == store.KindSeries, last != nil && reflect.DeepEqual(last.of, kept.of)
	switch {
	case same && series && last.isAt(when):
		return last.Version, last.grid, nil
	case same:
		kept.grid = last.grid
	case series:
		s, err := d.Series(ctx)
		if err != nil {
			return nil, nil, err
		}
		kept.grid = s.Grid
	}
	var err error
	if kept.Version, err = d.Read(ctx, when); err != nil {
		return nil, nil, err
	}
	if same && sample.MomentOf(last.Version) == sample.MomentOf(kept.Version) {
		kept = last // It may have its holes already.
	}
	if series || kept.Filled() {
		a.last.Store(kept)
	}
	return kept.Version, kept.grid, nil
}
