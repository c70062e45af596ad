package roles

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/table"
)

// This file plans the tables of points that no schema fits: those with frames and without names, and
// those with any number of coordinates, under any headers or none. The schemas come first, since they
// have t,id,x,y for four bare columns.

// Both schemas stand for any number of coordinates, and for points with or without names.
var (
	framedCloudSchema = Schema{Name: option.Points, Kind: KindPoints, Roles: []Role{T, X}, Optional: None}
	cloudSchema       = Schema{Name: option.Points, Kind: KindPoints, Roles: []Role{X}, Optional: None}
)

// RestAreAxes makes a coordinate of each column that is left. It is the last item of the option Columns.
const RestAreAxes = "x..."

// planCloud plans by the roles that are given, and else takes all other numbers for coordinates.
// If planned is false, the table is no such cloud, and the plan stays as it was.
func (p *planner) planCloud() (planned bool, err error) {
	c := p.findCloudHeader()
	given := p.options.Columns
	if c.Header.Cells == nil {
		given = cmp.Or(given, p.options.Heading)
	}
	switch {
	case given != "":
		planned = c.takeCloudRoles(given)
	case c.Header.Cells != nil:
		planned = p.inferCloudRoles(&c)
	default:
		planned, err = p.guessCloudRoles(&c)
	}
	if !planned || err != nil {
		return planned, err
	}
	for i, column := range c.Coordinates[:min(len(c.Coordinates), 3)] {
		c.At[X+Role(i)] = column
	}
	if c.At.Has(T) {
		c.Schema = &framedCloudSchema
	}
	p.Plan = c
	return true, p.checkCloudFitsOneGraph()
}

// findCloudHeader returns a plan without roles.
func (p *planner) findCloudHeader() Plan {
	rows := p.sample.Rows
	c := Plan{Schema: &cloudSchema, At: EmptyLayout(), Width: table.UsualWidth(rows), Sure: true}
	header, body := FindNames(rows)
	switch first := rows[0].Cells; {
	case p.headerGiven == "no":
		header, body = -1, 0
	case p.headerGiven == "yes", len(first) > 1 && first[0] == "" && table.CountUp(first[1:], 0): // as pandas writes an array with its index
		header, body = 0, 1
	}
	c.Above, c.Below, c.Body = rows[:header+1], rows[header+1:body], rows[body:]
	if header >= 0 && len(rows[header].Cells) >= max(c.Width-1, min(c.Width, 2)) {
		c.Header = rows[header]
		if len(c.Header.Cells) < c.Width { // R has no header for the names of rows.
			c.Header.Cells = slices.Concat([]string{""}, c.Header.Cells)
		}
		c.Width = len(c.Header.Cells)
	} else if comment, ok := p.commentedHeader(); ok && header < 0 && !slices.ContainsFunc(comment.Cells, table.IsMeasure) {
		c.Header = comment
	}
	return c
}

// takeCloudRoles follows a text such as "t,id,x,x,x,x", "frame,x..." or "t=Day,x=PC1,x=PC2", and reports
// whether that is one of a cloud.
func (p *Plan) takeCloudRoles(columns string) bool {
	items := strings.Split(columns, ",")
	for column, item := range items {
		name, header, byHeader := strings.Cut(item, "=")
		if byHeader != strings.Contains(columns, "=") {
			return false
		} else if byHeader {
			column = slices.IndexFunc(p.Header.Cells, func(cell string) bool { return strings.EqualFold(cell, strings.TrimSpace(header)) })
		}
		name = strings.ToLower(strings.TrimSpace(name))
		role, single := map[string]Role{"t": T, "frame": T, "id": ID, "lat": Lat, "lon": Lon}[name]
		switch {
		case column < 0 || p.At.Uses(column) || slices.Contains(p.Coordinates, column):
			return false
		case name == "_":
		case single && !p.At.Has(role):
			p.At[role] = column
		case name == "x" || name == "y" || name == "z":
			p.Coordinates = append(p.Coordinates, column)
		case name == RestAreAxes && column == len(items)-1 && !byHeader:
			for ; column < max(p.Width, len(items)); column++ {
				p.Coordinates = append(p.Coordinates, column)
			}
		default:
			return false
		}
	}
	p.Loose, p.Width = !strings.Contains(columns, "=") && !strings.HasSuffix(columns, RestAreAxes), max(p.Width, len(items))
	return p.At.Has(Lat) == p.At.Has(Lon) && p.At.Has(Lat) == (p.Coordinates == nil)
}

