package engine

import (
	"fmt"
	"slices"

	"github.com/vinestore/vinestore/engine/internal/ints"
	"github.com/vinestore/vinestore/engine/internal/unionfind"
)

// A Component is a connected part of the graph at some value.
type Component struct {
	// Vine is that of the bar which stands for the component, or -1. In a zigzag
	// the bars alive at a value do not each belong to one component.
	Vine int
	// Vertices holds the names, oldest first.
	Vertices []string
}

// Components returns those of the graph at a value, oldest first. What is added
// or deleted at that very value is there, as it is for [Bar.AliveAt]. In extended
// persistence the graph is that of the first half, which only grows.
func (b *Barcode) Components(x float64) ([]Component, error) {
	s := b.state
	twin, err := s.Twins()
	if err != nil {
		return nil, err
	}
	descends, isExtended := s.Descends(), b.isExtended()
	parts := b.partsAfter(twin, func(p int) bool {
		switch value, deletes := b.valued.Value(p), s.Events[s.Order[p]].Delete; {
		case deletes && isExtended:
			return false
		case value == x:
			return !deletes
		default:
			return value < x != descends
		}
	})
	hasVines := isExtended || !s.IsZigzag()
	components := make([]Component, len(parts))
	for i, part := range parts {
		components[i] = Component{none, b.namesOf(part)}
		if hasVines {
			components[i].Vine = int(s.Vine[part[0]])
		}
	}
	return components, nil
}

// Component returns the vertices of a bar of dimension 0 just before the value at
// which it dies, or at the end if it never does. Of a bar of length zero, it
// returns them just before the destroyer. A relative bar has the component of its
// peak, on the way down.
//
// In a zigzag, a bar that begins with a split and ends with a join belongs to
// neither side alone, and gets the smaller. A hole of an image, or a void, has the
// pixels inside it at its birth. A vine that is not there, or is any other hole or a cycle,
// gives an error that matches ErrInvalid.
func (b *Barcode) Component(vine int) (Component, error) {
	s := b.state
	twin, err := s.Twins()
	if err != nil {
		return Component{}, err
	}
	for interval := range b.pairs() {
		if int(s.Vine[s.Order[interval.Birth-1]]) != vine || vine == NoVine {
			continue
		}
		if interval.Dim == 1 {
			return Component{}, inputError(fmt.Sprintf("vine %d has dimension 1, so it is a cycle and has no component", vine))
		}
		return Component{vine, b.namesOf(b.lastPart(twin, interval))}, nil
	}
	h, err := b.holeOf(vine)
	if err != nil {
		return Component{}, err
	}
	if b.grid == nil {
		return Component{}, inputError(fmt.Sprintf("vine %d has dimension 1, so it is a hole and has no component", vine))
	}
	return Component{vine, b.inside(h)}, nil
}

func (b *Barcode) isExtended() bool { return b.state.Graph != nil && b.state.Graph.Extended }

// A part is a component, as the events that added its vertices, in order.
type part []int32

func (b *Barcode) namesOf(pt part) []string {
	names := make([]string, len(pt))
	for i, id := range pt {
		names[i] = b.state.Names[b.state.Events[id].U]
	}
	return names
}

// partsAfter returns the components of the graph after those events for whose positions happened is true.
func (b *Barcode) partsAfter(twin []int32, happened func(position int) bool) []part {
	s := b.state
	sets, there := unionfind.New(len(s.Names)), make([]bool, len(s.Names))
	var vertices []int32
	for p, id := range s.Order {
		e := s.Events[id]
		if e.Delete || !happened(p) || twin[id] != none && int(twin[id]) < len(s.Order) && happened(int(b.position[twin[id]])) {
			continue
		}
		if !e.IsVertex() {
			sets.Join(e.U, e.V)
		} else if !there[e.U] {
			there[e.U], vertices = true, append(vertices, id)
		}
	}
	var parts []part
	index := ints.Filled(len(s.Names), none)
	for _, id := range vertices {
		root := sets.Find(s.Events[id].U)
		if index[root] == none {
			index[root], parts = int32(len(parts)), append(parts, nil)
		}
		parts[index[root]] = append(parts[index[root]], id)
	}
	return parts
}

