package sample

import (
	"iter"
	"math"
	"slices"

	"github.com/vinestore/vinestore/engine/diagram"
	"github.com/vinestore/vinestore/store"
)

// BothDims is the Dim of a Filter that passes both dimensions.
const BothDims = -1

// A Filter says which bars or vines are wanted, and at most how many.
type Filter struct {
	Dim int
	// Types, unless empty, lists the types of bar.
	Types []store.BarType
	// All also passes bars whose birth equals their death.
	All   bool
	Limit int
}

// TakesDim reports whether the filter passes a dimension.
func (f Filter) TakesDim(dim int) bool { return f.Dim == BothDims || f.Dim == dim }

// Takes reports whether a bar has a dimension and a type that the filter passes.
func (f Filter) Takes(b *store.Bar) bool {
	return f.TakesDim(b.Dim) && (len(f.Types) == 0 || slices.Contains(f.Types, b.Type))
}

// Hides reports whether a bar is left out for having no length.
func (f Filter) Hides(b *store.Bar) bool { return !f.All && b.Birth == b.Death }

// Dims lists the dimensions that the filter passes.
func (f Filter) Dims() []int {
	if f.Dim == BothDims {
		return []int{0, 1}
	}
	return []int{f.Dim}
}

// DiagramOptions returns the options for diagrams of the bars that the filter takes.
func (f Filter) DiagramOptions() diagram.Options {
	return diagram.Options{Dims: f.Dims(), Types: f.Types}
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
	var seen [2]int // by dimension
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
