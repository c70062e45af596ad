package frames

import (
	"errors"
	"io"

	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/source"
	"github.com/vinestore/vinestore/input/internal/table"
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
// values. Under KeepOrder, or if any key is a word, all frames go by their first rows.
func (l longRows) placeFrames(t *table.Reader, notes *message.Notes) (map[string]int, error) {
	list := frameList{ofKey: map[string]int{}}
	t.Measures = []int{l.keys.column}
	err := t.Each(func() error {
		if l.skips(t) {
			return nil
		}
		return list.see(t, l.keys.column)
	})
	switch {
	case err != nil:
		return nil, err
	case l.options.KeepOrder:
		notes.Addf("the rows are not in order of their frames; under {keep-order}, the frames come in the order of their first rows")
	case list.word != "":
		notes.Addf("the rows are not in order of their frames; since a frame such as %s is no number or date, "+
			"the frames come in the order of their first rows", message.Show(list.word))
	case list.timeErr != nil:
		return nil, list.timeErr
	default:
		notes.Addf("the rows are not in order of their frames, so they were sorted, the lowest or earliest frame first")
		list.sortByTime()
	}
	return list.ofKey, nil
}

// sort reads the rows of t, and makes the table of keys read them in order of their places.
func (l longRows) sort(t *table.Reader, places map[string]int) error {
	sorted := &sortedText{file: l.file}
	l.file.CloseAlso(&sorted.sorter)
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
