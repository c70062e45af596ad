package npy

import (
	"cmp"
	"io"
	"slices"
)

// chunkBytes is how much is read at once. It fits a processor's cache.
const chunkBytes = 128 << 10

// ErrCut says that a file ends before the numbers that its header claims.
const ErrCut = FormatError("the file ends before the array does")

// An Array is an open .npy file.
type Array struct {
	header
	source   io.Reader
	size     int64 // of the file in bytes, or -1
	done     int   // slices that Next has returned
	chunk    []byte
	strides  []int64 // see stridesOf
	wrapped  bool
	gatherer *gatherer // for slices that are spread over the file, from the first Next on
}

// Open reads the header. size is the number of bytes that r yields, or -1 if that is
// unknown. If it is known and r is an io.ReaderAt too, slices that are spread over the file
// are read in place. Otherwise a large such array is first copied to a temporary file, which Close removes.
func Open(r io.Reader, size int64) (*Array, error) {
	h, err := readHeader(r)
	if err != nil {
		return nil, err
	}
	return &Array{header: h, source: r, size: size, strides: stridesOf(h.shape, h.fortran)}, nil
}

// Raw is Open for bare numbers of a type such as "<i2", which another format's header has described.
func Raw(r io.Reader, descr string, shape Shape, fortran bool) (*Array, error) {
	number, err := numberTypeOf(descr)
	h := header{shape: slices.Clone(shape), fortran: fortran, number: number}
	if err := cmp.Or(err, h.checkShape()); err != nil {
		return nil, err
	}
	return &Array{header: h, source: r, size: -1, strides: stridesOf(shape, fortran)}, nil
}

// Shape returns the length of each axis, as the header claims them.
func (a *Array) Shape() Shape { return a.shape }

// Done returns how many slices have been read.
func (a *Array) Done() int { return a.done }

// All returns all the numbers in C order, in place of any Next. Shape stays as it was.
func (a *Array) All() ([]float64, error) {
	a.Wrap()
	defer func() { a.shape, a.strides = a.shape[1:], a.strides[1:] }()
	return a.Next(nil)
}

// Next returns the numbers of the next slice along the first axis in C order, or io.EOF.
// It reuses the room of dst. Memory is taken only for numbers that the file does hold.
func (a *Array) Next(dst []float64) ([]float64, error) { return next(a, dst, a.number.decode) }

// Integers reports whether the numbers are whole by their type, and whether they have a sign.
func (a *Array) Integers() (whole, signed bool) {
	return a.number.code[0] == 'i' || a.number.code[0] == 'u', a.number.code[0] == 'i'
}

// NextIntegers is Next for an array of [Array.Integers], and rounds none of them. If they have a
// sign, each is to be converted to int64.
func (a *Array) NextIntegers(dst []uint64) ([]uint64, error) {
	return next(a, dst, a.number.decodeIntegers)
}

// Length returns the bytes of the header and all the numbers.
func (a *Array) Length() int64 { return a.length + a.Shape().Size()*int64(a.number.size) }

// A decoder converts as many numbers as dst holds.
type decoder[T any] func(dst []T, src []byte)

func next[T any](a *Array, dst []T, decode decoder[T]) (numbers []T, err error) {
	if len(a.shape) == 0 {
		return nil, FormatError("the array is a single number")
	} else if a.done == a.shape[0] {
		return nil, io.EOF
	}
	count := Shape(a.shape[1:]).Size()
	if count > MaxSlice {
		return nil, formatError("the header claims the shape %s, and the limit is %d numbers at once", Shape(a.shape[1:]), MaxSlice)
	}
	if a.shape[0] > 1 && a.strides[0] < count {
		numbers, err = nextGathered(a, dst[:0], int(count), decode)
	} else {
		numbers, err = nextInRow(a, dst[:0], int(count), decode)
	}
	if err != nil {
		return nil, cutAs(err, ErrCut)
	}
	if len(a.shape) > 2 && count > 0 {
		if strides := a.sliceStrides(); strides != nil {
			toCOrder(numbers, slices.Clone(numbers), a.shape[1:], strides)
		}
	}
	a.done++
	return numbers, nil
}

// holds reports whether the file may be long enough for so many numbers.
func (a *Array) holds(numbers int64) bool {
	return a.size < 0 || a.length+numbers*int64(a.number.size) <= a.size
}

// nextInRow returns the next of slices that follow one another in the file.
func nextInRow[T any](a *Array, dst []T, count int, decode decoder[T]) ([]T, error) {
	if !a.holds(int64(a.done+1) * int64(count)) {
		return nil, ErrCut
	}
	if a.size >= 0 || a.done > 0 {
		dst = slices.Grow(dst, count)
	}
	if a.chunk == nil {
		a.chunk = make([]byte, min(count*a.number.size, chunkBytes))
	}
	for len(dst) < count {
		from, n := len(dst), min(count-len(dst), len(a.chunk)/a.number.size)
		if _, err := io.ReadFull(a.source, a.chunk[:n*a.number.size]); err != nil {
			return nil, err
		}
		if cap(dst) < from+n { // The room grows with what has arrived, but faster than by append.
			dst = append(make([]T, 0, min(4*(from+n), count)), dst...)
		}
		dst = dst[:from+n]
		decode(dst[from:], a.chunk)
	}
	return dst, nil
}

// Close removes the temporary file, if there is one. It leaves the source open.
func (a *Array) Close() error {
	if a.gatherer == nil {
		return nil
	}
	return a.gatherer.copy.close()
}
