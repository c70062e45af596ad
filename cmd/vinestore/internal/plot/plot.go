// Package plot draws a version of a dataset, or its history, as SVG, PNG or PDF.
package plot

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
	"github.com/vinestore/vinestore/store"
)

// Options says what to draw. A kind ignores those that it has no use for.
type Options struct {
	// Kind is the name of one of the Kinds.
	Kind string
	// Format is "svg", "png" or "pdf".
	Format string
	// When is the version to draw, or the last of a history.
	When store.When
	// From is the first version of a history; nil stands for version 0.
	From *store.When
	// Every is the step through a history, in versions; 0 leaves it to the kind.
	Every int64
	// Dim is 0, 1, 2, or -1 for all.
	Dim int
	// Types, unless empty, lists the types of bar to keep.
	Types []store.BarType
	// All also draws bars whose birth equals their death.
	All bool
	// MaxBars is the most bars or vines to draw; 0 leaves it to the kind. In a diagram or a plot of
	// lengths, bars that coincide count as one.
	MaxBars int
	// Distance gives the metric, and says what becomes of infinite bars.
	Distance store.DistanceOptions
	// Grid holds the values at which bars are counted; nil leaves them to the kind.
	Grid []float64
	// Title replaces the dataset's name and version above the plot.
	Title string
	// Width and Height are in centimetres; 0 leaves them to the kind.
	Width, Height float64
	// Keywords makes the notes name options as the Python package takes them, and not as flags.
	Keywords bool
	// Progress, if not nil, is told how much of a history has been read, from 0 to 1.
	Progress func(share float64)
}

// The least and greatest width and height, in centimetres.
const minSize, maxSize = 5, 100

// A Use is a set of the options that only some kinds have a use for.
type Use uint8

// The uses.
const (
	UsesBars     Use = 1 << iota // All and MaxBars
	UsesHistory                  // From, Every and Progress
	UsesDistance                 // Distance
	UsesGrid                     // Grid
)

// A Kind is one kind of plot, with its defaults.
type Kind struct {
	Name    string
	Uses    Use
	compose func(context.Context, subject) (figure, error)
	// two is the default size for a plot of two dimensions, and one that for a single dimension.
	two, one size
	// defaultBars is as many bars as can be told apart at the default size. maxBars bounds memory.
	defaultBars, maxBars int
}

// A size is in centimetres.
type size struct{ width, height float64 }

// Kinds lists the kinds of plot.
var Kinds = []Kind{
	{"barcode", UsesBars, barcodeFigure, size{16, 12}, size{16, 12}, 60, 100_000},
	{"diagram", UsesBars, diagramFigure, size{12, 13}, size{12, 13}, 5000, 100_000},
	{"lengths", UsesBars, lengthsFigure, size{16, 12}, size{16, 12}, 20_000, 100_000},
	{"betti", UsesGrid, bettiFigure, size{16, 12}, size{16, 8}, 0, 0},
	{"vines", UsesBars | UsesHistory, vinesFigure, size{16, 15}, size{16, 15}, 6, 1000},
	{"change", UsesHistory | UsesDistance, changeFigure, size{16, 12}, size{16, 8}, 0, 0},
	{"distances", UsesHistory | UsesDistance, distancesFigure, size{24, 12}, size{15, 14}, 0, 0},
	{"crocker", UsesHistory | UsesGrid, crockerFigure, size{16, 14}, size{16, 9}, 0, 0},
}

// KindNamed returns one of the Kinds, or an error that matches store.ErrInvalid.
func KindNamed(name string) (Kind, error) {
	for _, k := range Kinds {
		if k.Name == name {
			return k, nil
		}
	}
	return Kind{}, invalid("there is no plot of kind %q; the kinds are %s", name, strings.Join(KindsWith(0), ", "))
}

// KindsWith names the kinds that have all of some uses.
func KindsWith(uses Use) []string {
	var names []string
	for _, k := range Kinds {
		if k.Uses&uses == uses {
			names = append(names, k.Name)
		}
	}
	return names
}

func invalid(format string, args ...any) error {
	return fmt.Errorf("%w: %s", store.ErrInvalid, fmt.Sprintf(format, args...))
}

// usualSize returns the default size for so many dimensions. A third adds as much as the second does.
func (k Kind) usualSize(dims int) size {
	more := float64(dims - 1)
	return size{k.one.width + more*(k.two.width-k.one.width), k.one.height + more*(k.two.height-k.one.height)}
}

// complete checks the options and fills in the kind's defaults, for a dataset with so many dimensions.
func (k Kind) complete(o Options, dimensions int) (Options, error) {
	usual := k.usualSize(len(sample.Filter{Dim: o.Dim}.Dims(dimensions)))
	o.MaxBars = cmp.Or(o.MaxBars, k.defaultBars)
	o.Width, o.Height = cmp.Or(o.Width, usual.width), cmp.Or(o.Height, usual.height)
	if o.Progress == nil {
		o.Progress = func(float64) {}
	}
	fits := func(size float64) bool { return size >= minSize && size <= maxSize }
	switch {
	case o.Dim < sample.AllDims || o.Dim >= dimensions:
		return o, invalid("this dataset has bars in dimensions 0 to %d, not %d", dimensions-1, o.Dim)
	case k.Uses&UsesBars != 0 && (o.MaxBars < 0 || o.MaxBars > k.maxBars):
		return o, invalid("a %s plot draws from 1 to %d bars, not %d", o.Kind, k.maxBars, o.MaxBars)
	case !fits(o.Width) || !fits(o.Height):
		return o, invalid("a plot is from %d to %d cm wide and high, not %g by %g", minSize, maxSize, o.Width, o.Height)
	}
	return o, nil
}

// Write draws a plot of d to w. It writes nothing until the plot is complete.
// Bad options give an error that matches store.ErrInvalid.
func Write(ctx context.Context, w io.Writer, d *store.Dataset, o Options) error {
	k, err := KindNamed(o.Kind)
	if err != nil {
		return err
	}
	dimensions, err := d.Dimensions(ctx)
	if err != nil {
		return err
	}
	if o, err = k.complete(o, dimensions); err != nil {
		return err
	}
	s := subject{Options: o, dataset: d, width: vg.Length(o.Width) * vg.Centimeter, height: vg.Length(o.Height) * vg.Centimeter}
	canvas, err := newCanvas(o.Format, s.width, s.height)
	if err != nil {
		return err
	}
	if err := s.read(ctx); err != nil {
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
