package engine_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/testdata/oracle"
)

// A follower takes a series through its frames.
type follower struct {
	testing.TB
	series    engine.Series
	still     *engine.Still
	numbering *engine.Numbering
}

func (f *follower) whole(frame engine.SeriesFrame) *engine.Still {
	f.Helper()
	still, err := f.series.Still(f.still, frame)
	if err != nil {
		f.Fatal(err)
	}
	return still
}

func (f *follower) step(next *engine.Still) {
	f.Helper()
	if f.still == nil {
		f.numbering = next.Number()
	} else if transition, err := f.still.Follow(context.Background(), next); err != nil {
		f.Fatal(err)
	} else if err := f.numbering.Apply(transition); err != nil {
		f.Fatal(err)
	}
	f.still = next
}

func (f *follower) between(next *engine.Still, moment float64) *engine.Barcode {
	f.Helper()
	b, err := f.still.Between(context.Background(), next, f.numbering, moment)
	if err != nil {
		f.Fatal(err)
	}
	return b
}

func (f *follower) barcode() *engine.Barcode { return f.still.Barcode(f.numbering) }

func valuesFrame(values []float64) engine.SeriesFrame {
	return engine.SeriesFrame{Frame: engine.Frame{Values: values}}
}

func byVine(b *engine.Barcode) map[int]engine.Bar {
	bars := map[int]engine.Bar{}
	for bar := range b.Bars() {
		bars[bar.Vine] = bar
	}
	return bars
}

// shapedGraph is large enough to be cut many times: a grid, a ring with chords, a dense graph or a forest.
func shapedGraph(r *rand.Rand, seed int) engine.Graph {
	var g engine.Graph
	if shape := seed / 8 % 4; shape == 0 {
		series, _ := engine.NewGrid(2+r.IntN(14), 2+r.IntN(14))
		g = series.Graph
	} else {
		n := int32([]int{0, 150, 24, 200}[shape]/2 + r.IntN([]int{0, 150, 24, 200}[shape]/2))
		for v := range n {
			g.Names = append(g.Names, strconv.Itoa(int(v)))
			for u := range v {
				if shape == 1 && (u == v-1 || v-u == n-1 || r.IntN(600) == 0) || shape == 2 && r.IntN(4) > 0 || shape == 3 && r.IntN(int(v)) == 0 {
					g.Edges = append(g.Edges, [2]int32{v, u})
				}
			}
		}
	}
	g.OnEdges, g.Extended, g.Descending = seed&1 != 0, seed&6 == 6, seed&2 != 0 && r.IntN(2) == 0
	return g
}

func drifted(r *rand.Rand, values []float64, by float64) []float64 {
	next := make([]float64, len(values))
	for c := range next {
		next[c] = values[c] + by*r.NormFloat64()
	}
	return next
}

// presentPoints asks the oracle for the barcode of the cells that are there.
func presentPoints(sublevel sublevelOracle, s *engine.Still) []oracle.Point {
	g, number := *s.Graph, map[int32]int32{}
	g.Names, g.Edges = nil, nil
	var values []float64
	for v, name := range s.Graph.Names {
		if g.OnEdges || !math.IsNaN(s.Values[v]) {
			number[int32(v)], g.Names = int32(len(g.Names)), append(g.Names, name)
			if !g.OnEdges {
				values = append(values, s.Values[v])
			}
		}
	}
	for i, e := range s.Graph.Edges {
		u, hasU := number[e[0]]
		if v, hasV := number[e[1]]; hasU && hasV && !(g.OnEdges && math.IsNaN(s.Values[i])) {
			g.Edges = append(g.Edges, [2]int32{u, v})
			if g.OnEdges {
				values = append(values, s.Values[i])
			}
		}
	}
	return oraclePoints(sublevel, g, values)
}

func (f *follower) check(seed int) {
	f.Helper()
	sublevel := oracle.Sublevel
	if f.series.Filled {
		sublevel = oracle.FilledSublevel
	}
	var want []oracle.Point
	if f.series.Filled && f.series.Grid != nil {
		want = cubicalPoints(f.series, f.still.Values)
	} else {
		want = presentPoints(sublevel, f.still)
	}
	if got := points(f.barcode()); !slices.Equal(got, want) {
		f.Fatalf("seed %d: got %v, want %v", seed, got, want)
	}
	var quick []oracle.Point
	for p := range f.still.Points() {
		quick = append(quick, oracle.Point{Dim: p.Dim, Birth: p.Birth, Death: p.Death})
	}
	if !slices.Equal(sortPoints(quick), want) {
		f.Fatalf("seed %d: the points are %v, want %v", seed, quick, want)
	}
	if err := f.still.Verify(f.numbering); err != nil {
		f.Fatalf("seed %d: %v", seed, err)
	}
}

