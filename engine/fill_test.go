package engine_test

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/testdata/oracle"
	"github.com/vinestore/vinestore/testdata/workload"
)

// holedGraph has up to about size vertices. It is complete, random or the near pairs of points, and in
// half of the cases has so many isolated vertices that it counts as sparse.
func holedGraph(r *rand.Rand, seed, size int) engine.Graph {
	g := engine.Graph{OnEdges: seed%3 != 0, Descending: seed%5 == 0}
	places, shape := make([]complex128, size/2+r.IntN(size/2)), seed/2%4
	for v := range places {
		places[v] = complex(r.Float64(), r.Float64())
		for u := range v {
			near := cmplx.Abs(places[u]-places[v]) < 1.6/math.Sqrt(float64(len(places)))
			if shape == 0 && g.OnEdges || shape <= 1 && r.IntN(3) > 0 || shape == 2 && r.IntN(3) == 0 || shape == 3 && near {
				g.Edges = append(g.Edges, [2]int32{int32(v), int32(u)})
			}
		}
	}
	r.Shuffle(len(g.Edges), func(i, j int) { g.Edges[i], g.Edges[j] = g.Edges[j], g.Edges[i] })
	for v := range len(places) * (1 + 4*(seed%2)) {
		g.Names = append(g.Names, strconv.Itoa(v))
	}
	return g
}

func filledFollower(t testing.TB, g engine.Graph) *follower {
	return &follower{TB: t, series: engine.Series{Graph: g, Filled: true}}
}

// inEveryCut runs a test as things are, and again with every stretch cut until few triangles are in doubt.
func inEveryCut(t *testing.T, test func(t *testing.T)) {
	t.Run("as is", test)
	t.Run("cut", func(t *testing.T) {
		defer engine.CutOften()()
		test(t)
	})
}

func pointOf(bar engine.Bar) oracle.Point {
	return oracle.Point{Dim: bar.Dim, Birth: bar.Birth, Death: bar.Death}
}

func isNear(p, q oracle.Point) bool {
	return p.Dim == q.Dim && math.Abs(p.Birth-q.Birth) < 1e-9 && (p.Death == q.Death || math.Abs(p.Death-q.Death) < 1e-9)
}

var steadyMoments = []float64{0.01, 1.0 / 3, 0.34, 0.49, 0.5, 0.51, 0.99}

// requireSteady requires that no end of a hole moved further than a bound. One that begins or ends may
// be twice as long as that.
func requireSteady(t testing.TB, seed int, before, after *engine.Barcode, bound float64) {
	t.Helper()
	was, now := byVine(before), byVine(after)
	for _, bars := range [2]map[int]engine.Bar{was, now} {
		if bar, ok := bars[engine.NoVine]; ok && bar.Creator.V == "" && bar.Dim == 1 { // a tunnel
			delete(bars, engine.NoVine)
		}
	}
	bound += 1e-12
	for _, sides := range [2][2]map[int]engine.Bar{{was, now}, {now, was}} {
		for vine, bar := range sides[0] {
			other, ok := sides[1][vine]
			if vine < 0 || !ok && math.Abs(bar.Death-bar.Birth) > 2*bound ||
				ok && (math.Abs(bar.Birth-other.Birth) > bound || bar.Death != other.Death && math.Abs(bar.Death-other.Death) > bound) {
				t.Fatalf("seed %d: %+v and %+v are one vine, though no value moved by more than %v", seed, bar, other, bound)
			}
		}
	}
}

// requireVine requires that the bar which starts as the oracle's vine does also ends as that does. It returns both ends.
func requireVine(t testing.TB, seed int, before, after map[int]engine.Bar, want oracle.Vine) (from, to engine.Bar) {
	t.Helper()
	for vine, bar := range before {
		if isNear(pointOf(bar), want.From) {
			from, to = bar, after[vine]
		}
	}
	if !isNear(pointOf(to), want.To) {
		t.Fatalf("seed %d: %+v became %+v, want %+v", seed, from, to, want)
	}
	return from, to
}

