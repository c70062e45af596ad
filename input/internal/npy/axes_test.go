package npy

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
)

// eachIndex calls visit for each index of a shape, in C order.
func eachIndex(shape, index []int, visit func(index []int)) {
	if len(index) == len(shape) {
		visit(index)
		return
	}
	for i := range shape[len(index)] {
		eachIndex(shape, append(index, i), visit)
	}
}

// spelled is a number whose pairs of digits are an index.
func spelled(index []int) (number int32) {
	for _, i := range index {
		number = 100*number + int32(i)
	}
	return number
}

func reversed(index []int) []int {
	index = slices.Clone(index)
	slices.Reverse(index)
	return index
}

// spelledFile is an array that holds its own indices.
func spelledFile(shape []int, fortran bool) []byte {
	var stored []int32
	order := "False"
	if fortran {
		order = "True"
		eachIndex(reversed(shape), nil, func(index []int) { stored = append(stored, spelled(reversed(index))) })
	} else {
		eachIndex(shape, nil, func(index []int) { stored = append(stored, spelled(index)) })
	}
	numbers, _ := binary.Append(nil, binary.BigEndian, stored)
	return file(usual(">i4", order, "("+strings.ReplaceAll(Shape(shape).String(), "×", ",")+",)"), numbers)
}

func TestAnyAxisMovesFirst(t *testing.T) {
	defer func(usual int) { batchBytes = usual }(batchBytes)
	for _, shape := range [][]int{{5}, {3, 4}, {2, 3, 4}, {3, 1, 2, 5}, {1, 4, 3, 1}, {2, 30, 80}, {2, 0, 3}} {
		for axis := range shape {
			moved := slices.Insert(slices.Delete(slices.Clone(shape), axis, axis+1), 0, shape[axis])
			var want []float64
			eachIndex(moved, nil, func(index []int) {
				want = append(want, float64(spelled(slices.Insert(slices.Clone(index[1:]), axis, index[0]))))
			})
			for way := range 8 {
				fortran, pipe := way&1 != 0, way&2 != 0
				batchBytes = []int{100, 1 << 20}[way/4]
				data := spelledFile(shape, fortran)
				source, size := io.Reader(bytes.NewReader(data)), int64(len(data))
				if pipe {
					source, size = bytes.NewBuffer(data), -1
				}
				a, err := Open(source, size)
				if err != nil {
					t.Fatal(err)
				}
				a.MoveFirst(axis)
				var got, slice []float64
				for err == nil {
					got = append(got, slice...)
					slice, err = a.Next(slice)
				}
				if !errors.Is(err, io.EOF) || !slices.Equal(got, want) || !slices.Equal(a.Shape(), moved) {
					t.Errorf("axis %d of %v, Fortran %v, pipe %v: %.60s, %v", axis, shape, fortran, pipe, fmt.Sprint(got), err)
				}
				_ = a.Close()
			}
		}
	}
}
