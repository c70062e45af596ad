package store

import (
	"context"
	"errors"
	"io"
	"slices"
	"testing"

	"github.com/vinestore/vinestore/engine/diagram"
	"github.com/vinestore/vinestore/store/internal/history"
	"github.com/vinestore/vinestore/testdata/workload"
)

func trafficSweep(t testing.TB, sensors, frames int) *Dataset {
	g, values := workload.Traffic(sensors, frames, 1)
	d, _, err := uncheckedStore(t, history.DefaultTuning).ImportSweep(background, "traffic", g, Origin{}, eachOf(values, io.EOF), RunOptions{})
	ok(t, err)
	return d
}

func TestDistancesAreThoseOfTheVersions(t *testing.T) {
	const frames = 15
	d, metric := trafficSweep(t, 40, frames), diagram.Metric{Order: 1}
	var diagrams []*diagram.Diagram
	for frame := range frames {
		diagrams = append(diagrams, must(must(d.Read(background, AtFrame(float64(frame)))).Diagram(diagram.Options{})))
	}
	for pairs, takes := range map[Pairs]func(a, b int) bool{
		PairsNext:  func(a, b int) bool { return b == a+1 },
		PairsFirst: func(a, b int) bool { return a == 0 && b > 0 },
		PairsAll:   func(a, b int) bool { return a < b },
	} {
		var got, want [][4]float64
		for a := range frames {
			for b := range frames {
				for dim := 0; dim < 2 && takes(a, b); dim++ {
					want = append(want, [4]float64{float64(a), float64(b), float64(dim), must(metric.Distance(background, diagrams[a], diagrams[b], dim))})
				}
			}
		}
		for distance, err := range d.Distances(background, WalkOptions{From: AtVersion(0)}, DistanceOptions{Pairs: pairs, Metric: metric}) {
			ok(t, err)
			got = append(got, [4]float64{distance.A.Frame, distance.B.Frame, float64(distance.Dim), distance.Value})
		}
		if !slices.Equal(got, want) {
			t.Errorf("pairs %d: got %v, want %v", pairs, got, want)
		}
	}
}

// A series has a shorter way to its diagrams, and cells that come and go.
func TestDiagramsOfASeriesAreThoseOfItsBars(t *testing.T) {
	for seed := range 32 {
		series, frames := randomSeries(seed, 12)
		d := importSeries(t, uncheckedStore(t, history.DefaultTuning), "series", series, frames)
		stops := 0
		for stop, err := range d.Diagrams(background, WalkOptions{From: AtVersion(0)}, diagram.Options{}) {
			ok(t, err)
			v := must(d.Read(background, AtVersion(int64(stops))))
			var all []Point
			for bar := range v.Bars() {
				all = append(all, Point{Dim: bar.Dim, Type: bar.Type, Birth: bar.Birth, Death: bar.Death})
			}
			want := must(diagram.New(slices.Values(all), v.Descending(), diagram.Options{}))
			for dim := range 2 {
				if stop.Diagram.Summary(dim) != want.Summary(dim) || !slices.Equal(stop.Diagram.BettiCurve(dim), want.BettiCurve(dim)) ||
					must(diagram.Metric{}.Distance(background, stop.Diagram, want, dim)) != 0 {
					t.Fatalf("seed %d: frame %d differs in dimension %d", seed, stops, dim)
				}
			}
			for _, step := range want.BettiCurve(0) {
				if components := must(v.Components(step.Value)); len(components) != step.Betti && !v.Extended() {
					t.Fatalf("seed %d: frame %d has %+v and the components %v", seed, stops, step, components)
				}
			}
			stops++
		}
		if stops != len(frames) {
			t.Errorf("seed %d: %d stops for %d frames", seed, stops, len(frames))
		}
	}
}

func TestTooManyPairs(t *testing.T) {
	d := trafficSweep(t, 60, 20)
	walk := WalkOptions{From: AtVersion(0), Every: 1}
	var last error
	for _, last = range d.Distances(background, walk, DistanceOptions{Pairs: PairsAll}) {
		break
	}
	tooMany, refused := errors.AsType[*TooManyPairsError](last)
	if !refused || !errors.Is(last, ErrInvalid) || tooMany.Stops != must(d.Info(background)).Head+1 {
		t.Fatalf("got %v", last)
	}
	for _, walk.Every = range []int64{0, tooMany.Every, tooMany.Every - 1} {
		stops := int64(0)
		for _, err := range d.Walk(background, walk) {
			ok(t, err)
			stops++
		}
		counted, _, err := d.countStops(background, walk)
		ok(t, err)
		if counted != stops || stops > tooMany.Limit != (walk.Every == tooMany.Every-1) {
			t.Errorf("every %d makes %d stops, counted as %d", walk.Every, stops, counted)
		}
	}
}

func TestDistancesEndWithOneError(t *testing.T) {
	d := trafficSweep(t, 10, 200)
	for _, pairs := range []Pairs{PairsNext, PairsFirst, PairsAll} {
		for want, o := range map[error]DistanceOptions{
			context.Canceled: {Pairs: pairs},
			ErrInvalid:       {Pairs: pairs, Bars: diagram.Options{Dims: []int{2}}},
		} {
			ctx, cancel := context.WithCancel(background)
			var errs []error
			for _, err := range d.Distances(ctx, WalkOptions{From: AtVersion(0)}, o) {
				cancel()
				if err != nil || len(errs) > 0 {
					errs = append(errs, err)
				}
			}
			cancel()
			if len(errs) != 1 || !errors.Is(errs[0], want) {
				t.Errorf("pairs %d: got %v, want %v", pairs, errs, want)
			}
		}
	}
}

func BenchmarkDistances(b *testing.B) {
	d := trafficSweep(b, 207, 2016)
	for name, o := range map[string]DistanceOptions{
		"next/bottleneck": {},
		"all/bottleneck":  {Pairs: PairsAll, Bars: diagram.Options{Dims: []int{0}}},
		"all/wasserstein": {Pairs: PairsAll, Bars: diagram.Options{Dims: []int{0}}, Metric: diagram.Metric{Order: 1}},
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				for _, err := range d.Distances(background, WalkOptions{From: AtVersion(0)}, o) {
					if err != nil {
						b.Fatal(err)
					}
				}
			}
		})
	}
}
