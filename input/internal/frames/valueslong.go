package frames

import (
	"errors"
	"io"
	"math"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/roles"
	"github.com/vinestore/vinestore/input/internal/table"
	"github.com/vinestore/vinestore/input/internal/vertexname"
)

// longValues reads a table that has a row for each value of each frame.
type longValues struct {
	*Values
	keys    *frameKeys
	edges   map[[2]int32]int32
	places  []int32 // for each carrier, its place in the last frame that gave it a value
	grows   bool    // names that the graph lacks are vertices without edges
	waiting bool    // the current row starts the next frame
}

func newLongValues(v *Values) *longValues {
	g := &v.graph
	l := &longValues{Values: v, places: make([]int32, g.Carriers()), keys: newFrameKeys(v.table, v.header.At[roles.Frame])}
	v.table.Measures = v.header.At.Measures()
	if g.OnEdges {
		l.edges = make(map[[2]int32]int32, len(g.Edges))
		for i, e := range g.Edges {
			l.edges[[2]int32{min(e[0], e[1]), max(e[0], e[1])}] = int32(i)
		}
	}
	return l
}

// readFirst reads the first frame ahead, since it may name vertices that have no edge.
func (l *longValues) readFirst() {
	l.grows = true
	frame, err := l.next()
	l.grows, l.err = false, err
	if err == nil {
		l.early = &frame
	}
}

// comesBack reports whether a frame has more rows further on, and whether enough of the file was seen to be
// sure. It is only for the advice in an error, since it reads past the rows.
func (l *longValues) comesBack(label string) (back, sure bool) {
	const most = 1 << 22
	next := l.table.Next
	if l.table.Streaming {
		next = l.table.NextArrived
	}
	l.keys.field = append(l.keys.field[:0], label...)
	for rows := 0; l.waiting && rows < most; rows++ {
		if err := next(); err != nil {
			return false, errors.Is(err, io.EOF)
		} else if l.keys.same(label) {
			return true, true
		}
	}
	return false, !l.waiting
}

// firstRowOfFrame reads a row. Before the first of the file, it brings the rows of each frame together.
func (l *longValues) firstRowOfFrame() error {
	started := l.started
	if err := l.nextRow(); err != nil || started {
		return err
	}
	rows := longRows{keys: l.keys, file: l.file, options: l.options, skips: func(*table.Reader) bool { return false }}
	notes, err := rows.bringTogether()
	if err != nil || !l.keys.sorted {
		return err
	}
	l.addNotes(notes...)
	return l.nextRow()
}

func (l *longValues) next() (frame engine.Frame, err error) {
	if !l.waiting {
		if err := l.firstRowOfFrame(); err != nil {
			return frame, err
		}
	}
	if frame.Label, err = l.keys.begin(); err != nil {
		return frame, err
	}
	for l.waiting = false; !l.waiting; l.waiting = !l.keys.same(frame.Label) {
		if err := l.addValue(&frame); err != nil {
			return frame, err
		}
		if err := l.nextRow(); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return frame, err
		}
	}
	return frame, nil
}

func (l *longValues) addValue(frame *engine.Frame) error {
	t, at := l.table, &l.header.At
	if err := l.checkWidth(); err != nil {
		return err
	}
	if len(t.Field(at[roles.Frame])) == 0 {
		return t.CellError(at[roles.Frame], "the frame is missing")
	}
	carrier, err := l.carrier()
	if err != nil || carrier < 0 {
		return err
	}
	value, err := l.value(at[roles.Value])
	if err != nil {
		return err
	}
	if place := l.places[carrier]; int(place) >= len(frame.Carriers) || frame.Carriers[place] != carrier {
		l.places[carrier] = int32(len(frame.Values))
		frame.Carriers, frame.Values = append(frame.Carriers, carrier), append(frame.Values, value)
	} else if math.IsNaN(frame.Values[place]) {
		frame.Values[place] = value
	} else if frame.Values[place] != value && !math.IsNaN(value) {
		return t.CellError(at[roles.Value], "the frame gives "+describeCarrier(&l.graph, carrier)+" a second, different value")
	}
	return nil
}

// carrier returns the vertex or edge of the current row, or -1 for a self loop.
func (l *longValues) carrier() (int32, error) {
	at := &l.header.At
	u, err := l.vertex(at[roles.U])
	if err != nil || !l.graph.OnEdges {
		return u, err
	}
	v, err := l.vertex(at[roles.V])
	if err != nil || u == v {
		return -1, err
	}
	edge, ok := l.edges[[2]int32{min(u, v), max(u, v)}]
	if !ok {
		cell := engine.Cell{U: l.graph.Names[u], V: l.graph.Names[v]}
		return 0, l.table.CellError(at[roles.U], "the graph has no edge "+message.Show(cell.String()))
	}
	return edge, nil
}

func (l *longValues) vertex(column int) (int32, error) {
	t := l.table
	if id := l.names.Find(t.Field(column)); id >= 0 {
		return id, nil
	}
	text, err := t.Text(column)
	if err != nil {
		return 0, err
	}
	if text == "" {
		return 0, t.CellError(column, vertexname.Fault(text))
	}
	id := l.names.Find([]byte(l.names.Plain(text)))
	if id < 0 && l.grows && vertexname.Fault(text) == "" && !t.NameIsGap(column) && !roles.SummaryWords[table.HeaderKey(text)] {
		id = l.names.ID(l.names.Plain(text))
		l.graph.Names, l.places = append(l.graph.Names, l.names.List[id]), append(l.places, 0)
	} else if id < 0 {
		return 0, t.CellError(column, "the graph has no vertex "+message.Show(text))
	}
	return id, nil
}
