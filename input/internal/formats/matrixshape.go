package formats

import (
	"errors"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/vinestore/vinestore/input/internal/roles"
	"github.com/vinestore/vinestore/input/internal/table"
)

// belowTitles drops the rows at the top that are words, and too few to head the columns.
func belowTitles(rows []table.Row) []table.Row {
	width := table.UsualWidth(rows)
	for ; len(rows) > 1; rows = rows[1:] {
		cells := rows[0].Cells
		filled := slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return cell == "" })
		apart := rows[1].Line > rows[0].Line+1 && len(cells) < width && !slices.Contains(cells, rows[1].Cells[0])
		if len(filled) >= width-1 && !apart || len(filled) > 0 && table.IsMeasure(filled[0]) {
			break
		}
	}
	return rows
}

// looksLikeMatrix recognises rows that start with the names in the header, and a
// symmetric square of four or more numbers a side.
func looksLikeMatrix(sample table.Sample) bool {
	rows := belowTitles(sample.Rows)
	if len(rows) < 3 {
		return false
	}
	top, width, whole := rows[0].Cells, matrixWidth(rows), errors.Is(sample.Err, io.EOF)
	if triangleOf(rows) != 0 && (len(top) == 1 || whole && len(rows[len(rows)-1].Cells) == 1) {
		return true
	}
	columns, shared := map[string]bool{}, 0
	for _, name := range top[max(len(top)-width+1, 0):] {
		columns[strings.ToLower(name)] = true
	}
	for _, row := range rows[1:] {
		if name := strings.ToLower(row.Cells[0]); columns[name] && (top[0] == "" || !table.IsMeasure(name)) {
			shared, columns[name] = shared+1, false
		}
	}
	square := func() bool { return len(rows) == width || !whole && len(rows) < width }
	if !table.IsMeasure(top[0]) {
		worded := func(row table.Row) bool { return slices.ContainsFunc(row.Cells[1:], table.IsWord) }
		indexed := table.CountUp(top[1:], 0) && (len(rows) > width || slices.ContainsFunc(rows[1:], worded)) // a table of pandas
		if width > 2 && (shared == len(rows)-1 && square() || top[0] == "" && 2*shared >= len(rows)) && !indexed {
			return true
		}
		if width > 3 && square() && (top[0] == "" || len(top) < width) && !roles.EdgesSchema.Knows(top) && (IsSymmetric(rows[1:], 1) || table.AreDefaultNames(top[len(top)-min(len(top), width-1):])) {
			return true
		}
		if width > 3 && square() && table.IsGap(top[0]) && !slices.ContainsFunc(top, table.IsWord) && IsSymmetric(rows, 0) {
			return true
		}
		rows = rows[1:]
	}
	if HasNumberedHeader(rows) && (len(rows) == width+1 || !whole) {
		rows = rows[1:]
	}
	fractions := slices.ContainsFunc(rows, func(row table.Row) bool { return table.IsFraction(row.Cells[0]) })
	return (width > 3 || width == 3 && fractions) && square() && IsSymmetric(rows, 0)
}

// HasNumberedHeader reports whether the first row counts the columns from 0, as pandas writes it, above
// a symmetric matrix. The same numbers are weights if the matrix is symmetric with them.
func HasNumberedHeader(rows []table.Row) bool {
	if len(rows) < 3 || !table.CountUp(rows[0].Cells, 0) {
		return false
	}
	size := len(rows[0].Cells)
	return !IsSymmetric(rows[:min(size, len(rows))], 0) && IsSymmetric(rows[1:min(size+1, len(rows))], 0)
}

// looksLikeBiadjacency recognises numbers under names and an empty corner.
func looksLikeBiadjacency(sample table.Sample) bool {
	rows := belowTitles(sample.Rows)
	if len(rows) < 2 || rows[0].Cells[0] != "" && len(rows[0].Cells) != matrixWidth(rows)-1 || roles.EdgesSchema.Knows(rows[0].Cells) {
		return false
	}
	return !slices.ContainsFunc(rows[1:], func(row table.Row) bool { return slices.ContainsFunc(row.Cells[1:], table.IsWord) })
}

// matrixWidth returns that of the second row, with any blank cells at its end that other rows fill.
func matrixWidth(rows []table.Row) int {
	second := rows[min(len(rows)-1, 1)]
	width, grows := len(second.Cells), len(rows) > 2 && len(rows[2].Cells) == len(second.Cells)+1 && rows[0].Cells[0] == ""
	for _, row := range rows {
		if len(row.Cells) <= second.Width || grows {
			width = max(width, len(row.Cells))
		}
	}
	return width
}

// IsSymmetric reports whether the rows, from a column on, are numbers and gaps that mirror
// each other up to rounding. A gap mirrors anything, but some numbers must.
func IsSymmetric(rows []table.Row, first int) bool {
	mirrored := false
	for i, row := range rows {
		for j := range i {
			switch cell, other := row.Cell(first+j), rows[j].Cell(first+i); {
			case table.IsWord(cell) || table.IsWord(other):
				return false
			case table.IsGap(cell) || table.IsGap(other):
			case !roundAlike(cell, other):
				return false
			default:
				mirrored = true
			}
		}
	}
	return mirrored
}

// roundAlike reports whether two numbers differ by no more than single precision does, or
// than a unit in the last of two or more decimals.
func roundAlike(a, b string) bool {
	value := func(cell string) (x, unit float64) {
		cell = strings.Replace(cell, ",", ".", 1)
		x, _ = strconv.ParseFloat(cell, 64) // Rarer spellings count as 0.
		if _, decimals, _ := strings.Cut(cell, "."); len(decimals) > 1 && !strings.ContainsAny(decimals, "eE") {
			unit = math.Pow10(-len(decimals))
		}
		return x, unit
	}
	x, xUnit := value(a)
	y, yUnit := value(b)
	bothWhole := x == math.Floor(x) && y == math.Floor(y)
	return x == y || !bothWhole && math.Abs(x-y) <= max(1.5*max(xUnit, yUnit), 1e-6*max(math.Abs(x), math.Abs(y)), 1e-12)
}
