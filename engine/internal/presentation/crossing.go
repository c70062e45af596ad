package presentation

import (
	"cmp"
	"math"

	"github.com/vinestore/vinestore/engine/internal/kinetic"
)

// Lines are values that move from time 0 to time 1, numbered from the lowest up at time 0.
type Lines struct {
	Values []kinetic.Line
	// End holds the rank of each at time 1. The two orders settle all ties between values.
	End []int32
}

// A crossing is the moment at which one line rises above another.
type crossing struct {
	// odds is t/(1-t) for the time t, rounded. Unlike t, it is as precise near the end as near the start.
	odds            float64
	rising, falling int32
}

// beforeAll comes before every crossing.
var beforeAll = crossing{-1, None, None}

// crossingOf takes two lines that start in this order, and end in the other.
func (l *Lines) crossingOf(rising, falling int32) crossing {
	a, b := l.Values[rising], l.Values[falling]
	if a.From == b.From {
		return crossing{0, rising, falling}
	}
	return crossing{(b.From - a.From) / math.Abs(a.To-b.To), rising, falling}
}

func (c crossing) time() float64 { return 1 / (1 + 1/c.odds) }

// isBefore puts all crossings in one order in which the lines can really make them, each between
// two neighbours. A Tracker relies on that, so it allows no rounding.
func (l *Lines) isBefore(x, y crossing) bool {
	const relative, absolute = 1 + 0x1p-49, 0x1p-1000 // bounds on the rounding of odds
	if x.odds*relative+absolute < y.odds {
		return true
	}
	return y.odds*relative+absolute >= x.odds && l.compareClose(x, y) < 0
}

// compareClose compares two crossings exactly. Where several lines meet at one instant, the lines
// fall into place one after another, from the lowest up, as in an insertion sort.
func (l *Lines) compareClose(x, y crossing) int {
	if x == y {
		return 0
	}
	xr, xf, yr, yf := l.Values[x.rising], l.Values[x.falling], l.Values[y.rising], l.Values[y.falling]
	byRising := int(l.End[y.rising] - l.End[x.rising])
	switch xAtStart, yAtStart := xr.From == xf.From, yr.From == yf.From; {
	case xAtStart && yAtStart:
		return cmp.Or(int(x.falling-y.falling), byRising)
	case xAtStart:
		return -1
	case yAtStart:
		return 1
	}
	if xr != yr || xf != yf {
		left, right := product{xf.From, xr.From, yr.To, yf.To}, product{yf.From, yr.From, xr.To, xf.To}
		if order := compareProducts(left, right); order != 0 {
			return order
		}
	}
	return cmp.Or(cmp.Compare(xf.From, yf.From), int(l.End[x.falling]-l.End[y.falling]), byRising)
}

// isBelow reports whether line a is below line b just after the crossing now.
func (l *Lines) isBelow(a, b int32, now crossing) bool {
	if (a < b) == (l.End[a] < l.End[b]) {
		return a < b
	}
	return (a < b) == l.isBefore(now, l.crossingOf(min(a, b), max(a, b)))
}
