package kinetic

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func motionOf(n int, line func(int) Line) Motion {
	m, from, to := Motion{}, make([]float64, n), make([]float64, n)
	for i := range n {
		m.Lines = append(m.Lines, line(i))
		from[i], to[i] = m.Lines[i].From, m.Lines[i].To
	}
	m.Start, m.End = new(Solver).Sort(from, 1), new(Solver).Sort(to, 1)
	return m
}

func noise(r *rand.Rand) func(int) Line {
	return func(int) Line { return Line{r.NormFloat64(), r.NormFloat64()} }
}

func torus(side int32, line func(int) Line) Graph {
	g := Graph{Nodes: int(side * side)}
	for v := range side * side {
		g.Ends = append(g.Ends, [2]int32{v, (v + 1) % (side * side)}, [2]int32{v, (v + side) % (side * side)})
	}
	g.Motion = motionOf(len(g.Ends), line)
	return g
}

// crossings lists all pairs that change order, the lower at the start first, by time.
func crossings(m Motion) (pairs [][2]int32, times []float64) {
	when := func(p [2]int32) float64 {
		a, b := m.Lines[p[0]], m.Lines[p[1]]
		return (b.From - a.From) / (a.To - a.From - b.To + b.From)
	}
	for r, a := range m.Start {
		for _, b := range m.Start[r+1:] {
			if m.Lines[a].To > m.Lines[b].To {
				pairs = append(pairs, [2]int32{a, b})
			}
		}
	}
	slices.SortFunc(pairs, func(p, q [2]int32) int { return cmp.Compare(when(p), when(q)) })
	for _, p := range pairs {
		times = append(times, when(p))
	}
	return pairs, times
}

// killers computes from scratch, by relabelling, the link that kills each node at a time.
func killers(g Graph, births Motion, t float64) []int32 {
	at := func(l Line) float64 { return l.From + t*(l.To-l.From) }
	order := slices.SortedFunc(slices.Values(g.Start), func(a, b int32) int { return cmp.Compare(at(g.Lines[a]), at(g.Lines[b])) })
	label, killer := make([]int32, g.Nodes), slices.Repeat([]int32{None}, g.Nodes)
	for v := range label {
		label[v] = int32(v)
	}
	for _, link := range order {
		old, young := label[g.Ends[link][0]], label[g.Ends[link][1]]
		if old == young {
			continue
		}
		if at(births.Lines[old]) > at(births.Lines[young]) {
			old, young = young, old
		}
		killer[young] = link
		for v := range label {
			if label[v] == young {
				label[v] = old
			}
		}
	}
	return killer
}

func TestVinesFollowEveryCrossing(t *testing.T) {
	for seed := range uint64(6) {
		r := rand.New(rand.NewPCG(seed, 1))
		g := Graph{Nodes: 45, Motion: motionOf(60+int(seed)*8, noise(r))}
		for range g.Lines {
			u := r.Int32N(45)
			g.Ends = append(g.Ends, [2]int32{u, (u + 1 + r.Int32N(44)) % 45})
		}
		births, moment := motionOf(g.Nodes, noise(r)), []float64{1, 0.6}[seed%2]
		const aside = 1e-10

		cycles, first := slices.Sorted(slices.Values(g.Start)), killers(g, births, 0)
		for _, link := range first {
			if link != None {
				cycles[link] = None
			}
		}
		pairs, times := crossings(g.Motion)
		for i, p := range pairs {
			if times[i] < moment && cycles[p[0]] == None && cycles[p[1]] != None && !slices.Contains(killers(g, births, times[i]+aside), p[0]) {
				cycles[p[0]], cycles[p[1]] = cycles[p[1]], None
			}
		}
		if got := new(Solver).Cycles(g, moment); !slices.Equal(got, cycles) {
			t.Errorf("seed %d: the cycles go to %v, want %v", seed, got, cycles)
		}

		components := slices.Sorted(slices.Values(births.Start))
		pairs, times = crossings(births)
		for i, p := range pairs {
			if times[i] < moment && killers(g, births, times[i]-aside)[p[0]] != killers(g, births, times[i]+aside)[p[0]] {
				components[p[0]], components[p[1]] = components[p[1]], components[p[0]]
			}
		}
		if got := new(Solver).Components(g, births, moment); !slices.Equal(got, components) {
			t.Errorf("seed %d: the components go to %v, want %v", seed, got, components)
		}
	}
}

