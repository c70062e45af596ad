package sample

import (
	"slices"
	"testing"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample/sampletest"
	"github.com/vinestore/vinestore/store"
)

func historyOf(t *testing.T, d *store.Dataset, limit int) History {
	t.Helper()
	info, err := d.Info(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	head, err := d.Read(t.Context(), store.Head())
	if err != nil {
		t.Fatal(err)
	}
	return NewHistory(d, info, Moment{}, MomentOf(head), limit)
}

// rising has three pits, at 0, 1 and 5, between peaks at 1000 plus the frame.
func rising(t *testing.T, frames int) *store.Dataset {
	return sampletest.Sweep(t, sampletest.NewStore(t), "rising", sampletest.Ring("a", "b", "c", "d", "e", "f"), frames, func(i int) store.Frame {
		peak := 1000 + float64(i)
		return store.Frame{Values: []float64{0, peak, 1, peak, 5, peak}}
	})
}

func TestSamplesSpanTheHistory(t *testing.T) {
	for _, c := range []struct {
		frames, limit int
		want          []float64
	}{
		{1, 5, []float64{0}},
		{2, 5, []float64{0, 0.25, 0.5, 0.75, 1}},
		{5, 5, []float64{0, 1, 2, 3, 4}},
		{102, 5, []float64{0, 26, 52, 78, 101}},
		{102, 2, []float64{0, 101}},
	} {
		h := historyOf(t, rising(t, c.frames), c.limit)
		moments, _, err := h.Trace(t.Context(), Filter{})
		var got []float64
		for _, m := range moments {
			got = append(got, h.Unit.Time(m))
		}
		if err != nil || !slices.Equal(got, c.want) || h.Sampled() != (c.frames > c.limit) {
			t.Errorf("%d frames in %d samples: got %v, sampled %t, %v; want %v", c.frames, c.limit, got, h.Sampled(), err, c.want)
		}
	}
}

func TestLongestVinesAreTraced(t *testing.T) {
	h := historyOf(t, rising(t, 9), 3)
	choice, err := h.Longest(t.Context(), Filter{Dim: 0, Limit: 1})
	if err != nil || choice.Total+choice.Constant != 3 || choice.Constant == 0 || len(choice.Numbers) != 1 {
		t.Fatalf("got %+v, %v; want 1 of 3 vines, and the oldest left out", choice, err)
	}
	_, vines, err := h.Trace(t.Context(), Filter{Dim: AllDims}, choice.Numbers...)
	if err != nil {
		t.Fatal(err)
	}
	if want := []Point{{true, 0, 1, 1000}, {true, 0, 1, 1004}, {true, 0, 1, 1008}}; !slices.Equal(vines[0].Points, want) {
		t.Errorf("got %v, want %v", vines[0].Points, want)
	}
}

func TestSwitchesAreToldInVersions(t *testing.T) {
	d := sampletest.Import(t, sampletest.NewStore(t), "pair", sampletest.Filtration("i a; i b; i a b"))
	sampletest.Write(t, d, func(w *store.Writer) (err error) {
		for i := 0; i < 1000 && err == nil; i++ {
			err = w.Switch(0)
		}
		return err
	})
	h := historyOf(t, d, 11)
	moments, _, err := h.Trace(t.Context(), Filter{Dim: AllDims}, 0)
	if err != nil || h.Unit != "version" || len(moments) != 11 || moments[3].Version != 300 {
		t.Errorf("got %ss %v, %v; want every 100th version", h.Unit, moments, err)
	}
}

func TestLargeDatasetsGetFewerSamples(t *testing.T) {
	for events, want := range map[int]int{0: 300, 1500: 300, 1_000_000: 20, 100_000_000: minSamples} {
		if got := Affordable(store.Info{Events: events}, 300); got != want {
			t.Errorf("%d events: got %d samples, want %d", events, got, want)
		}
	}
}
