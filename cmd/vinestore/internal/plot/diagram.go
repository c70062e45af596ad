package plot

import (
	"context"
	"math"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/vinestore/vinestore/store"
)

// diagramFigure draws each bar as the point (birth, death), on one scale for both.
func diagramFigure(ctx context.Context, s subject) (figure, error) {
	spots, f, err := s.spotFigure(ctx)
	if err != nil {
		return figure{}, err
	}
	values := s.valueScale(barsOf(spots))
	ticks := values.ticks(min(s.width, s.height-axisRoom/2) - axisRoom)
	x, y := axis{values.label("birth"), ticks}, axis{values.label("death"), values.withInfinity(ticks)}
	points := newScatter(spots, func(b store.Bar) (x, y float64) { return values.place(b.Birth), values.place(b.Death) })
	if hugDiagonal(points) {
		f.notes = append(f.notes, "Most bars are too short to leave the diagonal; "+s.spell("--kind lengths", `kind="lengths"`)+" spreads them out.")
	}
	f.legend, f.square = points.legend(s), true
	f.panels = []*gonum.Plot{newPanel(x, y, func(c draw.Canvas, at func(x, y float64) vg.Point) {
		end := values.finiteEnd() + axisMargin
		c.StrokeLines(guideLine(), []vg.Point{at(0, 0), at(end, end)})
		values.drawInfinity(c, at)
		points.paint(c, at)
	})}
	return f, nil
}

// hugDiagonal reports whether nine in ten points lie within about a mark's width of the diagonal.
func hugDiagonal(points scatter) bool {
	const near = 0.02
	hugging := 0
	for _, p := range points {
		if p.Birth != p.Death && math.Abs(p.y-p.x) < near {
			hugging++
		}
	}
	return 10*hugging > 9*len(points)
}
