package engine

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/vinestore/vinestore/engine/internal/effort"
	"github.com/vinestore/vinestore/engine/internal/frame"
	"github.com/vinestore/vinestore/engine/internal/grid"
	"github.com/vinestore/vinestore/engine/internal/series"
)

// NewGrid returns the series of arrays of a shape, such as images. Each entry is a
// vertex, named by its indices as in "row,column", and joined to its nearest neighbours.
func NewGrid(shape ...int) (Series, error) { return Series{Grid: append([]int{}, shape...)}.Listed() }

// Listed returns the series with the Names and Edges of its grid, if it has left those out.
func (s Series) Listed() (Series, error) {
	if !s.isShapeOnly() {
		return s, nil
	}
	shape, err := s.newGridShape()
	if err != nil {
		return Series{}, err
	}
	s.Graph = *shape.graph()
	return s, nil
}

func (s *Series) isShapeOnly() bool {
	return s.Graph.Names == nil && s.Graph.Edges == nil && s.Grid != nil
}

// Carriers returns how many values a frame has, unless the series is Changing.
func (s *Series) Carriers() int {
	if s.isShapeOnly() {
		pixels, _ := grid.Grid{Shape: s.Grid}.Size(MaxEvents)
		return pixels
	}
	return s.Graph.Carriers()
}

// A gridShape is the grid that the frames of a series share.
type gridShape struct {
	grid.Grid
	pixels, edges int
	// isRegular says that package grid can do the work, since the graph is the one that the shape gives.
	isRegular bool
	// graph lists the vertices and edges when it is first called.
	graph func() *Graph
}

// newGridShape checks the grid of a series.
func (s *Series) newGridShape() (*gridShape, error) {
	axes := len(s.Grid)
	nearest, withCorners := 2*axes, int(math.Pow(3, float64(axes)))-1
	c := &gridShape{Grid: grid.Grid{Shape: s.Grid, Corners: s.Neighbours > nearest}}
	switch {
	case axes == 0:
		return nil, inputError("a grid needs a shape")
	case slices.Min(s.Grid) < 1:
		return nil, inputError(fmt.Sprintf("a grid of shape %v has no entries", s.Grid))
	case s.Neighbours != 0 && s.Neighbours != nearest && s.Neighbours != withCorners:
		return nil, inputError(fmt.Sprintf("an entry of a grid of shape %v has %d or %d neighbours, and not %d", s.Grid, nearest, withCorners, s.Neighbours))
	}
	c.pixels, c.edges = c.Size(MaxEvents)
	g := s.Graph
	switch {
	case s.Changing || g.OnEdges && s.isShapeOnly() || !s.isShapeOnly() && len(g.Names) != c.pixels:
		return nil, inputError(fmt.Sprintf("the graph is no grid of shape %v", s.Grid))
	case !s.isShapeOnly():
		c.graph = func() *Graph { return &g }
		c.isRegular = axes <= grid.MaxAxes && !g.OnEdges && len(g.Edges) == c.edges && slices.Equal(g.Edges, c.Edges()) && slices.Equal(g.Names, c.Names())
	case c.pixels+c.edges > MaxEvents:
		return nil, inputError(fmt.Sprintf("a grid of shape %v has more than %d vertices and edges", s.Grid, MaxEvents))
	default:
		c.isRegular = axes <= grid.MaxAxes
		c.graph = sync.OnceValue(func() *Graph {
			g.Names, g.Edges = c.Names(), c.Edges()
			return &g
		})
	}
	return c, nil
}

// isRegularGrid reports whether the frame can be read without its graph.
func (s *Still) isRegularGrid() bool { return s.grid != nil && s.grid.isRegular }

func (s *Still) pixelOrder() *grid.Order { return s.grid.ByValues(s.Values, s.Graph.layout().Sign()) }

