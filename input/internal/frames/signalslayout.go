package frames

import (
	"cmp"
	"errors"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/roles"
	"github.com/vinestore/vinestore/input/internal/table"
)

// A signalTable is the layout of a table with a column for each signal.
type signalTable struct {
	*recording
	table   *table.Reader
	header  []string    // or nil
	body    []table.Row // a sample of the rows of data
	width   int
	labels  int   // the column that labels the rows, or -1
	columns []int // of the signals
}

// findHeader finds the names above the rows, and passes over them and any titles.
func (s *signalTable) findHeader() error {
	t, given := s.table, s.options.HeaderOf(s.table)
	sample := t.Sample()
	rows := sample.Rows
	if len(rows) == 0 && !errors.Is(sample.Err, io.EOF) {
		return sample.Err
	} else if len(rows) == 0 {
		return s.file.Fail("it has no rows of data")
	}
	names, body := roles.FindNames(rows)
	if t.Header == "" && given != "no" && names >= 0 {
		if len(rows[names].Cells) < max(table.UsualWidth(rows)-1, 2) && body < len(rows) { // They are all titles.
			rows = rows[body:]
		} else {
			s.notes.Count(body-names-1, "passed over %s of long names or units under the header", "row")
			last := rows[body-1].Line
			rows = slices.Concat(rows[names:names+1], rows[body:])
			rows[0].Line, given = last, "yes"
		}
	}
	top, first := rows[0].Cells, rows[0].Line
	s.body, s.width = rows, rows[0].Width
	// A word above a word is a label or a note in both rows, and no sign of a header. Likewise for dates.
	worded := false
	for column, cell := range top {
		kind := table.KindOf(cell)
		worded = worded || (kind == table.Text || kind == table.Date) && (len(rows) < 2 || table.KindOf(rows[1].Cell(column)) == table.Number)
	}
	switch {
	case given == "no":
	case given == "yes", worded, len(top) > 2 && top[0] == "" && !slices.ContainsFunc(top, table.IsFraction) && hasIndex(rows[1:]):
		s.header = top
	case len(top) > 2 && table.CountUp(top, 0):
		s.header = top
		s.notes.Addf("took line %d for a header that numbers the signals; if it holds samples, pass {header no}", first)
	case len(rows) > 1 && couldBeNames(top) && slices.ContainsFunc(rows[1].Cells, table.IsFraction):
		return t.LineError(first, "could hold the names of the signals or their first samples; pass {header yes} or {header no}")
	case len(sample.Comments) > 0: // numpy.savetxt writes its header as a comment.
		comment := sample.Comments[len(sample.Comments)-1]
		if cells := table.Split(table.Uncomment([]byte(comment.Text)), t.Delimiter); len(cells) == len(top) && !slices.ContainsFunc(cells, table.IsMeasure) {
			s.header, s.body = cells, slices.Concat([]table.Row{{}}, rows)
			s.notes.Addf("took the names of the signals from the comment on line %d; {header no} numbers them", comment.Line)
			first--
		}
	}
	if s.header == nil {
		return t.SkipTo(first)
	}
	s.body = s.body[1:]
	if len(s.body) > 0 && len(s.body[0].Cells) == len(s.header)+1 && hasIndex(s.body) { // R has no header for the names of rows.
		s.header = slices.Concat([]string{""}, s.header)
	}
	s.width = len(s.header)
	return t.SkipTo(first + 1)
}

// hasIndex reports whether the first column of some rows counts them or names them.
func hasIndex(rows []table.Row) bool {
	return len(rows) > 0 && (table.CountsRows(rows, 0) || rows[0].Quoted || table.IsWord(rows[0].Cell(0)) || table.IsTime(rows[0].Cell(0)))
}

