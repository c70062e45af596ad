// Package diagram measures persistence diagrams: bottleneck and Wasserstein
// distances, Betti curves and summaries.
//
// The distances follow the definitions of GUDHI, and are exact unless a
// [Metric] allows a tolerance. Package store makes a [Diagram] of any version
// of a dataset, and [New] makes one of any bars.
package diagram

import (
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/vinestore/vinestore/engine"
)

const (
	dimensions = 3
	barTypes   = engine.ExtendedMinus + 1
)

// Options say which bars a diagram holds. The zero value takes all as they are.
type Options struct {
	// Dims and Types, unless empty, list the dimensions and types to keep.
	Dims  []int
	Types []engine.BarType
	// DropInfinite leaves the infinite bars out.
	DropInfinite bool
	// EndInfinite, if not nil, is the value at which the infinite bars end.
	// Those that are not born before it are left out.
	EndInfinite *float64
}

// Check returns an error that matches [engine.ErrInvalid] if the options make no sense.
func (o Options) Check() error {
	switch {
	case slices.ContainsFunc(o.Dims, func(dim int) bool { return !isDimension(dim) }):
		return invalidf("bars have dimension 0, 1 or 2, and the dimensions asked for are %v", o.Dims)
	case slices.ContainsFunc(o.Types, func(t engine.BarType) bool { return t >= barTypes }):
		return invalidf("not all of %v are types of bar", o.Types)
	case o.EndInfinite != nil && o.DropInfinite:
		return invalidf("infinite bars cannot be both dropped and ended")
	case o.EndInfinite != nil && !isFinite(*o.EndInfinite):
		return invalidf("infinite bars cannot end at %v", *o.EndInfinite)
	}
	return nil
}

// A Diagram holds the bars of dimensions 0 to 2, and has none in any other. It
// never changes, and is safe for concurrent use.
type Diagram struct {
	descending bool
	bars       [dimensions][barTypes]group
	sorted     [dimensions]sortedBars
}

// A group holds the bars of one dimension and type.
type group struct {
	finite []interval
	// births holds those of the infinite bars, in ascending order.
	births []float64
}

type interval struct{ birth, death float64 }

// New makes a diagram. Descending says that the infinite bars, whose death is
// +Inf, run downwards. Any bar's death may lie below its birth.
//
// Bars of length zero add nothing to a distance or a summary. One that is closed
// at both ends counts in the Betti number at its value.
func New(points iter.Seq[engine.Point], descending bool, o Options) (*Diagram, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	var keeps [dimensions][barTypes]bool
	for dim := range keeps {
		for t := range barTypes {
			keeps[dim][t] = (len(o.Dims) == 0 || slices.Contains(o.Dims, dim)) && (len(o.Types) == 0 || slices.Contains(o.Types, t))
		}
	}
	d := &Diagram{descending: descending}
	for p := range points {
		infinite := p.Death > math.MaxFloat64
		if !isDimension(p.Dim) || p.Type >= barTypes || !isFinite(p.Birth) || !infinite && !isFinite(p.Death) {
			return nil, invalidf("there can be no %v bar of dimension %d from %v to %v", p.Type, p.Dim, p.Birth, p.Death)
		}
		switch g := &d.bars[p.Dim][p.Type]; {
		case !keeps[p.Dim][p.Type] || infinite && o.DropInfinite:
		case infinite && o.EndInfinite == nil:
			if len(g.births) == cap(g.births) {
				// A dense graph has very many cycles, and append would copy them five times.
				g.births = slices.Grow(g.births, len(g.births)+1)
			}
			g.births = append(g.births, p.Birth)
		case infinite:
			if end := *o.EndInfinite; d.forward(p.Birth) < d.forward(end) {
				g.finite = append(g.finite, interval{p.Birth, end})
			}
		case p.Birth != p.Death || closedBirth(p.Type) && closedDeath(p.Type):
			g.finite = append(g.finite, interval{p.Birth, p.Death})
		}
	}
	for dim := range d.bars {
		for _, g := range d.groups(dim) {
			// They mostly come in the order of the filtration, which sorts in one pass.
			if descending {
				slices.Reverse(g.births)
			}
			slices.Sort(g.births)
		}
	}
	return d, nil
}

// Len returns the number of bars in a dimension, without those of length zero.
func (d *Diagram) Len(dim int) int {
	count := 0
	for _, g := range d.groups(dim) {
		count += len(g.births)
		for _, bar := range g.finite {
			if bar.birth != bar.death {
				count++
			}
		}
	}
	return count
}

// Bounds returns the lowest and the highest finite end of any bar, and whether
// there is a bar.
func (d *Diagram) Bounds() (low, high float64, ok bool) {
	low, high = math.Inf(1), math.Inf(-1)
	for dim := range dimensions {
		for _, g := range d.groups(dim) {
			for _, bar := range g.finite {
				low, high = min(low, bar.birth, bar.death), max(high, bar.birth, bar.death)
			}
			if len(g.births) > 0 {
				low, high = min(low, g.births[0]), max(high, g.births[len(g.births)-1])
			}
		}
	}
	if low > high {
		return 0, 0, false
	}
	return low, high, true
}

// groups returns the bars of a dimension, indexed by type.
func (d *Diagram) groups(dim int) []group {
	if !isDimension(dim) {
		return nil
	}
	return d.bars[dim][:]
}

// forward maps values to an axis on which the filtration runs upwards, and back.
func (d *Diagram) forward(x float64) float64 {
	if d.descending {
		return 0 - x // unlike -x, this keeps 0 positive
	}
	return x
}

// closedBirth and closedDeath agree with engine.Bar.AliveAt.
func closedBirth(t engine.BarType) bool { return t != engine.OpenClosed && t != engine.OpenOpen }

func closedDeath(t engine.BarType) bool {
	return t == engine.ClosedClosed || t == engine.OpenClosed || t == engine.ExtendedPlus
}

func isDimension(dim int) bool { return dim >= 0 && dim < dimensions }

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// An inputError matches engine.ErrInvalid.
type inputError string

func (e inputError) Error() string { return string(e) }

func (inputError) Is(target error) bool { return target == engine.ErrInvalid }

func invalidf(format string, args ...any) error { return inputError(fmt.Sprintf(format, args...)) }
