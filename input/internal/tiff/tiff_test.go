package tiff

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/input/internal/raster"
	"github.com/vinestore/vinestore/input/internal/raster/rastertest"
)

// tags has a string or an int for each tag.
type tags map[uint16]any

// A testPage is one row of two pixels of 8 bits, unless its tags say otherwise.
type testPage struct {
	pixels string
	tags   tags
}

var le = binary.LittleEndian

// written lays out each page as its directory, its texts and its pixels.
func written(pages ...testPage) []byte {
	file := []byte("II*\x00\x08\x00\x00\x00")
	for i, p := range pages {
		all := tags{tagWidth: 2, tagHeight: 1, tagBitsPerSample: 8, tagStripOffsets: nil, tagStripByteCounts: len(p.pixels)}
		maps.Copy(all, p.tags)
		after := len(file) + 2 + 12*len(all) + 4
		var texts string
		for _, tag := range slices.Sorted(maps.Keys(all)) {
			if text, ok := all[tag].(string); ok {
				all[tag], texts = [2]int{len(text) + 4, after + len(texts)}, texts+text+"\x00\x00\x00\x00"
			}
		}
		if all[tagStripOffsets] == nil {
			all[tagStripOffsets] = after + len(texts)
		}
		file = le.AppendUint16(file, uint16(len(all)))
		for _, tag := range slices.Sorted(maps.Keys(all)) {
			const ascii, long = 2, 4
			entry := []uint32{uint32(tag) | long<<16, 1, 0}
			switch value := all[tag].(type) {
			case int:
				entry[2] = uint32(value)
			case [2]int:
				entry = []uint32{uint32(tag) | ascii<<16, uint32(value[0]), uint32(value[1])}
			}
			file, _ = binary.Append(file, le, entry)
		}
		next := after + len(texts) + len(p.pixels)
		if i == len(pages)-1 {
			next = 0
		}
		file = append(le.AppendUint32(file, uint32(next)), texts+p.pixels...)
	}
	return file
}

// numbered is a file whose page k has the pixels k%256 and k/256.
func numbered(count int, description string) []byte {
	pages := make([]testPage, count)
	for k := range pages {
		pages[k].pixels = string(le.AppendUint16(nil, uint16(k)))
	}
	pages[0].tags = tags{tagDescription: description}
	return written(pages...)
}

func one(pixels string, t tags) []byte { return written(testPage{pixels, t}) }

// linked makes the last directory of a numbered file name a next one.
func linked(file []byte, next uint32) []byte {
	le.PutUint32(file[len(file)-6:], next)
	return file
}

func deflated(data string) string {
	var b bytes.Buffer
	w := zlib.NewWriter(&b)
	_, _ = w.Write([]byte(data))
	_ = w.Close()
	return b.String()
}

func ome(pixels, inside string) string {
	return `<?xml version="1.0" encoding="ISO-8859-1"?><OME UUID="me"><Image><Pixels SizeX="2" SizeY="1" ` + pixels + `>` + inside + `</Pixels></Image></OME>`
}

const twoTimes = `DimensionOrder="XYZCT" SizeZ="1" SizeC="1" SizeT="2"`

func told(data []byte, channel, timeAxis string) (frames, notes string, err error) {
	notes, err = rastertest.Input{Data: data, Channel: channel, TimeAxis: timeAxis}.Read(Read, func(f raster.Frame) error {
		frames += fmt.Sprint(f.Values)
		return nil
	})
	return frames, notes, err
}

