package plot

import (
	"cmp"
	"context"
	"image/color"
	"math"
	"slices"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
	"github.com/vinestore/vinestore/store"
)

// diagramFigure draws each bar as the point (birth, death), on one scale for both.
func diagramFigure(ctx context.Context, s subject) (figure, error) {
	bars, f, err := s.barFigure(ctx)
	if err != nil {
		return figure{}, err
	}
	values := s.valueScale(bars)
	ticks := values.ticks(min(s.width, s.height-axisRoom/2) - axisRoom)
	x, y := axis{values.label("birth"), ticks}, axis{values.label("death"), values.withInfinity(ticks)}
	if hugDiagonal(bars, values) {
		f.notes = append(f.notes, "Most bars are too short to leave the diagonal; --kind lengths spreads them out.")
	}
	f.legend, f.square = s.pointLegend(bars), true
	f.panels = []*gonum.Plot{newPanel(x, y, func(c draw.Canvas, at func(x, y float64) vg.Point) {
		end := values.finiteEnd() + axisMargin
		c.StrokeLines(guideLine(), []vg.Point{at(0, 0), at(end, end)})
		values.drawInfinity(c, at)
		drawPoints(c, bars, func(b store.Bar) vg.Point { return at(values.place(b.Birth), values.place(b.Death)) })
	})}
	return f, nil
}

// hugDiagonal reports whether nine in ten bars lie within about a mark's width of the diagonal.
func hugDiagonal(bars []store.Bar, values scale) bool {
	const near = 0.02
	hugging := 0
	for _, b := range bars {
		if b.Birth != b.Death && math.Abs(values.place(b.Death)-values.place(b.Birth)) < near {
			hugging++
		}
	}
	return 10*hugging > 9*len(bars)
}

// pointMark gives dimension 1 a paler fill and dimension 2 a darker one, so that the dimensions
// differ in grey print too.
func pointMark(b store.Bar, radius vg.Length) mark {
	ink := dimColor(b.Dim)
	return mark{typeShape(b.Type), radius, ink, shade(ink, [sample.MaxDimensions]float64{0.25, 0.7, -0.45}[b.Dim])}
}

// pointLegend has an entry for each dimension and each type that is drawn.
func (s subject) pointLegend(bars []store.Bar) []legendEntry {
	var dims, types []legendEntry
	for _, b := range bars {
		dim := legendEntry{pointMark(store.Bar{Dim: b.Dim, Type: store.ClosedOpen}, legendRadius), s.dimName(b.Dim)}
		if !slices.Contains(dims, dim) {
			dims = append(dims, dim)
		}
		kind := legendEntry{mark{typeShape(b.Type), legendRadius, color.Black, color.White}, b.Type.String()}
		if !slices.Contains(types, kind) {
			types = append(types, kind)
		}
	}
	slices.SortFunc(types, func(p, q legendEntry) int { return cmp.Compare(p.text, q.text) })
	return append(dims, types...)
}

func drawPoints(c draw.Canvas, bars []store.Bar, place func(store.Bar) vg.Point) {
	radius := vg.Length(min(2.6, max(1.3, 3.8-0.65*math.Log10(float64(len(bars)+1)))))
	// The rarer dimensions go on top, where the others cannot bury them.
	var counts [sample.MaxDimensions]int
	for _, b := range bars {
		counts[b.Dim]++
	}
	for _, b := range slices.SortedStableFunc(slices.Values(bars), func(p, q store.Bar) int { return counts[q.Dim] - counts[p.Dim] }) {
		pointMark(b, radius).draw(c, place(b))
	}
}
