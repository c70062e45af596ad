// Package difference keeps a sequence of edge sets as the differences between
// neighbours, and lists what differs between any two without visiting all the
// sets in between.
package difference

import "slices"

// Each level sums 1<<fanBits differences of the level below.
const fanBits = 3

// A list holds edges modulo 2: one that is in it twice is not in it.
type list struct {
	edges []int32
	clean int // the length when it last held no repeat
}

// An Index holds difference b, between sets b and b+1, for each b.
type Index struct{ levels [][]list }

// New returns n empty differences.
func New(n int) *Index {
	x := &Index{}
	for last := n - 1; last > 0 || x.levels == nil; last >>= fanBits {
		x.levels = append(x.levels, make([]list, last+1))
	}
	return x
}

// Toggle flips an edge in differences a and b, and so in the sets between them.
func (x *Index) Toggle(edge, a, b int32) {
	for level := 0; a != b; level++ {
		x.levels[level][a].toggle(edge)
		x.levels[level][b].toggle(edge)
		a, b = a>>fanBits, b>>fanBits
	}
}

func (l *list) toggle(edge int32) {
	l.edges = append(l.edges, edge)
	if len(l.edges) > l.clean+l.clean/2+8 {
		l.cancel()
	}
}

func (l *list) cancel() {
	slices.Sort(l.edges)
	kept := l.edges[:0]
	for _, edge := range l.edges {
		if n := len(kept); n > 0 && kept[n-1] == edge {
			kept = kept[:n-1]
		} else {
			kept = append(kept, edge)
		}
	}
	l.edges, l.clean = kept, len(kept)
}

// Between appends to dst every edge that is in one of sets a and b and not in
// the other. It may append others too, and some more than once.
func (x *Index) Between(dst []int32, a, b int32) []int32 {
	const mask = 1<<fanBits - 1
	from, to := min(a, b), max(a, b)
	for level := 0; from < to; level++ {
		lists := x.levels[level]
		top := level == len(x.levels)-1
		for ; from < to && (top || from&mask != 0); from++ {
			dst = append(dst, lists[from].edges...)
		}
		for ; from < to && to&mask != 0; to-- {
			dst = append(dst, lists[to-1].edges...)
		}
		from, to = from>>fanBits, to>>fanBits
	}
	return dst
}
