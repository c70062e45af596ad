package plot

import (
	"image/color"
	"strconv"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
	"github.com/vinestore/vinestore/store"
)

// dimColor returns the blue, the vermilion or the bluish green of Okabe and Ito's palette, which
// stay apart under every common kind of colour blindness.
func dimColor(dim int) color.RGBA {
	return [sample.MaxDimensions]color.RGBA{
		{R: 0x00, G: 0x72, B: 0xb2, A: 0xff},
		{R: 0xd5, G: 0x5e, B: 0x00, A: 0xff},
		{R: 0x00, G: 0x9e, B: 0x73, A: 0xff},
	}[dim]
}

// dimName names a dimension in a legend or beside a panel.
func (s subject) dimName(dim int) string {
	name := "dimension " + strconv.Itoa(dim)
	switch {
	case dim == 0 || !s.version.Filled():
		return name
	case dim == 2:
		return name + " (voids)"
	case sample.IsVolume(s.version):
		return name + " (tunnels)"
	}
	return name + " (holes)"
}

// shade mixes a colour with white, or with black if amount is negative.
func shade(c color.RGBA, amount float64) color.RGBA {
	mix := func(x uint8) uint8 {
		if amount < 0 {
			return uint8(float64(x) * (1 + amount))
		}
		return x + uint8(float64(0xff-x)*amount)
	}
	return color.RGBA{R: mix(c.R), G: mix(c.G), B: mix(c.B), A: 0xff}
}

// guideLine is the style of the diagonal, and dashedLine that of infinity.
func guideLine() draw.LineStyle { return draw.LineStyle{Color: color.Gray{Y: 0x80}, Width: 0.5} }

func dashedLine() draw.LineStyle {
	style := guideLine()
	style.Dashes = []vg.Length{3, 2}
	return style
}

type shape int

const (
	circle shape = iota
	square
	triangle
	diamond
	arrow
)

// typeShape returns the shape that stands for a type of bar in a diagram.
func typeShape(t store.BarType) shape {
	switch t {
	case store.ClosedClosed, store.ExtendedPlus:
		return square
	case store.OpenClosed, store.Relative:
		return triangle
	case store.OpenOpen, store.ExtendedMinus:
		return diamond
	}
	return circle
}

// path returns the outline of the shape round a centre.
func (s shape) path(centre vg.Point, radius vg.Length) vg.Path {
	at := func(x, y vg.Length) vg.Point { return centre.Add(vg.Point{X: x, Y: y}.Scale(radius)) }
	switch s {
	case square:
		return polygon(at(-0.9, -0.9), at(0.9, -0.9), at(0.9, 0.9), at(-0.9, 0.9))
	case triangle:
		return polygon(at(-1.15, -0.75), at(1.15, -0.75), at(0, 1.25))
	case diamond:
		return polygon(at(-1.25, 0), at(0, -1.25), at(1.25, 0), at(0, 1.25))
	case arrow:
		return polygon(at(-2, -1), at(0, 0), at(-2, 1))
	}
	// Two curves come close to a circle, and vgpdf cannot fill an arc in a path.
	// Closing the path would leave a spike in a PDF.
	var p vg.Path
	p.Move(at(1, 0))
	p.CubeTo(at(0.95, 4.0/3), at(-0.95, 4.0/3), at(-1, 0))
	p.CubeTo(at(-0.95, -4.0/3), at(0.95, -4.0/3), at(1, 0))
	return p
}

func polygon(corners ...vg.Point) vg.Path {
	var p vg.Path
	p.Move(corners[0])
	for _, corner := range corners[1:] {
		p.Line(corner)
	}
	p.Close()
	return p
}

// A mark is a small outlined shape.
type mark struct {
	shape      shape
	radius     vg.Length
	edge, fill color.Color
}

func (m mark) draw(c draw.Canvas, centre vg.Point) {
	path := m.shape.path(centre, m.radius)
	c.SetColor(m.fill)
	c.Fill(path)
	c.SetLineStyle(draw.LineStyle{Color: m.edge, Width: min(0.6, m.radius/2.5)})
	c.Stroke(path)
}
