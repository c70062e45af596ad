package engine_test

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/testdata/oracle"
)

// filledGrid is an image or a volume of about so many entries, in either neighbourhood. Some are one entry wide.
func filledGrid(r *rand.Rand, seed, entries int) engine.Series {
	s := engine.Series{Filled: true, Graph: engine.Graph{Descending: seed%3 == 0}}
	axes := 2 + seed/2%2
	for range axes {
		s.Grid = append(s.Grid, int(math.Pow(float64(entries), 1/float64(axes)))-1+r.IntN(3))
	}
	if seed%7 == 6 {
		s.Grid[r.IntN(axes)] = 1
	}
	if seed%2 == 1 {
		s.Neighbours = []int{8, 26}[axes-2]
	}
	return s
}

func cubicalPoints(s engine.Series, values []float64) []oracle.Point {
	sign, keys := 1.0, make([]float64, len(values))
	if s.Graph.Descending {
		sign = -1
	}
	for i, value := range values {
		if keys[i] = sign * value; math.IsNaN(value) {
			keys[i] = math.Inf(1)
		}
	}
	points := oracle.Cubical(s.Grid, s.Neighbours > 0, keys)
	for i, p := range points {
		if points[i].Birth = sign * p.Birth; !math.IsInf(p.Death, 1) {
			points[i].Death = sign * p.Death
		}
	}
	return sortPoints(points)
}

// masked returns the values with a share of them absent.
func masked(r *rand.Rand, values []float64, share float64) []float64 {
	values = slices.Clone(values)
	for i := range values {
		if r.Float64() < share {
			values[i] = math.NaN()
		}
	}
	return values
}

func TestGridsHaveTheBarsOfTheirCubes(t *testing.T) {
	seen := map[[2]int]int{}
	for seed := range 84 {
		r := seeded(seed)
		f := &follower{TB: t, series: filledGrid(r, seed, 130)}
		frames := tiedFrames(r, f.series.Carriers())
		for i, share := range []float64{0, 0.15, 1, 0, 0, 0.1, 0.4, 0.05} {
			f.step(f.whole(valuesFrame(masked(r, frames[i], share))))
			f.check(seed)
			for p := range f.still.Points() {
				seen[[2]int{p.Dim + len(f.series.Grid)*10, int(min(math.Abs(p.Death), 100) / 100)}]++
			}
		}
	}
	for _, kind := range []int{21, 31, 32} {
		if seen[[2]int{kind, 0}] < 50 || seen[[2]int{kind, 1}] < 50 {
			t.Fatalf("too few bars, by axes and dimension, and then finite or not: %v", seen)
		}
	}
}

func TestGridHolesHaveTheVinesOfEveryTransposition(t *testing.T) {
	compared, moved := [3]int{}, [3]int{}
	for seed := range 80 {
		r := seeded(seed)
		f := &follower{TB: t, series: filledGrid(r, seed, 64)}
		f.series.Graph.Descending = false
		from := drifted(r, make([]float64, f.series.Carriers()), 1)
		if len(f.series.Grid) == 3 { // Noise alone would make few voids.
			f.series.Grid = []int{4, 4, 5}
			from = drifted(r, make([]float64, f.series.Carriers()), 0.5)
			listed, _ := f.series.Listed()
			for v, name := range listed.Graph.Names {
				if strings.ContainsAny(name[:3], "03") || strings.ContainsAny(name[3:], "04") {
					from[v] -= 2
				}
			}
		}
		to := drifted(r, from, 0.35)
		f.step(f.whole(valuesFrame(from)))
		before := byVine(f.barcode())
		f.step(f.whole(valuesFrame(to)))
		after := byVine(f.barcode())
		for _, dim := range []int{0, len(slices.DeleteFunc(slices.Clone(f.series.Grid), func(n int) bool { return n == 1 })) - 1} {
			for _, want := range oracle.CubicalVineyard(f.series.Grid, f.series.Neighbours > 0, dim, from, to) {
				if want.Vanishes || want.Meets {
					continue
				}
				first, last := requireVine(t, seed, before, after, want)
				compared[dim]++
				if dim == 0 && first.Creator != last.Creator || dim > 0 && first.Destroyer != last.Destroyer {
					moved[dim]++
				}
			}
		}
	}
	if slices.Min(compared[:]) < 30 || slices.Min(moved[:]) < 5 {
		t.Fatalf("by dimension, only %v vines were compared, and %v changed their pixels", compared, moved)
	}
}

