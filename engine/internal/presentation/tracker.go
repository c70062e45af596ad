package presentation

import (
	"github.com/vinestore/vinestore/engine/internal/effort"
	"github.com/vinestore/vinestore/engine/internal/gf2"
	"github.com/vinestore/vinestore/engine/internal/ints"
)

// A Matrix is a presentation whose values move.
type Matrix struct {
	Lines
	// EdgeOf gives each line the edge whose value it is, or may be.
	EdgeOf                []int32
	Generators, Relations Cells
	// Boundaries holds the generators in each relation.
	Boundaries []gf2.Vector
}

// A Hole is a bar of dimension 1, as the edges that create and destroy it. Destroyer is None if none does.
type Hole struct{ Creator, Destroyer int32 }

// A Tracker keeps a Matrix reduced while its lines move, without making their crossings one by one.
//
// Each column is a sum of relations, its chain, with the boundary of that sum, its cycle. The matrix is
// reduced if no two chains have the same leader, and no two cycles. Then the leader of each cycle creates
// a hole, and the leader of its chain destroys it. That stays so until a leader is overtaken by a member
// of its own set. So those are the only crossings that a Tracker looks at, and each takes a few additions
// of columns to mend.
type Tracker struct {
	*Matrix
	meter   *effort.Meter
	columns []column
	// owners holds, by side and cell, the column in which that cell leads, or None.
	owners [2][]int32
	now    crossing
	queue  queue

	sum              *gf2.Sum
	rivals           []leader
	pending, changed []int32
	// touched lists the generators that lost or gained a column in the present crossing, with their
	// destroyers before it.
	touched []touch
}

// The sides of a column.
const (
	cycle = iota
	chain
)

type column struct {
	sets    [2]gf2.Vector
	leaders [2]leader
	// next holds, by side, the crossing that ends its leader's lead, or beforeAll.
	next [2]crossing
	// due is the earlier of those if the queue has it, and else beforeAll.
	due crossing
	// isSettled says that the column is among the owners.
	isSettled bool
}

const columnBytes = 128 + 24 // with its entry in the queue

// NewTracker reduces a Matrix at the start, and uses up its Boundaries. The caller must check the meter.
func NewTracker(m *Matrix, meter *effort.Meter) *Tracker {
	t := &Tracker{
		Matrix: m, meter: meter, now: beforeAll, queue: queue{Lines: &m.Lines},
		owners: [2][]int32{ints.Filled(m.Generators.Len(), None), ints.Filled(m.Relations.Len(), None)},
		sum:    gf2.NewSum(max(m.Generators.Len(), m.Relations.Len())),
	}
	if !meter.Hold(int64(len(m.Boundaries)) * columnBytes) {
		return t
	}
	t.columns = make([]column, len(m.Boundaries))
	for i, boundary := range m.Boundaries {
		c := &t.columns[i]
		c.sets, c.due = [2]gf2.Vector{boundary, {gf2.Unit(int32(i))}}, beforeAll
		for len(c.sets[cycle]) > 0 && t.owners[cycle][c.sets[cycle].Highest()] != None && meter.Spend(1) {
			t.add(c, &t.columns[t.owners[cycle][c.sets[cycle].Highest()]])
		}
		t.findLeader(c, cycle)
		t.findLeader(c, chain)
		t.settle(int32(i))
		t.schedule(int32(i))
	}
	return t
}

func (t *Tracker) cells(side int) *Cells {
	if side == cycle {
		return &t.Generators
	}
	return &t.Relations
}

// add adds one column to another.
func (t *Tracker) add(to, from *column) {
	for side, set := range to.sets {
		if len(from.sets[side]) == 0 {
			continue
		}
		t.sum.Add(set...)
		t.sum.Add(from.sets[side]...)
		to.sets[side] = t.sum.Take(set)
		t.meter.Steps += int64(len(set) + len(from.sets[side]))
		t.meter.Hold(int64(cap(to.sets[side])-cap(set)) * gf2.WordBytes)
	}
}

