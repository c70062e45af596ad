package plot

import (
	"math"
	"slices"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
)

// A curve is an amount in one dimension, at places that ascend along the horizontal axis.
type curve struct {
	dim             int
	places, amounts []float64
	// counts says that the amounts are whole, and steps that each amount holds until the next place.
	counts, steps bool
}

func (c *curve) add(place, amount float64) {
	c.places, c.amounts = append(c.places, place), append(c.amounts, amount)
}

// curvePanels draws curves one above another, and labels the horizontal axis of the lowest.
func (s subject) curvePanels(x axis, curves []curve) []*gonum.Plot {
	var panels []*gonum.Plot
	for i, c := range curves {
		y := amountScale(slices.Max(append(c.amounts, 0)), c.counts)
		panels = append(panels, newPanel(x.labelledIf(i == len(curves)-1), axis{s.dimName(c.dim), y.uprightTicks(s.panelHeight(len(curves)))},
			func(canvas draw.Canvas, at func(x, y float64) vg.Point) { c.paint(canvas, at, y) }))
	}
	return panels
}

// amountScale runs from 0 to the greatest amount, or to 1 if that is 0 too.
func amountScale(greatest float64, whole bool) scale {
	if greatest/2 == 0 {
		greatest, whole = 1, true
	}
	s := newScale(sample.Extent{Max: greatest, Known: true}, false, false, false)
	s.whole = whole
	return s
}

func (c curve) paint(canvas draw.Canvas, at func(x, y float64) vg.Point, y scale) {
	if len(c.places) == 0 {
		return
	}
	var line []vg.Point
	for i, x := range c.places {
		if c.steps && i > 0 {
			line = append(line, at(x, y.place(c.amounts[i-1])))
		}
		line = append(line, at(x, y.place(c.amounts[i])))
	}
	line = envelope(line)
	ink, floor := dimColor(c.dim), at(0, y.place(0)).Y
	canvas.SetColor(shade(ink, bandShade))
	for _, segment := range segments(line) {
		canvas.Fill(polygon(append(segment, vg.Point{X: segment[len(segment)-1].X, Y: floor}, vg.Point{X: segment[0].X, Y: floor})...))
	}
	width := vg.Length(1)
	if len(line) > maxMoments {
		width = 0.5
	}
	canvas.StrokeLines(draw.LineStyle{Color: ink, Width: width}, segments(line)...)
	if !c.steps && len(line) <= maxDottedMoments {
		for _, point := range line {
			endMark(ink, 1.3, true).draw(canvas, point)
		}
	}
}

// segments cuts a line up, since the time to draw a jagged one into a PNG grows with
// the square of its length. The segments overlap by more than a pixel, which hides the seams.
func segments(line []vg.Point) [][]vg.Point {
	const length, overlap = 100, 10
	var cut [][]vg.Point
	for ; len(line) > length; line = line[length-overlap:] {
		cut = append(cut, slices.Clip(line[:length]))
	}
	return append(cut, line)
}

// envelope keeps the first, lowest, highest and last point in each pixel's width
// of a line, so that a long one looks the same and loses no peak.
func envelope(line []vg.Point) []vg.Point {
	column := func(i int) float64 { return math.Floor(line[i].X.Dots(pngDPI)) }
	var kept []vg.Point
	for first := 0; first < len(line); {
		last, low, high := first, first, first
		for last+1 < len(line) && column(last+1) == column(first) {
			last++
			if line[last].Y < line[low].Y {
				low = last
			} else if line[last].Y > line[high].Y {
				high = last
			}
		}
		for _, i := range slices.Compact([]int{first, min(low, high), max(low, high), last}) {
			kept = append(kept, line[i])
		}
		first = last + 1
	}
	return kept
}
