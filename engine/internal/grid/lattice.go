package grid

import (
	"slices"

	"github.com/vinestore/vinestore/engine/internal/effort"
	"github.com/vinestore/vinestore/engine/internal/event"
)

// A lattice numbers the cubes of a volume, and the squares that are their faces. In an image, the squares
// stand for cubes and the edges for faces. A cube has the number of its lowest pixel. A face has that of its
// lowest pixel times the number of axes, plus the axis that it lies across.
type lattice struct {
	axes             int32
	lengths, strides [MaxAxes]int32
	// outside is the number of pixels, and stands for every cube beyond the border.
	outside int32
}

func newLattice(g Grid) lattice {
	l := lattice{axes: int32(g.Dimensions()), outside: 1}
	for axis, length := range slices.Backward(g.longAxes()) {
		l.lengths[axis], l.strides[axis] = int32(length), l.outside
		l.outside *= int32(length)
	}
	return l
}

// neighbours reports whether a pixel has one before it and one after it along an axis.
func (l *lattice) neighbours(pixel, axis int32) (before, after bool) {
	index := pixel / l.strides[axis] % l.lengths[axis]
	return index > 0, index < l.lengths[axis]-1
}

// cubesAt returns the cubes on the two sides of a face. A number whose face would stick out of the grid
// has the outside on both.
func (l *lattice) cubesAt(face int32) [2]int32 {
	pixel, across := face/l.axes, face%l.axes
	cubes := [2]int32{l.outside, l.outside}
	for axis := range l.axes {
		before, after := l.neighbours(pixel, axis)
		if axis != across && !after {
			return [2]int32{l.outside, l.outside}
		}
		if axis == across && before {
			cubes[0] = pixel - l.strides[axis]
		}
		if axis == across && after {
			cubes[1] = pixel
		}
	}
	return cubes
}

// followFaces calls change whenever an event fills a face or opens one.
func (l *lattice) followFaces(events []event.Event, meter *effort.Meter, change func(position, face int32, filled bool)) {
	edges := make([]uint8, l.axes*l.outside) // by square of a volume
	for position, e := range events {
		if e.IsVertex() || !meter.Spend(8) {
			continue
		}
		low := min(e.U, e.V)
		along := int32(slices.Index(l.strides[:], max(e.U, e.V)-low))
		if l.axes == 2 {
			change(int32(position), 2*low+1-along, !e.Delete)
			continue
		}
		count := func(square int32) {
			if crosses(&edges[square], !e.Delete, 4) {
				change(int32(position), square, !e.Delete)
			}
		}
		for _, beside := range [2]int32{(along + 1) % 3, (along + 2) % 3} {
			across := 3 - along - beside
			before, after := l.neighbours(low, beside)
			if before {
				count(3*(low-l.strides[beside]) + across)
			}
			if after {
				count(3*low + across)
			}
		}
	}
}

// crosses counts one up or down, and reports whether the count has reached or left a number from below.
func crosses[N uint8 | int32](count *N, up bool, number N) bool {
	if up {
		*count++
		return *count == number
	}
	*count--
	return *count == number-1
}
