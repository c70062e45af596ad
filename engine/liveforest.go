package engine

import (
	"slices"

	"github.com/vinestore/vinestore/engine/internal/linkcut"
)

const (
	// liveForests bounds the link-cut trees that a side keeps.
	liveForests = 4
	// stepsPerLink is about what a link or a cut costs, in search steps.
	stepsPerLink = 128
)

// A liveForest is a spanning forest as a link-cut tree, which moves from place
// to place by the net difference.
type liveForest struct {
	tree *linkcut.Unrooted
	has  []bool // by event
	// The forest equals its checkpoint, except perhaps in the edges of off.
	checkpoint int32
	off        []int32
}

// miss notes an edge that has changed at some checkpoint.
func (f *liveForest) miss(edge int32) {
	if f.off = append(f.off, edge); len(f.off) > 2*len(f.has) {
		slices.Sort(f.off)
		f.off = slices.Compact(f.off)
	}
}

// askForest decides case D with a spanning forest, and returns about what that
// cost in search steps. In the forest just before e1, the ends of e2 are apart
// in H exactly when the path between them passes the edge that e1 evicts. So
// one cut and one connectivity query answer it, and the tree needs no weights.
func (e *switcher) askForest(s side, e1, e2 int32) (exchanged bool, cost int) {
	forest, cost := e.forestAt(s, e.when(s, e1))
	evicted := e.twin[e.Partner[e1]]
	forest.tree.Cut(e.ends[evicted][0], e.ends[evicted][1])
	forest.has[evicted] = false
	forest.off = append(forest.off, evicted)
	return !forest.tree.Connected(e.ends[e2][0], e.ends[e2][1]), cost
}

// forestAt returns the spanning forest of a zigzag just before a place. It moves
// the nearest live forest there, unless a new one costs less.
func (e *switcher) forestAt(s side, place int32) (forest *liveForest, cost int) {
	if e.edges.checkpoints == nil {
		e.loadCheckpoints()
	}
	e.catchUp()
	c := &e.edges.checkpoints[s]
	shift := checkpointShift(len(e.twin))
	checkpoint := (place + 1<<shift/2) >> shift
	off := e.offCheckpoint(s, checkpoint<<shift, place)
	newCost := max(4*len(e.twin), cheapForestSteps)
	cost = newCost
	if forest = c.nearest(checkpoint); forest != nil {
		suspects := append(append(e.edges.suspects[:0], off...), forest.off...)
		suspects = c.differences.Between(suspects, forest.checkpoint, checkpoint)
		changes := slices.DeleteFunc(suspects, func(edge int32) bool { return forest.has[edge] == e.spans(s, edge, place) })
		slices.Sort(changes)
		changes = slices.Compact(changes)
		if cost = len(suspects) + stepsPerLink*len(changes); cost < newCost {
			e.moveForest(forest, s, place, changes)
		}
		e.edges.suspects = suspects
	}
	if cost >= newCost {
		forest, cost = e.newForest(s, place), newCost
		if c.live = append(c.live, forest); len(c.live) > liveForests {
			c.live = slices.Delete(c.live, 0, 1)
		}
	}
	forest.checkpoint, forest.off = checkpoint, append(forest.off[:0], off...)
	return forest, cost
}

func (c *checkpointSide) nearest(checkpoint int32) *liveForest {
	var best *liveForest
	least := int32(never)
	for _, f := range c.live {
		if distance := max(f.checkpoint-checkpoint, checkpoint-f.checkpoint); distance < least {
			best, least = f, distance
		}
	}
	return best
}

// offCheckpoint lists the edges in which the forests at two nearby places
// differ. The list lasts until the next call.
func (e *switcher) offCheckpoint(s side, a, b int32) []int32 {
	from, to := min(a, b), min(max(a, b), int32(len(e.twin)))
	off := e.edges.off[:0]
	for t := from; t < to; t++ {
		id := e.At(int(e.time(s, t)))
		if r := e.roles[id]; r.side() != s || r.kind() == vertexRole {
			continue
		}
		if e.evicted(s, id) >= to {
			off = append(off, id)
		}
		if e.roles[id].kind() == positiveEdge {
			if evicted := e.twin[e.Partner[id]]; e.when(s, evicted) < from {
				off = append(off, evicted)
			}
		}
	}
	e.edges.off = off
	return off
}

// moveForest applies changes. All cuts come before any link, so no link closes a cycle.
func (e *switcher) moveForest(f *liveForest, s side, place int32, changes []int32) {
	for _, edge := range changes {
		if f.has[edge] {
			f.tree.Cut(e.ends[edge][0], e.ends[edge][1])
			f.has[edge] = false
		}
	}
	for _, edge := range changes {
		if !f.has[edge] && e.spans(s, edge, place) {
			f.tree.Link(e.ends[edge][0], e.ends[edge][1])
			f.has[edge] = true
		}
	}
}

// newForest reads the spanning forest just before a place off the pairing.
func (e *switcher) newForest(s side, place int32) *liveForest {
	f := &liveForest{has: make([]bool, len(e.twin))}
	var edges [][2]int32
	for t := range place {
		if id := e.At(int(e.time(s, t))); e.roles[id].side() == s && !e.isVertex(id) && e.spans(s, id, place) {
			f.has[id] = true
			edges = append(edges, e.ends[id])
		}
	}
	f.tree = linkcut.NewUnrooted(e.vertices, edges)
	return f
}