// requireStable requires the same vines, none of whose ends moved further than a bound.
func requireStable(t testing.TB, seed int, before, after *engine.Barcode, bound float64) {
	t.Helper()
	was, now := byVine(before), byVine(after)
	for vine, bar := range now {
		old, ok := was[vine]
		if !ok || len(was) != len(now) || old.Type != bar.Type || math.Abs(bar.Birth-old.Birth) > bound+1e-12 ||
			bar.Death != old.Death && math.Abs(bar.Death-old.Death) > bound+1e-12 {
			t.Fatalf("seed %d: %+v became %+v, though no value moved by more than %v", seed, old, bar, bound)
		}
	}
}

// stepThrough steps to the next frame, and holds each stretch between moments to its share of the largest change.
func (f *follower) stepThrough(seed int, next *engine.Still, moments []float64, change float64, require func(testing.TB, int, *engine.Barcode, *engine.Barcode, float64)) {
	f.Helper()
	last, at := f.barcode(), 0.0
	for _, moment := range moments {
		b := f.between(next, moment)
		require(f.TB, seed, last, b, (moment-at)*change)
		last, at = b, moment
	}
	f.step(next)
	require(f.TB, seed, last, f.barcode(), (1-at)*change)
}

func largestChange(a, b []float64) (largest float64) {
	for c := range a {
		largest = max(largest, math.Abs(a[c]-b[c]))
	}
	return largest
}

func TestSeriesHasTheVinesOfASweep(t *testing.T) {
	compared := 0
	for seed := range 128 {
		r := seeded(seed)
		g := shapedGraph(r, seed)
		values := drifted(r, make([]float64, g.Carriers()), 1)
		s, err := engine.Begin(g, engine.Frame{Values: values})
		if err != nil {
			t.Fatal(err)
		}
		sweep, f := resume(t, s, engine.Options{}), follower{TB: t, series: engine.Series{Graph: g}}
		f.step(f.whole(valuesFrame(values)))
		for _, by := range []float64{0.01, 0.2, 3} {
			before, was := f.barcode(), byVine(s.Barcode(s.Frame))
			next := drifted(r, values, by)
			// Each bar is followed for one step from where both have it.
			vineOf, lowest := map[int]int{}, 2*largestChange(values, next)
			for bar := range before.Bars() {
				for vine, other := range was {
					if bar.Dim == 0 && other.Type == bar.Type && other.Creator == bar.Creator {
						vineOf[bar.Vine] = vine
					}
				}
			}
			if err := sweep.Sweep(engine.Frame{Values: next}, &engine.Journal{}, nil); err != nil {
				t.Fatal(err)
			}
			f.step(f.whole(valuesFrame(next)))
			f.check(seed)
			requireStable(t, seed, before, f.barcode(), largestChange(values, next))
			want, earlier := byVine(s.Barcode(s.Frame)), byVine(before)
			// Bars that die at one vertex are told apart by the order in its block, which is a convention.
			deaths := map[float64]int{}
			for _, p := range slices.Concat(points(before), points(f.barcode())) {
				deaths[p.Death]++
			}
			for bar := range f.barcode().Bars() {
				if g.OnEdges && bar != want[bar.Vine] {
					t.Fatalf("seed %d: got %+v, want %+v", seed, bar, want[bar.Vine])
				}
				if old := earlier[bar.Vine]; !g.OnEdges && bar.Dim == 0 && math.Abs(old.Death-old.Birth) > lowest && deaths[old.Death] == 1 && deaths[bar.Death] == 1 {
					compared++
					if other := want[vineOf[bar.Vine]]; bar.Birth != other.Birth || bar.Death != other.Death {
						t.Fatalf("seed %d: got %+v, want %+v", seed, bar, other)
					}
				}
			}
			values = next
		}
	}
	if compared < 1000 {
		t.Errorf("only %d bars were away from the diagonal", compared)
	}
}

