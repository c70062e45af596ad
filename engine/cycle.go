package engine

import (
	"fmt"
	"iter"
	"slices"

	"github.com/vinestore/vinestore/engine/internal/updown"
)

// A Cycle represents a bar of dimension 1. It holds the edges that create and
// destroy the bar, and all its edges are there for the bar's whole life.
//
// That of a hole is a loop round it at its birth: the shortest through its creator, or, if a deletion
// opens the hole, one round the triangles that were lost. A hole of an image has its outline, and a
// tunnel a short loop through its creator.
type Cycle struct {
	Vine int
	// Edges go round the cycle, each from the vertex where the last one ended.
	// If the addition of an edge creates the bar, that edge is the first.
	Edges []Cell
}

// Cycles yields a cycle for each of the vines, or for every bar that has one if
// no vine is named, in the order of Bars. A vine that has none gives an error that
// matches ErrInvalid, before any cycle.
func (b *Barcode) Cycles(vines ...int) iter.Seq2[Cycle, error] {
	return func(yield func(Cycle, error) bool) {
		if b.filling != nil {
			b.yieldLoops(vines, yield)
			return
		}
		creators, err := b.cycleCreators(vines)
		var o *updown.Ordering
		if err == nil {
			o, err = b.state.ordering()
		}
		if err != nil {
			yield(Cycle{}, err)
			return
		}
		tracer := newCycleTracer(b.state, o)
		// The tracer only goes forward, so cycles that are asked for out of turn wait here.
		ahead, early := slices.Clone(creators), map[int32][]int32{}
		slices.SortFunc(ahead, func(x, y int32) int { return int(b.position[x] - b.position[y]) })
		for _, creator := range creators {
			for len(ahead) > 0 && b.position[ahead[0]] <= b.position[creator] {
				early[ahead[0]], ahead = tracer.path(ahead[0]), ahead[1:]
			}
			if !yield(tracer.cycle(creator, early[creator]), nil) {
				return
			}
			if len(vines) == 0 {
				delete(early, creator) // only a named vine can come twice
			}
		}
	}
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
		if _, named := intervals[int(s.Vine[creator])]; named && s.Vine[creator] != NoVine {
			intervals[int(s.Vine[creator])] = interval
		} else if len(vines) == 0 && interval.Dim == 1 {
			creators = append(creators, creator)
		}
	}
	for _, vine := range vines {
		switch interval := intervals[vine]; {
		case interval == Interval{}:
			return nil, noSuchVine(vine)
		case interval.Dim == 1:
			creators = append(creators, s.Order[interval.Birth-1])
		case b.bar(interval).Type == Relative:
			return nil, inputError(fmt.Sprintf("vine %d is a relative bar, which no cycle of the graph represents", vine))
		default:
			return nil, componentHasNoCycle(vine)
		}
	}
	return creators, nil
}

func noSuchVine(vine int) error {
	return inputError(fmt.Sprintf("there is no vine %d at this version", vine))
}

func componentHasNoCycle(vine int) error {
	return inputError(fmt.Sprintf("vine %d has dimension 0, so it is a component and has no cycle", vine))
}
