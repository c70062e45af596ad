package roles

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/table"
	"github.com/vinestore/vinestore/input/internal/vertexname"
)

// bind reads cells as a header. If they are none, the score says how close they come.
func (ff *valueHeaderFinder) bind(cells []string) (f ValueHeader, score int, err error) {
	if ff.choice.At.Width() > 0 {
		return ff.bindLong(cells)
	}
	wide, wideScore, wideErr := ff.bindByName(cells)
	if ff.named && wideErr == nil && wide.Carriers == nil && wide.Isolated == nil {
		return wide, 0, nil
	}
	long, longScore, longErr := ff.bindLong(cells)
	if longErr == nil {
		return long, 0, nil
	}
	if !ff.named {
		wide, wideScore, wideErr = ff.bindByPosition(cells)
	}
	if wideErr != nil && longScore > wideScore {
		return f, longScore, longErr
	}
	return wide, wideScore, wideErr
}

func (ff *valueHeaderFinder) bindLong(cells []string) (f ValueHeader, score int, err error) {
	t := ff.table
	f = ValueHeader{Long: true, Width: len(cells), At: ff.choice.At}
	words := !slices.ContainsFunc(cells, table.IsMeasure)
	if ff.choice.ByPosition() {
		if !words || len(cells) < f.At.Width() || slices.Contains(cells[1:f.At.Width()], "") {
			return f, 0, t.LineError(t.Line, "is not a header for the columns "+f.At.String()+"; a file of values starts with one")
		}
		return f, 0, nil
	}
	named, fault := ff.choice.Locate(cells)
	at, doubt := LongSchema.Recognise(cells, named)
	for column := range cells {
		if at.Uses(column) {
			score++
		}
	}
	missing, short := LongSchema.Lacks(at)
	if short && missing == Value && words && score == len(cells)-1 && !at.Uses(score) {
		at[Value], short = score, false // The one column left is the last, as in day,node,cases.
	}
	const advice = "; name the columns, as in {value-columns frame=Day,u=Town,value=Cases}"
	f.At = at
	switch {
	case fault != "":
		return f, score, t.LineError(t.Line, fault)
	case doubt != "":
		return f, score, t.LineError(t.Line, doubt+advice)
	case short && missing == Frame && ff.choice.At.Has(U):
		return f, score, t.LineError(t.Line, "has no usual header for the role frame"+advice+"; or, if the table is one frame, read it under {frames} without {value-columns}")
	case short && score < 2:
		score = 0
		fallthrough
	case short:
		return f, score, t.LineError(t.Line, "has no usual header for the role "+missing.String()+advice)
	}
	for _, column := range at.Unused(len(cells)) {
		if !IsIndexHeader(cells[column]) {
			f.Unread = append(f.Unread, cells[column])
		}
	}
	return f, score, nil
}

// bindByName matches the columns to the vertices. One column may hold labels.
func (ff *valueHeaderFinder) bindByName(cells []string) (f ValueHeader, score int, err error) {
	t, n := ff.table, len(ff.names.List)
	f = ValueHeader{Width: len(cells), Label: -1, Columns: slices.Repeat([]int{-1}, n)}
	var unknown []int
	var unknownErr error
	for column, cell := range slices.Backward(cells) {
		id := ff.names.LookUp(cell)
		switch {
		case ff.leftOut.Has(cell), id < 0 && (column > 0 || f.Label >= 0) && ff.sumsUp(cell):
			f.Unread = append(f.Unread, cell)
		case id >= 0 && f.Columns[id] < 0:
			f.Columns[id] = column
			score++
		case f.Label < 0 && (column == 0 && (id < 0 || score == n) || id < 0 && cell != "" && IsLabelHeader(cell)):
			f.Label = column
		case column == 0 && id < 0 && (IsIndexHeader(cell) || table.HeaderKey(cell) == "index"):
			f.Index = true
		case id >= 0:
			err = t.CellError(f.Columns[id], "the vertex "+message.Show(cell)+" has a second column")
		default:
			unknown, unknownErr = append(unknown, column), t.CellError(column, "the graph has no vertex "+message.Show(cell))
		}
	}
	slices.Reverse(f.Unread)
	if unknownErr != nil && score > 0 && len(cells) == n && !slices.ContainsFunc(cells, table.IsWord) {
		unknownErr = t.CellError(unknown[len(unknown)-1], "the graph has no vertex "+message.Show(cells[unknown[len(unknown)-1]])+
			"; if this row holds values, add a first row that names the vertices")
	}
	if score == 0 {
		return f, 0, t.LineError(t.Line, "names no vertex of the graph; a file of values has a header of vertex names, "+
			"or frame,u,value or frame,u,v,value (or pass {value-columns}), and under {frames} it may have a row for each vertex; this one has "+message.ShowAll(cells))
	}
	if ff.grows && score == n && f.isolate(cells, unknown, ff.names.Exact) {
		return f, score, err
	}
	if score < n {
		f.narrow(cells)
	}
	return f, score, cmp.Or(unknownErr, err)
}

