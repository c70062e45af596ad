package kinetic

import (
	"sync"
	"sync/atomic"

	"github.com/vinestore/vinestore/engine/internal/schedule"
)

// None stands for no node, link or vine.
const None = -1

// A Line is a value that moves from time 0 to time 1. The sum of four values must
// be finite.
type Line struct{ From, To float64 }

// A Motion is a set of lines with their orders at the start and at the end, each a
// list of indices from the lowest line up. The orders settle all ties.
type Motion struct {
	Lines      []Line
	Start, End []int32
}

// A Graph has links whose weights move.
type Graph struct {
	Nodes int
	Ends  [][2]int32 // by link
	Motion
}

// A Solver holds the memory that one step after another needs. Its zero value is
// ready to use, by one goroutine at a time.
type Solver struct {
	// Stop, if not nil, ends the work early when it is closed. The result is then of no use.
	Stop <-chan struct{}
	// Work counts the links and nodes looked at, and the crossings made.
	Work int64

	arena

	// idle counts the processors that the Solvers of one piece of work may yet use, and is nil if there
	// is only one. links counts those of the graph that the work began with.
	idle  *atomic.Int32
	links int

	tableau tableau
	queue   schedule.Queue

	vines []int32 // the result so far, by link or by node
	// changes grows whenever the spanning forest may have changed.
	changes int64
	depth   uint64
	// fetched is the sum of values that were read only to bring them into the cache. It keeps the
	// compiler from leaving those reads out.
	fetched int32
}

// batch is how many links have their nodes fetched together. A loop whose branches depend on scattered
// nodes waits for one node at a time. If a loop without branches reads them first, the waits overlap.
const batch = 128

// solvers keeps the memory of finished work for the next.
var solvers = sync.Pool{New: func() any { return new(Solver) }}

// NewSolver returns a Solver with a Stop, and if possible with the memory of a recycled one.
func NewSolver(stop <-chan struct{}) *Solver {
	s := solvers.Get().(*Solver)
	s.Stop = stop
	return s
}

// Recycle offers the Solver's memory to NewSolver. The Solver must not be used again.
func (s *Solver) Recycle() {
	s.idle, s.depth = nil, 0
	solvers.Put(s)
}

func (s *Solver) stopped() bool {
	select {
	case <-s.Stop:
		return true
	default:
		return false
	}
}
