package cliquezigzag

import (
	"cmp"
	"context"
	"slices"
	"unsafe"

	"github.com/vinestore/vinestore/internal/memory"
)

// A budget stops the work when its context ends or its memory runs out. Once err is set, every
// loop gives up, and whatever it leaves behind is thrown away.
type budget struct {
	ctx         context.Context
	steps       int64
	nextLook    int64 // the steps at which ctx is asked again; 0 once err is set
	used, limit int64 // in bytes; a limit of 0 is none
	err         error
}

// stepsPerLook takes a few milliseconds if every step misses the cache.
const stepsPerLook = 1 << 13

// spend counts steps of work, and reports whether the work may go on.
func (b *budget) spend(steps int) bool {
	b.steps += int64(steps)
	return b.steps < b.nextLook || b.look()
}

// look asks the context, and reports whether the work may go on.
func (b *budget) look() bool {
	b.nextLook = b.steps + stepsPerLook
	return b.stop(b.ctx.Err())
}

// stop keeps the first error that is not nil, and reports whether the work may go on.
func (b *budget) stop(err error) bool {
	b.err = cmp.Or(b.err, err)
	if b.err != nil {
		b.nextLook = 0
	}
	return b.err == nil
}

// reserve counts bytes that are about to be allocated, and reports whether the work may go on.
func (b *budget) reserve(bytes int64) bool {
	b.used += bytes
	if b.limit > 0 && b.used > b.limit {
		return b.stop(&memory.Exceeded{Need: b.used, Limit: b.limit})
	}
	return b.err == nil
}

// bytesOf returns the size of n values of a type.
func bytesOf[T any](n int) int64 {
	var value T
	return int64(n) * int64(unsafe.Sizeof(value))
}

// grow makes room for n more items in a list, and reports whether the budget allowed it.
func grow[T any](b *budget, list *[]T, n int) bool {
	old := *list
	if len(old)+n <= cap(old) {
		return true
	}
	size := max(len(old)+n, 2*cap(old))
	if !b.reserve(bytesOf[T](size)) {
		return false
	}
	grown := make([]T, 0, size)
	for part := range slices.Chunk(old, stepsPerLook) {
		if !b.spend(len(part)) {
			return false
		}
		grown = append(grown, part...)
	}
	*list = grown
	b.used -= bytesOf[T](cap(old))
	return true
}
