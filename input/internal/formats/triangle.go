package formats

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/vinestore/vinestore/engine/timeline"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/table"
)

// triangleOf returns 1 if rows of numbers grow by a cell each from one, as a lower triangle
// does, -1 if they shrink so, and else 0.
func triangleOf(rows []table.Row) (step int) {
	if len(rows) < 2 {
		return 0
	}
	step = len(rows[1].Cells) - len(rows[0].Cells)
	for i, row := range rows {
		if len(row.Cells) != len(rows[0].Cells)+i*step || slices.ContainsFunc(row.Cells, table.IsWord) || row.Cells[0] == "" {
			return 0
		}
	}
	if step == 1 && len(rows[0].Cells) == 1 || step == -1 && (len(rows) > 2 || len(rows[1].Cells) == 1) {
		return step
	}
	return 0
}

// hasDiagonal reports whether the cells of a triangle next to the diagonal are that itself:
// all 0, all missing, or all 1 beside others that are no greater, as in correlations.
func hasDiagonal(rows []table.Row, step int) bool {
	number := func(cell string) float64 {
		x, _ := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64) // A gap counts as 0.
		if math.IsNaN(x) {
			return 0
		}
		return x
	}
	first, fractions := number(rows[0].Cells[0]), false
	for _, row := range rows {
		inner := row.Cells[0]
		if step > 0 {
			inner = row.Cells[len(row.Cells)-1]
		}
		if number(inner) != first || first == 1 && slices.ContainsFunc(row.Cells, func(cell string) bool { return number(cell) > 1 }) {
			return false
		}
		fractions = fractions || slices.ContainsFunc(row.Cells, table.IsFraction)
	}
	return first == 0 || first == 1 && fractions
}

// readTriangle reads half of a symmetric matrix, as Ripser takes it.
func readTriangle(r *Reader, top []table.Row, step int) error {
	t, first := r.Table, len(top[0].Cells)
	offset, with := 1, message.Variant("without") // from the diagonal to the nearest cells
	if hasDiagonal(top, step) {
		offset, with = 0, "with"
	}
	blanks, zeros := 0, 0
	err := r.eachRow(func() error {
		row := r.count - 1
		width := first + row*step
		if len(t.Fields) > width || t.Width < width {
			return t.LineError(t.Line, fmt.Sprintf("has %s, and this row of a triangle has %d", message.Counted(len(t.Fields), "column"), width))
		}
		for column := range width {
			s := timeline.Span{U: int32(row + offset), V: int32(column)}
			if step < 0 {
				s = timeline.Span{U: int32(row), V: int32(row + offset + column)}
			}
			if s.U == s.V {
				continue
			} else if t.IsGap(column) {
				blanks++
				continue
			}
			if w, err := t.Number(column); err != nil {
				return err
			} else if w == 0 && r.Options.Zero != option.ZeroWeight {
				zeros++
				continue
			}
			s.Start = r.weights.read(r.Table, column)
			r.addEdge(s)
		}
		return nil
	})
	if err != nil {
		return err
	} else if step < 0 && r.count != first {
		return t.FileError(fmt.Sprintf("its triangle starts with %s, and has %s; is it cut short?", message.Counted(first, "column"), message.Counted(r.count, "row")))
	}
	for v := range r.count + offset {
		r.Names.ID(strconv.Itoa(v))
	}
	r.Unnamed = true
	r.DeclareAll()
	r.Notes.Addf("read as a triangle of a matrix, %s its diagonal", with)
	noteBlanks(r.Rows, blanks)
	if r.Options.Zero == "" {
		r.Notes.Count(zeros, "took %s for no edge; {zero weight} keeps such edges", "zero")
	}
	return nil
}
