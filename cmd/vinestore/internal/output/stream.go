package output

import (
	"io"
	"iter"

	"github.com/parquet-go/parquet-go"
)

// streamRows is printRows for rows that may fail. It also prints Parquet, by the tags of the
// rows' type. Its memory does not grow with the number of rows.
func streamRows[T any](w io.Writer, format Format, l layout, rows iter.Seq2[T, error], fields func(*printer, T)) error {
	if format == Parquet {
		return parquetRows(w, rows)
	}
	s := newPrinter(w, format, l)
	for row, err := range rows {
		if err != nil {
			return err
		}
		fields(s, row)
		if !s.endRow() {
			break
		}
	}
	return s.close()
}

// convertRows is Convert for rows that may fail.
func convertRows[From, To any](rows iter.Seq2[From, error], f func(From) To) iter.Seq2[To, error] {
	return func(yield func(To, error) bool) {
		for row, err := range rows {
			if !yield(f(row), err) {
				return
			}
		}
	}
}

// The Parquet writer holds one row group in memory, and takes rows in batches.
const rowGroupLength, batchLength = 1 << 19, 4096

func parquetRows[T any](w io.Writer, rows iter.Seq2[T, error]) error {
	file := parquet.NewGenericWriter[T](w, parquet.Compression(&parquet.Snappy), parquet.MaxRowsPerRowGroup(rowGroupLength))
	batch := make([]T, 0, batchLength)
	for row, err := range rows {
		if err != nil {
			return err
		}
		batch = append(batch, row)
		if len(batch) < batchLength {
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
