package npy

import "slices"

// stridesOf returns for each axis how many numbers apart two neighbours along it lie in the file.
func stridesOf(shape []int, fortran bool) []int64 {
	strides := make([]int64, len(shape))
	for axis := range shape {
		faster := shape[axis+1:]
		if fortran {
			faster = shape[:axis]
		}
		strides[axis] = Shape(faster).Size()
	}
	return strides
}

// Transpose reverses the axes. It must come before Next.
func (a *Array) Transpose() {
	slices.Reverse(a.shape)
	slices.Reverse(a.strides)
}

// MoveFirst makes an axis the first, and leaves the others in their order. It must come before Next.
func (a *Array) MoveFirst(axis int) {
	length, stride := a.shape[axis], a.strides[axis]
	copy(a.shape[1:], a.shape[:axis])
	copy(a.strides[1:], a.strides[:axis])
	a.shape[0], a.strides[0] = length, stride
}

// Wrap adds a first axis of length 1, so that the only slice is the whole array. It must come before Next.
func (a *Array) Wrap() {
	a.strides = slices.Insert(a.strides, 0, a.Shape().Size())
	a.shape, a.wrapped = slices.Insert(a.shape, 0, 1), true
}

// Wrapped reports whether Wrap has been called.
func (a *Array) Wrapped() bool { return a.wrapped }

// sliceStrides returns the strides within a slice whose numbers are in the order of the file, or nil
// if that is C order.
func (a *Array) sliceStrides() []int64 {
	strides, inC := slices.Clone(a.strides[1:]), true
	for axis, stride := range stridesOf(a.shape[1:], false) {
		if strides[axis] > a.strides[0] {
			strides[axis] /= int64(a.shape[0])
		}
		inC = inC && (strides[axis] == stride || a.shape[1+axis] == 1)
	}
	if inC {
		return nil
	}
	return strides
}

// toCOrder fills dst with the numbers of src, which has the given strides.
func toCOrder[T any](dst, src []T, shape []int, strides []int64) {
	stride := int(strides[0])
	if len(shape) == 1 {
		for i := range dst {
			dst[i] = src[i*stride]
		}
		return
	}
	size := len(dst) / shape[0]
	for i := range shape[0] {
		toCOrder(dst[i*size:][:size], src[i*stride:], shape[1:], strides[1:])
	}
}
