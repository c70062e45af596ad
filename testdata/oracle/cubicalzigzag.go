package oracle

import (
	"cmp"
	"slices"
)

// CubicalZigzag returns the bars of one dimension of a zigzag on the entries of an array, which are numbered with
// the last index fastest. A square or a cube is there while all its edges are. The bars are sorted by Birth and Death.
//
// It carries the right filtration as Barcode does, and finds all cycles and boundaries anew after each event.
func CubicalZigzag(shape []int, dim int, events []Event) []Interval {
	c, graph := cubical(shape, false), map[[2]int]bool{}
	var classes []class
	var bars []Interval
	var boundariesBefore []vector
	for i, e := range events {
		graph[endsOf(e)] = !e.Delete
		there := c.spannedBy(graph)
		cycles, _ := c.reduceFaces(dim, there)
		_, boundaries := c.reduceFaces(dim+1, there)
		var candidates []class
		if e.Delete {
			// What has stopped being a boundary comes first. A class goes on if adding earlier ones clears the lost cells from it.
			for _, b := range boundariesBefore {
				candidates = append(candidates, class{b, i + 1})
			}
			candidates = clearOf(append(candidates, classes...), there)
		} else {
			candidates = slices.Clone(classes)
			for _, z := range cycles {
				candidates = append(candidates, class{z, i + 1})
			}
		}
		known := spanOf(boundaries)
		classes = slices.DeleteFunc(candidates, func(z class) bool {
			ends := z.vector == nil || !known.widen(z.vector)
			if ends && z.birth <= i {
				bars = append(bars, Interval{dim, z.birth, i})
			}
			return ends
		})
		boundariesBefore = boundaries
	}
	for _, z := range classes {
		bars = append(bars, Interval{dim, z.birth, len(events)})
	}
	slices.SortFunc(bars, func(a, b Interval) int { return cmp.Or(a.Birth-b.Birth, a.Death-b.Death) })
	return bars
}

// spannedBy returns the cells that a graph has or fills. The graph holds what endsOf gives.
func (c complexOf) spannedBy(graph map[[2]int]bool) vector {
	there := newVector(len(c.cells))
	for id, cell := range c.cells {
		isFilled := cell.dim > 1 && !slices.ContainsFunc(cell.faces, func(face int) bool { return !there.has(face) })
		if isFilled || cell.dim <= 1 && graph[[2]int{slices.Min(cell.carriers), slices.Max(cell.carriers)}] {
			there.flip(id)
		}
	}
	return there
}

// reduceFaces returns bases of the kernel and the image of the boundary map, on some of the cells of one dimension.
func (c complexOf) reduceFaces(dim int, there vector) (cycles, boundaries []vector) {
	byPivot := map[int][2]vector{}
	for id, cell := range c.cells {
		if cell.dim != dim || !there.has(id) {
			continue
		}
		chain, boundary := unit(len(c.cells), id), newVector(len(c.cells))
		for _, face := range cell.faces {
			boundary.flip(face)
		}
		if eliminate(byPivot, boundary, chain) {
			cycles = append(cycles, chain)
		} else {
			boundaries = append(boundaries, boundary)
		}
	}
	return cycles, boundaries
}

// clearOf adds earlier classes to each class until it lies in some cells. One for which that fails gets a nil vector.
func clearOf(classes []class, there vector) []class {
	byPivot := map[int][2]vector{}
	for i, z := range classes {
		lost, sum := slices.Clone(z.vector), slices.Clone(z.vector)
		for w := range lost {
			lost[w] &^= there[w]
		}
		classes[i].vector = nil
		if eliminate(byPivot, lost, sum) {
			classes[i].vector = sum
		}
	}
	return classes
}

// eliminate reduces x by earlier pairs, and makes the same additions to y. It reports whether x became zero,
// and else keeps the pair.
func eliminate(byPivot map[int][2]vector, x, y vector) bool {
	for p := x.pivot(); p >= 0; p = x.pivot() {
		earlier, ok := byPivot[p]
		if !ok {
			byPivot[p] = [2]vector{x, y}
			return false
		}
		x.add(earlier[0])
		y.add(earlier[1])
	}
	return true
}

// CubicalLoopRank is LoopRank for the entries of an array, with its squares filled.
func CubicalLoopRank(shape []int, events []Event, walks [][]int32) int {
	c, graph, edges := cubical(shape, false), map[[2]int]bool{}, map[[2]int]int{}
	for _, e := range events {
		graph[endsOf(e)] = !e.Delete
	}
	for id, cell := range c.cells {
		if cell.dim == 1 {
			edges[[2]int{slices.Min(cell.carriers), slices.Max(cell.carriers)}] = id
		}
	}
	_, boundaries := c.reduceFaces(2, c.spannedBy(graph))
	known, rank := spanOf(boundaries), 0
	for _, walk := range walks {
		cycle := newVector(len(c.cells))
		for i, u := range walk {
			ends := endsOf(Event{U: u, V: walk[(i+1)%len(walk)]})
			if !graph[ends] || ends[0] == ends[1] {
				return -1
			}
			cycle.flip(edges[ends])
		}
		if known.widen(cycle) {
			rank++
		}
	}
	return rank
}

// endsOf gives a vertex as the edge from it to itself.
func endsOf(e Event) [2]int {
	if e.V < 0 {
		return [2]int{int(e.U), int(e.U)}
	}
	return [2]int{int(min(e.U, e.V)), int(max(e.U, e.V))}
}
