package raster_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"math"
	"strings"
	"testing"

	"github.com/vinestore/vinestore/input/internal/raster"
	"github.com/vinestore/vinestore/input/internal/raster/rastertest"
)

type readCase struct{ file, channel, want, note, refusal string }

func check(t *testing.T, read func(*raster.File) error, cases []readCase) {
	t.Helper()
	for i, c := range cases {
		rastertest.Outcome{Frames: c.want, Note: c.note, Refusal: c.refusal}.Check(t, i, func() (frames, notes string, err error) {
			notes, err = rastertest.Input{Data: []byte(c.file), Channel: c.channel}.Read(read, func(f raster.Frame) error {
				frames += fmt.Sprintf("%s%v", f.Shape, f.Values)
				return nil
			})
			return frames, notes, err
		})
	}
}

func fuzz(f *testing.F, read func(*raster.File) error, cases []readCase) {
	for _, c := range cases {
		f.Add(c.file, c.channel)
	}
	f.Fuzz(func(t *testing.T, data, channel string) {
		rastertest.Input{Data: []byte(data), Channel: channel}.Survive(t, read)
	})
}

var netpbmCases = []readCase{
	{file: "P2\n# a comment\n3 1 # another\r9\n1 2\n9", want: "1×3[1 2 9]"},
	{file: "P5 2 1 255\n\n ", want: "1×2[10 32]"},
	{file: "P5\n1 2\n1000#\n\x01\x02\x00\x03", want: "2×1[258 3]"},
	{file: "P5\n1 1\n255\n\x07P2\n1 1\n9\n8\n\n", want: "1×1[7]1×1[8]"},
	{file: "P1\n3 1\n10 1", want: "1×3[0 1 0]"},
	{file: "P4\n3 2\n\xbf\x40", want: "2×3[0 1 0 1 0 1]"},
	{file: "P3\n2 1\n255\n100 0 0 77 77 77", channel: "gray", want: "1×2[29.9 77]"},
	{file: "P6\n1 1\n255\n\x01\x02\x03", channel: "2", want: "1×1[3]"},
	{file: "P6\n1 1\n255\n\x01\x02\x03", channel: "3", refusal: "it has 3 channels, so there is no"},
	{file: "P6\n1 1\n255\n\x01\x02\x03", refusal: "in colour"},
	{file: "P5\n1 1\n255\n\x07P5\n1 1\n255\n", want: "1×1[7]", refusal: "ends before"},
	{file: "P2\n1 1\n9\n1 2 3", want: "1×1[1]", refusal: "too small a size"},
	{file: "P2\n1 1\n9\n10", refusal: "the sample 10"},
	{file: "P2\n2 1\n9\n1.5", refusal: `"."`},
	{file: "P2\n1 1\n70000\n1", refusal: "highest sample"},
	{file: "P5\n5000 5000\n255\nab", refusal: "ends before"},
	{file: "P4\n5000 5000\nab", refusal: "ends before"},
	{file: "P5\n0 5\n255\n", refusal: "frames of 5×0"},
	{file: "P5\n2000000000 2000000000\n255\n", refusal: "its header claims"},
	{file: "P5\n99999999999999999999999 1\n255\n", refusal: "too large"},
}

func TestNetpbm(t *testing.T) { check(t, raster.ReadNetpbm, netpbmCases) }
func FuzzNetpbm(f *testing.F) { fuzz(f, raster.ReadNetpbm, netpbmCases) }

// nifti is a NIfTI-1 file of bytes, whose header has some values at some offsets.
func nifti(voxels string, dim []int16, fields map[int]any) string {
	header := make([]byte, 352)
	usual := map[int]any{0: int32(348), 40: int16(len(dim)), 42: dim, 70: int16(2), 108: float32(352), 344: []byte("n+1")}
	for _, values := range []map[int]any{usual, fields} {
		for offset, value := range values {
			_, _ = binary.Encode(header[offset:], binary.LittleEndian, value)
		}
	}
	return string(header) + voxels
}

var niftiCases = []readCase{
	{file: nifti("\x01\x02\x03\x04\x05\x06", []int16{2, 3}, nil), want: "2×3[1 3 5 2 4 6]"},
	{file: nifti("\x01\x02\x03\x04", []int16{2, 1, 1, 2, 1}, nil), want: "2×1×1[1 2]2×1×1[3 4]"},
	{file: nifti("\x01\x02", []int16{2}, map[int]any{112: []float32{0.5, -1}}), want: "2×1[-0.5 0]"},
	{file: nifti("\x01\x02", []int16{2}, map[int]any{112: []float32{0, 5}}), want: "2×1[1 2]"},
	{file: nifti("\x01\x02", []int16{2}, map[int]any{112: []float32{float32(math.NaN()), 5}}), want: "2×1[1 2]"},
	{file: nifti("\x01\x02", []int16{2}, map[int]any{112: []float32{2, float32(math.Inf(1))}}), refusal: "scl_inter"},
	{file: nifti("\x01\x02", []int16{2}, map[int]any{108: float32(0)}), want: "2×1[1 2]"},
	{file: nifti("skip\x01\x02", []int16{2}, map[int]any{108: float32(356)}), want: "2×1[1 2]"},
	{file: nifti("\x01\x02\x03\x04", []int16{2}, nil), want: "2×1[1 2]", note: "left 2 bytes"},
	{file: nifti("\x01\x02\x03", []int16{2, 1, 1, 30000}, nil), want: "2×1×1[1 2]", refusal: "ends before this frame does"},
	{file: nifti("ab", []int16{280, 280, 280}, nil), refusal: "ends before this frame does"},
	{file: nifti("ab", []int16{9000, 9000, 9000}, nil), refusal: "claims frames of 9000×9000×9000"},
	{file: nifti("ab", []int16{2}, map[int]any{108: float32(1e12)}), refusal: "before its voxels start"},
	{file: nifti("ab", []int16{2}, map[int]any{108: float32(-4)}), refusal: "the byte -4"},
	{file: nifti("ab", []int16{2, -1}, nil), refusal: "length -1"},
	{file: nifti("ab", []int16{2}, map[int]any{40: int16(8)}), refusal: "8 axes"},
	{file: nifti("ab", []int16{2, 2, 2, 1, 3}, nil), refusal: "2×2×2×1×3"},
	{file: nifti("ab", []int16{2}, map[int]any{70: int16(32)}), refusal: "complex"},
	{file: nifti("ab", []int16{2}, map[int]any{70: int16(128)}), refusal: "RGB"},
	{file: nifti("ab", []int16{2}, map[int]any{68: int16(3002)}), refusal: "CIFTI"},
	{file: nifti("", []int16{2}, map[int]any{344: []byte("ni1")}), refusal: ".hdr and .img"},
	{file: nifti("", []int16{2}, nil)[:300], refusal: "inside its NIfTI header"},
	{file: "\x00\x00\x02\x1cn+2" + strings.Repeat("\x00", 540), refusal: "0 axes"},
}