// inferCloudRoles finds the frames and the names by their headers. It leaves a header of edges alone, and
// one that has both an x and a y, of which the schemas have said what is wrong.
func (p *planner) inferCloudRoles(c *Plan) bool {
	header := c.Header.Cells
	has := func(axis string) bool {
		return slices.ContainsFunc(header, func(cell string) bool { return slices.Contains(headerWords(cell), axis) })
	}
	if EdgesSchema.Knows(header) || has("x") && has("y") || has("lat") || has("latitude") {
		return false
	}
	var words []int
	for column, cell := range header {
		switch {
		case IsIndexHeader(cell) && CanHold(X, column, c.Body):
		case !c.At.Has(T) && p.headsFrames(cell, column, c.Body):
			c.At[T] = column
		case PointsSchema.Suitability(T, cell) != Unsuited:
		case !c.At.Has(ID) && PointsSchema.Suitability(ID, cell) != Unsuited:
			c.At[ID] = column
		case CanHold(X, column, c.Body):
			c.Coordinates = append(c.Coordinates, column)
		default:
			words = append(words, column)
		}
	}
	if !c.At.Has(ID) && len(words) > 0 && words[0] == 0 && table.AllDiffer(c.Body, 0) {
		c.At[ID] = 0
	}
	c.Guessed = true
	return c.Coordinates != nil
}

// guessCloudRoles takes rows of numbers, perhaps after a name, for the points of one cloud. It refuses
// them if their first column could be frames.
func (p *planner) guessCloudRoles(c *Plan) (planned bool, err error) {
	for column := range c.Width {
		if !slices.ContainsFunc(c.Body, func(row table.Row) bool { return table.KindOf(row.Cell(column)) == table.Number }) {
			if column > 0 || !table.AllDiffer(c.Body, 0) {
				return false, nil
			}
			c.At[ID] = 0
		} else {
			c.Coordinates = append(c.Coordinates, column)
		}
	}
	if p.candidates.Series && !p.candidates.Several && c.Width > 2 && countsFrames(c.Body) {
		return true, p.table.FileError(fmt.Sprintf("its first column could hold frames or a coordinate; say which with flags such as"+
			"\n  {columns frame,%[1]s}\n  {columns frame,id,%[1]s}\n  {columns %[1]s}", RestAreAxes))
	}
	c.Guessed = true
	return c.Coordinates != nil, nil
}

// countsFrames reports whether the first column has whole numbers, each in an unbroken run of rows, and
// some of them twice.
func countsFrames(rows []table.Row) bool {
	runs := slices.CompactFunc(slices.Clone(rows), func(a, b table.Row) bool { return a.Cell(0) == b.Cell(0) })
	return len(runs) < len(rows) && table.AllDiffer(runs, 0) &&
		!slices.ContainsFunc(runs, func(row table.Row) bool { return table.IsFraction(row.Cell(0)) })
}

// checkCloudFitsOneGraph refuses the clouds that only a series takes. A dataset that is no series keeps its
// points for later rows, with their names and in three coordinates.
func (p *planner) checkCloudFitsOneGraph() error {
	switch {
	case p.candidates.Series:
	case p.At.Has(T) && !p.At.Has(ID):
		return p.table.FileError("points with times need the role id in {columns} to be followed; for a cloud of each time, give the file as {frames}")
	case len(p.Coordinates) > 3:
		return p.table.FileError(fmt.Sprintf("its points have %d coordinates, and only a series takes more than 3; give the file as {frames}", len(p.Coordinates)))
	}
	return nil
}

// Heading writes the roles by position, as the option Columns takes them.
func (p *Plan) Heading() string {
	items := strings.Split(p.At.String(), ",")
	for len(items) < p.Width {
		items = append(items, "_")
	}
	for _, column := range p.FurtherAxes() {
		items[column] = X.String()
	}
	return strings.Join(items, ",")
}

// DescribeCloud is Describe for a plan with Coordinates. It says nothing about roles that were given.
func (p *Plan) DescribeCloud() (notes message.Notes) {
	if !p.Guessed || len(p.Body) == 0 {
		return nil
	}
	var others, unread []string
	for column := range p.Width {
		if role := p.At.RoleAt(column); role == T || role == ID {
			others = append(others, ", "+p.columnName(column)+" as "+role.String())
		} else if _, isAxis := slices.BinarySearch(p.Coordinates, column); !isAxis && !IsIndexHeader(p.Header.Cell(column)) {
			unread = append(unread, p.columnName(column))
		}
	}
	notes.Addf("read %s as coordinates%s; {columns} chooses others", message.Counted(len(p.Coordinates), "column"), strings.Join(others, ""))
	if unread != nil {
		notes.Addf("left %s unread", message.Listed(unread))
	}
	if first := p.Body[0]; p.Header.Cells == nil && p.Width > 1 && table.CountUp(first.Cells, 0) {
		notes.Addf("line %d is read as a point, but may number the columns, as pandas does; if so, pass {header yes}", first.Line)
	}
	return notes
}
