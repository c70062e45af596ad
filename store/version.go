package store

import (
	"context"
	"iter"
	"math"
	"sync"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/snapshot"
	"github.com/vinestore/vinestore/store/internal/care"
	"github.com/vinestore/vinestore/store/internal/history"
)

// A Version is a dataset at one point of its history, in memory. It never changes,
// and is safe for concurrent use.
type Version struct {
	Number int64
	// Frame is the number of the last frame reached. Inside a sweep or a series, its fraction
	// says how far the values have gone towards the next.
	Frame float64
	// Label is the frame's label, if the version is a frame.
	Label string

	datasetID uint64
	size      int
	traits    snapshot.Traits // of the dataset
	// barcode may take its time when it is first called.
	barcode                                      func() *engine.Barcode
	atFrame, dates, descending, extended, filled bool

	// Only a version of a series has these.
	series    *Series
	frame     func() *engine.Still
	numbering *engine.Numbering
	// Only the others have these.
	state  *engine.State
	values []float64 // of a sweep's carriers
}

// Read returns a version. That takes O(m) time, however long the history is.
func (d *Dataset) Read(ctx context.Context, when When) (*Version, error) {
	v, err := d.readStored(ctx, when)
	if err != nil {
		return nil, err
	}
	return d.filledAsDue(v)
}

// readStored is Read without the filling.
func (d *Dataset) readStored(ctx context.Context, when When) (v *Version, err error) {
	defer care.Guard(d.data, &err)
	h, err := history.Load(ctx, d.data)
	if err != nil {
		return nil, err
	}
	p, err := when.resolve(ctx, h)
	if err != nil {
		return nil, err
	}
	if h.Header.Series {
		c := h.SeriesCursor()
		if err := c.MoveTo(ctx, p.Version); err != nil {
			return nil, err
		}
		return seriesVersion(ctx, h, c, p.Moment)
	}
	c, err := h.Seek(ctx, p.Version)
	if err != nil {
		return nil, err
	}
	return stateVersion(ctx, h, c, c.State, p.Moment)
}

// seriesVersion returns the cursor's version, or a moment on the way from it to the next.
func seriesVersion(ctx context.Context, h history.History, c *history.SeriesCursor, moment float64) (v *Version, err error) {
	frame, numbering := c.Frame, c.Numbering.Clone()
	v = &Version{
		Number: c.Version, Frame: float64(c.Version) + moment, datasetID: h.ID, traits: h.Header.Traits, atFrame: moment == 0,
		descending: frame.Graph.Descending, extended: frame.Graph.Extended, series: c.Series, numbering: numbering,
		size: frameSize(c.Series, frame),
	}
	if v.atFrame {
		v.setFrame(frame)
		v.Label, err = c.Label(ctx)
		return v, err
	}
	next, err := c.FrameAt(ctx, c.Version+1)
	if err != nil {
		return nil, err
	}
	barcode, err := frame.Between(ctx, next, numbering, moment)
	if err != nil {
		return nil, err
	}
	v.frame, v.barcode = func() *engine.Still { return frame.Toward(next, moment) }, func() *engine.Barcode { return barcode }
	return v, nil
}

// frameSize counts the vertices and edges of a frame, absent ones too. It overestimates a grid, whose
// pixels at the border have fewer neighbours.
func frameSize(series *Series, frame *engine.Still) int {
	if series.Grid == nil {
		return len(frame.Graph.Names) + len(frame.Graph.Edges)
	}
	return len(frame.Values) * (1 + max(series.Neighbours/2, len(series.Grid)))
}

// setFrame makes a version that of a frame of its series.
func (v *Version) setFrame(frame *engine.Still) {
	v.frame = func() *engine.Still { return frame }
	v.barcode = sync.OnceValue(func() *engine.Barcode { return frame.Barcode(v.numbering) })
}

// stateVersion returns the cursor's version. That keeps state, which must be the cursor's and must
// not change any more. Inside a sweep, a moment of 0 stands for the moment of the version's switch.
func stateVersion(ctx context.Context, h history.History, c *history.Cursor, state *engine.State, moment float64) (*Version, error) {
	v := &Version{Number: c.Version, Frame: float64(c.Frame.Number), datasetID: h.ID, traits: h.Header.Traits, size: len(state.Order), state: state, values: state.Frame}
	v.atFrame = c.Frame.Version == c.Version && moment == 0
	if v.atFrame {
		v.Label = c.Frame.Label
	} else if state.Graph != nil {
		next, err := c.NextValues(ctx)
		if err != nil {
			return nil, err
		}
		if moment == 0 {
			moment = state.Moment(next)
		}
		v.Frame, v.values = v.Frame+moment, state.CarrierValues(next, moment)
	}
	barcode := state.Barcode(v.values)
	v.barcode = func() *engine.Barcode { return barcode }
	v.dates, v.descending, v.extended = state.Dates, state.Descends(), state.Graph != nil && state.Graph.Extended
	return v, nil
}

