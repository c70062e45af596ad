package engine_test

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/testdata/oracle"
	"github.com/vinestore/vinestore/testdata/workload"
)

// randomGraph takes its three options from the low bits of the seed.
func randomGraph(r *rand.Rand, seed int) engine.Graph {
	g := engine.Graph{OnEdges: seed&1 != 0, Extended: seed&2 != 0, Descending: seed&4 != 0}
	density := r.Float64()
	for v := range int32(2 + r.IntN(8)) {
		g.Names = append(g.Names, strconv.Itoa(int(v)))
		for u := range v {
			if r.Float64() < density {
				g.Edges = append(g.Edges, [2]int32{v, u})
			}
		}
	}
	return g
}

// randomFrame gives heavily tied values for every other group of eight seeds.
func randomFrame(r *rand.Rand, seed, carriers int, sparse bool) engine.Frame {
	var f engine.Frame
	for _, c := range r.Perm(carriers) {
		if sparse && r.IntN(3) > 0 {
			continue
		}
		value := r.NormFloat64()
		if seed&8 != 0 {
			value = float64(r.IntN(4)-1) / 10
		}
		f.Carriers, f.Values = append(f.Carriers, int32(c)), append(f.Values, value)
	}
	return f
}

// expectedPoints asks the oracle, which knows only ascending values.
func expectedPoints(g engine.Graph, values []float64) []oracle.Point {
	return oraclePoints(oracle.Sublevel, g, values)
}

type sublevelOracle func(vertices []float64, edges [][2]int32, edgeValues []float64) []oracle.Point

func oraclePoints(sublevel sublevelOracle, g engine.Graph, values []float64) []oracle.Point {
	sign := 1.0
	if g.Descending {
		sign = -1
	}
	var up, down oracle.Values
	keys, lowest, highest := make([]float64, len(values)), 0.0, 0.0
	for i, value := range values {
		keys[i] = sign * value
		lowest, highest = min(lowest, keys[i]), max(highest, keys[i])
	}
	if g.OnEdges {
		up = oracle.Values{Vertices: slices.Repeat([]float64{lowest}, len(g.Names)), Edges: keys}
		down = oracle.Values{Vertices: slices.Repeat([]float64{highest}, len(g.Names)), Edges: keys}
	} else {
		up.Vertices, down.Vertices = keys, keys
		for _, e := range g.Edges {
			up.Edges, down.Edges = append(up.Edges, max(keys[e[0]], keys[e[1]])), append(down.Edges, min(keys[e[0]], keys[e[1]]))
		}
	}
	points := sublevel(up.Vertices, g.Edges, up.Edges)
	if g.Extended {
		points = oracle.Extended(g.Edges, up, down)
	}
	for i := range points {
		points[i].Birth *= sign
		if !math.IsInf(points[i].Death, 1) {
			points[i].Death *= sign
		}
	}
	return sortPoints(points)
}

func sortPoints(points []oracle.Point) []oracle.Point {
	slices.SortFunc(points, func(a, b oracle.Point) int {
		return cmp.Or(a.Dim-b.Dim, cmp.Compare(a.Birth, b.Birth), cmp.Compare(a.Death, b.Death))
	})
	return points
}

func points(b *engine.Barcode) []oracle.Point {
	var all []oracle.Point
	for bar := range b.Bars() {
		if bar.Birth != bar.Death {
			all = append(all, oracle.Point{Dim: bar.Dim, Birth: bar.Birth, Death: bar.Death})
		}
	}
	return sortPoints(all)
}

func TestSweeps(t *testing.T) {
	inEveryWay(t, func(t *testing.T, o engine.Options) {
		for seed := range 320 {
			r := seeded(seed)
			g := randomGraph(r, seed)
			s, err := engine.Begin(g, randomFrame(r, seed, g.Carriers(), false))
			if err != nil {
				t.Fatal(err)
			}
			e := resume(t, s, o)
			for frame := range 8 {
				before := s.Clone()
				var journal engine.Journal
				if err := e.Sweep(randomFrame(r, seed, g.Carriers(), frame%2 == 1), &journal, nil); err != nil {
					t.Fatal(err)
				}
				if got, want := points(s.Barcode(s.Frame)), expectedPoints(g, s.Frame); !slices.Equal(got, want) {
					t.Fatalf("seed %d, frame %d: got %v, want %v", seed, frame, got, want)
				}
				checkStability(t, seed, before, s)
				if frame < 2 {
					checkEveryMoment(t, seed, before, s, &journal)
				}
				if frame == 4 {
					e = resume(t, s, o)
				}
			}
		}
	})
}

// checkStability requires that no end of a vine moves further than the values did.
func checkStability(t *testing.T, seed int, before, after *engine.State) {
	t.Helper()
	largest := 0.0
	for c := range before.Frame {
		largest = max(largest, math.Abs(after.Frame[c]-before.Frame[c]))
	}
	was := map[int]engine.Bar{}
	for bar := range before.Barcode(before.Frame).Bars() {
		was[bar.Vine] = bar
	}
	for bar := range after.Barcode(after.Frame).Bars() {
		old, ok := was[bar.Vine]
		if !ok || old.Type != bar.Type || math.Abs(bar.Birth-old.Birth) > largest+1e-12 ||
			bar.Death != old.Death && math.Abs(bar.Death-old.Death) > largest+1e-12 {
			t.Fatalf("seed %d: %+v became %+v, though no value moved by more than %v", seed, old, bar, largest)
		}
	}
}

