package raster

import (
	"bufio"
	"errors"
	"io"
	"math"
	"slices"

	"github.com/vinestore/vinestore/input/internal/npy"
)

// A netpbm reads PBM, PGM and PPM. Each image starts with P1, P2 or P3 if its samples are written as
// text, and with P4, P5 or P6 if they are bytes.
type netpbm struct {
	*File
	in *bufio.Reader
}

// ReadNetpbm reads each image of a file as a frame. Samples keep their values, whatever the header gives
// as the highest. In PBM, white is 1 as in the other two.
func ReadNetpbm(f *File) error {
	r := netpbm{f, bufio.NewReader(f)}
	for first := true; ; first = false {
		frame, err := r.readImage()
		if errors.Is(err, io.EOF) || errors.Is(err, npy.ErrCut) {
			return f.Fail("the file ends before this image does")
		} else if err != nil {
			return err
		}
		// Only the first frame waits for the next, so that a pipe's later frames come as they arrive.
		frame.Alone = first && errors.Is(r.skipSpace(), io.EOF)
		if err := f.Emit(frame); err != nil {
			return err
		}
		if err := r.skipSpace(); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

func (r netpbm) readImage() (frame Frame, err error) {
	magic, err := r.in.Peek(2)
	if err != nil {
		return frame, err
	} else if magic[0] != 'P' || magic[1] < '1' || magic[1] > '6' {
		return frame, r.Fail("what follows the last image is no other; its header may give too small a size")
	}
	kind := magic[1]
	_, _ = r.in.Discard(len(magic)) // They have just been seen.
	bitmap, channels, model := kind == '1' || kind == '4', 1, Grey
	if kind == '3' || kind == '6' {
		channels, model = 3, RGB
	}
	width, height, highest, err := r.readHeader(bitmap)
	if err != nil {
		return frame, err
	}
	frame.Shape = npy.Shape{height, width}
	if err := r.CheckShape(frame.Shape); err != nil {
		return frame, err
	}
	var samples []float64
	switch count := height * width * channels; {
	case kind < '4':
		samples, err = r.readText(count, bitmap)
	case bitmap:
		samples, err = r.readBits(height, width)
	default:
		samples, err = r.readBytes(count, highest)
	}
	if err != nil {
		return frame, err
	}
	for i, x := range samples {
		if x > float64(highest) {
			return frame, r.Fail("it has the sample %v, and its header gives %d as the highest", x, highest)
		} else if bitmap {
			samples[i] = 1 - x
		}
	}
	frame.Values, err = r.PickInterleaved(samples, channels, model)
	return frame, err
}

// readHeader reads the numbers after the magic, and the one space or comment that ends them.
func (r netpbm) readHeader(bitmap bool) (width, height, highest int, err error) {
	numbers := []*int{&width, &height, &highest}
	if bitmap {
		numbers, highest = numbers[:2], 1
	}
	for _, number := range numbers {
		if *number, err = r.readNumber(false); err != nil {
			return 0, 0, 0, err
		}
	}
	if highest < 1 || highest > math.MaxUint16 {
		return 0, 0, 0, r.Fail("its header gives %d as the highest sample, which must be from 1 to %d", highest, math.MaxUint16)
	}
	end, err := r.in.ReadByte()
	if end == '#' {
		err = r.skipComment()
	}
	return width, height, highest, err
}

func (r netpbm) readText(count int, bitmap bool) (samples []float64, err error) {
	for range count {
		sample, err := r.readNumber(bitmap)
		if err != nil {
			return nil, err
		}
		samples = append(samples, float64(sample))
	}
	return samples, nil
}

func (r netpbm) readBytes(count, highest int) ([]float64, error) {
	descr := "u1"
	if highest > math.MaxUint8 {
		descr = ">u2"
	}
	array, err := npy.Raw(r.in, descr, npy.Shape{count}, false)
	if err != nil {
		return nil, err
	}
	return array.All()
}

// readBits reads rows that each start at a byte.
func (r netpbm) readBits(height, width int) (samples []float64, err error) {
	for range height {
		for x := 0; x < width; x += 8 {
			bits, err := r.in.ReadByte()
			if err != nil {
				return nil, err
			}
			for i := range min(8, width-x) {
				samples = append(samples, float64(bits>>(7-i)&1))
			}
		}
	}
	return samples, nil
}

// readNumber reads a whole number, or one digit, after any spaces and comments.
func (r netpbm) readNumber(oneDigit bool) (number int, err error) {
	if err := r.skipSpace(); err != nil {
		return 0, err
	}
	for digits := 0; digits == 0 || !oneDigit; digits++ {
		c, err := r.in.ReadByte()
		switch {
		case errors.Is(err, io.EOF):
			return number, nil
		case err != nil:
			return 0, err
		case isSpace(c) || c == '#':
			return number, r.in.UnreadByte()
		case c < '0' || c > '9':
			return 0, r.Fail("it has %q where a whole number should be", string([]byte{c}))
		case number >= math.MaxInt32/10:
			return 0, r.Fail("it has a number that is too large for a size or a sample")
		}
		number = 10*number + int(c-'0')
	}
	return number, nil
}

func isSpace(c byte) bool { return slices.Contains([]byte(" \n\r\t\v\f"), c) }

// skipSpace passes over spaces and comments. It returns io.EOF if nothing follows them.
func (r netpbm) skipSpace() error {
	for {
		c, err := r.in.ReadByte()
		if c == '#' {
			err = r.skipComment()
		} else if err == nil && !isSpace(c) {
			return r.in.UnreadByte()
		}
		if err != nil {
			return err
		}
	}
}

func (r netpbm) skipComment() error {
	for {
		if c, err := r.in.ReadByte(); err != nil || c == '\n' || c == '\r' {
			return err
		}
	}
}
