// Package graphfile parses the formats in which network tools save a graph: GraphML, GEXF,
// GML, Pajek, LGL, and networkx's edge and adjacency lists. Each gives a Graph, which holds
// what the file says. What that means for a filtration is the caller's to decide.
package graphfile

import (
	"fmt"
	"math"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/input/internal/message"
)

// Limits on a graph.
const (
	MaxItems      = engine.MaxEvents // vertices, edges, spells and kept values together
	MaxAttributes = 10_000           // names, of the vertices and of the edges
	MaxValue      = 4096             // bytes in an id or a label
	maxMeasure    = 100              // bytes in a number or a time
	MaxDepth      = 200              // of lists in GML, and of brackets in a Python value
	MaxUnlisted   = 1_000_000        // vertices that only a count calls up
)

// The names that the parsers give to attributes which a format has places for.
const (
	Weight = "weight"
	Label  = "label"
	// Caption is for the labels of yEd, in a file that has an attribute Label besides.
	Caption = "NodeLabel"
)

// A Graph is what a file holds. Vertices and edges are numbered from 0 in its order.
type Graph struct {
	Vertices             []Vertex
	Edges                []Edge
	VertexData, EdgeData Data
	Times                Times
	// Captions names the attribute of the vertices that holds the labels of a drawing of yEd, if there are any.
	Captions string
	// Notes says what was passed over or assumed.
	Notes message.Notes

	file  string
	index map[string]int32
	items int
	err   error // the first limit that was passed
}

// A Vertex has the id by which the file's edges name it.
type Vertex struct {
	ID string
	// Line is where it is declared, or else where an edge first names it.
	Line     int32
	Declared bool
}

// An Edge joins two vertices, or one to itself.
type Edge struct{ U, V, Line int32 }

// Times holds when the vertices and edges of a dynamic graph live.
type Times struct {
	// Vertices and Edges list the spells of those that have any.
	Vertices, Edges []Spell
	// Values lists the values that kept attributes of edges have for a time.
	Values []TimedValue
	// Slices lists the slices of GEXF, whose times are not among the spells. See [Graph.SpellSlices].
	Slices []Slice
	// Whole is the span that the graph declares for itself.
	Whole Spell
	// Instants says that all spells are timestamps, and Dates that times are Unix seconds.
	Instants, Dates bool
}

// A Spell is a closed interval of time of a vertex or an edge. A bound that the file leaves
// out is infinite.
type Spell struct {
	Owner      int32
	Start, End float64
}

// A TimedValue is the value of an attribute of an edge during a spell.
type TimedValue struct {
	Spell
	Attribute *Attribute
	Number    float64 // NaN if the value is none
}

// Any reports whether anything has a time.
func (t *Times) Any() bool { return len(t.Vertices)+len(t.Edges)+len(t.Values) > 0 }

// New returns an empty graph for a parser to fill. It keeps the values of only those
// attributes that keep accepts. The name of the file is for messages.
func New(file string, keep func(attribute string) bool) *Graph {
	g := &Graph{file: file, index: map[string]int32{}}
	g.VertexData, g.EdgeData = Data{graph: g, keep: keep, longest: MaxValue}, Data{graph: g, keep: keep, longest: maxMeasure}
	g.Times.Whole = Spell{Start: math.Inf(-1), End: math.Inf(1)}
	return g
}

func (g *Graph) errorf(line int, format string, args ...any) error {
	return &message.Error{File: g.file, Line: line, Cause: fmt.Sprintf(format, args...)}
}

// exceed records that a limit was passed. Parsers look at err after each line or element.
func (g *Graph) exceed(line int, format string, args ...any) {
	if g.err == nil {
		g.err = g.errorf(line, format, args...)
	}
}

func (g *Graph) countItem(line int) {
	g.items++
	if g.items > MaxItems {
		g.exceed(line, "the graph is past the limit of %d vertices, edges, spells and values", MaxItems)
	}
}

// vertex returns the number of the vertex with an id, which it adds if it is new.
func (g *Graph) vertex(id []byte, line int) int32 {
	v, ok := g.index[string(id)]
	if !ok {
		g.countItem(line)
		if len(id) > MaxValue {
			g.exceed(line, "the name %s is longer than the limit of %d bytes", message.Show(string(id)), MaxValue)
		}
		v = int32(len(g.Vertices))
		g.Vertices = append(g.Vertices, Vertex{ID: string(id), Line: int32(line)})
		g.index[g.Vertices[v].ID] = v
	}
	return v
}

// mention is vertex for the formats in which to name a vertex is to declare it.
func (g *Graph) mention(id []byte, line int) int32 {
	v := g.vertex(id, line)
	g.Vertices[v].Declared = true
	return v
}

// declare is vertex for the one place that declares it.
func (g *Graph) declare(id []byte, line int) (int32, error) {
	v := g.vertex(id, line)
	if old := g.Vertices[v]; old.Declared {
		return v, g.errorf(line, "the vertex %s is declared again, after line %d", message.Show(old.ID), old.Line)
	}
	g.Vertices[v].Line, g.Vertices[v].Declared = int32(line), true
	return v, g.err
}

func (g *Graph) addEdge(u, v int32, line int) int32 {
	g.countItem(line)
	g.Edges = append(g.Edges, Edge{u, v, int32(line)})
	return int32(len(g.Edges) - 1)
}

func (g *Graph) addSpell(spells *[]Spell, s Spell, line int) {
	g.countItem(line)
	*spells = append(*spells, s)
}
