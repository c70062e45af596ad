package store

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/vinestore/vinestore/store/internal/history"
	"github.com/vinestore/vinestore/testdata/oracle"
	"github.com/vinestore/vinestore/testdata/workload"
)

func checkAgainstOracle(t *testing.T, v *Version, events []Event) {
	t.Helper()
	var converted []oracle.Event
	for _, e := range events {
		converted = append(converted, oracle.Event(e))
	}
	var got []oracle.Interval
	for interval := range v.Intervals() {
		got = append(got, oracle.Interval(interval))
	}
	if want := oracle.Barcode(converted); !slices.Equal(got, want) || !slices.Equal(v.Filtration().Events, events) {
		t.Fatalf("version %d: got %v, want %v", v.Number, got, want)
	}
}

// A schedule is a way of storing one history, none of which may change an answer.
type schedule struct {
	tuning                 history.Tuning
	commitEach, reopenEach int
}

func schedules() []schedule {
	noWalks := tight
	noWalks.NoWalks = true
	return []schedule{
		{history.DefaultTuning, math.MaxInt, math.MaxInt},
		{tight, 37, 101},
		{noWalks, 90, 45},
		{history.Tuning{MinSpacing: 1, MaxUpdates: 1, BlockLength: 1, CommitEvery: history.DefaultTuning.CommitEvery}, 200, 300},
	}
}

// write takes a number of steps, committing and reopening as the schedule says.
func (s schedule) write(t *testing.T, d *Dataset, steps int, step func(*Writer, int) error) {
	w := must(d.Writer(background))
	for i := range steps {
		ok(t, step(w, i))
		if (i+1)%s.commitEach == 0 {
			ok(t, w.Commit())
		}
		if (i+1)%s.reopenEach == 0 {
			ok(t, w.Close())
			reopened := must(Open(d.store.Path()))
			reopened.tuning = s.tuning
			w = must(must(reopened.Dataset(background, d.Name())).Writer(background))
		}
	}
	ok(t, w.Close())
}

func TestSettingsNeverChangeAnswers(t *testing.T) {
	for seed, kind := range workload.Kinds {
		f := timed(uint64(seed), 50, kind)
		positions := workload.Switches(workload.Patterns[seed%2], f, 400, 1)
		var first map[int64]string
		for i, plan := range schedules() {
			d := must(testStore(t, plan.tuning).Import(background, "d", f, Origin{}))
			plan.write(t, d, len(positions), func(w *Writer, i int) error { return w.Switch(int(positions[i])) })
			if i == 0 {
				first = pictures(t, d)
			}
			events := slices.Clone(f.Events)
			for version := range int64(len(positions) + 1) {
				v := must(d.Read(background, AtVersion(version)))
				checkAgainstOracle(t, v, events)
				if picture(v) != first[version] {
					t.Fatalf("%s, schedule %d: version %d differs", kind, i, version)
				}
				if int(version) < len(positions) {
					p := positions[version]
					events[p], events[p+1] = events[p+1], events[p]
				}
			}
		}
	}
}

func TestSettingsNeverChangeSweeps(t *testing.T) {
	for options := range 4 {
		g, frames := workload.Traffic(6, 8, uint64(options))
		g.Extended, g.Descending = options&1 != 0, options&2 != 0
		if options == 2 {
			frames[3] = Frame{Carriers: []int32{4}, Values: []float64{1}}
			frames[4] = Frame{} // nothing moves
		}
		var first map[int64]string
		for i, plan := range schedules() {
			d, _, err := testStore(t, plan.tuning).ImportSweep(background, "d", g, Origin{}, eachOf(frames[:1], io.EOF), RunOptions{})
			ok(t, err)
			plan.commitEach, plan.reopenEach = 1+i, 2+i
			plan.write(t, d, len(frames)-1, func(w *Writer, i int) error { return w.Sweep(frames[i+1]) })
			if i == 0 {
				first = pictures(t, d)
			}
			for version, want := range first {
				if version%7 == 0 && picture(must(d.Read(background, AtVersion(version)))) != want {
					t.Fatalf("options %d, schedule %d: version %d differs", options, i, version)
				}
			}
			if !maps.Equal(pictures(t, d), first) {
				t.Fatalf("options %d, schedule %d: the walk differs", options, i)
			}
		}
	}
}

