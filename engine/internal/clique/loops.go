package clique

import (
	"slices"

	"github.com/vinestore/vinestore/engine/internal/ints"
)

// Loops finds the shortest loops through the edges of a graph whose edges enter in order. It is not
// safe for concurrent use.
type Loops struct {
	edges      [][2]int32
	first      []int32
	neighbours []neighbour

	// A search grows a tree from each end of the edge, in turn.
	visits   []visit // by vertex
	searches int32
	fronts   [2][]int32
	spare    []int32
}

// A visit says which search reached a vertex last, from which end, and through which vertex.
type visit struct {
	search, parent int32
	side           int
}

// NewLoops takes linear time.
func NewLoops(vertices int, edges [][2]int32) *Loops {
	l := &Loops{edges: edges, visits: make([]visit, vertices)}
	l.first, l.neighbours = neighbourLists(vertices, edges)
	return l
}

// Through returns the vertices of a shortest loop of an edge and earlier ones, starting with the edge's
// two ends. It returns nil if the edge closes no loop.
func (l *Loops) Through(e int32) []int32 {
	l.searches++
	for side, v := range l.edges[e] {
		l.visits[v], l.fronts[side] = visit{l.searches, none, side}, append(l.fronts[side][:0], v)
	}
	for len(l.fronts[0]) > 0 && len(l.fronts[1]) > 0 {
		if meeting, ok := l.grow(int(ints.Bit(len(l.fronts[1]) < len(l.fronts[0]))), e); ok {
			toU, toV := l.pathToRoot(meeting[0]), l.pathToRoot(meeting[1])
			slices.Reverse(toV)
			return slices.Concat(toU[len(toU)-1:], toV, toU[:len(toU)-1])
		}
	}
	return nil
}

// grow takes one tree a step further along the edges before e. If it meets the other, it returns the two
// ends of the edge between them, by tree.
func (l *Loops) grow(side int, e int32) (meeting [2]int32, ok bool) {
	next := l.spare[:0]
	for _, v := range l.fronts[side] {
		for _, n := range l.neighbours[l.first[v]:l.first[v+1]] {
			if n.edge >= e {
				break
			}
			if seen := &l.visits[n.vertex]; seen.search != l.searches {
				*seen, next = visit{l.searches, v, side}, append(next, n.vertex)
			} else if seen.side != side {
				meeting[side], meeting[1-side] = v, n.vertex
				return meeting, true
			}
		}
	}
	l.fronts[side], l.spare = next, l.fronts[side]
	return meeting, false
}

func (l *Loops) pathToRoot(v int32) (path []int32) {
	for ; v != none; v = l.visits[v].parent {
		path = append(path, v)
	}
	return path
}
