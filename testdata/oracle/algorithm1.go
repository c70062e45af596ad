package oracle

const (
	vertexEdge         = "vertex-edge"
	edgeVertex         = "edge-vertex"
	verticesKept       = "vertex-vertex kept"
	verticesExchanged  = "vertex-vertex exchanged"
	positivePositive   = "positive-positive"
	positiveNegative   = "positive-negative"
	inCycle            = "negative-positive in a cycle"
	inNoCycle          = "negative-positive in no cycle"
	unrelated          = "negative-negative unrelated"
	throughC2          = "negative-negative child through C2"
	throughC1Kept      = "negative-negative child through C1 kept"
	throughC1Exchanged = "negative-negative child through C1 exchanged"
)

// Algorithm1Cases lists what Algorithm1Case can say of two additions.
var Algorithm1Cases = []string{
	vertexEdge, edgeVertex, verticesKept, verticesExchanged, positivePositive, positiveNegative,
	inCycle, inNoCycle, unrelated, throughC2, throughC1Kept, throughC1Exchanged,
}

// Algorithm1Case names the case of Dey, Hou and Parsa's Algorithm 1 that the
// legal switch at position would take, or returns "" unless both events are
// additions. A zigzag is judged by the ascending part of its up-down
// filtration, which is where the paper runs that algorithm.
func Algorithm1Case(events []Event, position int) string {
	if events[position].Delete || events[position+1].Delete {
		return ""
	}
	cells, cellOf := lifetimes(events)
	first, second := cellOf[position], cellOf[position+1]
	oldest := make(components, len(cells))
	for id := range oldest {
		oldest[id] = id
	}
	for _, c := range cells[:first] {
		oldest.add(c)
	}
	switch a, b := cells[first], cells[second]; {
	case a.isVertex() && b.isVertex():
		return oldest.vertexCase(first, second, cells[second+1:])
	case a.isVertex():
		return vertexEdge
	case b.isVertex():
		return edgeVertex
	default:
		return oldest.edgeCase(a, b)
	}
}

// components labels each vertex with the oldest vertex of its component.
type components []int

// ends returns the labels of an edge's ends, the older first.
func (oldest components) ends(edge cell) (older, younger int) {
	return min(oldest[edge.u], oldest[edge.v]), max(oldest[edge.u], oldest[edge.v])
}

func (oldest components) add(c cell) {
	if c.isVertex() {
		return
	}
	older, younger := oldest.ends(c)
	for id, label := range oldest {
		if label == younger {
			oldest[id] = older
		}
	}
}

// vertexCase looks for a later edge that joins v1 and v2 while each is still
// the oldest of its component.
func (oldest components) vertexCase(v1, v2 int, later []cell) string {
	for _, c := range later {
		if c.isVertex() {
			continue
		}
		if older, younger := oldest.ends(c); older == v1 && younger == v2 {
			return verticesExchanged
		}
		oldest.add(c)
	}
	return verticesKept
}

// edgeCase uses the paper's names: e1 joins C1, whose oldest vertex is u, to
// the older C2, whose oldest is v; e2 may join either to C3, whose oldest is w.
func (oldest components) edgeCase(e1, e2 cell) string {
	v, u := oldest.ends(e1)
	x, y := oldest.ends(e2)
	switch {
	case u == v && x == y:
		return positivePositive
	case u == v:
		return positiveNegative
	case x == y:
		return inNoCycle
	case x == v && y == u:
		return inCycle
	case x == v || y == v:
		return throughC2
	case x == u: // w is y, younger than u
		return throughC1Kept
	case y == u: // w is x, older than u
		return throughC1Exchanged
	default:
		return unrelated
	}
}
