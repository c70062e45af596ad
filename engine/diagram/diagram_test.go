package diagram_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/engine/diagram"
)

var inf = math.Inf(1)

func diagramOf(t *testing.T, points []engine.Point, descending bool, o diagram.Options) *diagram.Diagram {
	t.Helper()
	d, err := diagram.New(slices.Values(points), descending, o)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func distance(t *testing.T, m diagram.Metric, a, b []engine.Point) float64 {
	t.Helper()
	x, err := m.Distance(t.Context(), diagramOf(t, a, false, diagram.Options{}), diagramOf(t, b, false, diagram.Options{}), 0)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

func bars(ends ...float64) (points []engine.Point) {
	for pair := range slices.Chunk(ends, 2) {
		points = append(points, engine.Point{Type: engine.ClosedOpen, Birth: pair[0], Death: pair[1]})
	}
	return points
}

// norm returns the p-norm of a vector, whatever its magnitude.
func norm(p float64, vector ...float64) float64 {
	greatest, total := 0.0, 0.0
	for _, x := range vector {
		greatest = max(greatest, math.Abs(x))
	}
	if p == 0 || p == inf || greatest == 0 || greatest == inf {
		return greatest
	}
	for _, x := range vector {
		total += math.Pow(math.Abs(x)/greatest, p)
	}
	return greatest * math.Pow(total, 1/p)
}

// searchAll tries every matching, straight from the definition.
func searchAll(m diagram.Metric, a, b []engine.Point, steps []float64) float64 {
	alone := func(p engine.Point) float64 { return norm(m.Norm, p.Death/2-p.Birth/2, p.Death/2-p.Birth/2) }
	if len(a) == 0 {
		for _, q := range b {
			steps = append(steps, alone(q))
		}
		return norm(m.Order, steps...)
	}
	p := a[0]
	least := searchAll(m, a[1:], b, append(steps, alone(p)))
	for j, q := range b {
		step := norm(m.Norm, min(p.Birth, p.Death)-min(q.Birth, q.Death), max(p.Birth, p.Death)-max(q.Birth, q.Death))
		switch {
		case (p.Death == inf) != (q.Death == inf), p.Type >= engine.Ordinary && p.Type != q.Type:
			continue
		case p.Death == inf:
			step = math.Abs(p.Birth - q.Birth)
		}
		least = min(least, searchAll(m, a[1:], slices.Delete(slices.Clone(b), j, j+1), append(steps, step)))
	}
	return least
}

// kinds makes one bar of each kind of diagram. The side tells the diagrams apart.
var kinds = map[string]func(r *rand.Rand, side float64) engine.Point{
	"real": func(r *rand.Rand, _ float64) engine.Point { x := r.NormFloat64(); return bars(x, x+3*r.Float64())[0] },
	"ties and length zero": func(r *rand.Rand, _ float64) engine.Point {
		x := float64(r.IntN(3))
		return engine.Point{Type: engine.BarType(r.IntN(4)), Birth: x, Death: x + float64(r.IntN(5))}
	},
	"Unix times": func(r *rand.Rand, _ float64) engine.Point {
		x := 1.7e9 + float64(r.IntN(4000))/1000
		return bars(x, x+float64(r.IntN(9000))/1000)[0]
	},
	"long and close": func(r *rand.Rand, side float64) engine.Point { return bars(r.Float64(), 1e12+r.Float64())[0] },
	"huge":           func(r *rand.Rand, _ float64) engine.Point { return bars(-1e307*r.Float64(), 1e307*r.Float64())[0] },
	"tiny":           func(r *rand.Rand, _ float64) engine.Point { return bars(-1e-300*r.Float64(), 1e-300*r.Float64())[0] },
	"descending":     func(r *rand.Rand, _ float64) engine.Point { x := r.Float64(); return bars(x, x-r.Float64())[0] },
	"one birth":      func(r *rand.Rand, _ float64) engine.Point { return bars(1, 1+float64(r.IntN(30)))[0] },
	"one death":      func(r *rand.Rand, _ float64) engine.Point { return bars(r.Float64(), 1)[0] },
	"two births":     func(r *rand.Rand, side float64) engine.Point { return bars(-side, float64(r.IntN(40))/4)[0] },
	"two deaths":     func(r *rand.Rand, side float64) engine.Point { return bars(side/9, -r.Float64())[0] },
	"only infinite":  func(r *rand.Rand, _ float64) engine.Point { return bars(float64(r.IntN(9)), inf)[0] },
	"some infinite": func(r *rand.Rand, _ float64) engine.Point {
		return bars(r.Float64(), []float64{inf, 1 + r.Float64(), 2}[r.IntN(3)])[0]
	},
	"extended": func(r *rand.Rand, _ float64) engine.Point {
		return engine.Point{Type: engine.Ordinary + engine.BarType(r.IntN(4)), Birth: r.Float64(), Death: r.Float64()}
	},
}

// forAll calls check with random metrics and triples of diagrams of each kind.
func forAll(t *testing.T, cases, maxBars int, check func(t *testing.T, m diagram.Metric, a, b, c []engine.Point)) {
	for name, kind := range kinds {
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(cases) {
				r := rand.New(rand.NewPCG(seed, 0))
				m := diagram.Metric{Order: []float64{0, 0, 1, 1, 2, 3.5, 300, inf}[r.IntN(8)], Norm: []float64{0, inf, 1, 2, 2.5}[r.IntN(5)]}
				var diagrams [3][]engine.Point
				size := r.IntN(maxBars + 1)
				for side := range diagrams {
					if seed%2 == 0 {
						size = r.IntN(maxBars + 1)
					}
					for range size {
						diagrams[side] = append(diagrams[side], kind(r, float64(side)))
					}
				}
				check(t, m, diagrams[0], diagrams[1], diagrams[2])
				if t.Failed() {
					t.Fatalf("seed %d, %+v\n%v", seed, m, diagrams)
				}
			}
		})
	}
}

