package cliquezigzag

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/vinestore/vinestore/engine/internal/effort"
	"github.com/vinestore/vinestore/engine/internal/event"
	"github.com/vinestore/vinestore/internal/memory"
	"github.com/vinestore/vinestore/testdata/oracle"
)

// eachZigzag calls check with so many small zigzags of each family.
func eachZigzag(t *testing.T, seeds uint64, check func(s *script) error) {
	anyShare := func(s *script, edges [][2]int32) { s.churn(edges, 0.3+0.65*s.Float64(), 200) }
	families := map[string]func(s *script){
		"dense":      func(s *script) { anyShare(s, clique(5+s.Int32N(9))) },
		"sparse":     func(s *script) { s.churn(clique(25), 0.1+0.2*s.Float64(), 300) },
		"octahedron": func(s *script) { anyShare(s, crossPolytope(6)) },
		"3-sphere":   func(s *script) { anyShare(s, crossPolytope(8)) },
		"torus":      func(s *script) { anyShare(s, torus(4+s.Int32N(2))) },
		"wheels":     func(s *script) { anyShare(s, wheels(2, 4+s.Int32N(50))) },
		"up and down twice": func(s *script) {
			edges := s.sparse(14, 40+s.IntN(50))
			s.shuffled(edges).shuffled(edges).shuffled(edges).shuffled(edges)
		},
	}
	for name, write := range families {
		t.Run(name, func(t *testing.T) {
			for seed := range seeds {
				s := newScript(seed)
				write(s)
				if err := check(s); err != nil {
					t.Fatalf("seed %d: %v", seed, err)
				}
			}
		})
	}
}

func TestHolesEqualTheOraclesWhereverTheZigzagIsCut(t *testing.T) {
	eachZigzag(t, 40, func(s *script) error {
		var want []Hole
		for _, bar := range oracle.FilledZigzag(event.Cast[oracle.Event](s.events)) {
			want = append(want, Hole{int32(bar.Birth - 1), int32(bar.Death)})
		}
		if got, err := Holes(s.vertices, s.events, s.twins(), effort.NewMeter(t.Context(), 0)); err != nil || !slices.Equal(got, want) {
			return fmt.Errorf("got %v, %v, want %v", got, err, want)
		}
		if got, _, err := inShortSections(t.Context(), s, 0); err != nil || !slices.Equal(got, want) {
			return fmt.Errorf("in sections, got %v, %v, want %v", got, err, want)
		}
		return nil
	})
}

// inShortSections does what Loops does, but cuts the zigzag wherever it can.
func inShortSections(ctx context.Context, s *script, limit int64) ([]Hole, [][]int32, error) {
	z := newZigzag(s.vertices, s.events, s.twins(), effort.NewMeter(ctx, limit))
	z.patience, z.shortest = -1, 1+len(s.events)%10
	return z.run(true)
}

func TestLoopsAreShortNewAndIndependent(t *testing.T) {
	eachZigzag(t, 12, func(s *script) error {
		holes, loops, err := Loops(s.vertices, s.events, s.twins(), effort.NewMeter(t.Context(), 0))
		cutHoles, cutLoops, cutErr := inShortSections(t.Context(), s, 0)
		if want, _ := Holes(s.vertices, s.events, s.twins(), effort.NewMeter(t.Context(), 0)); !slices.Equal(holes, want) {
			return fmt.Errorf("got %v, want %v", holes, want)
		}
		return errors.Join(err, cutErr, checkLoops(s.events, holes, loops), checkLoops(s.events, cutHoles, cutLoops))
	})
}

func checkLoops(all []event.Event, holes []Hole, loops [][]int32) error {
	byBirth := map[int32][][]int32{}
	for i, hole := range holes {
		byBirth[hole.Birth] = append(byBirth[hole.Birth], loops[i])
	}
	events := event.Cast[oracle.Event](all)
	for birth, loops := range byBirth {
		e, first, problem := events[birth], loops[0], ""
		switch {
		case slices.ContainsFunc(loops, repeatsVertex):
			problem = "are not simple"
		case oracle.LoopRank(events[:birth+1], loops) != len(loops):
			problem = "are not independent"
		case e.Delete && oracle.LoopRank(events[:birth], loops) != 0:
			problem = "were no boundaries before"
		case !e.Delete && (first[0] != e.U || first[1] != e.V):
			problem = "do not start with the edge"
		case !e.Delete && len(first) != 1+distance(events[:birth], e.U, e.V):
			problem = "are not the shortest"
		default:
			continue
		}
		return fmt.Errorf("the loops %v of event %d %s", loops, birth, problem)
	}
	return nil
}

func repeatsVertex(loop []int32) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(loop)))) < len(loop)
}

// distance counts the edges between two connected vertices, after some events.
func distance(events []oracle.Event, from, to int32) int {
	alive := map[[2]int32]bool{}
	for _, e := range events {
		alive[[2]int32{e.U, e.V}], alive[[2]int32{e.V, e.U}] = !e.Delete, !e.Delete
	}
	steps := map[int32]int{from: 1}
	for d := 1; steps[to] == 0; d++ {
		for e, there := range alive {
			if there && e[1] != event.NoVertex && steps[e[0]] == d && steps[e[1]] == 0 {
				steps[e[1]] = d + 1
			}
		}
	}
	return steps[to] - 1
}

