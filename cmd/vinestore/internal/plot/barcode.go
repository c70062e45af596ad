package plot

import (
	"cmp"
	"context"
	"image/color"
	"math"
	"slices"
	"strconv"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
	"github.com/vinestore/vinestore/store"
)

const (
	legendRadius vg.Length = 2.4
	// The marks at the ends of a bar shrink with its row, within these bounds.
	minEndRadius, maxEndRadius vg.Length = 0.5, 2.4
)

// A barcode draws one bar a row, in groups of one dimension, or of one
// dimension and type if it is extended.
type barcode struct {
	bars     []store.Bar
	scale    scale
	extended bool
	// rows holds each bar's place on the vertical axis. Within a group, neighbours are pitch apart.
	rows  []float64
	pitch float64
}

func barcodeFigure(ctx context.Context, s subject) (figure, error) {
	bars, f, err := s.barFigure(ctx)
	if err != nil {
		return figure{}, err
	}
	b := barcode{bars: bars, scale: s.valueScale(bars), extended: s.version.Extended()}
	x := axis{b.scale.label("filtration value"), b.scale.withInfinity(b.scale.ticks(s.width - axisRoom))}
	y := axis{"dimension", b.arrange()}
	f.legend = b.legend(s)
	f.panels = []*gonum.Plot{newPanel(x, y, b.paint)}
	return f, nil
}

func (b *barcode) group(bar store.Bar) string {
	if b.extended {
		return strconv.Itoa(bar.Dim) + ", " + bar.Type.String()
	}
	return strconv.Itoa(bar.Dim)
}

// arrange sorts the bars by group and birth, gives them rows from the top
// down, and returns a tick for the middle of each group.
func (b *barcode) arrange() []gonum.Tick {
	slices.SortStableFunc(b.bars, func(p, q store.Bar) int {
		return cmp.Or(cmp.Compare(b.group(p), b.group(q)), cmp.Compare(b.scale.place(p.Birth), b.scale.place(q.Birth)))
	})
	var ticks []gonum.Tick
	gap := max(1, float64(len(b.bars))/20)
	row, first := 0.0, 0.0
	for i, bar := range b.bars {
		row++
		if i == 0 || b.group(bar) != b.group(b.bars[i-1]) {
			row += gap
			first = row
			ticks = append(ticks, gonum.Tick{Label: b.group(bar)})
		}
		ticks[len(ticks)-1].Value = (first + row) / 2
		b.rows = append(b.rows, row)
	}
	b.pitch = 1 / max(1, row)
	place := func(row float64) float64 { return 1 - (row-gap/2-0.5)*b.pitch }
	for i := range b.rows {
		b.rows[i] = place(b.rows[i])
	}
	for i := range ticks {
		ticks[i].Value = place(ticks[i].Value)
	}
	return ticks
}

// closedEnds reports which ends belong to a bar. An extended bar may run either way, so
// its birth is drawn closed and its death open.
func closedEnds(t store.BarType) (birth, death bool) {
	return t != store.OpenClosed && t != store.OpenOpen, t == store.ClosedClosed || t == store.OpenClosed
}

func endMark(ink color.Color, radius vg.Length, closed bool) mark {
	if closed {
		return mark{circle, radius, ink, ink}
	}
	return mark{circle, radius, ink, color.White}
}

func (b *barcode) legend(s subject) []legendEntry {
	if len(b.bars) == 0 {
		return nil
	}
	var entries []legendEntry
	for i, bar := range b.bars {
		if ink := dimColor(bar.Dim); i == 0 || bar.Dim != b.bars[i-1].Dim {
			entries = append(entries, legendEntry{mark{square, legendRadius, ink, ink}, s.dimName(bar.Dim)})
		}
	}
	closed, open := "closed end", "open end"
	if b.extended {
		closed, open = "birth", "death"
	}
	entries = append(entries,
		legendEntry{endMark(color.Black, legendRadius, true), closed},
		legendEntry{endMark(color.Black, legendRadius, false), open})
	if b.scale.infinite {
		entries = append(entries, legendEntry{mark{arrow, legendRadius, color.Black, color.Black}, "never dies"})
	}
	return entries
}

func (b *barcode) paint(c draw.Canvas, at func(x, y float64) vg.Point) {
	if b.scale.infinite {
		x := b.scale.place(math.Inf(1))
		c.StrokeLines(dashedLine(), []vg.Point{at(x, 0), at(x, 1)})
	}
	pitch := c.Size().Y * vg.Length(b.pitch)
	radius := min(maxEndRadius, 0.42*pitch)
	for i, bar := range b.bars {
		ink := dimColor(bar.Dim)
		birth, death := at(b.scale.place(bar.Birth), b.rows[i]), at(b.scale.place(bar.Death), b.rows[i])
		c.StrokeLines(draw.LineStyle{Color: ink, Width: max(0.25, 0.7*radius)}, []vg.Point{birth, death})
		closedBirth, closedDeath := closedEnds(bar.Type)
		end := endMark(ink, max(radius, minEndRadius), closedDeath)
		if sample.Infinite(bar) {
			end.shape, end.fill = arrow, ink
		}
		end.draw(c, death)
		endMark(ink, end.radius, closedBirth).draw(c, birth)
	}
}
