package signals

import (
	"math"
	"math/big"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
)

// exactDistance is 1 − Pearson's correlation by the textbook's sums, in numbers that never round. It is NaN
// if a signal is constant or has a gap.
func exactDistance(rows [][]float64, u, v int) float64 {
	sums := func(u, v int) *big.Rat { // n Σxy − Σx Σy
		var x, y, xy big.Rat
		for _, row := range rows {
			a, b := new(big.Rat).SetFloat64(row[u]), new(big.Rat).SetFloat64(row[v])
			if a == nil || b == nil {
				return new(big.Rat)
			}
			x.Add(&x, a)
			y.Add(&y, b)
			xy.Add(&xy, a.Mul(a, b))
		}
		return xy.Sub(xy.Mul(&xy, big.NewRat(int64(len(rows)), 1)), x.Mul(&x, &y))
	}
	covariance, variances := sums(u, v), new(big.Rat).Mul(sums(u, u), sums(v, v))
	if variances.Sign() == 0 {
		return math.NaN()
	}
	square, _ := new(big.Rat).Quo(new(big.Rat).Mul(covariance, covariance), variances).Float64()
	return 1 - float64(covariance.Sign())*math.Sqrt(square)
}

func TestDistancesAreThoseOfExactArithmetic(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	draws := []func() float64{
		random.NormFloat64,
		func() float64 { return 1e12 + random.Float64() },
		func() float64 { return 1e308 * (2*random.Float64() - 1) },
		func() float64 { return 1e-300 * random.Float64() },
		func() float64 { return [...]float64{0.1, 0.1, 0.1, 0.3, 0.1, math.NaN()}[random.IntN(6)] },
	}
	n := len(draws)
	for range 12 {
		length, step := 2+random.IntN(6), 1+random.IntN(9)
		w, distances, windows := NewWindow(n, length, step), make([]float64, n*n), 0
		var rows [][]float64
		for range 20 {
			var row []float64
			for _, draw := range draws {
				row = append(row, draw())
			}
			rows = append(rows, row)
			if !w.Add(row) {
				continue
			}
			w.Distances(distances, func(i int) (u, v int) { return i / n, i % n })
			for i, got := range distances {
				want := exactDistance(rows[windows*step:][:length], i/n, i%n)
				if math.IsNaN(got) != math.IsNaN(want) || math.Abs(got-want) > 1e-14 || got < 0 || got > 2 {
					t.Fatalf("window %d of %d rows, signals %d and %d: got %v, want %v", windows, length, i/n, i%n, got, want)
				}
			}
			windows++
		}
		if want := (20-length)/step + 1; windows != want {
			t.Errorf("%d windows of %d rows every %d, want %d", windows, length, step, want)
		}
	}
}

// randomWindow returns a full window of n unrelated signals.
func randomWindow(n, length int) *Window {
	random, w := rand.New(rand.NewPCG(5, 6)), NewWindow(n, length, 1)
	row := make([]float64, n)
	for range length {
		for i := range row {
			row[i] = random.NormFloat64()
		}
		w.Add(row)
	}
	return w
}

func TestCoresShareALargeWindow(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	const n, length = 101, 3 * productsPerShare / 10000
	w, shared, alone := randomWindow(n, length), make([]float64, n*n), make([]float64, n)
	w.Distances(shared, func(i int) (u, v int) { return i / n, i % n })
	for signal := range n {
		w.Distances(alone, func(i int) (u, v int) { return signal, i })
		if got := shared[signal*n:][:n]; !slices.Equal(got, alone) {
			t.Fatalf("signal %d has the distances %v on three cores, and %v on one", signal, got, alone)
		}
	}
}

func BenchmarkWindow(b *testing.B) {
	const n = 400
	w, distances := randomWindow(n, 60), make([]float64, n*n/2)
	for b.Loop() {
		w.Distances(distances, func(i int) (u, v int) { return i / n, i % n })
	}
}