func TestHolesHaveTheVinesOfEveryTransposition(t *testing.T) {
	inEveryCut(t, func(t *testing.T) {
		compared, moved, endless := 0, 0, 0
		for seed := range 240 {
			r := seeded(seed)
			g := holedGraph(r, seed, 14+8*(seed/2%4/2))
			g.Descending = false
			from := drifted(r, make([]float64, g.Carriers()), 1)
			to := drifted(r, from, []float64{0.1, 0.3, 0.6}[seed/8%3])
			f := filledFollower(t, g)
			f.step(f.whole(valuesFrame(from)))
			before := byVine(f.barcode())
			f.step(f.whole(valuesFrame(to)))
			f.check(seed)
			after := byVine(f.barcode())
			for _, want := range oracle.FilledVineyard(len(g.Names), g.Edges, g.OnEdges, from, to) {
				// Endless holes meet whenever their births cross. They should then keep to their edges.
				isEndless := math.IsInf(want.From.Death, 1)
				if want.Vanishes || want.Meets && (!isEndless || !g.OnEdges) {
					continue
				}
				first, last := requireVine(t, seed, before, after, want)
				compared++
				if first.Creator != last.Creator && isEndless {
					endless++
				} else if first.Creator != last.Creator {
					moved++
				}
			}
		}
		if compared < 500 || moved < 50 || endless < 50 {
			t.Fatalf("only %d vines were compared, of which %d and %d endless ones changed their creators", compared, moved, endless)
		}
	})
}

// A vine that does not reach the diagonal must not end, and one that does must not go on.
func TestHolesEndOnlyAtTheDiagonal(t *testing.T) {
	ended := 0
	for seed := range 60 {
		r := seeded(seed)
		g := holedGraph(r, 24*seed+1, 16)
		g.Descending = false
		from := drifted(r, make([]float64, g.Carriers()), 1)
		to := drifted(r, from, 0.5)
		f := filledFollower(t, g)
		f.step(f.whole(valuesFrame(from)))
		before := byVine(f.barcode())
		f.step(f.whole(valuesFrame(to)))
		after := byVine(f.barcode())
		for _, want := range oracle.FilledVineyard(len(g.Names), g.Edges, true, from, to) {
			for vine, bar := range before {
				if _, goesOn := after[vine]; isNear(pointOf(bar), want.From) && !want.Meets && goesOn == want.Vanishes {
					t.Fatalf("seed %d: %+v became %+v, want %+v", seed, bar, after[vine], want)
				} else if !goesOn && isNear(pointOf(bar), want.From) {
					ended++
				}
			}
		}
	}
	if ended < 20 {
		t.Fatalf("only %d vines ended", ended)
	}
}

func TestHolesAreSteadyUnderTies(t *testing.T) {
	inEveryCut(t, func(t *testing.T) {
		// With the last seed, holes that never die move among lines that differ by rounding alone.
		for _, seed := range []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 10148} {
			r := seeded(seed)
			g := holedGraph(r, seed, 20+20*(seed/2%4/3))
			f := filledFollower(t, g)
			for i, values := range tiedFrames(r, g.Carriers()) {
				next := f.whole(valuesFrame(values))
				if i == 0 {
					f.step(next)
					continue
				}
				f.stepThrough(seed, next, steadyMoments, largestChange(f.still.Values, values), requireSteady)
				f.check(seed)
			}
		}
	})
}

