package parallel

import (
	"context"
	"errors"
	"runtime"
	"runtime/debug"
	"slices"
	"testing"
)

func TestReadingAheadMindsTheMemory(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(120 << 20))
	// One more item is read than is worked on, unless the cores or a single item set the bound.
	for bytes, want := range map[int64]int{0: 8, 20 << 20: 4, 40 << 20: 2, 1 << 40: 1} {
		read, used, most := 0, 0, 0
		items := func(yield func(int, error) bool) {
			for read < 30 {
				read++
				if !yield(read, nil) {
					return
				}
			}
		}
		double := func(_ context.Context, n int) (int, error) { return 2 * n, nil }
		for result, err := range Map(t.Context(), items, func(int) int64 { return bytes }, double) {
			most = max(most, read-used)
			if used == 15 && read-used != want {
				t.Errorf("items of %d bytes: %d are held halfway, want %d", bytes, read-used, want)
			}
			used++
			if result != 2*used || err != nil {
				t.Fatalf("result %d is %d, with %v", used, result, err)
			}
		}
		if most != want || used != 30 {
			t.Errorf("items of %d bytes: %d of %d were held at once, want %d", bytes, most, used, want)
		}
	}
}

func TestTheFirstErrorEndsIt(t *testing.T) {
	errRead, errWork := errors.New("read"), errors.New("work")
	items := func(yield func(int, error) bool) {
		_ = yield(1, nil) && yield(2, nil) && yield(0, errRead) && yield(3, nil)
	}
	for failing, want := range map[int][]error{1: {errWork}, 2: {nil, errWork}, 3: {nil, nil, errRead}} {
		var got []error
		for _, err := range Map(t.Context(), items, func(int) int64 { return 0 }, func(_ context.Context, n int) (int, error) {
			if n == failing {
				return 0, errWork
			}
			return n, nil
		}) {
			got = append(got, err)
		}
		if !slices.Equal(got, want) {
			t.Errorf("work fails on item %d: got %v, want %v", failing, got, want)
		}
	}
}
