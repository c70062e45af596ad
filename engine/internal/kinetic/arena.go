package kinetic

import (
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/vinestore/vinestore/internal/memory"
)

// An arena hands out slices that are given back in the reverse order, as a recursion does. Slices of
// all types share its memory, so it grows only to the most that is in use at one time.
//
// Its first chunks are on Go's heap, and serve one call of the Solver after another. Any others are
// mapped from the system for one call. Those can have huge pages, which make scattered reads
// much faster, and they are given back at once, without waiting for the collector.
type arena struct {
	chunks [][]byte
	onHeap int // how many of the chunks
	size   int // of all chunks, in bytes
	top    mark
}

// A mark is how much of an arena is in use.
type mark struct{ chunk, used int }

const (
	minChunk = 1 << 16
	// maxOnHeap is the size beyond which an arena maps its chunks.
	maxOnHeap = 32 << 20
)

// plain lists the types that an arena holds. None may have a pointer, since the collector would not see it.
type plain interface {
	bool | int32 | uint64 | [2]int32 | Line | mover | entry | rankedLink | branch | peeled | elder | anchor
}

// take returns n items, which hold whatever that memory held before.
func take[T plain](a *arena, n int) []T {
	var item T
	const alignment = 16
	bytes := (n*int(unsafe.Sizeof(item)) + alignment) &^ (alignment - 1)
	for a.top.chunk < len(a.chunks) && a.top.used+bytes > len(a.chunks[a.top.chunk]) {
		a.top = mark{a.top.chunk + 1, 0}
	}
	if a.top.chunk == len(a.chunks) {
		a.grow(bytes)
	}
	first := &a.chunks[a.top.chunk][a.top.used]
	a.top.used += bytes
	return unsafe.Slice((*T)(unsafe.Pointer(first)), n)
}

// clone returns a copy in the arena.
//
// It can also keep a slice that has just been released, by moving it down to the top of the arena. Several
// must then be cloned in the order in which they were taken, or one could overwrite the next.
func clone[T plain](a *arena, items []T) []T {
	kept := take[T](a, len(items))
	copy(kept, items)
	return kept
}

// grow adds a chunk with room for several slices of so many bytes, so that little is passed over.
func (a *arena) grow(bytes int) {
	size := max(4*bytes, a.size/4, minChunk)
	var chunk []byte
	if a.size+size <= maxOnHeap {
		chunk = make([]byte, size)
		a.onHeap++
	} else {
		// What is mapped and not used costs nothing, but counts against ulimit -v.
		chunk = a.mapChunk(max(min(max(size, 2*maxOnHeap), int(memory.Limit()/16)), bytes), bytes)
	}
	a.chunks, a.size = append(a.chunks, chunk), a.size+len(chunk)
}

// mapChunk maps the bytes wanted, or else those needed. If it cannot, it panics with a *memory.Exceeded,
// since the recursion has no way to return an error.
func (a *arena) mapChunk(wanted, needed int) []byte {
	for _, size := range [2]int{wanted, needed} {
		if chunk, err := unix.Mmap(-1, 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON); err == nil {
			preferHugePages(chunk)
			return chunk
		}
	}
	panic(&memory.Exceeded{Need: max(int64(a.size), memory.Limit()) + int64(needed), Limit: memory.Limit()})
}

func (a *arena) mark() mark { return a.top }

// release gives back all that was taken since a mark.
func (a *arena) release(m mark) { a.top = m }

// reset releases everything, and unmaps the chunks that are mapped. Each exported method of a Solver
// that takes memory defers it, and returns nothing that lies in the arena.
func (a *arena) reset() {
	for _, chunk := range a.chunks[a.onHeap:] {
		a.size -= len(chunk)
		_ = unix.Munmap(chunk) // It fails only for what is not a mapping.
	}
	a.chunks, a.top = a.chunks[:a.onHeap], mark{}
}

// filled, identity and inverse are Filled, Identity and Ranks of package ints, without an allocation.

func (a *arena) filled(n int, x int32) []int32 {
	all := take[int32](a, n)
	for i := range all {
		all[i] = x
	}
	return all
}

func (a *arena) identity(n int) []int32 {
	all := take[int32](a, n)
	for i := range all {
		all[i] = int32(i)
	}
	return all
}

// inverse turns an order into ranks, and ranks from 0 without gaps into an order.
func (a *arena) inverse(order []int32) []int32 {
	rank := take[int32](a, len(order))
	for r, i := range order {
		rank[i] = int32(r)
	}
	return rank
}
