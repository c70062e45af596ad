package store

import (
	"context"
	"time"

	"github.com/vinestore/vinestore/snapshot"
	"github.com/vinestore/vinestore/store/internal/history"
)

// A Kind says what a dataset holds.
type Kind string

// The kinds of dataset. The first two grow by switches and updates, and the
// others by frames of values.
const (
	KindStandard Kind = "standard" // additions only
	KindZigzag   Kind = "zigzag"
	KindSweep    Kind = "sweep"
	KindExtended Kind = "extended" // a sweep of extended persistence
	// KindSeries has one version for each frame, and no switches. It may be of extended persistence too.
	KindSeries Kind = "series"
)

// Info describes a dataset at its head.
type Info struct {
	Name             string
	Kind             Kind
	Events, Vertices int
	// Bars is -1 if only reading the head would tell: in a filled dataset that is a grid or no series,
	// and in a series without vines.
	Bars         int
	Head, Frames int64
	// Bytes is the size of the dataset's records.
	Bytes int64
	// Dates says that values are Unix times, and Descending that they run downwards.
	Dates, Descending bool
	// Extended says that a sweep or a series keeps extended persistence.
	Extended bool
	// Filled says that dimension 1 counts holes, and NoVines that a series follows no vines.
	Filled, NoVines bool
	// Neighbours is that of a [Series], or of the one that was sliced.
	Neighbours int
	Created    time.Time
	// Lost lists the versions that a repair could not save.
	Lost []Span
	// Unfinished says that the last run stopped before the end of its input, or is
	// still going.
	Unfinished bool
}

// Info describes the dataset.
func (d *Dataset) Info(ctx context.Context) (Info, error) {
	about, err := history.Describe(ctx, d.data)
	if err != nil {
		return Info{}, err
	}
	return infoOf(about), nil
}

func infoOf(d history.Description) Info {
	header := d.Header
	if header.Traits.NoVines || header.Traits.Filled && (!header.Series || header.Traits.Grid != nil) {
		header.Bars = -1
	}
	return Info{
		Name: d.Name, Kind: kindOf(header), Events: header.Events, Vertices: header.Vertices, Bars: header.Bars,
		Head: header.Head, Frames: header.Frames, Bytes: d.Bytes, Dates: header.Dates, Descending: header.Descending,
		Extended: header.Sweep && header.Zigzag, Filled: header.Traits.Filled, NoVines: header.Traits.NoVines,
		Neighbours: header.Traits.Neighbours, Created: time.Unix(header.Created, 0).UTC(), Lost: d.Lost(), Unfinished: !d.LastRun.Finished,
	}
}

// infosOf converts the result of a call that describes several datasets.
func infosOf(all []history.Description, err error) ([]Info, error) {
	if err != nil {
		return nil, err
	}
	infos := make([]Info, len(all))
	for i, about := range all {
		infos[i] = infoOf(about)
	}
	return infos, nil
}

func kindOf(h snapshot.Header) Kind {
	switch {
	case h.Series:
		return KindSeries
	case h.Sweep && h.Zigzag:
		return KindExtended
	case h.Sweep:
		return KindSweep
	case h.Zigzag:
		return KindZigzag
	default:
		return KindStandard
	}
}
