package plot

import (
	"bytes"
	"io"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

const (
	pngDPI = 300
	// maxPixels bounds the longer side of a PNG, and so its memory.
	maxPixels = 6000
)

func newCanvas(format string, width, height vg.Length) (vg.CanvasWriterTo, error) {
	switch format {
	case "svg":
		return svgCanvas{vgsvg.New(width, height)}, nil
	case "png":
		dpi := min(pngDPI, int(maxPixels*vg.Inch/max(width, height)))
		return vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dpi))}, nil
	case "pdf":
		return newPDFCanvas(width, height), nil
	}
	return nil, invalid("a plot cannot be written as %q; the formats are svg, png and pdf", format)
}

// svgCanvas names fonts of the same metrics for readers who lack ours.
type svgCanvas struct{ *vgsvg.Canvas }

func (c svgCanvas) WriteTo(w io.Writer) (int64, error) {
	var svg bytes.Buffer
	if _, err := c.Canvas.WriteTo(&svg); err != nil {
		return 0, err
	}
	// Quotes in text are escaped, so this matches attributes only.
	const family = `style="font-family:Liberation Sans`
	n, err := w.Write(bytes.ReplaceAll(svg.Bytes(), []byte(family), []byte(family+",Arial,Helvetica,sans-serif")))
	return int64(n), err
}
