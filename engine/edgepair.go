package engine

import "github.com/vinestore/vinestore/engine/internal/incidence"

const (
	// freeSearchSteps is the size of a search that is never charged for.
	freeSearchSteps = 256
	// cheapForestSteps is a cost, in search steps, below which the checkpoint
	// forests are simply asked whenever the free steps run out.
	cheapForestSteps = 8192
	// hopeless is the number of cheap answers from the forests in a row after which
	// only one question in that many is tried by a search.
	hopeless = 16
)

// edgeSearch holds what decides a switch of two positive edges.
type edgeSearch struct {
	index *incidence.Index
	hubs  bool // the index has to hear of switches
	// credit is how many steps searches may yet take beyond their free ones
	// before the checkpoint forests are asked. Short searches add to it, and it
	// starts from what the forests last cost, so the total stays within a constant
	// factor of the better of the two.
	credit int
	asked  int // cheap answers from the forests since a search last gave one

	witnesses [][]incidence.Lifetime // by vine, in a sweep

	stored      *Checkpoints
	checkpoints *[2]checkpointSide
	touched     []int32 // events that the checkpoints have yet to catch up on

	off, suspects []int32 // scratch space
}

// cyclesExchange decides case D of the paper's Algorithm 4. The positive edges
// e1 and e2 are paired with ε and ε′. Let H be the edges that enter before e1
// and last at least as long as ε′. The partners are exchanged exactly when the
// ends of e2 are apart in H.
func (e *switcher) cyclesExchange(s side, e1, e2 int32) bool {
	lasts := e.when(s, e.Partner[e2])
	if lasts < e.when(s, e.Partner[e1]) || e.when(s, e.twin[e1]) < lasts {
		return false
	}
	if e.walks && e.sweep != nil {
		if exchanged, decided := e.askWitness(s, e1, e2); decided {
			return exchanged
		}
	}
	if e.walks && (e.edges.asked < hopeless || e.edges.asked%hopeless == 0) {
		if exchanged, decided := e.search(s, e1, e2); decided {
			e.edges.asked = 0
			return exchanged
		}
	}
	exchanged, cost := e.askForest(s, e1, e2)
	if cost > cheapForestSteps {
		e.edges.credit, e.edges.asked = cost, 0
	} else {
		e.edges.credit, e.edges.asked = 0, e.edges.asked+1
	}
	return exchanged
}

// search looks for the smaller of the two components of H that e1 joins. The
// ends of e2 are apart exactly when one of them lies in it.
func (e *switcher) search(s side, e1, e2 int32) (exchanged, decided bool) {
	index := e.index()
	component, steps := index.Smaller(e.window(s, e1, e.Partner[e2]), e.ends[e1], freeSearchSteps+e.edges.credit)
	e.edges.credit = min(max(e.edges.credit+freeSearchSteps-steps, 0), e.maxCredit())
	return component != nil && index.Separates(component, e.ends[e2]), component != nil
}

// window selects the edges that enter before one event of a side, and last at least
// as long as the edge of an event of the other.
func (e *switcher) window(s side, enters, leaves int32) incidence.Window {
	if s == descending {
		return incidence.Window{AddedBefore: e.position[leaves] + 1, DeletedAfter: e.position[enters]}
	}
	return incidence.Window{AddedBefore: e.position[enters], DeletedAfter: e.position[leaves] - 1}
}

func (e *switcher) index() *incidence.Index {
	if e.edges.index == nil {
		e.buildIndex()
	}
	return e.edges.index
}

func (e *switcher) buildIndex() {
	edges := make([]incidence.Edge, 0, len(e.twin)/2-e.vertices)
	for id := range e.events(ascending) {
		if !e.isVertex(id) {
			edges = append(edges, incidence.Edge{Add: id, Delete: e.twin[id], U: e.ends[id][0], V: e.ends[id][1]})
		}
	}
	e.edges.index = incidence.New(e.vertices, edges, e.position)
	e.edges.hubs = e.edges.index.HasHubs()
	e.edges.credit = e.maxCredit()
}

// maxCredit is about the price of setting up the forests, in search steps.
func (e *switcher) maxCredit() int { return 32 * len(e.twin) }

// noteForIndex tells the index that the edge second overtakes the edge first.
func (e *switcher) noteForIndex(first, second int32) {
	other := e.ends[second]
	for _, v := range e.ends[first] {
		if v == other[0] || v == other[1] {
			e.edges.index.Switch(v, first, second)
		}
	}
}
