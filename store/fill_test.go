package store

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/engine/diagram"
	"github.com/vinestore/vinestore/snapshot"
	"github.com/vinestore/vinestore/store/internal/layout"
	"github.com/vinestore/vinestore/testdata/oracle"
	"github.com/vinestore/vinestore/testdata/workload"
)

var withFill = ImportOptions{Fill: true}

// weighted returns most edges of a complete graph, and frames of weights with ties.
func weighted(seed uint64, vertices, count int) (Graph, []Frame) {
	r, g := rand.New(rand.NewPCG(seed, 7)), Graph{OnEdges: true}
	for u := range int32(vertices) {
		g.Names = append(g.Names, strconv.Itoa(int(u)))
		for v := range u {
			if r.IntN(5) > 0 {
				g.Edges = append(g.Edges, [2]int32{v, u})
			}
		}
	}
	frames := make([]Frame, count)
	for i := range frames {
		for range g.Edges {
			frames[i].Values = append(frames[i].Values, float64(1+r.IntN(20)))
		}
	}
	return g, frames
}

func asSeriesFrames(frames []Frame) (all []SeriesFrame) {
	for _, f := range frames {
		all = append(all, SeriesFrame{Frame: f})
	}
	return all
}

func importSweep(t testing.TB, s *Store, name string, g Graph, frames []Frame) *Dataset {
	d, _, err := s.ImportSweep(background, name, g, Origin{}, eachOf(frames, io.EOF), RunOptions{})
	ok(t, err)
	return d
}

// fillFormat3 adds a dataset of each kind that needs format 3.
func fillFormat3(t testing.TB, s *Store) {
	g, frames := weighted(1, 8, 2)
	// A repair may make crossings of one instant in another order than the sweep did, so these avoid them.
	r := rand.New(rand.NewPCG(1, 8))
	for i := range g.Edges {
		frames[0].Values[i] += r.Float64()
		frames[1].Values[i] += r.Float64()
	}
	sweep := importSweep(t, s.WithOptions(withFill), "filled sweep", g, frames)
	standard := must(sweep.Read(background, AtVersion(0))).Filtration()
	switchOn(t, must(s.WithOptions(withFill).Import(background, "filled", standard, Origin{})), "random", 20)
	must(s.WithOptions(withFill).Import(background, "filled zigzag", workload.Small(r, 7, 120, workload.Open), Origin{}))
	series, days := randomSeries(filledSeed+5, 20)
	must(importSeries(t, s, "filled series", series, days).Tag(background, "between", AtFrame(10.5)))
	for name, seed := range map[string]int{
		"vineless": vinelessSeed + 2, "filled vineless": filledSeed + vinelessSeed + 1,
		"images": shapeSeed + 9, "filled images": shapeSeed + filledSeed, "filled volumes": shapeSeed + filledSeed + 3,
	} {
		series, days = randomSeries(seed, 10)
		importSeries(t, s, name, series, days)
	}
	series, days = movie(1, []int{4, 4, 4}, 0, 4)
	must(importSeries(t, s, "scans", series, days).Slice(background, "filled slice", SliceOptions{Values: []float64{0.9, 0.8}, ImportOptions: withFill}))
}

func inOracleOrder(points []oracle.Point) []oracle.Point {
	points = slices.DeleteFunc(points, func(p oracle.Point) bool { return p.Birth == p.Death })
	slices.SortFunc(points, func(a, b oracle.Point) int {
		return cmp.Or(a.Dim-b.Dim, cmp.Compare(a.Birth, b.Birth), cmp.Compare(a.Death, b.Death))
	})
	return points
}

