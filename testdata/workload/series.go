package workload

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"strconv"

	"github.com/vinestore/vinestore/engine"
)

// Series returns frames of one of these kinds:
//
//	field    size×size images of smooth hills that drift, with a little noise
//	levels   the same, rounded to about 256 levels, so that many values tie
//	video    one such image under fresh noise, in 256 levels
//	volume   size×size×size volumes of smooth hills that drift
//	noise    images that have nothing in common
//	signal   a random walk of size² steps on a path, whose steps drift
//	brain    one minus the correlations of size signals, in a window that slides
//	swarm    the distances among size points that wander in the plane
//	near     the same, of only those pairs that start within three times the points' spacing
//	random   matrices of size rows that have nothing in common
//	traffic  that of Traffic, with size sensors
func Series(kind string, size, count int, seed uint64) (engine.Series, []engine.Frame) {
	r := rand.New(rand.NewPCG(seed, 11))
	var series engine.Series
	var next func() []float64
	switch kind {
	case "field", "levels":
		series, _ = engine.NewGrid(size, size)
		next = hills(r, size, kind == "levels")
	case "video":
		series, next = engine.Series{Grid: []int{size, size}}, underNoise(r, hills(r, size, false)())
	case "volume":
		series, next = engine.Series{Grid: []int{size, size, size}}, smooth(r, size, 3)
	case "noise":
		series, _ = engine.NewGrid(size, size)
		next = func() []float64 { return normals(r, size*size) }
	case "signal":
		series, _ = engine.NewGrid(size * size)
		next = randomWalk(r, size*size)
	case "brain":
		series, next = engine.Series{Graph: completeGraph(size)}, correlations(r, size)
	case "swarm", "near":
		series.Graph, next = wandering(r, size, kind == "near")
	case "random":
		series, next = engine.Series{Graph: completeGraph(size)}, func() []float64 { return normals(r, size*(size-1)/2) }
	default:
		g, frames := Traffic(size, count, seed)
		return engine.Series{Graph: g}, frames
	}
	frames := make([]engine.Frame, count)
	for i := range frames {
		frames[i].Values = next()
	}
	return series, frames
}

func normals(r *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = r.NormFloat64()
	}
	return x
}

// drifting returns normal values that keep a share of themselves from call to call.
func drifting(r *rand.Rand, n int, share float64) func() []float64 {
	x := normals(r, n)
	return func() []float64 {
		for i := range x {
			x[i] = share*x[i] + math.Sqrt(1-share*share)*r.NormFloat64()
		}
		return append([]float64(nil), x...)
	}
}

// smooth returns arrays of some axes whose values drift, and change little from entry to entry.
func smooth(r *rand.Rand, size, axes int) func() []float64 {
	const width, gain = 9, 5.6
	entries := int(math.Pow(float64(size), float64(axes)))
	white := drifting(r, entries, 0.97)
	return func() []float64 {
		x := white()
		for pass := range 3 * axes {
			along := int(math.Pow(float64(size), float64(pass/3)))
			blurred := make([]float64, len(x))
			for i := range x {
				at := i / along % size
				for d := range width {
					blurred[i] += x[i+((at+d)%size-at)*along] / gain
				}
			}
			x = blurred
		}
		return x
	}
}

func hills(r *rand.Rand, size int, rounded bool) func() []float64 {
	next := smooth(r, size, 2)
	return func() []float64 {
		x := next()
		for i := range x {
			x[i] += 0.02 * r.NormFloat64()
			if rounded {
				x[i] = math.Round(20 * x[i])
			}
		}
		return x
	}
}

func underNoise(r *rand.Rand, scene []float64) func() []float64 {
	return func() []float64 {
		x := normals(r, len(scene))
		for i, height := range scene {
			x[i] = min(max(math.Round(128+40*height+4*x[i]), 0), 255)
		}
		return x
	}
}

func randomWalk(r *rand.Rand, n int) func() []float64 {
	steps := drifting(r, n, 0.97)
	return func() []float64 {
		x := steps()
		for i := 1; i < n; i++ {
			x[i] += x[i-1]
		}
		return x
	}
}

func completeGraph(n int) engine.Graph {
	g := engine.Graph{OnEdges: true}
	for u := range int32(n) {
		g.Names = append(g.Names, strconv.Itoa(int(u)))
		for v := u + 1; v < int32(n); v++ {
			g.Edges = append(g.Edges, [2]int32{u, v})
		}
	}
	return g
}

func correlations(r *rand.Rand, n int) func() []float64 {
	const sources, window = 7, 60
	mix := normals(r, n*sources)
	var samples [][]float64
	return func() []float64 {
		for samples = samples[min(1, len(samples)):]; len(samples) < window; {
			sample, source := normals(r, n), normals(r, sources)
			for i := range sample {
				sample[i] *= 2
				for k, s := range source {
					sample[i] += mix[i*sources+k] * s
				}
			}
			samples = append(samples, sample)
		}
		products := make([]float64, n*n)
		for _, sample := range samples {
			for u, a := range sample {
				for v := u; v < n; v++ {
					products[u*n+v] += a * sample[v]
				}
			}
		}
		var x []float64
		for u := range n {
			for v := u + 1; v < n; v++ {
				x = append(x, 1-products[u*n+v]/math.Sqrt(products[u*n+u]*products[v*n+v]))
			}
		}
		return x
	}
}

func wandering(r *rand.Rand, n int, onlyNear bool) (engine.Graph, func() []float64) {
	g, places, spacing := engine.Graph{Names: numerals(n), OnEdges: true}, make([]complex128, n), 1/math.Sqrt(float64(n))
	for v := range places {
		places[v] = complex(r.Float64(), r.Float64())
		for u := range v {
			if d := places[u] - places[v]; !onlyNear || real(d)*real(d)+imag(d)*imag(d) < 9*spacing*spacing {
				g.Edges = append(g.Edges, [2]int32{int32(u), int32(v)})
			}
		}
	}
	return g, func() []float64 {
		for v := range places {
			places[v] += complex(spacing/10*r.NormFloat64(), spacing/10*r.NormFloat64())
		}
		x := make([]float64, len(g.Edges))
		for i, e := range g.Edges {
			x[i] = cmplx.Abs(places[e[0]] - places[e[1]])
		}
		return x
	}
}
