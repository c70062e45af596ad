package store

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strconv"
	"sync/atomic"
	"testing"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/snapshot"
	"github.com/vinestore/vinestore/store/internal/history"
	"github.com/vinestore/vinestore/store/internal/layout"
)

// These bits of its seed make a randomSeries filled, one without vines, or a grid that is only a shape.
const filledSeed, vinelessSeed, shapeSeed = 16, 32, 64

// randomSeries has ties, cells that come and go, empty frames and frames that hardly change.
// The bits of the seed choose its kind.
func randomSeries(seed, count int) (Series, []SeriesFrame) {
	r := rand.New(rand.NewPCG(uint64(seed), 3))
	series := must(engine.NewGrid(3, 4))
	g := &series.Graph
	g.OnEdges, g.Extended, g.Descending = seed&1 != 0, seed&2 != 0, seed%3 == 0
	series.Changing = seed&4 != 0
	series.Filled, series.NoVines = seed&filledSeed != 0, seed&vinelessSeed != 0
	if series.Changing || series.Filled {
		series.Grid = nil
	}
	if series.Filled { // Four of the six squares get diagonals.
		g.Extended, g.Edges = false, append(g.Edges, [][2]int32{{0, 5}, {1, 4}, {2, 7}, {5, 10}, {6, 11}}...)
	}
	if seed&shapeSeed != 0 {
		series.Graph, series.Changing = Graph{Descending: g.Descending}, false
		series.Grid, series.Neighbours = [][]int{{4, 5}, {3, 3, 4}}[seed/2%2], []int{0, 8, 0, 26}[seed%4]
		listed := must(series.Listed())
		g = &listed.Graph
	}
	frames := make([]SeriesFrame, count)
	for i := range frames {
		f, own := &frames[i], *g
		if series.Changing {
			own.Edges = slices.DeleteFunc(slices.Clone(g.Edges), func([2]int32) bool { return i%4 > 1 && r.IntN(4) == 0 })
			own.Names = slices.Clone(g.Names)
			own.Names[5] = "new " + strconv.Itoa(i/3)
			f.Names, f.Edges = own.Names, own.Edges
		}
		f.Label, f.Carriers = "day "+strconv.Itoa(i), []int32{}
		for c := range int32(own.Carriers()) {
			value := []float64{r.NormFloat64(), float64(r.IntN(3))}[seed/8%2]
			if r.IntN(12) == 0 || i == 7 {
				value = math.NaN()
			}
			if i%5 < 3 || series.Changing || r.IntN(6) == 0 {
				f.Carriers, f.Values = append(f.Carriers, c), append(f.Values, value)
			}
		}
	}
	return series, frames
}

func importSeries(t testing.TB, s *Store, name string, series Series, frames []SeriesFrame) *Dataset {
	t.Helper()
	d, run, err := s.ImportSeries(background, name, series, Origin{Options: "as given"}, eachOf(frames, io.EOF), RunOptions{})
	if err != nil || run.Items != int64(len(frames)) || !run.Finished {
		t.Fatalf("import: %+v, %v", run, err)
	}
	return d
}

func pictureOf(number int64, frame float64, b *engine.Barcode) string {
	return picture(&Version{Number: number, Frame: frame, barcode: func() *engine.Barcode { return b }})
}

// followed returns what the engine alone makes of each frame, and of a quarter of the way to the next.
func followed(series Series, frames []SeriesFrame) (whole, between []string) {
	frame := must(series.Still(nil, frames[0]))
	numbering := frame.Number()
	for i := range int64(len(frames)) {
		whole = append(whole, pictureOf(i, float64(i), frame.Barcode(numbering)))
		if len(whole) == len(frames) {
			break
		}
		next := must(series.Still(frame, frames[i+1]))
		if !series.NoVines {
			between = append(between, pictureOf(i, float64(i)+0.25, must(frame.Between(background, next, numbering, 0.25))))
		}
		if err := numbering.Apply(must(frame.Follow(background, next))); err != nil {
			panic(err)
		}
		frame = next
	}
	return whole, between
}