// couldBeNames reports whether a row of numbers could name sensors: they are three or more, whole and distinct.
func couldBeNames(cells []string) bool {
	isName := func(cell string) bool { return cell != "" && strings.Trim(cell, "0123456789") == "" }
	return len(cells) > 2 && !slices.ContainsFunc(cells, func(cell string) bool { return !isName(cell) }) &&
		len(slices.Compact(slices.Sorted(slices.Values(cells)))) == len(cells)
}

// findColumns tells the labels and the signals from the columns that are left unread.
func (s *signalTable) findColumns() error {
	first, err := s.takeRoles()
	if err != nil {
		return err
	}
	var unread []string
	for column := first; column < s.width; column++ {
		header := ""
		if s.header != nil {
			header = s.header[column]
		}
		isIndex := column < s.file.Preamble.Index || s.header != nil && column == 0 && roles.IsIndexHeader(header)
		switch kind := s.kindOf(column); {
		case column == s.labels:
		case s.options.Columns == "" && s.columns == nil && (isIndex || kind == table.Text && s.labels < 0 || s.headsTimes(header, column)),
			s.labels < 0 && kind == table.Date:
			s.labels = column // A column of times takes the place of an index before it.
		case isIndex, kind == table.Missing && header == "" && column == s.width-1: // Each line may end with a delimiter.
		case kind == table.Text || kind == table.Date:
			unread = append(unread, cmp.Or(header, "column "+strconv.Itoa(column+1)))
		default:
			s.columns = append(s.columns, column)
		}
	}
	if unread != nil {
		s.notes.Addf("left %s unread, as no signals", message.ShowAll(unread))
	}
	if len(s.columns) > 0 && s.columns[0] == 0 && s.labels < 0 && len(s.body) > 3 && s.ascends(0) && !s.timesAreColumns() {
		s.notes.Addf("the first column only rises, and is read as a signal; if it holds the times, pass {columns t}")
	}
	s.table.Measures = s.columns
	return nil
}

// takeRoles obeys Options.Columns, which names the column of labels as in "t=Day", or gives the roles of
// the first columns as in "t,_,_". It returns the first column that it says nothing about.
func (s *signalTable) takeRoles() (first int, err error) {
	columns := withGraphRoles(s.options.Columns)
	choice, err := roles.ParseChoice("{columns}", columns)
	if err != nil || columns == "" {
		return 0, err
	}
	if _, unfit := (&roles.Schema{Roles: []roles.Role{roles.T}}).Foreign(choice.At); unfit {
		return 0, message.OptionError("for signals, {columns} takes t for the labels and _ to skip a column, as in t,_,_ or t=Day; all later columns are signals")
	}
	if choice.ByHeader == nil {
		s.labels = choice.At[roles.T]
		return strings.Count(columns, ",") + 1, nil
	}
	at, fault := choice.Locate(s.header)
	if fault != "" {
		return 0, s.file.Fail("its header %s", fault)
	}
	s.labels = at[roles.T]
	return 0, nil
}

// kindOf returns Number if any cell of a column in the sample is one, and else what its first cell that is no gap looks like.
func (s *signalTable) kindOf(column int) table.Kind {
	kind := table.Missing
	for _, row := range s.body {
		if k := table.KindOf(row.Cell(column)); k == table.Number {
			return k
		} else if kind == table.Missing {
			kind = k
		}
	}
	return kind
}

// headsTimes reports whether a column has a header such as time, above numbers that rise. T is more often a temperature.
func (s *signalTable) headsTimes(header string, column int) bool {
	return header != "" && header != "T" && (roles.IsLabelHeader(header) || roles.PointsSchema.Suitability(roles.T, header) != roles.Unsuited) &&
		(s.kindOf(column) != table.Number || s.ascends(column))
}

func (s *signalTable) ascends(column int) bool {
	last := math.Inf(-1)
	for _, row := range s.body {
		x, err := strconv.ParseFloat(strings.Replace(row.Cell(column), ",", ".", 1), 64)
		if err != nil || !(x > last) {
			return false
		}
		last = x
	}
	return true
}
