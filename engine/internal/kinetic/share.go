package kinetic

import "sync/atomic"

// UseProcessors lets the Solver keep so many processors busy until it is recycled, and not just one. That
// changes no result. It takes more memory.
func (s *Solver) UseProcessors(n int) {
	s.idle = new(atomic.Int32)
	s.idle.Store(int32(n - 1))
}

// Both calls two functions, side by side if the Solver has an idle processor. Each must use only the Solver
// that it is given. Whichever ends first leaves its processor to the other.
func (s *Solver) Both(first, second func(*Solver)) {
	if s.claimProcessor() {
		s.fork(func() { first(s) }, second)
		return
	}
	first(s)
	second(s)
}

// isWorthSharing reports whether a core of so many links should have its parts followed side by side. A small
// one is done before that pays, and one that is much of the graph would nearly double the memory.
func (s *Solver) isWorthSharing(links int) bool { return links >= 1<<14 && links <= s.links/4 }

// claimProcessor reports whether a processor was idle. If so, fork must be called next.
func (s *Solver) claimProcessor() bool {
	if s.idle == nil {
		return false
	}
	idle := s.idle.Load()
	return idle > 0 && s.idle.CompareAndSwap(idle, idle-1)
}

// fork calls own, and meanwhile other with a second Solver. It returns when both have ended, even if one
// panics. A panic in other goes on in the caller's goroutine, where it can be recovered.
func (s *Solver) fork(own func(), other func(*Solver)) {
	second := NewSolver(s.Stop)
	second.idle, second.links, second.depth, second.Work = s.idle, s.links, s.depth, 0
	var oneEnded atomic.Bool
	leave := func() {
		if !oneEnded.Swap(true) {
			s.idle.Add(1)
		}
	}
	ended := make(chan any, 1)
	go func() {
		defer func() { ended <- recover() }()
		defer leave()
		defer second.reset()
		other(second)
	}()
	defer func() {
		if cause := <-ended; cause != nil {
			panic(cause)
		}
		s.Work += second.Work
		second.Recycle()
	}()
	defer leave()
	own()
}

// sideBySide is fork for two parts of an interval. The earlier moves the vines in s, where ids gives each
// item its index. The later cannot know yet which vines those will be, so it returns for each item the
// one whose vine it has in the end, or None.
func (s *Solver) sideBySide(ids []int32, earlier func(), later func(*Solver) []int32) {
	var sources []int32
	s.fork(earlier, func(second *Solver) { sources = later(second) })
	if s.stopped() {
		return // The parts may not fit together.
	}
	for item, source := range sources {
		if source != None {
			sources[item] = s.vines[ids[source]]
		}
	}
	for item, vine := range sources {
		s.vines[ids[item]] = vine
	}
	s.changes++
}
