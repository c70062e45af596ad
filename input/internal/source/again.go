package source

import (
	"io"

	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/table"
)

// CanReopen reports whether the file can be read more than once, as a pipe cannot.
func (f *File) CanReopen() bool { return f.reopen != nil }

// ReadAhead gives read a second reader of the table t, which was opened on this file with the options o.
// That reader starts with the current row of t, and t stays where it is.
func (f *File) ReadAhead(t *table.Reader, o option.Options, read func(*table.Reader) error) error {
	again, err := f.reopen()
	if err != nil {
		return err
	}
	defer func() { _ = again.Close() }() // Nothing was written to it.
	again.Holds = f.Holds
	c, err := again.Unpack()
	if err != nil {
		return err
	}
	c.ctx, c.inSeries = f.content.ctx, f.content.inSeries
	o.Skip = 0 // Follow passes over the top.
	ahead, err := c.Rows(o)
	if err != nil {
		return err
	}
	if err := ahead.Follow(t); err != nil {
		return err
	}
	return read(ahead)
}

// CloseAlso hands over something that is to be closed with the file, such as a sorted copy of it.
func (f *File) CloseAlso(closer io.Closer) { f.extra = append(f.extra, closer) }

// SetProgress makes Offset that share of the size, while a copy is read in place of the file.
func (f *File) SetProgress(share float64) { f.offset.Store(int64(share * float64(f.Size))) }
