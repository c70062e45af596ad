package npy

import (
	"encoding/binary"
	"math"
	"slices"
	"strings"

	"github.com/x448/float16"
)

// A numberType is how an array stores one number.
type numberType struct {
	code      string // the kind and size, as in f8
	size      int    // in bytes
	bigEndian bool
}

var numberCodes = []string{"f8", "f4", "f2", "i8", "i4", "i2", "i1", "u8", "u4", "u2", "u1", "b1"}

func numberTypeOf(descr string) (numberType, error) {
	code := descr
	if descr != "" && strings.Contains("<>|=", descr[:1]) {
		code = descr[1:]
	}
	if slices.Contains(numberCodes, code) {
		return numberType{code: code, size: int(code[1] - '0'), bigEndian: descr[0] == '>'}, nil
	}
	const advice = "; save it after .astype(float)"
	switch code[:min(len(code), 1)] {
	case "c":
		return numberType{}, FormatError("the array holds complex numbers; save their abs, real or imag")
	case "O":
		return numberType{}, FormatError("the array holds Python objects, not numbers" + advice)
	case "U", "S":
		return numberType{}, FormatError("the array holds text, not numbers" + advice)
	}
	return numberType{}, formatError("the array has the type %.20q, which is no usual number"+advice, descr)
}

// Decoder returns what converts numbers of a type such as "<u2". It fills dst, and may overwrite src.
func Decoder(descr string) (func(dst []float64, src []byte), error) {
	number, err := numberTypeOf(descr)
	return number.decode, err
}

// decode converts as many numbers as dst holds, and may overwrite src. npyio would read
// and convert them one call at a time, which costs more than a frame's barcode.
func (t numberType) decode(dst []float64, src []byte) {
	t.toLittleEndian(src[:len(dst)*t.size])
	le := binary.LittleEndian
	switch t.code {
	case "f8":
		for i := range dst {
			dst[i] = math.Float64frombits(le.Uint64(src[8*i:]))
		}
	case "f4":
		for i := range dst {
			dst[i] = float64(math.Float32frombits(le.Uint32(src[4*i:])))
		}
	case "f2":
		for i := range dst {
			dst[i] = float64(float16.Frombits(le.Uint16(src[2*i:])).Float32())
		}
	case "u1":
		for i := range dst {
			dst[i] = float64(src[i])
		}
	case "b1":
		for i := range dst {
			dst[i] = float64(min(src[i], 1))
		}
	case "u2":
		for i := range dst {
			dst[i] = float64(le.Uint16(src[2*i:]))
		}
	case "i2":
		for i := range dst {
			dst[i] = float64(int16(le.Uint16(src[2*i:])))
		}
	case "u4", "u8":
		for i := range dst {
			dst[i] = float64(t.unsigned(src, i))
		}
	default:
		for i := range dst {
			dst[i] = float64(t.signed(src, i))
		}
	}
}

// decodeIntegers is decode for whole numbers. A negative one is left in two's complement.
func (t numberType) decodeIntegers(dst []uint64, src []byte) {
	t.toLittleEndian(src[:len(dst)*t.size])
	for i := range dst {
		if t.code[0] == 'i' {
			dst[i] = uint64(t.signed(src, i))
		} else {
			dst[i] = t.unsigned(src, i)
		}
	}
}

func (t numberType) toLittleEndian(numbers []byte) {
	if t.bigEndian {
		SwapBytes(numbers, t.size)
	}
}

// SwapBytes changes the byte order of numbers that have size bytes each.
func SwapBytes(numbers []byte, size int) {
	for low, high := 0, size-1; low < high; low, high = low+1, high-1 {
		for i := 0; i+high < len(numbers); i += size {
			numbers[i+low], numbers[i+high] = numbers[i+high], numbers[i+low]
		}
	}
}

// unsigned returns the i-th of some little-endian integers.
func (t numberType) unsigned(src []byte, i int) (bits uint64) {
	for k, b := range src[i*t.size : (i+1)*t.size] {
		bits |= uint64(b) << (8 * k)
	}
	return bits
}

func (t numberType) signed(src []byte, i int) int64 {
	unusedBits := 64 - 8*t.size // The two shifts copy the sign into these.
	return int64(t.unsigned(src, i)<<unusedBits) >> unusedBits
}
