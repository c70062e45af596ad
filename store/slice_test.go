package store

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/vinestore/vinestore/snapshot"
	"github.com/vinestore/vinestore/store/internal/history"
	"github.com/vinestore/vinestore/testdata/oracle"
	"github.com/vinestore/vinestore/testdata/workload"
)

var bothBetweens = []Between{BetweenUnion, BetweenIntersection}

// movie returns arrays of noise from 0 to 1, in which a third of the pixels change from frame to frame.
func movie(seed int, shape []int, neighbours, count int) (Series, []SeriesFrame) {
	r, series := rand.New(rand.NewPCG(uint64(seed), 5)), Series{Grid: shape, Neighbours: neighbours, NoVines: true}
	frames, values := make([]SeriesFrame, count), make([]float64, series.Carriers())
	for i := range frames {
		for p := range values {
			if i == 0 || r.IntN(3) == 0 {
				values[p] = r.Float64()
			}
		}
		frames[i].Values = slices.Clone(values)
	}
	return series, frames
}

// A cellSet is a graph. Each edge has its lesser name first.
type cellSet map[Cell]bool

// graphsAt reads off each frame's own filtration which cells have been added by a value.
func graphsAt(d *Dataset, x float64) (graphs []cellSet) {
	for v, err := range d.Walk(background, WalkOptions{From: AtVersion(0)}) {
		f, graph := must(v, err).Filtration(), cellSet{}
		for p, e := range f.Events {
			if value := f.Value(p); !e.Delete && (value == x || value < x != v.Descending()) {
				graph[inOrder(f.Cell(e))] = true
			}
		}
		graphs = append(graphs, graph)
	}
	return graphs
}

func inOrder(c Cell) Cell {
	if c.V == "" {
		return c
	}
	return Cell{U: min(c.U, c.V), V: max(c.U, c.V)}
}

// zigzagThrough goes through each graph at its number, and through a union or an intersection half way to the next.
// Within a step the cells come in a random order.
func zigzagThrough(graphs []cellSet, between Between) Filtration {
	b, now, times := Filtration{}, cellSet{}, []float64{}
	index := func(name string) int32 {
		if name != "" && !slices.Contains(b.Names, name) {
			b.Names = append(b.Names, name)
		}
		return int32(slices.Index(b.Names, name))
	}
	goTo := func(next cellSet, time float64) {
		for _, step := range []struct{ edges, deletes bool }{{false, false}, {true, false}, {true, true}, {false, true}} {
			from, to := now, next
			if step.deletes {
				from, to = next, now
			}
			for c := range to {
				if !from[c] && (c.V != "") == step.edges {
					b.Events, times = append(b.Events, Event{U: index(c.U), V: index(c.V), Delete: step.deletes}), append(times, time)
				}
			}
		}
		now = next
	}
	for k, graph := range graphs {
		if k > 0 {
			middle := maps.Clone(now)
			if between == BetweenUnion {
				maps.Copy(middle, graph)
			} else {
				maps.DeleteFunc(middle, func(c Cell, _ bool) bool { return !graph[c] })
			}
			goTo(middle, float64(k)-0.5)
		}
		goTo(graph, float64(k))
	}
	b.Values = times
	return b
}

// oracleEvents numbers the vertices as the pixels of a shape, if one is given.
func oracleEvents(f Filtration, shape []int) (events []oracle.Event) {
	number := func(v int32) int32 {
		if v == NoVertex || shape == nil {
			return v
		}
		pixel := 0
		for axis, digits := range strings.Split(f.Names[v], ",") {
			pixel = pixel*shape[axis] + must(strconv.Atoi(digits))
		}
		return int32(pixel)
	}
	for _, e := range f.Events {
		events = append(events, oracle.Event{U: number(e.U), V: number(e.V), Delete: e.Delete})
	}
	return events
}

// oracleBars returns the bars with a length. cubes is the shape of a grid whose squares and cubes do the filling, or nil.
func oracleBars(f Filtration, filled bool, cubes []int) (points []oracle.Point) {
	events := oracleEvents(f, cubes)
	bars := slices.DeleteFunc(oracle.Barcode(events), func(bar oracle.Interval) bool { return filled && bar.Dim > 0 })
	if filled && cubes != nil {
		bars = slices.Concat(bars, oracle.CubicalZigzag(cubes, 1, events), oracle.CubicalZigzag(cubes, 2, events))
	} else if filled {
		bars = append(bars, oracle.FilledZigzag(events)...)
	}
	for _, bar := range bars {
		p := oracle.Point{Dim: bar.Dim, Birth: f.Value(bar.Birth - 1), Death: math.Inf(1)}
		if bar.Death < len(events) {
			p.Death = f.Value(bar.Death)
		}
		if p.Birth != p.Death {
			points = append(points, p)
		}
	}
	return inOracleOrder(points)
}

