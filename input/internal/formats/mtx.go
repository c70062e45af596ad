package formats

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vinestore/vinestore/engine/timeline"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/table"
)

var mtxFormat = format{name: option.Mtx, signed: isMtx, read: readMtx, spaced: true}

func isMtx(_ *table.Reader, top table.Sample) bool { return mtxBanner(top) != nil }

// mtxBanner returns the words after %%MatrixMarket, or nil.
func mtxBanner(sample table.Sample) []string {
	if len(sample.Comments) > 0 {
		if words := commentWords(sample.Comments[0]); len(words) > 0 && words[0] == "matrixmarket" {
			return words[1:]
		}
	}
	return nil
}

func readMtx(r *Reader, sample table.Sample) error {
	banner := mtxBanner(sample)
	if banner == nil {
		return r.Table.FileError("it lacks a first line such as %%MatrixMarket matrix coordinate real symmetric")
	}
	if len(banner) != 4 || banner[0] != "matrix" || banner[1] != "coordinate" && banner[1] != "array" ||
		!slices.Contains([]string{"real", "double", "integer", "pattern"}, banner[2]) || banner[3] != "general" && banner[3] != "symmetric" {
		return r.Table.LineError(sample.Comments[0].Line, "declares "+message.Show(strings.Join(banner, " "))+
			"; only general or symmetric matrices of real, integer or pattern entries are read")
	}
	m := &mtxReader{numberedReader: numberedReader{Reader: r}, dense: banner[1] == "array", pattern: banner[2] == "pattern", symmetric: banner[3] == "symmetric"}
	r.pairs.bipartite = r.Options.Bipartite
	if r.pairs.bipartite && m.symmetric {
		return r.Table.FileError("it is symmetric, so it takes no {bipartite}")
	} else if !m.dense {
		r.gaps.needed = []int{2}
	}
	if err := r.eachRow(m.readRow); err != nil {
		return err
	}
	noteBlanks(r.Rows, m.blanks)
	if r.Options.Zero == option.ZeroAbsent {
		r.Spans = slices.DeleteFunc(r.Spans, func(s timeline.Span) bool { return s.Start == 0 })
	}
	if !m.symmetric {
		r.joinHalves()
	} else if r.Options.Combines() {
		r.Spans = append(r.Spans, r.Spans...) // Each entry stands for its mirror image too.
	}
	return m.finish(m.found == m.entries)
}

// An mtxReader reads the Matrix Market format.
type mtxReader struct {
	numberedReader
	dense, pattern, symmetric bool
	blanks                    int // entries of a dense matrix that are gaps
	row, column               int // of the next entry of a dense matrix, from 0
}

func (m *mtxReader) readRow() error {
	t := m.Table
	switch {
	case m.line == 0:
		return m.readSize()
	case m.found == m.entries:
		return t.LineError(t.Line, fmt.Sprintf("is past the %d entries that line %d declares", m.entries, m.line))
	case !m.dense && !m.pattern && len(t.Fields) < 3:
		return t.CellError(len(t.Fields), "the entry has no value")
	case !m.dense:
		return m.readEntry(0, 2)
	case len(t.Fields) > 1:
		return tooWide(m.Table, 1)
	}
	switch {
	case m.row == m.column && !m.pairs.bipartite:
	case t.IsGap(0):
		m.blanks++
	default:
		w, err := t.Number(0) // This error cannot wait, since even the shape of the graph depends on which entries are 0.
		if err != nil {
			return err
		} else if w != 0 || m.Options.Zero == option.ZeroWeight {
			m.addEdge(timeline.Span{U: m.numbered(0, m.row+1), V: m.numbered(1, m.column+1), Start: m.weights.read(m.Table, 0)})
		}
	}
	m.found++
	m.row++
	if m.row == m.vertices {
		m.row, m.column = 0, m.column+1
		if m.symmetric {
			m.row = m.column
		}
	}
	return nil
}

func (m *mtxReader) readSize() error {
	t, entries := m.Table, 2
	if m.dense {
		entries = 1
	}
	if err := m.declare(0, entries); err != nil {
		return err
	}
	if columns, err := m.whole(1); err != nil {
		return err
	} else if columns > MaxRows {
		return t.LineError(t.Line, fmt.Sprintf("declares more than the limit of %d vertices or edges", MaxRows))
	} else if m.pairs.bipartite {
		m.columns = columns
	} else if columns != m.vertices {
		return t.LineError(t.Line, fmt.Sprintf("declares %d rows and %d columns; the matrix of a graph is square", m.vertices, columns)+bipartiteAdvice)
	}
	if m.dense {
		m.entries = m.vertices * m.sizes()[1]
	}
	if m.dense && m.symmetric {
		m.entries = (m.entries + m.vertices) / 2
	}
	return nil
}
