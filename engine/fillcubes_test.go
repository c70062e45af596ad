package engine_test

import (
	"cmp"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/engine/internal/event"
	"github.com/vinestore/vinestore/testdata/oracle"
)

// churnOnGrid adds all pixels of a shape, and then adds and deletes edges so that about a share of them is there.
// In a volume the edges of the innermost voxels come seldom, which leaves voids.
func churnOnGrid(t *testing.T, r *rand.Rand, shape []int, share float64) engine.Filtration {
	series, err := engine.NewGrid(shape...)
	if err != nil {
		t.Fatal(err)
	}
	g := series.Graph
	f, degree, isThere := engine.Filtration{Names: g.Names}, make([]int, len(g.Names)), make([]bool, len(g.Edges))
	for v := range int32(len(g.Names)) {
		f.Events = append(f.Events, engine.Event{U: v, V: engine.NoVertex})
	}
	for _, e := range g.Edges {
		degree[e[0]]++
		degree[e[1]]++
	}
	for range 8 {
		for _, i := range r.Perm(len(g.Edges)) {
			e, chance, side := g.Edges[i], share, r.IntN(2)
			if max(degree[e[0]], degree[e[1]]) == 6 {
				chance = share / 3
			}
			if wanted := r.Float64() < chance; wanted != isThere[i] {
				f.Events, isThere[i] = append(f.Events, engine.Event{U: e[side], V: e[1-side], Delete: !wanted}), wanted
			}
		}
	}
	return f
}

func TestFilledCubesHaveTheOraclesBarsAndIndependentLoops(t *testing.T) {
	var byDim [3]int
	openedByDeletion := 0
	for seed := range 18 {
		shape := [][]int{{4, 5}, {3, 3, 3}, {2, 6}, {3, 3, 3}, {4, 1, 4}, {2, 2, 3}}[seed%6]
		f := churnOnGrid(t, seeded(seed), shape, []float64{0.6, 0.85, 0.99}[seed/6%3])
		state, err := engine.Compute(f)
		if err != nil {
			t.Fatal(err)
		}
		b, err := state.Barcode(nil).FilledCubes(shape)
		if err != nil {
			t.Fatal(err)
		}
		var got []oracle.Interval
		for bar := range b.Intervals() {
			if bar.Dim > 0 {
				got = append(got, oracle.Interval(bar))
				byDim[bar.Dim]++
			}
		}
		events := event.Cast[oracle.Event](f.Events)
		want := append(oracle.CubicalZigzag(shape, 1, events), oracle.CubicalZigzag(shape, 2, events)...)
		slices.SortStableFunc(got, func(a, b oracle.Interval) int { return cmp.Or(a.Dim-b.Dim, a.Birth-b.Birth, a.Death-b.Death) })
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d:\ngot  %v\nwant %v", seed, got, want)
		}
		byBirth := map[int][][]int32{}
		for loop, err := range b.Cycles() {
			if err != nil {
				t.Fatal(err)
			}
			var walk []int32
			for _, edge := range loop.Edges {
				walk = append(walk, int32(slices.Index(f.Names, edge.U)))
			}
			byBirth[got[0].Birth], got = append(byBirth[got[0].Birth], walk), got[1:]
		}
		for birth, walks := range byBirth {
			if oracle.CubicalLoopRank(shape, events[:birth], walks) != len(walks) {
				t.Fatalf("seed %d: %v do not go round the holes that are born at %d", seed, walks, birth)
			}
			if events[birth-1].Delete {
				openedByDeletion++
			}
		}
	}
	if byDim[1] < 200 || byDim[2] < 5 || openedByDeletion < 50 {
		t.Errorf("there were only %v bars, and %d deletions opened some", byDim, openedByDeletion)
	}
}

func TestFilledCubesRefuseWhatTheGridLacks(t *testing.T) {
	for _, names := range [][]string{{"0,2", "1,0"}, {"0,0", "1,1"}, {"0,0", "0,01"}, {"0,2", "0,3"}, {"0", "1"}, {"0,0,0", "0,1"}, {"a", "b"}} {
		state, err := engine.Compute(engine.Filtration{Names: names, Events: []engine.Event{{U: 0, V: -1}, {U: 1, V: -1}, {U: 0, V: 1}}})
		if err != nil {
			t.Fatal(err)
		}
		if _, err := state.Barcode(nil).FilledCubes([]int{2, 3}); !errors.Is(err, engine.ErrInvalid) {
			t.Errorf("%v: got %v", names, err)
		}
	}
}
