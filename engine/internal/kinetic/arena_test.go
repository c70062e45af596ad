package kinetic

import (
	"slices"
	"testing"
)

func TestArenaKeepsSlicesThatAreClonedAfterRelease(t *testing.T) {
	var a arena
	defer a.reset()
	// The last size does not fit on the heap, so those slices move within mapped chunks.
	for _, n := range []int{0, 5, minChunk / 5, minChunk, maxOnHeap / 8} {
		bottom := a.mark()
		take[bool](&a, 3)
		first, second := a.identity(n), a.filled(n, 7)
		a.release(bottom)
		first, second = clone(&a, first), clone(&a, second)
		a.filled(n, None)
		if !slices.Equal(first, a.identity(n)) || !slices.Equal(second, a.filled(n, 7)) {
			t.Errorf("slices of %d items have changed", n)
		}
	}
	if a.size <= maxOnHeap {
		t.Fatalf("the arena has only %d bytes", a.size)
	}
	a.reset()
	if a.size > maxOnHeap {
		t.Errorf("the arena keeps %d bytes", a.size)
	}
}
