package engine_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/testdata/oracle"
	"github.com/vinestore/vinestore/testdata/workload"
)

func TestComputeAgreesWithOracle(t *testing.T) {
	for seed := range 2000 {
		r := seeded(seed)
		f := workload.Small(r, 1+r.IntN(9), r.IntN(80), workload.Kinds[seed%len(workload.Kinds)])
		if got, want := intervals(compute(t, f)), oracle.Barcode(oracleEvents(f.Events)); !slices.Equal(got, want) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func TestTheFourBarTypes(t *testing.T) {
	a, b, ab := engine.Cell{U: "a"}, engine.Cell{U: "b"}, engine.Cell{U: "a", V: "b"}
	got := slices.Collect(compute(t, parse("+a +b +ab -ab +ab -ab -b -a")).Barcode(nil).Bars())
	want := []engine.Bar{
		{Vine: 0, Birth: 0, Death: 7, Type: engine.ClosedClosed, Creator: a, Destroyer: a},
		{Vine: 1, Birth: 1, Death: 2, Type: engine.ClosedOpen, Creator: b, Destroyer: ab},
		{Vine: 2, Birth: 3, Death: 4, Type: engine.OpenOpen, Creator: ab, Destroyer: ab},
		{Vine: 3, Birth: 5, Death: 6, Type: engine.OpenClosed, Creator: ab, Destroyer: b},
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAliveAt(t *testing.T) {
	cell := engine.Cell{U: "a"}
	for _, c := range []struct {
		bar        engine.Bar
		descending bool
		want       string // at 0, 1, 2, 3, 4
	}{
		{engine.Bar{Birth: 1, Death: 3, Type: engine.ClosedClosed, Destroyer: cell}, false, ".xxx."},
		{engine.Bar{Birth: 1, Death: 3, Type: engine.ClosedOpen, Destroyer: cell}, false, ".xx.."},
		{engine.Bar{Birth: 1, Death: 3, Type: engine.OpenClosed, Destroyer: cell}, false, "..xx."},
		{engine.Bar{Birth: 1, Death: 3, Type: engine.OpenOpen, Destroyer: cell}, false, "..x.."},
		{engine.Bar{Birth: 2, Death: 2, Type: engine.ClosedClosed, Destroyer: cell}, false, "..x.."},
		{engine.Bar{Birth: 2, Death: 2, Type: engine.ClosedOpen, Destroyer: cell}, false, "....."},
		{engine.Bar{Birth: 3, Death: 1, Type: engine.ClosedOpen, Destroyer: cell}, true, "..xx."},
		{engine.Bar{Birth: 2, Death: math.Inf(1), Type: engine.ClosedOpen}, false, "..xxx"},
		{engine.Bar{Birth: 2, Death: math.Inf(1), Type: engine.ClosedOpen}, true, "xxx.."},
	} {
		for x, want := range c.want {
			if got := c.bar.AliveAt(float64(x), c.descending); got != (want == 'x') {
				t.Errorf("%+v alive at %d: got %v", c.bar, x, got)
			}
		}
	}
}

func TestImpossibleEvents(t *testing.T) {
	for text, want := range map[string]string{
		"+a +ab":        "event 1 adds the edge a–b, whose vertex b is not there",
		"+a +b +ab -a":  "event 3 deletes the vertex a, which still has the edge a–b",
		"+a +a":         "event 1 adds the vertex a, which is already there",
		"+a -b":         "event 1 deletes the vertex b, which is not there",
		"+a +aa":        "event 1 adds the edge a–a, which is a self loop",
		"+a +b +ab +ba": "event 3 adds the edge b–a, which is already there",
		"+a +b -ab":     "event 2 deletes the edge a–b, which is not there",
	} {
		_, err := engine.Compute(parse(text))
		if _, typed := errors.AsType[*engine.EventError](err); !typed || !errors.Is(err, engine.ErrInvalid) || err.Error() != want {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestMalformedFiltrations(t *testing.T) {
	one := []engine.Event{{U: 0, V: engine.NoVertex}}
	for want, f := range map[string]engine.Filtration{
		"outside the 0 names":  {Events: one},
		"two vertices":         {Names: []string{"a", "a"}, Events: one},
		"is empty":             {Names: []string{""}, Events: one},
		"2 values for 1 event": {Names: []string{"a"}, Events: one, Values: []float64{1, 2}},
		"not finite":           {Names: []string{"a"}, Events: one, Values: []float64{math.NaN()}},
	} {
		if _, err := engine.Compute(f); !errors.Is(err, engine.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestVerifyNoticesWrongPairsAndVines(t *testing.T) {
	s := compute(t, parse("+a +b +c +ab +bc"))
	if err := s.Verify(); err != nil {
		t.Fatal(err)
	}
	crossed, shared := s.Clone(), s.Clone()
	crossed.Partner = []int32{-1, 4, 3, 2, 1}
	shared.Vine[0] = shared.Vine[1]
	if crossed.Verify() == nil || shared.Verify() == nil {
		t.Errorf("wrong pairs give %v, and a shared vine %v", crossed.Verify(), shared.Verify())
	}
}
