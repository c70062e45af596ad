package frames

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/roles"
	"github.com/vinestore/vinestore/input/internal/source"
	"github.com/vinestore/vinestore/input/internal/table"
	"github.com/vinestore/vinestore/input/internal/vertexname"
)

// Values reads a table of values on a graph, frame by frame.
type Values struct {
	file    *source.File
	options option.Options // with which table was opened
	table   *table.Reader
	header  roles.ValueHeader
	graph   engine.Graph
	names   *vertexname.Set // of the graph
	long    *longValues     // nil if the table is wide

	// gapsAsNaN hands gaps on as NaN, and lets the first frame lack values. A series needs both.
	gapsAsNaN   bool
	mustBeWhole bool          // the next frame is the first of a sweep, and must give every value
	started     bool          // a row has been read
	early       *engine.Frame // the first frame, if it was read with the header
	doubt       error         // about a comment that could be a row
	err         error
	order       timeOrder

	// Notes may be called beside Next, so what changes after the header is atomic.
	notes   message.Notes
	late    atomic.Pointer[message.Notes] // on the rows
	gaps    atomic.Int64
	gapRows atomic.Int64 // rows of only gaps that were passed over between two frames
}

// FirstValues reads the header of the values of a new sweep, and completes the graph from it, as
// input.FirstFrames describes.
func FirstValues(f *source.File, g *engine.Graph, named bool, o option.Options) (*Values, error) {
	t, err := openValues(f, o)
	if err != nil {
		return nil, err
	}
	v, err := firstValues(f, t, g, named, o)
	return v.withNotesOf(f), err
}

// firstValues is FirstFrames for a table of which nothing has been read.
func firstValues(f *source.File, t *table.Reader, g *engine.Graph, named bool, o option.Options) (*Values, error) {
	v, err := newValues(f, t, g, named, true, o)
	if err != nil {
		return nil, err
	}
	if v.header.Names != nil {
		if !slices.Equal(v.header.Names, g.Names) && slices.Equal(slices.Sorted(slices.Values(v.header.Names)), slices.Sorted(slices.Values(g.Names))) {
			v.notes = append(v.notes, message.Notef("the matrix has no names, so its rows are taken as %s, in the order of the values; "+
				"if those are the numbers of its rows, sort the columns", message.ShowAll(v.header.Names)))
		}
		if names := v.header.Names; couldBeValues(names) {
			v.notes.Addf("took line %d (%s) for the names of the matrix's vertices; if it is the first frame, "+
				"put a line of names above it, such as the numbers from 0", t.Line, message.ShowAll(names[:min(len(names), 3)]))
		}
		if last := v.header.Names[len(g.Names)-1]; v.header.Label >= 0 && roles.SummaryWords[table.HeaderKey(last)] {
			v.notes.Addf("took %s for the last vertex of the matrix; if the first column is a vertex and that one is not, pass {value-columns %s}",
				message.Show(last), roles.LeftOut{last}.Option())
		}
		g.Names = v.header.Names
	}
	g.OnEdges = v.header.OnEdges()
	known := len(g.Names)
	g.Names = slices.Concat(g.Names, v.header.Isolated)
	v.start(g)
	v.mustBeWhole = true
	if v.header.Long && !g.OnEdges && named {
		v.long.readFirst()
		g.Names = v.graph.Names
	}
	if len(g.Names) > known {
		v.notes.Addf("the graph does not name %s, so each is a vertex with no edge", message.Listed(message.ShowEach(g.Names[known:])))
	}
	return v, nil
}

// couldBeValues reports whether the names in a header are numbers, and not just those from 0 or 1 on in some order.
func couldBeValues(names []string) bool {
	sorted := make([]string, len(names))
	for place, i := range vertexname.NaturalOrder(names) {
		sorted[place] = names[i]
	}
	isOther := func(name string) bool { return table.KindOf(name) != table.Number }
	return !slices.ContainsFunc(names, isOther) && !table.CountUp(sorted, 0) && !table.CountUp(sorted, 1)
}

