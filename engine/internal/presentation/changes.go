package presentation

import (
	"iter"
	"slices"
)

// A Change is something that happens to the holes when two edges cross.
type Change struct {
	Kind ChangeKind
	// Edge is the one that it happens to, and Other the one that it crosses.
	Edge, Other int32
	at          crossing
}

// Move returns the move that a change of the kind Frees makes.
func (c Change) Move() Move { return Move{c.Other, c.Edge, c.at} }

// A ChangeKind says what happens to an edge.
type ChangeKind uint8

// In all other crossings each hole keeps its creator.
const (
	// Begins: it comes to create a hole, which the other edge destroys.
	Begins ChangeKind = iota
	// Ends: the hole that it created, and the other edge destroyed, is gone.
	Ends
	// Exchanges: the hole that it created is now created by the other edge, and the other way round.
	// Only holes that are destroyed count here.
	Exchanges
	// Frees: it was paired with a relation, and now the other edge is paired in its place. If the other
	// edge created a hole that is never destroyed, it creates that hole now.
	Frees
)

// A touch is a generator, with its edge, and the edge that destroyed its hole before a crossing or None.
type touch struct{ generator, edge, destroyer int32 }

func (t *Tracker) touch(generator leader) {
	edge := t.EdgeOf[generator.line]
	if edge != t.EdgeOf[t.now.rising] && edge != t.EdgeOf[t.now.falling] {
		return
	}
	if !slices.ContainsFunc(t.touched, func(x touch) bool { return x.edge == edge }) {
		t.touched = append(t.touched, touch{generator.cell, edge, t.destroyer(generator.cell)})
	}
}

func (t *Tracker) destroyer(generator int32) int32 {
	if owner := t.owners[cycle][generator]; owner != None {
		return t.EdgeOf[t.columns[owner].leaders[chain].line]
	}
	return None
}

// Advance makes the crossings before a time, and yields what they change. It ends early if the meter does.
func (t *Tracker) Advance(until float64) iter.Seq[Change] {
	return func(yield func(Change) bool) {
		for len(t.queue.entries) > 0 && t.queue.entries[0].time() < until && t.meter.Spend(16) {
			if t.cross(); len(t.touched) > 0 && !t.report(yield) {
				return
			}
		}
	}
}

// report yields the changes of the last crossing. Only its two edges can have changed their parts.
func (t *Tracker) report(yield func(Change) bool) bool {
	exchanged := false
	for _, was := range t.touched {
		change := Change{Edge: was.edge, Other: t.EdgeOf[t.now.rising] + t.EdgeOf[t.now.falling] - was.edge, at: t.now}
		say := func(kind ChangeKind) bool {
			change.Kind = kind
			return yield(change)
		}
		before, after := was.destroyer, t.destroyer(was.generator)
		if before == after {
			continue
		}
		if after == None && !say(Frees) {
			return false
		}
		goesOn := true
		switch {
		case before == change.Other:
			goesOn = say(Ends)
		case after == change.Other:
			goesOn = say(Begins)
		case before != None && before != was.edge && !exchanged:
			exchanged, goesOn = true, say(Exchanges)
		}
		if !goesOn {
			return false
		}
	}
	return true
}
