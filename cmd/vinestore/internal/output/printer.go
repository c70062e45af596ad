package output

import (
	"io"
	"iter"
	"math"
	"strconv"
	"strings"

	"github.com/vinestore/vinestore/input"
	"github.com/vinestore/vinestore/store"
)

// A Source says where rows come from. A JSON document starts with it.
type Source struct {
	Dataset string
	Version int64
	Frame   float64
	Label   string
	// Dates says that values are Unix times.
	Dates bool
}

// SourceOf describes a version of a dataset.
func SourceOf(d *store.Dataset, v *store.Version) Source {
	return Source{d.Name(), v.Number, v.Frame, v.Label, v.Dates()}
}

// layout returns the layout of rows from this source. In JSON they stand under the key.
func (s Source) layout(key string, columns ...string) layout {
	head := appendJSON([]byte(`"dataset":`), s.Dataset)
	head = strconv.AppendInt(append(head, `,"version":`...), s.Version, 10)
	head = appendNumber(append(head, `,"frame":`...), s.Frame)
	head = appendJSON(append(head, `,"label":`...), s.Label)
	return layout{head, key, columns, s.Dates}
}

// A layout is all that a printer prints besides its rows.
type layout struct {
	head    []byte // the first members of a JSON document
	key     string // the member of a JSON document that holds the rows
	columns []string
	dates   bool
}

// A printer prints rows of fields as a table, CSV, JSON or JSON Lines.
type printer struct {
	layout
	w       io.Writer
	format  Format
	buf     []byte
	scratch []byte
	column  int
	rows    int
	table   aligner
	err     error
}

func newPrinter(w io.Writer, format Format, l layout) *printer {
	s := &printer{layout: l, w: w, format: format, buf: newBuffer()}
	switch format {
	case Table:
		s.table = newAligner(len(l.columns))
		for _, name := range l.columns {
			s.text(strings.ToUpper(name))
		}
		s.endRow()
	case CSV:
		s.buf = append(s.buf, strings.Join(l.columns, ",")+"\n"...)
	case JSON:
		s.buf = append(append(s.buf, '{'), l.head...)
		s.buf = append(s.buf, `,"dates":`+strconv.FormatBool(l.dates)+`,"`+l.key+`":[`...)
	}
	return s
}

// printRows prints a row for each item.
func printRows[T any](w io.Writer, format Format, l layout, items iter.Seq[T], fields func(*printer, T)) error {
	s := newPrinter(w, format, l)
	for item := range items {
		fields(s, item)
		if !s.endRow() {
			break
		}
	}
	return s.close()
}

func (s *printer) isJSON() bool { return s.format == JSON || s.format == JSONL }

// next starts a field.
func (s *printer) next(numeric bool) {
	switch {
	case s.format == Table:
		s.table.mark(len(s.buf), s.column, numeric)
	case s.column > 0:
		s.buf = append(s.buf, ',')
	case s.format == JSONL:
		s.buf = append(s.buf, '{')
	case s.format == JSON:
		if s.rows > 0 {
			s.buf = append(s.buf, ',')
		}
		s.buf = append(s.buf, "\n{"...)
	}
	if s.isJSON() {
		s.buf = append(append(append(s.buf, '"'), s.columns[s.column]...), `":`...)
	}
	s.column++
}

// blank adds a field that holds nothing.
func (s *printer) blank() {
	s.next(false)
	if s.isJSON() {
		s.buf = append(s.buf, "null"...)
	}
}

func (s *printer) integer(n int64) {
	s.next(true)
	s.buf = strconv.AppendInt(s.buf, n, 10)
}

// vine adds the number of a vine, which is blank for store.NoVine.
func (s *printer) vine(number int) {
	if number == store.NoVine {
		s.blank()
	} else {
		s.integer(int64(number))
	}
}

func (s *printer) number(x float64) {
	if s.isJSON() && math.IsInf(x, 0) {
		s.blank()
		return
	}
	s.next(true)
	s.buf = appendNumber(s.buf, x)
}

// value adds a value of the filtration, which a table may show as a date.
func (s *printer) value(x float64) {
	if s.format != Table || !s.dates {
		s.number(x)
		return
	}
	s.next(true)
	s.buf = appendDate(s.buf, x)
}

// text adds text, which is blank if it is empty.
func (s *printer) text(text string) {
	switch {
	case text == "":
		s.blank()
	case s.isJSON():
		s.next(false)
		s.buf = appendJSON(s.buf, text)
	default:
		s.scratch = append(s.scratch[:0], text...)
		s.scratchText()
	}
}

func (s *printer) scratchText() {
	s.next(false)
	if s.format == Table {
		s.buf = appendVisible(s.buf, s.scratch)
	} else {
		s.buf = appendCSV(s.buf, s.scratch)
	}
}

// cell adds a vertex or an edge: as ["a","b"] in JSON, and otherwise as a b, like a line of events.
func (s *printer) cell(c store.Cell) {
	switch {
	case c.U == "":
		s.blank()
	case s.isJSON():
		s.next(false)
		s.buf = appendJSON(append(s.buf, '['), c.U)
		if c.V != "" {
			s.buf = appendJSON(append(s.buf, ','), c.V)
		}
		s.buf = append(s.buf, ']')
	default:
		s.scratch = append(s.scratch[:0], input.QuoteName(c.U)...)
		if c.V != "" {
			s.scratch = append(append(s.scratch, ' '), input.QuoteName(c.V)...)
		}
		s.scratchText()
	}
}

// endRow ends a row, and reports whether the writer still takes rows.
func (s *printer) endRow() bool {
	switch s.format {
	case CSV:
		s.buf = append(s.buf, '\n')
	case JSON:
		s.buf = append(s.buf, '}')
	case JSONL:
		s.buf = append(s.buf, "}\n"...)
	}
	s.column = 0
	s.rows++
	if len(s.buf) >= bufferSize {
		s.flush()
	}
	return s.err == nil
}

func (s *printer) flush() {
	chunk := s.buf
	if s.format == Table {
		chunk = s.table.align(chunk)
	}
	if s.err == nil {
		_, s.err = s.w.Write(chunk)
	}
	s.buf = s.buf[:0]
}

func (s *printer) close() error {
	if s.format == JSON {
		s.buf = append(s.buf, "\n]}\n"...)
	}
	s.flush()
	return s.err
}
