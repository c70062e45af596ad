package npy

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"os"
)

// A spool keeps bytes for reading in any order: a few in memory, and more in a temporary file.
type spool struct {
	memory    []byte // those that are not in the file
	temporary *os.File
}

func (s *spool) Write(p []byte) (n int, err error) {
	if len(s.memory)+len(p) > batchBytes && s.temporary == nil {
		if s.temporary, err = os.CreateTemp("", "vinestore-input-"); err != nil {
			return 0, err
		}
		_ = os.Remove(s.temporary.Name()) // Where an open file can be removed, a kill leaves nothing behind.
	}
	s.memory = append(s.memory, p...)
	if s.temporary != nil && len(s.memory) >= chunkBytes {
		err = s.flush()
	}
	return len(p), err
}

func (s *spool) flush() error {
	_, err := s.temporary.Write(s.memory)
	s.memory = s.memory[:0]
	if cap(s.memory) > 4*chunkBytes {
		s.memory = nil
	}
	return err
}

// all returns what has been written.
func (s *spool) all() (io.ReaderAt, error) {
	if s.temporary == nil {
		return bytes.NewReader(s.memory), nil
	}
	return s.temporary, s.flush()
}

func (s *spool) close() error {
	if s.temporary == nil {
		return nil
	}
	err := s.temporary.Close()
	_ = os.Remove(s.temporary.Name()) // Most systems have removed it already.
	s.temporary = nil
	return err
}

// A Transposer takes a table of any size row by row, and gives it back column by column.
type Transposer struct {
	spool       spool
	rows, width int
	row         []byte
}

// Add appends a row, which is as long as those before it.
func (t *Transposer) Add(row []float64) error {
	if t.rows > 0 && len(row) != t.width {
		return errors.New("npy: the rows of a table differ in length")
	}
	t.rows, t.width, t.row = t.rows+1, len(row), t.row[:0]
	for _, x := range row {
		t.row = binary.LittleEndian.AppendUint64(t.row, math.Float64bits(x))
	}
	_, err := t.spool.Write(t.row)
	return err
}

// Columns returns an array whose slices are the columns. It is valid until Close.
func (t *Transposer) Columns() (*Array, error) {
	numbers, err := t.spool.all()
	h := header{shape: []int{t.width, t.rows}, fortran: true, number: numberType{code: "f8", size: 8}}
	size := Shape(h.shape).Size() * int64(h.number.size)
	return &Array{header: h, source: io.NewSectionReader(numbers, 0, size), size: size, strides: stridesOf(h.shape, h.fortran)}, err
}

// Close removes the temporary file, if there is one.
func (t *Transposer) Close() error { return t.spool.close() }
