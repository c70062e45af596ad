package care

import (
	"cmp"
	"context"
	"reflect"
	"slices"

	"github.com/vinestore/vinestore/snapshot"
	"github.com/vinestore/vinestore/store/internal/history"
	"github.com/vinestore/vinestore/store/internal/layout"
)

// checkSeries is the rest of checkVersions for a series.
func (c *checker) checkSeries(ctx context.Context, spans []snapshot.Span) error {
	at := c.SeriesCursor()
	for _, span := range spans {
		if err := c.replaySeries(ctx, at, span.First, span.Last); err != nil {
			return err
		}
	}
	want := c.Header
	at.Summarise(&want)
	want.Frames = at.Version + 1
	if !reflect.DeepEqual(want, c.Header) || at.Version != c.Header.Head || !at.EndsTransitions() {
		return c.Damage("its header does not describe its head")
	}
	return nil
}

// replaySeries reads each frame from first to last, and compares each stored numbering on the way.
func (c *checker) replaySeries(ctx context.Context, at *history.SeriesCursor, first, last int64) error {
	next := first
	reach := func(version int64) error {
		if next > version {
			return nil
		}
		for ; next <= version; next++ {
			if err := at.MoveTo(ctx, next); err != nil {
				return err
			}
			c.report.Versions++
		}
		if c.deep {
			if err := history.FindHoles(ctx, at.Series, at.Frame); err != nil {
				return err
			}
		}
		return cmp.Or(c.recompute(version, func() error { return at.Frame.Verify(at.Numbering) }), ctx.Err())
	}
	for r, err := range c.Records(ctx, layout.Numberings, first, last+1) {
		if err == nil {
			err = reach(r.Key)
		}
		if err != nil {
			return err
		}
		stored, err := snapshot.DecodeNumbering(r)
		if err != nil {
			return c.Named(err)
		}
		if stored.Next != at.Numbering.Next || !slices.Equal(stored.Vines, at.Numbering.Vines) || !at.EndsRecord() {
			return c.Damage("its transitions do not lead to its vines of version %d", r.Key)
		}
	}
	return reach(last)
}
