package source

import (
	"bytes"
	"errors"
	"io"

	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/npy"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/table"
)

// A Member is an open file of a series.
type Member struct {
	*Content
	Label       string // for its frame, if it is one frame
	Packed      bool   // it is an array of an .npz file
	readInPlace bool   // its array was read from the file itself, so the content is still at its start
}

// ArrayOrText calls array if the file is a .npy file, and else text.
func (m *Member) ArrayOrText(array func(*Member, *npy.Array) error, text func(*Member) error) error {
	if !m.IsArray() {
		return text(m)
	}
	source, size := io.Reader(m.Content), int64(-1)
	if at, ok := m.File.source.(io.ReaderAt); ok && m.File.Size >= 0 && isOneArray(at, m.File.Size) {
		source, size = io.NewSectionReader(countingReaderAt{at, m.File}, 0, m.File.Size), m.File.Size
		m.readInPlace = true
	}
	a, err := npy.Open(source, size)
	if err != nil {
		return m.blameArray(err)
	}
	defer func() { _ = a.Close() }() // Any temporary file is of no more use.
	return array(m, a)
}

// PeekShape returns the shape of a .npy file, and leaves it to be read. Other files have none.
func (m *Member) PeekShape() (npy.Shape, error) {
	if !m.IsArray() {
		return nil, nil
	}
	head, _ := m.Head(true)
	a, err := npy.Open(bytes.NewReader(head), -1)
	if err != nil {
		return nil, m.blameArray(err)
	}
	return a.Shape(), nil
}

// isOneArray reports whether a file is an array that is not compressed, with nothing after it.
func isOneArray(file io.ReaderAt, size int64) bool {
	a, err := npy.Open(io.NewSectionReader(file, 0, size), size)
	return err == nil && a.Length() >= size
}

// EachPart calls read once, or once for each array of a .npy file. That has several if numpy.save
// was called again and again on one open file. Only the first array gets the file's label.
func (m *Member) EachPart(notes *message.Tally, read func(*Member) error) error {
	if !m.IsArray() {
		return m.AdviseIfForeign(read(m))
	}
	for m.IsArray() {
		if err := read(m); err != nil || m.readInPlace {
			return err
		}
		m.Label, m.File.Notes = "", nil
	}
	err := m.passOverRest()
	notes.AddAll("", m.File.Notes)
	return err
}

// RefuseLabels returns the error for an array that does not have one frame for each label of the preamble.
func (m *Member) RefuseLabels() error {
	return m.Fail("it has %s, and what stands under each has not the shape of one frame", message.Counted(len(m.Preamble.Labels), "label"))
}

// EachSlice calls emit for each frame of an array. axes is the number of axes of one frame; an array with
// no more, or one that is wrapped, is a single frame, which gets the file's label. If reuse is set, the
// numbers are valid only during the call.
func (m *Member) EachSlice(array *npy.Array, axes int, reuse bool, emit func(label string, numbers []float64) error) error {
	if len(array.Shape()) == axes && !array.Wrapped() {
		array.Wrap()
	}
	label := ""
	if array.Wrapped() {
		label = m.Label
	}
	if labels := len(m.Preamble.Labels); labels > 0 && labels != array.Shape()[0] {
		return m.RefuseLabels()
	}
	for numbers := []float64(nil); ; {
		if !reuse {
			numbers = nil
		}
		var err error
		switch numbers, err = array.Next(numbers); {
		case errors.Is(err, io.EOF):
			return nil
		case errors.Is(err, npy.ErrCut):
			return m.Fail("the file ends before this frame does, and its header claims the shape %s", array.Shape())
		case err != nil:
			return m.blameArray(err)
		}
		if err := emit(label, numbers); err != nil {
			return err
		}
	}
}

// NumberRows starts to read a table that is mostly numbers, and finds its delimiter.
func (m *Member) NumberRows(o option.Options) (*table.Reader, error) {
	t, err := m.Rows(o)
	if err != nil {
		return nil, err
	}
	t.Streaming = m.File.Size < 0
	return t, t.Sniff()
}
