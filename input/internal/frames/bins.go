package frames

import (
	"fmt"
	"math"
	"slices"

	"github.com/vinestore/vinestore/engine/timeline"
	"github.com/vinestore/vinestore/input/internal/build"
	"github.com/vinestore/vinestore/input/internal/formats"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/timesort"
	"github.com/vinestore/vinestore/internal/bins"
)

// The places in a timesort.Row's Numbers.
const (
	numberEnd = iota
	numberWeight
)

// uncounted is the weight of a row that has none, and adds 1 to its pair's count.
var uncounted = math.NaN()

// maxIdleBins is the most frames in a row in which no row starts. More come from a stray time
// or a width in the wrong unit, and would fill the disk.
const maxIdleBins = 1_000_000

// A binFramer makes a frame of each bin of time. A pair without weights is weighted by its count of rows in
// the bin.
type binFramer struct {
	*timedFrames
	asked    timeline.Bins // by the options
	calendar bins.Calendar
	started  bool
	doubts   message.Notes // about the unit of the times
	grid     bins.Grid     // of the positions that calendar gives
	bin      float64       // the number of the one that is open

	graph   subgraph
	counts  map[[2]int32]int // for each pair without weights, its span in graph
	lasting []lastingRow     // the rows that meet later bins too
	early   []timesort.Row   // those that start with the first time, until that has come
	lastBin float64          // the last that holds a time
}

type lastingRow struct {
	timesort.Row
	last float64 // of its bins
}

func newBinFramer(f *timedFrames) (framer, error) {
	asked, err := f.options.Bins()
	return &binFramer{timedFrames: f, asked: asked, calendar: option.Calendar(f.options.Bin), counts: map[[2]int32]int{}}, err
}

// start places the bins, given the first time. They go on from the last bin of the series if that lies
// before it.
func (b *binFramer) start(time float64) {
	first := b.calendar.Bin(time)
	b.started, b.grid = true, bins.New(b.asked.Width, b.asked.Overlap, first)
	for _, label := range b.last {
		origin, ok := timeOfLabel(label, b.hasDateLabels())
		origin = b.calendar.Bin(origin)
		if _, bin := (bins.Grid{Origin: origin, Width: b.grid.Width, Step: b.grid.Step}).Meeting(first, first); ok && bin >= 1 {
			b.grid.Origin, b.bin, b.lastBin = origin, 1, 1
			return
		}
	}
	if len(b.last) > 0 && !slices.Contains(b.last, "") {
		b.notes.Addf("the rows begin in the stretch %s, which is not after the series' last, %s; their frames are added all the same",
			b.binLabel(), message.ShowAll(b.last[:1]))
	}
}

// doubtUnit notes if the times, of which the first is given, do not look like the seconds that a duration takes
// them for. Milliseconds that would make more frames than anyone means are refused before the first frame.
func (b *binFramer) doubtUnit(first float64) error {
	if b.dates || !option.IsDuration(b.options.Bin) {
		return nil
	}
	b.doubts = build.DoubtUnit([]timeline.Span{{Start: first}, {Start: b.latest}}, "{bin}", b.calendar > 0)
	b.notes.AddAll("", b.doubts)
	if _, last := b.meeting(first, b.latest); len(b.doubts) > 0 && build.FinerThanSeconds(first) && last > maxIdleBins {
		return b.refuse(fmt.Sprintf("its times span %.0f stretches", last+1))
	}
	return nil
}

// refuse blames the last file, and adds any doubt about the unit of the times.
func (b *binFramer) refuse(cause string) error {
	for _, doubt := range b.doubts {
		cause += "; " + string(doubt.Text)
	}
	return &message.Error{File: b.lastPath(), Cause: cause}
}

// meeting returns the first and the last bin that hold any time from start to end.
func (b *binFramer) meeting(start, end float64) (first, last float64) {
	return b.grid.Meeting(b.calendar.Bin(start), b.calendar.Bin(end))
}

