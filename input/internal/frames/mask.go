package frames

import (
	"bytes"
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/klauspost/compress/zlib"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/npy"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/source"
)

// A mask has a bit for each pixel, in C order and from the lowest bit of a byte on. It is set if the
// pixel is absent in every frame.
//
// Options.Masked holds the quoted path of its file, its shape, and the bits in zlib and base64, with
// a space between them.
type mask []byte

// fill gives a value to the pixels of a frame that the mask hides.
func (k mask) fill(f engine.Frame, value float64) {
	for i := range f.Values {
		pixel := i
		if f.Carriers != nil {
			pixel = int(f.Carriers[i])
		}
		if k[pixel/8]>>(pixel%8)&1 != 0 {
			f.Values[i] = value
		}
	}
}

// loadMask sets Options.Masked from the file of Options.Mask, unless it holds that file already.
func (s *emitter) loadMask() error {
	o := &s.options
	path := strconv.Quote(o.Mask) + " "
	if o.Mask == "" {
		o.Masked = ""
		return nil
	} else if strings.HasPrefix(o.Masked, path) {
		return nil
	}
	shape, values, err := s.readMaskFile()
	if e, ok := errors.AsType[*message.Error](err); ok && e.File != "" {
		e.File, e.Frame = "the mask "+e.File, ""
	}
	if err != nil {
		return err
	}
	bits, kept := make(mask, (len(values)+7)/8), len(values)
	for pixel, x := range values {
		if x == 0 || math.IsNaN(x) {
			bits[pixel/8] |= 1 << (pixel % 8)
			kept--
		}
	}
	if kept == 0 {
		return message.OptionError("the mask %s is 0 everywhere, so it would leave no pixel", message.Show(o.Mask))
	}
	s.notes.Addf("{mask} keeps %d of %s", kept, message.Counted(len(values), "pixel"))
	var packed bytes.Buffer
	w := zlib.NewWriter(&packed)
	_, err = w.Write(bits)
	err = errors.Join(err, w.Close())
	o.Masked = fmt.Sprint(path, shape, " ", base64.StdEncoding.EncodeToString(packed.Bytes()))
	return err
}

// readMaskFile reads the file of Options.Mask as a series of one frame.
func (s *emitter) readMaskFile() (shape npy.Shape, values []float64, err error) {
	o := s.options
	files, err := source.ListFiles(o.Mask)
	if err != nil {
		return nil, nil, err
	}
	series, err := NewSeries(files, nil, option.Options{Format: option.Grid, TimeAxis: noTimeAxis, Encoding: o.Encoding, Decimal: o.Decimal, Comment: o.Comment})
	if err != nil {
		return nil, nil, err
	}
	series.grids.readsMask = true
	for frame, err := range series.Frames(context.Background()) {
		if err != nil {
			return nil, nil, err
		} else if values != nil {
			return nil, nil, &message.Error{File: o.Mask, Cause: "it holds several frames, and a mask is one image or volume"}
		}
		values = frame.Values
	}
	if values == nil {
		return nil, nil, &message.Error{File: o.Mask, Cause: "it holds no image"}
	}
	for _, note := range series.Notes() {
		if len(note.Settings()) == 0 { // Options do not apply to the mask.
			s.notes.AddAll("", message.Notes{{Kind: message.Kind("mask " + note), Text: "in {mask}, " + note}})
		}
	}
	return series.out.series.Grid, values, nil
}

// decodeMask returns the mask that Options.Masked holds, if it suits a grid. Axes of length 1 do not count.
func decodeMask(o option.Options, grid npy.Shape) (mask, error) {
	shape, packed, _ := strings.Cut(strings.TrimPrefix(o.Masked, strconv.Quote(o.Mask)+" "), " ")
	long := func(shape string) []string {
		return slices.DeleteFunc(strings.Split(shape, "×"), func(length string) bool { return length == "1" })
	}
	if !slices.Equal(long(shape), long(grid.String())) {
		return nil, message.OptionError("the mask %s is %s, and the frames are %s", message.Show(o.Mask), shape, grid)
	}
	bits := make(mask, (grid.Size()+7)/8)
	r, err := zlib.NewReader(base64.NewDecoder(base64.StdEncoding, strings.NewReader(packed)))
	if err == nil {
		_, err = io.ReadFull(r, bits)
	}
	if err != nil {
		return nil, message.OptionError("the remembered mask is damaged; pass {mask} again")
	}
	return bits, nil
}

// hideMasked gives a value to the pixels of a frame that the mask of the options hides, if they have one.
func (s *gridReader) hideMasked(f engine.Frame, value float64) (err error) {
	if s.options.Masked == "" {
		return nil
	}
	if s.mask == nil {
		if s.mask, err = decodeMask(s.options, s.series.Grid); err != nil {
			return err
		}
	}
	s.mask.fill(f, value)
	return nil
}
