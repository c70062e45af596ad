package roles

import (
	"slices"

	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/table"
)

// This file finds the signs that the schemas have misread a table of points: coordinates taken for names, or
// frames that went unseen.

// tookAxesForNames reports whether a header such as frame,x,y was planned as contacts between x and y,
// which a series without bins could not read.
func (p *planner) tookAxesForNames() bool {
	if o := &p.options; !p.candidates.Series || p.Schema.Kind != KindContacts || o.Format+o.Columns+o.Bin != "" {
		return false
	}
	return slices.ContainsFunc(siteSchemas, func(s Schema) bool { return s.Knows(p.Header.Cells) })
}

// findFramesOfPoints looks for frames in a series' table of points that has no names, such as frame,x,y.
// A column with another header than frame may as well be the time along one curve, or that of the whole
// file. It counts only if the file is the only one, and a time comes twice.
func (p *planner) findFramesOfPoints() {
	if !p.candidates.Series || p.Schema.Kind != KindPoints || p.options.Columns != "" || p.Header.Cells == nil {
		return
	} else if !p.Schema.IsStatic() {
		p.dropSharedNames()
		return
	}
	for column, cell := range p.Header.Cells {
		if (column == p.At[ID] || !p.At.Uses(column)) && p.headsFrames(cell, column, p.Body) {
			if column == p.At[ID] {
				p.At[ID] = -1
			}
			p.At[T], p.Schema = column, &framedCloudSchema
			return
		}
	}
}

// dropSharedNames leaves a column such as type unread, if it was taken for the names only because it was
// left over, and would put one point in two places at once.
func (p *planner) dropSharedNames() {
	suits := func(r Role) bool { return PointsSchema.Suitability(r, p.Header.Cell(p.At[r])) != Unsuited }
	if p.options.SkipIncomplete || suits(ID) || !suits(T) {
		return
	}
	places := map[[2]string]string{}
	for _, row := range p.Body {
		point, place := [2]string{row.Cell(p.At[T]), row.Cell(p.At[ID])}, row.Cell(max(p.At[X], p.At[Lon]))
		if other, seen := places[point]; seen && other != place {
			p.At[ID], p.Schema = -1, &framedCloudSchema
			return
		}
		places[point] = place
	}
}

func (p *planner) headsFrames(header string, column int, body []table.Row) bool {
	return PointsSchema.Suitability(T, header) != Unsuited && CanHold(T, column, body) &&
		(table.HeaderKey(header) == Frame.String() || !p.candidates.Several && !table.AllDiffer(body, column))
}

// wantsCloud reports whether the options ask for points, and the schemas have failed or give a plan
// that is plainly wrong: one with more roles than there are columns, with an index for times, or with
// coordinates for names.
func (p *planner) wantsCloud(fault error) bool {
	o := &p.options
	switch {
	case o.Format != option.Points && (o.Format != "" || o.Radius+o.Columns == ""), len(p.sample.Rows) == 0:
		return false
	case o.Columns != "":
		return fault != nil && !fitsASchema(o.Columns)
	case fault != nil:
		return true
	case !p.At.Has(X) || !p.At.Has(ID) || PointsSchema.Suitability(X, p.Header.Cell(p.At[X])) != Unsuited:
		return false
	case o.Heading != "":
		return !fitsASchema(o.Heading)
	}
	indexed := p.At[T] == 0 && p.Header.Cells != nil && IsIndexHeader(p.Header.Cells[0]) && table.CountsRows(p.Body, 0)
	return table.UsualWidth(p.Body) < p.At.Width() || indexed || holdsCoordinates(p.Body, p.At[ID])
}

// holdsCoordinates reports whether most rows have a fraction of their own in a column. Names such as 12.1
// would come again at each time.
func holdsCoordinates(rows []table.Row, column int) bool {
	fractions := map[string]bool{}
	for _, row := range rows {
		if cell := row.Cell(column); table.IsFraction(cell) {
			fractions[cell] = true
		}
	}
	return 2*len(fractions) > len(rows)
}

// fitsASchema reports whether the roles in a text such as "t,id,x,y" are those of a schema.
func fitsASchema(columns string) bool {
	choice, err := ParseChoice("", columns)
	return err == nil && slices.ContainsFunc(allSchemas, func(s Schema) bool { return s.fits(choice.At) })
}
