package incidence

import "math"

// A Window selects the edges added before one position and deleted after another.
type Window struct{ AddedBefore, DeletedAfter int32 }

// Separates decides whether exactly one vertex of pair lies in a chosen
// component of the window's graph. The two seeds must lie in different
// components; it searches from both in turn and chooses the one that is used up
// first. It gives up after about budget steps, and returns the steps it took.
func (x *Index) Separates(w Window, seeds, pair [2]int32, budget int) (separates, decided bool, steps int) {
	x.restamp()
	for side, seed := range seeds {
		x.vertices[seed].mark = x.stamp + uint32(side)
		x.queues[side] = append(x.queues[side][:0], seed)
	}
	for visited := 0; steps < budget; visited++ {
		for side := range x.queues {
			steps += x.visit(x.queues[side][visited], side, w)
			if visited+1 == len(x.queues[side]) {
				mark := x.stamp + uint32(side)
				return (x.vertices[pair[0]].mark == mark) != (x.vertices[pair[1]].mark == mark), true, steps
			}
		}
	}
	return false, false, steps
}

// restamp moves on to two marks that no vertex has.
func (x *Index) restamp() {
	if x.stamp > math.MaxUint32-4 {
		x.stamp = 0
		for v := range x.vertices {
			x.vertices[v].mark = 0
		}
	}
	x.stamp += 2
}

// visit queues the new neighbours of v, and returns the steps that took.
func (x *Index) visit(v int32, side int, w Window) int {
	arcs := x.arcsOf(v)
	if len(arcs) < hubDegree {
		x.scan(arcs, side, w)
		return 1 + len(arcs)
	}
	tree, steps := x.tournamentOf(v), 0
	leaves := len(tree) / 2
	for i := 1; ; steps++ {
		if x.position[tree[i].add] < w.AddedBefore && x.position[tree[i].del] > w.DeletedAfter {
			if i < leaves {
				i *= 2
				continue
			}
			first := (i - leaves) * leafSize
			x.scan(arcs[first:min(first+leafSize, len(arcs))], side, w)
			steps += leafSize
		}
		for i%2 == 1 {
			i /= 2
		}
		if i == 0 {
			return steps + 1
		}
		i++
	}
}

func (x *Index) scan(arcs []arc, side int, w Window) {
	position, mark := x.position, x.stamp+uint32(side)
	for _, a := range arcs {
		// Both differences are negative inside the window. One test of the two
		// signs costs less than two branches that cannot be predicted.
		inside := (position[a.add]-w.AddedBefore)&(w.DeletedAfter-position[a.del]) < 0
		if inside && x.vertices[a.to].mark != mark {
			x.vertices[a.to].mark = mark
			x.queues[side] = append(x.queues[side], a.to)
		}
	}
}
