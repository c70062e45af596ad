package frames

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/npy"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/roles"
	"github.com/vinestore/vinestore/input/internal/source"
	"github.com/vinestore/vinestore/input/internal/table"
	"github.com/vinestore/vinestore/input/internal/vertexname"
)

// vertexRows is a table with a row for each vertex and a column for each frame. No frame
// is whole before the last row, so the numbers are set aside and then read by column.
type vertexRows struct {
	*valueReader
	file     *source.Member
	table    *table.Reader
	first    int             // the line of the first row of values
	width    int             // of the rows
	name     int             // the column of names
	columns  []int           // one for each frame
	labels   []string        // one for each frame
	vertices *vertexname.Set // of the graph
	leftOut  roles.LeftOut

	names   *vertexname.Set // of the rows
	numbers npy.Transposer
	sound   int   // the frames before the first with a bad value
	fault   error // of that value
}

// findVertexRows returns nil unless the first column names the vertices, and the header does not.
func (s *valueReader) findVertexRows(m *source.Member, t *table.Reader) *vertexRows {
	g, delimiter, streaming := &s.series.Graph, t.Delimiter, t.Streaming
	leftOut, given := roles.CutLeftOut(s.options.ValueColumns)
	if g.OnEdges || given != "" || t.Sniff() != nil {
		return nil
	}
	v := &vertexRows{valueReader: s, file: m, table: t, leftOut: leftOut, vertices: vertexname.NewSet(g.Names, s.options.ExactNames)}
	if rows := belowTitle(t.Sample().Rows); len(rows) > 0 && v.couldHead(rows[0].Cells) {
		t.Streaming = false // Only a table in doubt waits for the rows of a pipe.
		sample := t.Sample()
		t.Streaming = streaming
		if v.layOut(belowTitle(sample.Rows), sample.Err == nil) {
			return v
		}
	}
	t.Delimiter = delimiter
	return nil
}

// belowTitle drops the rows at the top that are one cell of words above wider rows.
func belowTitle(rows []table.Row) []table.Row {
	for i, row := range rows {
		if len(row.Cells) > 1 {
			return rows[i:]
		} else if !table.IsWord(row.Cells[0]) {
			break
		}
	}
	return rows
}

func (v *vertexRows) isVertex(cell string) bool { return v.vertices.LookUp(cell) >= 0 }

func (v *vertexRows) countVertices(cells []string) int {
	return len(slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return !v.isVertex(cell) }))
}

func (v *vertexRows) headsNames(cell string) bool {
	return slices.Contains(roles.UsualHeaders[roles.ID], table.HeaderKey(cell)) && !v.isVertex(cell)
}

func headsValues(cell string) bool {
	return slices.Contains(roles.UsualHeaders[roles.Value], table.HeaderKey(cell))
}

// couldHead reports whether the first row leaves room for a column of vertices, and finds that column.
func (v *vertexRows) couldHead(top []string) bool {
	if len(top) > 1 && (roles.IsIndexHeader(top[0]) || headsValues(top[0])) && v.headsNames(top[1]) {
		v.name = 1
	}
	n, corner := len(v.vertices.List), top[v.name]
	wordedVertex := func(cell string) bool { return table.IsWord(cell) && v.isVertex(cell) }
	switch {
	case len(top) < 2, roles.LongSchema.Knows(top), corner != "" && roles.IsLabelHeader(corner) && !v.isVertex(corner):
		return false
	case slices.ContainsFunc(top[v.name+1:], wordedVertex):
		return false
	case v.headsNames(corner):
		return true
	}
	return v.countVertices(top) < n && (!v.unnamed || len(top) < n || len(top) > n+1)
}

