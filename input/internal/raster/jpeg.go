package raster

import (
	"image"
	"image/jpeg"
)

// A block of 8×8 pixels takes at least one bit.
var jpegFormat = pictureFormat{name: "JPEG", config: jpeg.DecodeConfig, decode: jpeg.Decode, densest: 8 * 64}

// ReadJPEG reads a JPEG file as one frame. Its pixels stay as they are stored, whatever its EXIF orientation.
func ReadJPEG(f *File) error {
	whole, err := f.Whole()
	if err != nil {
		return err
	}
	picture, err := f.decodePicture(whole, jpegFormat)
	if err != nil {
		return err
	}
	switch picture.(type) {
	case *image.Gray:
		return f.emitPicture(picture, Grey, []int{0}, 1)
	case *image.CMYK:
		return f.emitPicture(picture, Unrelated, []int{0, 1, 2, 3}, 1)
	}
	return f.emitPicture(picture, RGB, []int{0, 1, 2}, 1)
}
