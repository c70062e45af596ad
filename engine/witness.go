package engine

import (
	"slices"

	"github.com/vinestore/vinestore/engine/internal/incidence"
)

const (
	// witnessLength and witnessSteps bound a witness and the search for one.
	witnessLength = 32
	witnessSteps  = 2048
)

// askWitness decides a switch that passes the constant-time test as the paper's
// Algorithm 4 does: the partners are exchanged if e1 is on the cycle of e2.
func (e *switcher) askWitness(s side, e1, e2 int32) (exchanged, decided bool) {
	place := e.when(s, e1)
	found, avoids := e.witness(s, e2, place, place+1)
	if !found || avoids {
		return false, found
	}
	// The vine that e1 gives up is now represented by the sum of the two cycles.
	sum, other := e.edges.witnesses[e.Vine[e1]], e.edges.witnesses[e.Vine[e2]]
	for _, edge := range other {
		if i := slices.Index(sum, edge); i < 0 {
			sum = append(sum, edge)
		} else {
			sum[i], sum = sum[len(sum)-1], sum[:len(sum)-1]
		}
	}
	if len(sum) > witnessLength {
		sum = sum[:0]
	}
	e.edges.witnesses[e.Vine[e1]] = sum
	return true, true
}

// witness reports whether it found a short cycle that represents the bar of a positive
// edge, and whether none of that cycle's edges enters in a range of places.
//
// In a sweep the same few edges pass each other again and again, and most cycles are
// short. So each vine remembers its last cycle, as a witness. Switches do not keep it up
// to date: it is checked when it is used, and found anew if it fails.
func (e *switcher) witness(s side, edge, from, to int32) (found, avoids bool) {
	if e.edges.witnesses == nil {
		e.edges.witnesses = make([][]incidence.Lifetime, e.Vines)
	}
	witness := &e.edges.witnesses[e.Vine[edge]]
	found, avoids = e.inspect(s, *witness, edge, from, to)
	if !found {
		*witness = e.appendShortCycle((*witness)[:0], s, edge)
		found, avoids = e.inspect(s, *witness, edge, from, to)
	}
	return found, avoids
}

// appendShortCycle appends a witness for a positive edge, or nothing if it finds none.
func (e *switcher) appendShortCycle(cycle []incidence.Lifetime, s side, edge int32) []incidence.Lifetime {
	index, window := e.index(), e.window(s, edge, e.Partner[edge])
	path, _ := index.Path(window, e.ends[edge], witnessSteps)
	if path == nil || len(path) > witnessLength {
		return cycle
	}
	for i, v := range path[1:] {
		cycle = append(cycle, index.Between(path[i], v, window))
	}
	return append(cycle, incidence.Lifetime{Add: min(edge, e.twin[edge]), Delete: max(edge, e.twin[edge])})
}

// inspect reports whether a cycle represents the bar of a positive edge, and whether
// none of its edges enters in a range of places.
func (e *switcher) inspect(s side, cycle []incidence.Lifetime, edge, from, to int32) (holds, avoids bool) {
	lastAdd, firstDelete, within := int32(0), int32(never), uint8(0)
	for _, lifetime := range cycle {
		add, del := e.position[lifetime.Add], e.position[lifetime.Delete]
		lastAdd, firstDelete = max(lastAdd, add), min(firstDelete, del)
		place := add
		if s == descending {
			place = e.time(s, del)
		}
		within |= bit(uint32(place-from) < uint32(to-from))
	}
	here, there := e.position[edge], e.position[e.Partner[edge]]
	return lastAdd == min(here, there) && firstDelete == max(here, there), within == 0
}
