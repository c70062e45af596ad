// Package signals owns the correlation of signals over a sliding window.
package signals

import (
	"math"
	"runtime"
	"slices"
	"sync"
)

// A Window holds the latest rows of some signals, and says when they make a frame.
type Window struct {
	signals, length, step int

	seen     int         // rows so far
	rows     [][]float64 // row k of the signals is at k % length; the ring grows as they come
	standard []float64   // signal by signal, its samples with the mean 0 and the norm 1
	usable   []bool      // the signal varies and has no gap
}

// NewWindow returns a window of length rows that moves on by step rows.
func NewWindow(signals, length, step int) *Window {
	return &Window{signals: signals, length: length, step: step, usable: make([]bool, signals)}
}

// Rows returns how many rows have been added.
func (w *Window) Rows() int { return w.seen }

// Add copies a row, which has a finite number or NaN for each signal. It reports whether a window ends there.
func (w *Window) Add(row []float64) (ends bool) {
	if len(w.rows) < w.length {
		w.rows = append(w.rows, slices.Clone(row))
	} else {
		copy(w.rows[w.seen%w.length], row)
	}
	w.seen++
	return w.seen >= w.length && (w.seen-w.length)%w.step == 0
}

// Distances sets each distances[i] to 1 − Pearson's correlation of the two signals pair(i), over the window
// that has just ended. It is NaN if one of the two is constant or has a gap there; unusable counts such signals.
// Several goroutines may call pair at once.
//
// Each window is computed afresh. Running sums would be quicker for long ones, but lose the digits of a
// small signal on a large mean, and those of every later window after one spike.
func (w *Window) Distances(distances []float64, pair func(i int) (u, v int)) (unusable int) {
	if w.standard == nil {
		w.standard = make([]float64, w.signals*w.length)
	}
	for i := range w.length {
		for signal, x := range w.rows[(w.seen+i)%w.length] {
			w.standard[signal*w.length+i] = x
		}
	}
	for signal := range w.usable {
		w.usable[signal] = standardise(w.samples(signal))
		if !w.usable[signal] {
			unusable++
		}
	}
	measure := func(from, to int) {
		for i := from; i < to; i++ {
			distances[i] = math.NaN()
			if u, v := pair(i); w.usable[u] && w.usable[v] {
				distances[i] = min(halfSquaredGap(w.samples(u), w.samples(v)), 2)
			}
		}
	}
	var others sync.WaitGroup
	shares := min(runtime.GOMAXPROCS(0), 1+len(distances)*w.length/productsPerShare)
	for share := 1; share < shares; share++ {
		others.Go(func() { measure(len(distances)*share/shares, len(distances)*(share+1)/shares) })
	}
	measure(0, len(distances)/shares)
	others.Wait()
	return unusable
}

// productsPerShare is the least work that pays for waking another core.
const productsPerShare = 1 << 20

func (w *Window) samples(signal int) []float64 { return w.standard[signal*w.length:][:w.length] }

// standardise gives samples the mean 0 and the norm 1. It reports false if they are all equal, or have a gap.
func standardise(samples []float64) bool {
	lowest, highest := slices.Min(samples), slices.Max(samples)
	if !(lowest < highest) {
		return false
	}
	// A power of two brings them near 1 without rounding, so that no square overflows or vanishes.
	// Measuring them from the lowest keeps a large offset out of the sum.
	_, exponent := math.Frexp(max(-lowest, highest))
	lowest = math.Ldexp(lowest, -exponent)
	sum := 0.0
	for i, x := range samples {
		samples[i] = math.Ldexp(x, -exponent) - lowest
		sum += samples[i]
	}
	mean, squares := sum/float64(len(samples)), 0.0
	for i := range samples {
		samples[i] -= mean
		squares += float64(samples[i] * samples[i])
	}
	norm := math.Sqrt(squares)
	for i := range samples {
		samples[i] /= norm
	}
	return true
}

// halfSquaredGap returns |p − q|²/2. For vectors of norm 1 that is 1 − p·q, but it is never negative, and is
// exactly 0 for equal signals. Products are rounded before they are added, so that all processors give the same bits.
func halfSquaredGap(p, q []float64) float64 {
	var s0, s1, s2, s3 float64 // Four sums keep the processor from waiting for each addition.
	q = q[:len(p)]
	i := 0
	for ; i < len(p)-3; i += 4 {
		a, b, c, d := p[i]-q[i], p[i+1]-q[i+1], p[i+2]-q[i+2], p[i+3]-q[i+3]
		s0, s1, s2, s3 = s0+float64(a*a), s1+float64(b*b), s2+float64(c*c), s3+float64(d*d)
	}
	for ; i < len(p); i++ {
		s0 += float64((p[i] - q[i]) * (p[i] - q[i]))
	}
	return (s0 + s1 + s2 + s3) / 2
}
