package workload

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/vinestore/vinestore/engine"
)

// replay returns how many cells are left at the end, and whether every event
// could stand where it does.
func replay(events []engine.Event) (left int, valid bool) {
	present, degree := map[simplex]bool{}, map[int32]int{}
	for _, e := range events {
		x, change := simplex{e.U, e.V}, 1
		if present[x] != e.Delete || e.IsVertex() && degree[e.U] > 0 {
			return 0, false
		}
		if e.Delete {
			change = -1
		}
		if !e.IsVertex() {
			if e.U >= e.V || !present[vertex(int(e.U))] || !present[vertex(int(e.V))] {
				return 0, false
			}
			degree[e.U] += change
			degree[e.V] += change
		}
		present[x] = !e.Delete
		left += change
	}
	return left, true
}

func TestShapesStayValidUnderSwitches(t *testing.T) {
	for _, shape := range Shapes {
		for _, size := range []int{1, 50, 5000} {
			f := Filtration(shape, size, 1)
			if size == 5000 && math.Abs(float64(len(f.Events)-size)) > 500 {
				t.Errorf("%s has %d events, want about %d", shape, len(f.Events), size)
			}
			for _, pattern := range Patterns {
				events, positions := slices.Clone(f.Events), Switches(pattern, f, 3000, 2)
				for _, p := range positions {
					events[p], events[p+1] = events[p+1], events[p]
				}
				if _, valid := replay(events); !valid || len(positions) != 3000 {
					t.Errorf("%s of %d, %s: valid %t after %d switches", shape, size, pattern, valid, len(positions))
				}
			}
			if _, valid := replay(f.Events); !valid || !reflect.DeepEqual(f, Filtration(shape, size, 1)) {
				t.Errorf("%s of %d is invalid, modified or not repeatable", shape, size)
			}
		}
	}
}

func TestSmallKindsAndLegal(t *testing.T) {
	r := newRand(1)
	for range 200 {
		for _, kind := range Kinds {
			events := Small(r, 1+r.IntN(7), 2+r.IntN(50), kind).Events
			left, valid := replay(events)
			if !valid || (left == 0) != (kind == Closed || kind == UpDown) || kind == Standard && left != len(events) {
				t.Fatalf("%s: valid %t, %d cells left: %v", kind, valid, left, events)
			}
			for p := range len(events) - 1 {
				switched := slices.Clone(events)
				slices.Reverse(switched[p : p+2])
				if _, want := replay(switched); Legal(events, p) != want {
					t.Fatalf("Legal at %d is not %t: %v", p, want, events)
				}
			}
		}
	}
}

func TestNoSwitchToMake(t *testing.T) {
	f := named([]engine.Event{vertex(0).addition(), vertex(0).deletion()})
	if got := Switches("random", f, 5, 1); len(got) > 0 {
		t.Errorf("got switches %v", got)
	}
}

func TestTrafficDensity(t *testing.T) {
	g, frames := Traffic(207, 101, 1)
	crossings := 0
	for i, frame := range frames[1:] {
		before, after := frames[i].Values, frame.Values
		for u := range after {
			for v := range u {
				if (before[u] < before[v]) != (after[u] < after[v]) {
					crossings++
				}
			}
		}
	}
	crossings /= len(frames) - 1
	t.Logf("%d edges, %d crossings a frame", len(g.Edges), crossings)
	if len(g.Edges) < 1200 || len(g.Edges) > 1400 || crossings < 3500 || crossings > 4500 {
		t.Error("want about 1,300 edges and 4,000 crossings")
	}
}

func TestWrite(t *testing.T) {
	f := named([]engine.Event{vertex(4).addition(), vertex(9).addition(), edge(9, 4).addition(), edge(4, 9).deletion()})
	var out strings.Builder
	if err := WriteEvents(&out, f); err != nil {
		t.Fatal(err)
	}
	if err := WriteSwitches(&out, []int32{0, 12}); err != nil {
		t.Fatal(err)
	}
	if want := "i 0\ni 1\ni 0 1\nd 0 1\n0\n12\n"; out.String() != want {
		t.Errorf("got %q, want %q", out.String(), want)
	}
}