// checkHoles compares all that a version says about its holes with the oracle's bars.
func checkHoles(t *testing.T, v *Version, want []oracle.Point, holesHaveVines bool) {
	t.Helper()
	var points, bars []oracle.Point
	for p := range v.Points() {
		points = append(points, oracle.Point{Dim: p.Dim, Birth: p.Birth, Death: p.Death})
	}
	holes := 0
	for bar := range v.Bars() {
		bars, holes = append(bars, oracle.Point{Dim: bar.Dim, Birth: bar.Birth, Death: bar.Death}), holes+bar.Dim
		if hasVine := bar.Vine != NoVine; hasVine != v.HasVines(bar.Dim) || hasVine != (len(slices.Collect(v.BarsOf(bar.Vine))) == 1) {
			t.Errorf("the vine of %v is wrong", bar)
		}
	}
	if !slices.Equal(inOracleOrder(points), want) || !slices.Equal(inOracleOrder(bars), want) {
		t.Fatalf("got the points %v and the bars %v, want %v", points, bars, want)
	}
	loops := 0
	for _, err := range v.Cycles() {
		ok(t, err)
		loops++
	}
	if !v.Filled() || v.HasVines(1) != holesHaveVines || loops != holes || must(v.Diagram(diagram.Options{})).Len(1) != holes {
		t.Errorf("%d holes have %d loops, or the version describes itself wrongly", holes, loops)
	}
}

func TestEveryWayToFillGivesTheHoles(t *testing.T) {
	for seed := range uint64(4) {
		g, frames := weighted(seed, 9, 3)
		s, days := testStore(t, tight), asSeriesFrames(frames)
		filling := s.WithOptions(withFill)
		followed := importSeries(t, filling, "a", Series{Graph: g}, days)
		for _, d := range []*Dataset{
			followed,
			importSeries(t, s, "b", Series{Graph: g, Filled: true, NoVines: true}, days),
			importSeries(t, s, "c", Series{Graph: g}, days).Filled(),
			importSeries(t, s, "d", Series{Graph: g, NoVines: true}, days).Filled(),
			importSweep(t, filling, "e", g, frames),
			importSweep(t, s, "f", g, frames).Filled(),
		} {
			wantAt := func(frame float64) []oracle.Point {
				return inOracleOrder(oracle.FilledSublevel(make([]float64, len(g.Names)), g.Edges, frames[int(frame)].Values))
			}
			for v, err := range d.Walk(background, WalkOptions{From: AtVersion(0)}) {
				ok(t, err)
				checkHoles(t, v, wantAt(v.Frame), d == followed)
				checkHoles(t, must(must(d.Read(background, AtFrame(v.Frame))).Fill(background)), wantAt(v.Frame), d == followed)
			}
			fork := must(d.Fork(background, "fork of "+d.Name(), AtFrame(1)))
			if a, b := must(fork.Info(background)), must(d.Info(background)); a.Filled != b.Filled || a.NoVines != b.NoVines || a.Filled == d.fillsReads {
				t.Errorf("%+v is the fork of %+v", a, b)
			}
			checkHoles(t, must(must(fork.Read(background, Head())).Fill(background)), wantAt(1), d == followed)
		}
	}
}

func TestAVolumeHasVoidsWithVinesAndTunnelsWithout(t *testing.T) {
	// A hollow cube, whose top has a gap until the value 1. Its inside is filled at 2.
	hollow := make([]float64, 27)
	hollow[4], hollow[13] = 1, 2
	s, frames := testStore(t, tight), asSeriesFrames([]Frame{{Values: hollow}})
	followed := importSeries(t, s, "followed", Series{Grid: []int{3, 3, 3}, Filled: true}, frames)
	for _, d := range []*Dataset{followed, importSeries(t, s, "plain", must(engine.NewGrid(3, 3, 3)), frames).Filled()} {
		v := must(d.Read(background, Head()))
		bars := slices.Collect(v.Bars())
		void := bars[len(bars)-1]
		if want := (Bar{Vine: void.Vine, Dim: 2, Birth: 1, Death: 2, Type: ClosedOpen, Creator: Cell{U: "0,1,1"}, Destroyer: Cell{U: "1,1,1"}}); void != want {
			t.Errorf("%s has %+v, want %+v", d.Name(), void, want)
		}
		if v.Dimensions() != 3 || v.HasVines(1) || v.HasVines(2) != (d == followed) || (void.Vine != NoVine) != (d == followed) {
			t.Errorf("%s describes its vines wrongly", d.Name())
		}
		if voids := must(v.Diagram(diagram.Options{})).Len(2); voids != 1 {
			t.Errorf("the diagram of %s has %d voids", d.Name(), voids)
		}
	}
}

