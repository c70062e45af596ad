package oracle

import "slices"

// A graph holds the edges that are present among some cells.
type graph struct {
	cells    []cell
	incident [][]int
}

func newGraph(cells []cell) *graph {
	return &graph{cells, make([][]int, len(cells))}
}

func (g *graph) add(edge int) {
	for _, end := range []int{g.cells[edge].u, g.cells[edge].v} {
		g.incident[end] = append(g.incident[end], edge)
	}
}

func (g *graph) remove(edge int) {
	for _, end := range []int{g.cells[edge].u, g.cells[edge].v} {
		g.incident[end] = slices.DeleteFunc(g.incident[end], func(e int) bool { return e == edge })
	}
}

// search walks from a vertex until it meets the target. If it does, path holds
// the edges between the two. If not, path is nil and seen is the component.
func (g *graph) search(from, target int) (seen, path vector) {
	seen, path = newVector(len(g.cells)), newVector(len(g.cells))
	var visit func(at int) bool
	visit = func(at int) bool {
		if at == target {
			return true
		}
		seen.flip(at)
		for _, edge := range g.incident[at] {
			if next := g.cells[edge].u + g.cells[edge].v - at; !seen.has(next) && visit(next) {
				path.flip(edge)
				return true
			}
		}
		return false
	}
	if !visit(from) {
		return seen, nil
	}
	return seen, path
}

// close adds an edge and returns a cycle through it, or nil if there is none.
func (g *graph) close(edge int) vector {
	_, cycle := g.search(g.cells[edge].u, g.cells[edge].v)
	if cycle != nil {
		cycle.flip(edge)
	}
	g.add(edge)
	return cycle
}
