package frames

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/engine/timeline"
	"github.com/vinestore/vinestore/input/internal/formats"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/roles"
	"github.com/vinestore/vinestore/input/internal/table"
)

// longGraphs reads rows of frame, u, v and value, from which each frame gets its own graph. A row without v
// is a vertex, and one without u either only says that its frame exists. If such vertices have values and
// no edge has one, the series has its values on the vertices.
//
// longValues reads such rows too, and the two share frameKeys. The rest differs: there the graph is given,
// a row must name one of its cells, and a cell that a frame leaves out keeps its value.
type longGraphs struct {
	*graphFile
	keys  *frameKeys
	open  bool   // a frame has begun
	key   string // its label
	order timeOrder

	graph        subgraph
	vertexValues map[int32]float64 // by the numbers in graph
	weighed      bool              // an edge of the frame has a weight
	unweighed    int               // so many have none
}

func (g *graphFile) readLongRow(r *formats.Reader, at *roles.Layout) (err error) {
	if g.long == nil {
		g.long = &longGraphs{graphFile: g, keys: newFrameKeys(r.Table, at[roles.T]), vertexValues: map[int32]float64{}}
		switch {
		case at.Has(roles.W), g.options.Combine == option.CombineSum:
		case table.IsMeasureOrTime(table.Clean(r.Table.Field(at[roles.T]))):
			g.notes.Addf(weightlessNote + "; {bin} would weigh a pair by its count in a stretch of time")
		default:
			g.notes.Addf(weightlessNote + "; {combine sum} would weigh a pair by its count in a frame")
		}
		g.learn()
		g.learnt.Format = "" // A later file may be one graph in any format.
		g.long.order.done = g.options.KeepOrder
		rows := longRows{keys: g.long.keys, file: g.file.File, options: r.Options, skips: func(t *table.Reader) bool { return r.Skips(t, at) }}
		if notes, err := rows.bringTogether(); err != nil || g.long.keys.sorted {
			r.Notes = append(r.Notes, notes...)
			return err // After sorting, the current row comes again in its turn.
		}
	}
	l, t := g.long, r.Table
	if !l.open || !l.keys.same(l.key) {
		if err := l.flush(); err != nil {
			return err
		}
		if l.key, err = l.keys.begin(); err != nil {
			return err
		}
		if t.NameIsGap(at[roles.T]) {
			return t.CellError(at[roles.T], "the frame is missing")
		}
		l.open, l.label = true, l.key
		r.Notes = append(r.Notes, l.order.see(l.key, "rows", true)...)
		if len(l.labels) > 0 {
			l.label = l.labels[0]
		}
		if time, err := strconv.ParseFloat(l.label, 64); err == nil {
			l.during = [2]float64{time, time}
		}
	}
	if len(t.Field(at[roles.T])) == 0 {
		return t.CellError(at[roles.T], "the frame is missing")
	} else if l.graph.full() {
		return t.LineError(t.Line, fmt.Sprintf("is past the limit of %d rows in a frame", formats.MaxRows))
	}
	return l.readCell(t, at)
}

func (l *longGraphs) readCell(t *table.Reader, at *roles.Layout) error {
	weight, given, err := readWeight(t, at[roles.W], l.options.Descending)
	edge := len(t.Field(at[roles.V])) > 0
	if err != nil || len(t.Field(at[roles.U])) == 0 && !edge && !given {
		return err
	}
	if !edge {
		u, err := l.reader.Names.Read(t, at[roles.U])
		if err != nil {
			return err
		}
		return l.takeVertex(t, at[roles.W], l.graph.vertex(u), weight, given)
	}
	s, err := l.reader.ReadPair(at)
	if err != nil {
		return err
	}
	l.graph.edge(s.U, s.V, weight)
	if s.U != s.V && given {
		l.weighed = true
	} else if s.U != s.V && at.Has(roles.W) {
		l.unweighed++
	}
	return nil
}

// readWeight reads the weight of a row, which is 1 if the column is -1. With a gap there, the edge never enters.
func readWeight(t *table.Reader, column int, descending bool) (weight float64, given bool, err error) {
	if column < 0 {
		return 1, false, nil
	} else if t.IsGap(column) {
		return math.Inf(1), false, nil
	}
	weight, err = t.Weight(column, descending)
	return weight, true, err
}

func (l *longGraphs) takeVertex(t *table.Reader, column int, vertex int32, value float64, given bool) error {
	old, seen := l.vertexValues[vertex]
	switch {
	case !given:
	case !formats.IsFinite(value):
		return t.CellError(column, "the value of a vertex must be finite")
	case seen && old != value:
		return t.CellError(column, "the frame gives the vertex a second, different value")
	case l.series.Graph.OnEdges && !l.fresh:
		return t.CellError(column, "the row has a value and no second vertex, and the series has weights on its edges")
	default:
		l.vertexValues[vertex] = value
	}
	return nil
}

// flush emits the frame that has begun, if any.
func (l *longGraphs) flush() error {
	if !l.open {
		return nil
	}
	names, spans := l.graph.take(l.reader.Names)
	weighed, unweighed := l.weighed, l.unweighed
	l.open, l.weighed, l.unweighed = false, false, 0
	defer clear(l.vertexValues)
	if l.fresh {
		l.series.Graph.OnEdges = len(l.vertexValues) == 0
		if !l.series.Graph.OnEdges {
			l.notes.Addf("rows without v have values, so the series has its values on the vertices")
		}
	}
	switch {
	case l.series.Graph.OnEdges:
		l.notes.Count(unweighed, "left out %s without a weight", "edge")
		return l.emitGraph(l.file.File.Name, l.key, names, spans)
	case weighed:
		return l.file.Fail("it has weights on edges and values on vertices, in rows without v; a series has one or the other")
	}
	return l.emitVertexValues(names, spans)
}

func (l *longGraphs) emitVertexValues(names []string, spans []timeline.Span) error {
	values := make(map[string]float64, len(names))
	for vertex, value := range l.vertexValues {
		values[names[vertex]] = value
	}
	shape, _ := timeline.Shape(names, spans)
	f := engine.SeriesFrame{Names: shape.Names, Edges: shape.Edges}
	f.Label, f.Values = l.key, slices.Repeat([]float64{math.NaN()}, len(f.Names))
	for vertex, name := range f.Names {
		if value, ok := values[name]; ok {
			f.Values[vertex] = value
		}
	}
	l.notes.Count(len(names)-len(values), "left out %s without a value, and any edge at it", "name")
	return l.emit(l.file.File.Name, f)
}

// finish emits the last frame. After a bad row it does so only if that row is of a later frame.
func (l *longGraphs) finish(err error) error {
	if e, ok := errors.AsType[*message.Error](err); err != nil && (!ok || !l.open || e.Line != l.reader.Table.Line || l.keys.same(l.key)) {
		return err
	}
	if flushErr := l.flush(); flushErr != nil {
		return flushErr
	}
	return err
}