func TestFilledMomentsHaveTheHolesOfTheirValues(t *testing.T) {
	for seed := range 96 {
		r := seeded(seed)
		g := holedGraph(r, seed, 24)
		f, from, to, middle := filledFollower(t, g), []float64(nil), []float64(nil), []float64(nil)
		for range g.Carriers() {
			a, b := float64(r.IntN(40)-9), float64(r.IntN(40)-9)
			from, to, middle = append(from, a), append(to, b), append(middle, a+(b-a)/4)
		}
		f.step(f.whole(valuesFrame(from)))
		b := f.between(f.whole(valuesFrame(to)), 0.25)
		if got, want := points(b), oraclePoints(oracle.FilledSublevel, g, middle); !slices.Equal(got, want) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
		if vines := byVine(b); len(vines) != len(slices.Collect(b.Bars())) || vines[engine.NoVine] != (engine.Bar{}) {
			t.Fatalf("seed %d: not every bar has a vine of its own", seed)
		}
	}
}

// One step must end with the vines of many small ones, on graphs too large for the oracle.
func TestAFilledStepEqualsSmallSteps(t *testing.T) {
	for kind, size := range map[string]int{"brain": 70, "swarm": 130, "near": 500} {
		series, frames := workload.Series(kind, size, 2, 1)
		one, many := filledFollower(t, series.Graph), filledFollower(t, series.Graph)
		one.step(one.whole(valuesFrame(frames[0].Values)))
		first := one.numbering.Next
		one.step(one.whole(valuesFrame(frames[1].Values)))
		const steps = 16
		for k := range steps + 1 {
			values := make([]float64, len(frames[0].Values))
			for c := range values {
				values[c] = (float64(steps-k)*frames[0].Values[c] + float64(k)*frames[1].Values[c]) / steps
			}
			many.step(many.whole(valuesFrame(values)))
		}
		want, kept := byVine(many.barcode()), 0
		for vine, bar := range byVine(one.barcode()) {
			if vine < int(first) && bar != want[vine] {
				t.Fatalf("%s: %+v, and in small steps %+v", kind, bar, want[vine])
			}
			if vine < int(first) {
				kept += bar.Dim
			}
		}
		if kept < 10 {
			t.Fatalf("%s: only %d holes were kept", kind, kept)
		}
	}
}

// Isolated vertices change no hole, and make the graph sparse, which is scanned without sets of bits.
func TestDenseAndSparseGraphsHaveTheSameVines(t *testing.T) {
	for seed := range 150 {
		r := seeded(seed)
		series, frames := workload.Series("random", 30, 1, uint64(seed))
		padded := series.Graph
		for v := range 300 {
			padded.Names = append(padded.Names, "isolated "+strconv.Itoa(v))
		}
		to := drifted(r, frames[0].Values, 0.05)
		var holes [2][]engine.Bar
		for i, g := range []engine.Graph{series.Graph, padded} {
			f := filledFollower(t, g)
			f.step(f.whole(valuesFrame(frames[0].Values)))
			f.step(f.whole(valuesFrame(to)))
			for bar := range f.barcode().Bars() {
				if bar.Vine -= len(g.Names); bar.Dim == 1 {
					holes[i] = append(holes[i], bar)
				}
			}
		}
		if len(holes[0]) == 0 || !slices.Equal(holes[0], holes[1]) {
			t.Fatalf("seed %d: %v, and if sparse %v", seed, holes[0], holes[1])
		}
	}
}

func TestHolesWhereCellsComeAndGo(t *testing.T) {
	inEveryCut(t, func(t *testing.T) {
		for seed := range 128 {
			r := seeded(seed)
			g := holedGraph(r, seed, 20)
			f := filledFollower(t, g)
			f.series.Changing = seed&32 != 0
			values, ended := drifted(r, make([]float64, g.Carriers()), 1), map[int]bool{}
			for _, share := range []float64{0.9, 0.9, 1, 1, 0.5, 0, 0, 0.8} {
				values = drifted(r, values, 0.1)
				next := f.partly(r, values, share, seed&64 != 0)
				if f.still == nil {
					f.step(next)
					continue
				}
				before, barely, nearly := byVine(f.barcode()), byVine(f.between(next, 1e-9)), byVine(f.between(next, 1-1e-9))
				f.step(next)
				f.check(seed)
				now := byVine(f.barcode())
				for _, pair := range [2][2]map[int]engine.Bar{{before, barely}, {now, nearly}} {
					for vine, bar := range pair[0] {
						if bar.Dim == 1 && (ended[vine] || math.Abs(pair[1][vine].Birth-bar.Birth) > 1e-6) {
							t.Fatalf("seed %d: %+v is next to %+v", seed, bar, pair[1][vine])
						}
					}
				}
				for vine := range before {
					_, goesOn := now[vine]
					ended[vine] = !goesOn
				}
			}
		}
	})
}

