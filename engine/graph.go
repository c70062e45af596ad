package engine

import (
	"fmt"

	"github.com/vinestore/vinestore/engine/internal/frame"
	"github.com/vinestore/vinestore/engine/internal/ints"
)

// A Graph is the fixed shape on which the values of a sweep move.
type Graph struct {
	// Names holds the vertex names, which are distinct and not empty.
	Names []string
	// Edges holds pairs of indices into Names, with no loop and no repeat.
	Edges [][2]int32
	// OnEdges puts the values on the edges, and the vertices come first.
	// Otherwise they are on the vertices, and an edge enters with its later end.
	OnEdges bool
	// Extended keeps extended persistence.
	Extended bool
	// Descending runs from the highest value down.
	Descending bool
}

// Carriers returns how many cells carry a value: the edges if OnEdges is set,
// else the vertices.
func (g *Graph) Carriers() int { return g.layout().Carriers() }

// layout returns the same graph, with the methods that number its cells and events.
func (g *Graph) layout() *frame.Graph { return (*frame.Graph)(g) }

// A Frame gives new, finite values to some or all of a Graph's carriers.
type Frame struct {
	Label string
	// Carriers says whose values Values holds, as indices into the graph's
	// Names or Edges; the others keep theirs. If it is nil, Values holds either
	// every carrier's value in order, or nothing.
	Carriers []int32
	Values   []float64
}

// check returns an error unless the names are distinct and the edges are those of a simple graph.
// A sweep needs no such check, since newBase checks its events. This one is quicker, and a
// changing series makes it for every frame.
func (g *Graph) check() error {
	if err := checkEventCount(g.layout().EventCount()); err != nil {
		return err
	}
	if err := checkNames(g.Names); err != nil {
		return err
	}
	for i, e := range g.Edges {
		if min(e[0], e[1]) < 0 || int(max(e[0], e[1])) >= len(g.Names) {
			return inputError(fmt.Sprintf("edge %d has a vertex number outside the %d names", i, len(g.Names)))
		}
		if e[0] == e[1] {
			return inputError(fmt.Sprintf("the edge at %s is a self loop", g.Names[e[0]]))
		}
	}
	lowerEnd := func(i int32) int32 { return min(g.Edges[i][0], g.Edges[i][1]) }
	seenFrom := ints.Filled(len(g.Names), none)
	for _, i := range ints.SortedBy(ints.Identity(len(g.Edges)), len(g.Names), lowerEnd) {
		e := g.Edges[i]
		if seenFrom[max(e[0], e[1])] == lowerEnd(i) {
			return inputError(fmt.Sprintf("the graph has the edge %s twice", Cell{g.Names[e[0]], g.Names[e[1]]}))
		}
		seenFrom[max(e[0], e[1])] = lowerEnd(i)
	}
	return nil
}

func checkEventCount(n int) error {
	if n > MaxEvents {
		return inputError(fmt.Sprintf("a frame has %d events, and the limit is %d", n, MaxEvents))
	}
	return nil
}