// Three triangles share the edge 0–1, so its deletion opens two holes and its return closes both.
func TestOneEventOpensOrClosesSeveralHoles(t *testing.T) {
	spine := [2]int32{0, 1}
	s := newScript(0).toggle(spine).toggle(pairs(5, func(u, v int32) bool { return u < 2 && v >= 2 })...)
	birth := int32(len(s.events))
	s.toggle(spine, spine, spine)
	want := []Hole{{birth, birth + 1}, {birth, birth + 1}, {birth + 2, birth + 3}, {birth + 2, birth + 3}}
	if got, err := Holes(s.vertices, s.events, s.twins(), effort.NewMeter(t.Context(), 0)); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v, want %v", got, err, want)
	}
}

// This is too large for the oracle. It reaches all levels of an edgeSet, and refills the table of hubs.
func TestReversingTimeMirrorsTheHoles(t *testing.T) {
	edges := wheels(2, 40)
	s := newScript(1).churn(edges, 0.6, 600_000)
	for _, e := range edges {
		if s.alive[[2]int32{min(e[0], e[1]), max(e[0], e[1])}] {
			s.toggle(e)
		}
	}
	for v := range int32(s.vertices) {
		s.events = append(s.events, event.Event{U: v, V: event.NoVertex, Delete: true})
	}
	forwards, err := Holes(s.vertices, s.events, s.twins(), effort.NewMeter(t.Context(), 0))
	slices.Reverse(s.events)
	for i := range s.events {
		s.events[i].Delete = !s.events[i].Delete
	}
	backwards, backErr := Holes(s.vertices, s.events, s.twins(), effort.NewMeter(t.Context(), 0))
	if err != nil || backErr != nil || len(forwards) == 0 || len(forwards) != len(backwards) {
		t.Fatalf("got %d holes, %v, and backwards %d, %v", len(forwards), err, len(backwards), backErr)
	}
	count, last := map[Hole]int{}, int32(len(s.events)-1)
	for _, hole := range backwards {
		count[Hole{last - hole.Death, last - hole.Birth}]++
	}
	for _, hole := range forwards {
		count[hole]--
		if count[hole] < 0 {
			t.Fatalf("%v has no mirror image", hole)
		}
	}
}

// A grid that grows and shrinks at random is dear in one piece, and cheap in two.
func TestACostlyZigzagIsCut(t *testing.T) {
	s := newScript(5).shuffled(torus(100)).shuffled(torus(100))
	cut, whole := newZigzag(s.vertices, s.events, s.twins(), effort.NewMeter(t.Context(), 0)), newZigzag(s.vertices, s.events, s.twins(), effort.NewMeter(t.Context(), 0))
	whole.patience = math.MaxInt64
	got, _, err := cut.run(false)
	want, _, _ := whole.run(false)
	if err != nil || !slices.Equal(got, want) || 2*cut.Steps > whole.Steps {
		t.Errorf("got %d holes in %d steps, %v; in one piece, %d in %d", len(got), cut.Steps, err, len(want), whole.Steps)
	}
}

func TestAnyLimitGivesTheAnswerOrARefusal(t *testing.T) {
	s := newScript(2).churn(clique(14), 0.45, 400)
	want, _ := Holes(s.vertices, s.events, s.twins(), effort.NewMeter(t.Context(), 0))
	for name, run := range map[string]func(limit int64) ([]Hole, [][]int32, error){
		"whole": func(limit int64) ([]Hole, [][]int32, error) {
			return Loops(s.vertices, s.events, s.twins(), effort.NewMeter(t.Context(), limit))
		},
		"in sections": func(limit int64) ([]Hole, [][]int32, error) { return inShortSections(t.Context(), s, limit) },
	} {
		// Each limit is the least that gets past the allocation that the last one refused.
		limit := int64(1)
		got, loops, err := run(limit)
		for ; err != nil; got, loops, err = run(limit) {
			var exceeded *memory.Exceeded
			if !errors.As(err, &exceeded) || exceeded.Limit != limit || exceeded.Need <= limit || got != nil {
				t.Fatalf("%s, with %d bytes: got %v, %v", name, limit, got, err)
			}
			limit = exceeded.Need
		}
		if limit == 1 || !slices.Equal(got, want) || checkLoops(s.events, got, loops) != nil {
			t.Errorf("%s, with %d bytes: got %v and %v, want %v", name, limit, got, loops, want)
		}
	}
}

func TestRefusedWorkIsNotAllocated(t *testing.T) {
	s := newScript(3).churn(torus(40), 0.8, 100_000)
	for _, limit := range []int64{1 << 16, 2 << 20, 3 << 20} {
		var before, after runtime.MemStats
		twin := s.twins()
		runtime.ReadMemStats(&before)
		_, err := Holes(s.vertices, s.events, twin, effort.NewMeter(t.Context(), limit))
		runtime.ReadMemStats(&after)
		if allocated := int64(after.TotalAlloc - before.TotalAlloc); err == nil || allocated > limit {
			t.Errorf("with %d bytes, allocated %d and got the error %v", limit, allocated, err)
		}
	}
}

// A fuse is a context that ends after it has been asked so many times.
type fuse struct {
	context.Context
	left int
}

func (f *fuse) Err() error {
	f.left--
	if f.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestWorkStopsWhereverTheContextEnds(t *testing.T) {
	s := newScript(4).churn(clique(40), 0.3, 2000)
	for looks := 0; ; looks++ {
		ctx := &fuse{t.Context(), looks}
		holes, _, err := inShortSections(ctx, s, 0)
		if ctx.left >= 0 && err == nil && looks > 10 {
			return
		}
		if !errors.Is(err, context.Canceled) || holes != nil {
			t.Fatalf("after %d looks, got %d holes and the error %v", looks, len(holes), err)
		}
	}
}