func pointsWithLength(v *Version) (points []oracle.Point) {
	for p := range v.Points() {
		points = append(points, oracle.Point{Dim: p.Dim, Birth: p.Birth, Death: p.Death})
	}
	return inOracleOrder(points)
}

func bettiAt(v *Version, x float64) (betti [3]int) {
	for bar := range v.Bars() {
		if bar.AliveAt(x, v.Descending()) {
			betti[bar.Dim]++
		}
	}
	return betti
}

// checkSlices compares the slices of a dataset at some values with the definition, and with the Betti numbers
// of its frames. It adds the bars that it has compared to counts, by dimension.
func checkSlices(t *testing.T, d *Dataset, values []float64, cubes []int, counts *[3]int) {
	t.Helper()
	info := must(d.Info(background))
	for _, between := range bothBetweens {
		sliced := must(d.Slice(background, "slice", SliceOptions{Values: values, Between: between, ImportOptions: overwriting}))
		for i, x := range values {
			v := must(sliced.Read(background, AtVersion(int64(i))))
			got, want := pointsWithLength(v), oracleBars(zigzagThrough(graphsAt(d, x), between), info.Filled, cubes)
			if !slices.Equal(got, want) {
				t.Fatalf("%s at %v, %s:\ngot  %v\nwant %v", d.Name(), x, between, got, want)
			}
			for _, p := range got {
				counts[p.Dim]++
			}
			for frame, err := range d.Walk(background, WalkOptions{From: AtVersion(0)}) {
				got, want := bettiAt(v, must(frame, err).Frame+0.25), bettiAt(frame, x)
				if !info.Extended && !slices.Equal(got[:v.Dimensions()], want[:v.Dimensions()]) {
					t.Fatalf("%s at %v, %s: frame %v has the Betti numbers %v, and the slice %v", d.Name(), x, between, frame.Frame, want, got)
				}
			}
		}
	}
}

func TestSlicesOfEveryKindOfSeriesEqualTheOracles(t *testing.T) {
	s, counts := testStore(t, tight), [3]int{}
	for _, seed := range []int{0, 3, 4, 5, 6, 9, 13, 15, 17, 20, 24, 29, 33} {
		series, frames := randomSeries(seed, 9)
		if series.Graph.OnEdges && seed%4 == 1 && seed > 8 {
			series.VerticesAt = new(map[bool]float64{false: -9, true: 9}[series.Graph.Descending])
		}
		// The values are whole if the seed has bit 3. No cell has entered at -20 or else at 20.
		checkSlices(t, importSeries(t, s, fmt.Sprint("seed ", seed), series, frames), []float64{1, -0.7, 20, -20}, nil, &counts)
	}
	if counts[0] < 500 || counts[1] < 200 {
		t.Errorf("too few bars were compared: %v", counts)
	}
}

func TestSlicesOfFilledGridsEqualTheOracles(t *testing.T) {
	for name, c := range map[string]struct {
		shape         []int
		neighbours    int
		value         float64
		frames, least int // bars of the highest dimension
	}{
		"4":      {[]int{5, 6}, 4, 0.8, 8, 15},
		"8":      {[]int{5, 5}, 8, 0.6, 6, 10},
		"6":      {[]int{4, 4, 4}, 0, 0.92, 6, 4},
		"26":     {[]int{2, 3, 4}, 26, 0.4, 5, 1},
		"1×H×W":  {[]int{1, 5, 5}, 0, 0.8, 6, 4},
		"H×1×W":  {[]int{4, 1, 5}, 26, 0.6, 6, 3},
		"a line": {[]int{9}, 0, 0.5, 6, 0},
	} {
		t.Run(name, func(t *testing.T) {
			s, counts, cubes := testStore(t, tight), [3]int{}, c.shape
			if c.neighbours > 6 {
				cubes = nil
			}
			var d *Dataset
			for seed := range 4 {
				series, frames := movie(seed, c.shape, c.neighbours, c.frames)
				series.Filled, series.Graph.Descending = true, seed == 3
				frames[1].Values[seed+4] = math.NaN()
				value := c.value
				if series.Graph.Descending {
					value = 1 - value
				}
				d = importSeries(t, s, fmt.Sprint("seed ", seed), series, frames)
				checkSlices(t, d, []float64{value}, cubes, &counts)
			}
			highest := must(must(s.Dataset(background, "slice")).Dimensions(background)) - 1
			if counts[highest] < c.least || (highest == 2) != (name == "6") {
				t.Errorf("the highest dimension is %d, and the bars number %v", highest, counts)
			}
		})
	}
}

