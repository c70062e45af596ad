package history

import (
	"context"
	"errors"
	"math"

	"github.com/vinestore/vinestore/snapshot"
	"github.com/vinestore/vinestore/store/internal/failure"
	"github.com/vinestore/vinestore/store/internal/layout"
	"github.com/vinestore/vinestore/store/internal/plumbing"
)

// A Point is a version, and the values at which to read it.
type Point struct {
	Version int64
	// Moment, if not 0, says how far the values of a sweep or a series have gone from the
	// frame before to the next.
	Moment float64
}

// Tags returns a dataset's tags, by name.
func Tags(ctx context.Context, d *layout.Dataset) ([]snapshot.Tag, error) {
	var stored snapshot.Tags
	_, err := layout.Read(ctx, d, func(tx layout.Tx) (int64, error) { return tx.Meta(layout.Tags, 0, &stored) })
	return stored.Tags, err
}

// AtLabel finds the last frame that has a label and is not lost.
func (h History) AtLabel(ctx context.Context, label string) (Point, error) {
	for last := h.Header.Frames - 1; last >= 0 && label != ""; last-- {
		var found bool
		if err := h.View(ctx, func(tx layout.Tx) (err error) {
			last, found, err = findLabel(tx, label, last)
			return err
		}); err != nil {
			return Point{}, err
		}
		if !found {
			continue
		}
		if frame, err := h.frame(ctx, last); !errors.Is(err, failure.ErrNotFound) {
			return Point{Version: frame.Version}, err
		}
	}
	return Point{}, failure.New(failure.ErrNotFound, "%q has no frame labelled %q", h.Name, label)
}

// findLabel searches backwards from the frame last, through as many records as a short transaction
// can. It returns the first frame on its way that has the label, or else the one at which it stopped.
func findLabel(tx layout.Tx, label string, last int64) (number int64, found bool, err error) {
	const bytesAtOnce = 16 << 20 // more than in a batch, since nothing is copied
	for size := 0; size < bytesAtOnce; last = number - 1 {
		if number = tx.Floor(layout.Frames, last); last < 0 || number < 0 {
			return 0, false, nil
		}
		r, err := tx.Peek(layout.Frames, number)
		if err != nil {
			return 0, false, err
		}
		if n, err := plumbing.FindLabel(r, label, last); err != nil || n >= 0 {
			return n, err == nil, tx.Named(err)
		}
		size += r.Length()
	}
	return number, false, nil
}

// AtFrame finds a frame by its number. A fraction gives the moment that far towards the next frame.
func (h History) AtFrame(ctx context.Context, number float64) (Point, error) {
	if last := h.Header.Frames - 1; math.IsNaN(number) || number < 0 || number > float64(last) {
		return Point{}, failure.New(failure.ErrNotFound, "%q has no frame %v: its frames run from 0 to %d", h.Name, number, last)
	}
	whole, moment := math.Modf(number)
	if moment != 0 && !h.Header.Sweep {
		return Point{}, failure.New(failure.ErrNotFound, "%q has no frame %v: only a sweep has moments between its frames", h.Name, number)
	}
	if moment != 0 && h.Header.Traits.NoVines {
		return Point{}, failure.New(failure.ErrNotFound, "%q has no frame %v: a series without vines has no moments between its frames", h.Name, number)
	}
	frame, err := h.frame(ctx, int64(whole))
	if err != nil || moment == 0 {
		return Point{Version: frame.Version}, err
	}
	next, err := h.frame(ctx, frame.Number+1)
	if err != nil {
		return Point{}, err
	}
	if h.HasBreak(frame.Version, next.Version) {
		return Point{}, failure.New(failure.ErrNotFound, "the way from frame %d of %q to the next was lost to damage", frame.Number, h.Name)
	}
	if h.Header.Series {
		return Point{frame.Version, moment}, nil
	}
	version, err := h.lastVersionBy(ctx, frame.Version, next.Version, moment)
	return Point{version, moment}, err
}

// lastVersionBy finds by bisection the last version in the range [low, high) that
// a sweep has reached at a moment.
func (h History) lastVersionBy(ctx context.Context, low, high int64, moment float64) (int64, error) {
	c, err := h.Seek(ctx, low)
	for err == nil && high-c.Version > 1 {
		probe := c.clone()
		if err = probe.Advance(ctx, (c.Version+high)/2); err != nil {
			break
		}
		var next []float64
		if next, err = probe.NextValues(ctx); err == nil && probe.State.Moment(next) <= moment {
			c = probe
		} else {
			high = probe.Version
		}
	}
	if err != nil {
		return 0, err
	}
	return c.Version, nil
}
