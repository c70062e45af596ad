package frames

import (
	"math"
	"slices"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/input/internal/npy"
	"github.com/vinestore/vinestore/input/internal/raster"
	"github.com/vinestore/vinestore/input/internal/source"
	"github.com/vinestore/vinestore/input/internal/table"
)

// A gridText reads images that are written as rows of numbers, with an empty line or a comment
// between two frames.
type gridText struct {
	*gridReader
	file  *source.Member
	table *table.Reader

	header []string // above each frame, or nil
	index  int      // columns at the left that name the rows
	width  int      // of the rows, with those columns

	pixels []float64 // of the frame that is being read
	parted bool      // the file has shown that it holds several frames
}

func (s *gridReader) readGridText(m *source.Member) error {
	t, err := m.NumberRows(s.options)
	if err != nil {
		return err
	}
	if err := s.refuseTimeAxis(s.rasterFile(m), "text"); err != nil {
		return err
	}
	g := &gridText{gridReader: s, file: m, table: t}
	rows := t.Sample().Rows
	g.width = table.Widest(rows)
	if len(rows) > 0 {
		g.findMargins(firstImage(rows))
		g.noteTrailingDelimiter(firstImage(rows))
	}
	if g.header != nil {
		if err := t.Next(); err != nil {
			return err
		}
	}
	t.KeepGapRows = true
	lineAbove := t.Line
	err = t.Each(func() error {
		afterBreak := t.Line > lineAbove+1
		lineAbove = t.Line
		return g.readRow(afterBreak)
	})
	if err != nil {
		return err
	}
	return g.endFrame()
}

// firstImage returns the rows before an empty line, or before the first row comes again.
func firstImage(rows []table.Row) []table.Row {
	for i := 1; i < len(rows); i++ {
		if rows[i].Line > rows[i-1].Line+1 || slices.Equal(rows[i].Cells, rows[0].Cells) {
			return rows[:i]
		}
	}
	return rows
}

// findMargins works out whether the image has a header and an index, as pandas and R write
// them. Numbers that could as well be pixels stay pixels, with a note.
func (g *gridText) findMargins(rows []table.Row) {
	top, body := rows[0], rows[1:]
	names, hasCorner := top.Cells, top.Cells[0] == ""
	if hasCorner {
		names = names[1:]
	}
	roomForIndex := hasCorner || top.Width == g.width-1
	numbered := table.CountUp(names, 0) || table.AreDefaultNames(names)
	worded := len(names) > 1 && !slices.ContainsFunc(names, func(cell string) bool { return !table.IsWord(cell) })
	switch given := g.options.HeaderOf(g.table); {
	case given == "no":
	case g.file.FromPython:
		g.header, g.index = top.Cells, g.file.Preamble.Index
	case given == "yes", worded, numbered && roomForIndex && table.CountsRows(body, 0):
		g.header = top.Cells
		if roomForIndex || len(body) > 0 && table.IsWord(body[0].Cell(0)) {
			g.index = 1
		}
	case len(names) > 1 && (numbered || hasCorner && table.CountUp(names, 1)):
		g.notes.Addf("line %d is read as pixels, but may number the columns, as pandas does; if so, pass {header yes}", top.Line)
	case len(rows) > 2 && g.width > 1 && top.Cells[0] == "0" && table.CountsRows(rows, 0):
		g.notes.Addf("the first column is read as pixels, but may number the rows, as pandas does; if so, save the grid with index=False")
	}
}

// noteTrailingDelimiter notes an empty last column. It stays, since pandas writes a column of NaN in the same way.
func (g *gridText) noteTrailingDelimiter(rows []table.Row) {
	if g.width > 1 && !slices.ContainsFunc(rows, func(row table.Row) bool { return len(row.Cells) >= g.width }) {
		g.notes.Addf("each row ends with a delimiter, so the grid has a last column of absent pixels, which changes no bar")
	}
}