// findLeader finds the present leader of one side of a column, and when it is overtaken.
func (t *Tracker) findLeader(c *column, side int) {
	t.rivals = t.cells(side).rivals(t.rivals[:0], c.sets[side], t.End)
	t.meter.Steps += int64(len(c.sets[side]) + 4*len(t.rivals))
	best, next := noLeader, beforeAll
	for _, rival := range t.rivals {
		if t.isLower(best, rival) {
			best = rival
		}
	}
	for _, rival := range t.rivals {
		if t.End[rival.line] > t.End[best.line] {
			if passing := t.crossingOf(rival.line, best.line); next == beforeAll || t.isBefore(passing, next) {
				next = passing
			}
		}
	}
	c.leaders[side], c.next[side] = best, next
}

// isLower compares two leaders at present. That of an empty set is the lowest.
func (t *Tracker) isLower(a, b leader) bool {
	if a.line == b.line || a == noLeader || b == noLeader {
		return a.cell < b.cell
	}
	return t.isBelow(a.line, b.line, t.now)
}

// settle makes a column the owner of its leaders.
func (t *Tracker) settle(i int32) { t.setOwner(&t.columns[i], i) }

// unsettle takes a column from among the owners, to be mended.
func (t *Tracker) unsettle(i int32) {
	t.setOwner(&t.columns[i], None)
	t.pending = append(t.pending, i)
}

func (t *Tracker) setOwner(c *column, owner int32) {
	if generator := c.leaders[cycle]; generator != noLeader {
		if t.now != beforeAll {
			t.touch(generator)
		}
		t.owners[cycle][generator.cell] = owner
	}
	t.owners[chain][c.leaders[chain].cell] = owner
	c.isSettled = owner != None
}

// schedule queues the next crossing that matters to a column.
func (t *Tracker) schedule(i int32) {
	c := &t.columns[i]
	due := c.next[cycle]
	if other := c.next[chain]; due == beforeAll || other != beforeAll && t.isBefore(other, due) {
		due = other
	}
	if due != c.due && due != beforeAll {
		t.queue.push(entry{due, i})
	}
	c.due = due
}

// cross makes the earliest crossing in the queue, and mends all columns that it upsets.
func (t *Tracker) cross() {
	t.now, t.touched, t.changed = t.queue.entries[0].crossing, t.touched[:0], t.changed[:0]
	for len(t.queue.entries) > 0 && t.queue.entries[0].crossing == t.now {
		// An entry is out of date if its column has changed since.
		i := t.queue.pop().column
		if c := &t.columns[i]; c.due == t.now && c.isSettled {
			t.unsettle(i)
			for side, next := range c.next {
				if next == t.now {
					t.findLeader(c, side)
				}
			}
		}
	}
	for len(t.pending) > 0 && t.meter.Spend(8) {
		i := t.pending[len(t.pending)-1]
		if !t.resolveClash(i, chain) && !t.resolveClash(i, cycle) {
			t.pending, t.changed = t.pending[:len(t.pending)-1], append(t.changed, i)
			t.settle(i)
		}
	}
	for _, i := range t.changed {
		t.schedule(i)
	}
}

// resolveClash reports whether a pending column has the same leader on one side as a settled one. If so
// it adds one to the other, which lowers that leader and raises none.
func (t *Tracker) resolveClash(i int32, side int) bool {
	to := &t.columns[i]
	if to.leaders[side] == noLeader || t.owners[side][to.leaders[side].cell] == None {
		return false
	}
	owner := t.owners[side][to.leaders[side].cell]
	from := &t.columns[owner]
	if t.isLower(to.leaders[1-side], from.leaders[1-side]) {
		t.unsettle(owner)
		to, from = from, to
	}
	t.add(to, from)
	t.findLeader(to, chain)
	if len(from.sets[cycle]) > 0 {
		t.findLeader(to, cycle)
	}
	return true
}

// Holes returns the pairs of a generator and a relation at present, in the order of the generators at
// the start. Some have the same edge at both ends.
func (t *Tracker) Holes() []Hole {
	var holes []Hole
	for _, owner := range t.owners[cycle] {
		if owner != None {
			leaders := t.columns[owner].leaders
			holes = append(holes, Hole{t.EdgeOf[leaders[cycle].line], t.EdgeOf[leaders[chain].line]})
		}
	}
	return holes
}

// IsKilled reports whether a relation is paired with a generator at present.
func (t *Tracker) IsKilled(generator int) bool { return t.owners[cycle][generator] != None }
