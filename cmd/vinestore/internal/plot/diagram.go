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

	"github.com/vinestore/vinestore/store"
)

// A diagram draws each bar as the point (birth, death), on one scale for both.
type diagram struct {
	bars  []store.Bar
	scale scale
}

func diagramFigure(_ context.Context, s subject) (figure, error) {
	bars, f := s.barFigure()
	d := diagram{bars: bars, scale: s.valueScale(bars)}
	ticks := d.scale.ticks(min(s.width, s.height-axisRoom/2) - axisRoom)
	x := axis{d.scale.label("birth"), ticks}
	y := axis{d.scale.label("death"), d.scale.withInfinity(ticks)}
	f.legend, f.square = d.legend(), true
	f.panels = []*gonum.Plot{newPanel(x, y, d.paint)}
	return f, nil
}

// pointMark gives dimension 1 a paler fill, so that the dimensions differ in
// grey print too.
func pointMark(b store.Bar, radius vg.Length) mark {
	ink := dimColor(b.Dim)
	return mark{typeShape(b.Type), radius, ink, shade(ink, 0.25+0.45*float64(b.Dim))}
}

// legend has an entry for each dimension and each type that is drawn.
func (d diagram) legend() []legendEntry {
	var dims, types []legendEntry
	for _, b := range d.bars {
		dim := legendEntry{pointMark(store.Bar{Dim: b.Dim, Type: store.ClosedOpen}, legendRadius), dimName(b.Dim)}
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

func (d diagram) paint(c draw.Canvas, at func(x, y float64) vg.Point) {
	end := d.scale.finiteEnd() + axisMargin
	c.StrokeLines(guideLine(), []vg.Point{at(0, 0), at(end, end)})
	if d.scale.infinite {
		y := d.scale.place(math.Inf(1))
		c.StrokeLines(dashedLine(), []vg.Point{at(0, y), at(1, y)})
	}
	radius := vg.Length(min(2.6, max(1.3, 3.8-0.65*math.Log10(float64(len(d.bars)+1)))))
	// The rarer dimension goes on top, where the other cannot bury it.
	split, _ := slices.BinarySearchFunc(d.bars, 1, func(b store.Bar, dim int) int { return b.Dim - dim })
	under, over := d.bars[:split], d.bars[split:]
	if len(under) < len(over) {
		under, over = over, under
	}
	for _, b := range slices.Concat(under, over) {
		pointMark(b, radius).draw(c, at(d.scale.place(b.Birth), d.scale.place(b.Death)))
	}
}
