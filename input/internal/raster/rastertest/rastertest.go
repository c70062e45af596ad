// Package rastertest holds what the tests of all readers of images share.
package rastertest

import (
	"bytes"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/raster"
	"github.com/vinestore/vinestore/input/internal/unpack"
)

// An Input is the bytes of a file, with the texts of --channel and --time-axis.
type Input struct {
	Data              []byte
	Channel, TimeAxis string
}

// Read gives the input to a reader, and each of its frames to emit.
func (in Input) Read(read func(*raster.File) error, emit func(raster.Frame) error) (notes string, err error) {
	f := &raster.File{Name: "in", Notes: new(message.Tally), Emit: emit}
	f.Channel, _ = raster.ParseChannel(in.Channel)
	f.TimeAxis, _ = raster.ParseTimeAxis(in.TimeAxis)
	if f.Content, err = unpack.Open(bytes.NewReader(in.Data), nil, f.Name); err != nil {
		return "", err
	}
	defer func() { _ = f.Close() }()
	err = read(f)
	return fmt.Sprint(f.Notes.Texts()), err
}

// Survive requires of any input that its frames fit their shapes, and that an error blames the input.
func (in Input) Survive(t *testing.T, read func(*raster.File) error) {
	t.Helper()
	_, err := in.Read(read, func(f raster.Frame) error {
		if int64(len(f.Values)) != f.Shape.Size() {
			t.Errorf("%d values for the shape %s", len(f.Values), f.Shape)
		}
		return nil
	})
	if err != nil && !errors.Is(err, engine.ErrInvalid) {
		t.Errorf("%v is not bad input", err)
	}
}

// An Outcome is the frames of a small file as text, and a part of its notes and of its error. Where a part
// is empty, there must be no note, or no error.
type Outcome struct{ Frames, Note, Refusal string }

// Check requires that reading a numbered case has the outcome, and allocates at most 1 MiB whatever its header claims.
func (want Outcome) Check(t *testing.T, number int, read func() (frames, notes string, err error)) {
	t.Helper()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	frames, notes, err := read()
	runtime.ReadMemStats(&after)
	refused := errors.Is(err, engine.ErrInvalid) && strings.Contains(err.Error(), want.Refusal)
	if frames != want.Frames || !strings.Contains(notes, want.Note) || want.Note == "" && notes != "[]" ||
		want.Refusal == "" && err != nil || want.Refusal != "" && !refused {
		t.Errorf("case %d: got %q, the notes %s and %v; want %q", number, frames, notes, err, want)
	}
	if taken := after.TotalAlloc - before.TotalAlloc; taken > 1<<20 {
		t.Errorf("case %d took %d bytes", number, taken)
	}
}
