// Package oracle computes the persistent homology of graphs slowly and
// plainly, for tests to compare the engine with. It imports nothing of the
// project. Its functions expect valid input and may panic on any other.
package oracle

import (
	"cmp"
	"slices"
)

// An Event adds or deletes the edge between U and V, or the vertex U if V is
// -1. An edge is the same whichever end comes first.
type Event struct {
	U, V   int32
	Delete bool
}

// An Interval is a bar that lives in the graphs G_Birth to G_Death, inclusive.
// G_0 is empty and event i leads from G_i to G_{i+1}, so after m events a bar
// that is still alive has Death m.
type Interval struct{ Dim, Birth, Death int }

// A Point is a bar given by values.
type Point struct {
	Dim          int
	Birth, Death float64
}

func sortIntervals(bars []Interval) []Interval {
	slices.SortFunc(bars, func(a, b Interval) int { return cmp.Or(a.Dim-b.Dim, a.Birth-b.Birth) })
	return bars
}

func sortPoints(points []Point) []Point {
	slices.SortFunc(points, func(a, b Point) int {
		return cmp.Or(a.Dim-b.Dim, cmp.Compare(a.Birth, b.Birth), cmp.Compare(a.Death, b.Death))
	})
	return points
}

// A cell is one lifetime of a vertex or edge. Cells are numbered in the order
// of their additions, and u and v are the cells of an edge's ends.
type cell struct{ u, v int }

func (c cell) isVertex() bool { return c.v < 0 }

// lifetimes returns the cells of a filtration and the cell of each event.
func lifetimes(events []Event) (cells []cell, cellOf []int) {
	cellOf = make([]int, len(events))
	alive := map[[2]int32]int{}
	find := func(key [2]int32) int {
		id, ok := alive[key]
		if !ok {
			panic("oracle: an event needs a cell that is not there")
		}
		return id
	}
	for i, e := range events {
		key := [2]int32{min(e.U, e.V), max(e.U, e.V)}
		if e.Delete {
			cellOf[i] = find(key)
			delete(alive, key)
			continue
		}
		if _, ok := alive[key]; ok {
			panic("oracle: an event adds a cell that is already there")
		}
		c := cell{-1, -1}
		if e.V >= 0 {
			c = cell{find([2]int32{-1, e.U}), find([2]int32{-1, e.V})}
		}
		alive[key], cellOf[i] = len(cells), len(cells)
		cells = append(cells, c)
	}
	return cells, cellOf
}
