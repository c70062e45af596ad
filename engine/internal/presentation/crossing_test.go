package presentation

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/vinestore/vinestore/engine/internal/ints"
	"github.com/vinestore/vinestore/engine/internal/kinetic"
)

// Every crossing must be between neighbours, in the order given, however many lines meet at once.
func TestCrossingsCanBeMadeInTheirOrder(t *testing.T) {
	for _, values := range [][]float64{
		{0, 1}, {0, 1, 2, 3, 4}, {0.1, 0.2, 0.1 + 0.2, 0.3, 0.4, 0.7}, {-1e300, -1, 0, 5e-324, 1e-300, 2e-300, 3e-300, 1, 1e300, 2e300},
	} {
		for seed := range uint64(20) {
			r, l := rand.New(rand.NewPCG(seed, 1)), Lines{Values: make([]kinetic.Line, 40)}
			for i := range l.Values {
				l.Values[i] = kinetic.Line{From: values[r.IntN(len(values))], To: values[r.IntN(len(values))]}
			}
			slices.SortFunc(l.Values, func(a, b kinetic.Line) int { return cmp.Compare(a.From, b.From) })
			atEnd := r.Perm(len(l.Values))
			slices.SortStableFunc(atEnd, func(a, b int) int { return cmp.Compare(l.Values[a].To, l.Values[b].To) })
			var crossings []crossing
			for line := range l.Values {
				l.End = append(l.End, int32(slices.Index(atEnd, line)))
				for lower := range line {
					if l.End[lower] > l.End[line] {
						crossings = append(crossings, l.crossingOf(int32(lower), int32(line)))
					}
				}
			}
			slices.SortFunc(crossings, func(x, y crossing) int { return int(ints.Bit(l.isBefore(y, x))) - int(ints.Bit(l.isBefore(x, y))) })
			rank := ints.Identity(len(l.Values))
			for _, c := range crossings {
				if rank[c.falling] != rank[c.rising]+1 || !l.isBelow(c.falling, c.rising, c) {
					t.Fatalf("seed %d: %v and %v cross, and are no neighbours", seed, l.Values[c.rising], l.Values[c.falling])
				}
				rank[c.falling], rank[c.rising] = rank[c.rising], rank[c.falling]
			}
		}
	}
}
