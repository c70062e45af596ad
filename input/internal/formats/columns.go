package formats

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/roles"
	"github.com/vinestore/vinestore/input/internal/table"
	"github.com/vinestore/vinestore/snapshot"
)

// A columnReader reads a table whose columns have roles, by a plan.
type columnReader struct {
	*Reader
	*roles.Plan
}

// rowReaders has the reader of each kind of row.
var rowReaders = map[roles.Kind]RowReader{
	roles.KindWeights: readEdge, roles.KindContacts: readContact, roles.KindIntervals: readInterval,
	roles.KindChanges: readChange, roles.KindPoints: ReadSample,
}

func readColumns(r *Reader, top table.Sample) error {
	candidates := roles.OfGraph()
	if r.Series != nil {
		candidates = r.Series.Candidates(top)
		candidates.Series, candidates.Several = true, r.Series.IsOneOfSeveral()
	}
	plan, err := roles.MakePlan(r.Table, top, r.Options, candidates)
	r.doubtDiagram(top, err)
	if err != nil {
		return err
	}
	c := &columnReader{r, plan}
	if err := c.passOverTop(); err != nil {
		return err
	}
	c.followPlan()
	if err := c.readRows(); err != nil {
		return c.advise(err)
	}
	c.weights.err = c.adviseOnTitle(c.weights.err)
	c.checkUnusedWeights()
	c.noteDoubtfulRows()
	c.noteSides()
	c.noteDegrees()
	c.noteBareTracks()
	return cmp.Or(c.checkTop(), c.checkRepeatedHeader())
}

// passOverTop reads the titles and the header.
func (c *columnReader) passOverTop() error {
	if len(c.Above) == 0 {
		return c.Table.SkipTo(c.Header.Line + 1) // Any header is a comment.
	}
	top := slices.Concat(c.Above, c.Below)
	if err := c.Table.SkipTo(top[len(top)-1].Line); err != nil {
		return err
	}
	return c.Table.Next()
}

// followPlan sets the reader and its parts up for the plan.
func (c *columnReader) followPlan() {
	at := &c.At
	c.Kind, c.headed = c.Schema.Kind, c.Sure
	c.Points = snapshot.PointKind{Spatial: at.Has(roles.Z), Globe: at.Has(roles.Lat), Still: c.Schema.IsStatic()}
	c.Table.Measures, c.gaps.needed, c.comments.width = append(at.Measures(), c.FurtherAxes()...), c.Needed(), c.Width
	if c.Kind == roles.KindPoints {
		c.followAxes()
	} else {
		c.pairs.follow(c.Options)
	}
	given := c.Options
	c.remember()
	if c.Coordinates != nil {
		c.Notes = append(c.Notes, c.DescribeCloud()...)
		return
	} else if c.Series == nil {
		c.WeightNotes = c.UnusedTimes(given)
	} else if c.hasSeriesHeader() {
		return
	}
	c.Notes = append(c.Notes, c.Describe(c.Options.Columns)...)
}

// hasSeriesHeader reports whether the header is the one that the manual gives for a series. It needs no note.
func (c *columnReader) hasSeriesHeader() bool {
	return slices.Equal(c.Header.Cells, []string{"frame", "u", "v", "value"}) && c.Width == 4 && c.At == roles.InOrder(roles.T, roles.U, roles.V, roles.W)
}

// remember puts the format, the layout and the unit of durations into the options, for a later file that has no header.
func (c *columnReader) remember() {
	if len(c.Body)+len(c.Above) == 0 {
		return
	}
	c.Options.Format = c.Schema.Name
	c.lifetimes.unit = 1
	if c.At.Has(roles.Duration) && c.Header.Cells != nil {
		c.lifetimes.unit = roles.SecondsPer(c.Header.Cell(c.At[roles.Duration]))
	} else if _, unit, ok := strings.Cut(c.Options.Heading, roles.DurationUnitMark); ok {
		seconds, _ := strconv.ParseFloat(unit, 64) // It was written just below.
		c.lifetimes.unit = cmp.Or(seconds, 1)
	}
	if c.Options.Columns == "" && len(c.Header.Cells) <= 256 {
		c.Options.Heading = c.Heading()
	} else if c.At.Has(roles.Duration) {
		c.Options.Heading = ""
	}
	if c.lifetimes.unit != 1 {
		c.Options.Heading += roles.DurationUnitMark + fmt.Sprint(c.lifetimes.unit)
	}
}

