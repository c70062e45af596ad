package formats

import (
	"errors"
	"slices"
	"strings"

	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/table"
)

const diagramDoubt = "this looks like a persistence diagram, with a birth and a death in each row; " +
	"what is read here is the graph, points or image that a diagram is computed from"

// looksLikeDiagram recognises rows of bars. They have a header of birth and death that begins with those or with
// a dimension. Or they are a few numbers, of which the last is sometimes inf; then maxWidth limits the numbers.
func looksLikeDiagram(rows []table.Row, maxWidth int) bool {
	if len(rows) == 0 {
		return false
	}
	heads := func(word string) func(string) bool {
		return func(cell string) bool { return strings.HasPrefix(table.HeaderKey(cell), word) }
	}
	top := slices.DeleteFunc(slices.Clone(rows[0].Cells), func(cell string) bool { return cell == "" || heads("dim")(cell) })
	if len(top) >= 2 && heads("birth")(top[0]) && heads("death")(top[1]) {
		return true
	}
	isOther := func(row table.Row) bool {
		return len(row.Cells) < 2 || len(row.Cells) > maxWidth || slices.ContainsFunc(row.Cells, table.IsWord)
	}
	neverDies := func(row table.Row) bool { return strings.EqualFold(row.Cell(len(row.Cells)-1), "inf") }
	return !slices.ContainsFunc(rows, isOther) && slices.ContainsFunc(rows, neverDies)
}

// doubtDiagram says so if a table looks like a diagram: in the error that refuses its columns, or else in a note.
func (r *Reader) doubtDiagram(top table.Sample, refusal error) {
	if e, ok := errors.AsType[*message.Error](refusal); ok && e.Line == 0 && e.File != "" && looksLikeDiagram(top.Rows, 3) {
		e.Cause = diagramDoubt + "; if it is no diagram: " + e.Cause
	} else if refusal == nil && looksLikeDiagram(top.Rows, 2) { // A third number may be the weight inf.
		r.Notes.Addf(diagramDoubt)
	}
}
