package frames

import (
	"errors"
	"io"
	"slices"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/engine/timeline"
	"github.com/vinestore/vinestore/input/internal/formats"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/npy"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/source"
	"github.com/vinestore/vinestore/input/internal/table"
	"github.com/vinestore/vinestore/input/internal/vertexname"
)

// A valueReader reads values on the vertices or the edges of a graph that was given.
type valueReader struct {
	*emitter
	unnamed bool // the graph is a matrix without names
}

// readValueArray reads a T×n array of values on the graph, or one frame of n.
func (s *valueReader) readValueArray(m *source.Member, array *npy.Array) error {
	given, err := s.moveTimeFirst(m, array)
	if err != nil {
		return err
	}
	g, shape := &s.series.Graph, array.Shape()
	if len(shape) != 1 && len(shape) != 2 {
		return m.Fail("its array is %s, and values on a graph are T×n; matrices and images take no graph, but {format matrix} or {format grid}", shape)
	}
	switch width := shape[len(shape)-1]; {
	case width == g.Carriers():
	case !given && len(shape) == 2 && shape[0] == g.Carriers():
		s.notes.Addf("the array is %s, so its rows are the vertices and its columns the frames", shape)
		array.Transpose()
	case s.fresh && s.numbersVertices(width):
		s.addVertices(vertexname.Numerals(width))
	default:
		return m.Fail("its array is %s, and a frame has %s", shape, message.Counted(g.Carriers(), "value"))
	}
	columns, err := s.columnsOfVertices()
	if err != nil {
		return err
	}
	return m.EachSlice(array, 1, columns != nil, func(label string, values []float64) error {
		if row := values; columns != nil {
			values = make([]float64, len(row))
			for vertex, column := range columns {
				values[vertex] = row[column]
			}
		}
		if err := s.checkFinite(m, values); err != nil {
			return err
		}
		return s.emitValues(m.File.Name, engine.Frame{Label: label, Values: values}, option.MissingKeep)
	})
}

// columnsOfVertices returns each vertex's place in Options.Nodes, if that lists them all. Else
// it returns nil, and the values of an array are in the order of the graph.
func (s *valueReader) columnsOfVertices() ([]int32, error) {
	g := &s.series.Graph
	declared, err := formats.DeclaredNames(s.walk.Context, &s.options)
	if err != nil || g.OnEdges {
		return nil, err
	}
	if listed := vertexname.NewSet(nil, true); len(declared) == len(g.Names) {
		listed.IDs(declared)
		distinct := len(listed.List) == len(declared)
		if columns := listed.IDs(g.Names); distinct && len(listed.List) == len(declared) {
			return columns, nil
		}
	}
	if !slices.Equal(g.Names, vertexname.Numerals(len(g.Names))) {
		s.notes.Addf("the array has no names, so its values are taken as those of %s; for another order, list all vertices in {nodes}", message.ShowAll(g.Names))
	}
	return nil, nil
}

// numbersVertices reports whether the graph's names are the indices of an array of so many values. The
// array may be wider than the graph, since a list of edges cannot name a vertex without an edge.
func (s *valueReader) numbersVertices(width int) bool {
	names := s.series.Graph.Names
	return !s.unnamed && len(names) > 0 && names[0] == "0" && width <= 2*len(names) && !slices.ContainsFunc(names, func(name string) bool {
		index := vertexname.SmallNumber([]byte(name))
		return index < 0 || index >= width
	})
}

// addVertices gives the graph of a new series the names that it lacks, as vertices without an edge.
func (s *valueReader) addVertices(names []string) {
	g := &s.series.Graph
	all := vertexname.NewSet(g.Names, true)
	all.IDs(names)
	if len(all.List) == len(g.Names) {
		return
	}
	s.notes.Addf("the graph lacks %s with values, such as %s; these are vertices without an edge",
		message.Counted(len(all.List)-len(g.Names), "name"), message.ShowAll(all.List[len(g.Names):][:1]))
	spans := make([]timeline.Span, 0, len(all.List)+len(g.Edges))
	for v := range int32(len(all.List)) {
		spans = append(spans, timeline.Span{U: v, V: engine.NoVertex})
	}
	for _, e := range g.Edges {
		spans = append(spans, timeline.Span{U: e[0], V: e[1]})
	}
	shape, _ := timeline.Shape(all.List, spans)
	g.Names, g.Edges = shape.Names, shape.Edges
}

// readValueText reads what a sweep reads, or a table with a row for each vertex.
func (s *valueReader) readValueText(m *source.Member) error {
	t, err := openValues(m.File, s.options)
	if err != nil {
		return err
	}
	defer func() { s.notes.AddAll(s.shownName(m), m.File.Notes) }()
	if rows := s.findVertexRows(m, t); rows != nil {
		return rows.read()
	}
	var values *Values
	if s.fresh {
		values, err = firstValues(m.File, t, &s.series.Graph, !s.unnamed, s.options)
	} else {
		values, err = moreValues(m.File, t, &s.series.Graph, s.options)
	}
	if err != nil {
		return err
	}
	values.gapsAsNaN = true
	defer func() { s.notes.AddAll(s.shownName(m), values.Notes()) }()
	for {
		frame, err := values.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if frame.Label != "" && table.IsGap(frame.Label) && !slices.ContainsFunc(frame.Values, formats.IsFinite) {
			return t.LineError(t.Line, "has neither a label nor a value; if it is a row of units, remove it")
		}
		if err := s.emitValues(m.File.Name, frame, option.MissingKeep); err != nil {
			return err
		}
	}
}
