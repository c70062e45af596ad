package sample

import (
	"context"
	"encoding/json"
	"strconv"
	"strings"
	"time"

	"github.com/vinestore/vinestore/input"
	"github.com/vinestore/vinestore/store"
)

// Seconds from March 1973 to 2100 are taken for Unix times. Fewer mostly count from the start of a
// study, and more are milliseconds.
const firstUnixTime, lastUnixTime = 1e8, 4102444800

// A Clock is what the options of a dataset's import say about its times. A file of plain numbers
// does not tell that they are Unix times, but a bin or a window such as "1d" tells that they are seconds.
type Clock struct {
	// Seconds says that the times in the file were seconds.
	Seconds bool
	// Bins says that each frame is a bin of time, and Signals that it is a window of rows. Either is
	// labelled by its start.
	Bins, Signals bool
}

// ClockOf reads the options that a dataset remembers.
func ClockOf(ctx context.Context, d *store.Dataset) (Clock, error) {
	origin, err := d.Origin(ctx)
	var o input.Options
	if err != nil || json.Unmarshal([]byte(origin.Options), &o) != nil {
		return Clock{}, err // Another program may have made the dataset, with options of its own.
	}
	return Clock{Seconds: hasUnit(o.Bin) || hasUnit(o.Window), Bins: o.Bin != "", Signals: o.Format == "signals"}, nil
}

func hasUnit(width string) bool {
	_, err := strconv.ParseFloat(width, 64)
	return width != "" && err != nil
}

// IsUnixTime reports whether a time of the dataset's file stands for a date.
func (c Clock) IsUnixTime(x float64) bool {
	return c.Seconds && x >= firstUnixTime && x < lastUnixTime
}

// UnixTime returns the date of a label that is a bare Unix time: "1081987200" of a bin, or
// "t=1081987200" of a batch of rows.
func (c Clock) UnixTime(label string) (seconds float64, ok bool) {
	number, isBatch := strings.CutPrefix(label, "t=")
	seconds, err := strconv.ParseFloat(number, 64)
	return seconds, err == nil && (isBatch || c.Bins) && c.IsUnixTime(seconds)
}

// Date returns the Unix time of a label that is one, or is a date in ISO 8601. No time zone means UTC.
func (c Clock) Date(label string) (seconds float64, ok bool) {
	for _, layout := range []string{time.DateOnly, time.RFC3339, "2006-01-02T15:04:05", time.DateTime} {
		if t, err := time.Parse(layout, label); err == nil {
			return float64(t.Unix()) + float64(t.Nanosecond())/1e9, true
		}
	}
	return c.UnixTime(label)
}
