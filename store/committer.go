package store

import (
	"context"
	"fmt"
	"sync/atomic"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/snapshot"
)

// queueLength bounds the jobs that wait, and so a writer's memory.
const queueLength = 8

// A committer encodes and commits a writer's records beside the engine. Its jobs run
// in order, each in a goroutine that waits for the one before, so an idle committer
// has no goroutine to stop.
type committer struct {
	dataset *Dataset
	slots   chan struct{}
	last    chan struct{} // closed when the latest job is done
	spares  chan engine.Journal
	failed  atomic.Bool
	run     atomic.Pointer[snapshot.Run] // as it is on disk

	// These belong to the running job.
	pending []snapshot.Record
	stored  snapshot.Header
	err     error
}

func newCommitter(h history) *committer {
	c := &committer{
		dataset: h.Dataset, stored: h.header, slots: make(chan struct{}, queueLength),
		last: make(chan struct{}), spares: make(chan engine.Journal, queueLength),
	}
	close(c.last)
	return c
}

func (c *committer) enqueue(job func() error) {
	c.slots <- struct{}{}
	before, done := c.last, make(chan struct{})
	c.last = done
	go func() {
		<-before
		if c.err == nil {
			c.err = c.guarded(job)
			c.failed.Store(c.err != nil)
		}
		<-c.slots
		close(done)
	}()
}

func (c *committer) guarded(job func() error) (err error) {
	defer c.dataset.guard(&err)
	return job()
}

// wait returns when all jobs are done, with the first error.
func (c *committer) wait() error {
	<-c.last
	return c.err
}

// failure returns the error of a job that has failed, without waiting for any other.
func (c *committer) failure() error {
	if c.failed.Load() {
		return c.wait()
	}
	return nil
}

func (c *committer) spareJournal() engine.Journal {
	select {
	case j := <-c.spares:
		return j
	default:
		return engine.Journal{}
	}
}

func (c *committer) recycle(j engine.Journal) {
	j.Reset()
	select {
	case c.spares <- j:
	default:
	}
}

// encode adds records to the next commit.
func (c *committer) encode(job func() ([]snapshot.Record, error)) {
	c.enqueue(func() error {
		records, err := job()
		c.pending = append(c.pending, records...)
		return err
	})
}

// commit stores the pending records, the new head and the run in one transaction.
func (c *committer) commit(header snapshot.Header, run snapshot.Run) {
	c.enqueue(func() error {
		if old := c.run.Load(); old != nil && len(c.pending) == 0 && old.Finished == run.Finished {
			return nil // even an empty commit costs two syncs
		}
		// An interrupted run still commits, so no context applies here.
		ctx, stamp := context.Background(), int64(0)
		err := c.dataset.update(ctx, func(b buckets) error {
			last, err := c.checkHead(b)
			if err != nil {
				return err
			}
			stamp = nextStamp(last)
			return b.put(stamp, append(c.pending, snapshot.Encode(&run, header.Runs-1), snapshot.Encode(&header, 0))...)
		})
		if err == nil || stamp != 0 && c.isVisible(ctx, stamp) {
			c.stored, c.pending = header, nil
			c.run.Store(&run)
		}
		return err
	})
}

// checkHead makes sure that the head is the one this writer left, and returns its stamp.
func (c *committer) checkHead(b buckets) (stamp int64, err error) {
	var found snapshot.Header
	if stamp, err = b.meta(headerShelf, 0, &found); err == nil && (found.Head != c.stored.Head || found.Runs != c.stored.Runs) {
		err = fail(ErrConflict, fmt.Errorf("another writer has taken %q from version %d to %d meanwhile", b.name, c.stored.Head, found.Head))
	}
	return stamp, err
}

// isVisible reports whether a commit that failed is there all the same. bbolt's last
// sync follows the write that makes it so.
func (c *committer) isVisible(ctx context.Context, stamp int64) bool {
	var found int64
	err := c.dataset.view(ctx, func(b buckets) (err error) {
		found, err = b.meta(headerShelf, 0, &snapshot.Header{})
		return err
	})
	return err == nil && found == stamp
}
