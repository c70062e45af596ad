package plot

import (
	"math"
	"strings"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
)

// Places on an axis that runs from 0 to 1.
const axisMargin, usualInfinityGap = 0.03, 0.08

// A scale places values on an axis from 0 to 1, in the order in which the
// filtration passes them.
type scale struct {
	low, high         float64
	dates, descending bool
	// infinite keeps the far end of the axis for a line of infinity.
	infinite bool
	// infinityGap is the distance of that line from the last finite value.
	infinityGap float64
	// margin is left free at each end.
	margin float64
	// whole keeps the ticks to whole numbers.
	whole bool
}

func newScale(e sample.Extent, dates, descending, infinite bool) scale {
	if !e.Known {
		e.Min, e.Max = 0, 1
	}
	return scale{low: e.Min, high: e.Max, dates: dates, descending: descending, infinite: infinite, infinityGap: usualInfinityGap, margin: axisMargin}
}

// single reports whether the scale has just one finite value.
func (s scale) single() bool { return s.low/2 == s.high/2 }

// tiled returns the scale on which n cells, centred on evenly spaced values, fill the axis.
func (s scale) tiled(n int) scale {
	s.margin = 0.5 / float64(n)
	return s
}

// place returns where x lies on the axis.
func (s scale) place(x float64) float64 {
	switch {
	case math.IsInf(x, 0):
		return 1 - s.margin
	case s.single() && s.infinite:
		return s.margin + s.infinityGap
	case s.single():
		return 0.5
	}
	t := (x/2 - s.low/2) / (s.high/2 - s.low/2) // Halves cannot overflow.
	if s.descending {
		t = 1 - t
	}
	return s.margin + t*(s.finiteEnd()-s.margin)
}

// finiteEnd returns the place of the last finite value.
func (s scale) finiteEnd() float64 {
	if s.infinite {
		return 1 - s.margin - s.infinityGap
	}
	return 1 - s.margin
}

// drawInfinity draws the line of infinity of a vertical axis, if it has one.
func (s scale) drawInfinity(c draw.Canvas, at func(x, y float64) vg.Point) {
	if s.infinite {
		y := s.place(math.Inf(1))
		c.StrokeLines(dashedLine(), []vg.Point{at(0, y), at(1, y)})
	}
}

// label adds to the name of an axis what is needed to read it.
func (s scale) label(name string) string {
	if s.dates {
		name += " (UTC)"
	}
	if s.descending {
		name += ", descending"
	}
	return name
}

// ticksFor returns ticks that cut the axis into at most the given number of parts.
func (s scale) ticksFor(parts int) []gonum.Tick {
	if s.single() {
		return []gonum.Tick{{Value: s.place(s.low), Label: valueText(s.low, s.dates)}}
	}
	if s.whole {
		parts = int(min(float64(parts), s.high-s.low))
	}
	choose := numberTicks
	if s.dates {
		choose = dateTicks
	}
	ticks := choose(s.low, s.high, min(max(parts, 1), maxTicks))
	for i := range ticks {
		ticks[i].Value = s.place(ticks[i].Value)
	}
	return ticks
}

// ticks returns as many ticks as fit side by side on an axis of that length.
func (s scale) ticks(length vg.Length) []gonum.Tick {
	for parts := min(int(length/minTickGap), maxTicks); parts > minTicks; parts-- {
		if ticks := s.ticksFor(parts); !crowded(ticks, length) {
			return ticks
		}
	}
	return thinned(s.ticksFor(minTicks), length)
}

// uprightTicks is ticks for a vertical axis, where wide labels do no harm.
func (s scale) uprightTicks(length vg.Length) []gonum.Tick {
	ticks := s.ticksFor(max(minTicks, int(length/minTickGap)))
	for len(ticks) > 2 && length*vg.Length(math.Abs(ticks[1].Value-ticks[0].Value)) < smallText {
		ticks = everyNth(ticks, 2)
	}
	for i := range ticks {
		if clock, date, ok := strings.Cut(ticks[i].Label, "\n"); ok {
			ticks[i].Label = date + " " + clock
		}
	}
	return ticks
}

// withInfinity adds the tick of the line of infinity, if there is one.
func (s scale) withInfinity(ticks []gonum.Tick) []gonum.Tick {
	if !s.infinite {
		return ticks
	}
	return append(ticks[:len(ticks):len(ticks)], gonum.Tick{Value: s.place(math.Inf(1)), Label: "∞"})
}

// crowded reports whether the labels of neighbouring ticks would touch.
func crowded(ticks []gonum.Tick, length vg.Length) bool {
	style := textStyle(smallText)
	for i := 1; i < len(ticks); i++ {
		room := length * vg.Length(math.Abs(ticks[i].Value-ticks[i-1].Value))
		if (style.Width(ticks[i].Label)+style.Width(ticks[i-1].Label))/2+smallText > room {
			return true
		}
	}
	return false
}

// thinned keeps every nth tick, for the least n that leaves their labels apart.
func thinned(ticks []gonum.Tick, length vg.Length) []gonum.Tick {
	for n := 1 + len(ticks)/(maxTicks+1); ; n++ {
		if kept := everyNth(ticks, n); !crowded(kept, length) {
			return kept
		}
	}
}

func everyNth(ticks []gonum.Tick, n int) (kept []gonum.Tick) {
	for i := 0; i < len(ticks); i += n {
		kept = append(kept, ticks[i])
	}
	return kept
}
