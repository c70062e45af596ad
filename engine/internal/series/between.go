package series

import (
	"context"
	"math"
	"slices"

	"github.com/vinestore/vinestore/engine/internal/frame"
	"github.com/vinestore/vinestore/engine/internal/ints"
	"github.com/vinestore/vinestore/engine/internal/kinetic"
	"github.com/vinestore/vinestore/engine/internal/unionfind"
)

// A Moment is the filtration of a union at some time between its two frames.
type Moment struct {
	// Order holds the union's cells, and Values their values in that order.
	Order  []int32
	Values []float64
	// Origins holds, by cell, the origin of its vine, or -1. Begun counts the vines that begin.
	Origins []int32
	Begun   int32
}

// Between is Follow up to a moment between 0 and 1.
func Between(ctx context.Context, u *frame.Union, moment float64) (Moment, error) {
	defer begin()()
	m := newMotion(u)
	from, begun := m.follow(ctx, moment, withCycles)
	if err := ctx.Err(); err != nil {
		return Moment{}, err
	}
	order, values := m.at(moment)
	m.settle(from, order)
	return Moment{order, values, from, begun}, nil
}

// ValuesAt returns the values of a union's carriers at a moment. Values that differ by rounding
// alone come back equal.
func ValuesAt(u *frame.Union, moment float64) []float64 {
	carriers, unit, _ := carrierMotion(u)
	_, values := linesAt(carriers.Lines, ints.Identity(len(carriers.Lines)), unit, moment)
	return values
}

// CarriersAt is ValuesAt with the order of the carriers just before the moment.
func CarriersAt(u *frame.Union, moment float64) (order []int32, values []float64) {
	carriers, unit, _ := carrierMotion(u)
	return linesAt(carriers.Lines, carriers.Start, unit, moment)
}

// linesAt returns the order of lines at a moment, and the value of each. Those that are tied stand as in ifTied.
func linesAt(lines []kinetic.Line, ifTied []int32, unit, moment float64) (order []int32, values []float64) {
	listed := make([]kinetic.Line, len(ifTied))
	for r, i := range ifTied {
		listed[r] = lines[i]
	}
	order, heights := new(kinetic.Solver).At(listed, moment)
	values = make([]float64, len(order))
	for r, i := range order {
		order[r] = ifTied[i]
		values[order[r]] = valueOf(heights[r], unit)
	}
	return order, values
}

// valueOf turns the height of a line back into a value, which rounding must not make infinite or -0.
func valueOf(height, unit float64) float64 {
	if height == 0 {
		return 0
	}
	return min(max(height/unit, -math.MaxFloat64), math.MaxFloat64)
}

// at returns the order of the union's cells at a moment, and their values in that order.
func (m *motion) at(moment float64) (order []int32, values []float64) {
	// Ties go to the vertices, and then to the order at the start.
	var lines []kinetic.Line
	for _, motion := range [2]kinetic.Motion{m.births, m.links.Motion} {
		for _, i := range motion.Start {
			lines = append(lines, motion.Lines[i])
		}
	}
	vertices, solver := len(m.births.Lines), new(kinetic.Solver)
	var sorted []int32
	if m.Graph.OnEdges {
		sorted, _ = solver.At(lines[:vertices], moment)
		edges, heights := solver.At(lines[vertices:], moment)
		for _, i := range edges {
			sorted = append(sorted, int32(vertices)+i)
		}
		first := 0.0
		if len(heights) > 0 {
			first = heights[0] / m.unit
		}
		values = slices.Concat(slices.Repeat([]float64{m.Frames[0].VerticesValue(first) * m.unit}, vertices), heights)
	} else {
		sorted, values = solver.At(lines, moment)
	}
	// An edge enters with the later of its links.
	waiting := make([]int8, m.Graph.CellCount())
	for link := range m.links.Ends {
		waiting[m.cellOfLink(int32(link))]++
	}
	for r, i := range sorted {
		var cell int32
		if int(i) < vertices {
			cell = m.births.Start[i]
		} else {
			cell = m.cellOfLink(m.links.Start[int(i)-vertices])
		}
		waiting[cell]--
		if waiting[cell] <= 0 {
			values[len(order)] = valueOf(values[r], m.unit)
			order = append(order, cell)
		}
	}
	return order, values[:len(order)]
}

// settle makes sure that the edges with vines are those that close cycles in an order. The two sets
// can differ only if rounding has put a crossing before the moment for one, and after it for the other.
func (m *motion) settle(from, order []int32) {
	vertices, sets := int32(len(m.Graph.Names)), unionfind.New(len(m.Graph.Names))
	var spare, needy []int32
	for _, cell := range order {
		if cell < vertices {
			continue
		}
		e := m.Graph.Edges[cell-vertices]
		if negative := sets.Join(e[0], e[1]); negative && from[cell] != none {
			spare = append(spare, cell)
		} else if !negative && from[cell] == none {
			needy = append(needy, cell)
		}
	}
	for i, cell := range needy {
		from[cell], from[spare[i]] = from[spare[i]], none
	}
}