func TestNIfTI(t *testing.T) { check(t, raster.ReadNIfTI, niftiCases) }
func FuzzNIfTI(f *testing.F) { fuzz(f, raster.ReadNIfTI, niftiCases) }

// dot is a PNG file of one pixel.
func dot(picture interface {
	image.Image
	Set(x, y int, c color.Color)
}, c color.Color) string {
	var b bytes.Buffer
	picture.Set(0, 0, c)
	_ = png.Encode(&b, picture)
	return b.String()
}

func chunk(name, data string) string {
	length := binary.BigEndian.AppendUint32(nil, uint32(len(data)))
	return string(binary.BigEndian.AppendUint32(append(length, name+data...), crc32.ChecksumIEEE([]byte(name+data))))
}

func pngCases() []readCase {
	const afterHeader = 33
	pixel := image.Rect(0, 0, 1, 1)
	grey, red := dot(image.NewGray(pixel), color.Gray{Y: 7}), color.NRGBA{R: 200, A: 255}
	return []readCase{
		{file: grey, channel: "grey", want: "1×1[7]"},
		{file: dot(image.NewGray16(pixel), color.Gray16{Y: 513}), want: "1×1[513]"},
		{file: dot(image.NewRGBA64(pixel), color.RGBA64{R: 1, G: 513, A: 0xffff}), channel: "1", want: "1×1[513]"},
		{file: dot(image.NewNRGBA64(pixel), color.NRGBA64{B: 513, A: 9}), channel: "2", want: "1×1[513]", note: "transparent"},
		{file: dot(image.NewNRGBA64(pixel), color.NRGBA64{B: 513, A: 9}), channel: "3", want: "1×1[9]"},
		{file: dot(image.NewPaletted(pixel, color.Palette{color.Black, red}), red), refusal: "in colour"},
		{file: dot(image.NewPaletted(pixel, color.Palette{color.Black, red}), red), channel: "0", want: "1×1[200]"},
		{file: dot(image.NewPaletted(pixel, color.Palette{color.Black, color.White}), color.White), want: "1×1[255]"},
		{file: grey + grey, want: "1×1[7]", note: "after the end"},
		{file: grey[:afterHeader] + chunk("acTL", "12345678") + grey[afterHeader:], refusal: "animated"},
		{file: grey[:len(grey)-20], refusal: "cut short"},
		{file: grey[:8] + chunk("IHDR", "\x00\x00\x13\x00\x00\x00\x13\x00\x10\x06\x00\x00\x00") + grey[afterHeader:], refusal: "4864×4864 pixels, which its"},
		{file: grey[:8] + chunk("IHDR", "\x00\x01\x00\x00\x00\x01\x00\x00\x08\x00\x00\x00\x00") + grey[afterHeader:], refusal: "frames of 65536×65536"},
	}
}

func TestPNG(t *testing.T) { check(t, raster.ReadPNG, pngCases()) }
func FuzzPNG(f *testing.F) { fuzz(f, raster.ReadPNG, pngCases()) }

func jpegCases() []readCase {
	var grey, colour strings.Builder
	_ = jpeg.Encode(&grey, &image.Gray{Pix: []byte{128}, Stride: 1, Rect: image.Rect(0, 0, 1, 1)}, nil)
	_ = jpeg.Encode(&colour, image.NewRGBA(image.Rect(0, 0, 2, 1)), nil)
	return []readCase{
		{file: grey.String(), want: "1×1[128]"},
		{file: colour.String(), channel: "grey", want: "1×2[0 0]"},
		{file: colour.String(), refusal: "in colour"},
		{file: grey.String()[:grey.Len()-9], refusal: "cut short"},
		{file: strings.Replace(grey.String(), "\x08\x00\x01\x00\x01", "\x08\x13\x00\x13\x00", 1), refusal: "cannot hold"},
	}
}

func TestJPEG(t *testing.T) { check(t, raster.ReadJPEG, jpegCases()) }
func FuzzJPEG(f *testing.F) { fuzz(f, raster.ReadJPEG, jpegCases()) }