func TestMomentsBetweenFrames(t *testing.T) {
	g, frames := workload.Traffic(9, 4, 3)
	d, _, err := testStore(t, tight).ImportSweep(background, "d", g, Origin{}, eachOf(frames, io.EOF), RunOptions{})
	ok(t, err)
	for eighths := range 25 {
		number, moment := eighths/8, float64(eighths%8)/8
		values := slices.Clone(frames[number].Values)
		for c := 0; c < len(values) && moment > 0; c++ {
			values[c] += moment * (frames[number+1].Values[c] - values[c])
		}
		var edgeValues []float64
		for _, e := range g.Edges {
			edgeValues = append(edgeValues, max(values[e[0]], values[e[1]]))
		}
		v := must(d.Read(background, AtFrame(float64(eighths)/8)))
		var got, want []string
		for bar := range v.Bars() {
			if bar.Birth != bar.Death {
				got = append(got, fmt.Sprintf("%d %.10g %.10g", bar.Dim, bar.Birth, bar.Death))
			}
		}
		for _, p := range oracle.Sublevel(values, g.Edges, edgeValues) {
			want = append(want, fmt.Sprintf("%d %.10g %.10g", p.Dim, p.Birth, p.Death))
		}
		slices.Sort(got)
		slices.Sort(want)
		if !slices.Equal(got, want) || v.Frame != float64(eighths)/8 {
			t.Errorf("frame %v: got %v, want %v", v.Frame, got, want)
		}
		fork := must(d.Fork(background, fmt.Sprint(eighths), AtFrame(v.Frame)))
		must(fork.RunSweep(background, eachOf(frames[:1], io.EOF), RunOptions{}))
	}
}

func TestUpdatesKeepEveryVersion(t *testing.T) {
	for _, settings := range []history.Tuning{tight, history.DefaultTuning} {
		d := must(testStore(t, settings).Import(background, "d", Filtration{}, Origin{}))
		want := map[int64]Filtration{0: {}}
		for i := range 24 {
			f := timed(uint64(i/3), 20+i, workload.Kinds[i/2%len(workload.Kinds)])
			if i%5 == 0 {
				f.Values = nil
			}
			before := must(d.Info(background))
			report := must(d.Update(background, Update{Filtration: f, Label: fmt.Sprint("u", i)}))
			if after := must(d.Info(background)); report.Kept+report.Ended != before.Bars || report.Kept+report.Begun != after.Bars {
				t.Fatalf("update %d: %+v does not lead from %d bars to %d", i, report, before.Bars, after.Bars)
			}
			want[report.Version] = f
			switchOn(t, d, "random", i%3*10)
			if must(d.Read(background, AtLabel(fmt.Sprint("u", i)))).Number != report.Version {
				t.Fatalf("the label of update %d names another version", i)
			}
		}
		for version, f := range want {
			v := must(d.Read(background, AtVersion(version)))
			checkAgainstOracle(t, v, f.Events)
			if !slices.Equal(v.Filtration().Values, f.Values) || !slices.Equal(v.Filtration().Names, f.Names) {
				t.Errorf("version %d has other values or names", version)
			}
		}
		for v, err := range d.Walk(background, WalkOptions{From: AtVersion(0), Every: 1}) {
			ok(t, err)
			checkAgainstOracle(t, v, v.Filtration().Events)
		}
	}
}

func TestSmallChangesStoreFewBytes(t *testing.T) {
	s, f := testStore(t, history.DefaultTuning), workload.Filtration("churn", 20000, 1)
	growth := func(d *Dataset, change func()) int64 {
		before := must(d.Info(background)).Bytes
		change()
		return must(d.Info(background)).Bytes - before
	}
	d := must(s.Import(background, "updates", f, Origin{}))
	f.Names, f.Events = append([]string{}, append(f.Names, "new")...), slices.Insert(f.Events, 0, Event{U: int32(len(f.Names)), V: NoVertex})
	if n := growth(d, func() { must(d.Update(background, Update{Filtration: f})) }); n > 600 {
		t.Errorf("one more event took %d bytes", n)
	}
	g, frames := workload.Traffic(2000, 1, 1)
	sweep, _, err := s.ImportSweep(background, "sweep", g, Origin{}, eachOf(frames, io.EOF), RunOptions{})
	ok(t, err)
	frames[0].Values[7] += 1e-9
	if n := growth(sweep, func() { must(sweep.RunSweep(background, eachOf(frames, io.EOF), RunOptions{})) }); n > 600 {
		t.Errorf("one changed value took %d bytes", n)
	}
}

