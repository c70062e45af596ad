package cliquezigzag

import (
	"slices"
	"testing"

	"github.com/vinestore/vinestore/engine/internal/effort"
	"github.com/vinestore/vinestore/engine/internal/event"
	"github.com/vinestore/vinestore/engine/internal/grid"
	"github.com/vinestore/vinestore/testdata/oracle"
)

func TestTunnelsEqualTheOraclesInShortSections(t *testing.T) {
	volume := grid.Grid{Shape: []int{3, 2, 4}}
	for seed := range uint64(15) {
		s := newScript(seed)
		s.churn(volume.Edges(), 0.6+0.35*s.Float64(), 300)
		var want []Hole
		for _, bar := range oracle.CubicalZigzag(volume.Shape, 1, event.Cast[oracle.Event](s.events)) {
			want = append(want, Hole{int32(bar.Birth - 1), int32(bar.Death)})
		}
		z := newZigzag(s.vertices, s.events, s.twins(), effort.NewMeter(t.Context(), 0))
		z.onGrid, z.patience, z.shortest = true, -1, 1+int(seed)%10
		if got, _, err := z.run(true); err != nil || !slices.Equal(got, want) || len(want) == 0 {
			t.Fatalf("seed %d: got %v, %v, want %v", seed, got, err, want)
		}
	}
}
