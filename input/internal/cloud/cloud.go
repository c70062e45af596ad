// Package cloud owns the distances between points that stand still: with any number of coordinates,
// in a periodic box, or on the globe. Points that move are the job of engine/proximity.
package cloud

import (
	"errors"
	"fmt"
	"math"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/engine/proximity"
	"github.com/vinestore/vinestore/engine/timeline"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/internal/memory"
)

// A Cloud is the places of some points, which count from 0.
type Cloud struct {
	// Axes is the number of coordinates of a point, from 1 up.
	Axes int
	// Coordinates holds those of the first point, then those of the second, and so on. Each is
	// within ±proximity.MaxCoordinate.
	Coordinates []float64
	// Globe says that the coordinates are a longitude and a latitude, and that distances are in metres.
	Globe bool
}

// Len returns the number of points.
func (c *Cloud) Len() int { return len(c.Coordinates) / c.Axes }

// Place returns the coordinates of a point.
func (c *Cloud) Place(point int) []float64 { return c.Coordinates[point*c.Axes:][:c.Axes] }

// Pairs returns a span for each point, and one for each pair within the radius, with their distance as
// its weight. The radius may be +Inf. box is nil, or the period of every axis, or one period for each.
// The text of an error may name options.
func (c *Cloud) Pairs(radius float64, box []float64) (spans []timeline.Span, err error) {
	switch {
	case box != nil && c.Globe:
		return nil, errors.New("its points lie on the globe, so they take no {box}")
	case len(box) > 1 && len(box) != c.Axes:
		return nil, fmt.Errorf("its points have %s, and {box} has %d lengths", message.Counted(c.Axes, "coordinate"), len(box))
	case math.IsInf(radius, 1):
		if err := checkMemory(int64(c.Len()) * int64(c.Len()-1) / 2); err != nil {
			return nil, fmt.Errorf("joining all pairs of its %d points %w; a {radius} joins fewer", c.Len(), err)
		}
	}
	switch {
	case c.Globe:
		spans, err = proximity.GlobePairs(c.inSpace(), radius)
	case box == nil && c.Axes <= 3:
		spans, err = proximity.Pairs(c.inSpace(), radius)
	default:
		spans, err = newCellList(c, radius, box).pairs()
	}
	if err != nil {
		return nil, fmt.Errorf("%w; a smaller {radius} joins fewer points", err)
	}
	return spans, nil
}

// inSpace returns the places of a cloud that has at most three axes.
func (c *Cloud) inSpace() [][3]float64 {
	places := make([][3]float64, c.Len())
	for point := range places {
		copy(places[point][:], c.Place(point))
	}
	return places
}

// checkMemory refuses a number of pairs that cannot make a frame.
func checkMemory(pairs int64) error {
	const leastBytesOfAPair = 64 // its span, in two copies while they are sorted, and then its edge and value
	if all := (memory.Exceeded{Need: pairs * leastBytesOfAPair, Limit: memory.Limit()}); all.Need > all.Limit {
		return &all
	} else if pairs > engine.MaxEvents {
		return fmt.Errorf("makes more than the limit of %d edges", engine.MaxEvents)
	}
	return nil
}