func TestAGridThatCannotBeFollowedIsRefusedAtOnce(t *testing.T) {
	s, series := testStore(t, tight), Series{Grid: []int{1000, 1000}}
	frames := asSeriesFrames([]Frame{{Values: make([]float64, 1000*1000)}})
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(80 << 20))
	for _, series.Filled = range []bool{false, true} {
		if d, _, err := s.ImportSeries(background, "large", series, Origin{}, eachOf(frames, io.EOF), RunOptions{}); d != nil || !errors.Is(err, ErrTooLarge) {
			t.Errorf("got %v, %v", d, err)
		}
	}
	series.NoVines = true
	importSeries(t, s, "large", series, frames)
}

func TestWhatCannotBeFilledOrFollowedIsRefused(t *testing.T) {
	s := testStore(t, tight)
	grid, images := randomSeries(1, 2) // Its values are on the edges.
	g, frames := weighted(1, 5, 2)
	vineless := importSeries(t, s, "vineless", Series{Graph: g, NoVines: true}, asSeriesFrames(frames))
	for i, err := range []error{
		errorOf(vineless.Read(background, AtFrame(0.5))),
		errorOf(vineless.Tag(background, "tag", AtFrame(0.5))),
		errorOf(vineless.Fork(background, "fork", AtFrame(0.5))),
		errorOf(vineless.newWalk(background, WalkOptions{From: AtFrame(0.5)})),
	} {
		if err == nil || !strings.Contains(err.Error(), "without vines") {
			t.Errorf("fraction %d gave %v", i, err)
		}
	}
	g.Extended = true
	_, _, sweepErr := s.WithOptions(withFill).ImportSweep(background, "new", g, Origin{}, eachOf(frames, io.EOF), RunOptions{})
	_, _, gridErr := s.WithOptions(withFill).ImportSeries(background, "new", grid, Origin{}, eachOf(images, io.EOF), RunOptions{})
	for i, err := range []error{
		sweepErr, gridErr,
		errorOf(importSweep(t, s, "extended", g, frames).Filled().Read(background, Head())),
		errorOf(must(importSeries(t, s, "grid", grid, images).Read(background, Head())).Fill(background)),
	} {
		if !errors.Is(err, ErrInvalid) {
			t.Errorf("filling %d gave %v", i, err)
		}
	}
}

func TestFillingStopsWhenItMustAndKeepsEarlierFrames(t *testing.T) {
	s := testStore(t, tight)
	g, frames := weighted(1, 150, 1)
	small := SeriesFrame{Frame: Frame{Values: []float64{1}}, Names: g.Names[:2], Edges: [][2]int32{{0, 1}}}
	large := SeriesFrame{Frame: frames[0], Names: g.Names, Edges: g.Edges}
	series := Series{Graph: Graph{OnEdges: true}, Changing: true, Filled: true}
	whole := importSeries(t, s, "whole", series, []SeriesFrame{large})

	cancelled, cancel := context.WithCancel(background)
	cancel()
	if _, err := must(whole.Read(background, Head())).Fill(cancelled); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled Fill gave %v", err)
	}

	defer debug.SetMemoryLimit(debug.SetMemoryLimit(100 << 10))
	_, run, err := s.ImportSeries(background, "cut", series, Origin{}, eachOf([]SeriesFrame{small, small, large}, io.EOF), RunOptions{})
	if !errors.Is(err, ErrTooLarge) || run.Items != 2 || run.To != 1 {
		t.Errorf("got %+v, %v", run, err)
	}
	_, _, firstErr := s.ImportSeries(background, "none", series, Origin{}, eachOf([]SeriesFrame{large}, io.EOF), RunOptions{})
	errs := []error{firstErr, errorOf(s.Check(background, CheckOptions{Deep: true})), errorOf(whole.Diff(background, Head(), Head()))}
	for _, err := range whole.Diagrams(background, WalkOptions{}, diagram.Options{}) {
		errs = append(errs, err)
	}
	for i, err := range errs {
		if !errors.Is(err, ErrTooLarge) {
			t.Errorf("call %d gave %v", i, err)
		}
	}
	for _, err := range whole.Diagrams(background, WalkOptions{}, diagram.Options{Dims: []int{0}}) {
		ok(t, err)
	}
}

