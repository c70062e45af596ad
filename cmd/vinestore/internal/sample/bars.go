package sample

import (
	"iter"
	"math"
	"slices"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/exit"
	"github.com/vinestore/vinestore/engine/diagram"
	"github.com/vinestore/vinestore/store"
)

// AllDims is the Dim of a Filter that passes every dimension.
const AllDims = -1

// MaxDimensions is the most dimensions that have bars: those of components, tunnels and voids in a volume.
const MaxDimensions = 3

// A Filter says which bars or vines are wanted, and at most how many.
type Filter struct {
	Dim int
	// Types, unless empty, lists the types of bar.
	Types []store.BarType
	// Vines, unless empty, lists the only vines that Bars reads.
	Vines []int
	// All also passes bars whose birth equals their death.
	All   bool
	Limit int
}

// TakesDim reports whether the filter passes a dimension.
func (f Filter) TakesDim(dim int) bool { return f.Dim == AllDims || f.Dim == dim }

// Takes reports whether a bar has a dimension and a type that the filter passes.
func (f Filter) Takes(b *store.Bar) bool {
	return f.TakesDim(b.Dim) && (len(f.Types) == 0 || slices.Contains(f.Types, b.Type))
}

// Hides reports whether a bar is left out for having no length.
func (f Filter) Hides(b *store.Bar) bool { return !f.All && b.Birth == b.Death }

// Dims lists those that the filter passes, of a dataset with so many dimensions.
func (f Filter) Dims(dimensions int) []int {
	if f.Dim == AllDims {
		return []int{0, 1, 2}[:dimensions]
	}
	return []int{f.Dim}
}

// CheckDim refuses a dimension that a dataset lacks.
func (f Filter) CheckDim(name string, dimensions int) error {
	if f.Dim < dimensions {
		return nil
	}
	return exit.Usagef("%s has no dimension %d: only a volume has voids, and only with --fill", name, f.Dim)
}

// DiagramOptions returns the options for diagrams of the bars that the filter takes.
func (f Filter) DiagramOptions() diagram.Options {
	if f.Dim == AllDims {
		return diagram.Options{Types: f.Types}
	}
	return diagram.Options{Dims: []int{f.Dim}, Types: f.Types}
}

// A Barcode is the part of a barcode that a Filter lets through.
type Barcode struct {
	// Bars is in order of dimension, then longest first.
	Bars []store.Bar
	// Rows holds the place of each of Bars among all the bars of its dimension, from 0.
	Rows []int
	// Total counts the bars that Bars would hold without a limit.
	Total int
	// Hidden counts the bars left out because their birth equals their death.
	Hidden int
	// Extent covers the ends of every bar, wanted or not.
	Extent Extent
}

// Infinite reports whether nothing destroys a bar.
func Infinite(b store.Bar) bool { return math.IsInf(b.Death, 0) }

// Bars picks the longest of the bars, which must come in order of birth within
// a dimension: of two infinite bars, the one born first counts as longer.
func Bars(bars iter.Seq[store.Bar], f Filter) Barcode {
	var code Barcode
	type placedBar struct {
		bar store.Bar
		row int
	}
	var seen [MaxDimensions]int // by dimension
	picked := longest[placedBar]{limit: f.Limit}
	for b := range bars {
		seen[b.Dim]++
		code.Extent.Include(b.Birth)
		code.Extent.Include(b.Death)
		switch {
		case !f.Takes(&b):
		case f.Hides(&b):
			code.Hidden++
		default:
			code.Total++
			picked.add(classOf(b.Dim, Infinite(b)), math.Abs(b.Death-b.Birth), placedBar{b, seen[b.Dim] - 1})
		}
	}
	for _, p := range picked.items() {
		code.Bars, code.Rows = append(code.Bars, p.bar), append(code.Rows, p.row)
	}
	return code
}
