// Package sparsefile reads the .npz files that scipy.sparse.save_npz writes, in the layouts csr, csc and coo.
// Memory is taken only for numbers that a file holds, whatever sizes it claims.
package sparsefile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/npy"
	"github.com/vinestore/vinestore/input/internal/unpack"
)

// maxSize is the most rows, columns and entries of a matrix.
const maxSize = engine.MaxEvents

// A Matrix has its entries in order of row and then column, one for each place that has any.
type Matrix struct {
	Rows, Columns int
	Entries       []Entry
}

// An Entry is a stored value. Its row and column count from 0.
type Entry struct {
	Row, Column int32
	Value       float64
}

// Holds reports whether a zip archive is a sparse matrix.
func Holds(archive *unpack.Archive) bool {
	return archive.Find("format.npy") != nil && archive.Find("shape.npy") != nil && archive.Find("data.npy") != nil
}

type reader struct {
	archive *unpack.Archive
	name    string
	Matrix
}

// Read reads the matrix in an archive, whose name is for messages. Entries at one place are summed, as in SciPy.
func Read(archive *unpack.Archive, name string) (Matrix, error) {
	r := &reader{archive: archive, name: name}
	if err := r.read(); err != nil {
		return Matrix{}, err
	}
	slices.SortStableFunc(r.Entries, func(a, b Entry) int { return cmp.Or(cmp.Compare(a.Row, b.Row), cmp.Compare(a.Column, b.Column)) })
	summed := r.Entries[:0]
	for _, e := range r.Entries {
		if last := len(summed) - 1; last >= 0 && summed[last].Row == e.Row && summed[last].Column == e.Column {
			summed[last].Value += e.Value
		} else {
			summed = append(summed, e)
		}
	}
	r.Entries = summed
	return r.Matrix, nil
}

func (r *reader) read() error {
	layout, err := r.layout()
	if err != nil {
		return err
	} else if layout != "csr" && layout != "csc" && layout != "coo" {
		return r.errorf("has the layout %s, which is not read; save its .tocsr()", message.Show(layout))
	}
	shape, err := r.indices("shape", maxSize+1)
	if err != nil {
		return err
	} else if len(shape) != 2 {
		return r.errorf("has a shape of %s, and the matrix of a graph has two", message.Counted(len(shape), "length"))
	}
	r.Rows, r.Columns = int(shape[0]), int(shape[1])
	values, err := r.numbers("data")
	if err != nil {
		return err
	}
	var rows, columns []int32
	switch layout {
	case "csr":
		rows, columns, err = r.compressed(r.Rows, r.Columns, len(values))
	case "csc":
		columns, rows, err = r.compressed(r.Columns, r.Rows, len(values))
	default:
		rows, columns, err = r.coordinates(len(values))
	}
	if err != nil {
		return err
	}
	r.Entries = make([]Entry, len(rows))
	for i := range rows {
		r.Entries[i] = Entry{rows[i], columns[i], values[i]}
	}
	return nil
}

// layout returns the text in the array format, which package npy does not read. It is what follows the line of
// the header, in bytes or in UTF-32.
func (r *reader) layout() (string, error) {
	const longest, beforeHeader = 1 << 10, len(npy.Magic) + 4
	file, err := r.open("format")
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }() // It was only read.
	content, err := io.ReadAll(io.LimitReader(file, longest))
	_, text, _ := bytes.Cut(content[min(len(content), beforeHeader):], []byte("\n"))
	return string(bytes.ReplaceAll(text, []byte{0}, nil)), err
}

// compressed returns the places of the entries in csr or csc. The entries of each line, which is a row in csr
// and a column in csc, stand together, and indptr says where each line starts. Values after the last are unused.
func (r *reader) compressed(lines, length, values int) (line, place []int32, err error) {
	starts, err := r.indices("indptr", values+1)
	if err != nil {
		return nil, nil, err
	}
	if place, err = r.indices("indices", length); err != nil {
		return nil, nil, err
	}
	switch {
	case len(place) != values:
		return nil, nil, r.errorf("is damaged: it has %d values and %d indices", values, len(place))
	case len(starts) != lines+1 || starts[0] != 0 || !slices.IsSorted(starts):
		return nil, nil, r.errorf("is damaged: its indptr is not %d numbers that ascend from 0", lines+1)
	}
	line = make([]int32, 0, starts[lines])
	for i, end := range starts[1:] {
		for len(line) < int(end) {
			line = append(line, int32(i))
		}
	}
	return line, place[:len(line)], nil
}

// coordinates returns the places of the entries in coo.
func (r *reader) coordinates(values int) (rows, columns []int32, err error) {
	if rows, err = r.indices("row", r.Rows); err != nil {
		return nil, nil, err
	}
	if columns, err = r.indices("col", r.Columns); err != nil {
		return nil, nil, err
	}
	if len(rows) != values || len(columns) != values {
		return nil, nil, r.errorf("is damaged: it has %d values, %d rows and %d columns for them", values, len(rows), len(columns))
	}
	return rows, columns, nil
}

// indices reads an array of whole numbers from 0 to below a limit.
func (r *reader) indices(array string, limit int) ([]int32, error) {
	numbers, err := r.numbers(array)
	if err != nil {
		return nil, err
	}
	indices := make([]int32, len(numbers))
	for i, x := range numbers {
		if !(x >= 0 && x < float64(limit)) || x != float64(int32(x)) {
			return nil, r.errorf("has %v in its array %s, which must be whole numbers from 0 to %d", x, array, limit-1)
		}
		indices[i] = int32(x)
	}
	return indices, nil
}

// numbers reads an array of one axis.
func (r *reader) numbers(array string) (numbers []float64, err error) {
	file, err := r.open(array)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // It was only read.
	a, err := npy.Open(file, -1)
	if err == nil {
		if shape := a.Shape(); len(shape) != 1 || shape[0] > maxSize+1 {
			return nil, r.errorf("has the shape %s for its array %s, which must be a row of at most %d numbers", shape, array, maxSize)
		}
		numbers, err = a.All()
	}
	if fault, ok := errors.AsType[npy.FormatError](err); ok {
		return nil, r.errorf("cannot be read at its array %s: %s", array, fault)
	} else if err != nil {
		return nil, err
	}
	_, err = io.Copy(io.Discard, file) // The checksum is verified at the end.
	return numbers, err
}

func (r *reader) open(array string) (io.ReadCloser, error) {
	file := r.archive.Find(array + ".npy")
	if file == nil {
		return nil, r.errorf("is damaged: it lacks its array %s", array)
	}
	return r.archive.Open(file)
}

func (r *reader) errorf(predicate string, args ...any) error {
	return &message.Error{File: r.name, Cause: "this sparse matrix " + fmt.Sprintf(predicate, args...)}
}
