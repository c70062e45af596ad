package engine

import "math/bits"

// An edgeSet holds the additions of the edges that are there, by their ends. It is a hash
// table with linear probing and four bytes a slot: a map takes four times the memory, and
// most of the time of checking a long filtration.
type edgeSet struct {
	events []Event
	// A slot holds an addition plus one, under a few bits of its hash that save most
	// looks at other edges. It is 0 if empty.
	slots []uint32
}

// idBits is enough for MaxEvents.
const (
	idBits = 27
	idMask = 1<<idBits - 1
)

func newEdgeSet(events []Event, capacity int) edgeSet {
	return edgeSet{events, make([]uint32, 2*capacity+1)}
}

// edgeKey is the same for both directions of an edge, and unique to a vertex.
func edgeKey(u, v int32) uint64 { return uint64(uint32(max(u, v)))<<32 | uint64(uint32(min(u, v))) }

func (s *edgeSet) home(e Event) (slot int, tag uint32) {
	high, low := bits.Mul64(edgeKey(e.U, e.V)^0x2d358dccaa6c78a5, 0x9e3779b97f4a7c15)
	hash := (high ^ low) * 0x9e3779b97f4a7c15
	home, _ := bits.Mul64(hash, uint64(len(s.slots)))
	return int(home), uint32(hash) &^ idMask
}

func (s *edgeSet) next(slot int) int {
	if slot++; slot == len(s.slots) {
		return 0
	}
	return slot
}

func (s *edgeSet) addition(slot int) int32 { return int32(s.slots[slot]&idMask) - 1 }

// find returns the slot of an edge, or else the empty slot at which it belongs.
func (s *edgeSet) find(e Event) (slot int, tag uint32) {
	for slot, tag = s.home(e); s.slots[slot] != 0; slot = s.next(slot) {
		if s.slots[slot]&^idMask == tag {
			if held := s.events[s.addition(slot)]; edgeKey(held.U, held.V) == edgeKey(e.U, e.V) {
				break
			}
		}
	}
	return slot, tag
}

// add reports whether the edge of an addition is new.
func (s *edgeSet) add(id int32) bool {
	slot, tag := s.find(s.events[id])
	if s.slots[slot] != 0 {
		return false
	}
	s.slots[slot] = tag | uint32(id+1)
	return true
}

// remove returns the addition of the edge that it takes out, or none.
func (s *edgeSet) remove(e Event) int32 {
	hole, _ := s.find(e)
	added := s.addition(hole)
	if added == none {
		return none
	}
	// Each later entry of the cluster moves into the hole, unless its home lies after that.
	n := len(s.slots)
	for slot := s.next(hole); s.slots[slot] != 0; slot = s.next(slot) {
		if home, _ := s.home(s.events[s.addition(slot)]); (slot-home+n)%n >= (slot-hole+n)%n {
			s.slots[hole], hole = s.slots[slot], slot
		}
	}
	s.slots[hole] = 0
	return added
}
