// Package parquetfile reads the flat columns of a Parquet file as a stream of typed cells.
package parquetfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/vinestore/vinestore/input/internal/cells"
	"github.com/vinestore/vinestore/input/internal/message"
)

// Signature starts a Parquet file. The byte after PAR1 begins a page or the footer, and keeps
// a text that starts with the gene PAR1 a text.
const Signature = "PAR1\x15"

// A Table is an open Parquet file.
type Table struct {
	// Unread names the columns of lists, maps and structures, which are left out.
	Unread []string

	name    string
	source  *io.SectionReader
	file    *parquet.File
	columns []column
	meter   pageMeter
}

type column struct {
	name  string
	leaf  int // its place among the file's columns of values
	write writeFunc
}

// Open reads the footer of a file, whose name is for messages. The columns come in the file's
// order, but the index of a pandas DataFrame comes first, as in its CSV. With skipRowNumbers
// an index that has no name is left out.
func Open(source *io.SectionReader, name string, skipRowNumbers bool) (t *Table, err error) {
	t = &Table{name: name, source: source}
	defer t.explain(&err)
	if err := checkFooter(source); err != nil {
		return t, err
	}
	if t.file, err = parquet.OpenFile(source, source.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true)); err != nil {
		return t, err
	}
	var frame dataFrame
	if text, ok := t.file.Lookup("pandas"); ok {
		_ = json.Unmarshal([]byte(text), &frame) // The columns can be read without it.
	}
	var index []column
	units, halves := frame.durationUnits(), t.halves()
	if schema, ok := t.file.Lookup("ARROW:schema"); ok {
		written, err := arrowDurationUnits(schema)
		if err != nil {
			return t, err
		}
		maps.Copy(units, written) // Arrow wrote the counts, so its unit holds where that of pandas differs.
	}
	for _, c := range t.file.Root().Columns() {
		if !c.Leaf() || c.Repeated() {
			t.Unread = append(t.Unread, c.Name())
			continue
		}
		next := column{c.Name(), c.Index(), writerFor(c.Type(), units[c.Name()])}
		if halves[c.Name()] {
			next.write = writeHalf
		}
		switch unnamed := strings.HasPrefix(c.Name(), "__index_level_"); {
		case unnamed && skipRowNumbers:
		case unnamed:
			index = append(index, column{"", next.leaf, next.write})
		case slices.Contains(frame.Index, any(c.Name())):
			index = append(index, next)
		default:
			t.columns = append(t.columns, next)
		}
	}
	if len(t.columns)+len(index) == 0 {
		return t, &message.Error{File: name, Cause: "this Parquet file has no column of numbers, texts or times"}
	}
	t.columns = slices.Concat(frame.rangeColumns(), index, t.columns)
	return t, nil
}

// halves returns the columns of 16-bit floats, which the library takes for plain bytes.
func (t *Table) halves() map[string]bool {
	names := map[string]bool{}
	for _, element := range t.file.Metadata().Schema {
		if _, ok := element.LogicalType.Value.(*format.Float16Type); ok {
			names[element.Name] = true
		}
	}
	return names
}

// explain turns the library's errors, and its panics on damaged data, into bad input.
func (t *Table) explain(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%v", cause)
	}
	_, explained := errors.AsType[*message.Error](*err)
	_, failedRead := errors.AsType[*fs.PathError](*err)
	if limit, ok := errors.AsType[limitError](*err); ok {
		*err = &message.Error{File: t.name, Cause: "this Parquet file " + limit.Error()}
	} else if *err != nil && !explained && !failedRead {
		*err = &message.Error{File: t.name, Cause: fmt.Sprintf("the Parquet data is damaged, cut short or of a kind that is not read (%.200s)", *err)}
	}
}

// Names returns those of the columns.
func (t *Table) Names() []string {
	names := make([]string, len(t.columns))
	for i, c := range t.columns {
		names[i] = c.name
	}
	return names
}

// AddConstant adds a last column that has the same text in every row.
func (t *Table) AddConstant(name, text string) {
	cell := []byte(text)
	t.columns = append(t.columns, column{name, rowNumber, func(w *cells.Writer, _ parquet.Value) { w.Text(cell) }})
}

// Arrange puts the columns in the order of some names, and reports whether it has just those.
func (t *Table) Arrange(names []string) bool {
	if slices.Equal(t.Names(), names) {
		return true
	}
	places := make(map[string]int, len(names))
	for place, name := range names {
		places[name] = place
	}
	slices.SortStableFunc(t.columns, func(a, b column) int { return places[a.name] - places[b.name] })
	return slices.Equal(t.Names(), names)
}

// Write writes a header and the rows.
func (t *Table) Write(out *cells.Writer) error {
	if err := WriteHeader(out, t.Names()); err != nil {
		return err
	}
	return t.WriteRows(out)
}

// WriteHeader writes a row of names.
func WriteHeader(out *cells.Writer, names []string) error {
	for _, name := range names {
		out.Text([]byte(name))
	}
	return out.EndRow()
}

// WriteRows writes the rows alone.
func (t *Table) WriteRows(out *cells.Writer) (err error) {
	defer t.explain(&err)
	first := int64(0)
	for i, group := range t.file.RowGroups() {
		if err := t.checkPages(i); err != nil {
			return err
		}
		if err := t.writeGroup(group, first, out); err != nil {
			return err
		}
		first += group.NumRows()
	}
	return nil
}

// writeGroup writes a group of rows, which starts with the row first of the file.
func (t *Table) writeGroup(group parquet.RowGroup, first int64, out *cells.Writer) error {
	cursors, chunks := make([]cursor, len(t.columns)), group.ColumnChunks()
	for i, c := range t.columns {
		if c.leaf != rowNumber {
			cursors[i] = cursor{pages: chunks[c.leaf].Pages(), buffer: make([]parquet.Value, min(256, 1+(1<<18)/len(cursors)))}
			defer cursors[i].close()
		}
	}
	for row := range group.NumRows() {
		for i, c := range t.columns {
			if c.leaf == rowNumber {
				c.write(out, parquet.Int64Value(first+row))
			} else if value, err := cursors[i].next(); err != nil {
				return fmt.Errorf("in the column %s: %w", message.Show(c.name), err)
			} else if value.IsNull() {
				out.Missing()
			} else {
				c.write(out, value)
			}
		}
		if err := out.EndRow(); err != nil {
			return err
		}
	}
	return nil
}

// A cursor goes through the values of one column, and holds one page at a time.
type cursor struct {
	pages          parquet.Pages
	page           parquet.Page
	values         parquet.ValueReader // of the page, or nil if it has no more
	buffer, unread []parquet.Value
}

func (c *cursor) next() (value parquet.Value, err error) {
	for len(c.unread) == 0 {
		if c.values == nil {
			parquet.Release(c.page)
			if c.page, err = c.pages.ReadPage(); err != nil {
				return value, err
			}
			c.values = c.page.Values()
		}
		n, err := c.values.ReadValues(c.buffer)
		c.unread = c.buffer[:n]
		if errors.Is(err, io.EOF) {
			c.values = nil
		} else if err != nil {
			return value, err
		} else if n == 0 {
			return value, io.ErrNoProgress
		}
	}
	value, c.unread = c.unread[0], c.unread[1:]
	return value, nil
}

func (c *cursor) close() {
	parquet.Release(c.page)
	_ = c.pages.Close() // They were only read.
}
