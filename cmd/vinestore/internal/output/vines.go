package output

import (
	"io"
	"iter"
	"slices"

	"github.com/vinestore/vinestore/store"
)

// A BarAt is a bar at one version.
type BarAt struct {
	store.Bar
	Frame   float64
	Version int64
}

// VineColumns say what the rows of Vines may hold.
type VineColumns struct {
	// Vineless says that some bars may have no vine. Parquet must know that before the first row.
	Vineless bool
	// Cells adds the creator and the destroyer.
	Cells bool
}

// Vines prints bars as CSV, JSONL or Parquet, in memory that does not grow with
// their number.
func Vines(w io.Writer, format Format, c VineColumns, bars iter.Seq2[BarAt, error]) error {
	switch {
	case format != Parquet:
	case c.Cells:
		return parquetRows(w, convertRows(bars, pointWithCellsOf))
	case c.Vineless:
		return parquetRows(w, convertRows(bars, nullablePointOf))
	default:
		return parquetRows(w, convertRows(bars, pointOf))
	}
	l := layout{columns: []string{"vine", "dim", "frame", "version", "birth", "death"}}
	if c.Cells {
		l.columns = append(l.columns, "creator", "destroyer")
	}
	return streamRows(w, format, l, bars, func(s *printer, b BarAt) {
		s.vine(b.Vine)
		s.integer(int64(b.Dim))
		s.number(b.Frame)
		s.integer(b.Version)
		s.number(b.Birth)
		s.number(b.Death)
		if c.Cells {
			s.cell(b.Creator)
			s.cell(b.Destroyer)
		}
	})
}

// A Point is a row of Parquet that says where a vine is at one version. The file records this type's name.
type Point struct {
	Vine int64 `parquet:"vine"`
	place
}

// A place is the columns that follow the vine.
type place struct {
	Dim     int32   `parquet:"dim"`
	Frame   float64 `parquet:"frame"`
	Version int64   `parquet:"version"`
	Birth   float64 `parquet:"birth"`
	Death   float64 `parquet:"death"`
}

func pointOf(b BarAt) Point {
	return Point{int64(b.Vine), place{int32(b.Dim), b.Frame, b.Version, b.Birth, b.Death}}
}

// A nullablePoint is a Point whose bar may have no vine.
type nullablePoint struct {
	Vine *int64 `parquet:"vine,optional"`
	place
}

func nullablePointOf(b BarAt) nullablePoint {
	return nullablePoint{nullableVine(b.Vine), pointOf(b).place}
}

// nullableVine makes store.NoVine nil.
func nullableVine(vine int) *int64 {
	if vine == store.NoVine {
		return nil
	}
	return new(int64(vine))
}

type pointWithCells struct {
	nullablePoint
	Creator   []string `parquet:"creator,list"`
	Destroyer []string `parquet:"destroyer,list"`
}

func pointWithCellsOf(b BarAt) pointWithCells {
	return pointWithCells{nullablePointOf(b), namesOf(b.Creator), namesOf(b.Destroyer)}
}

// namesOf returns the two names of an edge, the one of a vertex, or none for the zero Cell.
func namesOf(c store.Cell) []string {
	return slices.DeleteFunc([]string{c.U, c.V}, func(name string) bool { return name == "" })
}
