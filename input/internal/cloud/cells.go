package cloud

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/engine/timeline"
)

// A cell is a place in a grid over up to three axes of a cloud.
type cell [3]int32

// mostCells is the most cells along an axis. It keeps them far wider than any rounding of a coordinate.
const mostCells = 1 << 20

// A cellList finds near pairs as molecular dynamics does. It cuts space into cells that are wider than
// the radius, so that the partners of a point lie in its own cell or in one that touches it. Only the
// three axes that take the most cells are cut; the distance is then measured on all.
type cellList struct {
	Cloud             // a copy, inside the box
	periods []float64 // of each axis, or +Inf
	radius  float64
	cuts    []cut
}

// A cut divides an axis into cells of one width.
type cut struct {
	axis       int
	low, width float64
	cells      int32
}

func newCellList(c *Cloud, radius float64, box []float64) *cellList {
	l := &cellList{Cloud: Cloud{Axes: c.Axes, Coordinates: slices.Clone(c.Coordinates)}, periods: box, radius: radius}
	if box == nil {
		box = []float64{math.Inf(1)}
	}
	if len(box) == 1 {
		l.periods = slices.Repeat(box, c.Axes)
	}
	for axis := range c.Axes {
		// With fewer than three cells, all cells of a periodic axis would touch, and some on both sides.
		if k := l.cutAxis(axis); k.cells >= 3 {
			l.cuts = append(l.cuts, k)
		}
	}
	slices.SortStableFunc(l.cuts, func(a, b cut) int { return cmp.Compare(b.cells, a.cells) })
	l.cuts = l.cuts[:min(len(l.cuts), len(cell{}))]
	return l
}

// cutAxis moves the points into the box along an axis, and divides that axis.
func (l *cellList) cutAxis(axis int) cut {
	period, low, high := l.periods[axis], math.Inf(1), math.Inf(-1)
	for i := axis; i < len(l.Coordinates); i += l.Axes {
		x := &l.Coordinates[i]
		if !math.IsInf(period, 1) {
			*x = math.Mod(*x, period)
			if *x < 0 {
				*x += period
			}
		}
		low, high = min(low, *x), max(high, *x)
	}
	if !math.IsInf(period, 1) {
		low, high = 0, period
	}
	const margin = 1 + 1e-6 // against rounding at the walls of the cells
	cells := min(math.Floor((high-low)/(l.radius*margin)), mostCells)
	if width := (high - low) / cells; cells >= 1 && width > 1e-100 { // Below that, squares of distances vanish.
		return cut{axis, low, width, int32(cells)}
	}
	return cut{}
}

func (l *cellList) cellOf(point int) (c cell) {
	for i, k := range l.cuts {
		c[i] = min(int32((l.Place(point)[k.axis]-k.low)/k.width), k.cells-1)
	}
	return c
}

// around returns a cell and those that touch it, in the room of cells. Cells beyond the ends of an axis
// that is not periodic are among them, and hold no point.
func (l *cellList) around(c cell, cells []cell) []cell {
	cells = append(cells[:0], c)
	for i, k := range l.cuts {
		for _, middle := range cells { // Only those from before this axis.
			for _, side := range [...]int32{-1, 1} {
				next := middle
				next[i] += side
				if !math.IsInf(l.periods[k.axis], 1) {
					next[i] = (next[i] + k.cells) % k.cells
				}
				cells = append(cells, next)
			}
		}
	}
	return cells
}

// A group is the points of one cell. Their coordinates lie together, so that they stay in the processor's cache.
type group struct {
	points []int32
	places []float64
}

func (l *cellList) pairs() ([]timeline.Span, error) {
	spans := make([]timeline.Span, l.Len())
	groups := map[cell]group{}
	for point := range int32(l.Len()) {
		spans[point] = timeline.Span{U: point, V: engine.NoVertex}
		c := l.cellOf(int(point))
		groups[c] = group{append(groups[c].points, point), append(groups[c].places, l.Place(int(point))...)}
	}
	var near []cell
	var err error
	for c, own := range groups {
		near = l.around(c, near)
		for _, other := range near {
			if slices.Compare(other[:], c[:]) < 0 { // The two are joined from the other side.
				continue
			}
			if spans, err = l.join(spans, own, groups[other], other == c); err != nil {
				return nil, fmt.Errorf("joining its near points %w", err)
			}
		}
	}
	return spans, nil
}

// join appends the near pairs between the points of two cells, which may be the same one.
func (l *cellList) join(spans []timeline.Span, own, other group, same bool) ([]timeline.Span, error) {
	const pairsBetweenChecks = 1 << 20
	limit := float64(l.radius * l.radius)
	for i, u := range own.points {
		if same {
			other.points = own.points[:i]
		}
		for j, v := range other.points {
			square := squaredDistance(own.places[i*l.Axes:], other.places[j*l.Axes:], l.periods)
			if square > limit {
				continue
			}
			distance := min(math.Sqrt(square), l.radius)
			spans = append(spans, timeline.Span{U: min(u, v), V: max(u, v), Start: distance, End: distance})
			if len(spans)%pairsBetweenChecks == 0 {
				if err := checkMemory(int64(len(spans))); err != nil {
					return nil, err
				}
			}
		}
	}
	return spans, nil
}

// squaredDistance measures between the nearest images of two places. Each product is rounded before it is
// added, so that all processors give the same bits.
func squaredDistance(p, q, periods []float64) (square float64) {
	p, q = p[:len(periods)], q[:len(periods)]
	for axis, period := range periods {
		gap := math.Abs(p[axis] - q[axis])
		gap = min(gap, period-gap)
		square += float64(gap * gap)
	}
	return square
}