// layOut reports whether the rows are vertices, and finds the columns of the frames. Where names are
// numbers, the header and the first column may both look like them; then the one with more of the graph's
// names wins. more says that the table goes on after these rows.
func (v *vertexRows) layOut(rows []table.Row, more bool) bool {
	top := rows[0].Cells
	corner, column := top[v.name], make([]string, len(rows))
	for i, row := range rows {
		column[i] = row.Cell(v.name)
	}
	slices.Sort(column)
	inHeader, inColumn := v.countVertices(top), v.countVertices(slices.Compact(column))
	headed := !v.isVertex(corner) && (table.IsWord(corner) || corner == "")
	switch {
	case headed && len(rows) == 1:
		return false
	case v.headsNames(corner) && (v.unnamed || inColumn > 0):
	case inColumn == 0, !headed && (2*inColumn <= len(rows) || !table.AllDiffer(rows, 0)):
		return false
	case 2*inHeader >= len(top) && (2*inColumn < len(rows) || inColumn <= inHeader && !more):
		return false
	}
	if headed && inHeader > 0 && !v.headsNames(corner) {
		v.notes.Addf("took the rows for vertices and the columns for frames; if it is the other way round, head the first column frame")
	}
	v.first, v.width = rows[0].Line, table.Widest(rows)
	if headed {
		v.first, v.width = rows[1].Line, len(top)
		v.pickColumns(top, rows[1:])
	} else {
		v.pickColumns(make([]string, v.width), rows)
	}
	return true
}

// pickColumns takes the column headed value, or else all that follow the names and hold readings.
func (v *vertexRows) pickColumns(header []string, body []table.Row) {
	only := slices.IndexFunc(header, headsValues)
	if only >= 0 && v.leftOut.Has(header[only]) || only >= 0 && slices.ContainsFunc(header[only+1:], headsValues) {
		only = -1
	}
	var unread []string
	dated := len(slices.DeleteFunc(slices.Clone(header), func(label string) bool { return table.KindOf(label) != table.Date })) > 1
	for column, label := range header {
		worded := label != "" && !slices.ContainsFunc(body, func(row table.Row) bool { return !table.IsWord(row.Cell(column)) })
		switch {
		case column == only, only < 0 && column > v.name && !worded && !describesVertex(label, dated) && !v.leftOut.Has(label):
			v.columns, v.labels = append(v.columns, column), append(v.labels, label)
		case column != v.name && !roles.IsIndexHeader(label):
			unread = append(unread, label)
		}
	}
	if len(unread) > 0 {
		v.notes.Addf("of the values, left %s unread", message.ShowAll(unread))
	}
	v.noteLabels()
	if len(v.labels) == 1 && (v.labels[0] == "" || v.walk.Several || only >= 0) {
		v.labels[0] = v.file.Label
	}
}

// noteLabels says which columns became frames if their headers are not all alike, since some may then describe
// the vertices, and notes headers that go back in time.
func (v *vertexRows) noteLabels() {
	order, counts, usual := timeOrder{done: v.options.KeepOrder}, map[string]int{}, ""
	for _, label := range v.labels {
		v.notes.AddAll("", order.see(label, "columns", true))
		pattern := labelPattern(label)
		counts[pattern]++
		if counts[pattern] >= counts[usual] {
			usual = pattern
		}
	}
	if len(counts) < 2 {
		return
	}
	odd := slices.DeleteFunc(slices.Clone(v.labels), func(label string) bool { return labelPattern(label) == usual })
	if counts[usual] == 1 { // No two are alike, so one serves as an example.
		odd = odd[:1]
	}
	v.notes.Addf("made frames of the columns %s; to leave some out, name them as in {value-columns %s}",
		message.ShowAll(v.labels), append(slices.Clip(v.leftOut), odd...).Option())
}

// labelPattern is the same for labels that differ only in a number or a date, such as t9 and t10.
func labelPattern(label string) string {
	if table.IsMeasureOrTime(label) {
		return "0"
	}
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) {
			return c
		}
		return -1
	}, label)
}

