package formats

import (
	"cmp"

	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/roles"
	"github.com/vinestore/vinestore/input/internal/table"
)

const gapAdvice = "{skip-incomplete} passes over such rows"

// A gapRule decides about rows that have a gap, such as an empty cell or NA, where a value is needed.
type gapRule struct {
	needed []int // the columns that no row can do without
	skip   bool  // such rows are passed over, and not refused

	skipped, firstLine int
}

// hasGap reports whether the current row has a gap in a needed column.
func (g *gapRule) hasGap(t *table.Reader, at *roles.Layout) bool {
	for _, column := range g.needed {
		switch role := at.RoleAt(column); {
		case role == roles.Op && roles.SignOf(string(t.Field(column))) != 0: // A minus removes an edge here.
		case role < 0 && t.IsGap(column): // a coordinate after the third
			return true
		case role.IsMeasure() && t.IsGap(column), !role.IsMeasure() && t.NameIsGap(column):
			return true
		}
	}
	return false
}

// skips reports whether the current row is to be passed over, and counts it if so.
func (g *gapRule) skips(t *table.Reader, at *roles.Layout) bool {
	if !g.skip || !g.hasGap(t, at) {
		return false
	}
	g.count(t.Line)
	return true
}

// count records a row that was passed over.
func (g *gapRule) count(line int) {
	g.skipped++
	g.firstLine = cmp.Or(g.firstLine, line)
}

// explains reports whether an error is about the current row, and that row has a gap.
func (g *gapRule) explains(err error, t *table.Reader, at *roles.Layout) bool {
	return err != nil && message.LineOf(err) == t.Line && g.hasGap(t, at)
}

// advise adds the way out to an error that a gap explains.
func (g *gapRule) advise(err error, t *table.Reader, at *roles.Layout) error {
	if g.explains(err, t, at) {
		return message.Advise(err, gapAdvice)
	}
	return err
}

// Skips reports whether the Reader would pass over the current row of t, a second reader of its table.
func (r *Reader) Skips(t *table.Reader, at *roles.Layout) bool {
	return r.gaps.skip && r.gaps.hasGap(t, at)
}