// tiedFrames are the hard cases for ties: few levels, a constant, and all lines through one point.
func tiedFrames(r *rand.Rand, carriers int) [][]float64 {
	each := func(value func(c int) float64) []float64 {
		values := make([]float64, carriers)
		for c := range values {
			values[c] = value(c)
		}
		return values
	}
	x := each(func(int) float64 { return r.NormFloat64() })
	levels := each(func(int) float64 { return float64(r.IntN(12)) / 10 })
	return [][]float64{
		levels, each(func(c int) float64 { return levels[c] + float64(r.IntN(3)-1)/10 }), each(func(c int) float64 { return -2 * levels[c] }),
		each(func(int) float64 { return 0.1 }), x, each(func(c int) float64 { return -x[c] }), each(func(c int) float64 { return x[c] / 3 }),
		each(func(c int) float64 { return float64(r.IntN(2)) }), each(func(c int) float64 { return float64(r.IntN(2)) }),
	}
}

// Short stretches of the way are stable only if the vines move as the values do, also
// where many cross at once.
func TestSeriesIsStableUnderTies(t *testing.T) {
	for seed := range 64 {
		r := seeded(seed)
		g := shapedGraph(r, seed)
		f := follower{TB: t, series: engine.Series{Graph: g}}
		for i, values := range tiedFrames(r, g.Carriers()) {
			next := f.whole(valuesFrame(values))
			if i == 0 {
				f.step(next)
				continue
			}
			change := largestChange(f.still.Values, values)
			moments := []float64{0.01, 0.25, 1.0 / 3, 0.34, 0.49, 0.5, 0.51, 0.75, 0.99}
			if g.Extended {
				requireStable(t, seed, f.barcode(), f.between(next, 0.5), change/2)
				moments = nil
			}
			f.stepThrough(seed, next, moments, change, requireStable)
			f.check(seed)
		}
	}
}