func TestGridHolesAreSteadyUnderTies(t *testing.T) {
	for seed := range 28 {
		r := seeded(seed)
		f := &follower{TB: t, series: filledGrid(r, seed, 300)}
		for i, values := range tiedFrames(r, f.series.Carriers()) {
			values = masked(seeded(seed), values, float64(seed/4%2)/10)
			next := f.whole(valuesFrame(values))
			if i == 0 {
				f.step(next)
				continue
			}
			isAbsent := math.IsNaN
			change := largestChange(slices.DeleteFunc(slices.Clone(f.still.Values), isAbsent), slices.DeleteFunc(slices.Clone(values), isAbsent))
			f.stepThrough(seed, next, steadyMoments, change, requireSteady)
		}
	}
}

// A pixel that only one frame has moves in from past the last value, so the vines next to a frame are its own.
func TestGridHolesWherePixelsComeAndGo(t *testing.T) {
	for seed := range 56 {
		r := seeded(seed)
		f := &follower{TB: t, series: filledGrid(r, seed, 200)}
		values := drifted(r, make([]float64, f.series.Carriers()), 1)
		f.step(f.whole(valuesFrame(masked(r, values, 0.2))))
		next := f.whole(valuesFrame(masked(r, drifted(r, values, 0.2), 0.2)))
		before, barely, nearly := byVine(f.barcode()), byVine(f.between(next, 1e-9)), byVine(f.between(next, 1-1e-9))
		middle := f.still.Toward(next, 0.5)
		if got, want := points(f.between(next, 0.5)), cubicalPoints(f.series, middle.Values); !slices.Equal(got, want) {
			t.Fatalf("seed %d: halfway there are %v, want %v", seed, got, want)
		}
		f.step(next)
		for _, pair := range [2][2]map[int]engine.Bar{{before, barely}, {byVine(f.barcode()), nearly}} {
			for vine, bar := range pair[0] {
				if vine != engine.NoVine && math.Abs(pair[1][vine].Birth-bar.Birth) > 1e-6 {
					t.Fatalf("seed %d: %+v is next to %+v", seed, bar, pair[1][vine])
				}
			}
		}
	}
}

// A grid that is only a shape must give what its graph does, with the same vines, and its holes on the spot.
func TestAShapeEqualsItsGraph(t *testing.T) {
	for seed := range 28 {
		r := seeded(seed)
		shape := filledGrid(r, seed, 100)
		shape.Filled, shape.Graph.Extended = false, seed%5 == 4
		listed, err := shape.Listed()
		if err != nil {
			t.Fatal(err)
		}
		a, b := &follower{TB: t, series: shape}, &follower{TB: t, series: engine.Series{Graph: listed.Graph}}
		for i, values := range tiedFrames(r, shape.Carriers())[:3] {
			values = masked(r, values, float64(i%2)/10)
			next := a.whole(valuesFrame(values))
			if i > 0 && !shape.Graph.Extended {
				if got, want := points(filled(t, a.between(next, 0.5))), cubicalPoints(shape, a.still.Toward(next, 0.5).Values); !slices.Equal(got, want) {
					t.Fatalf("seed %d: halfway there are %v, want %v", seed, got, want)
				}
			}
			a.step(next)
			b.step(b.whole(valuesFrame(values)))
			byValues := func(p, q engine.Point) int {
				return cmp.Or(p.Dim-q.Dim, cmp.Compare(p.Birth, q.Birth), cmp.Compare(p.Death, q.Death), int(p.Type)-int(q.Type))
			}
			pixels, edges := a.still.Size()
			if vertices, listedEdges := b.still.Size(); pixels != vertices || edges != listedEdges ||
				!slices.Equal(slices.Collect(a.barcode().Bars()), slices.Collect(b.barcode().Bars())) ||
				!slices.Equal(slices.SortedFunc(a.still.Points(), byValues), slices.SortedFunc(b.still.Points(), byValues)) {
				t.Fatalf("seed %d: frame %d differs", seed, i)
			}
			if !shape.Graph.Extended && !slices.Equal(points(filled(t, a.barcode())), cubicalPoints(shape, values)) {
				t.Fatalf("seed %d: frame %d has the wrong holes", seed, i)
			}
		}
	}
}

func indicesOf(name string) (index []int) {
	for field := range strings.SplitSeq(name, ",") {
		i, _ := strconv.Atoi(field)
		index = append(index, i)
	}
	return index
}

