package plot

import (
	"context"
	"math"
	"slices"
	"strconv"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
	"github.com/vinestore/vinestore/store"
)

// maxDecades is the most powers of ten that an axis of lengths spans.
const maxDecades = 6

// A lengthScale is logarithmic, since a few bars mostly dwarf the rest. Its
// scale holds the logarithms.
type lengthScale struct {
	scale
	// floored says that some lengths lie below the axis, and are drawn at its foot.
	floored bool
}

func logLength(b store.Bar) float64 {
	if sample.Infinite(b) {
		return math.Inf(1)
	}
	return math.Log10(math.Abs(b.Death/2-b.Birth/2)) + math.Log10(2) // Halves cannot overflow.
}

func newLengthScale(bars []store.Bar) lengthScale {
	var logs sample.Extent
	zero := false
	for _, b := range bars {
		logs.Include(logLength(b))
		zero = zero || math.IsInf(logLength(b), -1)
	}
	const rounding = 1e-9
	foot := math.Floor(logs.Min + rounding)
	if zero {
		foot--
	}
	floored := zero || foot < math.Ceil(logs.Max)-maxDecades
	foot = max(foot, math.Ceil(logs.Max)-maxDecades)
	extent := sample.Extent{Min: foot, Max: max(logs.Max+rounding, foot+1), Known: true}
	return lengthScale{newScale(extent, false, false, slices.ContainsFunc(bars, sample.Infinite)), floored}
}

// A namedLength is a length with its label.
type namedLength struct {
	length float64
	label  string
}

var durations = []namedLength{
	{1, "1 s"}, {10, "10 s"}, {minute, "1 min"}, {10 * minute, "10 min"}, {hour, "1 h"}, {6 * hour, "6 h"},
	{day, "1 day"}, {7 * day, "7 days"}, {30 * day, "30 days"}, {365 * day, "365 days"},
}

// ticks marks powers of ten, with 2 and 5 times them on a short axis, or else durations.
func (s lengthScale) ticks(dates bool) []gonum.Tick {
	digits := []float64{1}
	if s.high-s.low < 3 {
		digits = []float64{1, 2, 5}
	}
	number := func(x float64) string {
		text := strconv.FormatFloat(x, 'g', 7, 64)
		if dates {
			text += " s"
		}
		return text
	}
	var lengths []namedLength
	for power := int(s.low); power <= int(s.high); power++ {
		for _, digit := range digits {
			lengths = append(lengths, namedLength{digit * math.Pow10(power), number(digit * math.Pow10(power))})
		}
	}
	foot := gonum.Tick{Value: s.place(s.low), Label: lengths[0].label}
	if dates && s.low >= 0 && s.low < 7 && s.high-s.low >= 2 {
		lengths = durations
	}
	var ticks []gonum.Tick
	lowest := s.low
	if s.floored {
		foot.Label = "≤ " + foot.Label
		ticks, lowest = append(ticks, foot), s.low+0.25
	}
	for _, l := range lengths {
		if x := math.Log10(l.length); x >= lowest-1e-9 && x <= s.high+1e-9 {
			ticks = append(ticks, gonum.Tick{Value: s.place(x), Label: l.label})
		}
	}
	return s.withInfinity(ticks)
}

// lengthsFigure draws length against birth, which lifts short bars off the diagonal.
func lengthsFigure(ctx context.Context, s subject) (figure, error) {
	spots, f, err := s.spotFigure(ctx)
	if err != nil {
		return figure{}, err
	}
	bars := barsOf(spots)
	var extent sample.Extent
	for _, b := range bars {
		extent.Include(b.Birth)
	}
	births, lengths := s.scale(extent, false), newLengthScale(bars)
	x, y := axis{births.label("birth"), births.ticks(s.width - axisRoom)}, axis{"length", lengths.ticks(s.dates)}
	points := newScatter(spots, func(b store.Bar) (x, y float64) {
		return births.place(b.Birth), lengths.place(max(logLength(b), lengths.low))
	})
	f.legend = points.legend(s)
	f.panels = []*gonum.Plot{newPanel(x, y, func(c draw.Canvas, at func(x, y float64) vg.Point) {
		lengths.drawInfinity(c, at)
		points.paint(c, at)
	})}
	return f, nil
}
