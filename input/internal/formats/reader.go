package formats

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/vinestore/vinestore/engine/timeline"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/roles"
	"github.com/vinestore/vinestore/input/internal/source"
	"github.com/vinestore/vinestore/input/internal/table"
	"github.com/vinestore/vinestore/input/internal/vertexname"
)

// A Reader fills Rows from a file. It picks the format, and the function of that format then reads
// the cells with the Reader's parts, each of which counts what its own rules touched.
type Reader struct {
	*Rows
	// Table is nil for a format that is not rows of fields, and until the file is open.
	Table *table.Reader
	// AfterRow, if set, is called after each row. It may take the spans, events or samples so far
	// away, so that a file of any length can be read. The Reader then looks at no more rows of a
	// pipe than have arrived.
	AfterRow func() error
	// Series is set if the file holds frames of a series.
	Series Series
	// Changing is set once a dynamic graph has been read for a series, if its weights change.
	Changing *ChangingWeights

	ctx     context.Context
	file    *source.File
	count   int   // of the rows so far
	further []int // the columns of a point's coordinates after the third
	headed  bool  // a header has given the columns their roles

	pairs     pairReader
	weights   weightReader
	lifetimes lifetimeReader
	gaps      gapRule
	comments  commentCheck
}

// A Series changes how a table with roles is read, since its rows belong to many frames.
type Series interface {
	// Candidates returns the schemas that the table may have, given its top.
	Candidates(top table.Sample) roles.Candidates
	// IsOneOfSeveral reports whether the frames come from more files than this one.
	IsOneOfSeveral() bool
	// RowReader returns what takes each row of a schema, or nil if the Reader is to keep the rows.
	RowReader(*roles.Schema) RowReader
}

// A RowReader reads the current row of a table whose columns have roles.
type RowReader func(r *Reader, at *roles.Layout) error

// Read reads a whole file, and works out its format if the options give none.
func Read(ctx context.Context, f *source.File, o option.Options) (*Rows, error) {
	if o.Format == option.Signals {
		return nil, &message.Error{File: f.Name, Cause: "signals make a series, and need no graph; give their file alone, as {frames}"}
	}
	if err := o.CheckNoSeries(); err != nil {
		return nil, err
	}
	r := NewReader(ctx, f, o)
	if err := r.ReadAll(); err != nil {
		return nil, err
	}
	return r.Rows, nil
}

// NewReader prepares to read a file. It reads nothing.
func NewReader(ctx context.Context, f *source.File, o option.Options) *Reader {
	if o.Format == "" && o.Box != "" {
		o.Format = option.Points
	}
	r := &Reader{Rows: &Rows{File: f.Name, Options: o, Names: vertexname.NewSet(nil, o.ExactNames)}, ctx: ctx, file: f}
	r.gaps.skip = o.SkipIncomplete
	r.weights = weightReader{descending: o.Descending, gaps: &r.gaps}
	return r
}

// ReadAll reads the file to its end, and the file of nodes that the options name.
func (r *Reader) ReadAll() error {
	if err := Check(r.Options); err != nil {
		return err
	}
	r.file.Holds = source.Graph
	c, err := r.file.Unpack()
	if err != nil {
		return err
	}
	c.StopWith(r.ctx)
	// Whoever takes the rows as they come needs the nodes first. Otherwise they come last, when the
	// names of the graph can show which column holds them.
	streaming := r.AfterRow != nil
	if streaming {
		if err := readNodes(r.ctx, r.Rows); err != nil {
			return err
		}
	}
	err = c.AdviseIfForeign(r.readContent(c))
	r.Notes = r.TakeNotes()
	if err == nil && r.Options.Bipartite && !r.pairs.bipartite && r.Len() > 0 {
		err = message.OptionError("the format %s takes no {bipartite}", r.Options.Format)
	}
	if format := r.Options.Format; err == nil && r.Options.Zero != "" && format != option.Matrix && format != option.Mtx && r.Len() > 0 {
		err = c.Fail("{zero} is for matrices, and this file was read as %s", format)
	}
	if err == nil && !streaming {
		err = readNodes(r.ctx, r.Rows)
	}
	if err == nil {
		r.Weightless, r.WeightErr = r.weights.outcome()
		r.incomplete = r.gaps.skipped
		r.noteRules()
	}
	return err
}