func TestSeriesAnswersDoNotDependOnSettings(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for seed := range 2 * shapeSeed {
		if seed >= 2*filledSeed+4 && (seed < shapeSeed || seed%16 >= 4) {
			continue
		}
		series, frames := randomSeries(seed, 40)
		whole, between := followed(series, frames)
		for i, cuts := range [][]int{{40}, {1, 2, 9, 40}} {
			runtime.GOMAXPROCS(1 + 4*((seed/2+i)%2))
			s := testStore(t, []history.Tuning{history.DefaultTuning, tight}[(seed+seed/2+i)%2])
			d := importSeries(t, s, "series", series, frames[:cuts[0]])
			for k := 1; k < len(cuts); k++ {
				must(d.RunSeries(background, eachOf(frames[cuts[k-1]:cuts[k]], io.EOF), RunOptions{}))
			}
			walked := pictures(t, d)
			for k := range frames {
				if walked[int64(k)] != whole[k] {
					t.Fatalf("seed %d, cuts %v: got %s, want %s", seed, cuts, walked[int64(k)], whole[k])
				}
				if k%16 != seed%16 || k >= len(between) {
					continue
				}
				v := must(d.Read(background, AtLabel(frames[k].Label)))
				if picture(v) != whole[k] || v.Label != frames[k].Label || picture(must(d.Read(background, AtFrame(float64(k)+0.25)))) != between[k] {
					t.Fatalf("seed %d, cuts %v: frame %d reads otherwise alone", seed, cuts, k)
				}
			}
			info, head := must(d.Info(background)), must(d.Read(background, Head()))
			if info.Kind != KindSeries || info.Head != 39 || info.Frames != 40 || info.Events != len(head.Filtration().Events) ||
				(info.Bars == len(slices.Collect(head.Bars()))) == (series.NoVines || series.Filled && series.Grid != nil) ||
				!series.Changing && !reflect.DeepEqual(must(d.Series(background)), must(series.Listed())) || !slices.Equal(must(d.Grid(background)), series.Grid) || head.Extended() != series.Graph.Extended {
				t.Errorf("seed %d: %+v", seed, info)
			}
		}
	}
}

func TestWalkOfASeriesStopsAtBothEnds(t *testing.T) {
	series, frames := randomSeries(0, 12)
	d := importSeries(t, testStore(t, tight), "series", series, frames)
	for want, o := range map[string]WalkOptions{
		"[0.5 1 2 2.5]": {From: AtFrame(0.5), To: AtFrame(2.5)},
		"[1 6 11]":      {From: AtVersion(1), Every: 5},
		"[2 7 11]":      {From: AtVersion(2), Every: 5},
		"[0 11]":        {From: AtVersion(0), Every: math.MaxInt64},
		"[3.25 3.5]":    {From: AtFrame(3.25), To: AtFrame(3.5)},
		"[11]":          {},
	} {
		var stops []float64
		for v, err := range d.Walk(background, o) {
			ok(t, err)
			stops = append(stops, v.Frame)
		}
		if fmt.Sprint(stops) != want {
			t.Errorf("got %v, want %s", stops, want)
		}
	}
}

// endingContext ends when it has been asked about that a number of times.
type endingContext struct {
	context.Context
	left atomic.Int64
}

func (c *endingContext) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancelledWalkYieldsOnlyWholeVersions(t *testing.T) {
	series, frames := randomSeries(0, 12)
	d := importSeries(t, testStore(t, tight), "series", series, frames)
	for asked, finished := int64(0), false; !finished; asked++ {
		ctx := &endingContext{Context: background}
		ctx.left.Store(asked)
		finished = true
		for v, err := range d.Walk(ctx, WalkOptions{From: AtFrame(0.5), To: AtFrame(1.5)}) {
			if errors.Is(err, context.Canceled) {
				finished = false
			} else if err != nil || len(slices.Collect(v.Bars())) == 0 {
				t.Fatalf("cancelled after %d questions: a version without bars, or %v", asked, err)
			}
		}
	}
}

func sortedPoints(v *Version) []string {
	var all []string
	for p := range v.Points() {
		all = append(all, fmt.Sprint(p))
	}
	slices.Sort(all)
	return all
}

