package kinetic

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestProcessorsChangeNoResult(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 1))
	levels := func(int) Line { return Line{float64(r.IntN(50)), float64(r.IntN(50))} }
	// Loops make the core a small enough part of the graph to be shared.
	g := torus(125, levels)
	g.Ends = append(g.Ends, make([][2]int32, 3*len(g.Ends))...)
	g.Motion = motionOf(len(g.Ends), levels)
	births := motionOf(g.Nodes, levels)
	for _, moment := range []float64{1, 0.7} {
		var one, many Solver
		var cycles, components []int32
		many.UseProcessors(4)
		many.Both(func(s *Solver) { cycles = s.Cycles(g, moment) }, func(s *Solver) { components = s.Components(g, births, moment) })
		if !slices.Equal(cycles, one.Cycles(g, moment)) || !slices.Equal(components, one.Components(g, births, moment)) {
			t.Errorf("up to %v, the vines differ", moment)
		}
		if idle := many.idle.Load(); idle != 3 {
			t.Errorf("%d processors are idle in the end, want 3", idle)
		}
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	for failing := range 2 {
		var ran [2]bool
		task := func(i int) func(*Solver) {
			return func(*Solver) {
				ran[i] = true
				if i == failing {
					panic("broken")
				}
			}
		}
		func() {
			defer func() {
				if cause := recover(); cause != "broken" || ran != [2]bool{true, true} {
					t.Errorf("function %d fails: recovered %v, and they ran: %v", failing, cause, ran)
				}
			}()
			var s Solver
			s.UseProcessors(2)
			s.Both(task(0), task(1))
		}()
	}
}
