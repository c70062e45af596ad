// Package effort bounds work whose cost cannot be told in advance: it ends when a context does, and
// before it takes more memory than it may.
package effort

import (
	"cmp"
	"context"

	"github.com/vinestore/vinestore/internal/memory"
)

// A Meter follows one piece of work, in one goroutine. Its first error stays, so an inner loop can
// simply give up when Spend returns false, and leave the error for its caller to find.
type Meter struct {
	ctx         context.Context
	limit, held int64
	// Steps counts the work so far, in units of a few nanoseconds.
	Steps, nextLook int64
	err             error
}

// stepsPerLook is how much work is done between two looks at the context.
const stepsPerLook = 1 << 18

// NewMeter returns a Meter that allows limit bytes, or any amount if that is 0.
func NewMeter(ctx context.Context, limit int64) *Meter { return &Meter{ctx: ctx, limit: limit} }

// Spend counts steps, and reports whether the work may go on.
func (m *Meter) Spend(steps int) bool {
	m.Steps += int64(steps)
	if m.Steps >= m.nextLook {
		m.look()
	}
	return m.err == nil
}

func (m *Meter) look() {
	m.nextLook = m.Steps + stepsPerLook
	m.err = cmp.Or(m.err, m.ctx.Err())
}

// Hold counts bytes that are about to be taken, or given back if they are negative, and reports
// whether the work may go on.
func (m *Meter) Hold(bytes int64) bool {
	m.held += bytes
	if m.limit > 0 && m.held > m.limit && m.err == nil {
		m.err = &memory.Exceeded{Need: m.held, Limit: m.limit}
	}
	return m.err == nil
}

// Mark returns a function that gives back all that is held from now on.
func (m *Meter) Mark() (release func()) {
	held := m.held
	return func() { m.held = held }
}

// Done returns the channel of the context, for work that keeps its own watch.
func (m *Meter) Done() <-chan struct{} { return m.ctx.Done() }

// Err returns the context's error, a *memory.Exceeded, or nil.
func (m *Meter) Err() error {
	m.look()
	return m.err
}
