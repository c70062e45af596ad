package store

import (
	"context"
	"sync/atomic"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/engine/timeline"
	"github.com/vinestore/vinestore/internal/appends"
	"github.com/vinestore/vinestore/snapshot"
	"github.com/vinestore/vinestore/store/internal/history"
	"github.com/vinestore/vinestore/store/internal/plumbing"
)

// A tailWriter makes appends from the tail of the head, without reading its past. It stores append
// records, and now and then a frontier record from which another process can find the tail.
type tailWriter struct {
	w *stateWriter
	// tail is the head's, or nil if it has yet to be loaded. names goes with it.
	tail  *appends.Tail
	names *history.NameIndex
	// slack is how many settled events the tail keeps, because rows have been coming late.
	slack int

	// sinceFrontier is what the next process would have to read beside the last frontier.
	sinceFrontier struct{ events, records int }
	// The committer's jobs write these. The encoder is theirs alone.
	encoder    *plumbing.AppendEncoder
	appendCost atomic.Int64 // that of a history.Backlog
}

// load makes sure of a tail with all events from a time on. It leaves none if the head's
// filtration is one that an append would put in another order.
func (t *tailWriter) load(ctx context.Context, since float64) error {
	if isTooShort := t.tail == nil || t.tail.Before >= since; !isTooShort {
		return nil
	}
	t.tail = nil
	if t.w.state == nil {
		if err := t.w.commitIfBehind(); err != nil {
			return err
		}
		if found, err := t.w.history.FindTail(ctx, since); err != nil {
			return err
		} else if found != nil {
			return t.adopt(ctx, found)
		}
		if err := t.w.loadState(ctx); err != nil {
			return err
		}
	}
	if s := t.w.state; len(s.Events) > 0 && (s.Values == nil || appends.IsOrdered(&s.Filtration)) {
		t.tail, t.names, t.encoder = appends.TailOf(s), history.NewNameIndex(s.Names), new(plumbing.AppendEncoder)
	}
	err := t.w.committer.wait() // Its jobs may still add to the cost.
	t.appendCost.Store(t.w.backlog.AppendCost)
	return err
}

// adopt goes on from a tail that was found in the store.
func (t *tailWriter) adopt(ctx context.Context, found *history.FoundTail) (err error) {
	if t.names, err = t.w.history.NameIndex(ctx, found); err != nil {
		return err
	}
	encoder, err := found.Encoder()
	if err != nil {
		return t.w.history.Named(err)
	}
	t.sinceFrontier.records, t.sinceFrontier.events = len(found.Appends), 0
	if len(found.Appends) > 0 {
		t.sinceFrontier.events = found.Settled() - found.Appends[0].Cut()
	}
	t.tail, t.encoder = found.Tail, &encoder
	t.appendCost.Store(found.AppendCost)
	return nil
}

// lateness returns how many settled events of the tail an addition may change.
func (t *tailWriter) lateness(more *timeline.Addition) int {
	return max(t.tail.Settled()-t.tail.Seek(more.Since()), 0)
}

// suits reports whether the tail is the way to make an addition. An append record holds all
// that follows its cut, so for rows that reach far back an update record is the smaller.
func (t *tailWriter) suits(more *timeline.Addition) bool {
	if t.tail == nil || !more.IsTimed() {
		return t.tail != nil
	}
	return t.tail.Values != nil && t.lateness(more) <= max(t.tail.End()/8, t.w.tuning.MinReach)
}

