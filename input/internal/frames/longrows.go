package frames

import (
	"cmp"
	"errors"
	"io"
	"iter"
	"math"
	"slices"
	"strconv"

	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/source"
	"github.com/vinestore/vinestore/input/internal/table"
	"github.com/vinestore/vinestore/input/internal/timesort"
)

// longRows brings the rows of each frame together, in a table with many rows a frame.
//
// In a file that is sorted by pair, each of the first rows looks like a whole frame. So the keys of the whole
// file are checked before any frame is made. If they are out of order, the table reads a sorted copy of its
// lines from then on, and its readers need not know.
type longRows struct {
	keys    *frameKeys // of the table, whose current row is its first
	file    *source.File
	options option.Options           // with which the table was opened
	skips   func(*table.Reader) bool // reports whether a row will be passed over, whatever its key
}

// A listedFrame is a frame as the first of its rows shows it.
type listedFrame struct {
	label string
	time  float64
}

// bringTogether sorts the rows if they need it, and then sets keys.sorted. A pipe is left as it comes.
func (l longRows) bringTogether() (notes message.Notes, err error) {
	if !l.file.CanReopen() {
		return nil, nil
	}
	together := false
	err = l.readAhead(func(t *table.Reader) error {
		together = l.standTogether(t)
		return nil
	})
	if err != nil || together {
		return nil, err
	}
	var places map[string]int
	err = l.readAhead(func(t *table.Reader) (err error) {
		places, err = l.placeFrames(t, &notes)
		return err
	})
	if err != nil {
		return nil, err
	}
	return notes, l.readAhead(func(t *table.Reader) error { return l.sort(t, places) })
}

func (l longRows) readAhead(read func(*table.Reader) error) error {
	return l.file.ReadAhead(l.keys.table, l.options, read)
}

// standTogether reports whether no row comes too late for its frame. It looks past bad rows, and leaves
// all faults to the reader of the frames.
func (l longRows) standTogether(t *table.Reader) bool {
	keys, label := newFrameKeys(t, l.keys.column), ""
	for {
		err := t.Next()
		if bad, ok := errors.AsType[*message.Error](err); ok && bad.Column > 0 {
			continue
		} else if err != nil {
			return true
		}
		if keys.same(label) || l.skips(t) {
			continue
		}
		next, err := keys.begin()
		if bad, ok := errors.AsType[*message.Error](err); ok && bad.Unsorted {
			return false
		} else if err == nil {
			label = next
		}
	}
}

// placeFrames returns the place of its frame for each key as it is written. Numbers and dates go by their
// values, and under KeepOrder or if any key is a word, all go by their first rows. A row whose frame is unknown is refused
// here, since any frame might lack it.
func (l longRows) placeFrames(t *table.Reader, notes *message.Notes) (map[string]int, error) {
	column := l.keys.column
	t.Measures = []int{column}
	var frames []listedFrame
	var word string                 // the first label that is neither a number nor a date
	var timeErr error               // of the first label that could not be read as either
	labels := map[string]string{}   // of each key as it is written
	spelling := map[string]string{} // the first label of each frame, by its plainLabel
	err := t.Each(func() error {
		if _, seen := labels[string(t.Field(column))]; seen || l.skips(t) {
			return nil
		}
		label, err := readLabel(t, column)
		if err != nil {
			return err
		} else if label == "" || t.NameIsGap(column) {
			return t.CellError(column, "the frame is missing")
		}
		if plain := plainLabel(label); spelling[plain] == "" {
			frame := listedFrame{label: label}
			if timeErr == nil { // Each failure may search the whole file for the order of day and month.
				frame.time, timeErr = t.Time(column)
			}
			if timeErr != nil && word == "" && !table.IsMeasureOrTime(label) {
				word = label
			}
			spelling[plain], frames = label, append(frames, frame)
		}
		labels[string(t.Field(column))] = spelling[plainLabel(label)]
		return nil
	})
	switch {
	case err != nil:
		return nil, err
	case l.options.KeepOrder:
		notes.Addf("the rows of a frame need not stand together; under {keep-order}, the frames come in the order of their first rows")
	case word != "":
		notes.Addf("the rows are not in order of their frames; since a frame such as %s is no number or date, "+
			"the frames come in the order of their first rows", message.Show(word))
	case timeErr != nil:
		return nil, timeErr
	default:
		notes.Addf("the rows are not in order of their frames, so they were sorted, the lowest or earliest frame first")
		slices.SortFunc(frames, func(a, b listedFrame) int { // Times in nanoseconds may differ only in their text.
			return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(a.label, b.label))
		})
	}
	ranks, places := make(map[string]int, len(frames)), make(map[string]int, len(labels))
	for rank, frame := range frames {
		ranks[frame.label] = rank
	}
	for key, label := range labels {
		places[key] = ranks[label]
	}
	return places, nil
}

// plainLabel is the same for the labels of one frame, such as 1 and 1.0. See frameKeys.same.
func plainLabel(label string) string {
	if number, err := strconv.ParseFloat(label, 64); err == nil && math.Abs(number) < 1<<53 {
		return strconv.FormatFloat(number+0, 'g', -1, 64)
	}
	return label
}

// sort reads the rows of t, and makes the table of keys read them in order of their places.
func (l longRows) sort(t *table.Reader, places map[string]int) error {
	sorted := &sortedText{file: l.file}
	l.file.CloseAlso(sorted)
	var text []byte
	for more := true; more; {
		var err error
		text, err = t.NextNumbered(text[:0])
		more = err == nil
		if !more && !errors.Is(err, io.EOF) {
			return err
		}
		place := len(places) // Comments at the end stay there.
		if more {
			place = places[string(t.Field(l.keys.column))]
		}
		if err := sorted.add(place, text); err != nil {
			return err
		}
	}
	l.keys.table.ReadNumbered(sorted)
	l.keys.sorted = true
	return nil
}

// A sortedText takes pieces of text, and is then read in order of their places.
type sortedText struct {
	file        *source.File // whose progress it shows
	sorter      timesort.Sorter
	added, read int // pieces

	next func() (string, bool)
	stop func()
	rest string // of the piece that is being read
	err  error
}

func (s *sortedText) add(place int, text []byte) error {
	s.added++
	return s.sorter.Add(timesort.Row{Time: float64(place), Place: uint64(s.added), Text: string(text)})
}

func (s *sortedText) pieces(yield func(string) bool) {
	s.err = s.sorter.Drain(func(row timesort.Row) error {
		if !yield(row.Text) {
			return errStopped
		}
		return nil
	})
}

func (s *sortedText) Read(p []byte) (n int, err error) {
	if s.next == nil {
		s.next, s.stop = iter.Pull(s.pieces)
	}
	s.file.SetProgress(float64(s.read) / float64(s.added))
	for n < len(p) {
		if s.rest == "" {
			var more bool
			if s.rest, more = s.next(); !more {
				return n, cmp.Or(s.err, io.EOF)
			}
			s.read++
		}
		copied := copy(p[n:], s.rest)
		n, s.rest = n+copied, s.rest[copied:]
	}
	return n, nil
}

func (s *sortedText) Close() error {
	if s.stop != nil {
		s.stop()
	}
	return s.sorter.Close()
}