// Dates reports whether values are seconds since the Unix epoch.
func (v *Version) Dates() bool { return v.dates }

// Descending reports whether values run downwards.
func (v *Version) Descending() bool { return v.descending }

// Extended reports whether the bars are those of extended persistence.
func (v *Version) Extended() bool { return v.extended }

// Size returns roughly how many events the version has, without listing them. The time and memory
// that its bars take grow with that number.
func (v *Version) Size() int { return v.size }

// Filtration returns the events with their values. It shares its names and values
// with the Version, so do not change those.
func (v *Version) Filtration() Filtration { return v.barcode().Filtration() }

// Bars yields every bar, also those whose birth equals their death, by dimension
// and then by the position of their birth. Holes of length zero are left out.
func (v *Version) Bars() iter.Seq[Bar] { return v.barcode().Bars() }

// BarsUpTo is Bars without the dimensions above dim. Up to dimension 0 it looks for no holes.
func (v *Version) BarsUpTo(dim int) iter.Seq[Bar] { return v.barcode().BarsUpTo(dim) }

// BarsOf yields those of the bars that belong to some vines, far faster than Bars finds them.
func (v *Version) BarsOf(vines ...int) iter.Seq[Bar] { return v.barcode().BarsOf(vines...) }

// Points yields the bars whose birth differs from their death, in no fixed order and without
// their vines or cells. For a frame of a series that is several times faster than Bars.
func (v *Version) Points() iter.Seq[Point] { return v.PointsUpTo(math.MaxInt) }

// PointsUpTo is Points without the dimensions above dim. Up to dimension 0 it looks for no holes.
func (v *Version) PointsUpTo(dim int) iter.Seq[Point] {
	if v.isSeriesFrame() {
		return v.frame().PointsUpTo(dim)
	}
	return pointsOf(v.BarsUpTo(dim), false)
}

// pointsOf yields the point of each bar that has a length, or with all of every bar.
func pointsOf(bars iter.Seq[Bar], all bool) iter.Seq[Point] {
	return func(yield func(Point) bool) {
		for b := range bars {
			if (all || b.Birth != b.Death) && !yield(Point{Dim: b.Dim, Type: b.Type, Birth: b.Birth, Death: b.Death}) {
				return
			}
		}
	}
}

func (v *Version) isSeriesFrame() bool { return v.series != nil && v.atFrame }

// Intervals yields every bar in the paper's closed indices, by dimension and then birth.
func (v *Version) Intervals() iter.Seq[Interval] { return v.barcode().Intervals() }

// Cycles yields a representative cycle for each of the vines, or for every bar that
// has one if no vine is named. A vine that is not there, has dimension 0 or is a
// relative bar gives ErrInvalid, before any cycle.
func (v *Version) Cycles(vines ...int) iter.Seq2[Cycle, error] { return v.barcode().Cycles(vines...) }

// Components returns the components of the graph at a value, oldest first. What is added or
// deleted at that very value is there. Those of a zigzag have the vine -1.
func (v *Version) Components(x float64) ([]Component, error) { return v.barcode().Components(x) }

// Component returns the vertices of a bar of dimension 0, or of a relative bar, just
// before it dies, or the pixels inside a hole or a void of a grid. Any other vine gives ErrInvalid.
// [engine.Barcode.Component] has the details.
func (v *Version) Component(vine int) (Component, error) { return v.barcode().Component(vine) }

// MergeForest returns the merge forest of the additions, by position. Its leaves
// are the vertices, and its inner nodes the edges that join two components.
func (v *Version) MergeForest() []ForestNode { return v.barcode().MergeForest() }

// SpanningForest returns the edges of the minimum spanning forest of all that is
// ever added, by position. Each lifetime of a vertex counts as a vertex.
func (v *Version) SpanningForest() []ForestNode { return v.barcode().SpanningForest() }
