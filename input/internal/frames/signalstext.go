package frames

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/npy"
	"github.com/vinestore/vinestore/input/internal/source"
	"github.com/vinestore/vinestore/input/internal/table"
)

func (r *recording) readText(m *source.Member) (err error) {
	s := &signalTable{recording: r, labels: -1}
	if !slices.Contains([]string{"", "0", "-2", "1", "-1"}, r.options.TimeAxis) {
		return m.Fail("in a table {time-axis} is 0 if each row is a time, and 1 if each column is")
	}
	if s.table, err = m.NumberRows(r.options); err != nil {
		return err
	}
	defer func() { r.notes.AddAll(r.shownName(m), m.File.Notes) }()
	if err := s.findHeader(); err != nil {
		return err
	}
	if err := s.findColumns(); err != nil {
		return err
	}
	var headers []string
	if s.header != nil && (!m.Preamble.Numbered || r.options.Nodes == "") {
		for _, column := range s.columns {
			headers = append(headers, s.header[column])
		}
	}
	switch {
	case s.timesAreColumns():
		err = s.readByColumns(headers)
	case len(headers) > 1 && table.KindOf(headers[0]) == table.Date && r.options.TimeAxis == "":
		err = m.Fail("its header has dates; pass {time-axis 1} if each row is a signal, or {time-axis 0} if each column is")
	default:
		if err = r.start(len(s.columns), headers); err == nil {
			err = s.eachRow(r.add)
		}
	}
	if err != nil {
		return err
	}
	return r.finish("")
}

func (s *signalTable) timesAreColumns() bool { return strings.HasSuffix(s.options.TimeAxis, "1") }

// readByColumns reads a table with a row for each signal, whose labels are then the names. times is its header, or nil.
func (s *signalTable) readByColumns(times []string) (err error) {
	if len(s.columns) == 0 {
		return s.file.Fail("it has no column of numbers")
	}
	var numbers npy.Transposer
	defer func() { err = errors.Join(err, numbers.Close()) }()
	var names []string
	err = s.eachRow(func(name string, samples []float64) error {
		names = append(names, name)
		return numbers.Add(samples)
	})
	if err != nil {
		return err
	}
	size := len(names)
	if s.labels < 0 {
		names = nil
	}
	if err := s.start(size, names); err != nil {
		return err
	}
	columns, err := numbers.Columns()
	var row []float64
	for time := 0; time < len(s.columns) && err == nil; time++ {
		label := ""
		if times != nil {
			label = times[time]
		}
		if row, err = columns.Next(row); err == nil {
			err = s.add(label, row)
		}
	}
	return err
}

// eachRow hands on the label and the samples of each row. A row of only gaps counts, since a window is a number of rows, unless no other
// row follows it: spreadsheets leave those at the end of a text file.
func (s *signalTable) eachRow(take func(label string, samples []float64) error) error {
	t := s.table
	t.KeepGapRows = true
	row, gaps, waiting := make([]float64, len(s.columns)), slices.Repeat([]float64{math.NaN()}, len(s.columns)), 0
	return t.Each(func() (err error) {
		if len(t.Fields) == 0 && t.Header == "" {
			waiting++
			return nil
		}
		for ; waiting > 0; waiting-- {
			if err := take("", gaps); err != nil {
				return err
			}
		}
		if len(t.Fields) > s.width || t.Width <= s.columns[len(s.columns)-1] {
			return t.LineError(t.Line, fmt.Sprintf("has %s, and the table has %d", message.Counted(t.Width, "column"), s.width))
		}
		label := ""
		if s.labels >= 0 {
			if label, err = readLabel(t, s.labels); err != nil {
				return err
			}
		}
		for i, column := range s.columns {
			if row[i], err = t.Finite(column); err != nil && !t.IsGap(column) {
				return err
			} else if err != nil {
				row[i] = math.NaN()
			}
		}
		return take(label, row)
	})
}
