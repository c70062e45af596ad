package plot

import (
	"iter"
	"math"
	"slices"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
)

const (
	// Up to maxDottedMoments samples, each is marked with a dot.
	maxDottedMoments = 30
	// Shades of a dimension's colour: for deaths, and between birth and death.
	deathShade, bandShade = -0.65, 0.85
)

// A strip is a panel with the births and deaths of some vines over time.
type strip struct {
	name  string
	vines []sample.Vine
	// times holds the place of each moment on the horizontal axis.
	times  []float64
	values scale
}

func (s strip) panel(time axis, of subject, height vg.Length) *gonum.Plot {
	var extent sample.Extent
	infinite := false
	for _, vine := range s.vines {
		for _, p := range vine.Points {
			if p.Present {
				extent.Include(p.Birth)
				extent.Include(p.Death)
				infinite = infinite || math.IsInf(p.Death, 0)
			}
		}
	}
	s.values = of.scale(extent, infinite)
	// A low strip must still have room for the label of its line of infinity.
	s.values.infinityGap = min(0.3, max(s.values.infinityGap, float64(smallText/height)))
	ticks := s.values.uprightTicks(height * vg.Length(s.values.finiteEnd()))
	return newHeadedPanel(s.name, textStyle(smallText), time, axis{"", s.values.withInfinity(ticks)}, s.paint)
}

func (s strip) paint(c draw.Canvas, at func(x, y float64) vg.Point) {
	for _, vine := range s.vines {
		for first, last := range presentRanges(vine.Points) {
			var births, deaths []vg.Point
			for i := first; i <= last; i++ {
				births = append(births, at(s.times[i], s.values.place(vine.Points[i].Birth)))
				deaths = append(deaths, at(s.times[i], s.values.place(vine.Points[i].Death)))
			}
			s.drawRange(c, births, deaths, vine.Points[first].Dim)
		}
	}
	s.values.drawInfinity(c, at)
}

// presentRanges yields the first and last index of each range of points in which a
// vine is present and keeps its dimension.
func presentRanges(points []sample.Point) iter.Seq2[int, int] {
	return func(yield func(first, last int) bool) {
		first := 0
		for i, p := range points {
			if i+1 < len(points) && points[i+1].Present == p.Present && points[i+1].Dim == p.Dim {
				continue
			}
			if p.Present && !yield(first, i) {
				return
			}
			first = i + 1
		}
	}
}

func (s strip) drawRange(c draw.Canvas, births, deaths []vg.Point, dim int) {
	ink := dimColor(dim)
	if len(s.vines) == 1 {
		back := envelope(deaths)
		slices.Reverse(back)
		c.SetColor(shade(ink, bandShade))
		c.Fill(polygon(slices.Concat(envelope(births), back)...))
	}
	s.drawLine(c, deaths, endMark(shade(ink, deathShade), 1.3, true))
	s.drawLine(c, births, endMark(ink, 1.3, true))
}

func (s strip) drawLine(c draw.Canvas, line []vg.Point, dot mark) {
	width := vg.Length(1)
	if len(s.times)*len(s.vines) > maxMoments/3 {
		width = 0.5
	}
	c.StrokeLines(draw.LineStyle{Color: dot.edge, Width: width}, segments(envelope(line))...)
	if len(line) == 1 || len(s.times)*len(s.vines) <= maxDottedMoments {
		for _, point := range line {
			dot.draw(c, point)
		}
	}
}
