package source

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/table"
	"github.com/vinestore/vinestore/input/internal/unpack"
)

// A Content is what a file holds inside its compression.
type Content struct {
	*unpack.Content
	File *File
	// FromPython says that the file began with a Preamble.
	FromPython bool
	Preamble   Preamble
	// MoreArrays says that another array follows the one that was read as a table. Only the
	// file of a series may have several.
	MoreArrays bool

	ctx      context.Context // stops reading, if it is set
	typed    io.Closer       // the table of typed cells that is being read, if any
	inSeries bool
	// looksForeign is advice for a file that is read as a table, though it looks like another format.
	looksForeign string
}

// Unpack starts on a file, and waits for its first bytes. Every reader begins here. Until
// something is read, it may be called again.
func (f *File) Unpack() (*Content, error) {
	if f.content != nil {
		return f.content, nil
	}
	var whole *io.SectionReader
	if at, ok := f.source.(io.ReaderAt); ok && f.Size >= 0 {
		whole = io.NewSectionReader(countingReaderAt{at, f}, 0, f.Size)
	}
	unpacked, err := unpack.Open(f, whole, f.Name)
	if err != nil {
		return nil, err
	}
	f.content = &Content{Content: unpacked, File: f}
	if err := f.content.refuseZippedTUDataset(); err != nil {
		return nil, err
	}
	return f.content, f.content.readPreamble()
}

// A countingReaderAt advances the offset of a file by what is read of it, in whatever order.
type countingReaderAt struct {
	source io.ReaderAt
	file   *File
}

func (c countingReaderAt) ReadAt(p []byte, offset int64) (int, error) {
	n, err := c.source.ReadAt(p, offset)
	c.file.offset.Store(min(c.file.Offset()+int64(n), c.file.Size))
	return n, err
}

func (c *Content) Read(p []byte) (int, error) {
	if c.ctx != nil && c.ctx.Err() != nil {
		return 0, context.Cause(c.ctx)
	}
	return c.Content.Read(p)
}

func (c *Content) Close() (err error) {
	if c.typed != nil {
		err = c.typed.Close()
	}
	return errors.Join(err, c.Content.Close())
}

// Fail returns bad input for which the file as a whole is to blame.
func (c *Content) Fail(format string, args ...any) error {
	return &message.Error{File: c.File.Name, Cause: fmt.Sprintf(format, args...)}
}

// StopWith makes reading fail once a context has ended.
func (c *Content) StopWith(ctx context.Context) { c.ctx = ctx }

// Rows starts to read the content as a table.
func (c *Content) Rows(o option.Options) (*table.Reader, error) {
	if kind := c.typedTable(); kind != nil {
		return c.typedRows(kind, o)
	}
	if c.Archive != nil {
		return nil, c.archiveError()
	}
	if err := c.refuseNoTable(o); err != nil {
		return nil, err
	}
	return table.NewReader(c, c.File.Name, o.Dialect())
}

func (c *Content) archiveError() error {
	switch a := c.Archive; {
	case a.Find("content.xml") != nil && a.Find("mimetype") != nil, a.Find("xl/workbook.bin") != nil:
		return c.Fail("this is a spreadsheet of a kind that is not read; save it as .xlsx or CSV")
	default:
		return c.Fail("this zip archive holds %d files, such as %s and %s; read them as a series with {frames}, or unpack the one to read",
			len(a.Files), message.Show(a.Files[0].Name), message.Show(a.Files[1].Name))
	}
}

// Rows unpacks a file that can only be a table, and starts to read it.
func (f *File) Rows(o option.Options) (*table.Reader, error) {
	c, err := f.Unpack()
	if err != nil {
		return nil, err
	}
	return c.Rows(o)
}

// AdviseIfForeign adds to an error, once, what format the file seems to have, if that is one that is not read.
func (c *Content) AdviseIfForeign(err error) error {
	if c.looksForeign != "" {
		err = message.Advise(err, c.looksForeign)
	}
	c.looksForeign = ""
	return err
}

// IsText reports whether the content is text in some syntax, and no typed table or archive.
func (c *Content) IsText() bool { return c.Archive == nil && c.typedTable() == nil }