func TestHolesAtExtremeValues(t *testing.T) {
	extremes := []float64{0, 5e-324, 1e-300, 3e-300, 1, 1 + 0x1p-52, 1e300, math.MaxFloat64}
	inEveryCut(t, func(t *testing.T) {
		for seed := range 48 {
			r := seeded(seed)
			g := holedGraph(r, seed, 16)
			f := filledFollower(t, g)
			for range 4 {
				values := make([]float64, g.Carriers())
				for c := range values {
					values[c] = extremes[r.IntN(len(extremes))] * float64(1-2*r.IntN(2))
				}
				f.step(f.whole(valuesFrame(values)))
				f.check(seed)
			}
		}
	})
}

// Graphs of more than 64 vertices take several words for a set, and hubs are searched and not read.
func TestHolesOfLargerGraphs(t *testing.T) {
	for seed := range 8 {
		r := seeded(seed)
		g := holedGraph(r, 6+seed%2, 300)
		g.OnEdges = true
		for hub := range int32(seed / 2) {
			g.Names = append(g.Names, "hub"+strconv.Itoa(int(hub)))
			for v := range int32(len(g.Names) - 1) {
				if r.IntN(4) > 0 {
					g.Edges = append(g.Edges, [2]int32{v, int32(len(g.Names) - 1)})
				}
			}
		}
		f, values := filledFollower(t, g), drifted(r, make([]float64, len(g.Edges)), 1)
		for range 2 {
			values = drifted(r, values, 0.1)
			f.step(f.whole(valuesFrame(values)))
			f.check(seed)
		}
	}
}

