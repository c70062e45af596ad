package engine

import "fmt"

// A matcher follows the graph through a filtration, checks that each event is
// possible, and matches each deletion with its addition.
type matcher struct {
	base     *Base
	vertices []liveVertex
	edges    edgeSet
}

type liveVertex struct {
	added  int32 // its addition plus one, or 0 while it is not there
	degree int32
}

func (b *Base) match() ([]int32, error) {
	m := matcher{base: b, vertices: make([]liveVertex, len(b.Names)), edges: newEdgeSet(b.Events, b.peakEdges())}
	twin := make([]int32, b.Len())
	for i := range twin {
		id := int32(i)
		added, reason := m.step(id, b.Event(id))
		if reason != "" {
			return nil, &EventError{i, reason}
		}
		if twin[id] = added; added != none {
			twin[added] = id
		}
	}
	return twin, nil
}

// peakEdges returns the most edges that are there at once.
func (b *Base) peakEdges() int {
	live, peak := 0, 0
	for _, e := range b.Events {
		switch {
		case e.IsVertex():
		case e.Delete:
			live--
		default:
			live++
			peak = max(peak, live)
		}
	}
	return peak
}

// step applies an event. It returns the addition that a deletion ends, or why
// the event is impossible.
func (m *matcher) step(id int32, e Event) (added int32, reason string) {
	if n := len(m.vertices); e.U < 0 || int(e.U) >= n || e.V < NoVertex || int(e.V) >= n {
		return none, fmt.Sprintf("has a vertex number outside the %d names", n)
	}
	switch {
	case e.IsVertex() && e.Delete:
		return m.deleteVertex(e)
	case e.IsVertex():
		if m.vertices[e.U].added != 0 {
			return none, m.describe(e) + ", which is already there"
		}
		m.vertices[e.U].added = id + 1
		return none, ""
	case e.Delete:
		return m.deleteEdge(e)
	default:
		return none, m.addEdge(id, e)
	}
}

func (m *matcher) deleteVertex(e Event) (added int32, reason string) {
	v := m.vertices[e.U]
	if v.added == 0 {
		return none, m.describe(e) + ", which is not there"
	}
	if v.degree > 0 {
		return none, fmt.Sprintf("%s, which still has the edge %s", m.describe(e), m.oldestEdge(e.U))
	}
	m.vertices[e.U].added = 0
	return v.added - 1, ""
}

func (m *matcher) oldestEdge(v int32) Cell {
	oldest := int32(m.base.Len())
	for slot := range m.edges.slots {
		if id := m.edges.addition(slot); id != none && (m.base.Events[id].U == v || m.base.Events[id].V == v) {
			oldest = min(oldest, id)
		}
	}
	return m.base.Cell(m.base.Event(oldest))
}

func (m *matcher) addEdge(id int32, e Event) (reason string) {
	if e.U == e.V {
		return m.describe(e) + ", which is a self loop"
	}
	for _, end := range [2]int32{e.U, e.V} {
		if m.vertices[end].added == 0 {
			return fmt.Sprintf("%s, whose vertex %s is not there", m.describe(e), m.base.Names[end])
		}
		m.vertices[end].degree++
	}
	if !m.edges.add(id) {
		return m.describe(e) + ", which is already there"
	}
	return ""
}

func (m *matcher) deleteEdge(e Event) (added int32, reason string) {
	if added = m.edges.remove(e); added == none {
		return none, m.describe(e) + ", which is not there"
	}
	m.vertices[e.U].degree--
	m.vertices[e.V].degree--
	return added, ""
}

func (m *matcher) describe(e Event) string { return describe(&m.base.Filtration, e) }

// describe says what an event does, as in "adds the edge a–b".
func describe(f *Filtration, e Event) string {
	verb, noun := "adds", "edge"
	if e.Delete {
		verb = "deletes"
	}
	if e.IsVertex() {
		noun = "vertex"
	}
	return fmt.Sprintf("%s the %s %s", verb, noun, f.Cell(e))
}
