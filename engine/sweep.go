package engine

import (
	"slices"

	"github.com/vinestore/vinestore/engine/internal/schedule"
)

// A sweeper follows the order of the carriers while their values move.
type sweeper struct {
	carriers []int32 // by rank
	rank     []int32 // by carrier
	// start gives, for each side, the position at which the block of each rank
	// begins, and after them where the last one ends.
	start    [2][]int32
	target   []float64 // by carrier
	sign     float64
	schedule schedule.Queue
}

func (e *switcher) sweepTo(f Frame, j *Journal, crossed func()) error {
	if e.Graph == nil {
		return inputError("the filtration was not made from frames of values")
	}
	if err := e.Graph.CheckFrame(f); err != nil {
		return err
	}
	if e.sweep == nil {
		e.sweep = e.newSweeper()
	}
	w := e.sweep
	f.Apply(w.target)
	for i := range f.Values {
		r := w.rank[f.carrier(i)]
		if f.Carriers != nil {
			w.watch(r-1, e.Frame)
		}
		w.watch(r, e.Frame)
	}
	for len(w.schedule) > 0 {
		a, b := w.schedule.Pop()
		r := w.rank[a]
		if w.rank[b] != r+1 {
			continue // no longer neighbours; they are watched again when they are
		}
		e.crossBlocks(r, j)
		w.carriers[r], w.carriers[r+1] = b, a
		w.rank[a], w.rank[b] = r+1, r
		w.watch(r-1, e.Frame)
		w.watch(r+1, e.Frame)
		if crossed != nil {
			crossed()
		}
	}
	f.Apply(e.Frame)
	j.Moves = append(j.Moves, Move{})
	j.step(false)
	return nil
}

func (e *switcher) newSweeper() *sweeper {
	g := e.Graph
	w := &sweeper{rank: make([]int32, g.Carriers()), target: slices.Clone(e.Frame), sign: g.sign()}
	vertices, cells := int32(len(g.Names)), int32(len(g.Names)+len(g.Edges))
	w.start[descending] = []int32{cells}
	for p, id := range e.Order {
		if e.isVertex(id) == g.OnEdges {
			continue
		}
		if e.side(id) == descending {
			w.start[descending] = append(w.start[descending], int32(p)+1)
			continue
		}
		if g.OnEdges {
			id -= vertices
		}
		w.rank[id] = int32(len(w.carriers))
		w.carriers = append(w.carriers, id)
		w.start[ascending] = append(w.start[ascending], int32(p))
	}
	w.start[ascending] = append(w.start[ascending], cells)
	return w
}

// watch schedules the crossing of ranks r and r+1, if the target inverts them.
// No other pair ever crosses, so ties and rounding can neither make a sweep
// loop nor end it in the wrong order.
func (w *sweeper) watch(r int32, from []float64) {
	if r < 0 || int(r)+1 >= len(w.carriers) {
		return
	}
	a, b := w.carriers[r], w.carriers[r+1]
	if w.sign*w.target[a] > w.sign*w.target[b] {
		w.schedule.Push(crossingTime(from[a], w.target[a], from[b], w.target[b]), a, b)
	}
}

// crossingTime returns when, from 0 to 1, the lines a0–a1 and b0–b1 meet.
func crossingTime(a0, a1, b0, b1 float64) float64 {
	before, after := b0-a0, a1-b1
	if !isFinite(before + after) {
		before, after = b0/4-a0/4, a1/4-b1/4
	}
	if before == 0 {
		return 0
	}
	return before / (before + after)
}