// MoreValues reads the header of further values for a sweep. A frame may leave some out.
func MoreValues(f *source.File, g *engine.Graph, o option.Options) (*Values, error) {
	if err := o.CheckNoSeries(); err != nil {
		return nil, err
	} else if o.Descending && !g.Descending {
		return nil, message.OptionError("the direction of a sweep is set when it is imported, so sweep takes no {descending}")
	}
	t, err := openValues(f, o)
	if err != nil {
		return nil, err
	}
	v, err := moreValues(f, t, g, o)
	return v.withNotesOf(f), err
}

func (v *Values) withNotesOf(f *source.File) *Values {
	if v != nil {
		v.notes = slices.Concat(f.Notes, v.notes)
	}
	return v
}

// moreValues is MoreFrames for a table of which nothing has been read.
func moreValues(f *source.File, t *table.Reader, g *engine.Graph, o option.Options) (*Values, error) {
	v, err := newValues(f, t, g, true, false, o)
	if err != nil {
		return nil, err
	}
	if v.header.OnEdges() != g.OnEdges {
		sides := map[bool]string{false: "vertices", true: "edges"}
		return nil, v.table.FileError(fmt.Sprintf("it has values on %s, and the dataset has them on %s", sides[!g.OnEdges], sides[g.OnEdges]))
	}
	v.start(g)
	return v, nil
}

// openValues starts on a file of values.
func openValues(f *source.File, o option.Options) (*table.Reader, error) {
	o.Skip = 0 // That is about the file of the graph.
	t, err := f.Rows(o)
	if err == nil {
		t.Streaming = f.Size < 0
	}
	return t, err
}

func newValues(f *source.File, t *table.Reader, g *engine.Graph, named, grows bool, o option.Options) (v *Values, err error) {
	v = &Values{file: f, options: o, table: t, names: vertexname.NewSet(g.Names, o.ExactNames)}
	v.order.done = o.KeepOrder
	v.header, err = roles.FindValueHeader(t, v.names, named, grows, o.ValueColumns)
	if o.Comment == "" {
		t.OnComment = v.seeComment
	}
	if v.header.Index {
		v.notes.Addf("left column 1 of the values unread, as the numbers of the rows")
	}
	if len(v.header.Unread) > 0 {
		v.notes.Addf("left %s of the values unread", message.Listed(message.ShowEach(v.header.Unread)))
	}
	return v, err
}

// Notes says what was assumed about the frames so far. It is safe beside Next.
func (v *Values) Notes() message.Notes {
	notes := slices.Clone(v.notes)
	if late := v.late.Load(); late != nil {
		notes = append(notes, *late...)
	}
	notes.Count(int(v.gaps.Load()), "kept the last value in %s", "gap")
	notes.Count(int(v.gapRows.Load()), "passed over %s of only empty cells; to make a frame of such a row, write NA in it", "row")
	return notes
}

// addNotes adds notes on the rows, while Notes may be called.
func (v *Values) addNotes(notes ...message.Note) {
	all := message.Notes(notes)
	if late := v.late.Load(); late != nil {
		all = slices.Concat(*late, all)
	}
	v.late.Store(&all)
}

// seeComment objects to a comment that could be a row with a label such as #1.
func (v *Values) seeComment(line []byte) {
	t := v.table
	if cells := table.Split(line, t.Delimiter); len(cells) == v.header.Width && len(line) > 1 && line[1] != ' ' &&
		table.IsMeasure(cells[len(cells)-1]) && v.doubt == nil {
		v.doubt = t.LineError(t.Line, "could be a comment or a row; pass {comment none}, or {comment #%}")
	}
}

