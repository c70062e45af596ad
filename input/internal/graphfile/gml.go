package graphfile

import (
	"bytes"
	"cmp"
	"html"

	"github.com/vinestore/vinestore/input/internal/lazy"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/table"
)

var gmlStart = lazy.Regexp(`^\s*(([#%]|// |` + "```" + `)[^\r\n]*\s+|[A-Za-z]\w*\s+("[^"]*"|[-+.\d]+)\s*)*(?i:graph)\s*\[`)

// IsGML reports whether the head of a file opens a graph in GML, perhaps after its creator.
func IsGML(head []byte) bool {
	return bytes.IndexByte(head, '[') >= 0 && gmlStart().Match(head)
}

// A gmlParser takes the tokens of a file one by one. GML is a list of keys, each with a number,
// a string or another list.
type gmlParser struct {
	*Graph
	line   int
	open   []gmlList
	graphs int
	key    []byte // that waits for its value, or empty
	quoted []byte // a string that goes on in the next line, or nil

	// Of the vertex or edge that is open.
	start   int      // its line
	entries [][]byte // keys and values in turn
	text    []byte   // backs them
}

// A gmlList is what an open list holds.
type gmlList int

const (
	gmlOther gmlList = iota
	gmlGraph
	gmlNode
	gmlEdge
	gmlTop
)

// ParseGML reads the Graph Modelling Language of Himsolt's report, with the keys and numbers
// that networkx and igraph add.
func (g *Graph) ParseGML(t *table.Reader) error {
	p := &gmlParser{Graph: g, open: []gmlList{gmlTop}}
	err := g.eachLine(t, func(line []byte, comment bool) error {
		p.line = t.Line
		if comment && p.quoted == nil {
			return nil
		}
		return p.scan(line)
	})
	switch {
	case err != nil:
		return err
	case len(p.open) > 1 || p.quoted != nil || len(p.key) > 0:
		return g.errorf(p.line, "it ends inside a list or a string; is it cut short?")
	case p.graphs == 0:
		return g.errorf(0, "it has no graph [ … ], as GML must")
	}
	return nil
}

func (p *gmlParser) scan(line []byte) (err error) {
	for ; len(line) > 0 && err == nil; line = trim(line) {
		switch {
		case p.quoted != nil:
			text, rest, closed := bytes.Cut(line, []byte(`"`))
			p.quoted, line = append(p.quoted, text[:min(len(text), max(2*MaxValue-len(p.quoted), 0))]...), rest
			if closed {
				err, p.quoted = p.value(unescapeGML(p.quoted)), nil
			} else if len(p.quoted) < 2*MaxValue {
				p.quoted = append(p.quoted, ' ')
			}
		case line[0] == '"':
			p.quoted, line = []byte{}, line[1:]
		case line[0] == '#':
			return nil
		case line[0] == '[':
			err, line = p.openList(), line[1:]
		case line[0] == ']':
			err, line = p.closeList(), line[1:]
		default:
			end := 1
			for end < len(line) && line[end] > ' ' && line[end] != '[' && line[end] != ']' && line[end] != '"' {
				end++
			}
			err, line = p.word(line[:end]), line[end:]
		}
	}
	return err
}

var gmlEntity = lazy.Regexp(`&#?\w+;`)

func unescapeGML(text []byte) []byte {
	if bytes.IndexByte(text, '&') < 0 {
		return text
	}
	return gmlEntity().ReplaceAllFunc(text, func(entity []byte) []byte { return []byte(html.UnescapeString(string(entity))) })
}

func (p *gmlParser) word(word []byte) error {
	if len(p.key) > 0 {
		return p.value(word)
	}
	if c := word[0] | 0x20; (c < 'a' || c > 'z') && word[0] != '_' {
		return p.errorf(p.line, "%s stands where GML has a key", message.Show(string(word)))
	}
	p.key = append(p.key, word...)
	return nil
}