func (c *columnReader) rowReader() RowReader {
	if c.Series != nil {
		if read := c.Series.RowReader(c.Schema); read != nil {
			return read
		}
	}
	if slices.Contains(c.Schema.Roles, roles.Timeset) {
		return readTimeset
	}
	return rowReaders[c.Kind]
}

func (c *columnReader) readRows() error {
	t, at, read := c.Table, &c.At, c.rowReader()
	hasHeader, wide := c.Header.Cells != nil, 0
	// Between spaces an empty cell cannot be seen, and would shift the columns after it.
	mayShift := t.Delimiter == table.Spaces && hasHeader && len(at.Unused(at.Width())) > 0
	err := c.eachRow(func() error {
		if c.gaps.skips(t, at) {
			return nil
		}
		if len(t.Fields) > c.Width {
			wide++
			if hasHeader && !at.Uses(c.Width-1) && len(c.Body) > 0 && t.Line == c.Body[0].Line {
				return c.outgrowsHeader()
			} else if !c.Loose || hasHeader {
				return tooWide(t, c.Width)
			}
		}
		if mayShift && len(t.Fields) < c.Width && at[roles.End] != len(t.Fields) {
			return t.LineError(t.Line, fmt.Sprintf("has %s, and the header has %d", message.Counted(len(t.Fields), "column"), c.Width))
		}
		return read(c.Reader, at)
	})
	if wide > 0 {
		c.Notes.Addf("%s had more than the usual %d columns, and the rest was ignored; quote names that hold the delimiter", message.Counted(wide, "row"), c.Width)
	}
	return err
}

// outgrowsHeader refuses a first row that is wider than the header, which may give one name to many last columns.
func (c *columnReader) outgrowsHeader() error {
	err := tooWide(c.Table, c.Width)
	if e, ok := errors.AsType[*message.Error](err); ok {
		e.Cause += fmt.Sprintf(", or if the header is short, pass {skip %d} {columns %s}", e.Line-1, c.At.String())
	}
	return err
}

// advise adds the ways out to an error about the current row. After a gap it also names the option
// that the file will need next, to save the user a round.
func (c *columnReader) advise(err error) error {
	if !c.gaps.explains(err, c.Table, &c.At) {
		return c.adviseOnTitle(err)
	}
	err = c.adviseOnTitle(message.Advise(err, gapAdvice))
	switch {
	case c.Series != nil: // It needs neither a radius nor a window.
	case c.Kind == roles.KindPoints && c.Options.Radius == "":
		return message.Advise(err, c.RadiusAdvice())
	case c.Kind == roles.KindContacts && c.Options.Window+c.Options.Bin == "":
		return message.Advise(err, "contacts also need {window W}, the time for which each lasts")
	}
	return err
}

// adviseOnTitle offers to skip a faulty first row that is all words or too short, if the next row is neither.
func (c *columnReader) adviseOnTitle(err error) error {
	line := message.LineOf(err)
	if len(c.Body) < 2 || line != c.Body[0].Line || c.Header.Cells != nil {
		return err
	}
	odd := func(row table.Row) bool {
		return len(row.Cells) < c.Width || len(c.At.Measures()) > 0 && !slices.ContainsFunc(row.Cells, table.IsMeasureOrTime)
	}
	if odd(c.Body[0]) && !odd(c.Body[1]) {
		return message.Advise(err, fmt.Sprintf("if the line is a title or a count, pass {skip %d}", line))
	}
	return err
}
