package oracle

import "slices"

// A Case names the branch of Algorithm 4 that a switch takes. The edges e1
// and e2 are the older and the younger one; deletions age from the end.
type Case string

// The cases of Algorithm 4.
const (
	None       Case = "none"        // a vertex, or events of opposite directions
	A          Case = "A"           // both edges are negative
	B          Case = "B"           // only e1 is positive
	CKept      Case = "C kept"      // only e2 is positive, and its cycle avoids e1
	CExchanged Case = "C exchanged" // e1 takes over the pair of e2
	DApart     Case = "D apart"     // both are positive, and the cycle of e2 avoids e1
	DSummed    Case = "D summed"    // the pairs stay, and e2 gets a new cycle
	DExchanged Case = "D exchanged" // e1 and e2 exchange their partners
)

// AllCases lists every Case.
var AllCases = []Case{None, A, B, CKept, CExchanged, DApart, DSummed, DExchanged}

// The two ends of a cell's lifetime.
const (
	addition = iota
	deletion
)

// Cycles keeps the edge–edge pairs of a filtration under switches, with a
// representative cycle for each: Algorithm 4 of Dey, Hou and Parsa,
// "Revisiting Graph Persistence for Updates and Efficiency".
type Cycles struct {
	cells    []cell
	steps    []step
	position [2][]int   // of each cell's addition and deletion
	pairOf   [2][]*pair // of each cell's addition and deletion, or nil
}

// A step is an event, as one end of a cell's lifetime.
type step struct{ cell, end int }

type pair struct {
	edge  [2]int // the one added and the one deleted
	cycle vector
}

// NewCycles pairs the edges of a filtration. The edges left at its end are
// taken to be deleted after the last event.
func NewCycles(events []Event) *Cycles {
	cells, cellOf := lifetimes(events)
	c := &Cycles{cells: cells}
	for end := range c.position {
		c.position[end], c.pairOf[end] = make([]int, len(cells)), make([]*pair, len(cells))
	}
	for id := range cells {
		c.position[deletion][id] = len(events) + len(cells) - id
	}
	for i, e := range events {
		s := step{cellOf[i], addition}
		if e.Delete {
			s.end = deletion
		}
		c.steps = append(c.steps, s)
		c.position[s.end][s.cell] = i
	}
	c.pairEdges()
	return c
}

// pairEdges adds every edge and then deletes every edge.
func (c *Cycles) pairEdges() {
	g := newGraph(c.cells)
	var space module
	var edges []int
	for id, cell := range c.cells {
		if cell.isVertex() {
			continue
		}
		edges = append(edges, id)
		if cycle := g.close(id); cycle != nil {
			space.extend(class{cycle, id})
		}
	}
	slices.SortFunc(edges, func(a, b int) int { return c.position[deletion][a] - c.position[deletion][b] })
	for _, id := range edges {
		if lost, ok := space.restrict(func(z vector) bool { return z.has(id) }); ok {
			p := &pair{[2]int{lost.birth, id}, lost.vector}
			c.pairOf[addition][lost.birth], c.pairOf[deletion][id] = p, p
		}
	}
}

// Switch exchanges the events at position and position+1, which must be legal.
func (c *Cycles) Switch(position int) Case {
	first, second := c.steps[position], c.steps[position+1]
	c.steps[position], c.steps[position+1] = second, first
	c.position[first.end][first.cell]++
	c.position[second.end][second.cell]--
	switch {
	case first.end != second.end || c.cells[first.cell].isVertex() || c.cells[second.cell].isVertex():
		return None
	case first.end == addition:
		return c.switchEdges(addition, first.cell, second.cell)
	default:
		return c.switchEdges(deletion, second.cell, first.cell)
	}
}

func (c *Cycles) switchEdges(end, e1, e2 int) Case {
	p1, p2 := c.pairOf[end][e1], c.pairOf[end][e2]
	switch {
	case p1 == nil && p2 == nil:
		return A
	case p2 == nil:
		return B
	case p1 == nil && !p2.cycle.has(e1):
		return CKept
	case p1 == nil:
		c.pairOf[end][e1], c.pairOf[end][e2], p2.edge[end] = p2, nil, e1
		return CExchanged
	case !p2.cycle.has(e1):
		return DApart
	case c.age(1-end, p2) < c.age(1-end, p1):
		p2.cycle.add(p1.cycle)
		return DSummed
	default:
		p1.cycle.add(p2.cycle)
		c.pairOf[end][e1], p2.edge[end] = p2, e1
		c.pairOf[end][e2], p1.edge[end] = p1, e2
		return DExchanged
	}
}

// age grows the earlier a pair's addition is, or the later its deletion.
func (c *Cycles) age(end int, p *pair) int {
	if end == addition {
		return -c.position[end][p.edge[end]]
	}
	return c.position[end][p.edge[end]]
}

// Intervals returns the bars of the edge–edge pairs, indexed and sorted as by
// Barcode: all of dimension 1, and the open-open ones of dimension 0.
func (c *Cycles) Intervals() []Interval {
	var bars []Interval
	for _, p := range c.pairOf[addition] {
		if p == nil {
			continue
		}
		added, deleted := c.position[addition][p.edge[addition]], c.position[deletion][p.edge[deletion]]
		if added < deleted {
			bars = append(bars, Interval{1, added + 1, min(deleted, len(c.steps))})
		} else {
			bars = append(bars, Interval{0, deleted + 1, added})
		}
	}
	return sortIntervals(bars)
}

// EdgePairs picks from the Barcode of events the bars that Intervals returns.
func EdgePairs(events []Event, barcode []Interval) []Interval {
	var bars []Interval
	for _, b := range barcode {
		if b.Dim == 1 || events[b.Birth-1].Delete && b.Death < len(events) && !events[b.Death].Delete {
			bars = append(bars, b)
		}
	}
	return bars
}
