package plot

import (
	"image"
	"image/color"
	"math"
	"slices"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/palette/moreland"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	heatShades = 256
	// maxHeatPixels bounds each side of a heat map's image.
	maxHeatPixels = 2400
	// A key is a bar of the colours, keyGap to the right of its panel.
	keyGap, keyWidth vg.Length = 5, 7
)

// heatPalette runs through five colours of van der Walt and Smith's viridis, with
// a lightness that rises evenly, so that it reads in grey and with colour blindness.
func heatPalette() color.Palette {
	ramp, err := moreland.NewLuminance([]color.Color{
		color.RGBA{0x44, 0x01, 0x54, 0xff}, color.RGBA{0x3b, 0x52, 0x8b, 0xff}, color.RGBA{0x21, 0x91, 0x8c, 0xff},
		color.RGBA{0x5e, 0xc9, 0x62, 0xff}, color.RGBA{0xfd, 0xe7, 0x25, 0xff},
	})
	if err != nil {
		panic(err) // The colours above do grow lighter.
	}
	return ramp.Palette(heatShades).Colors()
}

// A heatmap colours a panel by an amount at each column and row, and has a key beside it.
type heatmap struct {
	// columns and rows hold the places of the cells' centres, ascending.
	columns, rows []float64
	amount        func(column, row int) float64
	// top is the amount of the lightest colour, and counts says that amounts are whole.
	top    float64
	counts bool
	// clipped says that some amounts lie above top.
	clipped bool
}

// Each count up to smallCounts is smallCountShare of the palette away from the one before, however
// large the others are. Those share the rest of the palette by their logarithms.
const smallCounts, smallCountShare = 3, 0.16

// isLinear reports whether the colours are spread evenly over the amounts.
func (h heatmap) isLinear() bool { return !h.counts || h.top*smallCountShare <= 1 }

func (h heatmap) linearKey() scale {
	s := amountScale(h.top, h.counts)
	s.margin = 0
	return s
}

// share returns where an amount lies in the palette, and on the key, from 0 to 1.
func (h heatmap) share(amount float64) float64 {
	const small = smallCounts * smallCountShare
	switch {
	case h.isLinear():
		return min(1, h.linearKey().place(amount))
	case amount <= smallCounts:
		return amount * smallCountShare
	}
	return small + (1-small)*math.Log(amount/smallCounts)/math.Log(h.top/smallCounts)
}

// amountAt is the inverse of share.
func (h heatmap) amountAt(share float64) float64 {
	const small = smallCounts * smallCountShare
	switch {
	case h.isLinear():
		return share * h.linearKey().high
	case share <= small:
		return share / smallCountShare
	}
	return smallCounts * math.Pow(h.top/smallCounts, (share-small)/(1-small))
}

// shade returns an amount's index in the palette.
func (h heatmap) shade(amount float64) uint8 {
	return uint8(math.Round((heatShades - 1) * h.share(amount)))
}

// keyTicks returns the ticks of a key of that height. If it is not linear they are 0, the greatest
// count, and those of 1, 2, 3, 5, 10, 20 and so on that have room.
func (h heatmap) keyTicks(height vg.Length) []gonum.Tick {
	if h.isLinear() {
		return h.linearKey().uprightTicks(height)
	}
	tick := func(count float64) gonum.Tick { return gonum.Tick{Value: h.share(count), Label: grouped(int64(count))} }
	ticks, gap := []gonum.Tick{tick(0)}, float64(smallText/height)
	for count := 1.0; count < h.top; count++ {
		if count > smallCounts {
			count, _ = roundStep(count)
		}
		if share := h.share(count); share-ticks[len(ticks)-1].Value >= gap && 1-share >= gap {
			ticks = append(ticks, tick(count))
		}
	}
	return append(ticks, tick(h.top))
}

// keyRoom returns the width that the key takes, with its labels.
func (h heatmap) keyRoom() vg.Length {
	return keyGap + keyWidth + keyGap + axis{ticks: h.keyTicks(maxTicks * minTickGap)}.labelWidth()
}

// paint draws the cells as an image at the resolution of a PNG. An image with one pixel for each
// cell would be smaller, but viewers of SVG and PDF blur an image when they enlarge it.
func (h heatmap) paint(c draw.Canvas) {
	size := c.Size()
	if size.X <= 0 || size.Y <= 0 {
		return
	}
	columns, rows := nearestCells(h.columns, size.X), nearestCells(h.rows, size.Y)
	cells := image.NewPaletted(image.Rect(0, 0, len(columns), len(rows)), heatPalette())
	for y, row := range rows {
		line := cells.Pix[cells.PixOffset(0, len(rows)-1-y):][:len(columns)]
		if y > 0 && row == rows[y-1] {
			copy(line, cells.Pix[cells.PixOffset(0, len(rows)-y):])
			continue
		}
		for x, column := range columns {
			line[x] = h.shade(h.amount(column, row))
		}
	}
	c.DrawImage(c.Rectangle, cells)
	h.paintKey(c)
}

func (h heatmap) paintKey(c draw.Canvas) {
	height := pixelsIn(c.Size().Y)
	bar := image.NewPaletted(image.Rect(0, 0, pixelsIn(keyWidth), height), heatPalette())
	for y := range height {
		amount := h.amountAt((float64(y) + 0.5) / float64(height))
		if h.counts {
			amount = math.Round(amount)
		}
		for x := range bar.Rect.Dx() {
			bar.SetColorIndex(x, height-1-y, h.shade(amount))
		}
	}
	left, right := c.Max.X+keyGap, c.Max.X+keyGap+keyWidth
	c.DrawImage(vg.Rectangle{Min: vg.Point{X: left, Y: c.Min.Y}, Max: vg.Point{X: right, Y: c.Max.Y}}, bar)
	if h.clipped {
		c.SetColor(bar.Palette[heatShades-1])
		c.Fill(polygon(vg.Point{X: left, Y: c.Max.Y}, vg.Point{X: right, Y: c.Max.Y}, vg.Point{X: (left + right) / 2, Y: c.Max.Y + keyWidth}))
	}
	style := textStyle(smallText)
	style.YAlign = text.YCenter
	for _, tick := range h.keyTicks(c.Size().Y) {
		end := vg.Point{X: right, Y: c.Y(tick.Value)}
		c.StrokeLines(draw.LineStyle{Color: color.Black, Width: 0.5}, []vg.Point{end, end.Add(vg.Point{X: 2})})
		c.FillText(style, end.Add(vg.Point{X: 3.5, Y: 1}), tick.Label)
	}
}

func pixelsIn(length vg.Length) int { return min(int(math.Ceil(length.Dots(pngDPI))), maxHeatPixels) }

// nearestCells returns, for each pixel along an axis, the index of the nearest place.
func nearestCells(places []float64, length vg.Length) []int {
	cells := make([]int, pixelsIn(length))
	for pixel := range cells {
		x := (float64(pixel) + 0.5) / float64(len(cells))
		i, _ := slices.BinarySearch(places, x)
		if i == len(places) || i > 0 && x-places[i-1] < places[i]-x {
			i--
		}
		cells[pixel] = i
	}
	return cells
}
