package engine

const (
	// watchCredit is how many search steps a slide may spend on its watch, for each switch.
	watchCredit = 8
	// stop is the weight from which an event could matter to the one that slides.
	stop uint8 = 2
)

// A watch weighs the events that a sliding one comes to, by their vertices.
// To switch with one that weighs less than stop changes nothing but the order.
type watch struct {
	byVertex []uint8 // by vertex plus one, so that NoVertex has a place
	marked   []int32 // the vertices that have a weight
	credit   int
}

func (w *watch) weigh(ends [2]int32) uint8 { return w.byVertex[ends[0]+1] + w.byVertex[ends[1]+1] }

func (w *watch) mark(vertices []int32, weight uint8) {
	for _, v := range vertices {
		w.byVertex[v+1] = weight
	}
	w.marked = append(w.marked, vertices...)
}

func (w *watch) reset(vertices int) {
	if w.byVertex == nil {
		w.byVertex = make([]uint8, vertices+1)
	}
	for _, v := range w.marked {
		w.byVertex[v+1] = 0
	}
	w.marked = w.marked[:0]
}

// startWatch sets the watch for an event that slides to a position. It reports false if
// that would not pay: all but positive edges have to look at too many of those they pass.
func (e *switcher) startWatch(mover, destination int32) bool {
	if e.roles[mover].kind() != positiveEdge || !e.walks {
		return false
	}
	s, ok := e.roles[mover].side(), true
	e.watch.reset(e.vertices)
	if e.time(s, destination) < e.when(s, mover) {
		ok = e.zigzag && (e.watchCycle(s, mover, e.Order[destination]) || e.watchCycle(s, mover, mover))
	} else if e.zigzag && e.Partner[mover] != e.twin[mover] {
		ok = e.watchCut(s, mover)
	}
	e.watch.mark(e.ends[mover][:], stop)
	return ok
}

// watchCycle serves a positive edge that overtakes others. It keeps its partner as long
// as one cycle of its bar stays whole, so only an edge with both ends on that cycle matters.
// The cycle is sought among the edges that enter before an event; one from before the
// destination lasts the whole slide.
func (e *switcher) watchCycle(s side, edge, before int32) bool {
	path, steps := e.index().Path(e.window(s, before, e.Partner[edge]), e.ends[edge], e.watch.credit)
	return e.watch.found(path, stop/2, steps)
}

// watchCut serves a positive edge that falls behind others. Among the edges that outlast
// its partner, it joins two components, and only an edge that joins the same two can take
// its partner. So only an edge that touches the smaller of them matters.
func (e *switcher) watchCut(s side, edge int32) bool {
	outlasting := e.window(s, edge, e.Partner[edge])
	if s == ascending {
		outlasting.DeletedAfter++
	} else {
		outlasting.AddedBefore--
	}
	component, steps := e.index().Smaller(outlasting, e.ends[edge], e.watch.credit)
	return e.watch.found(component, stop, steps)
}

// found takes the result of a search, and reports whether there was one.
func (w *watch) found(vertices []int32, weight uint8, steps int) bool {
	w.credit -= steps
	w.mark(vertices, weight)
	return vertices != nil
}

// spoilsWatch reports whether a switch with an event that the watch stopped at may have
// broken the cycle, or made the component grow.
func (e *switcher) spoilsWatch(mover, passed int32) bool {
	s := e.roles[mover].side()
	if !e.zigzag || e.roles[passed].side() != s || e.isVertex(passed) || e.when(s, e.twin[passed]) < e.when(s, e.Partner[mover]) {
		return false
	}
	ends := e.ends[passed]
	onCycle := e.watch.byVertex[ends[0]+1] > 0 && e.watch.byVertex[ends[1]+1] > 0
	return onCycle || e.when(s, passed) < e.when(s, mover)
}