// checkEveryMoment replays a frame. Each version must be a filtration with the right
// pairs, at a moment no earlier than the last, with the barcode of that moment's values.
func checkEveryMoment(t *testing.T, seed int, s, after *engine.State, journal *engine.Journal) {
	t.Helper()
	var playback engine.Playback
	last := 0.0
	for step := range journal.Steps - 1 {
		playback.Play(journal, s, 1)
		moment := s.Moment(after.Frame)
		if err := s.Verify(); err != nil || moment < last-1e-12 {
			t.Fatalf("seed %d, step %d: moment %v after %v: %v", seed, step, moment, last, err)
		}
		values := s.CarrierValues(after.Frame, moment)
		for c, value := range values {
			if want := s.Frame[c] + moment*(after.Frame[c]-s.Frame[c]); math.Abs(value-want) > 1e-12 {
				t.Fatalf("seed %d, step %d: carrier %d is at %v, want %v", seed, step, c, value, want)
			}
		}
		if got, want := points(s.Barcode(values)), expectedPoints(*s.Graph, values); !slices.Equal(got, want) {
			t.Fatalf("seed %d, step %d: got %v, want %v", seed, step, got, want)
		}
		last = moment
	}
	playback.Play(journal, s, 1)
	if !sameState(s, after) {
		t.Fatalf("seed %d: the journal leads elsewhere", seed)
	}
}

// Without walks no crossing is made at once, so the two journals check that short cut.
// The second graph has a hub.
func TestBlockCrossingsEqualTheirSwitches(t *testing.T) {
	for i, extended := range []bool{false, true, true} {
		g, frames := workload.Traffic(60, 12, 1)
		g.Extended = extended
		if i == 2 {
			g.Edges = slices.DeleteFunc(g.Edges, func(e [2]int32) bool { return e[0] == 0 || e[1] == 0 })
			for v := range int32(59) {
				g.Edges = append(g.Edges, [2]int32{0, v + 1})
			}
		}
		var journals [2]engine.Journal
		for k := range journals {
			s, err := engine.Begin(g, frames[0])
			if err != nil {
				t.Fatal(err)
			}
			e := resume(t, s, engine.Options{NoWalks: k == 1})
			for _, frame := range frames[1:] {
				if err := errors.Join(e.Sweep(frame, &journals[k], nil), s.Verify()); err != nil {
					t.Fatal(err)
				}
			}
		}
		if !slices.Equal(journals[0].Moves, journals[1].Moves) || !slices.Equal(journals[0].Exchanges, journals[1].Exchanges) {
			t.Errorf("graph %d: the journals differ", i)
		}
	}
}

func TestExtremeValuesSweep(t *testing.T) {
	g := engine.Graph{Names: []string{"a", "b", "c"}, Edges: [][2]int32{{0, 1}, {1, 2}}}
	s, err := engine.Begin(g, engine.Frame{Values: []float64{-math.MaxFloat64, math.MaxFloat64, 5e-324}})
	if err != nil {
		t.Fatal(err)
	}
	before := s.Clone()
	var journal engine.Journal
	if err := resume(t, s, engine.Options{}).Sweep(engine.Frame{Values: []float64{math.MaxFloat64, -math.MaxFloat64, 0}}, &journal, nil); err != nil {
		t.Fatal(err)
	}
	new(engine.Playback).Play(&journal, before, journal.Steps-1)
	if got, want := points(s.Barcode(s.Frame)), expectedPoints(g, s.Frame); !slices.Equal(got, want) || before.Moment(s.Frame) != 0.5 {
		t.Errorf("got %v at %v, want %v at 0.5", got, before.Moment(s.Frame), want)
	}
}

func TestBadFramesChangeNothing(t *testing.T) {
	g := engine.Graph{Names: []string{"a", "b"}, Edges: [][2]int32{{0, 1}}}
	if _, err := engine.Begin(g, engine.Frame{Carriers: []int32{1}, Values: []float64{1}}); !errors.Is(err, engine.ErrInvalid) {
		t.Errorf("an incomplete first frame gave %v", err)
	}
	s, err := engine.Begin(g, engine.Frame{Values: []float64{1, 2}})
	if err != nil {
		t.Fatal(err)
	}
	e := resume(t, s, engine.Options{})
	if err := e.Switch(0, &engine.Journal{}); !errors.Is(err, engine.ErrInvalid) {
		t.Errorf("a plain switch gave %v", err)
	}
	for _, f := range []engine.Frame{
		{Values: []float64{3}},
		{Values: []float64{3, math.NaN()}},
		{Values: []float64{3, math.Inf(1)}},
		{Carriers: []int32{2}, Values: []float64{3}},
		{Carriers: []int32{0, 0}, Values: []float64{3, 4}},
		{Carriers: []int32{0, 1}, Values: []float64{3}},
	} {
		var journal engine.Journal
		if err := e.Sweep(f, &journal, nil); !errors.Is(err, engine.ErrInvalid) || journal.Steps != 0 || s.Frame[0] != 1 {
			t.Errorf("%v gave %v", f, err)
		}
	}
}
