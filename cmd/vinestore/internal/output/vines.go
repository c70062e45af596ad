package output

import (
	"io"
	"iter"

	"github.com/parquet-go/parquet-go"
)

// A Point is where a vine is at one version.
type Point struct {
	Vine    int64   `parquet:"vine"`
	Dim     int32   `parquet:"dim"`
	Frame   float64 `parquet:"frame"`
	Version int64   `parquet:"version"`
	Birth   float64 `parquet:"birth"`
	Death   float64 `parquet:"death"`
}

// Vines prints points as CSV, JSONL or Parquet, in memory that does not grow with
// their number.
func Vines(w io.Writer, format Format, points iter.Seq2[Point, error]) error {
	if format == Parquet {
		return parquetPoints(w, points)
	}
	s := newSheet(w, format, layout{columns: []string{"vine", "dim", "frame", "version", "birth", "death"}})
	for p, err := range points {
		if err != nil {
			return err
		}
		s.integer(p.Vine)
		s.integer(int64(p.Dim))
		s.number(p.Frame)
		s.integer(p.Version)
		s.number(p.Birth)
		if s.number(p.Death); !s.endRow() {
			break
		}
	}
	return s.close()
}

// The Parquet writer holds one row group in memory, and takes rows in batches.
const rowGroupLength, batchLength = 1 << 19, 4096

func parquetPoints(w io.Writer, points iter.Seq2[Point, error]) error {
	file := parquet.NewGenericWriter[Point](w, parquet.Compression(&parquet.Snappy), parquet.MaxRowsPerRowGroup(rowGroupLength))
	batch := make([]Point, 0, batchLength)
	for p, err := range points {
		if err != nil {
			return err
		}
		if batch = append(batch, p); len(batch) < batchLength {
			continue
		}
		if _, err := file.Write(batch); err != nil {
			return err
		}
		batch = batch[:0]
	}
	if _, err := file.Write(batch); err != nil {
		return err
	}
	return file.Close()
}