func TestDiffListsBarsWithoutVinesLast(t *testing.T) {
	// A square, whose diagonal comes later in the second frame, beside one that stays as it is.
	g := Graph{Names: strings.Fields("a b c d e f g"), OnEdges: true}
	g.Edges = [][2]int32{{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 2}, {0, 4}, {4, 5}, {5, 6}, {6, 0}}
	frames := []Frame{{Values: []float64{1, 2, 3, 4, 5, 1, 1, 1, 2}}, {Values: []float64{1, 2, 3.5, 4, 6, 1, 1, 1, 2}}}
	s := testStore(t, tight)
	describe := func(d *Dataset) (deaths []float64, vineless int) {
		for _, c := range must(d.Diff(background, AtFrame(0), AtFrame(1))) {
			deaths = append(deaths, cmp.Or(c.After, c.Before).Death)
			if c.Vine == NoVine && (c.Before == nil) != (c.After == nil) {
				vineless++
			}
		}
		return deaths, vineless
	}
	if deaths, vineless := describe(importSweep(t, s, "sweep", g, frames).Filled()); !slices.Equal(deaths, []float64{3.5, 5, 6}) || vineless != 2 {
		t.Errorf("a sweep's changes have the deaths %v, and %d have no vine", deaths, vineless)
	}
	series := importSeries(t, s, "series", Series{Graph: g, Filled: true, NoVines: true}, asSeriesFrames(frames))
	if deaths, vineless := describe(series); !slices.Equal(deaths, []float64{3, 5, 3.5, 6}) || vineless != 4 {
		t.Errorf("a series' changes have the deaths %v, and %d have no vine", deaths, vineless)
	}
}

func TestGrowingKeepsADatasetFilled(t *testing.T) {
	s := testStore(t, tight)
	d := must(s.WithOptions(withFill).Import(background, "d", timed(1, 40, workload.Open), Origin{}))
	switchOn(t, d, "random", 10)
	updated := must(d.Update(background, Update{Filtration: timed(1, 44, workload.Open)}))
	appended := must(d.Append(background, lateRows))
	if info := must(d.Info(background)); !info.Filled || info.Bars != -1 || updated.Kept != -1 || appended.Kept != -1 {
		t.Errorf("got %+v after %+v and %+v", info, updated, appended)
	}
	must(s.Import(background, "plain", Filtration{}, Origin{}))
	if own, plain := formatOf(t, s), archiveFormat(archived(t, s, "plain")); own != 3 || plain != 1 {
		t.Errorf("the store has format %d, and the archive of a plain dataset %d", own, plain)
	}
}

func TestRepairKeepsTraitsOrSaysSo(t *testing.T) {
	s := testStore(t, tight)
	fillFormat3(t, s)
	want := stories(t, s)
	for name := range want {
		for _, lost := range [][]snapshot.Kind{{snapshot.KindHeader}, {snapshot.KindTraits}, {snapshot.KindHeader, snapshot.KindTraits}} {
			path := without(t, s, name, func(r snapshot.Record) bool { return slices.Contains(lost, r.Kind) })
			report := must(Repair(background, path, path+".repaired"))
			isSame := maps.Equal(stories(t, must(Open(path+".repaired"))), want)
			canTell := len(lost) == 1 || must(must(s.Dataset(background, name)).Info(background)).Kind == KindSeries
			if isSame != canTell || slices.ContainsFunc(report.Datasets, isSavedUnfilled) == canTell {
				t.Errorf("%s without %v: the report is %+v", name, lost, report)
			}
		}
	}
}

func isSavedUnfilled(d RepairedDataset) bool {
	return slices.ContainsFunc(d.Notes, func(note string) bool { return strings.Contains(note, "saved unfilled") })
}

func TestCheckComparesTheTraitsWithTheHeader(t *testing.T) {
	s := uncheckedStore(t, tight)
	d := must(s.Import(background, "d", Filtration{}, Origin{}))
	ok(t, d.data.Update(background, func(tx layout.Tx) error { return tx.Put(1, snapshot.Encode(&snapshot.Traits{Filled: true}, 0)) }))
	_, restoreErr := Restore(background, filepath.Join(t.TempDir(), "new.db"), bytes.NewReader(archived(t, s)))
	if _, err := s.Check(background, CheckOptions{}); !errors.Is(err, ErrDamaged) || !errors.Is(restoreErr, ErrDamaged) {
		t.Errorf("got %v and %v", err, restoreErr)
	}
}
