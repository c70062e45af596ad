package frames

import (
	"slices"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/input/internal/npy"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/source"
)

// A gridReader reads images and volumes, whose pixels are the vertices of a grid.
type gridReader struct{ *emitter }

// takes reports whether a file is to be read as grids.
func (s *gridReader) takes(*source.Member) bool {
	return s.options.Format == option.Grid || s.series.Grid != nil
}

func (s *gridReader) read(m *source.Member) error { return m.ArrayOrText(s.readGrids, s.readGridText) }

// readGrids reads an array of images or volumes. An array of two axes is one image.
func (s *gridReader) readGrids(m *source.Member, array *npy.Array) error {
	const mostAxes = 4
	shape, grid := array.Shape(), npy.Shape(s.series.Grid)
	switch {
	case s.fresh && (len(shape) < 2 || len(shape) > mostAxes):
		return m.Fail("its array is %s, and grids are T×H×W or T×D×H×W", shape)
	case s.fresh:
		grid = slices.Clone(shape[min(len(shape)-2, 1):])
	case !slices.Equal(shape, grid) && (len(shape) == 0 || !slices.Equal(shape[1:], grid)):
		return m.Fail("its array is %s, and the frames of the series are %s", shape, grid)
	}
	if cells := grid.Size(); cells == 0 || cells*int64(len(grid)+1) > engine.MaxEvents {
		return m.Fail("its header claims frames of %s, and a grid has from 1 to %d vertices and edges", grid, engine.MaxEvents)
	}
	return m.EachSlice(array, len(grid), false, func(label string, numbers []float64) error {
		return s.emitGrid(m, grid, engine.Frame{Label: label, Values: numbers})
	})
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
	if err := s.checkFinite(m, f.Values); err != nil {
		return err
	}
	return s.emitValues(m.File.Name, f, option.MissingAbsent)
}
