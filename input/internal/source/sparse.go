package source

import (
	"github.com/vinestore/vinestore/input/internal/cells"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/sparsefile"
)

// sparseTable refuses a sparse matrix wherever rows are wanted. Package formats reads one as a graph.
var sparseTable = typedTable{
	holds: (*Content).IsSparse,
	open: func(c *Content, _ option.Options) (func(*cells.Writer) error, error) {
		return nil, c.Fail("this is a sparse matrix, which is read only as a graph of its own; for other uses, save its .toarray() with numpy.save")
	},
}

// IsSparse reports whether the content is a sparse matrix of SciPy.
func (c *Content) IsSparse() bool { return c.Archive != nil && sparsefile.Holds(c.Archive) }

// Sparse reads such a matrix.
func (c *Content) Sparse() (sparsefile.Matrix, error) {
	c.Archive.Context = c.ctx
	return sparsefile.Read(c.Archive, c.File.Name)
}
