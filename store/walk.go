package store

import (
	"cmp"
	"context"
	"iter"

	"github.com/vinestore/vinestore/store/internal/care"
	"github.com/vinestore/vinestore/store/internal/failure"
	"github.com/vinestore/vinestore/store/internal/history"
)

// WalkOptions say where a walk stops.
type WalkOptions struct {
	// From and To are the first and last stops. Like any zero When, a zero From is
	// the head: use AtVersion(0) for the whole history.
	From, To When
	// Every, if not 0, stops at every so many versions, instead of at each frame.
	Every int64
}

// Walk yields versions in order, in memory that does not grow with their number.
// It passes over versions that were lost to damage. An error ends it.
func (d *Dataset) Walk(ctx context.Context, o WalkOptions) iter.Seq2[*Version, error] {
	return func(yield func(*Version, error) bool) {
		w, err := d.newWalk(ctx, o)
		for err == nil {
			var v *Version
			v, err = w.next(ctx)
			if err == nil && v != nil {
				v, err = d.filledAsDue(v)
			}
			if err != nil || v == nil || !yield(v, nil) {
				break
			}
		}
		if err != nil {
			yield(nil, err)
		}
	}
}

type walk struct {
	history.History
	tuning   history.Tuning
	from, to history.Point
	every    int64
	// One of the cursors is at the last stop, once there has been one.
	cursor       *history.Cursor
	seriesCursor *history.SeriesCursor
	done         bool
}

func (d *Dataset) newWalk(ctx context.Context, o WalkOptions) (*walk, error) {
	if o.Every < 0 {
		return nil, failure.New(ErrInvalid, "a walk cannot take steps backwards")
	}
	h, err := history.Load(ctx, d.data)
	if err != nil {
		return nil, err
	}
	w := &walk{History: h, tuning: d.store.tuning, every: o.Every}
	if o.From == AtVersion(0) && len(h.Header.Lost) > 0 && h.Header.Lost[0].First == 0 {
		o.From = AtVersion(h.Header.Lost[0].Last + 1)
	}
	if w.from, err = o.From.resolve(ctx, h); err != nil {
		return nil, err
	}
	if w.to, err = o.To.resolve(ctx, h); err != nil {
		return nil, err
	}
	if w.from.Version > w.to.Version || h.Header.Series && w.from.Version == w.to.Version && w.from.Moment > w.to.Moment {
		return nil, failure.New(ErrInvalid, "the range from version %d to version %d runs backwards", w.from.Version, w.to.Version)
	}
	return w, nil
}

// next returns the version at the next stop, or nil after the last.
func (w *walk) next(ctx context.Context) (v *Version, err error) {
	if w.done {
		return nil, nil
	}
	defer care.Guard(w.Dataset, &err)
	stop, err := w.nextStop(ctx)
	if err != nil {
		return nil, err
	}
	w.done = stop == w.to
	if w.Header.Series {
		if w.seriesCursor == nil {
			w.seriesCursor = w.SeriesCursor()
		}
		if err := cmp.Or(ctx.Err(), w.seriesCursor.MoveTo(ctx, stop.Version)); err != nil {
			return nil, err
		}
		return seriesVersion(ctx, w.History, w.seriesCursor, stop.Moment)
	}
	if w.cursor == nil || w.isFar(stop.Version) {
		w.cursor, err = w.Seek(ctx, stop.Version)
	} else {
		err = w.cursor.Advance(ctx, stop.Version)
	}
	if err != nil {
		return nil, err
	}
	return stateVersion(ctx, w.History, w.cursor, w.cursor.Lend(), stop.Moment)
}

func (w *walk) nextStop(ctx context.Context) (history.Point, error) {
	// end is the first version that gives way to the last stop. Each version of a series is a frame,
	// so a walk to frame 2.5 stops at frame 2 as well.
	version, end := int64(0), w.to.Version
	switch {
	case w.seriesCursor != nil:
		end++
		version = w.seriesCursor.Version + min(max(w.every, 1), end-w.seriesCursor.Version)
	case w.cursor == nil:
		return w.from, nil
	case w.every > 0:
		version = w.cursor.Version + min(w.every, end-w.cursor.Version)
	default:
		frame, ok, err := w.cursor.NextFrame(ctx)
		if err != nil || !ok {
			return w.to, err
		}
		version = frame.Version
	}
	if span := w.LostSpan(version); span != nil {
		version = span.Last + 1
	}
	if version >= end {
		return w.to, nil
	}
	return history.Point{Version: version}, nil
}

// isFar reports whether a version is better reached from a snapshot, or only so.
func (w *walk) isFar(version int64) bool {
	at := w.cursor.Version
	return w.tuning.SnapshotIsDue(history.Backlog{Work: version - at}, len(w.cursor.State.Order)) || w.HasBreak(at, version)
}
