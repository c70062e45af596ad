package engine

// switchAll makes switches until one is illegal, and returns how many it made.
func (e *switcher) switchAll(positions []int32, j *Journal) (int, error) {
	for done := 0; done < len(positions); {
		from, to := findSlide(positions[done:])
		before, slide := positions[done:done+from], positions[done+from:done+to]
		n, err := e.switchEach(before, j)
		if done += n; err == nil && len(slide) > 0 {
			n, err = e.slide(slide, j)
			done += n
		}
		if err != nil {
			return done, err
		}
	}
	return len(positions), nil
}

// switchEach is switchAll for switches that have nothing in common.
//
// Most switches do nothing but move two events. That is settled here with one
// branch, since on such short work mispredicted branches cost more than all else,
// and without them the memory reads of several switches overlap.
func (e *switcher) switchEach(positions []int32, j *Journal) (int, error) {
	order, position, partner, twin := e.Order, e.position, e.Partner, e.twin
	for i, p := range positions {
		if p < 0 || int(p) >= len(order)-1 {
			return i, e.outOfRange(int(p))
		}
		a, b := order[p], order[p+1]
		x, y := e.ends[a], e.ends[b]
		facts := always | meet*(bit(x[0] == y[0])|bit(x[0] == y[1])|bit(x[1] == y[0])|bit(x[1] == y[1]))
		if e.zigzag {
			pa, pb := position[partner[a]], position[partner[b]]
			facts |= -bit(pa < pb) & (nestedUp*bit(pb <= position[twin[a]]) | nestedDown*bit(pa >= position[twin[b]]))
		}
		if facts&matters[e.roles[a]&7][e.roles[b]&7] == 0 && (e.edges.checkpoints == nil || !e.isAcrossCheckpoint(p)) {
			order[p], order[p+1] = b, a
			position[a], position[b] = p+1, p
			j.Steps++
		} else if facts&meet == 0 || e.commute(a, b) {
			j.step(e.transpose(p, a, b))
		} else {
			return i, e.illegal(int(p))
		}
		j.place(p)
	}
	return len(positions), nil
}

// Facts about two neighbouring events, any of which may call for a closer look.
const (
	always uint8 = 1 << iota
	// meet: their cells share a vertex, or both are vertices.
	meet
	// nestedUp and nestedDown: as positive edges of that side, they pass the
	// constant-time test of cyclesExchange.
	nestedUp
	nestedDown
)

// matters gives the facts that matter, by the roles of two neighbouring events.
var matters = func() (table [8][8]uint8) {
	for a := range table {
		for b := range table[a] {
			table[a][b] = meet
		}
	}
	const down = onDescendingSide
	table[negativeEdge][negativeEdge], table[negativeEdge|down][negativeEdge|down] = always|meet, always|meet
	table[negativeEdge][positiveEdge], table[positiveEdge|down][negativeEdge|down] = always|meet, always|meet
	table[positiveEdge][positiveEdge], table[positiveEdge|down][positiveEdge|down] = nestedUp|meet, nestedDown|meet
	return table
}()

// bit compiles to no branch.
func bit(holds bool) uint8 {
	if holds {
		return 1
	}
	return 0
}

// transpose makes the legal switch of a, at a position, with b, and reports
// whether they exchanged partners.
func (e *switcher) transpose(position, a, b int32) (exchanged bool) {
	if s := e.roles[a].side(); s == e.roles[b].side() {
		first, second := a, b
		if s == descending {
			first, second = b, a
		}
		if exchanged = e.decide(s, first, second); exchanged {
			e.exchange(a, b)
			e.roles[a], e.roles[b] = e.roles[b], e.roles[a]
		}
	}
	e.Order[position], e.Order[position+1] = b, a
	e.position[a], e.position[b] = position+1, position
	if e.edges.checkpoints != nil {
		e.noteForCheckpoints(position, a, b, exchanged)
	}
	return exchanged
}

// decide reports whether two events of one side exchange partners when second
// overtakes first in that side's order, and updates the merge forest and the
// edge index to match. It is the paper's Algorithms 1 and 4.
func (e *switcher) decide(s side, first, second int32) bool {
	k1, k2 := e.roles[first].kind(), e.roles[second].kind()
	if k1 == vertexRole || k2 == vertexRole {
		return k1 == k2 && e.merge(s).SwitchVertices(e.ends[first][0], e.ends[second][0])
	}
	exchanged := false
	switch ends := e.ends[second]; {
	case k1 == positiveEdge:
		exchanged = k2 == positiveEdge && e.zigzag && e.cyclesExchange(s, first, second)
	case k2 == positiveEdge:
		exchanged = e.merge(s).Apart(ends[0], ends[1], e.victim(first))
	default:
		secondKillsOlder := e.when(s, e.Partner[second]) < e.when(s, e.Partner[first])
		exchanged = e.merge(s).SwitchDeaths(e.victim(first), e.victim(second), ends[0], ends[1], secondKillsOlder)
	}
	if e.edges.hubs {
		e.noteForIndex(first, second)
	}
	return exchanged
}