func TestSlicesOfSweepsForksAndSingleFrames(t *testing.T) {
	s, counts := testStore(t, tight), [3]int{}
	g, frames := weighted(2, 7, 4)
	middle := slices.Sorted(slices.Values(frames[0].Values))[len(g.Edges)/2]
	sweep := importSweep(t, s.WithOptions(withFill), "sweep", g, frames)
	g.Extended, g.Descending = true, true
	series, days := randomSeries(5, 4)
	grown := must(importSeries(t, s, "series", series, days).Fork(background, "grown", AtFrame(1.5)))
	must(grown.RunSeries(background, eachOf(days, io.EOF), RunOptions{}))
	for _, d := range []*Dataset{sweep, importSweep(t, s, "extended", g, frames), must(sweep.Fork(background, "one frame", AtFrame(1.5))), grown} {
		checkSlices(t, d, []float64{middle, 0.2}, nil, &counts)
	}
	if counts[1] < 20 {
		t.Errorf("too few bars were compared: %v", counts)
	}
}

// A slice that is switched is no longer that of any frames, but its squares and cubes still follow from its edges.
func TestAGridSliceIsFilledOnTheSpotAfterSwitchesAndInAFork(t *testing.T) {
	s, shape := testStore(t, tight), []int{4, 4, 4}
	series, frames := movie(3, shape, 0, 8)
	for k := 1; k < len(frames); k += 2 {
		frames[k].Values[21] = 2 // the voxel 1,1,1
	}
	sliced := must(importSeries(t, s, "scans", series, frames).Slice(background, "slice", SliceOptions{Values: []float64{0.985}}))
	switchOn(t, sliced, "slide", 3000)
	v := must(must(sliced.Fork(background, "fork", Head())).Filled().Read(background, Head()))
	if got, want := pointsWithLength(v), oracleBars(v.Filtration(), true, shape); !slices.Equal(got, want) || want[len(want)-1].Dim != 2 {
		t.Errorf("got  %v\nwant %v", got, want)
	}
	for _, err := range []error{errorOf(sliced.Update(background, Update{})), errorOf(sliced.Append(background, lateRows))} {
		if !errors.Is(err, ErrInvalid) || !strings.Contains(err.Error(), "slice of a grid") {
			t.Errorf("got %v", err)
		}
	}
}

func TestASliceThatStopsKeepsTheValuesBefore(t *testing.T) {
	s := testStore(t, tight)
	series, frames := randomSeries(0, 6)
	d := importSeries(t, s, "series", series, frames)
	ctx, cancel := context.WithCancel(background)
	defer cancel()
	sliced, err := d.Slice(ctx, "slice", SliceOptions{Values: []float64{0, 0.5, 1}, Progress: func(share float64) {
		if share > 0.7 {
			cancel()
		}
	}})
	if got := must(sliced.Frames(background)); !errors.Is(err, context.Canceled) || len(got) != 2 || got[1].Label != "value=0.5" {
		t.Errorf("got %v, with the frames %v", err, got)
	}
}

