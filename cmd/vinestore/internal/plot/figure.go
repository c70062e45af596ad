package plot

import (
	"image/color"
	"math"
	"slices"
	"strings"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	pageMargin vg.Length = 6
	lineHeight           = 1.4 * smallText
	// axisRoom is about what the page loses to margins and the other axis.
	axisRoom vg.Length = 60
)

// A figure is a title, a legend, panels one above another, and notes. The
// legend and the notes lie outside the panels, so they never cover data.
type figure struct {
	title  string
	legend []legendEntry
	panels []*gonum.Plot
	notes  []string
	// sideLabel names the vertical axes of all the panels.
	sideLabel string
	// square gives each panel's axes the same length.
	square bool
	// abreast sets the panels side by side.
	abreast bool
	// keyRoom is left free to the right of each panel, for a heat map's key.
	keyRoom vg.Length
}

// addHeatmap adds a panel with a heading.
func (f *figure) addHeatmap(heading string, x, y axis, h heatmap) {
	style := textStyle(labelText)
	style.XAlign = text.XCenter
	p := newHeadedPanel(heading, style, x, y, func(c draw.Canvas, _ func(x, y float64) vg.Point) { h.paint(c) })
	f.panels, f.keyRoom = append(f.panels, p), max(f.keyRoom, h.keyRoom())
}

type legendEntry struct {
	mark mark
	text string
}

// A painter draws a panel's data. at turns places on the axes into a point.
type painter func(c draw.Canvas, at func(x, y float64) vg.Point)

// Plot makes a painter a gonum.Plotter.
func (paint painter) Plot(c draw.Canvas, _ *gonum.Plot) {
	paint(c, func(x, y float64) vg.Point { return vg.Point{X: c.X(x), Y: c.Y(y)} })
}

type axis struct {
	label string
	ticks []gonum.Tick
}

// labelledIf returns the axis, or one without labels for a panel that shares its neighbour's axis.
func (a axis) labelledIf(outermost bool) axis {
	if outermost {
		return a
	}
	return axis{}
}

// labelWidth returns the width of the widest label of a tick.
func (a axis) labelWidth() (widest vg.Length) {
	for _, tick := range a.ticks {
		widest = max(widest, textStyle(smallText).Width(tick.Label))
	}
	return widest
}

// newPanel returns a plot whose axes both run from 0 to 1.
func newPanel(x, y axis, paint painter) *gonum.Plot {
	p := gonum.New()
	p.BackgroundColor = nil
	x.apply(&p.X)
	y.apply(&p.Y)
	p.Add(paint)
	return p
}

// newHeadedPanel is newPanel with a line of text above, at the left or the centre as its style says.
func newHeadedPanel(heading string, style text.Style, x, y axis, paint painter) *gonum.Plot {
	p := newPanel(x, y, func(c draw.Canvas, at func(x, y float64) vg.Point) {
		c.FillText(style, at(-float64(style.XAlign), 1).Add(vg.Point{Y: 3}), heading)
		paint(c, at)
	})
	// gonum would centre a title over the panel and its axis labels together. So the heading is
	// painted above, and a blank title keeps room for it.
	p.Title.Text, p.Title.TextStyle.Font = " ", style.Font
	return p
}

func (a axis) apply(to *gonum.Axis) {
	to.Min, to.Max, to.Padding = 0, 1, 0
	to.Label.Text, to.Label.Padding = a.label, 3
	to.Label.TextStyle.Font = textStyle(labelText).Font
	to.Tick.Label.Font = textStyle(smallText).Font
	to.Tick.Length = 3
	to.Tick.Marker = gonum.ConstantTicks(a.ticks)
}

func (f figure) draw(canvas vg.CanvasSizer) {
	c := draw.New(canvas)
	c.SetColor(color.White)
	c.Fill(c.Path())
	c = draw.Crop(c, pageMargin, -pageMargin, pageMargin, -pageMargin)

	title := textStyle(titleText)
	title.YAlign = text.YTop
	c.FillText(title, vg.Point{X: c.Min.X, Y: c.Max.Y}, oneLine(f.title, title, c.Size().X))
	c.Max.Y -= 1.6 * titleText
	c.Max.Y -= f.drawLegend(c) + pageMargin
	c.Min.Y += f.drawNotes(c)
	if f.sideLabel != "" {
		side := textStyle(labelText)
		side.XAlign, side.YAlign, side.Rotation = text.XCenter, text.YTop, math.Pi/2
		c.FillText(side, vg.Point{X: c.Min.X, Y: c.Center().Y}, f.sideLabel)
		c.Min.X += 1.6 * labelText
	}
	f.drawPanels(c)
}

// drawLegend fills rows from the top of c, and returns their height.
func (f figure) drawLegend(c draw.Canvas) vg.Length {
	if len(f.legend) == 0 {
		return 0
	}
	const markWidth, gap = 9, 10
	style := textStyle(smallText)
	pen := vg.Point{X: c.Min.X, Y: c.Max.Y - lineHeight}
	for _, entry := range f.legend {
		width := markWidth + style.Width(entry.text)
		if pen.X > c.Min.X && pen.X+width > c.Max.X {
			pen = vg.Point{X: c.Min.X, Y: pen.Y - lineHeight}
		}
		centre := pen.Add(vg.Point{X: 3, Y: smallText / 2.3})
		if entry.mark.shape == arrow {
			centre.X += entry.mark.radius
		}
		entry.mark.draw(c, centre)
		c.FillText(style, pen.Add(vg.Point{X: markWidth}), entry.text)
		pen.X += width + gap
	}
	return c.Max.Y - pen.Y
}

// drawNotes writes the notes at the foot of c, and returns their height.
func (f figure) drawNotes(c draw.Canvas) vg.Length {
	style := textStyle(smallText)
	style.Color = color.Gray{Y: 0x44}
	var height vg.Length
	for _, line := range slices.Backward(wrap(strings.Join(f.notes, " "), style, c.Size().X)) {
		c.FillText(style, vg.Point{X: c.Min.X, Y: c.Min.Y + height}, line)
		height += lineHeight
	}
	return height + pageMargin/2
}

func (f figure) drawPanels(c draw.Canvas) {
	rows := slices.Collect(slices.Chunk(f.panels, 1))
	if f.abreast {
		rows = [][]*gonum.Plot{f.panels}
	}
	grid := draw.Tiles{Rows: len(rows), Cols: len(rows[0]), PadX: f.keyRoom + pageMargin, PadY: pageMargin, PadRight: f.keyRoom}
	for i, tile := range slices.Concat(gonum.Align(rows, grid, c)...) {
		if f.square {
			size := f.panels[i].DataCanvas(tile).Size()
			spareX, spareY := max(0, size.X-size.Y)/2, max(0, size.Y-size.X)/2
			tile = draw.Crop(tile, spareX, -spareX, spareY, -spareY)
		}
		f.panels[i].Draw(tile)
	}
}
