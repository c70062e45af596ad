package presentation

import (
	"slices"

	"github.com/vinestore/vinestore/engine/internal/effort"
	"github.com/vinestore/vinestore/engine/internal/ints"
	"github.com/vinestore/vinestore/engine/internal/kinetic"
)

// A Move is a crossing that takes a hole which is never destroyed from one edge to another, if the first has one.
type Move struct {
	From, To int32
	at       crossing
}

// Sort puts moves in the order of their crossings.
func (l *Lines) Sort(moves []Move) {
	slices.SortFunc(moves, func(a, b Move) int {
		return int(ints.Bit(l.isBefore(b.at, a.at))) - int(ints.Bit(l.isBefore(a.at, b.at)))
	})
}

// A forest is the minimum spanning tree of a bicomponent. Package kinetic follows one faster, but takes
// crossings that rounding cannot tell apart in an order of its own, and these must fit those of a Tracker.
//
// A link outside the tree stays there as long as it is the highest on some cycle. So it is looked at again
// only when it is overtaken on the cycle that it closed at the last look, whatever the tree has done since.
type forest struct {
	*Lines
	meter *effort.Meter
	ends  [][2]int32 // by link
	lines []int32    // by link
	nodes []treeNode
	walks int32
	queue queue // with links in place of columns
}

type treeNode struct {
	// parent and link lead towards the root, and end is that link's rank at the end.
	parent, link, end int32
	// walk is the last walk to have come here.
	walk int32
}

// AppendForestMoves appends a Move for each link that enters the minimum spanning tree of a bicomponent before
// a time, to the link that leaves. lineOf gives the links of the whole graph their lines.
func (m *Matrix) AppendForestMoves(moves []Move, b kinetic.Bicomponent, lineOf []int32, until float64, meter *effort.Meter) []Move {
	f := forest{Lines: &m.Lines, meter: meter, ends: b.Ends, nodes: make([]treeNode, b.Nodes), queue: queue{Lines: &m.Lines}}
	f.nodes[0].parent = None
	for link, ends := range b.Ends {
		f.lines = append(f.lines, lineOf[b.Links[link]])
		if ends[0] > ends[1] {
			f.nodes[ends[0]] = treeNode{parent: ends[1], link: int32(link), end: m.End[f.lines[link]]}
		}
	}
	for link, ends := range b.Ends {
		if ends[0] < ends[1] && meter.Spend(1) {
			f.schedule(int32(link))
		}
	}
	for len(f.queue.entries) > 0 && f.queue.entries[0].time() < until && meter.Spend(16) {
		due := f.queue.pop()
		switch next, child, side := f.firstRival(due.column); next {
		case beforeAll:
		case due.crossing:
			f.schedule(f.exchange(due.column, side, child))
			if from, to := m.EdgeOf[next.falling], m.EdgeOf[next.rising]; from != to {
				moves = append(moves, Move{from, to, next})
			}
		default:
			f.queue.push(entry{next, due.column})
		}
	}
	return moves
}

func (f *forest) schedule(link int32) {
	if next, _, _ := f.firstRival(link); next != beforeAll {
		f.queue.push(entry{next, link})
	}
}

// firstRival returns the crossing at which a link outside the tree is first overtaken on its path, or
// beforeAll. The link that does so leads up from child, which lies above the end of the given side.
func (f *forest) firstRival(link int32) (first crossing, child int32, side int) {
	line, top := f.lines[link], f.commonAncestor(f.ends[link])
	first, end := beforeAll, f.End[line]
	for i, v := range f.ends[link] {
		for ; v != top; v = f.nodes[v].parent {
			if f.nodes[v].end < end {
				continue
			}
			if passing := f.crossingOf(f.lines[f.nodes[v].link], line); first == beforeAll || f.isBefore(passing, first) {
				first, child, side = passing, v, i
			}
		}
	}
	return first, child, side
}

// commonAncestor climbs from two nodes in turn, until one comes to where the other has been.
func (f *forest) commonAncestor(ends [2]int32) int32 {
	f.walks++
	for v, w := ends[0], ends[1]; ; v, w = w, v {
		if v == None {
			continue
		}
		node := &f.nodes[v]
		if node.walk == f.walks {
			return v
		}
		node.walk, v = f.walks, node.parent
		f.meter.Steps++
	}
}

// exchange lets a link enter the tree in place of the one above child, which it returns. The way from the
// link's end on that side up to child is reversed.
func (f *forest) exchange(link int32, side int, child int32) (leaves int32) {
	v, up := f.ends[link][side], treeNode{parent: f.ends[link][1-side], link: link, end: f.End[f.lines[link]]}
	for {
		old := f.nodes[v]
		f.nodes[v] = up
		if v == child {
			return old.link
		}
		v, up = old.parent, treeNode{parent: v, link: old.link, end: old.end}
	}
}