func (b *binFramer) hasDateLabels() bool { return b.dates || b.calendar > 0 }

func (b *binFramer) binLabel() string {
	start := b.calendar.Time(b.grid.Start(b.bin))
	if start != math.Floor(start) {
		start = bins.Tidy(start)
	}
	return timeLabel(start, b.hasDateLabels())
}

func (b *binFramer) reach(time float64) (inOrder bool, err error) {
	if math.IsInf(time, -1) {
		return !b.started, nil
	} else if !b.calendar.Covers(time) {
		return false, b.refuse(build.OutsideCalendar)
	} else if !b.started {
		b.start(time)
		if err := b.doubtUnit(time); err != nil {
			return false, err
		}
		for _, row := range b.early {
			if err := b.take(row); err != nil {
				return false, err
			}
		}
	}
	first, last := b.meeting(time, time)
	if err := b.openBin(first); err != nil {
		return false, err
	}
	return last >= b.bin && (first >= b.bin || b.emitted == 0), nil // Where bins overlap, the first rows also meet bins that the series has already.
}

// openBin emits the open bin and all others before the given one, which is then the open bin.
func (b *binFramer) openBin(bin float64) error {
	if !(bin-b.bin <= maxIdleBins) {
		return b.refuse(fmt.Sprintf("no row starts in the %.0f stretches after %s, and the limit is %d; "+
			"look for a stray time, or pass a wider {bin}", bin-b.bin, b.binLabel(), maxIdleBins))
	}
	for b.bin < bin {
		names, spans := b.graph.take(b.names)
		position := b.grid.Start(b.bin)
		start, end := b.calendar.Time(position), b.calendar.Time(position+b.asked.Width)
		b.during = [2]float64{start, math.Nextafter(end, start)}
		if err := b.emitGraph(b.lastPath(), b.binLabel(), names, spans); err != nil {
			return err
		}
		b.bin++
		if len(b.counts) > 0 {
			b.counts = make(map[[2]int32]int, len(b.counts)) // Clearing would cost what the largest bin did.
		}
		b.lasting = slices.DeleteFunc(b.lasting, func(row lastingRow) bool { return row.last < b.bin })
		for _, row := range b.lasting {
			b.enter(row.Row)
		}
	}
	return nil
}

func (b *binFramer) take(row timesort.Row) error {
	if !b.started {
		b.early = append(b.early, row)
		return nil
	}
	if !b.calendar.Covers(row.Numbers[numberEnd]) {
		return b.refuse(build.OutsideCalendar)
	}
	_, last := b.meeting(row.Time, row.Numbers[numberEnd])
	if last < b.bin {
		return nil
	} else if last > b.bin {
		b.lasting = append(b.lasting, lastingRow{row, last})
	}
	b.lastBin = max(b.lastBin, b.bin)
	if formats.IsFinite(last) {
		b.lastBin = max(b.lastBin, last)
	}
	b.enter(row)
	if b.graph.full() || len(b.lasting) > formats.MaxRows {
		return b.errorAt(row.Place, fmt.Sprintf("is past the limit of %d rows in a frame", formats.MaxRows))
	}
	return nil
}

// enter adds a row to the open bin.
func (b *binFramer) enter(row timesort.Row) {
	u, v, weight := row.Names[0], row.Names[1], row.Numbers[numberWeight]
	if !math.IsNaN(weight) || u == v {
		b.graph.edge(u, v, weight)
		return
	}
	pair := [2]int32{min(u, v), max(u, v)}
	if span, ok := b.counts[pair]; ok {
		b.graph.spans[span].Start++
		return
	}
	b.graph.edge(u, v, 1)
	b.counts[pair] = len(b.graph.spans) - 1
}

func (b *binFramer) finish() error {
	if !b.started {
		return nil
	}
	return b.openBin(b.lastBin + 1)
}
