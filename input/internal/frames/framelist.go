package frames

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/vinestore/vinestore/input/internal/table"
)

// A frameList has the frames of a table in the order of their first rows.
type frameList struct {
	frames  []listedFrame
	ofKey   map[string]int // the frame of each key as it is written, and of each plainLabel
	word    string         // the first label that is neither a number nor a date
	timeErr error          // of the first label that could not be read as either
}

// A listedFrame is a frame as the first of its rows shows it.
type listedFrame struct {
	label string
	time  float64
}

// see adds the frame of the current row, unless it is listed. A row whose frame is unknown is refused here,
// since any frame might lack it.
func (l *frameList) see(t *table.Reader, column int) error {
	if _, listed := l.ofKey[string(t.Field(column))]; listed {
		return nil
	}
	label, err := readLabel(t, column)
	if err != nil {
		return err
	} else if label == "" || t.NameIsGap(column) {
		return t.CellError(column, "the frame is missing")
	}
	plain := plainLabel(label)
	if _, listed := l.ofKey[plain]; !listed {
		frame := listedFrame{label: label}
		if l.timeErr == nil { // Each failure may search the whole file for the order of day and month.
			frame.time, l.timeErr = t.Time(column)
		}
		if l.timeErr != nil && l.word == "" && !table.IsMeasureOrTime(label) {
			l.word = label
		}
		l.ofKey[plain], l.frames = len(l.frames), append(l.frames, frame)
	}
	l.ofKey[string(t.Field(column))] = l.ofKey[plain]
	return nil
}

// sortByTime numbers the frames in ofKey by their times.
func (l *frameList) sortByTime() {
	slices.SortFunc(l.frames, func(a, b listedFrame) int { // Times in nanoseconds may differ only in their text.
		return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(a.label, b.label))
	})
	places := make([]int, len(l.frames))
	for place, frame := range l.frames {
		places[l.ofKey[plainLabel(frame.label)]] = place
	}
	for key, frame := range l.ofKey {
		l.ofKey[key] = places[frame]
	}
}

// plainLabel is the same for the labels of one frame, such as 1 and 1.0. See frameKeys.same.
func plainLabel(label string) string {
	if number, err := strconv.ParseFloat(label, 64); err == nil && math.Abs(number) < 1<<53 {
		return strconv.FormatFloat(number+0, 'f', -1, 64)
	}
	return label
}
