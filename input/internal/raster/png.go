package raster

import (
	"encoding/binary"
	"image"
	"image/color"
	"image/png"
	"io"
	"slices"
)

// DensestDeflate is the most bytes that Deflate packs into one.
const DensestDeflate = 1032

var pngFormat = pictureFormat{name: "PNG", config: png.DecodeConfig, decode: png.Decode, densest: 8 * DensestDeflate}

// PillowFrames is a line of Python that saves all the frames of a picture in grey.
const PillowFrames = `import numpy; from PIL import Image, ImageSequence; ` +
	`numpy.save("frames.npy", [numpy.array(p.convert("F")) for p in ImageSequence.Iterator(Image.open(FILE))])`

// The bits of a PNG file's colour type.
const (
	pngHasColour = 2
	pngHasAlpha  = 4
)

// ReadPNG reads a PNG file as one frame. As in Pillow, a bit is 0 or 1, and greys of 2 or 4 bits go up to 255.
func ReadPNG(f *File) error {
	whole, err := f.Whole()
	if err != nil {
		return err
	}
	picture, err := f.decodePicture(whole, pngFormat)
	if err != nil {
		return err
	}
	depth, colourType, err := f.scanPNG(whole)
	if err != nil {
		return err
	}
	model, channels, divisor := Grey, []int{0}, 1.0
	if colourType&pngHasColour != 0 {
		model, channels = RGB, []int{0, 1, 2}
	} else if depth == 1 {
		divisor = 255
	}
	if p, ok := picture.(*image.Paletted); ok && !slices.ContainsFunc(p.Palette, isColoured) {
		model = Grey
	}
	if colourType&pngHasAlpha != 0 {
		channels = append(channels, 3)
	}
	readsAlpha := colourType&pngHasAlpha != 0 && f.Channel.Number == len(channels)-1
	if p, ok := picture.(interface{ Opaque() bool }); ok && !readsAlpha && !p.Opaque() {
		f.Notes.Addf("transparent pixels are read like all others")
	}
	return f.emitPicture(picture, model, channels, divisor)
}

func isColoured(entry color.Color) bool {
	c := samplesOf(entry)
	return c[0] != c[1] || c[1] != c[2]
}

// scanPNG goes through the chunks of a file that has been decoded, for what the decoder does not tell.
func (f *File) scanPNG(whole *io.SectionReader) (depth, colourType byte, err error) {
	const signatureBytes, chunkFrame = 8, 12 // the latter for a chunk's length, name and checksum
	for at := int64(signatureBytes); ; {
		var chunk [18]byte // as far as the colour type in IHDR
		if n, err := whole.ReadAt(chunk[:], at); n < chunkFrame {
			return 0, 0, f.blameDecoder(pngFormat, err)
		}
		at += chunkFrame + int64(binary.BigEndian.Uint32(chunk[:]))
		switch string(chunk[4:8]) {
		case "IHDR":
			depth, colourType = chunk[16], chunk[17]
		case "acTL":
			return 0, 0, f.Fail("this is an animated PNG, which is not read%s", InPython(PillowFrames, f.Name, AsGrids))
		case "IEND":
			f.Notes.Count(int(whole.Size()-at), "left %s after the end of a PNG image unread", "byte")
			return depth, colourType, nil
		}
	}
}
