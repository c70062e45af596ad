// Package effort bounds work whose cost cannot be told in advance: it ends when a context does, and
// before it takes more memory than it may.
package effort

import (
	"cmp"
	"context"
	"slices"
	"unsafe"

	"github.com/vinestore/vinestore/internal/memory"
)

// A Meter follows one piece of work, in one goroutine. Its first error stays, so an inner loop can
// simply give up when Spend returns false, and leave the error for its caller to find.
type Meter struct {
	// Steps counts the work so far, in units of a few nanoseconds, and Held the bytes that it has now.
	Steps, Held int64

	ctx      context.Context
	limit    int64
	nextLook int64 // the Steps at which ctx is asked again; 0 once err is set
	err      error
}

// stepsPerLook takes a few milliseconds if every step misses the cache.
const stepsPerLook = 1 << 13

// NewMeter returns a Meter that allows limit bytes, or any amount if that is 0.
func NewMeter(ctx context.Context, limit int64) *Meter { return &Meter{ctx: ctx, limit: limit} }

// Spend counts steps, and reports whether the work may go on.
func (m *Meter) Spend(steps int) bool {
	m.Steps += int64(steps)
	return m.Steps < m.nextLook || m.Err() == nil
}

// Err asks the context. It returns that one's error, a *memory.Exceeded, or nil.
func (m *Meter) Err() error {
	m.nextLook = m.Steps + stepsPerLook
	m.stop(m.ctx.Err())
	return m.err
}

func (m *Meter) stop(err error) {
	m.err = cmp.Or(m.err, err)
	if m.err != nil {
		m.nextLook = 0
	}
}

// GoesOn reports whether the work has not been ended so far.
func (m *Meter) GoesOn() bool { return m.err == nil }

// Hold counts bytes that are about to be taken, and reports whether the work may go on.
func (m *Meter) Hold(bytes int64) bool {
	m.Held += bytes
	if m.limit > 0 && m.Held > m.limit {
		m.stop(&memory.Exceeded{Need: m.Held, Limit: m.limit})
	}
	return m.err == nil
}

// Mark returns a function that gives back all that is held from now on.
func (m *Meter) Mark() (release func()) {
	held := m.Held
	return func() { m.Held = held }
}

// Done returns the channel of the context, for work that keeps its own watch.
func (m *Meter) Done() <-chan struct{} { return m.ctx.Done() }

// BytesOf returns the size of n values of a type.
func BytesOf[T any](n int) int64 {
	var value T
	return int64(n) * int64(unsafe.Sizeof(value))
}

// Grow makes room for n more items in a list, and reports whether the meter allowed it.
func Grow[T any](m *Meter, list *[]T, n int) bool {
	old := *list
	if len(old)+n <= cap(old) {
		return true
	}
	size := max(len(old)+n, 2*cap(old))
	if !m.Hold(BytesOf[T](size)) {
		return false
	}
	grown := make([]T, 0, size)
	for part := range slices.Chunk(old, stepsPerLook) {
		if !m.Spend(len(part)) {
			return false
		}
		grown = append(grown, part...)
	}
	*list = grown
	m.Held -= BytesOf[T](cap(old))
	return true
}