// gridHoles returns the holes of a filled grid that have a length, and keeps them for the next call.
func (s *Still) gridHoles(meter *effort.Meter) ([]grid.Bar, error) {
	return s.found.pixels.get(meter, func(meter *effort.Meter) ([]grid.Bar, error) { return s.pixelOrder().Holes(meter) })
}

// yieldGridPoints is Points for a regular grid, up to a dimension.
func (s *Still) yieldGridPoints(dim int, yield func(Point) bool) {
	var cycles []uint8 // by the pixel that closes them
	if dim > 0 && !s.filled {
		cycles = make([]uint8, len(s.Values))
	}
	bars := s.pixelOrder().Components(cycles, unlimited())
	var holes []grid.Bar
	if dim > 0 && s.filled {
		holes, _ = s.gridHoles(unlimited())
	}
	for _, list := range [2][]grid.Bar{bars, holes} {
		for _, bar := range list {
			p := Point{int(bar.Dim), ClosedOpen, s.Values[bar.Creator], math.Inf(1)}
			if bar.Destroyer != none && !math.IsNaN(s.Values[bar.Destroyer]) {
				p.Death = s.Values[bar.Destroyer]
			}
			if p.Dim > dim || !yield(p) {
				return
			}
		}
	}
	for pixel, count := range cycles {
		for range count {
			if !yield(Point{1, ClosedOpen, s.Values[pixel], math.Inf(1)}) {
				return
			}
		}
	}
}

// followsGridHoles reports whether the frame keeps its vines by pixel, as series.FollowGrid describes.
func (s *Still) followsGridHoles() bool { return s.holesHaveVines && s.grid != nil }

// gridVineEntries yields the entries that have vines in a filled grid: first those of the components, by birth.
func (s *Still) gridVineEntries(yield func(int32) bool) {
	for _, pixel := range (&frame.Frame{Graph: s.Graph.layout(), Values: s.Values}).Order() {
		if !yield(pixel) {
			return
		}
	}
	for entry := len(s.Values); entry < 2*len(s.Values) && yield(int32(entry)); entry++ {
	}
}

// followGrid takes the vines of a filled grid to a moment on the way to the next frame.
func (s *Still) followGrid(ctx context.Context, next *Still, moment float64) (series.Step, error) {
	return series.FollowGrid(ctx, s.grid.Grid, s.Values, next.Values, s.Graph.layout().Sign(), moment)
}

// cellsOfUnion returns nil unless the frame is a grid.
func (s *Still) cellsOfUnion(u *frame.Union) *gridCells {
	if s.grid == nil {
		return nil
	}
	pixelOf := make([]int32, len(u.Graph.Names))
	for v := range pixelOf {
		pixelOf[v] = max(u.Frames[0].Source[v], u.Frames[1].Source[v])
	}
	return &gridCells{s.grid, pixelOf}
}

// gridBetween is Between for a filled grid.
func (s *Still) gridBetween(ctx context.Context, next *Still, n *Numbering, moment float64) (*Barcode, error) {
	step, err := s.followGrid(ctx, next, moment)
	if err != nil {
		return nil, err
	}
	vines := step.Origins
	for entry, origin := range vines {
		vines[entry] = n.vineOf(origin)
	}
	u := frame.NewUnion(s.whole(), next.whole())
	order, values := series.CarriersAt(u, moment)
	b := pairedState(u.Graph, u.Graph.EventOrder(order)).Barcode(values)
	b.grid = s.cellsOfUnion(u)
	b.takeGridVines(vines, n.Next+step.Begun)
	return b.filledBy(&gridFiller{Barcode: b, vines: vines[len(s.Values):]}), nil
}

// takeGridVines gives the components of a filled grid their vines.
func (b *Barcode) takeGridVines(vines []int32, next int32) {
	b.state.takeVines(next, func(id int32) int32 {
		if int(id) < len(b.grid.pixelOf) {
			return vines[b.grid.pixelOf[id]]
		}
		return none
	})
}
