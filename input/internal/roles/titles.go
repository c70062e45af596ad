package roles

import (
	"slices"
	"strings"

	"github.com/vinestore/vinestore/input/internal/table"
)

// countTitles returns how many rows at the top are titles or an unknown header.
func (p *planner) countTitles() int {
	rows := p.sample.Rows
	switch p.headerGiven {
	case "no":
		return 0
	case "yes":
		return 1
	}
	for i, row := range rows[:min(len(rows), HeaderReach)] {
		if !p.isTitle(row, rows[i+1:]) {
			return i
		}
	}
	return 0
}

// isTitle reports whether a row is words about the table. A row of data with a faulty number is not.
func (p *planner) isTitle(row table.Row, below []table.Row) bool {
	if len(below) == 0 {
		return false
	}
	filled := slices.DeleteFunc(slices.Clone(row.Cells), func(cell string) bool { return cell == "" })
	words := !slices.ContainsFunc(filled, table.IsMeasure)
	if len(filled) == 1 {
		return words
	}
	measures, worded := p.At.Measures(), false
	for _, column := range measures {
		cell := row.Cell(column)
		if table.IsMeasure(cell) || slices.ContainsFunc(strings.Fields(cell), table.IsMeasure) || cell != "" && cell[0]-'0' <= 9 {
			return false
		}
		worded = worded || table.KindOf(cell) == table.Text
	}
	if worded {
		return slices.ContainsFunc([]Role{U, V, ID}, func(r Role) bool { return p.At.Has(r) && !table.IsMeasure(row.Cell(p.At[r])) })
	}
	apart := below[0].Line > row.Line+1 && len(row.Cells) != p.Width
	return words && (apart || len(measures) == 0 && (p.namesAreNumbers(below) || slices.ContainsFunc(filled, IsPlainHeader)))
}

func (p *planner) namesAreNumbers(rows []table.Row) bool {
	return len(rows) > 1 && !slices.ContainsFunc(rows, func(row table.Row) bool {
		return !table.IsMeasure(row.Cell(p.At[U])) || !table.IsMeasure(row.Cell(p.At[V]))
	})
}

// maxUnitRows is the most rows of long names and units under a header.
const maxUnitRows = 4

// findUnits moves rows of long names and units from the top of the body to Below. If such rows also stand
// right above the supposed header, the topmost of them is the header.
func (p *planner) findUnits() {
	if len(p.Above) == 0 || p.Header.Cells == nil || p.table.Header != "" {
		return
	}
	n := 0
	for n < min(maxUnitRows, len(p.Body)-1) && p.describesColumns(p.Body[n]) {
		n++
	}
	p.Below, p.Body = p.Body[:n], p.Body[n:]
	if n == 0 {
		return
	}
	for last := len(p.Above) - 1; last > 0 && p.choice.ByHeader == nil; last-- {
		if row := p.Above[last-1]; len(row.Cells) == len(p.Header.Cells) && p.describesColumns(row) {
			p.Below, p.Above, p.Header = slices.Concat(p.Above[last:], p.Below), p.Above[:last], row
		} else {
			break
		}
	}
}

var unitWords = wordSet(timeUnitList + " m km cm mm um µm nm px micron microns pixel pixels metres meters degrees deg kg yyyy hh number")

// describesColumns reports whether a row gives units or long names of the measures. A row of data with a
// faulty number does not.
func (p *planner) describesColumns(row table.Row) bool {
	if !slices.ContainsFunc(row.Cells, func(cell string) bool { return cell != "" && cell != "-" }) {
		return true // Nothing has a unit.
	}
	worded, known := 0, false
	for _, column := range p.At.Measures() {
		cell := row.Cell(column)
		if table.IsGap(cell) {
			continue
		} else if table.IsMeasureOrTime(cell) || cell[0]-'0' <= 9 {
			return false
		}
		words := phrase(headerWords(cell))
		worded++
		known = known || cell[0] == '(' || cell[0] == '[' || words.has(unitWords) || words.has(timeWords) ||
			slices.ContainsFunc(words, among(UsualHeaders[p.At.RoleAt(column)]...))
	}
	return known || worded > 1
}

// allowForRowNames puts an empty cell before a header that is one short, as R writes it
// above rows that have names.
func (p *planner) allowForRowNames() {
	rows := p.sample.Rows
	if len(rows) < 2 || p.headerGiven == "no" || slices.ContainsFunc(rows[0].Cells, table.IsMeasure) {
		return
	}
	header, body := rows[0], rows[1:]
	if slices.ContainsFunc(body, func(row table.Row) bool { return row.Width != header.Width+1 || len(row.Cells) < 2 }) ||
		!slices.ContainsFunc(body, func(row table.Row) bool { return len(row.Cells) == row.Width }) || !table.AllDiffer(body, 0) {
		return
	}
	quoted := header.Quoted && !slices.ContainsFunc(body, func(row table.Row) bool { return !row.Quoted })
	usual := slices.ContainsFunc(usualSchemas, func(s Schema) bool { return s.Knows(header.Cells) })
	named := !CanHold(W, 1, body) || header.Width > 2 && p.table.Delimiter != ','
	if quoted && header.Width > 1 && (usual || table.CountsRows(body, 0)) || usual && named && table.CountsRows(body, 0) {
		header.Cells, header.Width = slices.Concat([]string{""}, header.Cells), header.Width+1
		p.sample.Rows = slices.Concat([]table.Row{header}, body)
	}
}

// FindNames looks at the rows above the first with a number or a date, in a table whose columns may have
// any names. It returns the place of the first of them that has the most cells, which is the header, or -1
// if there is no such row. Those above it are titles, and those from there up to body give units.
func FindNames(rows []table.Row) (header, body int) {
	header, most := -1, 0
	for i, row := range rows[:min(len(rows), HeaderReach)] {
		filled := slices.DeleteFunc(slices.Clone(row.Cells), func(cell string) bool { return cell == "" })
		isData := header >= 0 && !slices.ContainsFunc(row.Cells[1:], func(cell string) bool { return cell == "-" || table.IsWord(cell) })
		if slices.ContainsFunc(filled, table.IsMeasure) || isData && len(row.Cells) > 1 || header < 0 && !slices.ContainsFunc(filled, table.IsWord) {
			break
		}
		body = i + 1
		if len(filled) > most+1 || len(filled) > most && (header < 0 || rows[header].Cells[0] != "") { // An index has units, and no name.
			header, most = i, len(filled)
		}
	}
	return header, body
}
