package sample

import (
	"cmp"
	"errors"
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

func TestPrepareAllEndsAtAnError(t *testing.T) {
	d := sampletest.Squares(t, sampletest.NewStore(t), "squares", store.Series{Filled: true}, 5)
	ctx := t.Context()
	var last error
	for _, err := range (Filter{Dim: 1}).PrepareAll(ctx, func(yield func(*store.Version, error) bool) {
		_ = yield(d.Read(ctx, store.Head())) && yield(nil, store.ErrDamaged) && yield(d.Read(ctx, store.Head()))
	}) {
		if last != nil {
			t.Errorf("something follows the error %v", last)
		}
		last = err
	}
	if !errors.Is(last, store.ErrDamaged) {
		t.Errorf("it ended with %v", last)
	}
}

func TestBarsWithoutVinesAreNotTallied(t *testing.T) {
	d := sampletest.Squares(t, sampletest.NewStore(t), "squares", store.Series{}, 5, 6)
	info, err := d.Info(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	h := NewHistory(d.Filled(), info, Moment{}, Moment{Version: 1, Frame: 1}, 2)
	if numbers, total, err := h.Longest(t.Context(), Filter{Dim: 1, Limit: 5}); total != 0 || err != nil {
		t.Errorf("got the vines %v of %d, and %v", numbers, total, err)
	}
}