// TakeNotes returns the notes so far, those on unpacking the file first, and forgets them.
func (r *Reader) TakeNotes() message.Notes {
	notes := slices.Concat(r.file.Notes, r.Notes)
	r.file.Notes, r.Notes = nil, nil
	return notes
}

func (r *Reader) readContent(c *source.Content) (err error) {
	o := &r.Options
	switch {
	case o.Format == option.Grid:
		return c.Fail("a grid holds values, not a graph; read it with {frames}")
	case c.IsSparse():
		return readSparse(r, c)
	case c.IsText():
		return readText(r, c)
	case c.FromPython && named(o.Format).syntax != nil: // The dataset remembers the format of a file such as GraphML.
		o.Format = ""
	}
	if c.IsArray() {
		if o.Format, err = formatOfArray(c, *o); err != nil {
			return err
		}
	}
	return r.readTable(c)
}

// readTable reads the formats that are rows of fields.
func (r *Reader) readTable(c *source.Content) (err error) {
	o := &r.Options
	if r.Table, err = c.Rows(*o); err != nil {
		return err
	}
	r.InOrder = true
	r.Table.Streaming = r.AfterRow != nil && r.file.Size < 0
	if o.Format != option.Matrix {
		if err := c.DropNumberedHeader(r.Table); err != nil {
			return err
		}
	}
	if !c.FromPython {
		r.Notes.Count(o.Skip, "passed over the first %s ({skip})", "line")
	}
	top, err := detect(r.Table, o, c.FromPython)
	switch f := named(o.Format); {
	case err != nil:
	case f.read == nil:
		err = readColumns(r, top)
	case o.Columns != "":
		err = message.OptionError("the format %s takes no {columns}", o.Format)
	default:
		err = f.read(r, top)
	}
	if err != nil {
		return err
	}
	r.SettleDates()
	return r.comments.check(r.Table, r.Names, &r.Notes)
}

// SettleDates records whether the times so far were dates, and the order of their days and months.
func (r *Reader) SettleDates() {
	r.Dates = r.Table.Dates()
	if order := r.Table.DateOrder(); order != "ymd" { // As an option, ymd would also turn numbers into dates.
		r.Options.DateOrder = order
	}
}

// eachRow calls read for each of the remaining rows, and AfterRow after it.
func (r *Reader) eachRow(read func() error) error {
	const rowsBetweenLooks = 4096 // at the context
	t := r.Table
	if r.Options.Comment == "" {
		t.OnComment = func(line []byte) { r.comments.see(t, line) }
	}
	for {
		if err := t.Next(); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		r.count++
		if r.count%rowsBetweenLooks == 1 && r.ctx.Err() != nil {
			return context.Cause(r.ctx)
		}
		if r.count > MaxRows+1 && r.AfterRow == nil || len(r.Spans) > MaxRows { // One row may be a count or a header.
			return t.LineError(t.Line, fmt.Sprintf("is past the limit of %d rows", MaxRows))
		}
		err := read()
		if err == nil && r.AfterRow != nil {
			err = r.AfterRow()
		}
		if err != nil {
			return err
		}
	}
}

// ReadPair reads the two ends of an edge.
func (r *Reader) ReadPair(at *roles.Layout) (timeline.Span, error) {
	return r.pairs.read(r.Table, r.Names, at)
}

// ReadTimes reads the ends of an interval, or the time of a contact as both.
func (r *Reader) ReadTimes(at *roles.Layout) (start, end float64, err error) {
	if at.Has(roles.Start) {
		return r.lifetimes.read(r.Table, at)
	}
	start, err = r.Table.Time(at[roles.T])
	return start, start, err
}

// addEdge keeps a span, unless it is a self loop.
func (r *Reader) addEdge(s timeline.Span) {
	if s.U == s.V {
		r.Loops++
		return
	}
	r.Spans = append(source.RoomFor(r.Spans, r.file), s)
}

// tooWide refuses the current row of a table that has so many columns.
func tooWide(t *table.Reader, width int) error {
	return t.LineError(t.Line, fmt.Sprintf("has %d columns, and the table has %d; quote a name or number that holds the delimiter", len(t.Fields), width))
}
