package series

import (
	"context"
	"runtime"
	"sync/atomic"

	"github.com/vinestore/vinestore/engine/internal/kinetic"
	"github.com/vinestore/vinestore/internal/memory"
)

// Steps that run side by side keep the processors busy with the least work. A large step that runs alone,
// for want of memory or of other steps, takes a second processor.

// running counts the steps that are under way in this process.
var running atomic.Int32

// begin counts a step until end is called.
func begin() (end func()) {
	running.Add(1)
	return func() { running.Add(-1) }
}

// newSolver returns a solver for a step that has begun, of so many vertices and edges.
func newSolver(ctx context.Context, cells int) *kinetic.Solver {
	const (
		manyCells = 1 << 19
		// bytesWithTwo is about what a cell of a noisy image takes on two processors, half more than on one.
		bytesWithTwo = 250
	)
	solver := kinetic.NewSolver(ctx.Done())
	if cells >= manyCells && 2*int(running.Load()) <= runtime.GOMAXPROCS(0) && int64(cells)*bytesWithTwo <= memory.Limit() {
		solver.UseProcessors(2)
	}
	return solver
}
