package store

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/vinestore/vinestore/engine/timeline"
	"github.com/vinestore/vinestore/internal/appends"
	"github.com/vinestore/vinestore/snapshot"
	"github.com/vinestore/vinestore/store/internal/care"
	"github.com/vinestore/vinestore/store/internal/history"
	"github.com/vinestore/vinestore/store/internal/layout"
)

// An Append adds lifetimes or events to a dataset's filtration. Once it is made, the caller may
// reuse its slices, and those that Rebuild returned.
type Append struct {
	timeline.Addition
	// Label is that of the new frame.
	Label  string
	Origin Origin
	// MoreRows says that the rows of Origin go after those that the dataset has.
	MoreRows bool
	// Rebuild, if not nil, serves rules that an Addition cannot express. It is given the whole
	// filtration, which it must not change, and what it returns is stored as by [Dataset.Update].
	Rebuild func(Filtration) (Filtration, Origin, error)
}

// An AppendReport says what an append did.
type AppendReport struct {
	UpdateReport
	// Events is the length of the new filtration.
	Events int
	timeline.Skipped
}

// Append makes one version and one frame, durably. Its bars and vines are those that
// [Dataset.Update] gives for the joined filtration, but it costs only by the cells that are
// live at the earliest time which it touches, and the events since then.
//
// It reads the whole version if that was made by switches, by an update or by an earlier
// release, or if it reaches far back. The position in an *EventError is an index into Events.
func (d *Dataset) Append(ctx context.Context, a Append) (AppendReport, error) {
	appender, err := d.Appender(ctx)
	if err != nil {
		return AppendReport{}, err
	}
	return appender.Append(ctx, a)
}

// applyTo returns a whole filtration with the append made. Rebuild, if there is one, also sets Origin.
func (a *Append) applyTo(f Filtration) (_ Filtration, skipped timeline.Skipped, err error) {
	if a.Rebuild != nil {
		f, a.Origin, err = a.Rebuild(f)
		return f, skipped, err
	}
	return a.Join(f)
}

// An Appender makes one append after another, and keeps in memory what the next needs. It
// holds no lock. If another writer has committed since it was made, its next commit fails with
// ErrConflict, and after any failed commit it only repeats the error. It is not safe for
// concurrent use.
type Appender struct {
	w     *stateWriter
	tails *tailWriter
	// rows is the length of the rows in the head's origin.
	rows int
}

// Appender returns an Appender that goes on from the present head.
func (d *Dataset) Appender(ctx context.Context) (*Appender, error) {
	var h history.History
	var origin snapshot.Origin
	err := d.data.View(ctx, func(tx layout.Tx) (err error) {
		if h, err = history.In(tx); err == nil {
			err = cmp.Or(refuseSweep(h, "updates"), refuseGridSlice(h))
		}
		if err == nil {
			_, err = tx.Meta(layout.Origins, h.Header.Origin, &origin)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	w := &stateWriter{recorder: d.newRecorder(h, history.UpdateRun)}
	return &Appender{w, &tailWriter{w: w}, origin.Shared + len(origin.Rows)}, nil
}

// Origin returns the origin of the version from which the Appender goes on.
func (a *Appender) Origin(ctx context.Context) (Origin, error) {
	origin, err := a.w.history.Origin(ctx)
	return publicOrigin(origin), err
}

// Append is [Dataset.Append]. Bad input changes nothing, and the Appender can go on.
func (a *Appender) Append(ctx context.Context, more Append) (report AppendReport, err error) {
	defer care.Guard(a.w.history.Dataset, &err)
	a.w.startRun(history.UpdateRun, more.Origin.Input)
	a.w.run.Digest = more.Origin.digest()
	if report, err = a.add(ctx, &more); err == nil {
		err = a.w.commit()
	}
	if err != nil {
		return AppendReport{}, err
	}
	return report, nil
}

// add makes the next version, and hands its records to the committer. Every append comes through
// here, and takes one of two ways. The tail makes it cheap, but serves only rows that leave the
// past alone. Any other append needs the whole filtration, and is stored as an update.
func (a *Appender) add(ctx context.Context, more *Append) (AppendReport, error) {
	if err := a.w.committer.failure(); err != nil {
		return AppendReport{}, err
	}
	origin := func() snapshot.Record { return a.originRecord(more) }
	if more.Rebuild == nil {
		if err := a.tails.load(ctx, more.Since()); err != nil {
			return AppendReport{}, err
		}
		if a.tails.suits(&more.Addition) {
			if report, err := a.tails.extend(ctx, more, origin); !errors.Is(err, appends.ErrPastChanged) {
				return report, err
			}
		}
	}
	return a.recompute(ctx, more, origin)
}

// inAddition makes the position of an *EventError count from the first event that is added.
func inAddition(err error, before int) error {
	if e, ok := errors.AsType[*EventError](err); ok {
		return &EventError{Position: e.Position - before, Reason: e.Reason}
	}
	return err
}

// originRecord returns the origin record of the next version, which is now sure to be made.
func (a *Appender) originRecord(more *Append) snapshot.Record {
	if !more.MoreRows {
		a.rows = 0
	}
	header := &a.w.history.Header
	r := more.Origin.record(header.Head+1, header.Origin, a.rows)
	a.rows += len(more.Origin.Rows)
	return r
}

// recompute makes an append as an update of the whole filtration.
func (a *Appender) recompute(ctx context.Context, more *Append, origin func() snapshot.Record) (report AppendReport, err error) {
	if err := a.w.loadState(ctx); err != nil {
		return report, err
	}
	f := a.w.state.Barcode(nil).Filtration()
	before := len(f.Events)
	if f, report.Skipped, err = more.applyTo(f); err == nil && more.Rebuild != nil {
		// The next append starts from this filtration, when the caller may have reused its slices.
		f.Names, f.Events, f.Values = slices.Clone(f.Names), slices.Clone(f.Events), slices.Clone(f.Values)
		err = a.shareRows(ctx, more)
	}
	if err == nil {
		report.UpdateReport, err = a.w.update(ctx, f, more.Label, origin)
	}
	if err != nil && more.Rebuild == nil {
		return AppendReport{}, inAddition(err, before)
	} else if err != nil {
		return AppendReport{}, err
	}
	a.tails.tail, report.Events = nil, len(f.Events)
	return report, nil
}

// shareRows leaves out of an origin's rows those of the dataset, if it begins with them.
func (a *Appender) shareRows(ctx context.Context, more *Append) error {
	more.MoreRows = false
	if a.rows == 0 || len(more.Origin.Rows) < a.rows {
		return nil
	}
	if err := a.w.commitIfBehind(); err != nil {
		return err
	}
	before, err := a.Origin(ctx)
	more.Origin.Rows, more.MoreRows = bytes.CutPrefix(more.Origin.Rows, before.Rows)
	return err
}
