package oracle

import (
	"fmt"
	"slices"
)

// cubical returns the cubical complex of an array. Its entries are the vertices, or else, if corners
// count, the cells of the highest dimension.
//
// Along each axis a cell has a coordinate that is odd if it extends that way.
func cubical(shape []int, corners bool) complexOf {
	places := [][]int{nil}
	for _, length := range shape {
		count := 2*length - 1
		if corners {
			count += 2
		}
		var longer [][]int
		for _, place := range places {
			for x := range count {
				longer = append(longer, append(slices.Clone(place), x))
			}
		}
		places = longer
	}
	dimOf := func(place []int) (dim int) {
		for _, x := range place {
			dim += x % 2
		}
		return dim
	}
	slices.SortStableFunc(places, func(a, b []int) int { return dimOf(a) - dimOf(b) })
	c, number := complexOf{isLowest: corners}, map[string]int{}
	for i, place := range places {
		number[fmt.Sprint(place)] = i
		cell := complexCell{dim: dimOf(place), carriers: []int{0}}
		for axis, x := range place {
			low, high := x/2, (x+1)/2
			if corners {
				low, high = max(x-1, 0)/2, min(x/2, shape[axis]-1)
			}
			var carriers []int
			for _, carrier := range cell.carriers {
				carriers = append(carriers, carrier*shape[axis]+low, carrier*shape[axis]+high)
			}
			cell.carriers = carriers
			for step := -1; step <= 1 && x%2 == 1; step += 2 {
				face := slices.Clone(place)
				face[axis] += step
				cell.faces = append(cell.faces, number[fmt.Sprint(face)])
			}
		}
		c.cells = append(c.cells, cell)
	}
	return c
}

// Cubical returns the sorted bars of positive length of an array, whose entries enter by ascending
// value. An entry of +Inf never enters.
func Cubical(shape []int, corners bool, entries []float64) []Point {
	c := cubical(shape, corners)
	values, position := c.values(entries), make([]int, len(c.cells))
	var columns []column
	for i, id := range orderBy(values, +1) {
		position[id] = i
		col := column{dim: c.cells[id].dim, value: values[id]}
		for _, face := range c.cells[id].faces {
			col.faces = append(col.faces, position[face])
		}
		columns = append(columns, col)
	}
	return reduce(columns)
}

// CubicalVineyard is FilledVineyard for one dimension of an array.
func CubicalVineyard(shape []int, corners bool, dim int, from, to []float64) []Vine {
	return cubical(shape, corners).vineyard(dim, from, to)
}
