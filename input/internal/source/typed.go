package source

import (
	"io"
	"slices"

	"github.com/vinestore/vinestore/input/internal/cells"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/table"
)

// typedTables lists the kinds of file whose cells have types. Each is written out as text while it is read,
// so one reader of rows serves them all, and each can hold any format that text can.
var typedTables = []*typedTable{&partsTable, &sparseTable, &parquetTable, &workbookTable, &arrayTable, &pythonTable}

// A typedTable is a kind of file whose cells have types, such as numbers and dates.
type typedTable struct {
	holds func(c *Content) bool
	// open returns what writes the rows. It is nil if the file is such text already.
	open func(c *Content, o option.Options) (func(*cells.Writer) error, error)
	// header is the value of Options.Header, if the kind of file settles it.
	header string
}

func (c *Content) typedTable() *typedTable {
	if i := slices.IndexFunc(typedTables, func(kind *typedTable) bool { return kind.holds(c) }); i >= 0 {
		return typedTables[i]
	}
	return nil
}

func (c *Content) typedRows(kind *typedTable, o option.Options) (*table.Reader, error) {
	text, dialect := io.Reader(c), c.Preamble.dialect(o)
	if kind.open != nil {
		write, err := kind.open(c, o)
		if err != nil {
			return nil, err
		}
		written := cells.NewReader(func(w *cells.Writer) error {
			w.DecimalComma = o.Decimal == "comma" || o.Decimal == ","
			return write(w)
		})
		c.typed, text, dialect = written, written, o.Dialect()
		dialect.Delimiter, dialect.Encoding, dialect.Typed = "comma", "", true
	}
	t, err := table.NewReader(text, c.File.Name, dialect)
	if err != nil {
		return nil, err
	}
	t.Header = kind.header
	return t, nil
}

// DropNumberedHeader passes over a header that is known only to count the columns. Those
// numbers name the vertices of a matrix, but say nothing about rows of pairs or points.
func (c *Content) DropNumberedHeader(t *table.Reader) error {
	if !c.Preamble.Numbered {
		return nil
	}
	t.Header = "no"
	return t.SkipTo(2)
}
