// Package plot draws a dataset's barcode, persistence diagram or vines as SVG,
// PNG or PDF.
package plot

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"strconv"

	"gonum.org/v1/plot/vg"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/plot/sample"
	"github.com/vinestore/vinestore/store"
)

// Options says what to draw.
type Options struct {
	// Kind is "barcode", "diagram" or "vines".
	Kind string
	// Format is "svg", "png" or "pdf".
	Format string
	// When is the version to draw. Vines run from version 0 to it.
	When store.When
	// Dim is 0, 1, or -1 for both.
	Dim int
	// All also draws bars whose birth equals their death.
	All bool
	// MaxBars is the most bars or vines to draw; 0 leaves it to the kind.
	MaxBars int
	// Title replaces the dataset's name and version above the plot.
	Title string
	// Width and Height are in centimetres; 0 leaves them to the kind.
	Width, Height float64
}

// The least and greatest width and height, in centimetres.
const minSize, maxSize = 5, 100

// A kind is one kind of plot, with its defaults.
type kind struct {
	compose       func(context.Context, subject) (figure, error)
	width, height float64
	// defaultBars stay apart at the default size, and maxBars bounds memory.
	defaultBars, maxBars int
}

func kindNamed(name string) (kind, error) {
	switch name {
	case "barcode":
		return kind{barcodeFigure, 16, 12, 60, 100_000}, nil
	case "diagram":
		return kind{diagramFigure, 12, 13, 5000, 100_000}, nil
	case "vines":
		return kind{vinesFigure, 16, 15, 6, 1000}, nil
	}
	return kind{}, invalid("there is no plot of kind %q; the kinds are barcode, diagram and vines", name)
}

func invalid(format string, args ...any) error {
	return fmt.Errorf("%w: %s", store.ErrInvalid, fmt.Sprintf(format, args...))
}

// complete checks the options and fills in the kind's defaults.
func (k kind) complete(o Options) (Options, error) {
	o.MaxBars = cmp.Or(o.MaxBars, k.defaultBars)
	o.Width, o.Height = cmp.Or(o.Width, k.width), cmp.Or(o.Height, k.height)
	fits := func(size float64) bool { return size >= minSize && size <= maxSize }
	switch {
	case o.Dim < sample.BothDims || o.Dim > 1:
		return o, invalid("a graph has bars in dimensions 0 and 1, not %d", o.Dim)
	case o.MaxBars < 0 || o.MaxBars > k.maxBars:
		return o, invalid("a %s plot draws from 1 to %d bars, not %d", o.Kind, k.maxBars, o.MaxBars)
	case !fits(o.Width) || !fits(o.Height):
		return o, invalid("a plot is from %d to %d cm wide and high, not %g by %g", minSize, maxSize, o.Width, o.Height)
	}
	return o, nil
}

// A subject is the version that a figure shows.
type subject struct {
	dataset       *store.Dataset
	info          store.Info
	version       *store.Version
	filter        sample.Filter
	width, height vg.Length
}

// Write draws a plot of d to w. It writes nothing until the plot is complete.
// Bad options give an error that matches store.ErrInvalid.
func Write(ctx context.Context, w io.Writer, d *store.Dataset, o Options) error {
	k, err := kindNamed(o.Kind)
	if err != nil {
		return err
	}
	if o, err = k.complete(o); err != nil {
		return err
	}
	s := subject{
		dataset: d,
		filter:  sample.Filter{Dim: o.Dim, All: o.All, Limit: o.MaxBars},
		width:   vg.Length(o.Width) * vg.Centimeter,
		height:  vg.Length(o.Height) * vg.Centimeter,
	}
	canvas, err := newCanvas(o.Format, s.width, s.height)
	if err != nil {
		return err
	}
	if s.version, err = d.Read(ctx, o.When); err != nil {
		return err
	}
	if s.info, err = d.Info(ctx); err != nil {
		return err
	}
	f, err := k.compose(ctx, s)
	if err != nil {
		return err
	}
	f.title = cmp.Or(o.Title, f.title)
	f.draw(canvas)
	_, err = canvas.WriteTo(w)
	return err
}

// moment names the version as its user knows it: by frame if there are several.
func (s subject) moment() string {
	v := s.version
	frame := "frame " + strconv.FormatFloat(v.Frame, 'g', 8, 64)
	switch {
	case v.Label != "":
		return frame + " (" + v.Label + ")"
	case s.info.Kind == store.KindSweep || s.info.Kind == store.KindExtended:
		return frame
	}
	return "version " + strconv.FormatInt(v.Number, 10)
}

// barFigure picks the bars of a barcode or diagram, and starts its figure.
func (s subject) barFigure() ([]store.Bar, figure) {
	code := sample.Bars(s.version.Bars(), s.filter)
	f := figure{title: s.info.Name + ", " + s.moment()}
	switch {
	case len(code.Bars) < code.Total:
		f.notes = append(f.notes, longestNote(len(code.Bars), code.Total, "bars"))
	case code.Total == 0 && code.Hidden > 0:
		f.notes = append(f.notes, "No bars, apart from "+grouped(int64(code.Hidden))+" of length zero.")
	case code.Total == 0:
		f.notes = append(f.notes, "No bars.")
	}
	return code.Bars, f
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
	return newScale(extent, s.version.Dates(), s.version.Descending(), infinite)
}
