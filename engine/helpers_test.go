package engine_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/testdata/oracle"
)

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 7)) }

func compute(t testing.TB, f engine.Filtration) *engine.State {
	t.Helper()
	s, err := engine.Compute(f)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func resume(t testing.TB, s *engine.State, o engine.Options) *engine.Engine {
	t.Helper()
	e, err := engine.Resume(s, o)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func oracleEvents(events []engine.Event) []oracle.Event {
	converted := make([]oracle.Event, len(events))
	for i, e := range events {
		converted[i] = oracle.Event(e)
	}
	return converted
}

func intervals(s *engine.State) []oracle.Interval {
	var all []oracle.Interval
	for interval := range s.Barcode(s.Frame).Intervals() {
		all = append(all, oracle.Interval(interval))
	}
	return all
}

func sameState(a, b *engine.State) bool {
	return slices.Equal(a.Order, b.Order) && slices.Equal(a.Partner, b.Partner) && slices.Equal(a.Vine, b.Vine)
}

// parse reads events such as "+a +b +ab -ab", with one letter for each vertex.
func parse(text string) engine.Filtration {
	var f engine.Filtration
	number := func(letter byte) int32 {
		if !slices.Contains(f.Names, string(letter)) {
			f.Names = append(f.Names, string(letter))
		}
		return int32(slices.Index(f.Names, string(letter)))
	}
	for word := range strings.FieldsSeq(text) {
		e := engine.Event{U: number(word[1]), V: engine.NoVertex, Delete: word[0] == '-'}
		if len(word) > 2 {
			e.V = number(word[2])
		}
		f.Events = append(f.Events, e)
	}
	return f
}