func TestMomentsHaveTheBarcodeOfTheirValues(t *testing.T) {
	for seed := range 64 {
		r := seeded(seed)
		g := shapedGraph(r, seed)
		f, from, to, middle := follower{TB: t, series: engine.Series{Graph: g}}, []float64(nil), []float64(nil), []float64(nil)
		for range g.Carriers() {
			a, b := float64(r.IntN(40)-9), float64(r.IntN(40)-9)
			from, to, middle = append(from, a), append(to, b), append(middle, a+(b-a)/4)
		}
		f.step(f.whole(valuesFrame(from)))
		if got, want := points(f.between(f.whole(valuesFrame(to)), 0.25)), expectedPoints(g, middle); !slices.Equal(got, want) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

// partOf returns a frame with some of a graph's cells, in any order.
func partOf(r *rand.Rand, g engine.Graph, values []float64, share float64) engine.SeriesFrame {
	var f engine.SeriesFrame
	number := map[int32]int32{}
	for _, v := range r.Perm(len(g.Names)) {
		if r.Float64() < share {
			number[int32(v)], f.Names = int32(len(f.Names)), append(f.Names, g.Names[v])
			if !g.OnEdges {
				f.Values = append(f.Values, values[v])
			}
		}
	}
	for _, i := range r.Perm(len(g.Edges)) {
		u, hasU := number[g.Edges[i][0]]
		if v, hasV := number[g.Edges[i][1]]; hasU && hasV && r.Float64() < share {
			f.Edges = append(f.Edges, [2]int32{v, u})
			if g.OnEdges {
				f.Values = append(f.Values, values[i])
			}
		}
	}
	return f
}

// partly returns a frame with a share of the cells. It may first round the values, in place, so that many tie.
func (f *follower) partly(r *rand.Rand, values []float64, share float64, rounded bool) *engine.Still {
	if rounded {
		for c := range values {
			values[c] = math.Round(4*values[c]) / 4
		}
	}
	if f.series.Changing {
		return f.whole(partOf(r, f.series.Graph, values, share))
	}
	return f.whole(valuesFrame(masked(r, values, 1-share)))
}

func TestCellsComeAndGo(t *testing.T) {
	for seed := range 128 {
		r := seeded(seed)
		g := shapedGraph(r, seed)
		f := follower{TB: t, series: engine.Series{Graph: g, Changing: seed&32 != 0}}
		values, ended, wasWhole := drifted(r, make([]float64, g.Carriers()), 1), map[int]bool{}, false
		for _, share := range []float64{0.9, 0.9, 1, 1, 0.5, 0, 0, 0.8} {
			old := values
			values = drifted(r, values, 0.1)
			next := f.partly(r, values, share, seed&64 != 0)
			if f.still == nil {
				f.step(next)
				continue
			}
			before, nearly := f.barcode(), byVine(f.between(next, 1-1e-9))
			f.step(next)
			f.check(seed)
			now := byVine(f.barcode())
			for vine, bar := range now {
				if ended[vine] || !g.Extended && math.Abs(nearly[vine].Birth-bar.Birth) > 1e-6 && (!g.OnEdges || bar.Dim == 1) {
					t.Fatalf("seed %d: %+v came from %+v", seed, bar, nearly[vine])
				}
			}
			for bar := range before.Bars() {
				_, goesOn := now[bar.Vine]
				ended[bar.Vine] = !goesOn
			}
			if wasWhole && share == 1 {
				requireStable(t, seed, before, f.barcode(), largestChange(old, values))
			}
			wasWhole = share == 1
		}
	}
}

func TestExtremeValuesInASeries(t *testing.T) {
	pool := []float64{math.MaxFloat64, -math.MaxFloat64, 5e-324, -5e-324, 0, 1e-300, 1, 1 + 0x1p-52, 1e15, 1e300, math.NaN()}
	for seed := range 32 {
		r := seeded(seed)
		g := shapedGraph(r, seed)
		f := follower{TB: t, series: engine.Series{Graph: g}}
		for i := range 5 {
			values := make([]float64, g.Carriers())
			for c := range values {
				values[c] = pool[r.IntN(len(pool))] * []float64{1, r.Float64()}[i/3]
			}
			next := f.whole(valuesFrame(values))
			if i > 0 {
				for bar := range f.between(next, 0.5).Bars() {
					if math.IsInf(bar.Birth, 0) || math.IsNaN(bar.Birth) || math.IsNaN(bar.Death) || bar.Vine < 0 {
						t.Fatalf("seed %d: got %+v", seed, bar)
					}
				}
			}
			f.step(next)
			f.check(seed)
		}
	}
}

func TestVerticesEnterWhereTheyAreTold(t *testing.T) {
	at := -1.0
	f := follower{TB: t, series: engine.Series{Graph: engine.Graph{Names: []string{"a", "b"}, Edges: [][2]int32{{0, 1}}, OnEdges: true}, VerticesAt: &at}}
	f.step(f.whole(valuesFrame([]float64{2})))
	for death, b := range map[float64]*engine.Barcode{2: f.barcode(), 3: f.between(f.whole(valuesFrame([]float64{4})), 0.5)} {
		if got, want := points(b), []oracle.Point{{Birth: -1, Death: death}, {Birth: -1, Death: math.Inf(1)}}; !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
	if _, err := f.series.Still(f.still, valuesFrame([]float64{-2})); !errors.Is(err, engine.ErrInvalid) {
		t.Errorf("an edge before its vertices gave %v", err)
	}
}

func TestBadSeriesFramesAreRefused(t *testing.T) {
	names, one := []string{"a", "b"}, engine.Frame{Values: []float64{1, 2}}
	for i, f := range []engine.SeriesFrame{
		{Frame: one, Names: []string{"a", "a"}},
		{Frame: one, Names: []string{"a", ""}},
		{Frame: one, Names: names, Edges: [][2]int32{{0, 0}}},
		{Frame: one, Names: names, Edges: [][2]int32{{0, 2}}},
		{Frame: one, Names: names, Edges: [][2]int32{{0, -1}}},
		{Frame: one, Names: names, Edges: [][2]int32{{0, 1}, {1, 0}}},
		{Frame: engine.Frame{Values: []float64{1}}, Names: names},
		{Frame: engine.Frame{Values: []float64{1, math.Inf(-1)}}, Names: names},
		{Frame: engine.Frame{Carriers: []int32{1, 1}, Values: []float64{1, 2}}, Names: names},
	} {
		if _, err := (&engine.Series{Changing: true}).Still(nil, f); !errors.Is(err, engine.ErrInvalid) {
			t.Errorf("frame %d gave %v", i, err)
		}
	}
	for _, shape := range [][]int{nil, {0, 3}, {1 << 40, 1 << 40}, {20_000, 20_000}} {
		if _, err := engine.NewGrid(shape...); !errors.Is(err, engine.ErrInvalid) {
			t.Errorf("the shape %v gave %v", shape, err)
		}
	}
}

func TestFollowStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	for _, extended := range []bool{false, true} {
		series, _ := engine.NewGrid(30, 30)
		series.Graph.Extended = extended
		f, r := follower{TB: t, series: series}, seeded(1)
		f.step(f.whole(valuesFrame(drifted(r, make([]float64, 900), 1))))
		if _, err := f.still.Follow(ctx, f.whole(valuesFrame(drifted(r, make([]float64, 900), 1)))); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	}
}
