package graphfile

import (
	"bytes"
	"cmp"
	"io"

	"github.com/vinestore/vinestore/input/internal/xmlscan"
)

type graphML struct {
	xmlParser
	vertexKeys, edgeKeys keys
	text                 []byte
	hasLabels            bool // a key of the vertices is named as Label is
}

// ParseGraphML reads GraphML 1.0 in UTF-8. It passes over ports, and refuses hyperedges.
func (g *Graph) ParseGraphML(text io.Reader) error {
	p := &graphML{xmlParser: xmlParser{Graph: g}, vertexKeys: newKeys(&g.VertexData), edgeKeys: newKeys(&g.EdgeData)}
	return p.parseRoot(text, "graphml", func(e xmlscan.Element) error {
		switch e.Name {
		case "key":
			return p.key(e)
		case "graph":
			if p.graphs > 1 {
				return p.errorf(e.Line, secondGraph)
			}
			return p.graph()
		}
		return nil
	})
}

func (p *graphML) key(e xmlscan.Element) error {
	name := cmp.Or(e.Attr("attr.name"), e.Attr("yfiles.type"), e.Attr("id"))
	p.hasLabels = p.hasLabels || name == Label && e.Attr("for") != "edge" && e.Attr("for") != "graph"
	switch e.Attr("for") {
	case "node":
		return p.declareKey(e, name, p.vertexKeys)
	case "edge":
		return p.declareKey(e, name, p.edgeKeys)
	case "all", "":
		return p.declareKey(e, name, p.vertexKeys, p.edgeKeys)
	}
	return nil
}

func (p *graphML) graph() error {
	return p.scanner.Children(func(e xmlscan.Element) error {
		switch e.Name {
		case "node":
			return p.item(e, p.startVertex, p.vertexKeys)
		case "edge":
			return p.item(e, p.startEdge, p.edgeKeys)
		case "hyperedge":
			return p.errorf(e.Line, "this is a hyperedge, and only edges with two ends are read")
		case "locator":
			return p.errorf(e.Line, "this graph lies in another file, which is not followed")
		}
		return nil
	})
}

// data reads a value of a vertex or an edge. yEd keeps the drawing of a vertex in one.
func (p *graphML) data(e xmlscan.Element, owner int32, k keys) (err error) {
	name := k.name(e.Attr("key"))
	p.text = p.text[:0]
	if string(name) == "nodegraphics" && k.data == &p.VertexData {
		return p.caption(owner)
	}
	if p.text, err = p.scanner.Text(p.text); err == nil {
		k.data.set(owner, name, p.text, e.Line)
	}
	return err
}

// caption gives a vertex the first label in its drawing that has any text, on one line.
func (p *graphML) caption(owner int32) error {
	return p.scanner.Children(func(e xmlscan.Element) (err error) {
		if len(p.text) > 0 {
			return nil
		} else if e.Name != Caption {
			return p.caption(owner)
		}
		text, err := p.scanner.Text(nil)
		p.text = bytes.Join(bytes.Fields(text), []byte(" "))
		if len(p.text) > 0 {
			p.Captions = Label
			if p.hasLabels {
				p.Captions = Caption
			}
			p.VertexData.set(owner, []byte(p.Captions), p.text, e.Line)
		}
		return err
	})
}

// item reads a vertex or an edge.
func (p *graphML) item(e xmlscan.Element, start func(xmlscan.Element) (int32, error), k keys) error {
	owner, err := start(e)
	if err != nil {
		return err
	}
	return p.scanner.Children(func(e xmlscan.Element) (err error) {
		switch e.Name {
		case "data":
			err = p.data(e, owner, k)
		case "graph":
			p.nested++
			err = p.graph()
		}
		return cmp.Or(err, p.err)
	})
}
