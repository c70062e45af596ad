// Package parallel works on the items of a stream on all cores, and keeps their order.
package parallel

import (
	"context"
	"iter"
	"runtime"
	"sync"

	"github.com/vinestore/vinestore/internal/memory"
)

// A task is the work on one item. Its result and err may be read once done is closed.
type task[R any] struct {
	done   chan struct{}
	bytes  int64
	result R
	err    error
}

// Map yields the result of work on each item, in order, while the work on the next few goes on in
// other goroutines. The first error ends it. work must recover its own panics.
//
// bytes estimates the memory that an item takes from the start of its work until its result has been
// used. The items under way take at most half of [memory.Limit], and a larger one is worked on alone.
func Map[T, R any](ctx context.Context, items iter.Seq2[T, error], bytes func(T) int64, work func(context.Context, T) (R, error)) iter.Seq2[R, error] {
	return func(yield func(R, error) bool) {
		var workers sync.WaitGroup
		defer workers.Wait()
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()

		var pending []*task[R]
		room := memory.Limit() / 2
		// deliver yields results until at most so many are pending, and they leave room for so many bytes.
		deliver := func(left int, needed int64) bool {
			for len(pending) > left || len(pending) > 0 && room < needed {
				t := pending[0]
				pending[0], pending = nil, pending[1:] // The array must not keep the result alive.
				<-t.done
				if !yield(t.result, t.err) || t.err != nil {
					return false
				}
				room += t.bytes
			}
			return true
		}
		ahead := 2*runtime.GOMAXPROCS(0) - 1
		for item, err := range items {
			if err == nil {
				err = ctx.Err()
			}
			if err != nil {
				if deliver(0, 0) {
					yield(*new(R), err)
				}
				return
			}
			t := &task[R]{done: make(chan struct{}), bytes: bytes(item)}
			if !deliver(ahead, t.bytes) {
				return
			}
			pending, room = append(pending, t), room-t.bytes
			workers.Go(func() {
				defer close(t.done)
				t.result, t.err = work(ctx, item)
			})
			if !deliver(ahead, 0) {
				return
			}
		}
		deliver(0, 0)
	}
}
