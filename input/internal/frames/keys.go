package frames

import (
	"errors"
	"fmt"
	"hash/maphash"
	"strconv"

	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/table"
)

const sortAdvice = "; from a pipe, the rows of a frame must stand together, so sort the file by frame, or give its path"

// frameKeys tells where one frame ends and the next begins, in a table with many rows a frame. The key of a
// row is its cell in the column of frames.
type frameKeys struct {
	table  *table.Reader
	column int

	field    []byte  // the key of the current frame, as written
	number   float64 // the last key that was a number
	numbered bool
	sorted   bool                // the rows have been put in order, so their keys need no check
	labels   map[uint64]struct{} // hashes of the other keys
	seed     maphash.Seed
}

func newFrameKeys(t *table.Reader, column int) *frameKeys {
	return &frameKeys{table: t, column: column, labels: map[uint64]struct{}{}, seed: maphash.MakeSeed()}
}

// begin takes the key of the current row, which must be new.
func (k *frameKeys) begin() (label string, err error) {
	t, column := k.table, k.column
	if label, err = readLabel(t, column); err != nil {
		return "", err
	}
	if label == "" {
		return "", t.CellError(column, "the frame is missing")
	}
	k.field = append(k.field[:0], t.Field(column)...)
	if k.sorted {
		return label, nil
	}
	return label, k.checkNew(label)
}

// checkNew refuses a frame that has begun before. Numbers must ascend, so they need not be remembered.
func (k *frameKeys) checkNew(label string) error {
	if number, err := strconv.ParseFloat(label, 64); err == nil {
		if k.numbered && !(number > k.number) {
			return unsorted(k.table.CellError(k.column, fmt.Sprintf("frame %s comes after frame %v", label, k.number)+
				"; from a pipe, frames that are numbers must ascend, so sort the rows by that number, lowest first, or give them as a file"))
		}
		k.number, k.numbered = number, true
		return nil
	}
	hash := maphash.String(k.seed, label)
	if _, seen := k.labels[hash]; seen {
		return unsorted(k.table.CellError(k.column, "the frame "+message.Show(label)+" comes back after others"+sortAdvice))
	}
	k.labels[hash] = struct{}{}
	return nil
}

// unsorted marks the error of a row that comes too late.
func unsorted(err error) error {
	if e, ok := errors.AsType[*message.Error](err); ok {
		e.Unsorted = true
	}
	return err
}

// same reports whether the current row belongs to the frame with a label. A row without a key does, so that
// its error stops that frame, which may be incomplete.
func (k *frameKeys) same(label string) bool {
	field := k.table.Field(k.column)
	if string(field) == string(k.field) || len(field) == 0 {
		return true
	}
	text := table.Clean(field)
	old, oldErr := strconv.ParseFloat(label, 64)
	number, err := strconv.ParseFloat(text, 64)
	return text == label || oldErr == nil && err == nil && number == old && max(number, -number) < 1<<53
}
