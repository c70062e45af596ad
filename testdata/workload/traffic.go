package workload

import (
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/vinestore/vinestore/engine"
)

// Traffic returns a network of road sensors, of mean degree about 13, and
// complete frames of their speeds. Speeds are noisy and often tied. From one
// frame to the next, nearly a fifth of all pairs of sensors change order.
func Traffic(sensors, frames int, seed uint64) (engine.Graph, []engine.Frame) {
	r := newRand(seed)
	g := engine.Graph{Names: numerals(sensors), Edges: roads(r, sensors)}
	usual, drift := make([]float64, sensors), make([]float64, sensors)
	for u := range usual {
		usual[u], drift[u] = 64+3*r.NormFloat64(), r.NormFloat64()
	}
	out := make([]engine.Frame, frames)
	for i := range out {
		speeds := make([]float64, sensors)
		for u := range speeds {
			drift[u] = 0.96*drift[u] + 0.28*r.NormFloat64()
			jam := 30 * max(0, drift[u]-0.9)
			speed := usual[u] - jam + 1.68*r.NormFloat64()
			speeds[u] = math.Round(8*min(max(speed, 1), 70)) / 8
		}
		out[i] = engine.Frame{Label: "t" + strconv.Itoa(i), Values: speeds}
	}
	return g, out
}

// roads joins each sensor to most of the next few along a highway, and now and
// then to a stretch of another.
func roads(r *rand.Rand, sensors int) [][2]int32 {
	var edges [][2]int32
	seen := map[simplex]bool{}
	join := func(u, v int) {
		if e := edge(u, v); u != v && v < sensors && !seen[e] {
			seen[e] = true
			edges = append(edges, [2]int32{e.u, e.v})
		}
	}
	for u := range sensors {
		for ahead := 1; ahead <= 7; ahead++ {
			if ahead == 1 || r.IntN(5) > 0 {
				join(u, u+ahead)
			}
		}
		if r.IntN(6) == 0 {
			junction := r.IntN(sensors)
			for along := range 4 {
				join(u, junction+along)
			}
		}
	}
	return edges
}
