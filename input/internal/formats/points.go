package formats

import (
	"fmt"
	"math"
	"strconv"

	"github.com/vinestore/vinestore/engine/proximity"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/roles"
	"github.com/vinestore/vinestore/input/internal/source"
)

var pointsFormat = format{name: option.Points, unweighted: true}

// followAxes sets the reader up for the coordinates of the plan.
func (c *columnReader) followAxes() {
	c.further = c.FurtherAxes()
	c.axes = len(c.further)
	for _, axis := range []roles.Role{roles.X, roles.Y, roles.Z, roles.Lat, roles.Lon} {
		if c.At.Has(axis) {
			c.axes++
		}
	}
}

// ReadSample reads a point with its place, and with its time if the layout has one. Points with a
// time and without a name are left for the caller to number.
func ReadSample(r *Reader, at *roles.Layout) (err error) {
	t := r.Table
	var s proximity.Sample
	if at.Has(roles.T) {
		if s.Time, err = t.Time(at[roles.T]); err != nil {
			return err
		}
	}
	r.Unnamed = !at.Has(roles.ID)
	if !r.Unnamed {
		if s.Point, err = r.Names.Read(t, at[roles.ID]); err != nil {
			return err
		}
	} else if !at.Has(roles.T) {
		s.Point = r.Names.ID(strconv.Itoa(r.count - 1))
	}
	for axis, column := range [...]int{max(at[roles.X], at[roles.Lon]), max(at[roles.Y], at[roles.Lat]), at[roles.Z]} {
		if column < 0 {
			continue
		}
		if s.Place[axis], err = t.Finite(column); err != nil {
			return err
		}
	}
	inRange := s.InRange()
	for _, column := range r.further {
		x, err := t.Finite(column)
		if err != nil {
			return err
		}
		r.Further, inRange = append(r.Further, x), inRange && math.Abs(x) <= proximity.MaxCoordinate
	}
	switch {
	case !inRange:
		return t.LineError(t.Line, fmt.Sprintf("has a time or coordinate beyond the limit of ±%g", proximity.MaxCoordinate))
	case r.Points.Globe && math.Abs(s.Place[1]) > 90:
		return t.CellError(at[roles.Lat], fmt.Sprintf("%v is no latitude; those run from -90 to 90", s.Place[1]))
	case r.Points.Globe && math.Abs(s.Place[0]) > 360:
		return t.CellError(at[roles.Lon], fmt.Sprintf("%v is no longitude; those run from -180 to 180, or from 0 to 360", s.Place[0]))
	}
	r.Samples = append(source.RoomFor(r.Samples, r.file), s)
	r.Lines.Add(t.Line, 1)
	return nil
}

// noteBareTracks speaks up where a series takes four or five bare columns for t,id,x,y,z.
func (c *columnReader) noteBareTracks() {
	if c.Series != nil && c.Kind == roles.KindPoints && c.Guessed && c.Coordinates == nil {
		c.Notes.Addf("if the points have no names, pass {columns frame,x...}, or {columns x...} for a cloud in each file")
	}
}

// noteDegrees says what unit the radius has, where the coordinates are or may be degrees.
func (c *columnReader) noteDegrees() {
	if c.Points.Globe {
		c.Notes.Addf("distances are in metres on the globe")
	}
	if !c.At.Has(roles.X) || c.Coordinates != nil && c.axes != 2 || len(c.Samples) == 0 {
		return
	}
	low, high, fractions := c.Samples[0].Place, c.Samples[0].Place, false
	for _, s := range c.Samples {
		for axis, x := range s.Place[:2] {
			low[axis], high[axis], fractions = min(low[axis], x), max(high[axis], x), fractions || x != math.Floor(x)
		}
	}
	reach := func(axis int) float64 { return max(-low[axis], high[axis]) }
	suits := func(name, as roles.Role) bool {
		return roles.GlobeSchema.Suitability(as, c.Header.Cell(c.At[name])) != roles.Unsuited
	}
	named := suits(roles.X, roles.Lon) && suits(roles.Y, roles.Lat) || suits(roles.X, roles.Lat) && suits(roles.Y, roles.Lon)
	onePlace := fractions && 10*max(high[0]-low[0], high[1]-low[1]) < max(reach(0), reach(1))
	if max(reach(0), reach(1)) > 360 || min(reach(0), reach(1)) > 90 || !named && (!onePlace || c.At.Has(roles.Z)) {
		return
	}
	globe := c.At
	globe[roles.Lon], globe[roles.Lat], globe[roles.X], globe[roles.Y], globe[roles.Z] = c.At[roles.X], c.At[roles.Y], -1, -1, -1
	if suits(roles.X, roles.Lat) || reach(1) > 90 {
		globe[roles.Lon], globe[roles.Lat] = globe[roles.Lat], globe[roles.Lon]
	}
	doubt := "x and y look like degrees, and then the radius is in degrees too"
	if named {
		doubt = "x and y are degrees, so the radius is in degrees too"
	}
	c.RadiusNotes.Addf("%s; for metres on the globe, pass {columns %s}", message.Variant(doubt), message.Variant(roles.ColumnsOption(globe, c.Header.Cells)))
}
