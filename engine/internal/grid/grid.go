package grid

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

const none = -1

// A Grid is the shape of an array. Its pixels are numbered with the last index fastest.
type Grid struct {
	Shape []int
	// Corners says that pixels touch at their corners too.
	Corners bool
}

// MaxAxes is the most axes of a Grid that has an Order. Only Names and Edges work for more.
const MaxAxes = 3

// Size returns the numbers of pixels and of edges. They may be too low if they pass a limit.
func (g Grid) Size(limit int) (pixels, edges int) {
	pixels = min(len(g.Shape), 1)
	for _, length := range g.Shape {
		if length > limit || pixels+edges > limit {
			return limit, limit
		}
		across := pixels // the edges between two neighbouring slices along this axis
		if g.Corners {
			across += 2 * edges
		}
		pixels, edges = pixels*length, edges*length+across*(length-1)
	}
	return pixels, edges
}

// Dimensions returns the number of axes that are longer than one pixel.
func (g Grid) Dimensions() int { return len(g.longAxes()) }

func (g Grid) longAxes() []int {
	return slices.DeleteFunc(slices.Clone(g.Shape), func(length int) bool { return length == 1 })
}

// Names names the pixels by their indices, as in "row,column". They are all parts of one string, which
// saves an allocation for each.
func (g Grid) Names() []string {
	pixels, _ := g.Size(math.MaxInt32)
	text, ends, index := make([]byte, 0, 4*len(g.Shape)*pixels), make([]int, pixels), make([]int, len(g.Shape))
	for v := range ends {
		for _, i := range index {
			text = append(strconv.AppendInt(text, int64(i), 10), ',')
		}
		text = text[:len(text)-1]
		ends[v] = len(text)
		nextIndex(index, g.Shape)
	}
	all, names, start := string(text), make([]string, pixels), 0
	for v, end := range ends {
		names[v], start = all[start:end], end
	}
	return names
}

// Pixel returns the number of the pixel that Names gives a name, or -1 if there is none.
func (g Grid) Pixel(name string) int32 {
	pixel := 0
	for axis, length := range g.Shape {
		digits, rest, goesOn := strings.Cut(name, ",")
		i, err := strconv.ParseUint(digits, 10, 31)
		if err != nil || int(i) >= length || len(digits) > 1 && digits[0] == '0' || goesOn != (axis < len(g.Shape)-1) {
			return none
		}
		pixel, name = pixel*length+int(i), rest
	}
	return int32(pixel)
}

// AreNearest reports whether two pixels touch at their sides.
func (g Grid) AreNearest(p, q int32) bool {
	low, distance, stride := min(p, q), max(p, q)-min(p, q), int32(1)
	for _, length := range slices.Backward(g.Shape) {
		if distance == stride && length > 1 {
			return low/stride%int32(length) < int32(length)-1
		}
		stride *= int32(length)
	}
	return false
}

// Edges lists the edges by their lower end, and then by their higher.
func (g Grid) Edges() [][2]int32 {
	pixels, count := g.Size(math.MaxInt32)
	edges, index, steps := make([][2]int32, 0, count), make([]int, len(g.Shape)), g.forwardSteps()
	for v := range pixels {
	nextStep:
		for _, step := range steps {
			other := 0
			for axis, length := range g.Shape {
				i := index[axis] + step[axis]
				if i < 0 || i == length {
					continue nextStep
				}
				other = other*length + i
			}
			edges = append(edges, [2]int32{int32(v), int32(other)})
		}
		nextIndex(index, g.Shape)
	}
	return edges
}

// forwardSteps returns the steps from a pixel to its neighbours with higher numbers, in their order.
func (g Grid) forwardSteps() (steps [][]int) {
	axes := len(g.Shape)
	for first := axes - 1; first >= 0; first-- {
		// A step is 0 before its first axis, and 1 there. Only a step to a corner goes along later ones.
		later := make([]int, axes-first-1)
		lengths := slices.Repeat([]int{3}, len(later))
		for more := true; more; more = g.Corners && nextIndex(later, lengths) {
			step := make([]int, axes)
			step[first] = 1
			for k := 0; g.Corners && k < len(later); k++ {
				step[first+1+k] = later[k] - 1
			}
			steps = append(steps, step)
		}
	}
	return steps
}

// nextIndex moves on to the next entry of an array, and returns false if that takes it back to the first.
func nextIndex(index, shape []int) bool {
	for axis := len(shape) - 1; axis >= 0; axis-- {
		index[axis]++
		if index[axis] < shape[axis] {
			return true
		}
		index[axis] = 0
	}
	return false
}
