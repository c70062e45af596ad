package formats

import (
	"math"

	"github.com/vinestore/vinestore/engine/timeline"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/roles"
	"github.com/vinestore/vinestore/input/internal/source"
	"github.com/vinestore/vinestore/input/internal/sparsefile"
	"github.com/vinestore/vinestore/input/internal/vertexname"
)

// readSparse reads a sparse matrix of SciPy as a matrix without names. Each stored entry is an edge, a 0 too.
func readSparse(r *Reader, c *source.Content) error {
	o := &r.Options
	if o.Columns != "" || o.Format != "" && o.Format != option.Matrix && o.Format != option.Edges {
		return c.Fail("this is a sparse matrix, so it takes no {columns}, and no {format} but matrix")
	}
	m, err := c.Sparse()
	switch {
	case err != nil:
		return err
	case m.Rows != m.Columns && !o.Bipartite:
		return c.Fail("its matrix is %d×%d, and that of a graph is square"+bipartiteAdvice, m.Rows, m.Columns)
	case max(m.Rows, m.Columns)-2*len(m.Entries) > maxIsolated:
		return c.Fail("its matrix is %d×%d, so more than the limit of %d vertices have no edge", m.Rows, m.Columns, maxIsolated)
	case m.Rows == 0:
		return c.Fail("its matrix is empty")
	}
	o.Format, r.Kind = option.Matrix, roles.KindWeights
	firstColumn := r.nameSparse(m)
	blanks, zeros := 0, 0
	for _, e := range m.Entries {
		s := timeline.Span{U: e.Row, V: firstColumn + e.Column, Start: e.Value}
		switch {
		case s.U == s.V, e.Value == 0 && o.Zero == option.ZeroAbsent:
			continue
		case math.IsNaN(e.Value):
			blanks++
			continue
		case math.IsInf(e.Value, -1) && !o.Descending:
			return c.Fail("in row %d and column %d, an edge cannot enter at minus infinity", e.Row, e.Column)
		case e.Value == 0:
			zeros++
		}
		r.Spans = append(r.Spans, s)
	}
	noteBlanks(r.Rows, blanks)
	if o.Zero == "" {
		r.Notes.Count(zeros, "took %s for a weight; with {zero absent} it is no edge", "stored zero")
	}
	r.dropMirrors()
	r.DeclareAll()
	return nil
}

// nameSparse names the rows and columns by their numbers, and returns the id of the first column.
func (r *Reader) nameSparse(m sparsefile.Matrix) (firstColumn int32) {
	r.pairs.bipartite, r.Unnamed = r.Options.Bipartite, !r.Options.Bipartite
	if r.Unnamed {
		r.Names.IDs(vertexname.Numerals(m.Rows))
		return 0
	}
	for side, size := range []int{m.Rows, m.Columns} {
		for _, number := range vertexname.Numerals(size) {
			r.Names.ID(sidePrefixes[side] + number)
		}
	}
	return int32(m.Rows)
}
