package build

import (
	"cmp"
	"math"

	"github.com/vinestore/vinestore/engine/timeline"
	"github.com/vinestore/vinestore/input/internal/formats"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/roles"
)

// toIntervals gives each contact its start and end. Intervals have those already, and only get a
// look at their unit. Other spans stay as they are.
func (b *builder) toIntervals(spans []timeline.Span) error {
	switch b.rows.Kind {
	case roles.KindContacts:
		return b.widen(spans)
	case roles.KindIntervals:
		b.noteUnit(spans)
	}
	return nil
}

// widen makes each contact last for the window. With bins and no window, a contact stays an instant.
func (b *builder) widen(spans []timeline.Span) error {
	o := &b.options
	if o.Window+o.Bin == "" {
		return b.fail("contacts need {window}, the time for which each lasts, such as {window 20} or {window 1h}")
	}
	window, err := option.ParseWindow(cmp.Or(o.Window, "0"))
	if err != nil {
		return err
	}
	if b.durationOption() != "" {
		b.noteUnit(spans)
	}
	for i, s := range spans {
		if hasOpenStart(s) {
			continue
		}
		other := s.Start + window
		if !formats.IsFinite(other) {
			return b.fail("with this {window} its times overflow")
		}
		spans[i].Start, spans[i].End = min(s.Start, other), max(s.Start, other)
	}
	return nil
}

func (b *builder) noteUnit(spans []timeline.Span) {
	if !b.rows.Dates {
		b.Notes = append(b.Notes, DoubtUnit(spans, b.durationOption(), option.Calendar(b.options.Bin) > 0)...)
	}
}

// durationOption names an option that is given with a unit, and so takes the times for seconds. It is "" if none is.
func (b *builder) durationOption() string {
	switch o := &b.options; {
	case o.Window != "" && option.IsDuration(o.Window) && option.Calendar(o.Bin) == 0:
		return "{window}"
	case o.Bin != "" && option.IsDuration(o.Bin):
		return "{bin}"
	}
	return ""
}

// OutsideCalendar is the cause of refusing a time that a bins.Calendar does not cover.
const OutsideCalendar = "months and years take the times as Unix seconds, and one lies outside the years 1 to 9999; " +
	"if they are milliseconds or finer, write them as seconds or as dates"

// FinerThanSeconds reports whether the lowest of some times looks like Unix milliseconds, or a finer unit.
func FinerThanSeconds(lowest float64) bool { return lowest > 1e11 }

// DoubtUnit returns a note if times that are plain numbers look like something other than seconds:
// dates without separators, milliseconds, or the day numbers of a spreadsheet. duration names the
// option that takes them for seconds, as in "{window}", or is "". inMonths says that they are cut by the calendar.
func DoubtUnit(spans []timeline.Span, duration string, inMonths bool) (notes message.Notes) {
	low, high, fractions := math.Inf(1), math.Inf(-1), false
	for _, s := range spans {
		if hasOpenStart(s) {
			continue
		}
		low, high, fractions = min(low, s.Start), max(high, s.Start), fractions || s.Start != math.Floor(s.Start)
	}
	const inSeconds = "; a duration takes them as seconds, so give %s as a plain number in their unit"
	const day1970, day2100 = 25569, 73051
	dayNumbers := low > day1970 && high < day2100 && (fractions || high-low < 3660)
	switch {
	case low > high:
	case low >= 19000101 && high <= 20991231 && !fractions, low >= 19000101e6 && high < 21000101e6:
		notes.Addf("the times are taken as plain numbers; if they are dates such as 20240131, pass {date-order ymd}")
	case FinerThanSeconds(low) && duration != "":
		notes.Addf("the times look like milliseconds or finer"+inSeconds, duration)
	case dayNumbers && duration != "":
		notes.Addf("the times could be a spreadsheet's day numbers"+inSeconds, duration)
	case inMonths && low >= 0 && high < 1e6:
		notes.Addf("as Unix seconds, the times lie in January 1970; if they count months or years, give %s as a plain number", duration)
	case dayNumbers:
		notes.Addf("the times could be a spreadsheet's day numbers; they are taken as plain numbers")
	}
	return notes
}