var cases = []struct {
	file                                   []byte
	channel, timeAxis, want, note, refusal string
}{
	{file: numbered(3, "no axes"), want: "[0 0][1 0][2 0]"},
	{file: numbered(3, "no axes"), timeAxis: "none", want: "[0 0 1 0 2 0]"},
	{file: numbered(1, ""), timeAxis: "0", want: "[0 0]"},
	{file: numbered(3, ""), timeAxis: "-1", refusal: "QYX (3×1×2), and time or channels along the rows"},
	{file: numbered(3, ""), timeAxis: "3", refusal: "has no axis 3"},
	{file: one("\xab\xcd\xef", tags{tagBitsPerSample: 12}), want: "[2748 3567]"},
	{file: one("\x80\xfe\x05\x00\x09", tags{tagWidth: 4, tagCompression: 32773}), want: "[5 5 5 9]"},
	{file: one(deflated("\x05\xff"), tags{tagCompression: 8, tagPredictor: 2}), want: "[5 4]"},
	// The floats 1 and -2 have the bytes 3f 80 0 0 and c0 0 0 0.
	{file: one("\x3f\x81\xc0\x80\x00\x00\x00\x00", tags{tagBitsPerSample: 32, tagSampleFormat: 3, tagPredictor: 3}), want: "[1 -2]"},
	{file: one("\x01\x02", tags{tagGDALNoData: "2"}), want: "[1 NaN]", note: "GDAL_NODATA"},
	{file: one("\x01\x02", tags{tagPhotometric: whiteIsZero}), want: "[1 2]", note: "0 is white"},
	{file: one("\x01\x02", tags{tagOrientation: 3}), want: "[1 2]", note: "turned"},
	{file: one("\x01\x02", tags{tagPhotometric: palette}), want: "[1 2]", note: "numbers in the TIFF's palette"},
	{file: one("\x01\x02", tags{tagPhotometric: palette}), channel: "grey", refusal: "too few colours"},
	{file: one("abcdef", tags{tagSamplesPerPixel: 3, tagPhotometric: rgb}), refusal: "it is in colour"},
	{file: written(testPage{"\x09", tags{tagWidth: 1, tagNewSubfileType: 1}}, testPage{"\x01\x02", nil}), want: "[1 2]", note: "passed over 1 TIFF page"},
	{file: written(testPage{"\x01\x02", nil}, testPage{"\x09", tags{tagWidth: 1}}), want: "[1 2]", refusal: "page 1: it is 1×1, and page 0 is 1×2"},

	{file: numbered(3, "ImageJ=1\nimages=3\nslices=3"), want: "[0 0][1 0][2 0]"},
	{file: numbered(4, "ImageJ=1\nimages=4\nslices=2\nframes=2"), want: "[0 0 1 0][2 0 3 0]"},
	{file: numbered(4, "ImageJ=1\nimages=4\nslices=2\nframes=2\norder=ctz"), want: "[0 0 2 0][1 0 3 0]"},
	{file: numbered(4, "ImageJ=1\nimages=4\nchannels=2\nframes=2"), channel: "1", want: "[1 0][3 0]"},
	{file: numbered(4, "ImageJ=1\nimages=4\nchannels=2\nframes=2"), refusal: "it has 2 channels; pick one"},
	{file: numbered(4, "ImageJ=1\nimages=4\nchannels=2\nframes=2"), channel: "grey", refusal: "make no grey"},
	{file: numbered(4, "ImageJ=1\nimages=4\nslices=2\nframes=2"), timeAxis: "none", refusal: "TZYX (2×2×1×2)"},
	{file: numbered(2, "ImageJ=1\nimages=2\nchannels=2"), refusal: "if its channels are frames"},
	{file: numbered(2, "ImageJ=1\nimages=2\nchannels=2"), timeAxis: "0", want: "[0 0][1 0]"},
	{file: numbered(3, "ImageJ=1\nimages=2\ncf=0"), want: "[0 0][1 0]", note: "calibration left 1 TIFF page unread"},
	{file: numbered(2, "ImageJ=1\nimages=2000000000"), want: "[0 0][1 0]", refusal: "page 2: the file's description claims this page"},
	{file: numbered(4, "ImageJ=1\nimages=4\nslices=3"), refusal: "counts 4 images"},
	{file: numbered(1, "ImageJ=1\nslices=99999\nframes=99999"), refusal: "impossible axes"},
	{file: one("\x01\x02\x03\x04\x05\x06", tags{tagDescription: "ImageJ=1\nimages=3"}), want: "[1 2][3 4][5 6]"},
	{file: one("\x01\x02\x03\x04\x05", tags{tagDescription: "ImageJ=1\nimages=3"}), want: "[1 2][3 4]", refusal: "page 2: the file ends"},

	{file: numbered(2, ome(twoTimes, "")), want: "[0 0][1 0]"},
	{file: numbered(2, ome(twoTimes, `<TiffData IFD="0" FirstT="1"><UUID>me</UUID></TiffData><TiffData IFD="1"/>`)), want: "[1 0][0 0]"},
	{file: numbered(2, ome(twoTimes, `<TiffData IFD="0"/>`)), want: "[0 0]", refusal: "names no page"},
	{file: numbered(2, ome(twoTimes, `<TiffData><UUID>other</UUID></TiffData>`)), refusal: "several files"},
	{file: numbered(2, ome(twoTimes, `</Pixels></Image><Image><Pixels>`)), refusal: "2 OME images"},
	{file: numbered(2, ome(twoTimes, `<ModuloAlongT/>`)), refusal: "Modulo"},
	{file: numbered(2, ome(`DimensionOrder="XYZZT"`, "")), refusal: "unknown order"},
	{file: numbered(2, `<OME><BinaryOnly/></OME>`), refusal: "companion"},
	{file: numbered(2, `<OME><Image>`), refusal: "OME description is damaged"},

	{file: numbered(4, `{"shape": [2, 2, 1, 2]}`), want: "[0 0 1 0][2 0 3 0]"},
	{file: numbered(4, `shape=(2, 2, 1, 2)`), timeAxis: "1", want: "[0 0 2 0][1 0 3 0]"},
	{file: numbered(2, `{"shape": [2, 8, 8]}`), want: "[0 0][1 0]", note: "does not fit"},
	{file: numbered(8, `{"shape": [2, 2, 2, 1, 2]}`), refusal: "QQQYX"},

	{file: one("ab", tags{34412: 0}), refusal: "LSM"},
	{file: one("ab", tags{tagCompression: 7}), refusal: `JPEG, is not read; convert it in Python`},
	{file: one("ab", tags{tagPhotometric: yCbCr}), refusal: "YCbCr"},
	{file: one("ab", tags{tagBitsPerSample: 64, tagSampleFormat: 6}), refusal: "complex"},
	{file: one("abcdef", tags{tagBitsPerSample: 24}), refusal: "24 bits"},
	{file: one("ab", tags{tagStripOffsets: 0}), refusal: "sparse"},
	{file: one(deflated("ab")[:len(deflated("ab"))-1]+"?", tags{tagCompression: 8}), refusal: "checksum"},
	{file: one(deflated("a"), tags{tagCompression: 8}), refusal: "too short"},
	{file: []byte("II*\x00\x00\x00\x00\x00"), refusal: "no page"},
	{file: linked(one("ab", nil), 8), refusal: "loop"},
	{file: linked(numbered(100, ""), 8), refusal: "loop"},
	{file: linked(numbered(2, ""), 1<<30), want: "[0 0][1 0]", refusal: "page 2: the file ends"},
	{file: one("ab", tags{tagWidth: 5000, tagHeight: 5000}), refusal: "cannot hold"},
	{file: one("ab", tags{tagWidth: 5000, tagHeight: 5000, tagCompression: 8}), refusal: "cannot hold"},
	{file: one("ab", tags{tagWidth: 5000, tagHeight: 5000, tagStripByteCounts: 1 << 30}), refusal: "the file ends"},
	{file: one("ab", tags{tagHeight: 1<<32 - 1, tagRowsPerStrip: 1}), refusal: "it lists 1"},
	{file: one("ab", tags{tagTileWidth: 1 << 30, tagTileHeight: 1 << 30}), refusal: "damaged"},
	{file: one("ab", tags{tagDescription: [2]int{1 << 27, 8}}), refusal: "the file ends"},
	{file: one("ab", tags{tagDescription: `{"shape": [1, 9000000, 1, 2]}`}), refusal: "page 1: the file ends"},
}

