package table

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// HeaderKey reduces a header to its letters and digits, in lower case and without a unit: "Start Time (s)"
// becomes "starttime".
func HeaderKey(header string) string {
	if unit := strings.IndexAny(header, "(["); unit > 0 {
		header = header[:unit]
	}
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsDigit(c) {
			return unicode.ToLower(c)
		}
		return -1
	}, header)
}

// IsWord reports whether a clean cell is text: no number, date or gap.
func IsWord(cell string) bool { return KindOf(cell) == Text }

// IsFraction reports whether a clean cell is a number with a decimal mark that is not whole. Such a cell is
// a value, and hardly a name.
func IsFraction(cell string) bool {
	_, whole := Whole(cell)
	return KindOf(cell) == Number && !whole && slices.ContainsFunc([]byte(cell), func(c byte) bool { return c == '.' || c == ',' })
}

// IsMeasureOrTime is [IsMeasure], and also takes short dates such as 2024-01.
func IsMeasureOrTime(cell string) bool { return IsMeasure(cell) || IsTime(cell) }

// AllDiffer reports whether no two rows have the same cell in a column.
func AllDiffer(rows []Row, column int) bool {
	seen := make(map[string]bool, len(rows))
	for _, row := range rows {
		seen[row.Cell(column)] = true
	}
	return len(seen) == len(rows)
}

// CountsRows reports whether a column counts the rows, from 0 or from 1.
func CountsRows(rows []Row, column int) bool {
	cells := make([]string, len(rows))
	for i, row := range rows {
		cells[i] = row.Cell(column)
	}
	return CountUp(cells, 0) || CountUp(cells, 1)
}

// HasMatrixPerTime recognises what pandas writes of rolling().corr(): under a header of names, each row has a time
// and then the next of those names.
func HasMatrixPerTime(rows []Row) bool {
	if len(rows) < 2 || len(rows[0].Cells) < 4 {
		return false
	}
	top := rows[0].Cells
	return !IsMeasure(top[0]) && !IsMeasure(top[1]) && top[2] != "" && strings.EqualFold(rows[1].Cell(1), top[2]) &&
		(len(rows) < 3 || rows[2].Cell(0) == rows[1].Cell(0) && strings.EqualFold(rows[2].Cell(1), top[3]))
}

// CountUp reports whether cells are the whole numbers from first on.
func CountUp(cells []string, first int) bool {
	for i, cell := range cells {
		if cell == strconv.Itoa(first+i) {
			continue
		} else if x, err := strconv.ParseFloat(width.Narrow.String(cell), 64); err != nil || x != float64(first+i) || cell[0] == '0' && x != 0 {
			return false
		}
	}
	return len(cells) > 0
}

// AreDefaultNames recognises what R calls columns that have no names: V1 or X1, and so on.
func AreDefaultNames(cells []string) bool {
	numbers := make([]string, len(cells))
	for i, cell := range cells {
		numbers[i] = strings.Trim(cell, "VX[,]")
	}
	return CountUp(numbers, 1) && cells[0] != "1" || CountUp(numbers, 0) && cells[0] != "0"
}

// UsualWidth returns the commonest width in the lower half of the rows, below any title.
func UsualWidth(rows []Row) (width int) {
	counts := map[int]int{}
	for _, row := range rows[len(rows)/2:] {
		n := len(row.Cells)
		counts[n]++
		if counts[n] > counts[width] || counts[n] == counts[width] && n > width {
			width = n
		}
	}
	return width
}

// Widest returns the width of a square table from its first rows. It looks at no more rows than it has
// found columns, since another table may follow.
func Widest(rows []Row) (width int) {
	for i, row := range rows {
		if i > 0 && i >= width {
			break
		}
		width = max(width, row.Width)
	}
	return width
}
