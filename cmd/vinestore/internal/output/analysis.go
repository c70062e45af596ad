package output

import (
	"bufio"
	"io"
	"iter"

	"codeberg.org/sbinet/npyio/npy"
	"gonum.org/v1/gonum/mat"

	"github.com/vinestore/vinestore/store"
)

// A Heading says where rows about several versions come from. A JSON document starts with it.
type Heading struct {
	Dataset string
	// With, if not empty, is a second dataset.
	With string
	// Dates says that values are Unix times.
	Dates bool
}

func (h Heading) layout(key string, columns ...string) layout {
	head := appendJSON([]byte(`"dataset":`), h.Dataset)
	if h.With != "" {
		head = appendJSON(append(head, `,"with":`...), h.With)
	}
	return layout{head, key, columns, h.Dates}
}

// A Distance is the distance between the bars of one dimension at two versions.
type Distance struct {
	VersionA int64   `parquet:"version_a"`
	VersionB int64   `parquet:"version_b"`
	FrameA   float64 `parquet:"frame_a"`
	FrameB   float64 `parquet:"frame_b"`
	Dim      int32   `parquet:"dim"`
	Distance float64 `parquet:"distance"`
}

// Distances prints a Table, CSV, JSON or Parquet.
func Distances(w io.Writer, format Format, from Heading, rows iter.Seq2[Distance, error]) error {
	l := from.layout("distances", "version_a", "version_b", "frame_a", "frame_b", "dim", "distance")
	return streamRows(w, format, l, rows, func(s *printer, d Distance) {
		s.integer(d.VersionA)
		s.integer(d.VersionB)
		s.number(d.FrameA)
		s.number(d.FrameB)
		s.integer(int64(d.Dim))
		s.number(d.Distance)
	})
}

// DistanceMatrix prints a square NPY array. The rows are those of all pairs in one
// dimension, in the order of store.PairsAll.
func DistanceMatrix(w io.Writer, rows iter.Seq2[Distance, error]) error {
	// The size is not known until the first row of the matrix is complete, so top collects that row.
	var first Distance
	var matrix *mat.Dense
	top := []float64{0}
	i, j := 1, 2
	for d, err := range rows {
		if err != nil {
			return err
		}
		if len(top) == 1 || d.VersionA == first.VersionA && d.FrameA == first.FrameA {
			first, top = d, append(top, d.Distance)
			continue
		}
		if matrix == nil {
			matrix = borderedMatrix(top)
		}
		matrix.Set(i, j, d.Distance)
		matrix.Set(j, i, d.Distance)
		j++
		if j == len(top) {
			i, j = i+1, i+2
		}
	}
	if matrix == nil {
		matrix = borderedMatrix(top)
	}
	buffered := bufio.NewWriterSize(w, bufferSize)
	if err := npy.Write(buffered, matrix); err != nil {
		return err
	}
	return buffered.Flush()
}

// borderedMatrix returns a square of zeros with a first row and column.
func borderedMatrix(border []float64) *mat.Dense {
	matrix := mat.NewDense(len(border), len(border), nil)
	matrix.SetRow(0, border)
	matrix.SetCol(0, border)
	return matrix
}

// A Betti is the number of bars of one dimension that are alive at a value.
type Betti struct {
	Frame   float64 `parquet:"frame"`
	Version int64   `parquet:"version"`
	Dim     int32   `parquet:"dim"`
	Value   float64 `parquet:"value"`
	Betti   int64   `parquet:"betti"`
}

// BettiNumbers prints a Table, CSV, JSON or Parquet.
func BettiNumbers(w io.Writer, format Format, from Heading, rows iter.Seq2[Betti, error]) error {
	return streamRows(w, format, from.layout("betti", "frame", "version", "dim", "value", "betti"), rows, func(s *printer, b Betti) {
		s.number(b.Frame)
		s.integer(b.Version)
		s.integer(int64(b.Dim))
		s.value(b.Value)
		s.integer(b.Betti)
	})
}

// A BarSummary describes the bars of one dimension at one version.
type BarSummary struct {
	Frame    float64 `parquet:"frame"`
	Version  int64   `parquet:"version"`
	Dim      int32   `parquet:"dim"`
	Bars     int64   `parquet:"bars"`
	Infinite int64   `parquet:"infinite"`
	Total    float64 `parquet:"total"`
	Longest  float64 `parquet:"longest"`
	Entropy  float64 `parquet:"entropy"`
}

// Summaries prints a Table, CSV, JSON or Parquet.
func Summaries(w io.Writer, format Format, from Heading, rows iter.Seq2[BarSummary, error]) error {
	l := from.layout("summaries", "frame", "version", "dim", "bars", "infinite", "total", "longest", "entropy")
	return streamRows(w, format, l, rows, func(s *printer, r BarSummary) {
		s.number(r.Frame)
		s.integer(r.Version)
		s.integer(int64(r.Dim))
		s.integer(r.Bars)
		s.integer(r.Infinite)
		s.number(r.Total)
		s.number(r.Longest)
		s.number(r.Entropy)
	})
}

// A member is a vertex of a component.
type member struct {
	Vertex    string `parquet:"vertex"`
	Component int64  `parquet:"component"`
	Vine      *int64 `parquet:"vine,optional"`
}

// Components prints a row for each vertex, as a Table, CSV, JSON or Parquet.
func Components(w io.Writer, format Format, from Source, components []store.Component) error {
	members := func(yield func(member, error) bool) {
		for i, c := range components {
			m := member{Component: int64(i), Vine: nullableVine(c.Vine)}
			for _, m.Vertex = range c.Vertices {
				if !yield(m, nil) {
					return
				}
			}
		}
	}
	return streamRows(w, format, from.layout("vertices", "vertex", "component", "vine"), members, func(s *printer, m member) {
		s.text(m.Vertex)
		s.integer(m.Component)
		if m.Vine == nil {
			s.blank()
		} else {
			s.integer(*m.Vine)
		}
	})
}
