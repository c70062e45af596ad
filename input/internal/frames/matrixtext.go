package frames

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/vinestore/vinestore/input/internal/formats"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/source"
	"github.com/vinestore/vinestore/input/internal/table"
	"github.com/vinestore/vinestore/input/internal/vertexname"
)

// appendNumbers appends the fields of the current row from a column on, with NaN for a gap.
func appendNumbers(numbers []float64, t *table.Reader, from, width int) ([]float64, error) {
	if len(t.Fields) > width || t.Width < width {
		return nil, t.LineError(t.Line, fmt.Sprintf("has %s, and the rows above have %d", message.Counted(t.Width, "column"), width))
	}
	for column := from; column < width; column++ {
		x, err := t.Number(column)
		if err != nil {
			x = math.NaN()
			if !t.IsGap(column) {
				return nil, err
			}
		}
		numbers = append(numbers, x)
	}
	return numbers, nil
}

// A matrixText is the matrix that is being read from text.
type matrixText struct {
	label     string
	top, side []string // its names
	above     []string // those in the last header, which heads this matrix too if it has none
	numbers   []float64
}

// expectsGapRow reports whether a row of only gaps would fit as the next one: if its column has
// only gaps so far, or if it ends an upper triangle. Elsewhere such a row is how a spreadsheet
// saves an empty line.
func (m *matrixText) expectsGapRow(size int) bool {
	if len(m.numbers) == 0 {
		return false
	}
	row := len(m.numbers) / size
	hasOnlyGaps := func(column int) bool {
		for i := column; i < len(m.numbers); i += size {
			if !math.IsNaN(m.numbers[i]) {
				return false
			}
		}
		return true
	}
	return hasOnlyGaps(row) || row == size-1 && hasOnlyGaps(0)
}

// readText reads matrices one under another. Each may have a title, which is its label.
func (k *matrixStack) readText(file *source.Member) error {
	t, err := file.NumberRows(k.options)
	if err != nil {
		return err
	}
	sample := t.Sample()
	if rows := sample.Rows; len(rows) > 0 && (len(rows[0].Cells) == 1 || len(rows[0].Cells) > 2 && table.CountUp(rows[0].Cells, 0)) {
		t.Streaming = false // Only more rows show whether this one is a title or a header.
		sample = t.Sample()
	}
	rows := belowTitle(sample.Rows)
	if len(rows) > 1 && rows[0].Width == 1 && rows[1].Width > 1 { // A number for a title.
		rows = rows[1:]
	}
	header, side := k.margins(rows, k.options.HeaderOf(t))
	side = max(side, file.Preamble.Index)
	width := table.Widest(rows)
	if width > 2 && t.Header == "" && !slices.ContainsFunc(rows, func(row table.Row) bool { return len(row.Cells) >= width }) {
		width-- // Each line ends with a delimiter.
	}
	k.size, k.fromTable = width-side, true
	if k.holdsCondensed(rows, header, side, sample.Err) {
		return k.readCondensedText(t, header, side, width)
	}
	if len(rows) > 0 {
		if err := k.checkSize(); err != nil {
			return err
		}
	}
	for m := (matrixText{}); ; {
		t.KeepGapRows = t.Header != "" || side == 0 && m.expectsGapRow(k.size)
		switch err := t.Next(); {
		case errors.Is(err, io.EOF) && len(m.numbers) > 0:
			return k.file.Fail("the last matrix has %s, and %s"+otherShapes, message.Counted(len(m.numbers)/k.size, "row"), message.Counted(k.size, "column"))
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		}
		if taken, err := k.readHeading(t, &m, header); err != nil {
			return err
		} else if taken {
			continue
		}
		if side > 1 { // The outer level of a DataFrame's index says which matrix the row is of.
			m.label = table.Clean(t.Field(0))
		}
		if side > 0 {
			m.side = append(m.side, table.Clean(t.Field(side-1)))
		}
		if m.numbers, err = appendNumbers(m.numbers, t, side, width); err != nil {
			return err
		}
		if len(m.numbers) == k.size*k.size {
			if err := k.emitText(m); err != nil {
				return err
			}
			if m.top != nil {
				m.above = m.top
			}
			m = matrixText{above: m.above, numbers: m.numbers[:0]}
		}
	}
}

