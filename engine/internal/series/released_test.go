package series_test

import (
	"fmt"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/vinestore/vinestore/engine/internal/frame"
	"github.com/vinestore/vinestore/engine/internal/grid"
	"github.com/vinestore/vinestore/engine/internal/series"
)

func gridGraph(shape ...int) *frame.Graph {
	g := grid.Grid{Shape: shape}
	return &frame.Graph{Names: g.Names(), Edges: g.Edges()}
}

// randomGraph has a random nine tenths of the edges of a grid, in a random order.
func randomGraph(r *rand.Rand, onEdges bool) *frame.Graph {
	g := gridGraph(40, 40)
	r.Shuffle(len(g.Edges), func(i, j int) { g.Edges[i], g.Edges[j] = g.Edges[j], g.Edges[i] })
	g.Edges, g.OnEdges = g.Edges[:len(g.Edges)*9/10], onEdges
	return g
}

// Where values are tied, several ways to move the vines are right, and the one that is taken depends on
// every detail of how a step is cut. Stores hold the result, so these digests are of released vine
// numbers: they were taken before the solver was made faster, and must never change.
func TestVineNumbersStayAsReleased(t *testing.T) {
	always := func(g *frame.Graph) func(*rand.Rand) *frame.Graph { return func(*rand.Rand) *frame.Graph { return g } }
	image, volume, descending, weighted := gridGraph(64, 64), gridGraph(14, 14, 14), gridGraph(50, 70), gridGraph(50, 50)
	descending.Descending, weighted.OnEdges = true, true

	// Each gives a carrier's value, from the one that it had in the frame before.
	distinct := func(r *rand.Rand, _ float64) float64 { return r.Float64() }
	levels := func(r *rand.Rand, _ float64) float64 { return float64(r.IntN(4)) }
	tenths := func(r *rand.Rand, _ float64) float64 { return float64(r.IntN(30)) / 10 }
	drifting := func(r *rand.Rand, before float64) float64 { return before + float64(r.IntN(7)-3) }
	negated := func(_ *rand.Rand, before float64) float64 { return -before }
	masked := func(r *rand.Rand, before float64) float64 {
		if r.IntN(8) == 0 {
			return math.NaN()
		}
		return tenths(r, before)
	}
	for _, c := range []struct {
		name  string
		graph func(*rand.Rand) *frame.Graph
		value func(*rand.Rand, float64) float64
		want  uint64
	}{
		{"distinct values", always(image), distinct, 0x8fa667645508dc3b},
		{"four levels", always(image), levels, 0xbde069b057824dd3},
		{"tenths, which rounding sets apart", always(image), tenths, 0x947869e8d204aff5},
		{"drifting levels", always(image), drifting, 0x27a326b44d0baff5},
		{"all crossings at one instant", always(image), negated, 0x4b35b23fe666277d},
		{"absent pixels", always(image), masked, 0x078bad4bdf3eda34},
		{"descending, with absent pixels", always(descending), masked, 0x3e76200d201d5cb1},
		{"a volume", always(volume), drifting, 0x380e3427b2a426d3},
		{"a volume with absent voxels", always(volume), masked, 0x832c4ccd3f564088},
		{"levels on edges", always(weighted), levels, 0x38317b328463c4f1},
		{"absent edges", always(weighted), masked, 0xc2723322c6d6a78f},
		{"a changing graph", func(r *rand.Rand) *frame.Graph { return randomGraph(r, false) }, masked, 0xd9938102e7fb4526},
		{"a changing graph with values on edges", func(r *rand.Rand) *frame.Graph { return randomGraph(r, true) }, tenths, 0x77b11220746afbfd},
	} {
		r, digest := rand.New(rand.NewPCG(1, 2)), fnv.New64a()
		before := &frame.Frame{Graph: c.graph(r)}
		for range before.Graph.Carriers() {
			before.Values = append(before.Values, float64(r.IntN(40)))
		}
		for range 2 {
			after := &frame.Frame{Graph: c.graph(r)}
			for _, value := range before.Values {
				after.Values = append(after.Values, c.value(r, value))
			}
			u := frame.NewUnion(before, after)
			step, err := series.Follow(t.Context(), u)
			if err != nil {
				t.Fatal(err)
			}
			half, err := series.Between(t.Context(), u, 0.5)
			if err != nil {
				t.Fatal(err)
			}
			_, _ = fmt.Fprint(digest, step.Origins, step.Ended, step.Begun, half.Order, half.Origins, half.Begun)
			before = after
		}
		if got := digest.Sum64(); got != c.want {
			t.Errorf("%s: the digest is %#016x, want %#016x", c.name, got, c.want)
		}
	}
}
