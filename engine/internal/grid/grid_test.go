package grid_test

import (
	"math"
	"slices"
	"testing"

	"github.com/vinestore/vinestore/engine/internal/grid"
)

func TestNames(t *testing.T) {
	if got := (grid.Grid{Shape: []int{2, 1, 2}}).Names(); !slices.Equal(got, []string{"0,0,0", "0,0,1", "1,0,0", "1,0,1"}) {
		t.Errorf("got %v", got)
	}
}

func TestEdgesJoinNeighboursInOrder(t *testing.T) {
	for _, shape := range [][]int{{1}, {5}, {3, 4}, {1, 3}, {4, 2}, {2, 3, 4}, {3, 1, 2}, {2, 2, 3, 2}} {
		for _, corners := range []bool{false, true} {
			g := grid.Grid{Shape: shape, Corners: corners}
			pixels, edges := g.Size(math.MaxInt32)
			var want [][2]int32
			for u := range pixels {
				for v := u + 1; v < pixels; v++ {
					sum, greatest, a, b := 0, 0, u, v
					for _, length := range slices.Backward(shape) {
						apart := max(a%length-b%length, b%length-a%length)
						sum, greatest, a, b = sum+apart, max(greatest, apart), a/length, b/length
					}
					if sum == 1 || corners && greatest == 1 {
						want = append(want, [2]int32{int32(u), int32(v)})
					}
				}
			}
			if got := g.Edges(); !slices.Equal(got, want) || edges != len(want) {
				t.Errorf("%+v has %d edges: %v, want %v", g, edges, got, want)
			}
		}
	}
}