// partsBefore returns the components of the graph before a position.
func (b *Barcode) partsBefore(twin []int32, position int) []part {
	return b.partsAfter(twin, func(p int) bool { return p < position })
}

// partWith returns the part that holds a vertex.
func (b *Barcode) partWith(parts []part, vertex int32) part {
	isVertex := func(id int32) bool { return b.state.Events[id].U == vertex }
	return parts[slices.IndexFunc(parts, func(pt part) bool { return slices.ContainsFunc(pt, isVertex) })]
}

// lastPart returns the component of a bar just before it dies, as [Barcode.Component] defines it.
func (b *Barcode) lastPart(twin []int32, interval Interval) part {
	s, birth, death := b.state, interval.Birth-1, interval.Death
	creator := s.Order[birth]
	if death == len(s.Order) {
		// In a zigzag the creator's vertex may have been deleted. That of the hidden destroyer is still there.
		if s.Partner[creator] != none {
			creator = s.Partner[creator]
		}
		return b.partWith(b.partsBefore(twin, death), s.Event(creator).U)
	}
	destroyer := s.Events[s.Order[death]]
	switch b.bar(interval).Type {
	case ExtendedPlus:
		return b.partWith(b.partsBefore(twin, len(s.Order)/2), destroyer.U)
	case Relative:
		// A relative bar runs backwards: it dies at its first event, and is born at its last.
		past := birth + 1
		for b.valued.Value(past) == b.valued.Value(birth) && b.valued.Value(birth) != b.valued.Value(death) {
			past++
		}
		return b.partWith(b.partsBefore(twin, past), destroyer.U)
	}

	// The events that tie with the destroyer may have changed the component already.
	dying, firstTie := b.dyingPart(twin, birth, death), death
	for firstTie > birth && b.valued.Value(firstTie-1) == b.valued.Value(death) {
		firstTie--
	}
	if firstTie == birth {
		return dying
	}
	stays, isDescendant := make([]bool, len(s.Order)), b.descendantTest(birth, firstTie)
	for _, id := range dying {
		stays[id] = true
	}
	for _, pt := range b.partsBefore(twin, firstTie) {
		if isDescendant(pt) && slices.ContainsFunc(pt, func(id int32) bool { return stays[id] }) {
			return pt
		}
	}
	return dying
}

// dyingPart returns a bar's component before its destroyer, and before the
// deletions of the same value that lead up to that.
func (b *Barcode) dyingPart(twin []int32, birth, death int) part {
	s := b.state
	destroyer := s.Events[s.Order[death]]
	if destroyer.Delete {
		first := death
		for first > birth+1 && s.Events[s.Order[first-1]].Delete && b.valued.Value(first-1) == b.valued.Value(death) {
			first--
		}
		return b.partWith(b.partsBefore(twin, first), destroyer.U)
	}
	parts, isDescendant := b.partsBefore(twin, death), b.descendantTest(birth, death)
	u, v := b.partWith(parts, destroyer.U), b.partWith(parts, destroyer.V)
	if !isDescendant(u) || isDescendant(v) && len(v) < len(u) {
		return v
	}
	return u
}

// descendantTest returns a test of whether a component, just before the position end, can descend
// from the event at the position birth. It can if the two would be connected had nothing been deleted.
func (b *Barcode) descendantTest(birth, end int) func(part) bool {
	s := b.state
	// Each lifetime of a vertex is known by the event that adds it.
	lifetime, sets := make([]int32, len(s.Names)), unionfind.New(len(s.Order))
	var ancestor int32
	for p, id := range s.Order[:end] {
		switch e := s.Events[id]; {
		case e.Delete:
		case e.IsVertex():
			lifetime[e.U] = id
		default:
			sets.Join(lifetime[e.U], lifetime[e.V])
		}
		if p == birth {
			ancestor = lifetime[s.Events[id].U]
		}
	}
	return func(pt part) bool { return sets.Find(pt[0]) == sets.Find(ancestor) }
}