func (v *Values) nextRow() error {
	t := v.table
	err := t.Next()
	if err == nil && !v.started {
		if len(t.Fields) == v.header.Width+1 && t.Quoted(0) { // R has no header for the names of rows.
			v.header.ShiftRight()
			if v.header.Long {
				t.Measures, v.long.keys.column = v.header.At.Measures(), v.header.At[roles.Frame]
			}
		}
		if label := v.header.DoubtfulLabel; label != "" && table.KindOf(table.Clean(t.Field(v.header.Label))) == table.Number {
			v.addNotes(message.Notef("took the column %s for labels; if it is a vertex with no edge, declare it with {nodes}", message.Show(label)))
		}
		v.started = true
	}
	return cmp.Or(v.doubt, err)
}

func (v *Values) start(g *engine.Graph) {
	v.graph = *g
	if v.header.Long {
		v.long = newLongValues(v)
	}
}

// Next returns the next frame in new slices, or io.EOF.
func (v *Values) Next() (frame engine.Frame, err error) {
	switch {
	case v.early != nil:
		frame, v.early = *v.early, nil
	case v.err != nil:
		return frame, v.err
	case v.header.Long:
		frame, err = v.long.next()
	default:
		frame, err = v.nextWide()
	}
	if err == nil && !v.gapsAsNaN {
		gaps := dropGaps(&frame)
		if v.mustBeWhole {
			err = v.checkWhole(frame)
		} else {
			v.gaps.Add(int64(gaps))
		}
	}
	v.mustBeWhole = false
	if err != nil {
		v.err = err
		return engine.Frame{}, err
	}
	if notes := v.order.see(frame.Label, "rows", v.gapsAsNaN); notes != nil {
		v.addNotes(notes...)
	}
	return frame, nil
}

// value reads a finite number, or NaN for a gap. A cell that the row does not reach is no gap.
func (v *Values) value(column int) (float64, error) {
	if t := v.table; t.IsGap(column) && column < t.Width {
		return math.NaN(), nil
	}
	return v.table.Finite(column)
}

func (v *Values) checkWhole(frame engine.Frame) error {
	missing := v.graph.Carriers() - len(frame.Values)
	if missing == 0 {
		return nil
	}
	cause := "the first frame must give every value, and has none for " + firstMissing(&v.graph, frame)
	if missing > 1 {
		cause += fmt.Sprintf(" and %d more", missing-1)
	}
	back, sure := false, true
	if v.long != nil && !v.file.CanReopen() {
		back, sure = v.long.comesBack(frame.Label)
	}
	if back {
		return v.table.FileError(cause + sortAdvice)
	}
	cause += "; with {frames} in place of {values}, it is absent until it has one"
	if !sure {
		cause += "; if the frame has more rows further on, sort the file by frame"
	}
	return v.table.FileError(cause)
}

func (v *Values) checkWidth() error {
	if t := v.table; len(t.Fields) > v.header.Width {
		return t.CellError(v.header.Width, fmt.Sprintf("the row goes on past the %d columns of the header; quote a number with a decimal comma", v.header.Width))
	}
	return nil
}

// nextWideRow reads the row of a frame. One of only gaps is a frame in a typed table. In text it
// may as well be how a spreadsheet saved an empty line, and is passed over.
func (v *Values) nextWideRow() error {
	t := v.table
	t.KeepGapRows = t.Header != "" || v.header.Label < 0
	for passed := int64(0); ; passed++ {
		if err := v.nextRow(); err != nil {
			return err
		}
		if len(t.Fields) > 0 || t.Header != "" {
			v.gapRows.Add(passed)
			return nil
		}
	}
}

func (v *Values) nextWide() (frame engine.Frame, err error) {
	t, header := v.table, &v.header
	if err := v.nextWideRow(); err != nil {
		return frame, err
	}
	if err := v.checkWidth(); err != nil {
		return frame, err
	}
	if header.Label >= 0 {
		if frame.Label, err = readLabel(t, header.Label); err != nil {
			return frame, err
		}
	}
	frame.Values, frame.Carriers = make([]float64, len(header.Columns)), slices.Clone(header.Carriers)
	for i, column := range header.Columns {
		if frame.Values[i], err = v.value(column); err != nil {
			return frame, header.Explain(err, i)
		}
	}
	return frame, header.CheckLabel(t)
}
