package sample

import (
	"iter"
	"math"

	"github.com/vinestore/vinestore/store"
)

// BothDims is the Dim of a Filter that passes both dimensions.
const BothDims = -1

// A Filter says which bars or vines are wanted, and at most how many.
type Filter struct {
	Dim int
	// All also passes bars whose birth equals their death.
	All   bool
	Limit int
}

func (f Filter) wantsDim(dim int) bool { return f.Dim == BothDims || f.Dim == dim }

// An Extent is the range of some finite values. The zero Extent has none.
type Extent struct {
	Min, Max float64
	Known    bool
}

// Include widens the extent to hold x, unless x is infinite.
func (e *Extent) Include(x float64) {
	switch {
	case math.IsInf(x, 0):
	case !e.Known:
		*e = Extent{Min: x, Max: x, Known: true}
	case x < e.Min:
		e.Min = x
	case x > e.Max:
		e.Max = x
	}
}

// A Barcode is the part of a barcode that a Filter lets through.
type Barcode struct {
	// Bars is in order of dimension, then longest first.
	Bars []store.Bar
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
	picked := longest[store.Bar]{limit: f.Limit}
	for b := range bars {
		code.Extent.Include(b.Birth)
		code.Extent.Include(b.Death)
		switch {
		case !f.wantsDim(b.Dim):
		case b.Birth == b.Death && !f.All:
			code.Hidden++
		default:
			code.Total++
			picked.add(kindOf(b.Dim, Infinite(b)), math.Abs(b.Death-b.Birth), b)
		}
	}
	code.Bars = picked.items()
	return code
}