// Sixteen times the cells cross 256 times as often, and must take nowhere near that work.
func TestWorkGrowsAlmostLinearly(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for name, line := range map[string]func(int) Line{
		"noise":    noise(r),
		"negated":  func(int) Line { x := r.NormFloat64(); return Line{x, -x} },
		"constant": func(int) Line { return Line{1, r.NormFloat64()} },
		"levels":   func(int) Line { return Line{float64(r.IntN(4)), float64(r.IntN(4))} },
	} {
		var work [2][2]int64
		for i, side := range []int32{20, 80} {
			g := torus(side, line)
			var cycles, components Solver
			cycles.Cycles(g, 1)
			components.Components(g, motionOf(g.Nodes, line), 1)
			work[i] = [2]int64{cycles.Work, components.Work}
		}
		if work[1][0] > 40*work[0][0] || work[1][1] > 64*work[0][1] {
			t.Errorf("%s: the work grows from %v to %v", name, work[0], work[1])
		}
	}
}

// wildGraph has values that are so far apart in size that rounding ties most of them.
func wildGraph(seed uint64) (g Graph, births Motion) {
	r := rand.New(rand.NewPCG(seed, 3))
	value := func() float64 { return math.Ldexp(float64(r.IntN(12)-3), 400*r.IntN(3)) }
	line := func(int) Line { return Line{value(), value()} }
	g = Graph{Nodes: 400, Motion: motionOf(1000, line)}
	for range g.Lines {
		u := r.Int32N(400)
		g.Ends = append(g.Ends, [2]int32{u, (u + 1 + r.Int32N(20)) % 400})
	}
	return g, motionOf(g.Nodes, line)
}

// With the first seed a core is never divided by its cuts. With the second, rounding leaves a
// change of the forest for after a cut that it belongs before.
func TestRoundingLosesNoVine(t *testing.T) {
	defer func(depth uint64) { maxDepth = depth }(maxDepth)
	maxDepth = 200
	sorted := func(vines []int32) []int32 { return slices.Sorted(slices.Values(vines)) }
	for _, seed := range []uint64{152, 889} {
		g, births := wildGraph(seed)
		var s Solver
		if !slices.Equal(sorted(s.Components(g, births, 0.5)), sorted(births.Start)) {
			t.Errorf("seed %d: the components have other vines than at the start", seed)
		}
		if !slices.Equal(sorted(s.Cycles(g, 0.5)), sorted(s.Cycles(g, 0))) {
			t.Errorf("seed %d: the cycles have other vines than at the start", seed)
		}
	}
}

func TestGapsClose(t *testing.T) {
	for _, gap := range []int32{1, 50, 1 << 20} {
		ranks := []int32{3 * gap, gap, 4 * gap, 2 * gap}
		new(Solver).closeGaps(ranks)
		if want := []int32{2, 0, 3, 1}; !slices.Equal(ranks, want) {
			t.Errorf("with gaps of %d, got %v, want %v", gap, ranks, want)
		}
	}
}

func TestSortIsStableOnAnyKeys(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 1))
	for i, key := range []func() float64{
		r.NormFloat64,
		func() float64 { return float64(r.IntN(5)) },
		func() float64 { return math.Ldexp(1, r.IntN(2090)-1070) * float64(r.IntN(3)-1) },
		func() float64 { return []float64{math.MaxFloat64, -math.MaxFloat64, 5e-324, 0, math.NaN()}[r.IntN(5)] },
	} {
		var keys []float64
		var want []int32
		for k := range int32(3000) {
			keys = append(keys, key())
			if !math.IsNaN(keys[k]) {
				want = append(want, k)
			}
		}
		slices.SortStableFunc(want, func(a, b int32) int { return cmp.Compare(keys[b], keys[a]) })
		if !slices.Equal(new(Solver).Sort(keys, -1), want) {
			t.Errorf("keys of kind %d are out of order", i)
		}
	}
}
