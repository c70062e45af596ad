package oracle

import (
	"cmp"
	"slices"
)

// flagTriangles lists the triangles of a graph, each as its three edges.
func flagTriangles(edges [][2]int32) (triangles [][3]int) {
	index := map[[2]int32]int{}
	for i, e := range edges {
		index[[2]int32{min(e[0], e[1]), max(e[0], e[1])}] = i
	}
	for i, e := range edges {
		for j, f := range edges {
			if min(e[0], e[1]) != min(f[0], f[1]) {
				continue
			}
			if k, ok := index[[2]int32{max(e[0], e[1]), max(f[0], f[1])}]; ok {
				triangles = append(triangles, [3]int{i, j, k})
			}
		}
	}
	return triangles
}

// FilledSublevel is Sublevel with every triangle filled at the value of its highest side.
func FilledSublevel(vertices []float64, edges [][2]int32, edgeValues []float64) []Point {
	columns, position := ascending(edges, Values{vertices, edgeValues})
	position = position[len(vertices):]
	var triangles []column
	for _, t := range flagTriangles(edges) {
		value := max(edgeValues[t[0]], edgeValues[t[1]], edgeValues[t[2]])
		triangles = append(triangles, column{2, value, []int{position[t[0]], position[t[1]], position[t[2]]}})
	}
	slices.SortStableFunc(triangles, func(a, b column) int { return cmp.Compare(a.value, b.value) })
	return slices.DeleteFunc(reduce(append(columns, triangles...)), func(p Point) bool { return p.Dim == 2 })
}

// FilledVineyard moves values in straight lines, and returns the vines of the holes that have a length at
// the start. The values are those of the edges, or else of the vertices, and no three may meet at once.
func FilledVineyard(vertices int, edges [][2]int32, onEdges bool, from, to []float64) []Vine {
	var cells []complexCell
	for v := range vertices {
		cells = append(cells, complexCell{})
		if !onEdges {
			cells[v].carriers = []int{v}
		}
	}
	for i, e := range edges {
		c := complexCell{dim: 1, faces: []int{int(e[0]), int(e[1])}}
		if c.carriers = c.faces; onEdges {
			c.carriers = []int{i}
		}
		cells = append(cells, c)
	}
	for _, t := range flagTriangles(edges) {
		c := complexCell{dim: 2}
		for _, side := range t {
			c.faces, c.carriers = append(c.faces, vertices+side), append(c.carriers, cells[vertices+side].carriers...)
		}
		cells = append(cells, c)
	}
	return complexOf{cells, false}.vineyard(1, from, to)
}
