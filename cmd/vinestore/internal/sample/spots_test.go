package sample

import (
	"cmp"
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/vinestore/vinestore/store"
)

func TestSpotsCountTheirBars(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		bars, want, wantHidden := drawBars(t), map[store.Bar]int{}, 0
		for i := range bars {
			bars[i].Vine, bars[i].Type = 0, rapid.SampledFrom([]store.BarType{store.ClosedOpen, store.OpenOpen}).Draw(t, "type")
			if bars[i].Birth == bars[i].Death {
				wantHidden++
			} else {
				want[bars[i]]++
			}
		}
		slices.SortStableFunc(bars, func(p, q store.Bar) int { return cmp.Or(p.Dim-q.Dim, cmp.Compare(p.Birth, q.Birth)) })
		spots, total, hidden := Spots(slices.Values(bars), Filter{Dim: AllDims, Limit: len(want)})
		got := map[store.Bar]int{}
		for _, spot := range spots {
			got[spot.Bar] = spot.Count
		}
		if !maps.Equal(got, want) || hidden != wantHidden || total != len(bars)-hidden {
			t.Fatalf("got %v of %d with %d hidden, want %v with %d hidden", got, total, hidden, want, wantHidden)
		}
	})
}
