package source

import (
	"io"
	"strings"

	"github.com/vinestore/vinestore/input/internal/cells"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/parquetfile"
)

var parquetTable = typedTable{
	holds:  func(c *Content) bool { return c.HasPrefix(parquetfile.Signature) },
	open:   openParquet,
	header: "yes",
}

func openParquet(c *Content, o option.Options) (func(*cells.Writer) error, error) {
	whole, err := c.Whole()
	if err != nil {
		return nil, err
	}
	t, err := openParquetTable(whole, c.File.Name, o, &c.File.Notes)
	if err != nil {
		return nil, err
	}
	return t.Write, nil
}

func openParquetTable(whole *io.SectionReader, name string, o option.Options, notes *message.Notes) (*parquetfile.Table, error) {
	// A user who gives roles by position counts the columns of the DataFrame, without its index.
	byPosition := func(columns string) bool { return columns != "" && !strings.Contains(columns, "=") }
	t, err := parquetfile.Open(whole, name, byPosition(o.Columns) || byPosition(o.ValueColumns))
	if err == nil && len(t.Unread) > 0 {
		notes.Addf("left %s of lists or structures unread: %s", message.Counted(len(t.Unread), "column"), message.ShowAll(t.Unread))
	}
	return t, err
}
