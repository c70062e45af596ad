package oracle

import (
	"cmp"
	"math"
	"slices"
)

// Values gives a value to each vertex and each edge of a graph.
type Values struct{ Vertices, Edges []float64 }

// Sublevel returns the sorted bars of positive length of a graph whose cells
// enter by ascending value. No edge may be lower than one of its ends. Death
// is +Inf for a bar that never ends.
func Sublevel(vertices []float64, edges [][2]int32, edgeValues []float64) []Point {
	columns, _ := ascending(edges, Values{vertices, edgeValues})
	return reduce(columns)
}

// Extended returns the sorted extended persistence of a graph, without the
// bars whose birth equals their death. Cells enter by ascending up value, then
// their cones by descending down value; an edge is no lower than its ends in
// up and no higher in down. As in GUDHI, a bar has the dimension and the birth
// of the simplex that creates it, so relative bars are in dimension 1 and a
// birth may exceed its death.
func Extended(edges [][2]int32, up, down Values) []Point {
	columns, base := ascending(edges, up)
	n := len(up.Vertices)
	values := slices.Concat(down.Vertices, down.Edges)
	cone := make([]int, len(values))
	for _, id := range orderBy(values, -1) {
		// The apex is left out, which gives reduced homology.
		c := column{1, values[id], []int{base[id]}}
		if id >= n {
			c.dim = 2
			c.faces = append(c.faces, cone[edges[id-n][0]], cone[edges[id-n][1]])
		}
		cone[id] = len(columns)
		columns = append(columns, c)
	}
	return reduce(columns)
}

// A column of a boundary matrix is a simplex with the positions of its faces.
type column struct {
	dim   int
	value float64
	faces []int
}

// ascending returns the boundary matrix of a graph, and the position in it of
// each vertex and then of each edge.
func ascending(edges [][2]int32, v Values) (columns []column, position []int) {
	n := len(v.Vertices)
	values := slices.Concat(v.Vertices, v.Edges)
	position = make([]int, len(values))
	for i, id := range orderBy(values, +1) {
		position[id] = i
		c := column{value: values[id]}
		if id >= n {
			c.dim, c.faces = 1, []int{position[edges[id-n][0]], position[edges[id-n][1]]}
		}
		columns = append(columns, c)
	}
	return columns, position
}

// orderBy sorts indices by sign times value; ties keep their order.
func orderBy(values []float64, sign int) []int {
	order := make([]int, len(values))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return sign * cmp.Compare(values[a], values[b]) })
	return order
}

// reduce runs the standard persistence algorithm.
func reduce(columns []column) []Point {
	byPivot := map[int][]int{}
	deaths := map[int]float64{}
	for j, c := range columns {
		faces := slices.Sorted(slices.Values(c.faces))
		for len(faces) > 0 && byPivot[faces[len(faces)-1]] != nil {
			faces = sum(faces, byPivot[faces[len(faces)-1]])
		}
		if len(faces) == 0 {
			deaths[j] = math.Inf(1)
			continue
		}
		pivot := faces[len(faces)-1]
		byPivot[pivot], deaths[pivot] = faces, c.value
	}
	var points []Point
	for j, death := range deaths {
		if c := columns[j]; c.value != death {
			points = append(points, Point{c.dim, c.value, death})
		}
	}
	return sortPoints(points)
}

// sum adds two sorted sparse columns over GF(2).
func sum(a, b []int) []int {
	out := make([]int, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0] < b[0]:
			out, a = append(out, a[0]), a[1:]
		case a[0] > b[0]:
			out, b = append(out, b[0]), b[1:]
		default:
			a, b = a[1:], b[1:]
		}
	}
	return append(append(out, a...), b...)
}