func TestForkOfASeries(t *testing.T) {
	for _, seed := range []int{0, 1, 2, 3, 4, 5, 6, 7, filledSeed, filledSeed + 5, shapeSeed + 1, shapeSeed + filledSeed + 3} {
		series, frames := randomSeries(seed, 16)
		d := importSeries(t, testStore(t, tight), "series", series, frames)
		fork := must(d.Fork(background, "fork", AtFrame(9)))
		must(fork.RunSeries(background, eachOf(frames[10:], io.EOF), RunOptions{}))
		got, want := slices.Collect(must(fork.Read(background, Head())).Bars()), slices.Collect(must(d.Read(background, Head())).Bars())
		if !slices.Equal(got, want) {
			t.Errorf("seed %d: got %v, want %v", seed, got, want)
		}
		middle := must(d.Fork(background, "middle", AtFrame(0.5)))
		if got, want := sortedPoints(must(middle.Read(background, Head()))), sortedPoints(must(d.Read(background, AtFrame(0.5)))); !slices.Equal(got, want) {
			t.Errorf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func TestSeriesKeepsFramesBeforeABadOneAndResumes(t *testing.T) {
	series, frames := randomSeries(0, 60)
	s := testStore(t, tight)
	bad := append(slices.Clone(frames[:40]), SeriesFrame{Frame: Frame{Values: []float64{1}}})
	d, run, err := s.ImportSeries(background, "series", series, Origin{}, eachOf(bad, io.EOF), RunOptions{})
	if !errors.Is(err, ErrInvalid) || run.Items != 40 || run.To != 39 || run.Finished {
		t.Fatalf("got %+v, %v", run, err)
	}
	if _, err := d.RunSeries(background, eachOf(frames, io.EOF), RunOptions{}); !errors.Is(err, ErrUnfinished) {
		t.Errorf("the same input again gave %v", err)
	}
	if _, err := d.RunSeries(background, eachOf(frames[1:], io.EOF), RunOptions{Resume: true}); !errors.Is(err, ErrOtherInput) {
		t.Errorf("another input gave %v", err)
	}
	// The input stalls, and the run is interrupted once it has committed all that came.
	ctx, cancel := context.WithCancel(background)
	some, stalled := eachOf(frames[:50], io.EOF), make(chan struct{})
	defer close(stalled)
	run, err = d.RunSeries(ctx, func() (SeriesFrame, error) {
		f, err := some()
		if err != nil {
			<-stalled
		}
		return f, err
	}, RunOptions{Resume: true, Progress: func(run Run) {
		if run.Items == 50 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || run.Skipped != 40 || run.To != 49 {
		t.Fatalf("got %+v, %v", run, err)
	}
	run = must(d.RunSeries(background, eachOf(frames, io.EOF), RunOptions{Resume: true}))
	if whole, _ := followed(series, frames); run.Items != 60 || !run.Finished || picture(must(d.Read(background, Head()))) != whole[59] {
		t.Errorf("got %+v", run)
	}
}

func TestResumingAFinishedSeriesDoublesNoFrame(t *testing.T) {
	series, frames := randomSeries(0, 6)
	d := importSeries(t, testStore(t, tight), "series", series, frames[:3])
	changed := slices.Concat(frames[:2], frames[3:])
	if _, err := d.RunSeries(background, eachOf(changed, io.EOF), RunOptions{Resume: true}); !errors.Is(err, ErrOtherInput) {
		t.Errorf("an input whose third frame has changed gave %v", err)
	}
	if run := must(d.RunSeries(background, eachOf(frames[3:], io.EOF), RunOptions{Resume: true})); run.To != 5 {
		t.Errorf("a new input gave %+v", run)
	}
}

func TestSeriesTakesOnlyItsOwnFrames(t *testing.T) {
	series, frames := randomSeries(0, 2)
	s := testStore(t, tight)
	d, plain := importSeries(t, s, "series", series, frames), must(s.Import(background, "plain", Filtration{}, Origin{}))
	_, writerErr := d.Writer(background)
	_, updateErr := d.Update(background, Update{})
	_, runErr := plain.RunSeries(background, eachOf(frames, io.EOF), RunOptions{})
	_, seriesErr := plain.Series(background)
	for i, err := range []error{writerErr, updateErr, runErr, seriesErr} {
		if !errors.Is(err, ErrInvalid) {
			t.Errorf("call %d gave %v", i, err)
		}
	}
	if got := must(d.Series(background)); !slices.Equal(got.Grid, []int{3, 4}) || !slices.Equal(must(d.Graph(background)).Edges, series.Graph.Edges) {
		t.Errorf("got %+v", got)
	}
}

// Each record of a series is damaged in turn. Only values cannot be worked out again.
func TestRepairOfASeriesLosesOnlyLostValues(t *testing.T) {
	for _, seed := range []int{0, 7, filledSeed + 1, vinelessSeed + 4, shapeSeed + filledSeed + 1} {
		series, frames := randomSeries(seed, 9)
		s := testStore(t, history.Tuning{BlockLength: 60, CommitEvery: math.MaxInt64})
		want := pictures(t, importSeries(t, s, "series", series, frames))
		content := must(os.ReadFile(s.Path()))
		for r := range snapshot.Carve(content) {
			lost := 0
			switch r.Kind {
			case snapshot.KindStills:
				lost = len(must(snapshot.DecodeStills(r, &series)))
			case snapshot.KindTransitions, snapshot.KindNumbering, snapshot.KindFrames:
			default:
				continue
			}
			sealed := r.Seal()
			damaged := slices.Clone(sealed)
			damaged[len(damaged)-1]++
			target := filepath.Join(t.TempDir(), "repaired.db")
			must(Repair(background, copyOf(t, bytes.ReplaceAll(content, sealed, damaged)), target))
			repaired := must(Open(target))
			checkDeeply(t, repaired)
			got := pictures(t, must(repaired.Dataset(background, "series")))
			for version, picture := range got {
				if picture != want[version] {
					t.Fatalf("without %v %d, version %d is wrong", r.Kind, r.Key, version)
				}
			}
			if len(got) != len(want)-lost {
				t.Errorf("without %v %d, %d of %d versions are saved", r.Kind, r.Key, len(got), len(want))
			}
		}
	}
}

// A reader replays a bounded number of moves, however the frames came.
func TestShortRunsOnASeriesStoreNumberings(t *testing.T) {
	series, frames := randomSeries(0, 100)
	d := importSeries(t, testStore(t, history.DefaultTuning), "series", series, frames[:1])
	for _, frame := range frames[1:] {
		must(d.RunSeries(background, eachOf([]SeriesFrame{frame}, io.EOF), RunOptions{}))
	}
	stored := 0
	for _, err := range d.data.Records(background, layout.Numberings, 0, layout.MaxKey) {
		ok(t, err)
		stored++
	}
	if stored < 3 || stored > 20 {
		t.Errorf("100 frames have %d numberings", stored)
	}
}
