package oracle_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/vinestore/vinestore/testdata/oracle"
	"github.com/vinestore/vinestore/testdata/workload"
)

// parse reads events such as "+a +b +ab -ab".
func parse(text string) []oracle.Event {
	var events []oracle.Event
	for word := range strings.FieldsSeq(text) {
		e := oracle.Event{U: int32(word[1]), V: -1, Delete: word[0] == '-'}
		if len(word) > 2 {
			e.V = int32(word[2])
		}
		events = append(events, e)
	}
	return events
}

// eachSwitch calls visit with the events before and after random switches of
// small filtrations. Each filtration starts with a call of begin.
func eachSwitch(kind workload.Kind, begin func([]oracle.Event), visit func(before, after []oracle.Event, position int)) {
	r := rand.New(rand.NewPCG(1, 2))
	for seed := range uint64(60) {
		f := workload.Small(r, 4+r.IntN(6), 20+r.IntN(41), kind)
		var events []oracle.Event
		for _, e := range f.Events {
			events = append(events, oracle.Event(e))
		}
		begin(events)
		for _, p := range workload.Switches("random", f, 100, seed) {
			before := slices.Clone(events)
			slices.Reverse(events[p : p+2])
			visit(before, events, int(p))
		}
	}
}

func TestKnownBarcodes(t *testing.T) {
	for text, want := range map[string][]oracle.Interval{
		"":                            nil,
		"+a +b +c":                    {{0, 1, 3}, {0, 2, 3}, {0, 3, 3}},
		"+a +b -a -b":                 {{0, 1, 2}, {0, 2, 3}},
		"+a +b +ab -ab -a -b":         {{0, 1, 5}, {0, 2, 2}, {0, 4, 4}},
		"+a +b +ab -ba +ab -ab -b -a": {{0, 1, 7}, {0, 2, 2}, {0, 4, 4}, {0, 6, 6}},
		"+a +b +c +ab +bc +ca -ab +ab": {
			{0, 1, 8}, {0, 2, 3}, {0, 3, 4}, {1, 6, 6}, {1, 8, 8},
		},
	} {
		if got := oracle.Barcode(parse(text)); !slices.Equal(got, want) {
			t.Errorf("%q: got %v, want %v", text, got, want)
		}
	}
}

func TestReversalMirrorsBarcode(t *testing.T) {
	eachSwitch(workload.Closed, func([]oracle.Event) {}, func(_, events []oracle.Event, _ int) {
		var reversed []oracle.Event
		for _, e := range slices.Backward(events) {
			reversed = append(reversed, oracle.Event{U: e.U, V: e.V, Delete: !e.Delete})
		}
		mirror := oracle.Barcode(reversed)
		for _, b := range oracle.Barcode(events) {
			if !slices.Contains(mirror, oracle.Interval{Dim: b.Dim, Birth: len(events) - b.Death, Death: len(events) - b.Birth}) {
				t.Fatalf("%v has no mirror image: %v", b, events)
			}
		}
	})
}

func TestCyclesAgreeWithBarcode(t *testing.T) {
	seen := map[oracle.Case]bool{}
	for _, kind := range workload.Kinds {
		var cycles *oracle.Cycles
		begin := func(events []oracle.Event) { cycles = oracle.NewCycles(events) }
		eachSwitch(kind, begin, func(before, after []oracle.Event, position int) {
			c := cycles.Switch(position)
			seen[c] = true
			if got, want := cycles.Intervals(), oracle.EdgePairs(after, oracle.Barcode(after)); !slices.Equal(got, want) {
				t.Fatalf("case %s at %d of %v: got %v, want %v", c, position, before, got, want)
			}
		})
	}
	for _, c := range oracle.AllCases {
		if !seen[c] {
			t.Errorf("case %s never came up", c)
		}
	}
}

// Two events exchange partners exactly when the bars keep their positions.
func TestAlgorithm1CasesPredictExchanges(t *testing.T) {
	seen := map[string]bool{}
	eachSwitch(workload.Standard, func([]oracle.Event) {}, func(before, after []oracle.Event, position int) {
		c := oracle.Algorithm1Case(before, position)
		seen[c] = true
		same := slices.Equal(oracle.Barcode(before), oracle.Barcode(after))
		exchanges := strings.HasSuffix(c, "exchanged") || strings.HasSuffix(c, "in a cycle")
		bothUnpaired := c == "positive-positive" || c == "vertex-vertex kept" && endless(before, position) && endless(before, position+1)
		if same != (exchanges || bothUnpaired) {
			t.Fatalf("case %q at %d of %v: same bars is %t", c, position, before, same)
		}
	})
	for _, c := range oracle.Algorithm1Cases {
		if !seen[c] {
			t.Errorf("case %q never came up", c)
		}
	}
}

func endless(events []oracle.Event, vertex int) bool {
	return slices.Contains(oracle.Barcode(events), oracle.Interval{Birth: vertex + 1, Death: len(events)})
}

func TestValuesOnASquare(t *testing.T) {
	square := [][2]int32{{0, 1}, {1, 2}, {2, 3}, {3, 0}}
	heights := []float64{0, 3, 1, 2}
	up := oracle.Values{Vertices: heights, Edges: []float64{3, 3, 2, 2}}
	down := oracle.Values{Vertices: heights, Edges: []float64{0, 1, 1, 0}}
	want := []oracle.Point{{0, 0, math.Inf(1)}, {0, 1, 2}, {1, 3, math.Inf(1)}}
	if got := oracle.Sublevel(heights, square, up.Edges); !slices.Equal(got, want) {
		t.Errorf("Sublevel: got %v, want %v", got, want)
	}
	want = []oracle.Point{{0, 0, 3}, {0, 1, 2}, {1, 2, 1}, {1, 3, 0}}
	if got := oracle.Extended(square, up, down); !slices.Equal(got, want) {
		t.Errorf("Extended: got %v, want %v", got, want)
	}
}