// sumsUp reports whether a header that names no vertex is that of a total or the like. A word as short as sum or
// all may be the name of a vertex without an edge, where the header may bring those.
func (ff *valueHeaderFinder) sumsUp(cell string) bool {
	return SummaryWords[table.HeaderKey(cell)] && (len(cell) > 3 || !ff.grows)
}

// isolate takes the columns that name no vertex of the graph for vertices without edges, and reports
// whether their headers can be such names. The columns come from the last to the first.
func (f *ValueHeader) isolate(header []string, unknown []int, exact bool) bool {
	names := vertexname.NewSet(nil, exact)
	for _, column := range slices.Backward(unknown) {
		cell := header[column]
		if vertexname.Fault(cell) != "" || IsLabelHeader(cell) || !names.AddNew(cell) {
			return false
		}
	}
	slices.Reverse(unknown)
	f.Columns, f.Isolated = append(f.Columns, unknown...), names.List
	if f.Label >= 0 && !IsLabelHeader(header[f.Label]) {
		f.DoubtfulLabel = header[f.Label]
	}
	return true
}

// narrow keeps only the vertices that have a column.
func (f *ValueHeader) narrow(header []string) {
	for id, column := range f.Columns {
		if column >= 0 {
			f.Columns[len(f.Carriers)] = column
			f.Carriers = append(f.Carriers, int32(id))
		}
	}
	f.Columns = f.Columns[:len(f.Carriers)]
	if f.Label >= 0 && !IsLabelHeader(header[f.Label]) {
		f.unknownVertex = header[f.Label]
	}
}

// bindByPosition names the vertices of a matrix after the columns.
func (ff *valueHeaderFinder) bindByPosition(header []string) (f ValueHeader, score int, err error) {
	t, n := ff.table, len(ff.names.List)
	f = ValueHeader{Width: len(header), Label: -1}
	var cells []string
	var columns []int // of those cells
	for column, cell := range header {
		if ff.leftOut.Has(cell) || len(cells) > n && ff.sumsUp(cell) { // Any earlier total could be the last vertex.
			f.Unread = append(f.Unread, cell)
		} else {
			cells, columns = append(cells, cell), append(columns, column)
		}
	}
	values := len(cells)
	f.Index = values == n+2 && IsIndexHeader(cells[0]) && IsLabelHeader(cells[1])
	if f.Index {
		values--
	}
	if values > 0 && len(cells[0]) > 1 && IsLabelHeader(cells[0]) || values == n+1 {
		values--
	}
	score = min(values, n)
	if values != n {
		return f, score, t.LineError(t.Line, fmt.Sprintf("has %s of values, and the matrix has %d vertices; "+
			"each needs a column, after at most one of labels", message.Counted(values, "column"), n))
	}
	names := vertexname.NewSet(nil, ff.names.Exact)
	first := len(cells) - n
	if first > 0 {
		f.Label = columns[first-1]
	}
	for i, cell := range cells[first:] {
		column, cause := columns[first+i], vertexname.Fault(cell)
		if cause == "" && table.IsFraction(cell) {
			cause = message.Show(cell) + " looks like a value; a file of values starts with a header of vertex names"
		} else if cause == "" && !names.AddNew(cell) {
			cause = "the header has the name " + message.Show(cell) + " twice"
		}
		if cause != "" {
			return f, score, t.CellError(column, cause)
		}
		f.Columns = append(f.Columns, column)
	}
	f.Names = names.List
	return f, score, nil
}
