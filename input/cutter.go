package input

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/engine/timeline"
	"github.com/vinestore/vinestore/input/internal/build"
	"github.com/vinestore/vinestore/input/internal/formats"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/roles"
	"github.com/vinestore/vinestore/input/internal/table"
	"github.com/vinestore/vinestore/input/internal/vertexname"
	"github.com/vinestore/vinestore/internal/bins"
)

// errEnough stops a reader whose batches are no longer wanted.
var errEnough = errors.New("enough has been read")

// A cutter takes the rows away from a reader as they come, and cuts them into batches. An item is a
// span, an event or a sample, whichever the reader keeps.
type cutter struct {
	*formats.Reader
	yield func(*Batch, error) bool
	// The bin that is being read holds the times from start to before end.
	width, start, end float64
	calendar          bins.Calendar // width counts its positions
	inSeconds         bool          // the width has a unit, so the times are taken for seconds

	seen      int   // how many of the reader's items have been placed in a bin
	itemLines []int // of those items, unless they are spans

	late, firstLate int // rows that came after their bin had ended, and the line of the first

	nameHashes []uint64 // by the reader's id of a name
	batchNames vertexname.Subset
}

// cut looks at the new items, and yields the batches that they complete.
func (c *cutter) cut() error {
	if c.Len() > 0 && (c.Kind == roles.KindWeights || c.Points.Still) {
		return &message.Error{File: c.File, Cause: "{every} is for rows with times, and this file has none; it was read as " + c.Options.Format}
	}
	for c.seen < c.Len() {
		c.seen++
		if len(c.Spans) == 0 {
			c.itemLines = append(c.itemLines, c.line())
		}
		if err := c.place(c.seen - 1); err != nil {
			return err
		}
	}
	return nil
}

func (c *cutter) line() int {
	if c.Table == nil {
		return 0
	}
	return c.Table.Line
}

// place finds the bin of an item, and yields the batch before it if the item begins a new bin.
func (c *cutter) place(i int) (err error) {
	var t float64
	switch {
	case c.Kind == roles.KindEvents && c.calendar > 0:
		return &message.Error{File: c.File, Cause: "events have no times, and so no months or years; give {every} a number of events"}
	case c.Kind == roles.KindEvents && float64(c.seen) >= c.width:
		return c.emit(c.seen)
	case c.Kind == roles.KindEvents:
		return nil
	case c.Kind == roles.KindPoints:
		t = c.Samples[i].Time
	default:
		t = c.Spans[i].Start
	}
	switch {
	case !formats.IsFinite(t):
	case t < c.start:
		c.late, c.firstLate = c.late+1, cmp.Or(c.firstLate, c.line())
	case !c.calendar.Covers(t):
		return &message.Error{File: c.File, Line: c.line(), Cause: build.OutsideCalendar}
	case t >= c.end:
		if math.IsNaN(c.start) {
			c.doubtUnit(t)
		} else {
			err = c.emit(i)
		}
		start, end := binOf(c.calendar.Bin(t), c.width)
		c.start, c.end = c.calendar.Time(start), c.calendar.Time(end)
	}
	return err
}

// doubtUnit notes if the width takes the times for seconds, and the first does not look like that.
func (c *cutter) doubtUnit(first float64) {
	if c.inSeconds && (c.calendar > 0 || build.FinerThanSeconds(first)) && c.Table != nil && !c.Table.Dates() {
		c.Notes = append(c.Notes, build.DoubtUnit([]timeline.Span{{Start: first}}, "{every}", c.calendar > 0)...)
	}
}

// binOf returns the multiples of a width around a time.
//
// It cannot use bins.Grid, which counts a time that is a rounding error short of an edge as on that edge.
// Here the edges are rounded and the times are not, so 0.29999999999999993 comes before the bin of 0.3.
// Stored frames depend on both rules.
func binOf(t, width float64) (start, end float64) {
	multiple := func(k float64) float64 {
		x := float64(k * width)
		if width != math.Floor(width) {
			x = bins.Tidy(x)
		}
		return x
	}
	k := math.Floor(t / width)
	if multiple(k+1) <= t {
		k++
	} else if multiple(k) > t {
		k--
	}
	start = min(multiple(k), t)
	if start == 0 {
		start = 0 // and not -0
	}
	return start, max(multiple(k+1), math.Nextafter(t, math.Inf(1)))
}

// finish yields the last batches of a file that has been read to its end.
func (c *cutter) finish() error {
	if !c.InOrder {
		slices.SortStableFunc(c.Spans, func(a, b timeline.Span) int { return cmp.Compare(a.Start, b.Start) })
	}
	if err := c.cut(); err != nil {
		return err
	}
	if c.late > 0 {
		c.Notes.Addf("%s came after a later stretch had begun (the first on line %d), and joined the frame of that one; "+
			"for frames that follow the times, sort the file by time", message.Counted(c.late, "row"), c.firstLate)
	}
	return c.emit(c.Len())
}

// emit yields the first n items.
func (c *cutter) emit(n int) error {
	if c.Table != nil {
		c.SettleDates()
	}
	b := &Batch{Label: c.label(), Hashes: make([]uint64, n), Notes: c.TakeNotes().Texts(), rows: *c.Rows}
	r := &b.rows
	r.Spans, r.Events, r.Samples, b.lines = takeFirst(&c.Spans, n), takeFirst(&c.Events, n), takeFirst(&c.Samples, n), takeFirst(&c.itemLines, n)
	r.Notes, r.Loops, r.Lines = nil, 0, table.LineIndex{}
	c.seen, c.Lines = c.seen-n, table.LineIndex{}
	c.renumber(b)
	if !c.yield(b, nil) {
		return errEnough
	}
	return nil
}

// takeFirst removes up to n items from the front of a slice, and returns a copy of them.
func takeFirst[T any](items *[]T, n int) []T {
	n = min(n, len(*items))
	first := slices.Clone((*items)[:n])
	if rest := (*items)[n:]; len(rest) <= n {
		*items = append((*items)[:0], rest...)
	} else {
		*items = rest
	}
	return first
}

func (c *cutter) label() string {
	if math.IsNaN(c.start) {
		return ""
	} else if !c.Dates && c.calendar == 0 {
		return "t=" + strconv.FormatFloat(c.start, 'f', -1, 64)
	}
	layout := time.RFC3339Nano
	if c.calendar > 0 || math.Mod(c.width, 24*60*60) == 0 {
		layout = time.DateOnly
	}
	return time.UnixMicro(int64(math.Round(c.start * 1e6))).UTC().Format(layout)
}

// renumber gives a batch names of its own, and hashes its rows.
func (c *cutter) renumber(b *Batch) {
	for _, name := range c.Names.List[len(c.nameHashes):] {
		c.nameHashes = append(c.nameHashes, hashOfName(name))
	}
	r := &b.rows
	for i := range b.Hashes {
		b.Hashes[i] = hashOfRow(r, i, func(u int32) uint64 { return c.nameHashes[u] })
	}
	own := func(id int32) int32 {
		if id != engine.NoVertex {
			id, _ = c.batchNames.Number(id)
		}
		return id
	}
	for i, s := range r.Spans {
		r.Spans[i].U, r.Spans[i].V = own(s.U), own(s.V)
	}
	for i, e := range r.Events {
		r.Events[i].U, r.Events[i].V = own(e.U), own(e.V)
	}
	for i, s := range r.Samples {
		r.Samples[i].Point = own(s.Point)
	}
	r.Names = &vertexname.Set{List: c.batchNames.Take(c.Names)}
}
