package engine

import (
	"fmt"
	"iter"
)

// A Cycle represents a bar of dimension 1. It holds the edges that create and
// destroy the bar, and all its edges are there for the bar's whole life.
type Cycle struct {
	Vine int
	// Edges go round the cycle, each from the vertex where the last one ended.
	// The first is the creator.
	Edges []Cell
}

// Cycles yields a cycle for each of the vines, or for every bar that has one if
// no vine is named. A vine that has none gives an error that matches ErrInvalid,
// before any cycle.
func (b *Barcode) Cycles(vines ...int) iter.Seq2[Cycle, error] {
	return func(yield func(Cycle, error) bool) {
		creators, err := b.cycleCreators(vines)
		var e *switcher
		if err == nil {
			e, err = resume(b.state, Options{})
		}
		if err != nil {
			yield(Cycle{}, err)
			return
		}
		names := make([]string, e.vertices)
		for id, event := range e.Events {
			if event.IsVertex() {
				names[e.ends[id][0]] = e.Names[event.U]
			}
		}
		var forest *liveForest
		for _, creator := range creators {
			if e.zigzag {
				forest, _ = e.forestAt(ascending, e.position[creator])
			} else if forest == nil {
				forest = e.newForest(ascending, int32(len(e.Order))) // it only ever grows
			}
			if !yield(e.cycle(creator, forest, names), nil) {
				return
			}
		}
	}
}

// cycle closes the path between an edge's ends in the forest just before it.
func (e *switcher) cycle(creator int32, forest *liveForest, names []string) Cycle {
	cell, ends := e.Cell(e.Events[creator]), e.ends[creator]
	if names[ends[0]] != cell.V {
		ends[0], ends[1] = ends[1], ends[0]
	}
	path := forest.tree.Path(ends[0], ends[1])
	c := Cycle{Vine: int(e.Vine[creator]), Edges: append(make([]Cell, 0, len(path)), cell)}
	for i := 1; i < len(path); i++ {
		c.Edges = append(c.Edges, Cell{names[path[i-1]], names[path[i]]})
	}
	return c
}

func (b *Barcode) cycleCreators(vines []int) ([]int32, error) {
	s := b.state
	var creators []int32
	intervals := make(map[int]Interval, len(vines))
	for _, vine := range vines {
		intervals[vine] = Interval{}
	}
	for interval := range b.Intervals() {
		creator := s.Order[interval.Birth-1]
		if _, named := intervals[int(s.Vine[creator])]; named {
			intervals[int(s.Vine[creator])] = interval
		} else if len(vines) == 0 && interval.Dim == 1 {
			creators = append(creators, creator)
		}
	}
	for _, vine := range vines {
		switch interval := intervals[vine]; {
		case interval == Interval{}:
			return nil, inputError(fmt.Sprintf("there is no vine %d at this version", vine))
		case interval.Dim == 1:
			creators = append(creators, s.Order[interval.Birth-1])
		case b.bar(interval).Type == Relative:
			return nil, inputError(fmt.Sprintf("vine %d is a relative bar, which no cycle of the graph represents", vine))
		default:
			return nil, inputError(fmt.Sprintf("vine %d has dimension 0, so it is a component and has no cycle", vine))
		}
	}
	return creators, nil
}