// windsRound reports whether a loop of pixels goes round one, by the edges that cross the row below it on its left.
func windsRound(loop []engine.Cell, pixel string) (odd bool) {
	p := indicesOf(pixel)
	for _, edge := range loop {
		u, v := indicesOf(edge.U), indicesOf(edge.V)
		if u[0] > v[0] {
			u, v = v, u
		}
		if u[0] == p[0] && v[0] == p[0]+1 && u[1] < p[1] {
			odd = !odd
		}
	}
	return odd
}

func TestGridHolesHaveOutlinesAndInsides(t *testing.T) {
	loops := 0
	for seed := range 56 {
		r := seeded(seed)
		f := &follower{TB: t, series: filledGrid(r, seed, 300)}
		f.series.Graph.Descending = false
		values := masked(r, tiedFrames(r, f.series.Carriers())[seed/4%2*4], float64(seed%3)/20)
		f.step(f.whole(valuesFrame(values)))
		listed, _ := f.series.Listed()
		b, valueOf, touches := f.barcode(), map[string]float64{}, map[engine.Cell]bool{}
		for v, name := range listed.Graph.Names {
			valueOf[name] = values[v]
		}
		for _, e := range listed.Graph.Edges {
			u, v := listed.Graph.Names[e[0]], listed.Graph.Names[e[1]]
			touches[engine.Cell{U: u, V: v}], touches[engine.Cell{U: v, V: u}] = true, true
		}
		holes := slices.DeleteFunc(slices.Collect(b.Bars()), func(bar engine.Bar) bool { return bar.Dim == 0 })
		insideOf := func(hole engine.Bar) []string {
			inside, err := b.Component(hole.Vine)
			if err != nil || hole.Destroyer.U != "" && inside.Vertices[0] != hole.Destroyer.U {
				t.Fatalf("seed %d: %+v holds %v, %v", seed, hole, inside, err)
			}
			for _, pixel := range inside.Vertices {
				if valueOf[pixel] <= hole.Birth || valueOf[pixel] > hole.Death {
					t.Fatalf("seed %d: %+v holds %s, of the value %v", seed, hole, pixel, valueOf[pixel])
				}
			}
			return inside.Vertices
		}
		var previous engine.Cycle
		for loop, err := range b.Cycles() {
			hole := holes[0]
			if hole.Vine == engine.NoVine && slices.Equal(loop.Edges, previous.Edges) {
				t.Fatalf("seed %d: two tunnels have the loop %v", seed, loop)
			}
			previous = loop
			holes = holes[1:]
			loops++
			if err != nil || hole.Dim != 1 || loop.Vine != hole.Vine || len(loop.Edges) < 4 || hole.Vine == engine.NoVine && loop.Edges[0].U != hole.Creator.U {
				t.Fatalf("seed %d: %+v has the loop %v, %v", seed, hole, loop, err)
			}
			for i, edge := range loop.Edges {
				if !touches[edge] || !(valueOf[edge.U] <= hole.Birth) || edge.V != loop.Edges[(i+1)%len(loop.Edges)].U {
					t.Fatalf("seed %d: %v is no loop at the birth of %+v", seed, loop, hole)
				}
			}
			if len(f.series.Grid) == 2 && slices.ContainsFunc(insideOf(hole), func(pixel string) bool { return !windsRound(loop.Edges, pixel) }) {
				t.Fatalf("seed %d: %v does not go round %v", seed, loop, insideOf(hole))
			}
		}
		for _, void := range holes {
			insideOf(void)
			for _, err := range b.Cycles(void.Vine) {
				if void.Dim != 2 || !errors.Is(err, engine.ErrInvalid) {
					t.Fatalf("seed %d: the cycle of %+v gives %v", seed, void, err)
				}
			}
		}
	}
	if loops < 1000 {
		t.Fatalf("there were only %d loops", loops)
	}
}

func TestBadGridsAreRefused(t *testing.T) {
	path := engine.Graph{Names: []string{"a", "b", "c", "d"}, Edges: [][2]int32{{0, 1}, {1, 2}, {2, 3}}}
	for want, s := range map[string]engine.Series{
		"has 4 or 8 neighbours, and not 26": {Grid: []int{2, 2}, Neighbours: 26},
		"only a grid has":                   {Graph: path, Neighbours: 8},
		"the graph that its shape gives":    {Graph: path, Grid: []int{2, 2}, Filled: true},
		"at most 3 axes":                    {Grid: []int{2, 1, 2, 1}, Filled: true},
		"has more than":                     {Grid: []int{300, 300, 300}, Neighbours: 26},
		"is no grid":                        {Grid: []int{2, 2}, Changing: true},
	} {
		if _, err := s.Still(nil, valuesFrame([]float64{1, 2, 3, 4})); !errors.Is(err, engine.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