// readRow takes the current row, which may stand below an empty line or a comment.
func (g *gridText) readRow(afterBreak bool) (err error) {
	t := g.table
	onlyGaps, guessed := len(t.Fields) == 0, t.Header == ""
	// A spreadsheet saves an empty line as a row of gaps. Once the height of a frame is known, there is no doubt.
	divides := guessed && (onlyGaps && g.isWhole() || g.repeatsHeader())
	if len(g.pixels) > 0 && (divides || guessed && afterBreak) {
		g.parted = true
		if err := g.endFrame(); err != nil {
			return err
		}
	}
	switch {
	case divides:
		return nil
	case len(g.pixels) > engine.MaxEvents:
		return t.LineError(t.Line, "makes the grid too large; put an empty line between two frames")
	case onlyGaps && guessed && g.fresh:
		g.notes.Addf("line %d has only gaps, and is a row of absent pixels; to part two frames there, leave the line empty", t.Line)
	}
	g.pixels, err = appendNumbers(g.pixels, t, g.index, g.width)
	return err
}

// isWhole reports whether the frame has as many pixels as those of the series.
func (g *gridText) isWhole() bool {
	return !g.fresh && int64(len(g.pixels)) == npy.Shape(g.series.Grid).Size()
}

func (g *gridText) repeatsHeader() bool {
	return g.header != nil && slices.EqualFunc(g.table.Fields, g.header, func(field []byte, cell string) bool { return table.Clean(field) == cell })
}

// endFrame emits the frame that is being read, if it has a row.
func (g *gridText) endFrame() (err error) {
	if len(g.pixels) == 0 {
		return nil
	}
	f := engine.Frame{Values: g.pixels}
	if !g.parted {
		f.Label = g.file.Label
	}
	columns := g.width - g.index
	shape := npy.Shape{len(g.pixels) / columns, columns}
	g.pixels = nil
	if columns == 1 && g.header == nil && g.options.HeaderOf(g.table) == "" && !slices.Equal(shape, g.series.Grid) {
		if shape, f.Values, err = g.readPerseus(f.Values); err != nil {
			return err
		}
	}
	if f.Values, err = g.rasterFile(g.file).PickInterleaved(f.Values, 1, raster.Grey); err != nil {
		return err
	}
	return g.emitGrid(g.file, shape, f)
}

// readPerseus returns the grid that a column of numbers stands for. In the format of Perseus and
// GUDHI those are the number of axes, the length of each from the one that varies fastest, and
// then the values. Any other column is an image that is one pixel wide.
func (g *gridText) readPerseus(column []float64) (shape npy.Shape, values []float64, err error) {
	const mostAxes = 3
	asImage := npy.Shape{len(column), 1}
	isLength := func(x float64) bool { return x == math.Floor(x) && x != 0 && math.Abs(x) <= engine.MaxEvents }
	if !isLength(column[0]) || column[0] < 2 || int(column[0])+1 >= len(column) {
		return asImage, column, nil
	}
	lengths, values := column[1:1+int(column[0])], column[1+int(column[0]):]
	if slices.ContainsFunc(lengths, func(x float64) bool { return !isLength(x) }) {
		return asImage, column, nil
	}
	size := 1.0
	for _, length := range slices.Backward(lengths) {
		shape, size = append(shape, int(math.Abs(length))), size*math.Abs(length)
	}
	const otherwise = "; to read the numbers as one column of pixels, pass {header no}"
	switch {
	case size != float64(len(values)):
		if len(shape) <= mostAxes && slices.Min(shape) > 1 {
			g.notes.Addf("read the numbers as one column of pixels; they start as a file of Perseus does, but its grid of %s would have %.0f values and not %d",
				shape, size, len(values))
		}
		return asImage, column, nil
	case len(shape) > mostAxes:
		return nil, nil, g.file.Fail("it is a grid of Perseus with %d axes, and at most %d are read"+otherwise, len(shape), mostAxes)
	case slices.Min(lengths) < 0:
		return nil, nil, g.file.Fail("it is a grid of Perseus with a negative length, which makes it periodic, and that is not read" + otherwise)
	}
	g.notes.Addf("read as a grid of %s in the format of Perseus"+otherwise, shape)
	if slices.Contains(values, -1) {
		g.notes.Addf("-1 is a value here, as in GUDHI; if it marks an absent pixel, as in Perseus, write inf")
	}
	for i, x := range values {
		if math.IsInf(x, 1) {
			values[i] = math.NaN()
		}
	}
	return shape, values, nil
}
