// Package source owns the way from bytes to rows and arrays. It opens files, folders and zips,
// takes off their compression, and turns workbooks, Parquet files and NumPy arrays into tables.
// It knows nothing about what the rows mean.
package source

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"sync/atomic"

	"github.com/vinestore/vinestore/input/internal/message"
)

// A File is an open input, as it lies on disk or comes through a pipe.
type File struct {
	// Name stands in errors.
	Name string
	// Size is the number of bytes, or -1 if that is unknown, as it is for a pipe.
	Size int64
	// Holds says what the file is read for, which decides the sheet of a workbook.
	Holds Purpose
	// Notes say what was taken from a workbook, a Parquet file or an array, and what was left.
	Notes message.Notes

	source  io.Reader
	closer  io.Closer // nil if the caller opened it
	offset  atomic.Int64
	content *Content // once it is unpacked
	// reopen starts on the same bytes once more. It is nil for a pipe.
	reopen func() (*File, error)
	parts  *parts      // set for a folder that is one table
	extra  []io.Closer // see CloseAlso
}

// A Purpose is what a file is read for.
type Purpose int

// The purposes of a file.
const (
	Values Purpose = iota
	Graph
	Nodes
)

// NewFile reads from r. The size is -1 if it is unknown.
func NewFile(r io.Reader, name string, size int64) *File {
	return &File{Name: name, source: r, Size: size}
}

// Open opens a file, or a folder of Parquet parts. It reads nothing.
func Open(path string) (*File, error) {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, &message.Error{File: path, Cause: "there is no such file"}
	} else if err != nil {
		return nil, err
	}
	f := &File{Name: path, source: file, closer: file, Size: -1}
	switch info, err := file.Stat(); {
	case err != nil:
		return nil, errors.Join(err, file.Close())
	case info.IsDir():
		_ = file.Close() // Nothing was written to it.
		if p := findParts(path); p != nil {
			return p.open()
		}
		return nil, &message.Error{File: path, Cause: "this is a folder, not a file"}
	case info.Mode().IsRegular():
		f.Size = info.Size()
		f.reopen = func() (*File, error) { return NewFile(io.NewSectionReader(file, 0, f.Size), path, f.Size), nil }
	}
	return f, nil
}

// Offset returns how many bytes have been read. It is safe beside a reader.
func (f *File) Offset() int64 { return f.offset.Load() }

// Read reads the bytes as they lie on disk.
func (f *File) Read(p []byte) (int, error) {
	n, err := f.source.Read(p)
	f.offset.Add(int64(n))
	return n, err
}

// Close closes what Open opened, and frees what unpacking took. It leaves the reader of NewFile open.
func (f *File) Close() (err error) {
	for _, closer := range f.extra {
		err = errors.Join(err, closer.Close())
	}
	f.extra = nil
	if f.content != nil {
		err = errors.Join(err, f.content.Close())
	}
	if f.closer != nil {
		err = errors.Join(err, f.closer.Close())
	}
	return err
}

// RoomFor returns items with room for one more. A full slice is grown to what the rest of the file
// is likely to need, since append would copy a large one many times over.
func RoomFor[T any](items []T, from *File) []T {
	if len(items) < cap(items) {
		return items
	}
	return append(make([]T, 0, max(int(float64(len(items))*from.growth()), 64)), items...)
}

// growth estimates the ratio of the whole file to what has been parsed of it.
func (f *File) growth() float64 {
	const unparsed = 320 << 10 // about what the reader's buffers hold
	if f.Size < 0 || f.Offset() < 3*unparsed {
		return 2
	}
	return min(max(float64(f.Size)/float64(f.Offset()-unparsed), 1.25), 16)
}
