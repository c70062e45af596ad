package graphfile

import (
	"cmp"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/vinestore/vinestore/input/internal/xmlscan"
)

type gexf struct {
	xmlParser
	clock
	vertexKeys, edgeKeys keys
}

// ParseGEXF reads GEXF 1.1 to 1.3 in UTF-8. It goes by the times that it finds, whatever mode
// and representation the graph declares, since writers often declare them wrongly.
func (g *Graph) ParseGEXF(text io.Reader) error {
	p := &gexf{xmlParser: xmlParser{Graph: g}, clock: clock{graph: g}, vertexKeys: newKeys(&g.VertexData), edgeKeys: newKeys(&g.EdgeData)}
	err := p.parseRoot(text, "gexf", func(e xmlscan.Element) error {
		if e.Name != "graph" {
			return nil
		}
		if err := p.start(e); err != nil {
			return err
		}
		if err := p.startSlice(e); err != nil {
			return err
		}
		return p.scanner.Children(p.part)
	})
	p.finish()
	return err
}

// part reads an element of the graph, or of a vertex that holds others.
func (p *gexf) part(list xmlscan.Element) error {
	switch list.Name {
	case "attributes":
		k := p.vertexKeys
		if list.Attr("class") == "edge" {
			k = p.edgeKeys
		}
		return p.scanner.Each("attribute", func(e xmlscan.Element) error {
			name := cmp.Or(e.Attr("title"), e.Attr("id"))
			if strings.EqualFold(name, Weight) {
				name = Weight
			}
			return p.declareKey(e, name, k)
		})
	case "nodes":
		return p.scanner.Each("node", func(e xmlscan.Element) error { return p.item(e, p.startVertex, p.vertexKeys, &p.Times.Vertices) })
	case "edges":
		return p.scanner.Each("edge", func(e xmlscan.Element) error { return p.item(e, p.startEdge, p.edgeKeys, &p.Times.Edges) })
	}
	return nil
}

// item reads a vertex or an edge. Its spells, if it has any, overrule its own times.
func (p *gexf) item(e xmlscan.Element, start func(xmlscan.Element) (int32, error), k keys, spells *[]Spell) error {
	owner, err := start(e)
	if err != nil {
		return err
	}
	hasSpells := false
	add := func(s Spell) {
		s.Owner = owner
		p.scanner.Progress()
		p.addSpell(spells, s, e.Line)
	}
	err = p.scanner.Children(func(list xmlscan.Element) error {
		switch list.Name {
		case "attvalues":
			return p.scanner.Each("attvalue", func(value xmlscan.Element) error { return p.value(value, owner, k) })
		case "spells", "slices": // The second is version 1.1's word.
			return p.scanner.Each(strings.TrimSuffix(list.Name, "s"), func(spell xmlscan.Element) error {
				timed, err := p.eachSpell(spell, add)
				hasSpells = true
				if !timed {
					add(Spell{Start: math.Inf(-1), End: math.Inf(1)})
				}
				return cmp.Or(err, p.err)
			})
		case "nodes":
			p.nested++
		}
		return p.part(list)
	})
	if err == nil && !hasSpells {
		hasSpells, err = p.eachSpell(e, add)
	}
	if !hasSpells {
		p.addToSlice(e, owner)
	}
	return cmp.Or(err, p.err)
}

func (p *gexf) value(e xmlscan.Element, owner int32, k keys) error {
	name, value := k.name(cmp.Or(e.Attr("for"), e.Attr("id"))), e.Attr("value")
	if a := k.data.attribute(name, e.Line); a.kept && k.data == &p.EdgeData {
		number, err := strconv.ParseFloat(string(AsNumber([]byte(strings.TrimSpace(value)))), 64)
		if err != nil {
			number = math.NaN()
		}
		timed, err := p.eachSpell(e, func(s Spell) {
			s.Owner = owner
			p.scanner.Progress()
			p.countItem(e.Line)
			p.Times.Values = append(p.Times.Values, TimedValue{s, a, number})
		})
		if timed || err != nil {
			return cmp.Or(err, p.err)
		}
	}
	k.data.set(owner, name, []byte(value), e.Line)
	return p.err
}