func TestWalksAndDiffs(t *testing.T) {
	s := testStore(t, tight)
	fill(t, s)
	d := must(s.Dataset(background, "zigzag"))
	stops := func(o WalkOptions) (numbers []int64) {
		for v, err := range d.Walk(background, o) {
			ok(t, err)
			numbers = append(numbers, v.Number)
			if picture(v) != picture(must(d.Read(background, AtVersion(v.Number)))) {
				t.Errorf("the walk and a read differ at version %d", v.Number)
			}
		}
		return numbers
	}
	if got, want := stops(WalkOptions{From: AtVersion(5)}), []int64{5, 201, 232, 263, 294, 324}; !slices.Equal(got, want) {
		t.Errorf("by frames: got %v, want %v", got, want)
	}
	if got, want := stops(WalkOptions{From: AtVersion(0), To: AtVersion(320), Every: 155}), []int64{0, 155, 310, 320}; !slices.Equal(got, want) {
		t.Errorf("by steps: got %v, want %v", got, want)
	}
	bars := map[int]Bar{}
	for bar := range must(d.Read(background, AtTag("before"))).Bars() {
		bars[bar.Vine] = bar
	}
	for _, change := range must(d.Diff(background, AtTag("before"), Head())) {
		if was, there := bars[change.Vine]; there != (change.Before != nil) || there && was != *change.Before {
			t.Errorf("vine %d was %v, not %v", change.Vine, was, change.Before)
		}
		delete(bars, change.Vine)
		if change.After != nil {
			bars[change.Vine] = *change.After
		}
	}
	for bar := range must(d.Read(background, Head())).Bars() {
		if undirected(bars[bar.Vine]) != undirected(bar) {
			t.Errorf("the changes lead to %v, not %v", bars[bar.Vine], bar)
		}
		delete(bars, bar.Vine)
	}
	if len(bars) > 0 || len(must(d.Diff(background, Head(), Head()))) > 0 {
		t.Errorf("vines %v are left over, or the head differs from itself", bars)
	}
}

func TestReadsFromManyGoroutinesDuringARun(t *testing.T) {
	d := must(testStore(t, tight).Import(background, "d", timed(1, 40, workload.Closed), Origin{}))
	switchOn(t, d, "random", 100)
	want := pictures(t, d)
	var readers sync.WaitGroup
	for reader := range int64(6) {
		readers.Go(func() {
			for version := reader; version <= 100; version += 3 {
				if v, err := d.Read(background, AtVersion(version)); err != nil || picture(v) != want[version] {
					t.Errorf("version %d differs: %v", version, err)
				}
			}
		})
	}
	for range 5 {
		switchOn(t, d, "slide", 200)
	}
	readers.Wait()
}

