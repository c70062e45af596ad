// Package timesort puts any number of rows in order of time, in bounded memory. It sorts
// them in runs, keeps the runs in a temporary file, and merges those.
package timesort

import (
	"bufio"
	"cmp"
	"container/heap"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"os"
	"slices"
)

// A Row is a time and what happens then.
type Row struct {
	Time    float64
	Numbers [3]float64
	Names   [2]int32
	// Place says where the row came from, and orders the rows of one time.
	Place uint64
	Text  string
}

// rowBytes is the size of a row in the file, before its text.
const rowBytes = 52

// A run is sorted in memory once it has runRows rows, or runText bytes of text.
var runRows, runText = 1 << 18, 16 << 20

func compare(a, b *Row) int {
	return cmp.Or(cmp.Compare(a.Time, b.Time), cmp.Compare(a.Place, b.Place))
}

func (r *Row) appendTo(b []byte) []byte {
	le := binary.LittleEndian
	b = le.AppendUint64(b, math.Float64bits(r.Time))
	for _, x := range r.Numbers {
		b = le.AppendUint64(b, math.Float64bits(x))
	}
	b = le.AppendUint64(le.AppendUint32(le.AppendUint32(b, uint32(r.Names[0])), uint32(r.Names[1])), r.Place)
	return append(le.AppendUint32(b, uint32(len(r.Text))), r.Text...)
}

func readRow(from *bufio.Reader) (r Row, err error) {
	b, err := from.Peek(rowBytes)
	if err != nil {
		return r, err
	}
	le := binary.LittleEndian
	r.Time, b = math.Float64frombits(le.Uint64(b)), b[8:]
	for i := range r.Numbers {
		r.Numbers[i], b = math.Float64frombits(le.Uint64(b)), b[8:]
	}
	r.Names, r.Place = [2]int32{int32(le.Uint32(b)), int32(le.Uint32(b[4:]))}, le.Uint64(b[8:])
	text := make([]byte, le.Uint32(b[16:]))
	_, _ = from.Discard(rowBytes) // They have just been seen.
	_, err = io.ReadFull(from, text)
	r.Text = string(text)
	return r, err
}

// A Sorter collects rows. Its zero value is empty.
type Sorter struct {
	rows  []Row
	text  int // bytes in the texts of rows
	file  *os.File
	sizes []int64 // of the runs in the file, in bytes
	runs  runHeap // those with rows left, once they are being merged
}

// Add takes a row.
func (s *Sorter) Add(r Row) (err error) {
	s.rows, s.text = append(s.rows, r), s.text+len(r.Text)
	if len(s.rows) < runRows && s.text < runText {
		return nil
	}
	if s.file == nil {
		if s.file, err = os.CreateTemp("", "vinestore-input-"); err != nil {
			return err
		}
		_ = os.Remove(s.file.Name()) // Where an open file can be removed, a kill leaves nothing behind.
	}
	s.sort()
	w := bufio.NewWriterSize(s.file, 1024*rowBytes)
	for i := range s.rows {
		_, _ = w.Write(s.rows[i].appendTo(w.AvailableBuffer())) // Flush repeats any error.
	}
	size := int64(len(s.rows)*rowBytes + s.text)
	s.rows, s.text, s.sizes = s.rows[:0], 0, append(s.sizes, size)
	return w.Flush()
}

func (s *Sorter) sort() { slices.SortFunc(s.rows, func(a, b Row) int { return compare(&a, &b) }) }

// Drain gives all the rows to take, in order. It may be called once.
func (s *Sorter) Drain(take func(Row) error) error {
	for {
		row, err := s.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if err := take(row); err != nil {
			return err
		}
	}
}

// Next returns the rows in order, and then io.EOF. No row may be added after its first call.
func (s *Sorter) Next() (row Row, err error) {
	if s.runs == nil {
		if err := s.startMerge(); err != nil {
			return row, err
		}
	}
	if len(s.runs) == 0 {
		return row, io.EOF
	}
	r := s.runs[0]
	row, r.rows = r.rows[0], r.rows[1:]
	if len(r.rows) == 0 {
		err = r.fill()
	}
	if len(r.rows) == 0 {
		heap.Pop(&s.runs)
	} else {
		heap.Fix(&s.runs, 0)
	}
	return row, err
}

func (s *Sorter) startMerge() error {
	s.sort()
	s.runs = make(runHeap, 0, len(s.sizes)+1)
	if len(s.rows) > 0 {
		s.runs = append(s.runs, &run{rows: s.rows})
	}
	start := int64(0)
	for _, size := range s.sizes {
		r := &run{rest: bufio.NewReaderSize(io.NewSectionReader(s.file, start, size), 256*rowBytes)}
		if err := r.fill(); err != nil {
			return err
		}
		s.runs, start = append(s.runs, r), start+size
	}
	heap.Init(&s.runs)
	return nil
}

// Close removes the temporary file, if there is one.
func (s *Sorter) Close() error {
	if s.file == nil {
		return nil
	}
	err := s.file.Close()
	_ = os.Remove(s.file.Name()) // Most systems have removed it already.
	return err
}

// A run is rows in order: all in memory, or the next in memory and the rest in the file.
type run struct {
	rows []Row
	rest *bufio.Reader
	next [1]Row // the room for rows, if the rest is in the file
}

// fill reads the next row, if there is one.
func (r *run) fill() (err error) {
	if r.rest == nil {
		return nil
	}
	r.next[0], err = readRow(r.rest)
	if errors.Is(err, io.EOF) {
		return nil
	}
	r.rows = r.next[:]
	return err
}

// A runHeap has the run with the earliest row first.
type runHeap []*run

func (h runHeap) Len() int           { return len(h) }
func (h runHeap) Less(i, j int) bool { return compare(&h[i].rows[0], &h[j].rows[0]) < 0 }
func (h runHeap) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *runHeap) Push(r any)        { *h = append(*h, r.(*run)) }

func (h *runHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
