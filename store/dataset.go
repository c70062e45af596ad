package store

import (
	"context"

	"github.com/vinestore/vinestore/snapshot"
	"github.com/vinestore/vinestore/store/internal/failure"
	"github.com/vinestore/vinestore/store/internal/history"
	"github.com/vinestore/vinestore/store/internal/layout"
)

// A Dataset is a filtration with its history. Each call reads what is in the file
// at that moment.
type Dataset struct {
	store *Store
	data  *layout.Dataset
	// fillsReads marks the view that Filled returns.
	fillsReads bool
}

// Name returns the dataset's name.
func (d *Dataset) Name() string { return d.data.Name }

// FrameInfo describes a frame. Frame 0 is version 0, and each update or frame of
// values adds one.
type FrameInfo struct {
	Number, Version int64
	Label           string
}

// Frames lists the dataset's frames, in order.
func (d *Dataset) Frames(ctx context.Context) ([]FrameInfo, error) {
	h, err := history.Load(ctx, d.data)
	if err != nil {
		return nil, err
	}
	var frames []FrameInfo
	for frame, err := range h.Frames(ctx, 0) {
		if err != nil {
			return nil, err
		}
		frames = append(frames, FrameInfo{frame.Number, frame.Version, frame.Label})
	}
	return frames, nil
}

// Graph returns the graph of a sweep or a series.
func (d *Dataset) Graph(ctx context.Context) (Graph, error) {
	h, err := history.Load(ctx, d.data)
	if err == nil {
		err = requireSweep(h)
	}
	if err != nil {
		return Graph{}, err
	}
	if h.Header.Series {
		series, err := d.Series(ctx)
		return series.Graph, err
	}
	r, err := h.FloorRecord(ctx, layout.Filtrations, 0)
	if err != nil {
		return Graph{}, err
	}
	base, err := snapshot.DecodeFiltration(r)
	if err != nil {
		return Graph{}, h.Named(err)
	}
	if base.Graph == nil {
		return Graph{}, h.Damage("it has no graph")
	}
	return *base.Graph, nil
}

// Series returns what a dataset of that kind was imported with. A grid comes with its names and edges.
func (d *Dataset) Series(ctx context.Context) (Series, error) {
	h, err := history.Load(ctx, d.data)
	if err != nil {
		return Series{}, err
	}
	series, err := h.Series(ctx)
	if err != nil {
		return Series{}, err
	}
	return series.Listed()
}

// Grid returns the shape of the images or volumes of a series, or nil for any other dataset.
func (d *Dataset) Grid(ctx context.Context) ([]int, error) {
	h, err := history.Load(ctx, d.data)
	if err != nil {
		return nil, err
	}
	return gridOf(ctx, h)
}

func gridOf(ctx context.Context, h history.History) ([]int, error) {
	if !h.Header.Series {
		return nil, nil
	}
	if h.Header.Traits.Grid != nil {
		return h.Header.Traits.Grid, nil
	}
	series, err := h.Series(ctx)
	if err != nil {
		return nil, err
	}
	return series.Grid, nil
}

func requireSweep(h history.History) error {
	if !h.Header.Sweep {
		return failure.New(ErrInvalid, "the dataset %q was not imported with values, so it takes no frames", h.Name)
	}
	return nil
}

func refuseSweep(h history.History, what string) error {
	if h.Header.Sweep {
		return failure.New(ErrInvalid, "the dataset %q follows frames of values, so it takes no %s; sweep it instead", h.Name, what)
	}
	return nil
}