func TestSmallFiles(t *testing.T) {
	for i, c := range cases {
		rastertest.Outcome{Frames: c.want, Note: c.note, Refusal: c.refusal}.Check(t, i, func() (frames, notes string, err error) {
			return told(c.file, c.channel, c.timeAxis)
		})
	}
}

func TestACutFileGivesItsWholeFrames(t *testing.T) {
	for _, description := range []string{"", "ImageJ=1\nimages=4", `{"shape": [4, 1, 2]}`} {
		file := numbered(4, description)
		pageBytes := len(numbered(2, "")) - len(numbered(1, ""))
		for length := range len(file) {
			whole := max(0, 4-(len(file)-length+pageBytes-1)/pageBytes)
			got, _, err := told(file[:length], "", "")
			if got != "[0 0][1 0][2 0]"[:5*whole] || !errors.Is(err, engine.ErrInvalid) || !strings.Contains(err.Error(), "the file ends") {
				t.Fatalf("%q cut at %d: %s and %v, want %d frames", description, length, got, err, whole)
			}
		}
	}
}

func TestMorePagesThanMarksInAnyOrder(t *testing.T) {
	const frames = mostMarks + 3
	frame := 0
	file := numbered(3*frames, fmt.Sprintf("ImageJ=1\nslices=3\nframes=%d\norder=ctz", frames))
	_, err := rastertest.Input{Data: file}.Read(Read, func(f raster.Frame) error {
		for z := range 3 {
			if page := int(f.Values[2*z] + 256*f.Values[2*z+1]); page != z*frames+frame {
				return fmt.Errorf("plane %d of frame %d is page %d", z, frame, page)
			}
		}
		frame++
		return nil
	})
	if err != nil || frame != frames {
		t.Errorf("%d frames, and %v", frame, err)
	}
}

func FuzzRead(f *testing.F) {
	for _, c := range cases {
		f.Add(c.file, c.channel, c.timeAxis)
	}
	f.Add([]byte("MM\x00+\x00\x08\x00\x00\x00\x00\x00\x00\x00\x00\x00\x10\x00\x00\x00\x00\x00\x00\x00\x01"+strings.Repeat("\x01", 28)), "", "")
	f.Add(one("\x80\x01\x40\x90\x10", tags{tagCompression: 5, tagTileWidth: 2, tagTileHeight: 1}), "", "")
	f.Fuzz(func(t *testing.T, data []byte, channel, timeAxis string) {
		rastertest.Input{Data: data, Channel: channel, TimeAxis: timeAxis}.Survive(t, Read)
	})
}
