package graphfile

import (
	"bytes"
	"encoding/xml"
	"io"
	"strings"

	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/xmlscan"
)

// XMLRoot returns the name of the first element in the head of a document, or "".
func XMLRoot(head []byte) string {
	if !bytes.HasPrefix(bytes.TrimSpace(head), []byte("<")) {
		return ""
	}
	decoder := xml.NewDecoder(bytes.NewReader(bytes.ToValidUTF8(head, nil)))
	decoder.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil }
	for {
		token, err := decoder.RawToken()
		if start, ok := token.(xml.StartElement); ok || err != nil {
			return start.Name.Local
		}
	}
}

// XMLEncoding returns the code page that the head of a document declares, or "". Unicode shows
// in the bytes, and is often declared wrongly.
func XMLEncoding(head []byte) (name string) {
	decoder := xml.NewDecoder(bytes.NewReader(bytes.TrimSpace(head)))
	decoder.CharsetReader = func(declared string, text io.Reader) (io.Reader, error) {
		if !strings.HasPrefix(strings.ToLower(declared), "utf") {
			name = declared
		}
		return text, nil
	}
	_, _ = decoder.RawToken() // Only the call above matters.
	return name
}

// An xmlParser holds what GraphML and GEXF share.
type xmlParser struct {
	*Graph
	scanner *xmlscan.Scanner
	graphs  int   // at the top level
	repeats tally // of vertices that are declared again
	nested  int   // vertices that hold a graph of their own
}

// parseRoot calls visit for each element inside the root, which must have the given name.
func (p *xmlParser) parseRoot(text io.Reader, root string, visit func(xmlscan.Element) error) error {
	p.scanner = xmlscan.New(text, p.file)
	err := p.scanner.Children(func(e xmlscan.Element) error {
		if e.Name != root {
			return p.errorf(e.Line, "the document is %s, not %s", message.Show(e.Name), root)
		}
		return p.scanner.Children(func(e xmlscan.Element) error {
			if e.Name == "graph" {
				p.graphs++
			}
			return visit(e)
		})
	})
	if err == nil && p.graphs == 0 {
		return p.errorf(0, "it holds no graph element of %s", root)
	}
	if p.repeats.count > 0 {
		p.Notes.Addf("a node with the id of an earlier one is the same vertex (%d of them, the first on line %d)", p.repeats.count, p.repeats.first)
	}
	if p.nested > 0 {
		p.Notes.Addf("vertices that hold others (%d of them) are read as vertices beside those", p.nested)
	}
	return err
}

const secondGraph = "a second graph starts here; save each in a file of its own, and read those with {frames}"

func (p *xmlParser) startVertex(e xmlscan.Element) (int32, error) {
	id, ok := e.Lookup("id")
	if !ok {
		return 0, p.errorf(e.Line, "a node has no id")
	}
	v, err := p.declare([]byte(id), e.Line)
	if err == nil {
		p.scanner.Progress()
	} else if len(p.Times.Slices) > 1 { // Each slice declares its vertices.
		p.scanner.Progress()
	} else { // Gephi and networkx read the two as one.
		p.repeats.add(e.Line)
	}
	if label, ok := e.Lookup(Label); ok && label != id {
		p.VertexData.set(v, []byte(Label), []byte(label), e.Line)
	}
	return v, p.err
}

func (p *xmlParser) startEdge(e xmlscan.Element) (int32, error) {
	source, hasSource := e.Lookup("source")
	target, hasTarget := e.Lookup("target")
	p.scanner.Progress()
	if !hasSource || !hasTarget {
		return 0, p.errorf(e.Line, "an edge lacks its source or its target")
	}
	edge := p.addEdge(p.vertex([]byte(source), e.Line), p.vertex([]byte(target), e.Line), e.Line)
	if weight, ok := e.Lookup(Weight); ok {
		p.EdgeData.set(edge, []byte(Weight), []byte(weight), e.Line)
	}
	return edge, p.err
}

// keys gives the names of the attributes of the vertices, or of the edges, by their ids.
type keys struct {
	data  *Data
	names map[string][]byte
}

func newKeys(data *Data) keys { return keys{data, map[string][]byte{}} }

// name returns that of an attribute. One that was not declared goes by its id.
func (k keys) name(id string) []byte {
	if name, ok := k.names[id]; ok {
		return name
	}
	return []byte(id)
}

// declareKey reads the declaration of an attribute, which may hold a default value.
func (p *xmlParser) declareKey(e xmlscan.Element, name string, owners ...keys) error {
	var fallback []byte
	err := p.scanner.Each("default", func(xmlscan.Element) (err error) {
		fallback, err = p.scanner.Text(nil)
		return err
	})
	for _, k := range owners {
		if len(k.names) == MaxAttributes || max(len(name), len(e.Attr("id"))) > MaxValue {
			return p.errorf(e.Line, "the attribute %s is past the limit of %d attributes, or of %d bytes for a name", message.Show(name), MaxAttributes, MaxValue)
		}
		k.names[e.Attr("id")] = []byte(name)
		if len(bytes.TrimSpace(fallback)) > 0 {
			k.data.attribute([]byte(name), e.Line).fallback = k.data.appendValue(nil, fallback)
		}
	}
	return err
}
