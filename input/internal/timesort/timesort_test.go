package timesort

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestRowsComeBackAsAStableSortGivesThem(t *testing.T) {
	defer func(rows, text int) { runRows, runText = rows, text }(runRows, runText)
	runRows, runText = 300, 5000
	random := rand.New(rand.NewPCG(1, 2))
	for _, count := range []int{0, 1, 299, 300, 900, 2000} {
		var s Sorter
		var want, got []Row
		for i := range count {
			r := Row{float64(random.IntN(50) - 25), [3]float64{random.Float64(), 2, -3}, [2]int32{int32(i), -1}, uint64(i), strings.Repeat("x", i%7*(i/1000)*20)}
			want = append(want, r)
			if s.Add(r) != nil {
				t.Fatal("Add failed")
			}
		}
		slices.SortStableFunc(want, func(a, b Row) int { return cmp.Compare(a.Time, b.Time) })
		err := s.Drain(func(r Row) error {
			got = append(got, r)
			return nil
		})
		if err = cmp.Or(err, s.Close()); err != nil || !slices.Equal(got, want) {
			t.Errorf("%d rows came back as %d, or in another order: %v", count, len(got), err)
		}
	}
}
