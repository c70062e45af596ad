package roles

import (
	"errors"
	"io"
	"slices"

	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/table"
	"github.com/vinestore/vinestore/input/internal/vertexname"
)

// A ValueHeader is what the header of a file of values says. A long file has a row for each value,
// and a wide one has a row for each frame and a column for each vertex.
type ValueHeader struct {
	Width  int
	Long   bool
	Unread []string // the headers of the columns that are left out

	// This is for a long file.

	At Layout

	// These are for a wide file.

	Columns  []int    // of each value of a frame
	Carriers []int32  // the vertex of each value, or nil if they are all the vertices in order
	Label    int      // the column of the frames' labels, or -1
	Index    bool     // the first column numbers the rows, and is not read
	Names    []string // of the vertices, if the graph is a matrix without names
	Isolated []string // vertices that the graph lacks, whose values come after the others
	// The header of the labels may be that of a vertex. It is in DoubtfulLabel if it could be one
	// without an edge, and in unknownVertex if it could be a misspelt one that has no other column.
	DoubtfulLabel, unknownVertex string
}

// OnEdges reports whether the values are those of edges.
func (f *ValueHeader) OnEdges() bool { return f.Long && f.At.Has(V) }

// CheckLabel refuses a number under a header that could be a misspelt vertex.
func (f *ValueHeader) CheckLabel(t *table.Reader) error {
	if f.unknownVertex != "" && table.KindOf(table.Clean(t.Field(f.Label))) == table.Number {
		return t.CellError(f.Label, "the graph has no vertex "+message.Show(f.unknownVertex)+"; if this column holds labels, head it frame")
	}
	return nil
}

// Explain adds advice to an error in the value at an index of a frame, if the graph lacks the vertex of
// that column.
func (f *ValueHeader) Explain(err error, index int) error {
	if isolated := index - len(f.Columns) + len(f.Isolated); isolated >= 0 {
		return message.Advise(err, "the graph has no vertex "+message.Show(f.Isolated[isolated])+", so if that column holds no values, pass {value-columns "+LeftOut{f.Isolated[isolated]}.Option()+"}")
	}
	return err
}

// maxComments is the most comment lines above the header of a file of values.
const maxComments = 10_000

// A valueHeaderFinder tries lines as the header.
type valueHeaderFinder struct {
	table   *table.Reader
	names   *vertexname.Set
	named   bool
	grows   bool // the header may bring vertices without edges
	choice  Choice
	leftOut LeftOut

	fault  error // of the line that came closest
	score  int
	widest [256]int // for each delimiter, the most cells in a line so far
}

// FindValueHeader reads up to the header of a file of values on a graph, and sets the delimiter. It knows
// the header by the vertices or roles that it names, so it waits for no row below. named is false if the
// graph is a matrix without names, and grows lets the header add vertices. columns is the option
// ValueColumns.
func FindValueHeader(t *table.Reader, names *vertexname.Set, named, grows bool, columns string) (f ValueHeader, err error) {
	finder := valueHeaderFinder{table: t, names: names, named: named, grows: grows, score: -1, fault: t.FileError("it has no header")}
	finder.leftOut, columns = CutLeftOut(columns)
	if finder.choice, err = ParseChoice("{value-columns}", columns); err != nil {
		return f, err
	}
	if _, unfit := LongSchema.Foreign(finder.choice.At); unfit {
		return f, message.OptionError("{value-columns} takes the roles frame, u, v and value")
	} else if missing, short := LongSchema.Lacks(finder.choice.At); short && finder.choice.ByPosition() {
		return f, message.OptionError("{value-columns} needs the role %s", missing)
	}
	for titles, comments := 0, 0; titles < HeaderReach && comments < maxComments; {
		line, comment, err := t.NextLine()
		switch {
		case errors.Is(err, io.EOF):
			return f, finder.fault
		case err != nil:
			return f, err
		case comment:
			if f, found := finder.tryComment(line); found {
				return f, nil
			}
			comments++
		default:
			if f, found, data := finder.tryLine(line); found {
				return f, nil
			} else if data {
				return f, finder.fault
			}
			titles++
		}
	}
	return f, finder.fault
}

// tryLine tries a line under each delimiter. data says that the line is mostly numbers,
// so that no header can follow.
func (ff *valueHeaderFinder) tryLine(line []byte) (f ValueHeader, found, data bool) {
	for _, delimiter := range ff.table.Delimiters() {
		cells := table.Split(line, delimiter)
		if len(cells) == 0 {
			continue
		}
		filled := slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return cell == "" })
		numbers := slices.DeleteFunc(slices.Clone(filled), func(cell string) bool { return !table.IsMeasure(cell) })
		numeric := 2*len(numbers) > len(filled)
		if numeric && ff.widest[delimiter] >= max(len(cells)-1, 2) {
			return f, false, true // The line above was a faulty header, and this is its first row.
		}
		f, score, err := ff.bind(cells)
		if err == nil {
			ff.table.Delimiter = delimiter
			return f, true, false
		}
		score = 2*score + min(len(cells)-1, 1)
		if score > ff.score {
			ff.fault, ff.score = err, score
		}
		data, ff.widest[delimiter] = data || numeric, max(ff.widest[delimiter], len(filled))
	}
	return f, false, data
}

// tryComment takes a comment for the header only if it names all the vertices, or the roles.
func (ff *valueHeaderFinder) tryComment(line []byte) (ValueHeader, bool) {
	for _, text := range [][]byte{table.Uncomment(line), line} {
		for _, delimiter := range ff.table.Delimiters() {
			cells := table.Split(text, delimiter)
			if len(cells) == 0 || ff.choice.ByPosition() {
				continue
			}
			if f, _, err := ff.bind(cells); err == nil && f.Carriers == nil && f.Names == nil && f.Isolated == nil {
				ff.table.Delimiter = delimiter
				return f, true
			}
		}
	}
	return ValueHeader{}, false
}

// ShiftRight moves every column one to the right, past a column of row names that has no header.
func (f *ValueHeader) ShiftRight() {
	f.Width++
	for r, column := range f.At {
		if f.Long && column >= 0 {
			f.At[r]++
		}
	}
	for i := range f.Columns {
		f.Columns[i]++
	}
	f.Label++ // Without a column of labels, the names of the rows serve.
}