// margins returns the first row if it holds names, and 1 if the first column does.
// given is "yes" or "no" if it is known whether there is a header.
func (k *matrixStack) margins(rows []table.Row, given string) (header []string, side int) {
	if len(rows) < 2 {
		return nil, 0
	}
	top, below := rows[0].Cells, rows[1]
	// Under a blank corner stands the first name again, or else the first weight again before another blank.
	cornered := len(top) > 1 && !table.IsMeasure(top[0]) && below.Cell(0) == top[1] && table.IsMeasure(below.Cell(1)) &&
		!slices.ContainsFunc(top[1:], table.IsFraction)
	if given == "yes" || given == "" && (cornered || slices.ContainsFunc(top[1:], table.IsWord) || formats.HasNumberedHeader(rows)) {
		header = top
	}
	if given != "no" && table.HasMatrixPerTime(rows) {
		return top, 2
	}
	if table.IsWord(below.Cell(0)) || header != nil && (cornered || top[0] == "" || len(top) < len(below.Cells)) {
		side = 1
	}
	return header, side
}

// readHeading takes the current row if it is a title or the names above a matrix.
func (k *matrixStack) readHeading(t *table.Reader, m *matrixText, header []string) (taken bool, err error) {
	switch {
	case len(m.numbers) > 0 || m.top != nil || t.Header != "" && t.Line > 1:
		return false, nil
	case k.size > 1 && t.Header == "" && len(t.Fields) == 1 && isTitleOfMatrix(t, header):
		m.label, err = t.Text(0)
		if len(m.label) > vertexname.MaxLength {
			err = t.LineError(t.Line, fmt.Sprintf("is a label longer than the limit of %d bytes", vertexname.MaxLength))
		}
		k.label = m.label
		return true, err
	case header == nil || len(t.Fields) != len(header):
		return false, nil
	}
	cells := make([]string, len(t.Fields))
	for column := range cells {
		cells[column] = table.Clean(t.Field(column))
	}
	taken = slices.Equal(cells, header) || slices.ContainsFunc(cells[1:], table.IsWord) && !slices.ContainsFunc(cells, table.IsMeasure)
	if taken {
		if len(cells) < k.size {
			return false, t.LineError(t.Line, fmt.Sprintf("has %s, and the matrix has %s", message.Counted(len(cells), "name"), message.Counted(k.size, "column")))
		}
		m.top = cells[len(cells)-k.size:]
	}
	return taken, nil
}

// isTitleOfMatrix tells a row with one cell from the first row of a matrix that has only gaps after it.
func isTitleOfMatrix(t *table.Reader, header []string) bool {
	cell := table.Clean(t.Field(0))
	return t.Width == 1 || table.IsWord(cell) && !slices.Contains(header, cell)
}

func (k *matrixStack) emitText(m matrixText) error {
	names := m.top
	if names == nil && m.side != nil {
		names = m.above
	}
	if names == nil {
		names = m.side
	}
	for i, name := range m.side {
		if !strings.EqualFold(name, names[i]) {
			return k.file.Fail("row %d of the matrix is %s and column %d is %s; give both in one order", i+1, message.Show(name), i+1, message.Show(names[i]))
		}
	}
	return k.emitMatrix(m.label, names, m.numbers)
}

// holdsCondensed reports whether each row of a table is a frame of n(n−1)/2 weights. That takes Options.TimeAxis,
// unless the sample is the whole file, and its rows are all numbers that make no square matrices.
func (k *matrixStack) holdsCondensed(rows []table.Row, header []string, side int, sampleErr error) bool {
	if k.options.TimeAxis == "0" || sizeOfCondensed(k.size) < 3 {
		return k.options.TimeAxis == "0"
	}
	if header != nil {
		if !table.CountUp(header[max(len(header)-k.size, 0):], 0) || side > 0 && !table.CountsRows(rows[1:], 0) {
			return false // Those are the names of vertices.
		}
		rows = rows[1:]
	}
	hasOtherCells := func(row table.Row) bool {
		return len(row.Cells) < side+k.size || slices.ContainsFunc(row.Cells[side:], func(cell string) bool { return !table.IsMeasure(cell) })
	}
	return errors.Is(sampleErr, io.EOF) && len(rows) > 1 && len(rows)%k.size != 0 &&
		!slices.ContainsFunc(rows, hasOtherCells) && !formats.IsSymmetric(rows[:min(len(rows), k.size)], side)
}

// readCondensedText reads a frame from each row. The last of the columns at the side labels it.
func (k *matrixStack) readCondensedText(t *table.Reader, header []string, side, width int) error {
	if k.size = sizeOfCondensed(width - side); k.size == 0 {
		return k.file.Fail("with {time-axis 0} each row has the n(n−1)/2 weights of a frame, and these have %d"+otherShapes, width-side)
	} else if err := k.checkSize(); err != nil {
		return err
	}
	var upper []float64
	return t.Each(func() (err error) {
		if header != nil {
			header = nil
			return nil
		}
		label := ""
		if side > 0 {
			if label, err = readLabel(t, side-1); err != nil {
				return err
			}
		}
		if upper, err = appendNumbers(upper[:0], t, side, width); err != nil {
			return err
		}
		return k.emitCondensed(label, nil, upper)
	})
}
