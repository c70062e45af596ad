package store

import (
	"cmp"
	"context"
	"time"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/snapshot"
	"github.com/vinestore/vinestore/store/internal/failure"
	"github.com/vinestore/vinestore/store/internal/history"
)

// A stateWriter is a recorder that can hold the whole state of the head. It replaces that state in
// an update, and stores a snapshot of it when one is due.
type stateWriter struct {
	recorder
	// state is the head's, or nil if that is not in memory. The other fields go with it.
	state      *engine.State
	backlog    history.Backlog
	base       int64 // the key of the state's filtration
	baseStored bool
	// forests are the stored ones that fit the state as it was loaded, or nil.
	forests *history.StoredForests
}

// newStateWriter returns one that has loaded the state of the head.
func (d *Dataset) newStateWriter(ctx context.Context, kind string) (stateWriter, error) {
	h, err := history.Load(ctx, d.data)
	if err != nil {
		return stateWriter{}, err
	}
	if h.Header.Series {
		return stateWriter{}, failure.New(ErrInvalid, "the dataset %q is a series, which takes nothing but more frames; sweep it instead", h.Name)
	}
	w := stateWriter{recorder: d.newRecorder(h, kind)}
	err = w.loadState(ctx)
	w.lastCommit = time.Now() // A slow load must not make the first commit due at once.
	return w, err
}

// loadState reads the state of the head from the store, unless it is in memory.
func (w *stateWriter) loadState(ctx context.Context) error {
	if w.state != nil {
		return nil
	}
	if err := w.commitIfBehind(); err != nil {
		return err
	}
	c, err := w.history.Seek(ctx, w.history.Header.Head)
	if err == nil {
		w.state, w.backlog, w.base, w.baseStored, w.forests = c.State, c.Backlog, c.Base, c.BaseIsStored(), c.Forests()
	}
	return err
}

// update makes a filtration the next version. It calls origin, for the record of that version's
// origin, once nothing can fail.
func (w *stateWriter) update(ctx context.Context, f Filtration, label string, origin func() snapshot.Record) (UpdateReport, error) {
	state, err := engine.Compute(f)
	if err != nil {
		return UpdateReport{}, err
	}
	kept, err := state.Inherit(w.state)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return UpdateReport{}, err
	}
	header := &w.history.Header
	r := snapshot.Record{Kind: snapshot.KindUpdate, Key: header.Head, Payload: snapshot.EncodeUpdate(w.state, state)}
	w.committer.add(r)
	w.backlog.AddUpdate(r)
	oldBars := header.Bars
	w.addFrame(label, origin())
	w.state, w.base, w.baseStored = state, header.Head, false
	history.Summarise(header, state)
	w.snapshotIfDue()
	return UpdateReport{header.Head, header.Frames - 1, kept, oldBars - kept, header.Bars - kept}.under(header.Traits), nil
}

// addFrame moves the head on by an update or an append, each of which is one version and one frame.
func (w *stateWriter) addFrame(label string, origin snapshot.Record) {
	header := &w.history.Header
	header.Head++
	w.committer.add(origin, history.FramesRecord(header.Frames, snapshot.Frame{Version: header.Head, Frame: Frame{Label: label}}))
	header.Origin = header.Head
	header.Frames++
}

// snapshotIfDue may have a copy of the state encoded. The header must be up to date.
func (w *stateWriter) snapshotIfDue() {
	if !w.tuning.SnapshotIsDue(w.backlog, len(w.state.Order)) {
		return
	}
	state, version, withBase := w.state.Clone(), w.history.Header.Head, !w.baseStored
	place := snapshot.Place{Base: w.base, Frame: w.history.Header.Frames - 1}
	w.committer.encode(func() ([]snapshot.Record, error) { return history.SnapshotRecords(state, version, place, withBase) })
	w.backlog, w.baseStored = history.Backlog{}, true
}
