package graphfile

import (
	"math"

	"github.com/vinestore/vinestore/input/internal/xmlscan"
)

// A Slice is a graph element of GEXF that shows the graph at one time, or during one interval. A file may
// have several, which share their vertices.
type Slice struct {
	Spell
	vertices, edges []int32 // those that have no time of their own
}

// startSlice begins a slice if the graph element is one. It refuses a second graph unless all are slices.
func (p *gexf) startSlice(e xmlscan.Element) error {
	var spells []Spell
	if e.Attr("mode") == "slice" {
		if _, err := p.eachSpell(e, func(s Spell) { spells = append(spells, s) }); err != nil {
			return err
		}
	}
	if len(spells) == 1 && !math.IsInf(spells[0].Start, 0) {
		p.countItem(e.Line)
		p.Times.Slices = append(p.Times.Slices, Slice{Spell: spells[0]})
	}
	if p.graphs > 1 && len(p.Times.Slices) < p.graphs {
		return p.errorf(e.Line, secondGraph)
	}
	return p.err
}

// addToSlice puts a vertex or an edge into the current slice, if there is one.
func (p *gexf) addToSlice(e xmlscan.Element, owner int32) {
	if len(p.Times.Slices) == 0 {
		return
	}
	p.countItem(e.Line)
	slice := &p.Times.Slices[len(p.Times.Slices)-1]
	if e.Name == "node" {
		slice.vertices = append(slice.vertices, owner)
	} else {
		slice.edges = append(slice.edges, owner)
	}
}

// SpellSlices gives the vertices and edges of each slice the time of that slice as a spell.
func (g *Graph) SpellSlices() {
	times := &g.Times
	times.Whole = Spell{Start: math.Inf(-1), End: math.Inf(1)}
	for _, slice := range times.Slices {
		for _, v := range slice.vertices {
			times.Vertices = append(times.Vertices, Spell{v, slice.Start, slice.End})
		}
		for _, edge := range slice.edges {
			times.Edges = append(times.Edges, Spell{edge, slice.Start, slice.End})
		}
	}
}