// describesVertex reports whether a header is that of a fact about the vertex, and not a frame's
// label: a coordinate, or any word in a header that is otherwise dates.
func describesVertex(label string, dated bool) bool {
	suits := func(r roles.Role) bool { return roles.PointsSchema.Suitability(r, label) != roles.Unsuited }
	return label != "" && table.IsWord(label) && (dated || suits(roles.Lat) || suits(roles.Lon))
}

func (v *vertexRows) read() (err error) {
	defer func() { err = errors.Join(err, v.numbers.Close()) }()
	if err := v.readRows(); err != nil {
		return err
	}
	carriers, err := v.carriers()
	if err != nil {
		return err
	}
	columns, err := v.numbers.Columns()
	if err != nil {
		return err
	}
	for _, label := range v.labels[:v.sound] {
		values, err := columns.Next(nil)
		if err != nil {
			return err
		}
		if err := v.emitValues(v.file.File.Name, engine.Frame{Label: label, Carriers: slices.Clone(carriers), Values: values}, option.MissingKeep); err != nil {
			return err
		}
	}
	if v.fault != nil {
		v.label = v.labels[v.sound]
	}
	return v.fault
}

func (v *vertexRows) readRows() error {
	t, width := v.table, v.width
	if slices.ContainsFunc(v.labels, func(label string) bool { return len(label) > vertexname.MaxLength }) {
		return v.file.Fail("its header has a label longer than the limit of %d bytes", vertexname.MaxLength)
	}
	if err := t.SkipTo(v.first); err != nil {
		return err
	}
	v.names, v.sound = vertexname.NewSet(nil, v.options.ExactNames), len(v.labels)
	row := make([]float64, len(v.labels))
	return t.Each(func() error {
		count := len(v.names.List)
		if len(t.Fields) > width || t.Width < width {
			return t.LineError(t.Line, fmt.Sprintf("has %s, and the table has %d", message.Counted(t.Width, "column"), width))
		}
		if id, err := v.names.Read(t, v.name); err != nil {
			return err
		} else if int(id) != count {
			return t.CellError(v.name, "the vertex "+message.Show(v.names.List[id])+" has a second row")
		}
		if name := v.names.List[count]; roles.SummaryWords[table.HeaderKey(name)] && !v.isVertex(name) {
			return t.CellError(v.name, message.Show(name)+" looks like a row of totals; remove it, or give the graph such a vertex")
		}
		for frame, column := range v.columns[:v.sound] {
			x, err := t.Finite(column)
			if err != nil && t.IsGap(column) {
				x = math.NaN()
			} else if err != nil {
				v.sound, v.fault = frame, err
				break
			}
			row[frame] = x
		}
		return v.numbers.Add(row)
	})
}

// carriers returns the vertex of each row. A new series takes names that its graph lacks.
func (v *vertexRows) carriers() ([]int32, error) {
	g, rows := &v.series.Graph, v.names.List
	unknown := slices.DeleteFunc(slices.Clone(rows), v.isVertex)
	switch {
	case len(rows) == 0:
		return nil, v.file.Fail("it has no rows of values")
	case len(unknown) == 0:
	case !v.fresh || len(unknown) == len(rows) && !v.unnamed:
		return nil, v.file.Fail("the graph has no vertex %s", message.Show(unknown[0]))
	case v.unnamed && len(rows) != len(g.Names):
		return nil, v.file.Fail("it has %s, and the matrix has %d vertices; each needs a row", message.Counted(len(rows), "row"), len(g.Names))
	case v.unnamed:
		g.Names = rows
	default:
		v.addVertices(unknown)
	}
	vertices := vertexname.NewSet(g.Names, v.options.ExactNames)
	carriers, taken := make([]int32, len(rows)), make([]bool, len(g.Names))
	for i, name := range rows {
		if carriers[i] = vertices.LookUp(name); taken[carriers[i]] {
			return nil, v.file.Fail("the vertex %s has a second row", message.Show(name))
		}
		taken[carriers[i]] = true
	}
	return carriers, nil
}
