package engine

import "strconv"

// A BarType says what kind of ends a bar has.
type BarType uint8

// An end is closed if the graph there is the larger of the two around its
// event: an addition makes a closed birth, and a deletion a closed death. An
// infinite end is open. Extended persistence has four types of its own.
const (
	ClosedClosed BarType = iota
	ClosedOpen
	OpenClosed
	OpenOpen
	Ordinary
	Relative
	ExtendedPlus
	ExtendedMinus
)

var barTypeNames = [...]string{
	"closed-closed", "closed-open", "open-closed", "open-open", "ordinary", "relative", "extended+", "extended-",
}

func (t BarType) String() string {
	if int(t) < len(barTypeNames) {
		return barTypeNames[t]
	}
	return "BarType(" + strconv.Itoa(int(t)) + ")"
}

// NoVine is the Vine of a bar that is not followed: a hole outside a filled series, or any bar of a
// series without vines.
const NoVine = -1

// A Bar is one interval of a barcode, in the values of its filtration.
type Bar struct {
	// Vine is the number that the bar keeps through its history, or NoVine.
	Vine int
	Dim  int
	// Death is +Inf if nothing destroys the bar. It lies below Birth in a
	// descending filtration, and in some bars of extended persistence.
	Birth, Death float64
	Type         BarType
	// Destroyer is zero if nothing destroys the bar.
	Creator, Destroyer Cell
}

// AliveAt reports whether the value x lies in the bar, minding which of its
// ends are closed. Descending says that an infinite bar runs downwards.
func (b Bar) AliveAt(x float64, descending bool) bool {
	switch {
	case x == b.Birth && x == b.Death:
		return b.Type == ClosedClosed || b.Type == ExtendedPlus
	case x == b.Birth:
		return b.Type != OpenClosed && b.Type != OpenOpen
	case x == b.Death:
		return b.Type == ClosedClosed || b.Type == OpenClosed || b.Type == ExtendedPlus
	case b.Destroyer == Cell{} && descending:
		return x < b.Birth
	default:
		return min(b.Birth, b.Death) < x && x < max(b.Birth, b.Death)
	}
}

// An Interval is a bar in the paper's closed indices. Graph 0 is empty and
// event i leads to graph i+1; the bar is alive in the graphs Birth to Death.
type Interval struct{ Dim, Birth, Death int }