func filled(t testing.TB, b *engine.Barcode) *engine.Barcode {
	t.Helper()
	b, err := b.Fill(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func TestFillingOnTheSpot(t *testing.T) {
	for seed := range 48 {
		r := seeded(seed)
		g := holedGraph(r, seed, 24)
		values := tiedFrames(r, g.Carriers())[seed%2*4]
		want := oraclePoints(oracle.FilledSublevel, g, values)
		state, err := engine.Begin(g, engine.Frame{Values: values})
		if err != nil {
			t.Fatal(err)
		}
		f := &follower{TB: t, series: engine.Series{Graph: g}}
		f.step(f.whole(valuesFrame(values)))
		still, err := f.still.Fill(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for _, pair := range [][2]*engine.Barcode{{state.Barcode(nil), filled(t, state.Barcode(nil))}, {f.barcode(), still.Barcode(f.numbering)}} {
			plain, b := byVine(pair[0]), pair[1]
			if got := points(b); !slices.Equal(got, want) {
				t.Fatalf("seed %d: got %v, want %v", seed, got, want)
			}
			for bar := range b.Bars() {
				if bar.Dim == 0 && bar != plain[bar.Vine] || bar.Dim == 1 && (bar.Vine != engine.NoVine || bar.Birth == bar.Death) {
					t.Fatalf("seed %d: the filled barcode has %+v", seed, bar)
				}
			}
			for vine, bar := range plain {
				if got := slices.Collect(b.BarsOf(vine, engine.NoVine)); len(got) != 1-bar.Dim {
					t.Fatalf("seed %d: vine %d has the bars %v", seed, vine, got)
				}
			}
		}
	}
}

// distanceBefore returns the length of the shortest path between the ends of an edge along the edges before it.
func distanceBefore(f engine.Filtration, edge engine.Cell) int {
	distance := map[string]int{edge.U: 0}
	before := f.Events[:slices.IndexFunc(f.Events, func(e engine.Event) bool { return f.Cell(e) == edge })]
	for d := 0; distance[edge.V] == 0; d++ {
		for _, e := range before {
			for _, c := range [2]engine.Cell{f.Cell(e), {U: f.Cell(e).V, V: f.Cell(e).U}} {
				_, seen := distance[c.V]
				if at, ok := distance[c.U]; ok && at == d && !seen && !e.IsVertex() {
					distance[c.V] = d + 1
				}
			}
		}
	}
	return distance[edge.V]
}

func TestAHoleHasItsShortestLoop(t *testing.T) {
	for seed := range 32 {
		r := seeded(seed)
		g := holedGraph(r, seed, 40)
		f := filledFollower(t, g)
		f.step(f.whole(valuesFrame(drifted(r, make([]float64, g.Carriers()), 1))))
		b := f.barcode()
		holes := slices.DeleteFunc(slices.Collect(b.Bars()), func(bar engine.Bar) bool { return bar.Dim == 0 })
		events, position := b.Filtration(), map[engine.Cell]int{}
		for p, e := range events.Events {
			c := events.Cell(e)
			position[c], position[engine.Cell{U: c.V, V: c.U}] = p+1, p+1
		}
		for loop, err := range b.Cycles() {
			hole := holes[0]
			if err != nil || loop.Vine != hole.Vine || loop.Edges[0] != hole.Creator || len(loop.Edges) != 1+distanceBefore(events, hole.Creator) {
				t.Fatalf("seed %d: %+v has the loop %v, %v", seed, hole, loop, err)
			}
			for i, edge := range loop.Edges {
				if position[edge] == 0 || position[edge] > position[hole.Creator] || edge.V != loop.Edges[(i+1)%len(loop.Edges)].U {
					t.Fatalf("seed %d: %v is no loop at the birth of %+v", seed, loop, hole)
				}
			}
			for named, err := range b.Cycles(hole.Vine) {
				if err != nil || !slices.Equal(named.Edges, loop.Edges) {
					t.Fatalf("seed %d: vine %d has the loops %v and %v", seed, hole.Vine, named, loop)
				}
			}
			holes = holes[1:]
		}
		if len(holes) > 0 {
			t.Fatalf("seed %d: %+v has no loop", seed, holes[0])
		}
	}
}

func TestASeriesWithoutVines(t *testing.T) {
	for seed := range 24 {
		r := seeded(seed)
		g := holedGraph(r, seed, 16)
		g.Extended = seed%4 == 0
		f := &follower{TB: t, series: engine.Series{Graph: g, NoVines: true, Filled: seed%2 == 1}}
		for range 3 {
			f.step(f.whole(valuesFrame(drifted(r, make([]float64, g.Carriers()), 1))))
			f.check(seed)
			if vines := byVine(f.barcode()); len(vines) != 1 || vines[engine.NoVine] == (engine.Bar{}) {
				t.Fatalf("seed %d: there are the vines %v", seed, vines)
			}
		}
		if _, err := f.still.Between(t.Context(), f.still, f.numbering, 0.5); !errors.Is(err, engine.ErrInvalid) {
			t.Fatalf("seed %d: a moment gives %v", seed, err)
		}
		if _, err := f.barcode().Component(engine.NoVine); !errors.Is(err, engine.ErrInvalid) {
			t.Fatalf("seed %d: the component of no vine gives %v", seed, err)
		}
	}
}

func TestFillingEndsWithItsContextOrItsMemory(t *testing.T) {
	series, frames := workload.Series("random", 300, 2, 1)
	series.Filled = true
	attempts := func(ctx context.Context) []error {
		f := &follower{TB: t, series: series}
		f.still = f.whole(valuesFrame(frames[0].Values))
		_, fillErr := f.still.Fill(ctx)
		_, followErr := f.still.Follow(ctx, f.whole(valuesFrame(frames[1].Values)))
		return []error{fillErr, followErr}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, err := range attempts(ctx) {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("after the context has ended: %v", err)
		}
	}
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(1 << 20))
	for _, err := range attempts(t.Context()) {
		if !errors.Is(err, engine.ErrTooLarge) || !errors.Is(err, engine.ErrInvalid) || !strings.Contains(err.Error(), "room for 0.3 MiB") {
			t.Errorf("in too little memory: %v", err)
		}
	}
}

func TestExtendedPersistenceIsNotFilled(t *testing.T) {
	g := engine.Graph{Names: []string{"a"}, Extended: true}
	state, err := engine.Begin(g, engine.Frame{Values: []float64{1}})
	if err != nil {
		t.Fatal(err)
	}
	_, spotErr := state.Barcode(nil).Fill(t.Context())
	_, seriesErr := (&engine.Series{Graph: g, Filled: true}).Still(nil, valuesFrame([]float64{1}))
	if !errors.Is(spotErr, engine.ErrInvalid) || !errors.Is(seriesErr, engine.ErrInvalid) {
		t.Fatal(spotErr, seriesErr)
	}
}

func TestOnlyHolesCostTheSearchForThem(t *testing.T) {
	r := seeded(1)
	f := filledFollower(t, holedGraph(r, 1, 16))
	f.step(f.whole(valuesFrame(drifted(r, make([]float64, f.series.Carriers()), 1))))
	b := f.barcode()
	b.Filtration()
	b.MergeForest()
	_, err := b.Component(0)
	if len(slices.Collect(b.BarsUpTo(0))) != len(f.series.Graph.Names) || len(slices.Collect(b.BarsOf(0))) != 1 || err != nil || b.HasFoundHoles() {
		t.Fatalf("dimension 0 is wrong, or has cost the search for holes: %v", err)
	}
	if len(slices.Collect(b.Bars())) == len(f.series.Graph.Names) || !b.HasFoundHoles() {
		t.Fatal("there are no holes")
	}
}

// The zigzags are switched first, so that their events are not in the order of their numbers.
func TestFilledZigzags(t *testing.T) {
	types := map[engine.BarType]bool{}
	for seed := range 120 {
		r := seeded(seed)
		f := workload.Small(r, 7, 150, workload.Kinds[seed%len(workload.Kinds)])
		s := compute(t, f)
		if _, err := resume(t, s, engine.Options{}).SwitchAll(workload.Switches("random", f, 200, uint64(seed)), new(engine.Journal)); err != nil {
			t.Fatal(err)
		}
		b := filled(t, s.Barcode(nil))
		events := oracleEvents(b.Filtration().Events)
		want := slices.DeleteFunc(oracle.Barcode(events), func(bar oracle.Interval) bool { return bar.Dim == 1 })
		var got []oracle.Interval
		for bar := range b.Intervals() {
			got = append(got, oracle.Interval(bar))
		}
		holes := oracle.FilledZigzag(events)
		if want = append(want, holes...); !slices.Equal(got, want) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
		for bar := range b.Bars() {
			types[bar.Type] = types[bar.Type] || bar.Dim == 1 && bar.Vine == engine.NoVine
		}
		for loop, err := range b.Cycles() {
			var walk []int32
			for _, edge := range loop.Edges {
				walk = append(walk, int32(slices.Index(f.Names, edge.U)))
			}
			if err != nil || oracle.LoopRank(events[:holes[0].Birth], [][]int32{walk}) != 1 {
				t.Fatalf("seed %d: %v has the loop %v, %v", seed, holes[0], loop, err)
			}
			holes = holes[1:]
		}
		if len(holes) > 0 {
			t.Fatalf("seed %d: %v has no loop", seed, holes[0])
		}
	}
	if !types[engine.ClosedClosed] || !types[engine.ClosedOpen] || !types[engine.OpenClosed] || !types[engine.OpenOpen] {
		t.Fatalf("the holes had only the types %v", types)
	}
}
