package presentation

import (
	"github.com/vinestore/vinestore/engine/internal/effort"
	"github.com/vinestore/vinestore/engine/internal/gf2"
)

// None stands for no edge.
const None = -1

// Classes writes edges in terms of generators. Each edge is a generator, or is cancelled and stands
// for the sum of two earlier edges, or else is zero. A relation kills a generator, which from then on
// stands for a sum of earlier generators.
//
// Few edges are ever part of a relation, so an edge is only written out when it is asked for. The
// result is kept, and is brought up to date when it is next asked for.
type Classes struct {
	meter *effort.Meter
	edges []edgeClass
	known []knownClass
	// Generators holds the edge of each generator.
	Generators []int32
	dead       []uint64 // the set of generators that have been killed
	kills      int32

	sum     *gf2.Sum
	pending []int32
	result  gf2.Vector
}

// An edgeClass is the two edges that a cancelled edge stands for, or where its class is kept. Its zero
// value says that the edge is known, and is zero.
type edgeClass struct {
	// first is the first of the two edges plus one, or 0 if the class is known.
	first int32
	// second is the other edge, or else the index in known.
	second int32
}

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
func NewClasses(edges int, meter *effort.Meter) *Classes {
	meter.Hold(int64(edges) * edgeClassBytes)
	return &Classes{meter: meter, edges: make([]edgeClass, edges), known: make([]knownClass, 1), sum: gf2.NewSum(edges)}
}

// Alive returns the number of generators that have not been killed.
func (c *Classes) Alive() int { return len(c.Generators) - int(c.kills) }

// Generate makes an edge the next generator.
func (c *Classes) Generate(edge int32) {
	generator := int32(len(c.Generators))
	if generator%64 == 0 {
		c.dead = append(c.dead, 0)
	}
	c.Generators = append(c.Generators, edge)
	// Its class is only written down when it is needed, since in a sparse graph that is seldom.
	c.edges[edge] = edgeClass{first: isGenerator, second: generator}
}

// isGenerator is the first of an edgeClass whose second is a generator.
const isGenerator = -1

// Cancel lets an edge stand for the sum of two earlier ones.
func (c *Classes) Cancel(edge, a, b int32) { c.edges[edge] = edgeClass{a + 1, b} }

// Of returns the sum of the classes of some edges. It is valid until the next call.
func (c *Classes) Of(edges ...int32) gf2.Vector {
	c.pending = append(c.pending[:0], edges...)
	for len(c.pending) > 0 && c.meter.Spend(1) {
		if waiting := len(c.pending); c.update(c.pending[waiting-1]) {
			c.pending = c.pending[:waiting-1]
		}
	}
	if len(c.pending) > 0 {
		return nil
	}
	for _, edge := range edges {
		c.add(edge)
	}
	c.result = c.sum.Take(c.result)
	return c.result
}

// Kill makes the sum of some edges zero. It returns the edge of the generator that this kills, which
// is the latest in the sum, or None if the sum was zero already.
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
	return c.Generators[generator]
}

// update brings the class of an edge up to date and returns true, or else lists in pending the edges
// that must be updated before.
func (c *Classes) update(edge int32) bool {
	if c.isCurrent(edge) {
		return true
	}
	e, waiting := c.edges[edge], len(c.pending)
	if e.first > 0 {
		c.await(e.first - 1)
		c.await(e.second)
		if len(c.pending) > waiting {
			return false
		}
		c.add(e.first - 1)
		c.add(e.second)
		c.keep(edge)
		return true
	}
	old := c.known[e.second].Vector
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

func (c *Classes) await(edge int32) {
	if !c.isCurrent(edge) {
		c.pending = append(c.pending, edge)
	}
}

// isCurrent reports whether the class of an edge is known, and holds no generator that has been killed.
func (c *Classes) isCurrent(edge int32) bool {
	e := c.edges[edge]
	if e.first != 0 {
		return e.first == isGenerator
	}
	class := &c.known[e.second]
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
	if e := c.edges[edge]; e.first == isGenerator {
		c.sum.Add(gf2.Unit(e.second))
	} else {
		c.meter.Spend(len(c.known[e.second].Vector))
		c.sum.Add(c.known[e.second].Vector...)
	}
}

// keep takes the sum as the class of an edge.
func (c *Classes) keep(edge int32) {
	e := &c.edges[edge]
	if e.first != 0 {
		*e = edgeClass{second: int32(len(c.known))}
		c.known = append(c.known, knownClass{})
		c.meter.Hold(knownClassBytes)
	}
	class := &c.known[e.second]
	before := cap(class.Vector)
	class.Vector, class.kills = c.sum.Take(class.Vector), c.kills
	c.meter.Hold(int64(cap(class.Vector)-before) * gf2.WordBytes)
}
