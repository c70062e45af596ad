package frames

import (
	"cmp"
	"math"
	"slices"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/input/internal/build"
	"github.com/vinestore/vinestore/input/internal/formats"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/npy"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/source"
	"github.com/vinestore/vinestore/input/internal/vertexname"
)

// holdsMatrices reports whether a file is a stack of matrices, in which 0 is a weight by default. If each of
// several files is one square matrix, they are read as graphs, in which it is no edge.
func (s *emitter) holdsMatrices(m *source.Member) bool {
	switch {
	case s.options.Format != option.Matrix:
		return false
	case !s.fresh:
		return !s.series.Changing
	case !s.walk.Several, m.Packed:
		return true
	}
	shape, _ := m.PeekShape() // Either reader reports a bad header.
	return shape != nil && (len(shape) != 2 || s.options.TimeAxis != "" || shape[0] != shape[1] && !s.options.Bipartite)
}

// A matrixStack turns square matrices into weights on the edges of one complete graph. The reader of a
// single matrix, in package formats, says why that is another.
type matrixStack struct {
	*emitter
	file *source.Member
	size int
	rows []int32 // for each vertex, its row and column
	// fromTable says that the file has two axes, so that nothing but its count of rows says that it holds matrices.
	fromTable bool
}

// otherShapes ends a refusal of rows that make no square matrices.
const otherShapes = "; if each column is a signal, pass {format signals} {window N}"

func (k *matrixStack) readArray(m *source.Member, array *npy.Array) error {
	whole := slices.Clone(array.Shape())
	given, err := k.moveTimeFirst(m, array)
	if err != nil {
		return err
	}
	shape := array.Shape()
	frameAxes, emit := 2, k.emitMatrix
	switch last := len(shape) - 1; {
	case len(shape) == 1 || len(shape) == 2 && (given || shape[0] != shape[1]):
		frameAxes, emit, k.size = 1, k.emitCondensed, sizeOfCondensed(shape[last])
		if k.size == 0 {
			return m.Fail("its array is %s, and matrices are T×n×n, or T×n(n−1)/2 in SciPy's condensed form"+otherShapes+", and for an image {format grid}", whole)
		}
	case len(shape) != 2 && len(shape) != 3:
		return m.Fail("its array is %s, and matrices are T×n×n", whole)
	case shape[last] == shape[last-1]:
		k.size, k.fromTable = shape[last], len(whole) == 2
	case !given && shape[0] == shape[1]:
		k.notes.Addf("the array is %s, so its last axis counts the frames", whole)
		array.Transpose()
		k.size = array.Shape()[2]
	default:
		return m.Fail("its array is %s, and matrices are T×n×n; images take {format grid}, and coordinates {format points}", whole)
	}
	if err := k.checkSize(); err != nil {
		return err
	}
	names := m.Preamble.Names
	if names != nil && len(names) != k.size {
		return m.Fail("its matrices have %s, and it gives %s", message.Counted(k.size, "row"), message.Counted(len(names), "name"))
	}
	return m.EachSlice(array, frameAxes, true, func(label string, numbers []float64) error {
		err := emit(label, names, numbers)
		names = nil // The next is laid out as this one.
		return err
	})
}

// sizeOfCondensed returns the number of vertices that have so many pairs, or 0 if none has.
func sizeOfCondensed(pairs int) int {
	if n := int(math.Ceil(math.Sqrt(2 * float64(max(pairs, 1))))); pairs > 0 && n*(n-1)/2 == pairs {
		return n
	}
	return 0
}

// emitCondensed emits the entries above the diagonal of a matrix, which come row by row.
func (k *matrixStack) emitCondensed(label string, names []string, upper []float64) error {
	n := k.size
	k.notes.Addf("read each row as the pairs of %d vertices, in the order of SciPy's squareform: 0–1, 0–2 and so on"+otherShapes, n)
	matrix := make([]float64, n*n)
	for u := range n {
		for v := u + 1; v < n; v++ {
			matrix[u*n+v], matrix[v*n+u], upper = upper[0], upper[0], upper[1:]
		}
	}
	return k.emitMatrix(label, names, matrix)
}

