package frames

import (
	"math"
	"slices"

	"github.com/vinestore/vinestore/engine/proximity"
	"github.com/vinestore/vinestore/input/internal/cloud"
	"github.com/vinestore/vinestore/input/internal/formats"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/npy"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/source"
	"github.com/vinestore/vinestore/input/internal/vertexname"
)

// holdsClouds reports whether an array has only coordinates. One of two axes is a table instead if its
// columns have roles, or if it has the width of t,id,x,y or t,id,x,y,z.
func (s *graphReader) holdsClouds(m *source.Member, shape npy.Shape) bool {
	o := &s.options
	switch {
	case shape == nil || o.Format != option.Points && (o.Format != "" || o.Radius+o.Box == ""):
		return false
	case len(shape) != 2 || o.TimeAxis != "" || len(m.Preamble.Labels) > 0:
		return true
	}
	return o.Columns+o.Heading == "" && shape[1] != 4 && shape[1] != 5
}

// readCloudArray reads a T×n×d array of clouds, or one cloud of n×d.
func (s *graphReader) readCloudArray(m *source.Member, array *npy.Array) error {
	if s.options.Bin != "" {
		return m.Fail("{bin} is for rows of pairs, and these are points")
	}
	whole := slices.Clone(array.Shape())
	given, err := s.moveTimeFirst(m, array)
	if err != nil {
		return err
	}
	shape := array.Shape()
	if len(shape) != 3 && (len(shape) != 2 || given) || shape[len(shape)-1] == 0 {
		return m.Fail("its array is %s, and points are T×n×d, or n×d for one frame", whole)
	}
	points, axes := shape[len(shape)-2], shape[len(shape)-1]
	declared, err := formats.DeclaredNames(s.walk.Context, &s.options)
	if err != nil {
		return err
	} else if declared != nil && len(declared) != points {
		return m.Fail("its clouds have %s, and {nodes} has %s for them", message.Counted(points, "point"), message.Counted(len(declared), "name"))
	} else if _, fault := vertexname.NewSet(nil, true).AddMargin("", declared); fault != "" {
		return m.Fail("%s", fault)
	}
	if s.fresh {
		s.learnt.Format = option.Points
		s.noteCloudShape(shape, given)
	}
	s.reading = nil
	m.Preamble.Labels = nil // Clouds of different sizes come as several arrays, and the emitter deals out their labels.
	return m.EachSlice(array, 2, true, func(label string, coordinates []float64) error {
		names := slices.Clone(declared)
		if names == nil {
			names = vertexname.Numerals(points)
		}
		c := cloud.Cloud{Axes: axes, Coordinates: coordinates}
		if names, err = s.dropAbsentPoints(m, names, &c); err != nil {
			return err
		}
		return s.emitCloud(m.File.Name, label, names, &c)
	})
}

func (s *graphReader) noteCloudShape(shape npy.Shape, timeAxisGiven bool) {
	points, axes := message.Counted(shape[len(shape)-2], "point"), message.Counted(shape[len(shape)-1], "coordinate")
	switch {
	case len(shape) == 2 || shape[0] == 1:
		s.notes.Addf("read the first frame as %s with %s", points, axes)
	case !timeAxisGiven && shape[2] > 3 && shape[1] <= 3:
		s.notes.Addf("read %s of %s with %s; if time is the last axis, pass {time-axis -1}", message.Counted(shape[0], "frame"), points, axes)
	default:
		s.notes.Addf("read %s of %s with %s", message.Counted(shape[0], "frame"), points, axes)
	}
}

// dropAbsentPoints takes the points that have a NaN out of a cloud, and returns the names of the others.
// That is how an array is padded if its clouds differ in size.
func (s *graphReader) dropAbsentPoints(m *source.Member, names []string, c *cloud.Cloud) ([]string, error) {
	kept := 0
	for point, name := range names {
		place := c.Place(point)
		if slices.ContainsFunc(place, math.IsNaN) {
			continue
		} else if slices.ContainsFunc(place, func(x float64) bool { return math.Abs(x) > proximity.MaxCoordinate }) {
			return nil, m.Fail("the point %s has a coordinate beyond the limit of ±%g; write NaN where it is absent", message.Show(name), proximity.MaxCoordinate)
		}
		copy(c.Place(kept), place)
		names[kept] = name
		kept++
	}
	s.notes.Count(len(names)-kept, "left out %s with NaN for a coordinate", "sample")
	c.Coordinates = c.Coordinates[:kept*c.Axes]
	return names[:kept], nil
}
