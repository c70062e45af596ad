package frames

import (
	"math"
	"slices"
	"strings"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/input/internal/npy"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/raster"
	"github.com/vinestore/vinestore/input/internal/source"
)

// A gridReader reads images and volumes, whose pixels are the vertices of a grid.
type gridReader struct {
	*emitter
	readsMask bool   // the file is no series, but the one frame of a mask
	mask      mask   // from the first frame on, if the options have one
	shapeNote string // the format of the note that counts the frames of a new series
}

// takes reports whether a file is to be read as grids, or refused since it is none.
func (s *gridReader) takes(m *source.Member) bool {
	return s.readsGrids() || s.mayReadImages() && (m.ImageFormat() != nil || s.imageOption() != "")
}

func (s *gridReader) read(m *source.Member) error {
	if format := m.ImageFormat(); format != nil {
		return s.readImage(m, format)
	} else if s.readsGrids() {
		return m.ArrayOrText(s.readGrids, s.readGridText)
	}
	if m.IsText() {
		if _, err := m.Rows(s.options); err != nil { // It may name a format that is not read.
			return err
		}
	}
	return m.Fail("{%s} is for images and grids; if this file holds grids, pass {format grid}", s.imageOption())
}

// readGrids reads an array of images or volumes.
func (s *gridReader) readGrids(m *source.Member, array *npy.Array) error {
	f, shape := s.rasterFile(m), slices.Clone(array.Shape())
	coloured := s.hasChannelAxis(f, shape)
	axes := len(shape) // without that of the channels
	if coloured {
		axes--
	}
	switch {
	case s.fresh && (axes < 2 || axes > 1+raster.MostAxes):
		return m.Fail("its array is %s, and grids are T×H×W or T×D×H×W, with one more axis at the end for {channel}", shape)
	case s.fresh && axes == 2 && f.TimeAxis.IsFirst(), !s.fresh && axes == len(s.series.Grid):
		array.Wrap()
	case len(shape) > 0:
		if err := f.MoveTimeFirst(array); err != nil {
			return err
		}
	}
	grid, channels := array.Shape()[min(1, len(shape)):], 1
	if coloured {
		grid, channels = grid[:len(grid)-1], grid[len(grid)-1]
	}
	switch {
	case !s.fresh && !slices.Equal(grid, s.series.Grid):
		return m.Fail("its array is %s, and the frames of the series are %s", shape, npy.Shape(s.series.Grid))
	case len(grid) < 2 || len(grid) > raster.MostAxes:
		return m.Fail("its array is %s, so a frame would be %s, and a grid has two or three axes", shape, grid)
	}
	if err := f.CheckShape(grid); err != nil {
		return err
	}
	s.noteShape(grid, axesHint(f, shape, axes))
	model := raster.Unrelated
	if isColour(channels) {
		model = raster.RGB
	}
	return m.EachSlice(array, len(array.Shape())-1, false, func(label string, numbers []float64) error {
		values, err := f.PickInterleaved(numbers, channels, model)
		if err != nil {
			return err
		}
		return s.emitGrid(m, grid, engine.Frame{Label: label, Values: values})
	})
}

// isColour reports whether so many channels may be red, green and blue, and perhaps alpha.
func isColour(channels int) bool { return channels == 3 || channels == 4 }

// hasChannelAxis reports whether an array ends in an axis of channels, which only Options.Channel can say. A series
// remembers that option, so a later array that has just the shape of its frames is taken to have one channel.
func (s *gridReader) hasChannelAxis(f *raster.File, shape npy.Shape) bool {
	if !f.Channel.Given || len(shape) < 3 {
		return false
	}
	endsInGrid := func(shape npy.Shape) bool {
		return slices.Equal(shape, s.series.Grid) || slices.Equal(shape[1:], s.series.Grid)
	}
	return s.fresh || endsInGrid(shape[:len(shape)-1]) || !endsInGrid(shape)
}

// axesHint names the options that read an array's axes otherwise. axes does not count one of channels.
func axesHint(f *raster.File, shape npy.Shape, axes int) string {
	switch {
	case f.TimeAxis.Given || axes == 2:
		return ""
	case !f.Channel.Given && isColour(shape[len(shape)-1]):
		return "if the last axis is colour, pass {channel grey}, and if it is time, {time-axis -1}"
	case axes == raster.MostAxes:
		return "{time-axis} picks another axis than the first as time, or none"
	}
	return "{time-axis} picks another axis than the first as time"
}

// noteShape makes a new series count its frames in a note, which ends with any hint.
func (s *gridReader) noteShape(shape npy.Shape, hint string) {
	if s.fresh && !s.readsMask {
		s.shapeNote = strings.TrimSuffix("read %s of "+shape.String()+"; "+hint, "; ")
	}
}

func (s *gridReader) emitGrid(m *source.Member, shape npy.Shape, f engine.Frame) error {
	if s.fresh {
		s.fix(nil, nil, false)
		s.series.Grid = slices.Clone(shape)
		if _, err := (&engine.Series{Grid: shape}).Still(nil, engine.SeriesFrame{}); err != nil { // an empty frame, to check the shape
			return m.Fail("%v", err)
		}
	} else if !slices.Equal(shape, s.series.Grid) {
		return m.Fail("the grid is %s, and the frames of the series are %s", shape, npy.Shape(s.series.Grid))
	}
	// Masked pixels are 0 at first, so that they are neither refused as infinite nor keep their last values as gaps may.
	if err := s.hideMasked(f, 0); err != nil {
		return err
	}
	if err := s.checkFinite(m, f.Values); err != nil {
		return err
	}
	if s.shapeNote != "" {
		s.notes.Count(1, s.shapeNote, "frame")
	}
	s.resolveGaps(&f, option.MissingAbsent)
	if err := s.hideMasked(f, math.NaN()); err != nil {
		return err
	}
	return s.emit(m.File.Name, engine.SeriesFrame{Frame: f})
}