func TestErrorClasses(t *testing.T) {
	s := testStore(t, tight)
	fill(t, s)
	d, sweep := must(s.Dataset(background, "zigzag")), must(s.Dataset(background, "sweep"))
	dropped := must(s.Import(background, "again", Filtration{}, Origin{}))
	ok(t, s.Drop(background, "again"))
	must(s.Import(background, "again", Filtration{}, Origin{}))
	for class, errs := range map[error][]error{
		ErrNotFound: {
			errorOf(Open(s.Path() + ".absent")), errorOf(s.Dataset(background, "absent")), s.Drop(background, "absent"),
			errorOf(d.Read(background, AtVersion(325))), errorOf(d.Read(background, AtVersion(-1))),
			errorOf(d.Read(background, AtTag("absent"))), errorOf(d.Read(background, AtLabel(""))),
			errorOf(d.Read(background, AtFrame(0.5))), errorOf(sweep.Read(background, AtFrame(5.5))),
			errorOf(sweep.Read(background, AtFrame(math.NaN()))), d.Untag(background, "absent"), errorOf(dropped.Info(background)),
		},
		ErrExists: {
			errorOf(s.Import(background, "zigzag", Filtration{}, Origin{})), errorOf(d.Fork(background, "sweep", Head())),
			errorOf(d.Tag(background, "before", Head())),
		},
		ErrInvalid: {
			errorOf(Open(t.TempDir())), errorOf(s.Import(background, "", Filtration{}, Origin{})),
			errorOf(s.Import(background, "a\nb", Filtration{}, Origin{})), errorOf(d.Tag(background, "head", Head())),
			errorOf(d.Tag(background, "12", Head())), errorOf(d.Graph(background)), errorOf(sweep.Update(background, Update{})),
			must(sweep.Writer(background)).Switch(0), must(d.Writer(background)).Sweep(Frame{}),
			errorOf(sweep.RunSwitches(background, batches(nil, 1, io.EOF), RunOptions{})),
			errorOf(d.RunSweep(background, eachOf[Frame](nil, io.EOF), RunOptions{})),
		},
		ErrIllegalSwitch: {must(d.Writer(background)).Switch(1000)},
		ErrConflict:      {errorOf(d.Update(background, Update{Base: must(d.Read(background, AtVersion(3)))}))},
	} {
		for i, err := range errs {
			if !errors.Is(err, class) {
				t.Errorf("case %d of %q: got %v", i, class, err)
			}
		}
	}
}

func TestAFailedImportCreatesNoFile(t *testing.T) {
	s := uncheckedStore(t, tight)
	if _, err := s.Import(background, "d", Filtration{Events: []Event{{}}}, Origin{}); !errors.Is(err, ErrInvalid) {
		t.Fatalf("got %v", err)
	}
	if _, err := Open(s.Path()); !errors.Is(err, ErrNotFound) || len(must(s.List(background))) > 0 {
		t.Errorf("got %v", err)
	}
}

func errorOf[T any](_ T, err error) error { return err }

func TestARepeatedLabelPicksTheLatestFrame(t *testing.T) {
	g, frames := workload.Traffic(6, 40, 1)
	for i := range frames {
		frames[i].Label = []string{"day", "night", "dusk"}[min(i%20, 2)]
	}
	frames[0].Label = "first"
	for _, settings := range []history.Tuning{tight, history.DefaultTuning} {
		d, _, err := testStore(t, settings).ImportSweep(background, "d", g, Origin{}, eachOf(frames, io.EOF), RunOptions{})
		ok(t, err)
		for label, want := range map[string]float64{"first": 0, "day": 20, "night": 21, "dusk": 39} {
			if got := must(d.Read(background, AtLabel(label))).Frame; got != want {
				t.Errorf("%q picks frame %v, want %v", label, got, want)
			}
		}
	}
}

// Allocations stand for the frames that are decoded.
func TestALabelIsFoundWithoutDecodingEveryFrame(t *testing.T) {
	g, first := workload.Traffic(4, 1, 1)
	frames := append(first, make([]Frame, 20_000)...)
	for i := range frames {
		frames[i].Label = fmt.Sprint("frame ", i)
	}
	settings := history.DefaultTuning
	settings.BlockLength = 100
	d, _, err := testStore(t, settings).ImportSweep(background, "d", g, Origin{}, eachOf(frames, io.EOF), RunOptions{})
	ok(t, err)
	cost := func(when When) uint64 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		if v := must(d.Read(background, when)); v.Label != "frame 7" {
			t.Fatalf("got %q", v.Label)
		}
		runtime.ReadMemStats(&after)
		return after.TotalAlloc - before.TotalAlloc
	}
	cost(AtFrame(7))
	if byNumber, byLabel := cost(AtFrame(7)), cost(AtLabel("frame 7")); byLabel > byNumber+uint64(len(frames))*60 {
		t.Errorf("by number takes %d bytes, and by label %d", byNumber, byLabel)
	}
}
