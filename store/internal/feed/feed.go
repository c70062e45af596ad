// Package feed reads the input of a run ahead of the writer, and keeps the count and the digest of
// the items taken. An item is a switch, a frame or a row.
package feed

import (
	"context"
	"slices"

	"github.com/vinestore/vinestore/snapshot"
	"github.com/vinestore/vinestore/store/internal/failure"
)

// A Feed reads batches of items in a goroutine of its own, so that parsing goes on
// beside the engine and a stalled input holds up no commit. One goroutine at a time may take from it.
type Feed[T any] struct {
	batches chan batch[T]
	stopped chan struct{}
	digest  func(uint64, []T) uint64
	// held comes before what is in batches, and end, once it has arrived, after it.
	held []T
	end  error
	// latest is the last batch to have arrived.
	latest batch[T]
}

type batch[T any] struct {
	items []T
	err   error
	// first is the number of the input's items before these. digests holds the input's digest up to
	// there, and then after each Stride items and after the last.
	first   int64
	digests []uint64
}

// Stride is the best number of items to take and count at a time. The feed's goroutine has worked out the
// digest for such parts of a batch, so the writer need not.
const Stride = 4096

// Start calls next until that returns an error, which ends the input. digest adds items to a digest.
func Start[T any](next func() ([]T, error), digest func(uint64, []T) uint64) *Feed[T] {
	return start(4, next, digest)
}

// start is Start for a feed in which so many batches wait, besides the one that is being read.
func start[T any](ahead int, next func() ([]T, error), digest func(uint64, []T) uint64) *Feed[T] {
	f := &Feed[T]{batches: make(chan batch[T], ahead), stopped: make(chan struct{}), digest: digest}
	guarded := func() (items []T, err error) {
		defer failure.Recover("the function that gives the input", &err)
		return next()
	}
	go func() {
		count, sum := int64(0), uint64(0)
		for {
			items, err := guarded()
			b := batch[T]{items, err, count, []uint64{sum}}
			for part := range slices.Chunk(items, Stride) {
				count, sum = count+int64(len(part)), digest(sum, part)
				b.digests = append(b.digests, sum)
			}
			select {
			case f.batches <- b:
			case <-f.stopped:
				return
			}
			if err != nil {
				return
			}
		}
	}()
	return f
}

// Stop lets the goroutine end, as soon as its call of next returns.
func (f *Feed[T]) Stop() { close(f.stopped) }

// Wait returns the next items, or else the error that ended the input or ctx.
func (f *Feed[T]) Wait(ctx context.Context) ([]T, error) {
	for len(f.held) == 0 && f.end == nil {
		select {
		case b := <-f.batches:
			f.held, f.end, f.latest = b.items, b.err, b
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
	if items := f.held; len(items) > 0 {
		f.held = nil
		return items, nil
	}
	return nil, f.end
}

// Take is Wait for at most n items.
func (f *Feed[T]) Take(ctx context.Context, n int64) ([]T, error) {
	items, err := f.Wait(ctx)
	if int64(len(items)) > n {
		items, f.held = items[:n], items[n:]
	}
	return items, err
}

// TakeUntil is Take, but returns no items and no error if due ends first.
func (f *Feed[T]) TakeUntil(due context.Context, n int64) ([]T, error) {
	items, err := f.Take(due, n)
	if f.end == nil {
		return items, nil
	}
	return items, err
}

// Peek returns the next n items and leaves them to be taken, or the error that comes before the last of them.
func (f *Feed[T]) Peek(ctx context.Context, n int) ([]T, error) {
	for len(f.held) < n {
		held := f.held
		f.held = nil
		more, err := f.Wait(ctx)
		f.held = slices.Concat(held, more)
		if err != nil {
			return nil, err
		}
	}
	return f.held[:n], nil
}

// Unread puts items back in front.
func (f *Feed[T]) Unread(items []T) { f.held = slices.Concat(items, f.held) }

// OpeningLength is how many items tell an input that is run again from a new one. A run's
// opening is its digest after each of them.
const OpeningLength = 32

// Count adds items to those that a run has taken.
func (f *Feed[T]) Count(run *snapshot.Run, items []T) {
	sum, known := f.latest.digestAfter(run, items)
	run.Items += int64(len(items))
	if known && len(run.Opening) == OpeningLength {
		run.Digest = sum
		return
	}
	for ; len(run.Opening) < OpeningLength && len(items) > 0; items = items[1:] {
		run.Digest = f.digest(run.Digest, items[:1])
		run.Opening = append(run.Opening, run.Digest)
	}
	run.Digest = f.digest(run.Digest, items)
}

// digestAfter returns a run's digest after more items, if those are one of the batch's strides.
func (b *batch[T]) digestAfter(run *snapshot.Run, items []T) (sum uint64, known bool) {
	at := run.Items - b.first
	if at < 0 || at >= int64(len(b.items)) || at%Stride != 0 || len(items) != min(Stride, len(b.items)-int(at)) {
		return 0, false
	}
	return b.digests[at/Stride+1], &items[0] == &b.items[at] && b.digests[at/Stride] == run.Digest
}
