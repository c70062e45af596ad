package frames

import (
	"errors"
	"math"

	"github.com/vinestore/vinestore/engine/timeline"
	"github.com/vinestore/vinestore/input/internal/build"
	"github.com/vinestore/vinestore/input/internal/formats"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/roles"
	"github.com/vinestore/vinestore/input/internal/timesort"
	"github.com/vinestore/vinestore/input/internal/vertexname"
)

// timedFrames gathers the rows with times from all the files. Rows of a pipe must come in order, so that
// each frame can be emitted as it ends. Rows of files are sorted first, on disk if they are many.
type timedFrames struct {
	*graphReader
	framer framer
	names  *vertexname.Set
	paths  []string // of the files so far
	dates  bool

	sorter    *timesort.Sorter // nil for a pipe
	latest    float64          // of the times that have been read
	unordered bool             // a time has come after a later one
	refused   bool             // a frame has failed, so no later one may be emitted
}

// A framer makes frames of rows that come in order of time.
type framer interface {
	// reach emits the frames that end before a time. inOrder is false if the frame of that time
	// has been emitted already.
	reach(time float64) (inOrder bool, err error)
	take(timesort.Row) error
	// finish emits the frames that are left.
	finish() error
}

// lineBits is how many low bits of a timesort.Row's Place hold its line. The others hold the number of its
// file.
const lineBits = 40

func (f *timedFrames) errorAt(place uint64, predicate string) error {
	e := &message.Error{File: f.paths[place>>lineBits], Line: int(place & (1<<lineBits - 1)), Cause: predicate, Predicate: true}
	if e.Line == 0 {
		e.Cause = "it " + predicate
	}
	return e
}

func (f *timedFrames) lastPath() string { return f.paths[len(f.paths)-1] }

// startTimed registers a file at its first row with a time. The first such file also makes the framer.
func (g *graphFile) startTimed(dates bool, newFramer func(*timedFrames) (framer, error)) (err error) {
	if g.timed == nil {
		f := &timedFrames{graphReader: g.graphReader, names: vertexname.NewSet(nil, true), dates: dates, latest: math.Inf(-1)}
		if f.framer, err = newFramer(f); err != nil {
			return err
		}
		if !g.piped || g.walk.Several || g.reader.Table == nil {
			f.sorter = &timesort.Sorter{}
		}
		g.timed = f
	}
	g.learn()
	g.ids, g.label, g.timed.paths = []int32{}, "", append(g.timed.paths, g.file.File.Name)
	if dates != g.timed.dates {
		return g.file.Fail("of its times and those of the files before it, only one side has dates; write them alike")
	}
	return nil
}

// id returns the number of one of the file's names among those of all the files.
func (g *graphFile) id(own int32) int32 {
	for _, name := range g.reader.Names.List[len(g.ids):] {
		g.ids = append(g.ids, g.timed.names.ID(name))
	}
	return g.ids[own]
}

// rowAt begins the current row, and records its time before the rest is read. So if the rest is bad, the
// frames before that time are known to be whole.
func (g *graphFile) rowAt(time float64, newFramer func(*timedFrames) (framer, error)) (timesort.Row, error) {
	t := g.reader.Table
	if g.ids == nil {
		if err := g.startTimed(t.Dates(), newFramer); err != nil {
			return timesort.Row{}, err
		}
	}
	f := g.timed
	f.latest, f.unordered = max(f.latest, time), f.unordered || time < f.latest
	return timesort.Row{Time: time, Place: uint64(len(f.paths)-1)<<lineBits | uint64(t.Line)}, nil
}

func (f *timedFrames) add(row timesort.Row) error {
	if f.sorter != nil {
		return f.sorter.Add(row)
	}
	err := f.take(row)
	f.refused = err != nil
	return err
}

func (f *timedFrames) take(row timesort.Row) error {
	if inOrder, err := f.framer.reach(row.Time); err != nil {
		return err
	} else if !inOrder {
		return unsorted(f.errorAt(row.Place, "belongs to an earlier frame; sort the rows by time, or give them as a file and not through a pipe"))
	}
	return f.framer.take(row)
}

// finish emits what is left once reading has ended, perhaps with an error. Unless the rows
// were out of order, the frames before a bad one are still emitted.
func (f *timedFrames) finish(readErr error) (err error) {
	if f.sorter != nil {
		defer func() { _ = f.sorter.Close() }() // Its temporary file is of no more use.
	}
	if _, bad := errors.AsType[*message.Error](readErr); readErr != nil && (!bad || f.refused || f.unordered && f.sorter != nil) {
		return readErr
	}
	if f.sorter != nil {
		if err := f.sorter.Drain(f.take); err != nil {
			return err
		}
	}
	if readErr == nil {
		return f.framer.finish()
	}
	if _, err := f.framer.reach(f.latest); err != nil {
		return err
	}
	return readErr
}

// readTimedRow reads a contact or an interval for the bins.
func (g *graphFile) readTimedRow(r *formats.Reader, at *roles.Layout) error {
	t := r.Table
	start, end, err := r.ReadTimes(at)
	if err != nil {
		return err
	}
	row, err := g.rowAt(start, newBinFramer)
	if err != nil {
		return err
	}
	s, err := r.ReadPair(at)
	if err != nil {
		return err
	}
	weight, given, err := readWeight(t, at[roles.W], g.options.Descending)
	if !at.Has(roles.W) {
		weight = uncounted
	} else if !given {
		g.notes.Count(1, "left out %s without a weight", "row")
	}
	if err != nil {
		return err
	}
	row.Names, row.Numbers = [2]int32{g.id(s.U), g.id(s.V)}, [3]float64{numberEnd: end, numberWeight: weight}
	return g.timed.add(row)
}

// takeLifetimes bins a file that had to be read whole, such as additions and removals.
func (g *graphFile) takeLifetimes() error {
	r := g.reader
	o := r.Options
	if r.Kind == roles.KindContacts {
		o.Window = "0"
	}
	o.Descending, o.Bin, o.Overlap = false, "", ""
	built, err := build.Filtration(r.Rows, o, build.Prior{})
	if err != nil {
		return err
	}
	r.Table = nil // Its rows are in no order.
	if err := g.startTimed(r.Dates, newBinFramer); err != nil {
		return err
	}
	ids, place := g.timed.names.IDs(built.Filtration.Names), uint64(len(g.timed.paths)-1)<<lineBits
	g.timed.unordered = true
	for _, s := range timeline.Lifetimes(&built.Filtration) {
		if formats.IsVertex(s) {
			s.V = s.U
		}
		g.timed.latest = max(g.timed.latest, s.Start)
		row := timesort.Row{Time: s.Start, Names: [2]int32{ids[s.U], ids[s.V]}, Place: place, Numbers: [3]float64{numberEnd: s.End, numberWeight: uncounted}}
		if err := g.timed.add(row); err != nil {
			return err
		}
	}
	return nil
}
