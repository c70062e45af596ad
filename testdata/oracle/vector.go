package oracle

import (
	"math/bits"
	"slices"
)

// A vector over GF(2) has one coordinate for each cell.
type vector []uint64

func newVector(size int) vector { return make(vector, (size+63)/64) }

func unit(size, i int) vector {
	x := newVector(size)
	x.flip(i)
	return x
}

func (x vector) has(i int) bool { return x[i/64]>>(i%64)&1 == 1 }

func (x vector) flip(i int) { x[i/64] ^= 1 << (i % 64) }

func (x vector) add(y vector) {
	for i, word := range y {
		x[i] ^= word
	}
}

// pivot returns the last coordinate that is not zero, or -1.
func (x vector) pivot() int {
	for i, word := range slices.Backward(x) {
		if word != 0 {
			return 64*i + bits.Len64(word) - 1
		}
	}
	return -1
}
