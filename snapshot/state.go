package snapshot

import (
	"math"

	"github.com/vinestore/vinestore/engine"
)

// A Place says where in a dataset a snapshot stands.
type Place struct {
	// Base is the key of the filtration record that numbers its events.
	Base int64
	// Frame is the number of the last frame reached.
	Frame int64
}

func (p *Place) fields(c *codec) {
	c.int64(&p.Base)
	c.int64(&p.Frame)
}

// EncodeSnapshot returns the payload of a snapshot record.
func EncodeSnapshot(s *engine.State, place Place) []byte {
	var order, partners, vines column
	for position, id := range s.Order {
		order.putSigned(int64(id) - int64(position))
	}
	var last int32
	for id, partner := range s.Partner {
		if partner >= 0 && int(partner) < id {
			continue
		}
		partners.put(uint64(max(int(partner)-id, 0)))
		vines.putSigned(int64(s.Vine[id]) - int64(last))
		last = s.Vine[id]
	}
	return encode(func(c *codec) {
		place.fields(c)
		count, frame := int(s.Vines), s.Frame
		c.int(&count)
		c.columns(&order, &partners, &vines)
		c.floats(&frame)
	})
}

// DecodePlace reads no more of a snapshot record than its place.
func DecodePlace(r Record) (Place, error) {
	var place Place
	err := decode(r, KindSnapshot, func(c *codec) {
		place.fields(c)
		c.rest.Reset(nil)
	})
	return place, err
}

// DecodeSnapshot reads a snapshot record. It asks for the base only once it has
// done all it can without, so the caller can decode that meanwhile.
func DecodeSnapshot(r Record, base func() (*engine.Base, error)) (*engine.State, error) {
	s := &engine.State{}
	err := decode(r, KindSnapshot, func(c *codec) {
		var order, partners, vines column
		var count int
		new(Place).fields(c)
		c.int(&count)
		c.columns(&order, &partners, &vines)
		if c.floats(&s.Frame); c.err == nil {
			s.Vines, s.Order = int32(count), decodeOrder(c, &order)
			s.Partner, s.Vine = decodeBars(c, &partners, &vines, len(s.Order))
		}
	})
	if err != nil {
		return nil, err
	}
	if s.Base, err = base(); err != nil {
		return nil, err
	}
	carriers := 0
	if s.Graph != nil {
		carriers = s.Graph.Carriers()
	}
	if len(s.Order) != len(s.Events) || len(s.Partner) != s.Len() || len(s.Frame) != carriers {
		return nil, mismatch(r)
	}
	return s, nil
}

// count returns the number of varints in the column.
func (col *column) count() int {
	n := 0
	for _, b := range col.bytes {
		n += int(^b >> 7)
	}
	return n
}

func decodeOrder(c *codec, col *column) []int32 {
	order := make([]int32, col.count())
	seen := make([]bool, len(order))
	for position := range order {
		id := int64(position) + col.takeSigned()
		if !within(id, len(order)) || seen[id] {
			c.require(false, "holds an order that is no permutation")
			break
		}
		order[position], seen[id] = int32(id), true
	}
	c.usedUp(col)
	return order
}

// decodeBars reads one partner and one vine for each event whose partner has a
// higher number, or that has none.
func decodeBars(c *codec, partners, vines *column, visible int) (partner, vine []int32) {
	// Only a zigzag has hidden events, and there every event has a partner.
	bars := partners.count()
	total := 2 * bars
	for ahead := *partners; len(ahead.bytes) > 0; {
		if ahead.take() == 0 {
			total = visible
			break
		}
	}
	partner, vine = make([]int32, total), make([]int32, total)
	var number int64
	for id := range partner {
		partner[id] = -1
	}
	for id := range partner {
		if partner[id] >= 0 {
			continue
		}
		number += vines.takeSigned()
		other := int64(id) + int64(partners.take())
		if !within(other-int64(id), total-id) || partner[other] >= 0 || !within(number+1, math.MaxInt32) {
			c.require(false, "holds a pairing that is no matching")
			break
		}
		if vine[id] = int32(number); int(other) != id {
			partner[id], partner[other], vine[other] = int32(other), int32(id), int32(number)
		}
	}
	c.usedUp(partners, vines)
	return partner, vine
}

// mismatch reports a record that is sound but does not fit those before it.
func mismatch(r Record) error {
	return decode(r, r.Kind, func(c *codec) { c.require(false, "does not fit its filtration") })
}
