// Package npy streams arrays of numbers in NumPy's .npy format, one slice of the first
// axis at a time, so that an array may be larger than memory. Its errors name no file.
package npy

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	npyio "codeberg.org/sbinet/npyio/npy"

	"github.com/vinestore/vinestore/input/internal/lazy"
)

// Magic starts every .npy file.
const Magic = "\x93NUMPY"

// Limits on an array.
const (
	MaxSlice  = 200_000_000   // numbers that are read at once
	MaxAxis   = math.MaxInt32 // length of one axis
	maxAxes   = 32
	maxHeader = 1 << 16 // bytes
)

// A FormatError says what is wrong with the content of a file. Other errors are those of its reader.
type FormatError string

func (e FormatError) Error() string { return string(e) }

func formatError(format string, args ...any) error { return FormatError(fmt.Sprintf(format, args...)) }

const (
	errHeader    = FormatError("the header of the array is not as NumPy writes it")
	errHeaderCut = FormatError("the file ends inside the header of the array")
)

// A header is what a file says about its array.
type header struct {
	shape   []int
	fortran bool // the first axis varies fastest
	number  numberType
	length  int64 // of all before the numbers, in bytes
}

func readHeader(r io.Reader) (header, error) {
	const versionBytes = 2
	var lead [len(Magic) + versionBytes]byte
	n, err := io.ReadFull(r, lead[:])
	if (err == nil || isCut(err)) && !bytes.HasPrefix(lead[:n], []byte(Magic)) {
		return header{}, FormatError("this is not a .npy file")
	} else if err != nil {
		return header{}, cutAs(err, errHeaderCut)
	}
	var length [4]byte
	lengthBytes := len(length)
	if version := lead[len(Magic)]; version == 1 {
		lengthBytes = 2
	} else if version != 2 && version != 3 {
		return header{}, formatError("version %d of the .npy format is unknown", version)
	}
	if _, err := io.ReadFull(r, length[:lengthBytes]); err != nil {
		return header{}, cutAs(err, errHeaderCut)
	}
	textBytes := binary.LittleEndian.Uint32(length[:])
	if textBytes > maxHeader {
		return header{}, formatError("the header of the array claims %d bytes, and the limit is %d", textBytes, maxHeader)
	}
	text := make([]byte, textBytes)
	if _, err := io.ReadFull(r, text); err != nil {
		return header{}, cutAs(err, errHeaderCut)
	}
	h, err := parseHeader(string(text))
	h.length = int64(len(lead) + lengthBytes + len(text))
	return h, err
}

// parseHeader reads the Python dictionary of a header. npyio takes only NumPy's own order
// and spacing, and panics on others, so it is given the entries in that form.
func parseHeader(text string) (header, error) {
	descr, order, shape := descrEntry(text), orderEntry(text), shapeEntry(text)
	switch {
	case descr == "" || order == "" || shape == "":
		return header{}, errHeader
	case descr == "[":
		return header{}, FormatError("the array holds records, not numbers; save one of its fields")
	}
	number, err := numberTypeOf(descr[1 : len(descr)-1])
	if err != nil {
		return header{}, err
	}
	shape = strings.ReplaceAll(shape, "L", "") // Python 2 marked long integers so.
	usual := fmt.Sprintf("{'descr': %s, 'fortran_order': %s, 'shape': %s, }\n", descr, order, shape)
	file := binary.LittleEndian.AppendUint32([]byte(Magic+"\x02\x00"), uint32(len(usual)))
	parsed, err := npyio.NewReader(bytes.NewReader(append(file, usual...)))
	if errors.Is(err, strconv.ErrRange) {
		return header{}, FormatError("the header claims an impossible shape")
	} else if err != nil {
		return header{}, errHeader
	}
	h := header{shape: parsed.Header.Descr.Shape, fortran: parsed.Header.Descr.Fortran, number: number}
	return h, h.checkShape()
}

var (
	descrEntry = entry("descr", `'[^']*'|"[^"]*"|\[`)
	orderEntry = entry("fortran_order", `True|False`)
	shapeEntry = entry("shape", `\([-\d\s,L]*\)`)
)

// entry returns a function that finds the value of a key of the dictionary, or "" if it does not match the pattern.
func entry(key, pattern string) func(dictionary string) string {
	compiled := lazy.Regexp(`['"]` + key + `['"]\s*:\s*(` + pattern + `)`)
	return func(dictionary string) string {
		if match := compiled().FindStringSubmatch(dictionary); match != nil {
			return match[1]
		}
		return ""
	}
}

// checkShape makes sure that no product of the lengths overflows.
func (h *header) checkShape() error {
	const mostNumbers = 1 << 50
	if len(h.shape) > maxAxes {
		return formatError("the header claims an impossible shape of %d axes", len(h.shape))
	}
	numbers := 1.0
	for _, length := range h.shape {
		numbers *= float64(max(length, 1))
		if length < 0 || length > MaxAxis || numbers > mostNumbers {
			return formatError("the header claims the impossible shape %s", Shape(h.shape))
		}
	}
	return nil
}

// A Shape is the length of each axis.
type Shape []int

// String writes a shape as in 3×4×4.
func (s Shape) String() string {
	if len(s) == 0 {
		return "()"
	}
	return strings.ReplaceAll(strings.Trim(fmt.Sprint([]int(s)), "[]"), " ", "×")
}

// Size returns the product of the lengths.
func (s Shape) Size() int64 {
	size := int64(1)
	for _, length := range s {
		size *= int64(length)
	}
	return size
}

func isCut(err error) bool { return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) }

// cutAs returns cut if err is the end of the file, and else err.
func cutAs(err, cut error) error {
	if isCut(err) {
		return cut
	}
	return err
}
