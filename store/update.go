package store

import (
	"context"

	"github.com/vinestore/vinestore/snapshot"
	"github.com/vinestore/vinestore/store/internal/care"
	"github.com/vinestore/vinestore/store/internal/failure"
	"github.com/vinestore/vinestore/store/internal/history"
)

// An Update replaces a dataset's filtration, where switches cannot.
type Update struct {
	Filtration Filtration
	// Label is that of the new frame.
	Label  string
	Origin Origin
	// Base, if not nil, is the version that Filtration was made from. The update
	// fails with ErrConflict unless that is still the head.
	Base *Version
}

// An UpdateReport says what an update did.
type UpdateReport struct {
	Version, Frame int64
	// Kept, Ended and Begun count vines. They are -1 in a filled dataset, whose holes have none.
	Kept, Ended, Begun int
}

// under returns the report for a dataset with some traits. Writers count the graph's cycles among
// the vines, and a filled dataset does not show those.
func (r UpdateReport) under(traits snapshot.Traits) UpdateReport {
	if traits.Filled {
		r.Kept, r.Ended, r.Begun = -1, -1, -1
	}
	return r
}

// Update makes the dataset another filtration, as one version and one frame. It computes
// the barcode from scratch, and stores only what changed.
//
// A cell carries over when the same vertex or edge has an overlapping lifetime. A bar
// keeps its vine if its creator carries over, or else if its destroyer does; other vines
// end or begin. Unlike a sweep, this gives no bound on how far a vine moves.
func (d *Dataset) Update(ctx context.Context, u Update) (UpdateReport, error) {
	h, err := history.Load(ctx, d.data)
	if err == nil {
		err = refuseGridSlice(h)
	}
	if err != nil {
		return UpdateReport{}, err
	}
	return d.update(ctx, u)
}

// update is Update for any dataset that is no sweep.
func (d *Dataset) update(ctx context.Context, u Update) (report UpdateReport, err error) {
	defer care.Guard(d.data, &err)
	w, err := d.newStateWriter(ctx, history.UpdateRun)
	if err != nil {
		return report, err
	}
	if err := refuseSweep(w.history, "updates"); err != nil {
		return report, err
	}
	if u.Base != nil && (u.Base.datasetID != d.data.ID || u.Base.Number != w.history.Header.Head) {
		return report, failure.New(ErrConflict, "version %d is no longer the head of %q", u.Base.Number, d.Name())
	}
	before, err := w.history.Origin(ctx)
	if err != nil {
		return report, err
	}
	// An append with Rebuild makes its version by the same w.update. It stays apart because the
	// records differ: an update shares any prefix of the rows before, and may leave a frontier.
	header, origin, shared := w.history.Header, u.Origin, 0
	for shared < min(len(origin.Rows), len(before.Rows)) && origin.Rows[shared] == before.Rows[shared] {
		shared++
	}
	origin.Rows = origin.Rows[shared:]
	report, err = w.update(ctx, u.Filtration, u.Label, func() snapshot.Record { return origin.record(header.Head+1, header.Origin, shared) })
	if err != nil {
		return report, err
	}
	// A frontier record holds every name, so with many names it would outweigh the update.
	if len(w.state.Names) <= len(w.state.Events)/history.UpdateShare {
		w.committer.add(w.tuning.FrontierOf(w.state, report.Version, w.backlog.AppendCost, history.UpdateShare)...)
	}
	w.run.Input, w.run.Digest = origin.Input, origin.digest()
	if err := w.commit(); err != nil {
		return UpdateReport{}, err
	}
	return report, nil
}