const rounding = 1e-13

func isClose(got, want float64) bool { return got >= want*(1-rounding) && got <= want*(1+rounding) }

func TestDistanceIsThatOfTheBestMatching(t *testing.T) {
	forAll(t, 400, 5, func(t *testing.T, m diagram.Metric, a, b, _ []engine.Point) {
		if got, want := distance(t, m, a, b), searchAll(m, a, b, nil); !isClose(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	})
}

func TestDistancesAcrossScales(t *testing.T) {
	const top = math.MaxFloat64
	relative := engine.Point{Type: engine.Relative, Birth: 1e300}
	for _, c := range []struct {
		name string
		a, b []engine.Point
		// steps are those of the best matching, under the maximum norm.
		steps []float64
	}{
		{"short bars beside a huge one", bars(0, 1e300, 1, 5, 2, 4), bars(0, 1e300, 1.5, 5.5, 2.5, 4), []float64{0.5, 0.5}},
		{"long bars whose births move", bars(1, 1e85, 2, 1e85), bars(1.5, 1e85, 4, 1e85), []float64{0.5, 2}},
		{"infinite bars beside a huge one", bars(0, inf, 0, 1e300), bars(1, inf, 0, 1e300), []float64{1}},
		{"infinite bars beside huge ones that differ", bars(0, inf, 0, 1e300), bars(1, inf, 2, 1e300), []float64{1, 2}},
		{"a huge bar of another type", append(bars(0, 8), relative), append(bars(0, 9), relative), []float64{1}},
		{"tiny and huge births", bars(1e-300, inf, 1e300, inf), bars(3e-300, inf, 1e300, inf), []float64{2e-300}},
		{"lengths that overflow", bars(-top, top), bars(-top, top/2), []float64{top / 2}},
		{"a tiny bar beside such lengths", bars(-top, top, 0, 2e-300), bars(-top, top), []float64{1e-300}},
		{"a sum that may overflow", bars(-top, top/2, -top/2, top), nil, []float64{0.75 * top, 0.75 * top}},
	} {
		for _, order := range []float64{0, 1, 1.5, 2, 4, 300} {
			if got, want := distance(t, diagram.Metric{Order: order}, c.a, c.b), norm(order, c.steps...); !isClose(got, want) {
				t.Errorf("%s, order %v: got %v, want %v", c.name, order, got, want)
			}
		}
	}
}

func TestLawsOfAMetric(t *testing.T) {
	laws := func(t *testing.T, m diagram.Metric, a, b, c []engine.Point) {
		ab, bc, ac := distance(t, m, a, b), distance(t, m, b, c), distance(t, m, a, c)
		shuffled := append(slices.Clone(a), bars(3, 3)...)
		slices.Reverse(shuffled)
		if self := distance(t, m, a, shuffled); self != 0 {
			t.Errorf("a diagram is %v from itself", self)
		}
		if ba := distance(t, m, b, shuffled); ab != ba {
			t.Errorf("%v there and %v back", ab, ba)
		}
		if !(ac <= (ab+bc)*(1+rounding)) {
			t.Errorf("the direct way is %v, and the detour %v + %v", ac, ab, bc)
		}
		m.Tolerance = 0.05
		if rough := distance(t, m, a, b); !(rough >= ab*(1-rounding) && rough <= ab*1.05) {
			t.Errorf("%v is not within 5%% above %v", rough, ab)
		}
	}
	forAll(t, 40, 30, laws)
	forAll(t, 4, 500, laws)
}

func TestOptions(t *testing.T) {
	points := append(bars(1, inf, 7, inf, 2, 9), engine.Point{Dim: 1, Type: engine.ClosedClosed, Birth: 3, Death: 4})
	for _, c := range []struct {
		descending bool
		options    diagram.Options
		want       string // bars, infinite bars and total length in dimension 0, and bars in dimension 1
	}{
		{false, diagram.Options{}, "3 2 7 1"},
		{false, diagram.Options{Dims: []int{1}}, "0 0 0 1"},
		{false, diagram.Options{Types: []engine.BarType{engine.ClosedOpen}}, "3 2 7 0"},
		{false, diagram.Options{DropInfinite: true}, "1 0 7 1"},
		{false, diagram.Options{EndInfinite: new(5.0)}, "2 0 11 1"},
		{true, diagram.Options{EndInfinite: new(5.0)}, "2 0 9 1"},
	} {
		d := diagramOf(t, points, c.descending, c.options)
		if s := d.Summary(0); fmt.Sprint(s.Bars, s.Infinite, s.Total, d.Len(1)) != c.want {
			t.Errorf("%+v: got %+v and %d cycles", c, s, d.Len(1))
		}
	}
}

func TestSummary(t *testing.T) {
	d := diagramOf(t, append(bars(0, 1, 5, 4, 2, 4, 0, inf), engine.Point{Birth: 6, Death: 6}), false, diagram.Options{})
	want := diagram.Summary{Bars: 4, Infinite: 1, Total: 4, Longest: 2, Entropy: 1.5 * math.Ln2}
	got := d.Summary(0)
	if math.Abs(got.Entropy-want.Entropy) < rounding {
		got.Entropy = want.Entropy
	}
	if got != want || d.Summary(1) != (diagram.Summary{}) || d.Summary(2) != (diagram.Summary{}) {
		t.Errorf("got %+v and %+v", got, d.Summary(1))
	}
	if low, high, ok := d.Bounds(); low != 0 || high != 6 || !ok {
		t.Errorf("the bounds are %v, %v, %v", low, high, ok)
	}
}

func TestSummaryAcrossScales(t *testing.T) {
	for _, c := range []struct {
		bars                    []engine.Point
		total, longest, entropy float64
	}{
		{bars(0, 1e-300, 0, 1e-300), 2e-300, 1e-300, math.Ln2},
		{bars(0, 1e308, 0, 1e308), inf, 1e308, math.Ln2},
		{bars(-1e308, 1e308, 0, 1e308, 1e308, 0, 0, 1e-300), inf, inf, 1.5 * math.Ln2},
		// With shares of p and 1−p for a tiny p, the entropy is p(1 − ln p).
		{bars(0, 1, 0, 1e300), 1e300, 1e300, 1e-300 * (1 + 300*math.Ln10)},
		{bars(0, 1e-15, 0, 1), 1, 1, 1e-15 * (1 + 15*math.Ln10)},
	} {
		s := diagramOf(t, c.bars, false, diagram.Options{}).Summary(0)
		if s.Bars != len(c.bars) || !isClose(s.Total, c.total) || s.Longest != c.longest || !isClose(s.Entropy, c.entropy) {
			t.Errorf("%v: got %+v", c, s)
		}
	}
}

func TestBettiCountsAsAliveAtDoes(t *testing.T) {
	for seed := range uint64(500) {
		r := rand.New(rand.NewPCG(seed, 0))
		descending := seed%2 == 1
		var points []engine.Point
		for range r.IntN(8) {
			p := engine.Point{Type: engine.BarType(r.IntN(8)), Birth: float64(r.IntN(5) - 2), Death: float64(r.IntN(5) - 2)}
			if r.IntN(4) == 0 {
				p.Death = inf
			}
			points = append(points, p)
		}
		var values []float64
		for _, k := range r.Perm(7) {
			x := float64(k - 3)
			values = append(values, x, x+0.5, math.Nextafter(x, inf), math.Nextafter(x, -inf))
		}
		d := diagramOf(t, points, descending, diagram.Options{})
		counts, curve := d.Betti(0, values), d.BettiCurve(0)
		for i, x := range values {
			want, onCurve := 0, 0
			for _, p := range points {
				bar := engine.Bar{Type: p.Type, Birth: p.Birth, Death: p.Death}
				if p.Death != inf {
					bar.Destroyer.U = "a"
				}
				if bar.AliveAt(x, descending) {
					want++
				}
			}
			for _, step := range curve {
				if step.Value == x || step.Value < x != descending {
					if step.Betti == onCurve {
						t.Fatalf("seed %d: a step of %v changes nothing", seed, curve)
					}
					onCurve = step.Betti
				}
			}
			if counts[i] != want || onCurve != want {
				t.Fatalf("seed %d: at %v, Betti gives %d and the curve %d, want %d\n%v", seed, x, counts[i], onCurve, want, points)
			}
		}
	}
}

func TestNonsenseIsRefused(t *testing.T) {
	for _, p := range []engine.Point{{Dim: 3}, {Dim: -1}, {Type: 8}, {Birth: inf}, {Death: -inf}, {Death: math.NaN()}} {
		if _, err := diagram.New(slices.Values([]engine.Point{p}), false, diagram.Options{}); !errors.Is(err, engine.ErrInvalid) {
			t.Errorf("%+v gives %v", p, err)
		}
	}
	for _, o := range []diagram.Options{{Dims: []int{3}}, {Types: []engine.BarType{8}}, {EndInfinite: &inf}, {DropInfinite: true, EndInfinite: new(1.0)}} {
		if _, err := diagram.New(slices.Values(bars()), false, o); !errors.Is(err, engine.ErrInvalid) {
			t.Errorf("%+v gives %v", o, err)
		}
	}
	d := diagramOf(t, nil, false, diagram.Options{})
	for _, m := range []diagram.Metric{{Order: 0.5}, {Order: math.NaN()}, {Norm: -1}, {Tolerance: -1}, {Tolerance: inf}} {
		if _, err := m.Distance(t.Context(), d, d, 0); !errors.Is(err, engine.ErrInvalid) {
			t.Errorf("%+v gives %v", m, err)
		}
	}
}