func (k *matrixStack) checkSize() error {
	switch n := int64(k.size); {
	case n <= 0 || n*(n+1)/2 > engine.MaxEvents:
		return k.file.Fail("it claims matrices of %d×%d, and a graph has from 1 to %d vertices and edges", n, n, engine.MaxEvents)
	case !k.fresh && !k.series.Graph.OnEdges:
		return k.file.Fail("its frames weigh edges, and the series has values on its vertices; leave out {format}")
	case !k.fresh && k.series.Changing:
		return k.file.Fail("its frames share one graph, and those of the series each have their own; leave out {format}")
	case !k.fresh && k.size != len(k.series.Graph.Names):
		return k.file.Fail("its graphs are of size %d, and the series has %d vertices", n, len(k.series.Graph.Names))
	}
	return nil
}

// place finds the row of each vertex. If the matrix has no names, those of Options.Nodes stand for them.
func (k *matrixStack) place(names []string) (err error) {
	g := &k.series.Graph
	if names == nil {
		if names, err = formats.DeclaredNames(k.walk.Context, &k.options); err != nil {
			return err
		} else if names != nil && len(names) != k.size {
			return k.file.Fail("its graphs are of size %d, and {nodes} has %s for them", k.size, message.Counted(len(names), "name"))
		}
	}
	if names == nil {
		names = g.Names
		if k.fresh {
			names = vertexname.Numerals(k.size)
		} else if !slices.Equal(names, vertexname.Numerals(k.size)) {
			k.notes.Addf("the file has no names, so its columns are taken as %s", message.ShowAll(names))
		}
	}
	set := vertexname.NewSet(nil, k.options.ExactNames)
	if _, fault := set.AddMargin("", names); fault != "" {
		return k.file.Fail("%s", fault)
	}
	if k.fresh {
		sorted := make([]string, 0, k.size)
		for _, row := range vertexname.NaturalOrder(set.List) {
			sorted = append(sorted, set.List[row])
		}
		k.fix(sorted, allPairs(k.size), true)
	}
	k.rows = k.rows[:0]
	for _, name := range g.Names {
		k.rows = append(k.rows, set.LookUp(name))
		if k.rows[len(k.rows)-1] < 0 {
			return k.file.Fail("it has no column for the vertex %s", message.Show(name))
		}
	}
	return nil
}

func allPairs(n int) [][2]int32 {
	pairs := make([][2]int32, 0, n*(n-1)/2)
	for u := range int32(n) {
		for v := u + 1; v < int32(n); v++ {
			pairs = append(pairs, [2]int32{u, v})
		}
	}
	return pairs
}

// emitMatrix emits a matrix in C order. Without names, it is laid out as the one before.
func (k *matrixStack) emitMatrix(label string, names []string, matrix []float64) error {
	k.label = label
	if k.rows == nil || names != nil {
		if err := k.place(names); err != nil {
			return err
		}
	}
	edges, rows, n := k.series.Graph.Edges, k.rows, k.size
	weights, plain := make([]float64, len(edges)), !k.options.Combines()
	for i, e := range edges {
		u, v := int(rows[e[0]]), int(rows[e[1]])
		weights[i] = matrix[u*n+v]
		if weights[i]-matrix[v*n+u] != 0 { // They differ, or are not finite.
			plain = false
		}
	}
	if !plain {
		if err := k.reconcile(weights, matrix); err != nil {
			return err
		}
	}
	f := engine.Frame{Label: label, Values: weights}
	k.resolveGaps(&f, option.MissingAbsent)
	k.resolveZeros(f.Values) // They come second, since a 0 that is no edge is no gap to fill.
	return k.emit(k.file.File.Name, engine.SeriesFrame{Frame: f})
}

