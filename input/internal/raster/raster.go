// Package raster reads images and volumes a frame at a time: PNG, JPEG, Netpbm and NIfTI. It also owns
// what all readers of pixels share, those of TIFF and of arrays too: the choice of a channel and of the
// axis of time, and the limit on a frame.
package raster

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/npy"
	"github.com/vinestore/vinestore/input/internal/unpack"
)

// A File is a file of pixels that is still unread, and what is wanted of it.
type File struct {
	*unpack.Content
	Name     string // stands in errors
	Channel  Channel
	TimeAxis TimeAxis
	Notes    *message.Tally
	// Emit takes each frame. Its error ends the reading, and is returned as it is.
	Emit func(Frame) error
}

// A Frame is an image or a volume.
type Frame struct {
	Shape  npy.Shape
	Values []float64 // in C order, in a new slice; NaN is an absent pixel
	Alone  bool      // the file has no other frame
	// Hint names an option that reads the file's axes in another way, if they are open to doubt.
	Hint string
}

// MostAxes is the number of axes of a volume.
const MostAxes = 3

// Fail returns bad input for which the file is to blame.
func (f *File) Fail(format string, args ...any) error {
	return &message.Error{File: f.Name, Cause: fmt.Sprintf(format, args...)}
}

// CheckShape refuses a frame that no grid can hold. A reader asks before it takes memory for the pixels.
func (f *File) CheckShape(shape npy.Shape) error {
	cells := float64(len(shape) + 1) // a vertex, and an edge along each axis
	for _, length := range shape {
		cells *= float64(max(length, 0))
	}
	if cells == 0 || cells > engine.MaxEvents {
		return f.Fail("its header claims frames of %s, and a grid has from 1 to %d vertices and edges", shape, engine.MaxEvents)
	}
	return nil
}

// InPython ends a refusal with a line of Python that converts a file. In the line, FILE stands for its
// name. then says how the result is read.
func InPython(line, file, then string) string {
	return "; convert it in Python with\n  " + strings.ReplaceAll(line, "FILE", strconv.Quote(file)) + "\nand " + then
}

// AsGrids says for [InPython] how an array of images is read.
const AsGrids = "import the array with {format grid} and {frames}"
