package plot

import (
	"cmp"
	"context"
	"slices"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
	"github.com/vinestore/vinestore/engine/diagram"
)

// bettiFigure draws how many bars are alive at each value: exactly, or at the values of a grid.
func bettiFigure(ctx context.Context, s subject) (figure, error) {
	if err := s.filter().Prepare(ctx, s.version); err != nil {
		return figure{}, err
	}
	bars, err := s.version.Diagram(s.filter().DiagramOptions())
	if err != nil {
		return figure{}, err
	}
	f := figure{title: s.info.Name + ", " + s.moment(), sideLabel: "Betti number"}
	low, high, known := bars.Bounds()
	if !known {
		f.notes = []string{"No bars."}
	}
	values := s.scale(sample.Extent{Min: low, Max: high, Known: known}, false)
	if s.Grid != nil {
		values = s.scale(sample.ExtentOf(s.Grid), false)
	}
	var curves []curve
	for _, dim := range s.dims() {
		if s.Grid != nil {
			curves = append(curves, bettiOnGrid(bars, dim, values, s.Grid))
		} else {
			curves = append(curves, bettiSteps(bars, dim, values))
		}
	}
	f.panels = s.curvePanels(axis{values.label("filtration value"), values.ticks(s.width - 1.5*axisRoom)}, curves)
	return f, nil
}

func bettiSteps(bars *diagram.Diagram, dim int, values scale) curve {
	c := curve{dim: dim, counts: true, steps: true}
	c.add(0, 0)
	for _, step := range bars.BettiCurve(dim) {
		c.add(values.place(step.Value), float64(step.Betti))
	}
	c.add(1, c.amounts[len(c.amounts)-1])
	return c
}

func bettiOnGrid(bars *diagram.Diagram, dim int, values scale, grid []float64) curve {
	c, grid := curve{dim: dim, counts: true}, alongAxis(values, grid)
	for i, count := range bars.Betti(dim, grid) {
		c.add(values.place(grid[i]), float64(count))
	}
	return c
}

// alongAxis returns the values in the order of their places.
func alongAxis(s scale, values []float64) []float64 {
	return slices.SortedFunc(slices.Values(values), func(a, b float64) int { return cmp.Compare(s.place(a), s.place(b)) })
}