// resolveZeros makes the edges of weight 0 absent if the options say so, and notes many of them if those say nothing.
func (k *matrixStack) resolveZeros(weights []float64) {
	zeros := 0
	for i, w := range weights {
		if w != 0 {
			continue
		}
		zeros++
		if k.options.Zero == option.ZeroAbsent {
			weights[i] = math.NaN()
		}
	}
	if k.options.Zero == "" && 2*zeros > len(weights) {
		k.notes.Addf("the matrices are mostly 0, which is a weight here and no edge in a plain import; for no edge, pass {zero absent}")
	}
}

// reconcile gives each edge the first of its two entries to enter or their combination, or NaN if neither enters.
func (k *matrixStack) reconcile(weights, matrix []float64) error {
	const rounding = 1e-6
	g, n := &k.series.Graph, k.size
	sign := 1.0
	if g.Descending {
		sign = -1
	}
	zeroIsAbsent := k.options.Zero == option.ZeroAbsent
	if !zeroIsAbsent && k.options.Combine != option.CombineSum && fillEmptyTriangle(matrix, n) { // Else its zeros do no harm.
		k.notes.Count(1, "in %s all was 0 on one side of the diagonal, so the other side gave the weights", "frame")
	}
	unequal := 0
	for i, e := range g.Edges {
		u, v := int(k.rows[e[0]]), int(k.rows[e[1]])
		a, b := matrix[u*n+v], matrix[v*n+u]
		switch {
		case !g.Descending && (math.IsInf(a, -1) || math.IsInf(b, -1)):
			return k.file.Fail("%s cannot enter at minus infinity; write NaN or inf for no edge", describeCarrier(g, int32(i)))
		case zeroIsAbsent && formats.IsFinite(a+b) && (a == 0 || b == 0):
			weights[i] = a + b
		case formats.IsFinite(a) && formats.IsFinite(b) && k.options.Combines():
			if weights[i] = build.CombineWeights([]float64{a, b}, k.options.Combine); !formats.IsFinite(weights[i]) {
				return k.file.Fail("the two weights of %s add up to more than %g", describeCarrier(g, int32(i)), math.MaxFloat64)
			}
		case formats.IsFinite(a) && formats.IsFinite(b):
			weights[i] = sign * min(sign*a, sign*b)
			if math.Abs(a-b) > rounding*max(math.Abs(a), math.Abs(b), rounding) {
				unequal++
			}
		case formats.IsFinite(a):
			weights[i] = a
		case formats.IsFinite(b):
			weights[i] = b
		default:
			weights[i] = math.NaN()
		}
	}
	k.notes.Count(unequal, "the matrices are not symmetric in %s; the first weight to enter counts, unless you pass {combine mean} or another rule", "pair")
	if 2*unequal > len(weights) && k.fromTable && !hasEvenDiagonal(matrix, n) {
		k.notes.Addf("these rows hardly look like matrices" + otherShapes)
	}
	return nil
}

// hasEvenDiagonal reports whether the diagonal has one value throughout, as that of distances or correlations does.
func hasEvenDiagonal(matrix []float64, n int) bool {
	for i := range n {
		if cmp.Compare(matrix[i*n+i], matrix[0]) != 0 {
			return false
		}
	}
	return true
}

// fillEmptyTriangle mirrors a matrix such as numpy.triu leaves, and reports whether it was one.
func fillEmptyTriangle(matrix []float64, n int) bool {
	upper, lower := false, false
	for u := 0; u < n && (!upper || !lower); u++ {
		for v := range u {
			upper, lower = upper || matrix[v*n+u] != 0, lower || matrix[u*n+v] != 0
		}
	}
	if upper == lower || n < formats.SmallestTriangle {
		return false
	}
	for u := range n {
		for v := range u {
			weight := matrix[u*n+v] + matrix[v*n+u]
			matrix[u*n+v], matrix[v*n+u] = weight, weight
		}
	}
	return true
}