func (p *gmlParser) value(value []byte) error {
	if len(p.key) == 0 {
		return p.errorf(p.line, "%s stands where GML has a key", message.Show(string(value)))
	}
	if list := p.open[len(p.open)-1]; list == gmlNode || list == gmlEdge {
		if len(p.entries) >= 2*MaxAttributes {
			return p.errorf(p.line, "a node or an edge has more than the limit of %d attributes", MaxAttributes)
		}
		p.keep(p.key)
		p.keep(value)
	}
	p.key = p.key[:0]
	return nil
}

func (p *gmlParser) keep(text []byte) {
	start := len(p.text)
	p.text = append(p.text, text[:min(len(text), MaxValue+1)]...)
	p.entries = append(p.entries, p.text[start:])
}

func (p *gmlParser) openList() error {
	is := func(key string) bool { return bytes.EqualFold(p.key, []byte(key)) }
	list := gmlOther
	switch outer := p.open[len(p.open)-1]; {
	case len(p.open) > MaxDepth:
		return p.errorf(p.line, "its lists nest deeper than the limit of %d", MaxDepth)
	case outer == gmlTop && is("graph"):
		list, p.graphs = gmlGraph, p.graphs+1
		if p.graphs > 1 {
			return p.errorf(p.line, secondGraph)
		}
	case outer == gmlGraph && is("node"):
		list, p.start = gmlNode, p.line
	case outer == gmlGraph && is("edge"):
		list, p.start = gmlEdge, p.line
	case outer != gmlOther && (is("graph") || is("node") || is("edge")):
		return p.errorf(p.line, "%s cannot open here; is a bracket missing or too many?", message.Show(string(p.key)))
	}
	err := p.value([]byte("[…]"))
	p.open = append(p.open, list)
	return err
}

func (p *gmlParser) closeList() (err error) {
	switch list := p.open[len(p.open)-1]; {
	case len(p.key) > 0:
		return p.errorf(p.line, "the key %s has no value", message.Show(string(p.key)))
	case list == gmlTop:
		return p.errorf(p.line, "a bracket closes that never opened")
	case list == gmlNode:
		err = p.finishNode()
	case list == gmlEdge:
		err = p.finishEdge()
	}
	p.open = p.open[:len(p.open)-1]
	return cmp.Or(err, p.err)
}

// take removes the entry with a key, and returns its value.
func (p *gmlParser) take(key string) (value []byte, found bool) {
	for i := 0; i < len(p.entries); i += 2 {
		if bytes.EqualFold(p.entries[i], []byte(key)) {
			p.entries[i] = nil
			return p.entries[i+1], true
		}
	}
	return nil, false
}

// setRest makes the entries that are left the attributes of a vertex or an edge.
func (p *gmlParser) setRest(data *Data, owner int32) {
	for i := 0; i < len(p.entries); i += 2 {
		if p.entries[i] != nil {
			data.set(owner, p.entries[i], p.entries[i+1], p.start)
		}
	}
	p.entries, p.text = p.entries[:0], p.text[:0]
}

// plainID drops the plus sign that GML allows before an integer, so that +2 and 2 are one node.
func plainID(id []byte) []byte {
	if len(id) > 1 && id[0] == '+' && len(bytes.Trim(id[1:], "0123456789")) == 0 {
		return id[1:]
	}
	return id
}

func (p *gmlParser) finishNode() error {
	id, ok := p.take("id")
	if !ok {
		return p.errorf(p.start, "a node has no id")
	}
	v, err := p.declare(plainID(id), p.start)
	p.setRest(&p.VertexData, v)
	return err
}

func (p *gmlParser) finishEdge() error {
	source, hasSource := p.take("source")
	target, hasTarget := p.take("target")
	if !hasSource || !hasTarget {
		return p.errorf(p.start, "an edge lacks its source or its target")
	}
	p.take("id")
	p.setRest(&p.EdgeData, p.addEdge(p.vertex(plainID(source), p.start), p.vertex(plainID(target), p.start), p.start))
	return nil
}
