package presentation

import (
	"github.com/vinestore/vinestore/engine/internal/effort"
	"github.com/vinestore/vinestore/engine/internal/gf2"
)

// None stands for no edge.
const None = -1

// Classes writes edges in terms of generators. Each edge is a generator, or is cancelled by a face and
// stands for the face's other sides, or else is zero. A relation kills a generator, which from then on
// stands for a sum of earlier generators.
//
// Few edges are ever part of a relation, so an edge is only written out when it is asked for. The
// result is kept, and is brought up to date when it is next asked for.
type Classes struct {
	// Generators holds the edge of each generator.
	Generators []int32
	dead       []uint64 // the set of generators that have been killed
	kills      int32

	sides Sides
	edges []edgeClass
	known []knownClass // the first is zero

	meter   *effort.Meter
	sum     *gf2.Sum
	pending []int32
	result  gf2.Vector
}

// Sides returns the other sides of the face that cancels an edge. A triangle has None for the last.
type Sides func(edge, face int32) [3]int32

// An edgeClass says what is known of an edge.
type edgeClass struct {
	state edgeState
	index int32
}

type edgeState uint8

const (
	isKnown     edgeState = iota // index is that in known, which several edges may share
	isGenerator                  // index is that in Generators
	isCancelled                  // index is the face
)

type knownClass struct {
	gf2.Vector
	// kills is how many generators had been killed when the vector was last seen to hold none of them.
	kills int32
}

const (
	edgeClassBytes  = 8
	knownClassBytes = 32
)

// NewClasses returns the Classes of so many edges, which are all zero at first.
func NewClasses(edges int, sides Sides, meter *effort.Meter) *Classes {
	meter.Hold(int64(edges) * edgeClassBytes)
	return &Classes{sides: sides, edges: make([]edgeClass, edges), known: make([]knownClass, 1), meter: meter, sum: gf2.NewSum(edges)}
}

// Alive returns the number of generators that have not been killed.
func (c *Classes) Alive() int { return len(c.Generators) - int(c.kills) }

// Generate makes an edge the next generator.
func (c *Classes) Generate(edge int32) {
	if len(c.Generators)%64 == 0 {
		c.dead = append(c.dead, 0)
	}
	c.edges[edge] = edgeClass{isGenerator, int32(len(c.Generators))}
	c.Generators = append(c.Generators, edge)
}

// Cancel lets an edge stand for the other sides of a face, which must be earlier.
func (c *Classes) Cancel(edge, face int32) { c.edges[edge] = edgeClass{isCancelled, face} }

// Of returns the sum of the classes of some edges. It is valid until the next call.
func (c *Classes) Of(edges ...int32) gf2.Vector {
	c.pending = append(c.pending[:0], edges...)
	for len(c.pending) > 0 {
		if !c.meter.Spend(4) {
			return nil
		}
		if last := len(c.pending) - 1; c.update(c.pending[last]) {
			c.pending = c.pending[:last]
		}
	}
	for _, edge := range edges {
		c.add(edge)
	}
	c.result = c.sum.Take(c.result)
	return c.result
}

// Kill makes the sum of some edges zero. It returns the generator that this kills, which is the latest
// in the sum, or None if the sum was zero already.
func (c *Classes) Kill(edges ...int32) int32 {
	relation := c.Of(edges...)
	if len(relation) == 0 {
		return None
	}
	generator := relation.Highest()
	c.dead[generator>>6] |= gf2.Unit(generator).Bits
	c.kills++
	c.sum.Add(relation...)
	c.sum.Add(gf2.Unit(generator))
	c.keep(c.Generators[generator])
	return generator
}

// update brings the class of an edge up to date and returns true, or else lists in pending the edges
// that must be updated before.
func (c *Classes) update(edge int32) bool {
	switch e := c.edges[edge]; {
	case e.state == isCancelled:
		return c.expand(edge, c.sides(edge, e.index))
	case e.state == isGenerator:
		c.sum.Add(gf2.Unit(e.index))
		c.keep(edge)
	case !c.isCurrent(edge):
		return c.replaceDead(edge)
	}
	return true
}

// expand is update for an edge that is cancelled.
func (c *Classes) expand(edge int32, sides [3]int32) bool {
	waiting, terms := len(c.pending), sides[:0]
	for _, side := range sides {
		if side != None && !c.await(side) && len(c.known[c.edges[side].index].Vector) > 0 {
			terms = append(terms, side)
		}
	}
	switch {
	case len(c.pending) > waiting:
		return false
	case len(terms) == 0:
		c.edges[edge] = edgeClass{}
	case len(terms) == 1:
		c.edges[edge] = c.edges[terms[0]]
	default:
		for _, side := range terms {
			c.add(side)
		}
		c.keep(edge)
	}
	return true
}

// replaceDead is update for an edge whose class holds generators that have been killed.
func (c *Classes) replaceDead(edge int32) bool {
	waiting, old := len(c.pending), c.known[c.edges[edge].index].Vector
	for _, w := range old {
		for w.Bits &= c.dead[w.Index]; w.Bits != 0; w.Bits &= w.Bits - 1 {
			c.await(c.Generators[w.Lowest()])
		}
	}
	if len(c.pending) > waiting {
		return false
	}
	for _, w := range old {
		c.sum.Add(gf2.Word{Bits: w.Bits &^ c.dead[w.Index], Index: w.Index})
		for w.Bits &= c.dead[w.Index]; w.Bits != 0; w.Bits &= w.Bits - 1 {
			c.add(c.Generators[w.Lowest()])
		}
	}
	c.keep(edge)
	return true
}

// await lists an edge in pending unless it is current, and reports whether it did.
func (c *Classes) await(edge int32) bool {
	if c.isCurrent(edge) {
		return false
	}
	c.pending = append(c.pending, edge)
	return true
}

// isCurrent reports whether the class of an edge is known, and holds no generator that has been killed.
func (c *Classes) isCurrent(edge int32) bool {
	e := c.edges[edge]
	if e.state != isKnown {
		return false
	}
	class := &c.known[e.index]
	if class.kills != c.kills {
		for _, w := range class.Vector {
			if w.Bits&c.dead[w.Index] != 0 {
				return false
			}
		}
		class.kills = c.kills
	}
	return true
}

// add adds the class of an edge, which must be current, to the sum.
func (c *Classes) add(edge int32) {
	class := c.known[c.edges[edge].index].Vector
	c.meter.Steps += int64(len(class))
	c.sum.Add(class...)
}

// keep takes the sum as the class of an edge, and of those that share it.
func (c *Classes) keep(edge int32) {
	e := &c.edges[edge]
	if e.state != isKnown {
		*e = edgeClass{isKnown, int32(len(c.known))}
		c.known = append(c.known, knownClass{})
		c.meter.Hold(knownClassBytes)
	}
	class := &c.known[e.index]
	before := cap(class.Vector)
	class.Vector, class.kills = c.sum.Take(class.Vector), c.kills
	c.meter.Hold(int64(cap(class.Vector)-before) * gf2.WordBytes)
}
