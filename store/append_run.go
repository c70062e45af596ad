package store

import (
	"cmp"
	"context"
	"math"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/internal/digest"
	"github.com/vinestore/vinestore/snapshot"
	"github.com/vinestore/vinestore/store/internal/care"
	"github.com/vinestore/vinestore/store/internal/feed"
	"github.com/vinestore/vinestore/store/internal/history"
)

// A Batch is the rows of a long input that make one frame. A run counts rows and not
// batches, so that it can go on inside a batch when a file has grown.
type Batch struct {
	// Rows holds a hash of each row, by which a resumed run knows its input. The next batch may
	// reuse the slice.
	Rows []uint64
	// Build returns the Append of the rows but for the first few, which are stored already.
	// It is called at most once, in order, and from the goroutine that started the run. Later batches
	// may have been read by then, so those must not overwrite the rows that it builds from. The next
	// Build may reuse the slices of the Append.
	Build func(stored int) (Append, error)
	// Done, if not nil, is then told what the append did. If it returns an error, that takes the
	// place of the append's, and ends the run.
	Done func(AppendReport, error) error
}

// A batchRow is an item of a run of appends.
type batchRow struct {
	hash  uint64
	batch *Batch
}

func digestRows(sum uint64, rows []batchRow) uint64 {
	for _, row := range rows {
		sum = digest.Add(sum, row.hash)
	}
	return sum
}

func feedBatches(next func() (Batch, error)) *feed.Feed[batchRow] {
	return feed.Start(func() ([]batchRow, error) {
		batch, err := next()
		if err != nil {
			return nil, err
		}
		rows := make([]batchRow, len(batch.Rows))
		for i, hash := range batch.Rows {
			rows[i] = batchRow{hash, &batch}
		}
		return rows, nil
	}, digestRows)
}

func (b *Batch) done(report AppendReport, err error) error {
	if b.Done == nil {
		return err
	}
	return cmp.Or(b.Done(report, err), err)
}

// Run appends the batches that next returns, each as one frame, in the manner of
// [Dataset.RunSwitches]. A batch is stored whole or not at all, and the Items of the run are
// rows. Memory does not grow with their number, but for the names of the vertices.
func (a *Appender) Run(ctx context.Context, next func() (Batch, error), o RunOptions) (Run, error) {
	rows := feedBatches(next)
	defer rows.Stop()
	return a.run(ctx, rows, o)
}

func (a *Appender) run(ctx context.Context, input *feed.Feed[batchRow], o RunOptions) (result Run, err error) {
	defer care.Guard(a.w.history.Dataset, &err)
	a.w.startRun(history.UpdateRun, o.Input)
	return runLoop(ctx, &a.w.recorder, input, o, consumer{flush: func() {}, advance: func(due context.Context) error {
		rows, err := input.TakeUntil(due, math.MaxInt64)
		for len(rows) > 0 && err == nil {
			n := 1
			for n < len(rows) && rows[n].batch == rows[0].batch {
				n++
			}
			err, rows = a.addBatch(ctx, input, rows[:n]), rows[n:]
		}
		return err
	}})
}

// addBatch appends the rows of one batch. If they are not all of its rows, the earlier ones are stored already.
func (a *Appender) addBatch(ctx context.Context, input *feed.Feed[batchRow], rows []batchRow) error {
	batch := rows[0].batch
	more, err := batch.Build(len(batch.Rows) - len(rows))
	if err != nil {
		return err
	}
	report, err := a.add(ctx, &more)
	if err == nil { // The version is made, whatever Done says.
		countItems(&a.w.recorder, input, rows)
	}
	return batch.done(report, err)
}

// begin computes version 0 of a dataset from the batch alone.
func (b *Batch) begin(traits snapshot.Traits) (first firstVersion, err error) {
	more, err := b.Build(0)
	if err != nil {
		return first, err
	}
	var report AppendReport
	var f Filtration
	if f, report.Skipped, err = more.applyTo(f); err == nil {
		first.state, err = engine.Compute(f)
	}
	if err == nil {
		report.Events, report.Begun = len(f.Events), int(first.state.Vines)
		report.UpdateReport = report.under(traits)
	}
	first.label, first.origin = more.Label, more.Origin
	return first, b.done(report, err)
}
