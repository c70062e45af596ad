package sample

import (
	"context"
	"errors"
	"iter"
	"math"
	"strconv"

	"github.com/vinestore/vinestore/store"
)

const (
	// eventBudget bounds the events read in one pass over a history, since
	// each sample costs time in proportion to the filtration.
	eventBudget = 20_000_000
	minSamples  = 10
	// Reading one version from scratch takes about as long as walking past seekEvents events.
	seekEvents = 20_000
	// A short sweep gets at most maxPerFrame samples from one frame to the next,
	// and maxBetween in all, since each takes a search.
	maxPerFrame, maxBetween = 16, 64
	// A series stores nothing between its frames, and must compute each such moment. So it is
	// sampled there only if it has at most maxBetweenEvents events.
	maxBetweenEvents = 5000
)

// Affordable returns how many samples of a dataset can be read in a few
// seconds, or wanted if that is fewer.
func Affordable(info store.Info, wanted int) int {
	return min(wanted, max(minSamples, eventBudget/max(1, info.Events)))
}

// A Moment is a point in a history. The viewer's replies hold it as JSON.
type Moment struct {
	Version int64   `json:"version"`
	Frame   float64 `json:"frame"`
	Label   string  `json:"label"`
}

// MomentOf returns the moment of a version.
func MomentOf(v *store.Version) Moment { return Moment{v.Number, v.Frame, v.Label} }

// Labelled reports whether the moment has a label that says more than its frame's number.
func (m Moment) Labelled() bool {
	number, err := strconv.ParseFloat(m.Label, 64)
	return m.Label != "" && (err != nil || number != m.Frame)
}

// A Unit is what the time axis of a history counts.
type Unit string

// The units.
const (
	Frames   Unit = "frame"
	Versions Unit = "version"
)

// UnitOf returns Frames, unless the history has switches that belong to no frame.
func UnitOf(info store.Info) Unit {
	if Swept(info) || info.Head > 0 && info.Head == info.Frames-1 {
		return Frames
	}
	return Versions
}

// Swept reports whether a dataset follows frames of values, and so has moments between them.
func Swept(info store.Info) bool {
	return info.Kind == store.KindSweep || info.Kind == store.KindExtended || info.Kind == store.KindSeries
}

// Time returns the frame or the version of a moment.
func (u Unit) Time(m Moment) float64 {
	if u == Frames {
		return m.Frame
	}
	return float64(m.Version)
}

// A History is an evenly spaced sample of a dataset's past.
type History struct {
	Dataset *store.Dataset
	Info    store.Info
	Unit    Unit
	// Start and End are the first and last times, and Step the distance between samples.
	Start, End, Step float64
	// Progress, if not nil, is told how much of a pass is done, from 0 to 1.
	Progress func(share float64)
}

// NewHistory plans at most limit samples, but at least two, from start to end.
// A short sweep is also sampled between its frames, where its vines bend.
func NewHistory(d *store.Dataset, info store.Info, start, end Moment, limit int) History {
	unit := UnitOf(info)
	h := History{Dataset: d, Info: info, Unit: unit, Start: unit.Time(start), End: unit.Time(end)}
	gaps, length := float64(max(1, limit-1)), h.End-math.Floor(h.Start)
	h.Step = max(1, math.Ceil(length/gaps))
	between := Swept(info) && !info.NoVines && (info.Kind != store.KindSeries || info.Events <= maxBetweenEvents)
	for between && h.Step <= 1 && h.Step > 1.0/maxPerFrame && 2*length/h.Step <= min(gaps, maxBetween) {
		h.Step /= 2
	}
	return h
}

// Sampled reports whether whole frames or versions are passed over.
func (h History) Sampled() bool { return h.Step > 1 }

// versions reads the samples in order. It passes over versions that a repair could not save.
func (h History) versions(ctx context.Context) iter.Seq2[*store.Version, error] {
	samples := h.seek(ctx)
	if h.Step == 1 || h.Step > 1 && (h.stepsByVersion() || h.Step*float64(h.Info.Events) <= seekEvents) {
		samples = h.walk(ctx)
	}
	return func(yield func(*store.Version, error) bool) {
		for v, err := range samples {
			if err == nil && h.Progress != nil && h.End > h.Start {
				h.Progress((h.Unit.Time(MomentOf(v)) - h.Start) / (h.End - h.Start))
			}
			if !yield(v, err) || err != nil {
				return
			}
		}
	}
}

// stepsByVersion reports whether Step counts versions, as it also does if each version is a frame.
func (h History) stepsByVersion() bool { return h.Unit == Versions || h.Info.Head == h.Info.Frames-1 }

func (h History) when(time float64) store.When {
	if h.Unit == Versions || time == 0 {
		return store.AtVersion(int64(time))
	}
	return store.AtFrame(time)
}

// seek reads each sample from scratch, which is faster than walk for long steps.
func (h History) seek(ctx context.Context) iter.Seq2[*store.Version, error] {
	return func(yield func(*store.Version, error) bool) {
		first := math.Floor(h.Start)
		for i := int((h.Start - first) / h.Step); ; i++ {
			time := min(max(h.Start, first+float64(i)*h.Step), h.End)
			v, err := h.Dataset.Read(ctx, h.when(time))
			lost := len(h.Info.Lost) > 0 && errors.Is(err, store.ErrNotFound)
			if !lost && !yield(v, err) || time == h.End {
				return
			}
		}
	}
}

// walk goes from each sample to the next.
func (h History) walk(ctx context.Context) iter.Seq2[*store.Version, error] {
	stops := store.WalkOptions{From: h.when(h.Start), To: h.when(h.End)}
	if h.stepsByVersion() {
		stops.Every = int64(h.Step)
		return h.Dataset.Walk(ctx, stops)
	}
	return func(yield func(*store.Version, error) bool) {
		for v, err := range h.Dataset.Walk(ctx, stops) {
			wanted := err != nil || v.Frame == h.Start || v.Frame == h.End || math.Mod(v.Frame-math.Floor(h.Start), h.Step) == 0
			if wanted && !yield(v, err) {
				return
			}
		}
	}
}
