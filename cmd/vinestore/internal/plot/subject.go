package plot

import (
	"context"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
	"github.com/vinestore/vinestore/store"
)

// A subject is what a figure shows: a version, or the history from start up to that version.
type subject struct {
	Options
	dataset       *store.Dataset
	info          store.Info
	start         sample.Moment
	version       *store.Version
	width, height vg.Length
	clock         sample.Clock
	// dates says that values are drawn as dates.
	dates bool
}

func (s *subject) read(ctx context.Context) (err error) {
	if s.version, err = s.dataset.Read(ctx, s.When); err != nil {
		return err
	}
	if s.From != nil {
		first, err := s.dataset.Read(ctx, *s.From)
		if err != nil {
			return err
		}
		s.start = sample.MomentOf(first)
		if first.Number > s.version.Number {
			return invalid("the range from version %d to version %d runs backwards", first.Number, s.version.Number)
		}
	}
	if s.info, err = s.dataset.Info(ctx); err != nil {
		return err
	}
	s.clock, err = sample.ClockOf(ctx, s.dataset)
	s.dates = s.version.Dates() || s.hasUnixTimes()
	return err
}

// hasUnixTimes reports whether the values are the times of a file that had its dates as plain numbers.
func (s subject) hasUnixTimes() bool {
	if !s.clock.Seconds || sample.Swept(s.info) {
		return false
	}
	var times sample.Extent
	for p := range s.version.PointsUpTo(0) {
		times.Include(p.Birth)
		times.Include(p.Death)
	}
	return s.clock.IsUnixTime(times.Min) && s.clock.IsUnixTime(times.Max)
}

// spell picks the name of an option that the reader of a note can type.
func (s subject) spell(flag, keyword string) string {
	if s.Keywords {
		return keyword
	}
	return flag
}

// shownLabel returns a frame's label as it is drawn, which for a Unix time is its date.
func (s subject) shownLabel(label string) string {
	if seconds, ok := s.clock.UnixTime(label); ok {
		return strings.TrimSuffix(valueText(seconds, true), " 00:00:00")
	}
	return label
}

func (s subject) filter() sample.Filter {
	return sample.Filter{Dim: s.Dim, Types: s.Types, All: s.All, Limit: s.MaxBars}
}

func (s subject) dims() []int { return s.filter().Dims(s.version.Dimensions()) }

// pass returns the function that reports progress in pass i, counted from 0, of n passes over the history.
func (s subject) pass(i, n int) func(float64) {
	return func(share float64) { s.Progress((float64(i) + share) / float64(n)) }
}

// moment names the version for a title: as a frame if it has a label or follows frames of values, else by number.
func (s subject) moment() string {
	m := sample.MomentOf(s.version)
	frame := "frame " + strconv.FormatFloat(m.Frame, 'g', 8, 64)
	switch {
	case m.Labelled():
		return frame + " (" + s.shownLabel(m.Label) + ")"
	case m.Label != "" || sample.Swept(s.info):
		return frame
	}
	return "version " + strconv.FormatInt(m.Version, 10)
}

// barFigure picks the bars of a barcode, and starts its figure.
func (s subject) barFigure(ctx context.Context) ([]store.Bar, figure, error) {
	if err := s.filter().Prepare(ctx, s.version); err != nil {
		return nil, figure{}, err
	}
	code := sample.Bars(s.filter().Bars(s.version), s.filter())
	return code.Bars, s.versionFigure(len(code.Bars), code.Total, code.Hidden), nil
}

// spotFigure is barFigure for a plot that draws bars as points.
func (s subject) spotFigure(ctx context.Context) ([]sample.Spot, figure, error) {
	if err := s.filter().Prepare(ctx, s.version); err != nil {
		return nil, figure{}, err
	}
	spots, total, hidden := sample.Spots(s.filter().Bars(s.version), s.filter())
	shown := 0
	for _, spot := range spots {
		shown += spot.Count
	}
	return spots, s.versionFigure(shown, total, hidden), nil
}

// barsOf returns one bar of each spot.
func barsOf(spots []sample.Spot) []store.Bar {
	bars := make([]store.Bar, len(spots))
	for i, spot := range spots {
		bars[i] = spot.Bar
	}
	return bars
}

// versionFigure starts a figure that shows some of a version's bars, and hides those of length zero.
func (s subject) versionFigure(shown, total, hidden int) figure {
	f := figure{title: s.info.Name + ", " + s.moment()}
	switch {
	case shown < total:
		f.notes = append(f.notes, longestNote(shown, total, "bars"))
	case total == 0 && hidden > 0:
		f.notes = append(f.notes, "No bars, apart from "+grouped(int64(hidden))+" of length zero.")
	case total == 0:
		f.notes = append(f.notes, "No bars.")
	}
	return f
}

// scale returns a scale for the dataset's values.
func (s subject) scale(extent sample.Extent, infinite bool) scale {
	return newScale(extent, s.dates, s.version.Descending(), infinite)
}

// valueScale returns a scale that holds the ends of the bars.
func (s subject) valueScale(bars []store.Bar) scale {
	var extent sample.Extent
	infinite := false
	for _, b := range bars {
		extent.Include(b.Birth)
		extent.Include(b.Death)
		infinite = infinite || sample.Infinite(b)
	}
	return s.scale(extent, infinite)
}

// panelHeight is about the height of each of n panels, one above another.
func (s subject) panelHeight(n int) vg.Length {
	return max(minStripHeight/2, (s.height-1.5*axisRoom)/vg.Length(n)-pageMargin)
}
