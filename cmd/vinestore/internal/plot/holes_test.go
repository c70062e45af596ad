package plot

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample/sampletest"
	"github.com/vinestore/vinestore/store"
)

func TestEveryKindSaysHoles(t *testing.T) {
	s := sampletest.NewStore(t)
	filled := sampletest.Squares(t, s, "filled", store.Series{Filled: true}, 2.5, 6, 7, 2.5)
	unfilled := sampletest.Squares(t, s, "unfilled", store.Series{}, 2.5, 6, 7, 2.5)
	for _, kind := range Kinds {
		for d, want := range map[*store.Dataset]bool{filled: true, unfilled: false} {
			if got := bytes.Contains(render(t, d, Options{Kind: kind.Name, Dim: 1}), []byte("(holes)")); got != want {
				t.Errorf("the %s plot of %s speaks of holes: %t", kind.Name, d.Name(), got)
			}
		}
	}
}

func TestEveryKindDrawsVoids(t *testing.T) {
	d := sampletest.Cube(t, sampletest.NewStore(t), "cube", 9, 7, 8)
	for _, kind := range Kinds {
		for _, dim := range []int{sample.AllDims, 2} {
			svg := render(t, d, Options{Kind: kind.Name, Dim: dim})
			wantsTunnels := dim != 2 && kind.Name != "vines"
			if !bytes.Contains(svg, []byte("dimension 2 (voids)")) || bytes.Contains(svg, []byte("(tunnels)")) != wantsTunnels {
				t.Errorf("the %s plot of dimension %d names the wrong dimensions", kind.Name, dim)
			}
		}
	}
}

func TestVinesThatAreNotThere(t *testing.T) {
	s := sampletest.NewStore(t)
	onTheSpot := sampletest.Squares(t, s, "unfilled", store.Series{}, 6, 7).Filled()
	if svg := render(t, onTheSpot, Options{Kind: "vines", Dim: sample.AllDims}); !bytes.Contains(svg, []byte("Holes are left out")) {
		t.Error("the plot leaves out holes in silence")
	}
	for d, dim := range map[*store.Dataset]int{onTheSpot: 1, sampletest.Squares(t, s, "unrelated", store.Series{NoVines: true}, 6, 7): 0} {
		err := Write(t.Context(), io.Discard, d, Options{Kind: "vines", Format: "svg", Dim: dim})
		if !errors.Is(err, store.ErrInvalid) || !strings.Contains(err.Error(), "import --frames") {
			t.Errorf("%s: got %v", d.Name(), err)
		}
	}
}
