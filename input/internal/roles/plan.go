package roles

import (
	"slices"

	"github.com/vinestore/vinestore/input/internal/table"
)

// A Plan says where the data of a table starts, and what its columns hold.
type Plan struct {
	Schema *Schema
	At     Layout
	// Coordinates, if it is set, has the column of each coordinate of a point. At holds only the first three.
	Coordinates []int
	// Width is the number of columns. If Loose is set, a row may have more.
	Width int
	Loose bool
	// Guessed says that the roles come from the shapes of the cells, and not from a header or an option.
	Guessed bool

	// Header has no cells if there is none. It may be a comment.
	Header table.Row
	// The sample of rows falls into the titles and the header (Above), rows of long names and
	// units under the header (Below), and data (Body).
	Above, Below, Body []table.Row
	// Sure says that the rows Above cannot be data.
	Sure bool
}

// Needed returns the columns that no row can do without.
func (p *Plan) Needed() (columns []int) {
	for r, column := range p.At {
		filled := func(row table.Row) bool { return !table.IsGap(row.Cell(column)) }
		switch Role(r) {
		case End, Duration, Timeset: // Without these an edge stays.
		case W:
			if column >= 0 && slices.ContainsFunc(p.Body, filled) {
				columns = append(columns, column)
			}
		default:
			if column >= 0 {
				columns = append(columns, column)
			}
		}
	}
	return append(columns, p.FurtherAxes()...)
}

// FurtherAxes returns the columns of a point's coordinates after the third.
func (p *Plan) FurtherAxes() []int { return p.Coordinates[min(len(p.Coordinates), 3):] }

// UnusedMeasure returns a column of numbers or dates that has a header and no role, or -1.
func (p *Plan) UnusedMeasure() int {
	for _, column := range p.At.Unused(len(p.Header.Cells)) {
		if header := p.Header.Cells[column]; len(p.Body) > 0 && !IsIndexHeader(header) && table.HeaderKey(header) != "id" && table.IsMeasure(p.Body[0].Cell(column)) {
			return column
		}
	}
	return -1
}

// unusedDates returns a column of dates that has no role, or -1.
func (p *Plan) unusedDates() int {
	for _, column := range p.At.Unused(p.Width) {
		if table.IsTime(p.Body[len(p.Body)/2].Cell(column)) {
			return column
		}
	}
	return -1
}