func TestBadSlicesAreRefused(t *testing.T) {
	s, one := testStore(t, tight), []float64{0.5}
	series, frames := movie(1, []int{9, 9}, 0, 9)
	d := importSeries(t, s, "series", series, frames)
	zigzag := must(s.Import(background, "zigzag", timed(1, 20, workload.Closed), Origin{}))
	series, frames = movie(1, []int{2, 2, 2, 2}, 0, 2)
	fourAxes := must(importSeries(t, s, "four axes", series, frames).Slice(background, "its slice", SliceOptions{Values: one}))
	for want, err := range map[string]error{
		"at least one value": errorOf(d.Slice(background, "new", SliceOptions{})),
		"NaN":                errorOf(d.Slice(background, "new", SliceOptions{Values: []float64{math.NaN()}})),
		"0 labels":           errorOf(d.Slice(background, "new", SliceOptions{Values: one, Labels: []string{}})),
		`and not "both"`:     errorOf(d.Slice(background, "new", SliceOptions{Values: one, Between: "both"})),
		"a name of its own":  errorOf(d.Slice(background, "series", SliceOptions{Values: one, ImportOptions: overwriting})),
		"cannot be sliced":   errorOf(zigzag.Slice(background, "new", SliceOptions{Values: one})),
		"at most 3 axes":     errorOf(fourAxes.Filled().Read(background, Head())),
		"can be filled only": errorOf(must(s.Dataset(background, "four axes")).Slice(background, "new", SliceOptions{Values: one, ImportOptions: withFill})),
	} {
		if !errors.Is(err, ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := d.Slice(background, "zigzag", SliceOptions{Values: one}); !errors.Is(err, ErrExists) {
		t.Errorf("got %v for a name that is taken", err)
	}
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(1000))
	if _, err := d.Slice(background, "new", SliceOptions{Values: one}); !errors.Is(err, ErrTooLarge) || !errors.Is(err, ErrInvalid) {
		t.Errorf("got %v without memory", err)
	}
}

// A slice that passed over a lost frame would put all later ones at the wrong times.
func TestASeriesThatHasLostAFrameIsNotSliced(t *testing.T) {
	s := testStore(t, history.Tuning{BlockLength: 1, CommitEvery: math.MaxInt64})
	series, frames := movie(1, []int{3, 3}, 0, 5)
	importSeries(t, s, "series", series, frames)
	content := must(os.ReadFile(s.Path()))
	for r := range snapshot.Carve(slices.Clone(content)) {
		if r.Kind == snapshot.KindStills && r.Key == 2 {
			content = bytes.ReplaceAll(content, r.Seal(), make([]byte, r.Length()))
		}
	}
	target := filepath.Join(t.TempDir(), "repaired.db")
	must(Repair(background, copyOf(t, content), target))
	_, err := must(must(Open(target)).Dataset(background, "series")).Slice(background, "slice", SliceOptions{Values: []float64{0.5}})
	if !errors.Is(err, ErrNotFound) || !strings.Contains(err.Error(), "frame 2") {
		t.Errorf("got %v", err)
	}
}

func TestASliceReplacesADatasetWholeOrNotAtAll(t *testing.T) {
	source := testStore(t, tight)
	must(source.Import(background, "zigzag", timed(1, 20, workload.Closed), Origin{}))
	series, frames := movie(1, []int{3, 3}, 0, 3)
	importSeries(t, source, "series", series, frames)
	failInTurn(t, source, map[string]operation{"slice": func(s *Store, _ *Dataset) error {
		d, err := s.Dataset(background, "series")
		if err != nil {
			return err
		}
		return errorOf(d.Slice(background, "zigzag", SliceOptions{Values: []float64{0.5}, ImportOptions: overwriting}))
	}})
}

// BenchmarkSlice slices a series at its first frame's median, and finds the holes of that slice.
func BenchmarkSlice(b *testing.B) {
	for _, c := range []struct {
		kind         string
		size, frames int
	}{{"video", 512, 50}, {"volume", 64, 20}, {"brain", 116, 500}, {"video", 8, 100000}} {
		b.Run(fmt.Sprintf("%s-%d", c.kind, c.size), func(b *testing.B) {
			series, frames := workload.Series(c.kind, c.size, c.frames, 1)
			series.Filled, series.NoVines = true, true
			d := importSeries(b, uncheckedStore(b, history.DefaultTuning), "series", series, asSeriesFrames(frames))
			median := slices.Sorted(slices.Values(frames[0].Values))[len(frames[0].Values)/2]
			slice := func() *Dataset {
				return must(d.Slice(background, "slice", SliceOptions{Values: []float64{median}, ImportOptions: overwriting}))
			}
			b.Run("slice", func(b *testing.B) {
				for b.Loop() {
					slice()
				}
			})
			b.Run("holes", func(b *testing.B) {
				sliced := slice()
				for b.Loop() {
					must(must(sliced.Read(background, Head())).Fill(background))
				}
				b.ReportMetric(float64(must(sliced.Info(background)).Events), "events")
			})
		})
	}
}
