package formats

import (
	"fmt"
	"slices"

	"github.com/vinestore/vinestore/engine/timeline"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/source"
	"github.com/vinestore/vinestore/input/internal/table"
)

var matrixFormat = format{name: option.Matrix, looks: looksLikeMatrix, read: readMatrix}

// A matrixReader reads a file that is one matrix. The first row and column may be names or weights, and
// where the names are numbers only the final count of rows can tell. So it keeps the entries by their row
// and column in the file, and names them at the end. By default 0 is no edge here, as in an adjacency
// matrix, and takes no memory.
//
// A stack of matrices has another reader, in package frames. That one must settle the names from the first
// two rows, since it hands on each matrix as it ends, and by default 0 is a weight there, since the frames
// of a series share their edges.
type matrixReader struct {
	*Reader
	top     table.Row
	side    []string // the first cell of each row
	width   int
	entries []timeline.Span
	faults  []matrixFault
	ragged  bool // rows may stop at the diagonal
	blanks  int  // gaps, but for those that are among the faults
}

// A matrixFault is a cell that is no number. That is fine if it turns out to be a name or on the diagonal.
type matrixFault struct {
	row, column int
	err         error // nil for a gap
}

func readMatrix(r *Reader, sample table.Sample) error {
	rows := belowTitles(sample.Rows)
	if len(rows) == 0 {
		return nil
	}
	if titles := len(sample.Rows) - len(rows); titles > 0 {
		r.Notes.Addf("took the %s above line %d for titles", message.Counted(titles, "row"), rows[0].Line)
	}
	if err := r.Table.SkipTo(rows[0].Line); err != nil {
		return err
	}
	if step := triangleOf(rows); step != 0 && !r.Options.Bipartite {
		return readTriangle(r, rows, step)
	}
	r.pairs.bipartite = r.Options.Bipartite
	m := &matrixReader{Reader: r, top: rows[0], width: matrixWidth(rows)}
	m.ragged = len(rows) > 2 && rows[1].Width < m.width-1 && rows[2].Width == rows[1].Width+1
	if len(rows) == 2 && m.top.Cells[0] == "" { // The only entry is on the diagonal, and may be empty.
		m.width = len(m.top.Cells)
	}
	if err := r.eachRow(m.readRow); err != nil {
		return err
	}
	return m.finish()
}

func (m *matrixReader) readRow() error {
	t, row := m.Table, len(m.side)
	if row > 0 && len(t.Fields) > m.width || row > 0 && len(t.Fields) < m.width-1 && t.Width < m.width && !m.ragged {
		return t.LineError(t.Line, fmt.Sprintf("has %s, and the matrix has %d", message.Counted(len(t.Fields), "column"), m.width))
	}
	if len(m.entries) > MaxRows {
		return t.LineError(t.Line, fmt.Sprintf("is past the limit of %d entries", MaxRows))
	} else if row > m.width && !m.pairs.bipartite {
		return t.LineError(t.Line, "is a row too many for a square matrix of "+message.Counted(m.width, "column").String()+bipartiteAdvice)
	}
	zeroWeighs := m.Options.Zero == option.ZeroWeight
	for column := range m.width {
		if field := t.Field(column); len(field) == 1 && field[0] == '0' && !zeroWeighs {
			continue
		}
		if t.IsGap(column) {
			if near := row-column >= -1 && row-column <= 1; column >= t.Width && !near && row > 0 && !m.ragged {
				return t.CellError(column, "the number is missing")
			} else if near || row == 0 || column == 0 {
				m.faults = append(m.faults, matrixFault{row, column, nil})
			} else {
				m.blanks++
			}
			continue
		}
		w, err := t.Weight(column, m.Options.Descending)
		switch {
		case err != nil && (row == 0 || column == 0 || len(m.faults) < 12*m.width):
			m.faults = append(m.faults, matrixFault{row, column, err})
		case err != nil:
			return err
		case w != 0 || zeroWeighs:
			m.entries = append(source.RoomFor(m.entries, m.file), timeline.Span{U: int32(row), V: int32(column), Start: w})
		}
	}
	for column := range t.Fields {
		if _, err := t.Text(column); err != nil {
			return err
		} else if row > 0 {
			break
		}
	}
	m.side = append(m.side, table.Clean(t.Fields[0]))
	return nil
}

const bipartiteAdvice = "; if its rows and columns are different things, pass {bipartite}"

// noteBlanks counts the gaps off the diagonal of a matrix.
func noteBlanks(r *Rows, n int) { r.Notes.Count(n, "took %s for no edge", "empty or missing cell") }

func (m *matrixReader) finish() error {
	top, side, err := m.margins()
	if err != nil {
		return err
	}
	columnIDs, rowIDs, err := m.vertices(top, side)
	if err != nil {
		return err
	}
	inside := func(row, column int) bool {
		return row >= top && column >= side && rowIDs[row-top] != columnIDs[column-side]
	}
	for _, f := range m.faults {
		if !inside(f.row, f.column) {
			continue
		} else if f.err != nil {
			return f.err
		}
		m.blanks++
	}
	noteBlanks(m.Rows, m.blanks)
	m.Spans = m.entries[:0]
	for _, e := range m.entries {
		if inside(int(e.U), int(e.V)) {
			m.Spans = append(m.Spans, timeline.Span{U: rowIDs[int(e.U)-top], V: columnIDs[int(e.V)-side], Start: e.Start})
		}
	}
	m.joinHalves()
	m.DeclareAll()
	return nil
}

// joinHalves drops the entries of a matrix that say nothing new about their pair. The spans go
// from row to column. Those that stay may still repeat a pair, with another weight.
func (r *Reader) joinHalves() {
	o := &r.Options
	if o.Zero == option.ZeroWeight && !r.pairs.bipartite && len(r.Names.List) >= SmallestTriangle {
		r.dropEmptyTriangle()
	}
	r.dropMirrors()
}

// SmallestTriangle is the size from which a matrix that is all 0 on one side of its diagonal is
// taken to give only the other side. A smaller one may be so by chance.
const SmallestTriangle = 4

// dropEmptyTriangle drops the zeros that numpy.triu leaves on one side of the diagonal.
func (r *Reader) dropEmptyTriangle() {
	var upper, lower bool // an entry there is not 0
	for _, s := range r.Spans {
		upper, lower = upper || s.U < s.V && s.Start != 0, lower || s.U > s.V && s.Start != 0
	}
	if upper == lower {
		return
	}
	entries := len(r.Spans)
	r.Spans = slices.DeleteFunc(r.Spans, func(s timeline.Span) bool { return s.U < s.V != upper })
	if len(r.Spans) < entries {
		r.Notes.Addf("all was 0 on one side of the diagonal, so the other side gave the weights")
	}
}

// dropMirrors drops each entry that only repeats the one across the diagonal.
func (r *Reader) dropMirrors() {
	if r.Options.Combines() { // In a sum, two equal entries count twice.
		return
	}
	for i, e := range r.Spans {
		r.Spans[i] = timeline.Span{U: min(e.U, e.V), V: max(e.U, e.V), Start: e.Start, End: e.Start}
	}
	r.Spans = timeline.Merge(r.Spans, len(r.Names.List))
}
