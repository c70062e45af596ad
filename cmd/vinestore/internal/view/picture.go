package view

import (
	"context"
	"math"
	"slices"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/output"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
	"github.com/vinestore/vinestore/store"
)

// A shade goes from 1 at the least value of a version to brightest at its greatest.
// An entry that is masked has the shade 0.
const brightest = math.MaxUint8

type pictureReply struct {
	Dataset string `json:"dataset"`
	// Shape is nil, and the rest left out, unless the dataset is a grid.
	Shape []int `json:"shape"`
	*picture
}

// A picture is one plane of a grid. Its entries are numbered row by row.
type picture struct {
	sample.Moment
	Plane  int       `json:"plane"`
	Range  []float64 `json:"range"`
	Shades []byte    `json:"shades"`
	// Total counts the vertices of a vine's component or cycle, in all planes.
	Total int `json:"total"`
	// Ranges holds those vertices that lie in this plane, as the first entry and the length of each
	// range of consecutive entries.
	Ranges [][2]int `json:"runs"`
	// Loop goes in order round a hole or a tunnel. Its entries count on from plane to plane.
	Loop []int `json:"loop,omitempty"`
	// Inside is nil unless the bar is a hole of an image or a void, and has a vine.
	Inside *inside `json:"inside,omitempty"`
}

// An inside is the pixels in a hole or a void. Total and Ranges are as in a picture.
type inside struct {
	Total  int      `json:"total"`
	Ranges [][2]int `json:"runs"`
}

func (a *api) picture(ctx context.Context, q *query) (pictureReply, error) {
	chosen := q.choice()
	if q.Has("dim") {
		q.require("bar")
	}
	r, err := a.read(ctx, q, chosen.filter())
	if err != nil || r.grid == nil {
		return pictureReply{Dataset: q.Get("dataset")}, err
	}
	p := &picture{Moment: sample.MomentOf(r.Version), Plane: r.grid.planes() / 2, Ranges: [][2]int{}}
	if chosen != (choice{}) {
		if err := p.mark(r, chosen); err != nil {
			return pictureReply{}, err
		}
	}
	p.Range, p.Shades = r.grid.shades(r.Filtration(), p.Plane)
	return pictureReply{q.Get("dataset"), r.grid, p}, nil
}

// mark adds what lies behind a bar, and picks a plane through that.
func (p *picture) mark(r *loadedVersion, c choice) error {
	b, err := barOf(r.Version, c)
	if err != nil {
		return err
	}
	if b.Dim > 0 && r.Filled() {
		return p.markHole(r, c, b)
	}
	names, err := verticesOf(r.Version, c, b)
	if err != nil {
		return err
	}
	p.Plane = r.grid.planeOf(names[0])
	p.Total, p.Ranges = len(names), r.grid.ranges(names, p.Plane)
	return nil
}

// markHole is mark for a hole, a tunnel or a void. The plane is that of the pixel which is filled last.
// A tunnel has no such pixel, and gets that of its creator, through which its loop passes.
func (p *picture) markHole(r *loadedVersion, c choice, b store.Bar) error {
	p.Plane = r.grid.planeOf(b.Creator.U)
	if c.Vine != nil {
		names, err := componentOf(r.Version, c)
		if err != nil {
			return err
		}
		p.Plane = r.grid.planeOf(names[0])
		p.Inside = &inside{len(names), r.grid.ranges(names, p.Plane)}
	} else if b.Dim == 2 && !sample.Infinite(b) {
		p.Plane = r.grid.planeOf(b.Destroyer.U)
	}
	if b.Dim == 2 {
		return nil
	}
	edges, err := cycleOf(r.Version, c)
	names := output.Convert(edges, func(edge store.Cell) string { return edge.U })
	p.Total, p.Ranges, p.Loop = len(names), r.grid.ranges(names, p.Plane), output.Convert(names, r.grid.entry)
	return err
}

// verticesOf returns the vertices of a bar's cycle, or else those of its component, oldest first.
func verticesOf(v *store.Version, c choice, b store.Bar) ([]string, error) {
	if b.Dim == 0 || b.Type == store.Relative {
		return componentOf(v, c)
	}
	edges, err := cycleOf(v, c)
	var names []string
	for _, edge := range edges {
		names = append(names, edge.U, edge.V)
	}
	slices.Sort(names)
	return slices.Compact(names), err
}

// A grid is the shape of an array. Its last two axes make a plane.
type grid []int

func (g grid) area() int { return product(g[max(0, len(g)-2):]) }

func (g grid) planes() int { return product(g[:max(0, len(g)-2)]) }

func product(lengths []int) int {
	n := 1
	for _, length := range lengths {
		n *= length
	}
	return n
}

// entry returns the number, last index fastest, of the vertex with a name such as "3,14".
func (g grid) entry(name string) int {
	entry, index, axis := 0, 0, 0
	for _, c := range []byte(name) {
		if c != ',' {
			index = 10*index + int(c-'0')
			continue
		}
		axis++
		if axis < len(g) {
			entry, index = (entry+index)*g[axis], 0
		}
	}
	return entry + index
}

func (g grid) planeOf(name string) int { return g.entry(name) / g.area() }

// inPlane returns a vertex's entry in a plane, and whether it lies there.
func (g grid) inPlane(name string, plane int) (int, bool) {
	entry := g.entry(name) - plane*g.area()
	return entry, entry >= 0 && entry < g.area()
}

func (g grid) ranges(names []string, plane int) [][2]int {
	marked := make([]bool, g.area())
	for _, name := range names {
		if entry, ok := g.inPlane(name, plane); ok {
			marked[entry] = true
		}
	}
	ranges := [][2]int{}
	for entry := range marked {
		if !marked[entry] {
			continue
		}
		if entry == 0 || !marked[entry-1] {
			ranges = append(ranges, [2]int{entry, 0})
		}
		ranges[len(ranges)-1][1]++
	}
	return ranges
}

// shades returns the range of a filtration's values, if it has any, and the shades of a plane.
func (g grid) shades(f store.Filtration, plane int) (valueRange []float64, shades []byte) {
	extent, shades := sample.ExtentOf(f.Values), make([]byte, g.area())
	if !extent.Known {
		return nil, shades
	}
	halfSpan := extent.Max/2 - extent.Min/2 // Halves cannot overflow.
	for position, e := range f.Events {
		if e.Delete || !e.IsVertex() {
			continue
		}
		if entry, ok := g.inPlane(f.Names[e.U], plane); ok {
			share := 0.5
			if halfSpan > 0 {
				share = (f.Values[position]/2 - extent.Min/2) / halfSpan
			}
			shades[entry] = 1 + byte(math.Round(share*(brightest-1)))
		}
	}
	return []float64{extent.Min, extent.Max}, shades
}
