package sample

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample/sampletest"
	"github.com/vinestore/vinestore/store"
	"github.com/vinestore/vinestore/testdata/oracle"
)

func TestPreparedVersionsHaveTheOraclesHoles(t *testing.T) {
	const vertices, frameCount = 12, 20
	rng, g := rand.New(rand.NewPCG(1, 2)), store.Graph{OnEdges: true}
	for u := range int32(vertices) {
		g.Names = append(g.Names, strconv.Itoa(int(u)))
		for v := range u {
			g.Edges = append(g.Edges, [2]int32{v, u})
		}
	}
	frames := make([]store.SeriesFrame, frameCount)
	for i := range frames {
		for range g.Edges {
			frames[i].Values = append(frames[i].Values, rng.Float64())
		}
	}
	d := sampletest.Series(t, sampletest.NewStore(t), "random", store.Series{Graph: g}, frames...).Filled()
	reached := 0
	for v, err := range (Filter{Dim: 1}).PrepareAll(t.Context(), d.Walk(t.Context(), store.WalkOptions{From: store.AtVersion(0)})) {
		if err != nil {
			t.Fatal(err)
		}
		var got, want [][2]float64
		for b := range v.Bars() {
			if b.Dim == 1 {
				got = append(got, [2]float64{b.Birth, b.Death})
			}
		}
		for _, p := range oracle.FilledSublevel(make([]float64, vertices), g.Edges, frames[reached].Values) {
			if p.Dim == 1 && p.Birth != p.Death {
				want = append(want, [2]float64{p.Birth, p.Death})
			}
		}
		slices.SortFunc(want, func(a, b [2]float64) int { return cmp.Compare(a[0], b[0]) })
		if len(want) == 0 || !slices.Equal(got, want) {
			t.Errorf("frame %d: got %v, want %v", reached, got, want)
		}
		reached++
	}
	if reached != frameCount {
		t.Errorf("got %d frames, want %d", reached, frameCount)
	}
}

func TestComponentsNeedNoHoles(t *testing.T) {
	s := sampletest.NewStore(t)
	followed := sampletest.Squares(t, s, "followed", store.Series{Filled: true}, 6)
	onTheSpot := sampletest.Squares(t, s, "plain", store.Series{}, 6).Filled()
	const absent = 1000
	for i, c := range []struct {
		dataset *store.Dataset
		filter  Filter
		bars    int
		needs   bool
	}{
		{followed, Filter{Dim: AllDims}, 10, true},
		{followed, Filter{Dim: 0}, 8, false},
		{followed, Filter{Dim: 0, Vines: []int{absent, 1}}, 1, false},
		{followed, Filter{Dim: AllDims, Vines: []int{1, 0}}, 2, false},
		{followed, Filter{Dim: AllDims, Vines: []int{absent, 1}}, 1, true},
		{onTheSpot, Filter{Dim: AllDims, Vines: []int{absent, 1}}, 1, false},
	} {
		v, err := c.dataset.Read(t.Context(), store.Head())
		if err != nil {
			t.Fatal(err)
		}
		if needs, bars := c.filter.needsHoles(v), slices.Collect(c.filter.Bars(v)); needs != c.needs || len(bars) != c.bars {
			t.Errorf("case %d: got %d bars, and a need for holes: %t", i, len(bars), needs)
		}
	}
}

func TestBarsWithoutVinesAreNotTallied(t *testing.T) {
	d := sampletest.Squares(t, sampletest.NewStore(t), "squares", store.Series{}, 5, 6)
	info, err := d.Info(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	h := NewHistory(d.Filled(), info, Moment{}, Moment{Version: 1, Frame: 1}, 2)
	if choice, err := h.Longest(t.Context(), Filter{Dim: 1, Limit: 5}); choice.Total != 0 || err != nil {
		t.Errorf("got %+v, and %v", choice, err)
	}
}
