package raster

import (
	"bufio"
	"errors"
	"image"
	"image/color"
	"io"
	"io/fs"

	"github.com/vinestore/vinestore/input/internal/npy"
)

// A pictureFormat is a format of one image that the standard library decodes.
type pictureFormat struct {
	name   string
	config func(io.Reader) (image.Config, error)
	decode func(io.Reader) (image.Image, error)
	// densest is the most pixels that the format can pack into a byte.
	densest int64
}

// decodePicture decodes an image, once it is sure that the file may hold as many pixels as it claims.
func (f *File) decodePicture(whole *io.SectionReader, format pictureFormat) (image.Image, error) {
	fromStart := func() io.Reader { return bufio.NewReader(io.NewSectionReader(whole, 0, whole.Size())) }
	config, err := format.config(fromStart())
	if err != nil {
		return nil, f.blameDecoder(format, err)
	}
	shape := npy.Shape{config.Height, config.Width}
	if err := f.CheckShape(shape); err != nil {
		return nil, err
	}
	if shape.Size() > format.densest*whole.Size() {
		return nil, f.Fail("its header claims %s pixels, which its %d bytes cannot hold", shape, whole.Size())
	}
	picture, err := format.decode(fromStart())
	if err != nil {
		return nil, f.blameDecoder(format, err)
	}
	return picture, nil
}

func (f *File) blameDecoder(format pictureFormat, err error) error {
	if _, failedRead := errors.AsType[*fs.PathError](err); failedRead {
		return err
	}
	return f.Fail("the %s data is damaged, cut short or of a kind that is not read (%v)", format.name, err)
}

// emitPicture emits a decoded image. channels lists those of [planeOf] that the file has.
func (f *File) emitPicture(picture image.Image, model Model, channels []int, divisor float64) error {
	values, err := f.PickChannel(len(channels), model, func(channel int) ([]float64, error) {
		return planeOf(picture, channels[channel]), nil
	})
	if err != nil {
		return err
	}
	if divisor != 1 {
		for i := range values {
			values[i] /= divisor
		}
	}
	return f.Emit(Frame{Shape: npy.Shape{picture.Bounds().Dy(), picture.Bounds().Dx()}, Values: values, Alone: true})
}

// planeOf returns one channel of an image as it is stored: grey; red, green, blue or alpha; or an ink.
func planeOf(picture image.Image, channel int) []float64 {
	width, height := picture.Bounds().Dx(), picture.Bounds().Dy()
	values := make([]float64, width*height)
	// take reads big-endian samples of size bytes, of which each pixel has count.
	take := func(pix []byte, stride, count, size int) {
		for y := range height {
			row, dst := pix[y*stride+channel%count*size:], values[y*width:][:width]
			for x := range dst {
				sample := int(row[x*count*size])
				if size == 2 {
					sample = sample<<8 | int(row[x*count*size+1])
				}
				dst[x] = float64(sample)
			}
		}
	}
	switch p := picture.(type) {
	case *image.Gray:
		take(p.Pix, p.Stride, 1, 1)
	case *image.Gray16:
		take(p.Pix, p.Stride, 1, 2)
	case *image.RGBA: // The decoders give this type only for opaque images.
		take(p.Pix, p.Stride, 4, 1)
	case *image.RGBA64:
		take(p.Pix, p.Stride, 4, 2)
	case *image.NRGBA:
		take(p.Pix, p.Stride, 4, 1)
	case *image.NRGBA64:
		take(p.Pix, p.Stride, 4, 2)
	case *image.CMYK:
		take(p.Pix, p.Stride, 4, 1)
	case *image.Paletted:
		var table [256]float64
		for i, entry := range p.Palette {
			table[i] = float64(samplesOf(entry)[channel])
		}
		take(p.Pix, p.Stride, 1, 1)
		for i, index := range values {
			values[i] = table[int(index)]
		}
	case *image.YCbCr:
		for y := range height {
			for x := range width {
				c := p.YCbCrAt(x, y)
				r, g, b := color.YCbCrToRGB(c.Y, c.Cb, c.Cr)
				values[y*width+x] = float64([3]uint8{r, g, b}[channel])
			}
		}
	}
	return values
}

// samplesOf returns red, green, blue and alpha.
func samplesOf(entry color.Color) [4]uint8 {
	c := color.NRGBAModel.Convert(entry).(color.NRGBA)
	return [4]uint8{c.R, c.G, c.B, c.A}
}
