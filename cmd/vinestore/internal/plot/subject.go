package plot

import (
	"context"
	"strconv"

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
	s.info, err = s.dataset.Info(ctx)
	return err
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
		return frame + " (" + m.Label + ")"
	case m.Label != "" || sample.Swept(s.info):
		return frame
	}
	return "version " + strconv.FormatInt(m.Version, 10)
}

// barFigure picks the bars of a barcode or diagram, and starts its figure.
func (s subject) barFigure(ctx context.Context) ([]store.Bar, figure, error) {
	if err := s.filter().Prepare(ctx, s.version); err != nil {
		return nil, figure{}, err
	}
	code := sample.Bars(s.filter().Bars(s.version), s.filter())
	f := figure{title: s.info.Name + ", " + s.moment()}
	switch {
	case len(code.Bars) < code.Total:
		f.notes = append(f.notes, longestNote(len(code.Bars), code.Total, "bars"))
	case code.Total == 0 && code.Hidden > 0:
		f.notes = append(f.notes, "No bars, apart from "+grouped(int64(code.Hidden))+" of length zero.")
	case code.Total == 0:
		f.notes = append(f.notes, "No bars.")
	}
	return code.Bars, f, nil
}

// scale returns a scale for the dataset's values.
func (s subject) scale(extent sample.Extent, infinite bool) scale {
	return newScale(extent, s.version.Dates(), s.version.Descending(), infinite)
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
