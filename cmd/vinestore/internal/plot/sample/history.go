package sample

import (
	"context"
	"errors"
	"math"

	"github.com/vinestore/vinestore/store"
)

const (
	// eventBudget bounds the events read in one pass over a history, since
	// each sample costs time in proportion to the filtration.
	eventBudget = 20_000_000
	minSamples  = 10
	// seekEvents is about how many events a walk reads in the time of one seek.
	seekEvents = 20_000
	// A short sweep gets at most maxPerFrame samples from one frame to the next,
	// and maxBetween in all, since each takes a search.
	maxPerFrame, maxBetween = 16, 64
)

// Affordable returns how many samples of a dataset can be read in a few
// seconds, or wanted if that is fewer.
func Affordable(info store.Info, wanted int) int {
	return min(wanted, max(minSamples, eventBudget/max(1, info.Events)))
}

// A Moment is one sample of a history.
type Moment struct {
	Version int64
	Frame   float64
	Label   string
}

// A History is an evenly spaced sample of a dataset's past.
type History struct {
	// ByFrame says that time is told in frames, and not in versions.
	ByFrame bool
	// End is the last frame or version, and Step the distance between samples.
	End, Step float64

	dataset    *store.Dataset
	events     int
	descending bool
	hasLost    bool
}

// NewHistory plans at most limit samples, but at least two, from version 0 to
// end. A short sweep is also sampled between its frames, where its vines bend.
func NewHistory(d *store.Dataset, info store.Info, end *store.Version, limit int) History {
	h := History{dataset: d, events: info.Events, descending: end.Descending(), hasLost: len(info.Lost) > 0}
	swept := info.Kind == store.KindSweep || info.Kind == store.KindExtended
	h.ByFrame = swept || info.Head > 0 && info.Head == info.Frames-1
	h.End = h.Time(Moment{Version: end.Number, Frame: end.Frame})
	gaps := float64(max(1, limit-1))
	h.Step = max(1, math.Ceil(h.End/gaps))
	for swept && h.Step <= 1 && h.Step > 1.0/maxPerFrame && 2*h.End/h.Step <= min(gaps, maxBetween) {
		h.Step /= 2
	}
	return h
}

// Time returns the frame or the version of a moment, as ByFrame says.
func (h History) Time(m Moment) float64 {
	if h.ByFrame {
		return m.Frame
	}
	return float64(m.Version)
}

// Unit returns "frame" or "version", as ByFrame says.
func (h History) Unit() string {
	if h.ByFrame {
		return "frame"
	}
	return "version"
}

// Sampled reports whether whole frames or versions are passed over.
func (h History) Sampled() bool { return h.Step > 1 }

// visit reads the samples in order, one at a time. It passes over versions
// that a repair could not save.
func (h History) visit(ctx context.Context, visit func(*store.Version)) error {
	if !h.ByFrame || h.Step == 1 || h.Step > 1 && h.Step*float64(h.events) <= seekEvents {
		return h.walk(ctx, visit)
	}
	for i := range int(math.Ceil(h.End/h.Step)) + 1 {
		v, err := h.dataset.Read(ctx, store.AtFrame(min(float64(i)*h.Step, h.End)))
		if h.hasLost && errors.Is(err, store.ErrNotFound) {
			continue
		}
		if err != nil {
			return err
		}
		visit(v)
	}
	return nil
}

// walk goes from each sample to the next, instead of seeking each anew.
func (h History) walk(ctx context.Context, visit func(*store.Version)) error {
	stops := store.WalkOptions{From: store.AtVersion(0), To: store.AtFrame(h.End)}
	if !h.ByFrame {
		stops.To, stops.Every = store.AtVersion(int64(h.End)), int64(h.Step)
	}
	for v, err := range h.dataset.Walk(ctx, stops) {
		if err != nil {
			return err
		}
		if !h.ByFrame || math.Mod(v.Frame, h.Step) == 0 || v.Frame == h.End {
			visit(v)
		}
	}
	return nil
}
