package plot

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
	"github.com/vinestore/vinestore/store"
)

// Points coincide, to the eye, if they fall into the same of cellsPerAxis × cellsPerAxis cells.
const cellsPerAxis = 250

// crowds are the classes of multiplicity, each from its least number of bars.
var crowds = []struct {
	least int
	name  string
}{{1, "1 bar"}, {2, "2–9"}, {10, "10–99"}, {100, "100–999"}, {1000, "1,000 or more"}}

// A point is a mark in a diagram, or in a plot of lengths.
type point struct {
	sample.Spot
	// x and y are places on the axes.
	x, y float64
	// crowd is the index in crowds for all the bars of this dimension and type that coincide here.
	crowd int
}

// A scatter holds points in the order in which they are drawn.
type scatter []point

func newScatter(spots []sample.Spot, place func(store.Bar) (x, y float64)) scatter {
	type cell struct {
		dim, x, y int
		kind      store.BarType
	}
	cellOf := func(p point) cell { return cell{p.Dim, int(p.x * cellsPerAxis), int(p.y * cellsPerAxis), p.Type} }
	points, inCell := make(scatter, len(spots)), map[cell]int{}
	var inDim [sample.MaxDimensions]int
	for i, spot := range spots {
		x, y := place(spot.Bar)
		points[i] = point{Spot: spot, x: x, y: y}
		inCell[cellOf(points[i])] += spot.Count
		inDim[spot.Dim]++
	}
	for i, p := range points {
		for crowd := range crowds {
			if inCell[cellOf(p)] >= crowds[crowd].least {
				points[i].crowd = crowd
			}
		}
	}
	// The rarer dimensions go on top, where the others cannot bury them. So do the crowds in each.
	slices.SortStableFunc(points, func(p, q point) int { return cmp.Or(inDim[q.Dim]-inDim[p.Dim], p.Dim-q.Dim, p.crowd-q.crowd) })
	return points
}

// pointMark gives dimension 1 a paler fill and dimension 2 a darker one, so that the dimensions
// differ in grey print too.
func pointMark(dim int, kind store.BarType, radius vg.Length) mark {
	ink := dimColor(dim)
	return mark{typeShape(kind), radius, ink, shade(ink, [sample.MaxDimensions]float64{0.25, 0.7, -0.45}[dim])}
}

// inCrowd returns a mark that is the larger and darker the more bars it stands for.
func (m mark) inCrowd(crowd int, ink color.RGBA) mark {
	m.radius *= 1 + 0.12*vg.Length(crowd)
	m.fill = shade(ink, []float64{0.9, 0.45, -0.05, -0.5, -0.9}[crowd])
	return m
}

// largestCrowd returns the highest class to mark, or 0 to mark none. Marks for crowds cost the dimensions
// their own fills, which a few points that merely lie close together are not worth.
func (points scatter) largestCrowd() (largest int) {
	for _, p := range points {
		if p.Count > 1 || p.crowd > 1 {
			largest = max(largest, p.crowd)
		}
	}
	return largest
}

// legend has an entry for each dimension and each type that is drawn, and for the crowds if there are any.
func (points scatter) legend(s subject) []legendEntry {
	var entries []legendEntry
	ink, largest := color.RGBA{0x70, 0x70, 0x70, 0xff}, points.largestCrowd()
	for dim := range sample.MaxDimensions {
		m := pointMark(dim, store.ClosedOpen, legendRadius)
		if largest > 0 {
			m = m.inCrowd(0, dimColor(dim))
		}
		if slices.ContainsFunc(points, func(p point) bool { return p.Dim == dim }) {
			entries = append(entries, legendEntry{m, s.dimName(dim)})
		}
	}
	if len(entries) == 1 {
		ink = dimColor(points[0].Dim)
	}
	var types []store.BarType
	for _, p := range points {
		if !slices.Contains(types, p.Type) {
			types = append(types, p.Type)
		}
	}
	slices.SortFunc(types, func(p, q store.BarType) int { return cmp.Compare(p.String(), q.String()) })
	for _, kind := range types {
		entries = append(entries, legendEntry{mark{typeShape(kind), legendRadius, color.Black, color.White}, kind.String()})
	}
	for crowd := 0; largest > 0 && crowd <= largest; crowd++ {
		entries = append(entries, legendEntry{mark{shape: circle, radius: legendRadius, edge: ink}.inCrowd(crowd, ink), crowds[crowd].name})
	}
	return entries
}

func (points scatter) paint(c draw.Canvas, at func(x, y float64) vg.Point) {
	bars := 0
	for _, p := range points {
		bars += p.Count
	}
	radius := vg.Length(min(2.6, max(1.3, 3.8-0.65*math.Log10(float64(bars+1)))))
	hasCrowds := points.largestCrowd() > 0
	for _, p := range points {
		m := pointMark(p.Dim, p.Type, radius)
		if hasCrowds {
			m = m.inCrowd(p.crowd, dimColor(p.Dim))
		}
		m.draw(c, at(p.x, p.y))
	}
}