// extend makes an append by the tail alone, or else returns appends.ErrPastChanged. It calls
// origin, for the record of the new version's origin, once nothing can fail.
func (t *tailWriter) extend(ctx context.Context, more *Append, origin func() snapshot.Record) (report AppendReport, err error) {
	// Late rows widen the slack to twice their lateness at once, and it then shrinks slowly.
	t.slack = max(t.slack-t.slack/16-1, 2*t.lateness(&more.Addition))
	depth := t.slack
	if !t.names.HasFrontier() { // The first frontier is a deep one, as that of an import is.
		depth = max(depth, t.tail.End()/history.FrontierShare)
	}
	s := appendStep{old: history.TailFrom(t.tail, min(t.tail.Seek(more.Since()), t.tail.Settled()-depth))}
	if more.Throughout && s.old.Start > 0 && !beginsWithAll(s.old, t.names.Count()) {
		return report, appends.ErrPastChanged
	}
	if err := t.names.Spell(s.old); err != nil {
		return report, t.w.history.Named(err)
	}
	if s.tail, s.Revision, report.Skipped, err = more.Extend(s.old); err != nil { //nolint:staticcheck // Deprecated for users, and not for us.
		return report, inAddition(err, len(s.old.Events))
	}
	if t.w.tuning.SnapshotIsDue(history.Backlog{AppendCost: t.appendCost.Load()}, s.tail.End()) {
		if err := t.w.loadState(ctx); err != nil {
			return report, err
		}
		s.whole = t.w.state
	}
	if err := ctx.Err(); err != nil {
		return report, err
	}
	if s.names, err = t.names.Number(s.tail); err != nil {
		return report, t.w.history.Named(err)
	}
	t.w.addFrame(more.Label, origin())
	report.UpdateReport, report.Events = t.record(s), s.tail.End()
	t.frontierIfDue(depth)
	return report, nil
}

// beginsWithAll reports whether all of n vertices have lived since the first time.
func beginsWithAll(t *appends.Tail, n int) bool {
	return len(t.Live) >= n && int(t.Live[n-1]) == n-1 && t.Events[n-1].IsVertex() && t.Value(0) == t.Value(n-1)
}

// An appendStep leads from the tail of one version to that of the next.
type appendStep struct {
	appends.Revision
	old, tail *appends.Tail
	names     []string // the new ones
	// whole is the state of the old version, if the new one is to have a snapshot.
	whole *engine.State
}

// record hands over the records of the step that leads to the head, which addFrame has just moved.
func (t *tailWriter) record(s appendStep) UpdateReport {
	header, encoder := &t.w.history.Header, t.encoder
	version, frame, kept := header.Head, header.Frames-1, header.Bars-s.Ended
	if s.whole != nil { // A reader that starts from a snapshot has no earlier record to copy from.
		encoder, t.encoder = new(plumbing.AppendEncoder), new(plumbing.AppendEncoder)
	}
	t.w.committer.encode(func() ([]snapshot.Record, error) {
		r := encoder.Encode(version-1, s.old, s.tail, s.Cut, s.names)
		if s.whole == nil {
			t.appendCost.Add(history.AppendCost(r))
			return []snapshot.Record{r}, nil
		}
		t.appendCost.Store(0)
		state, err := snapshot.DecodeUpdate(r, s.whole)
		if err != nil {
			return nil, err
		}
		records, err := history.SnapshotRecords(state, version, snapshot.Place{Base: version, Frame: frame}, true)
		return append(records, r), err
	})
	if s.whole != nil {
		_ = t.w.committer.wait() // until the cost is reset; the next call reports an error
	}
	header.Events, header.Vertices, header.Bars = s.tail.End(), t.names.Count(), kept+s.Begun
	header.Zigzag = s.tail.Start > len(s.tail.Live) || s.tail.IsZigzag()
	t.tail, t.w.state = s.tail, nil
	t.sinceFrontier.events += s.tail.Settled() - min(s.Cut, s.old.Settled())
	t.sinceFrontier.records++
	return UpdateReport{version, frame, kept, s.Ended, s.Begun}.under(header.Traits)
}

// frontierIfDue stores a frontier record if there is none, or if the appends since the last
// have grown too many or too long.
func (t *tailWriter) frontierIfDue(depth int) {
	version, tail, since := t.w.history.Header.Head, t.tail, t.sinceFrontier
	live := len(tail.Live) + tail.End() - tail.Settled()
	if t.names.HasFrontier() && since.records < t.w.tuning.FrontierRecords && since.events < max(t.w.tuning.FrontierEvents, 4*live) {
		return
	}
	f := t.names.StartFrontier(version)
	t.w.committer.encode(func() ([]snapshot.Record, error) {
		f.Debt = t.appendCost.Load()
		return []snapshot.Record{history.FrontierRecord(version, f, tail, depth)}, nil
	})
	t.sinceFrontier.events, t.sinceFrontier.records = 0, 0
}
