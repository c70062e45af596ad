package frames

import (
	"strconv"

	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/table"
)

// A timeOrder watches the labels of frames that come in the order of a table, and notes once if they go back
// in time, as they do in a table that has the newest first.
type timeOrder struct {
	last  string
	count int
	done  bool // no note is wanted, or no more
}

// see takes the next label. lines says what the table has for a frame: "rows" or "columns". inSeries says that
// KeepOrder can be given.
func (o *timeOrder) see(label, lines string, inSeries bool) message.Notes {
	last := o.last
	o.last, o.count = label, o.count+1
	if o.done || !o.goesBack(last, label) {
		return nil
	}
	o.done = true
	note := message.Notef("the frames come in the order of the %s (%s, then %s), which may not be that of time; "+
		"for that, sort the %[1]s with the oldest first", lines, message.Show(last), message.Show(label))
	if inSeries {
		note.Text += ", or pass {keep-order} if this order is meant"
	}
	return message.Notes{note}
}

// goesBack compares dates wherever they stand. Numbers may start anew, as hours and weeks do, so of those it
// compares only the first two.
func (o *timeOrder) goesBack(last, label string) bool {
	number, err := strconv.ParseFloat(label, 64)
	if err != nil {
		return table.IsEarlierDate(label, last)
	}
	lastNumber, err := strconv.ParseFloat(last, 64)
	return o.count == 2 && err == nil && number < lastNumber
}
