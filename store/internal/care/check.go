// Package care owns the work on a store as a whole: check, compact, archive, restore and repair.
// None of it makes a new version. Package store documents each for its users.
package care

import (
	"context"
	"errors"
	"reflect"
	"slices"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/snapshot"
	"github.com/vinestore/vinestore/store/internal/boltfile"
	"github.com/vinestore/vinestore/store/internal/failure"
	"github.com/vinestore/vinestore/store/internal/history"
	"github.com/vinestore/vinestore/store/internal/layout"
)

// A CheckReport says what a check looked at and what it found. Package store explains its fields.
type CheckReport struct {
	Datasets, Records int
	Versions          int64
	Recomputed        int
	Problems          []string
}

// Check verifies the file's pages and every record, and replays each history to see that its
// versions join up. A deep check also computes the barcode from scratch at each snapshot and head.
func Check(ctx context.Context, s *layout.Store, deep bool) (CheckReport, error) {
	var report CheckReport
	// note keeps damage as a problem, and passes other errors on. A dataset may be
	// dropped while it is being checked.
	note := func(err error) error {
		if errors.Is(err, failure.ErrDamaged) && !slices.Contains(report.Problems, err.Error()) {
			report.Problems = append(report.Problems, err.Error())
		}
		if errors.Is(err, failure.ErrDamaged) || errors.Is(err, failure.ErrNotFound) && report.Datasets > 0 {
			return nil
		}
		return err
	}
	if err := note(s.View(ctx, (*boltfile.Tx).Verify)); err != nil {
		return report, err
	}
	datasets, err := s.LookUp(ctx)
	if err := note(err); err != nil {
		return report, err
	}
	for _, d := range datasets {
		report.Datasets++
		c := checker{history.History{Dataset: d}, deep, &report}
		for _, check := range []func(context.Context) error{c.checkRecords, c.checkDescriptions, c.checkTraits, c.checkAppends, c.checkVersions} {
			if err := note(check(ctx)); err != nil {
				return report, err
			}
		}
	}
	if n := len(report.Problems); n > 1 {
		return report, failure.New(failure.ErrDamaged, "%s (and %d more)", report.Problems[0], n-1)
	} else if n == 1 {
		return report, failure.New(failure.ErrDamaged, "%s", report.Problems[0])
	}
	return report, nil
}

// Guard turns a panic into an error, and must be deferred. The engine trusts what it is given,
// and records with good checksums can still be nonsense if forged. So a deep check of the
// dataset decides between ErrDamaged and ErrInternal.
func Guard(d *layout.Dataset, err *error) {
	if cause := recover(); cause != nil {
		if *err = checkVersions(context.Background(), d, true); !errors.Is(*err, failure.ErrDamaged) {
			*err = failure.Panicked("vinestore", cause)
		}
	}
}

// checkVersions replays one dataset, and returns the first problem.
func checkVersions(ctx context.Context, d *layout.Dataset, deep bool) error {
	c := checker{history.History{Dataset: d}, deep, &CheckReport{}}
	return c.checkVersions(ctx)
}

// A checker checks one dataset. Its History has no header until checkVersions has read it.
type checker struct {
	history.History
	deep   bool
	report *CheckReport
}

// checkRecords checks the checksum and the place of every record.
func (c *checker) checkRecords(ctx context.Context) error {
	for _, b := range layout.Buckets {
		for _, err := range c.Records(ctx, b, 0, layout.MaxKey) {
			if err != nil {
				return err
			}
			c.report.Records++
		}
	}
	return nil
}

// checkDescriptions checks the runs, tags, origins and frames against the header.
func (c *checker) checkDescriptions(ctx context.Context) error {
	tags, err := history.Tags(ctx, c.Dataset) // before the header, which only moves on
	if err != nil {
		return err
	}
	h, err := history.Load(ctx, c.Dataset)
	if err != nil {
		return err
	}
	for _, tag := range tags {
		if h.CheckVersion(tag.Version) != nil {
			return c.Damage("the tag %q names no version", tag.Name)
		}
	}
	if _, err := h.Runs(ctx, 0, h.Header.Runs); err != nil {
		return err
	}
	if _, err := h.Origin(ctx); err != nil {
		return err
	}
	last := int64(-1)
	for frame, err := range h.Frames(ctx, 0) {
		if err != nil {
			return err
		}
		if frame.Version <= last || frame.Version > h.Header.Head {
			return c.Damage("frame %d is out of order", frame.Number)
		}
		last = frame.Version
	}
	return nil
}

// checkTraits checks that the header and the traits record, if there is one, say the same.
func (c *checker) checkTraits(ctx context.Context) error {
	return c.View(ctx, func(tx layout.Tx) error {
		h, err := history.In(tx)
		var stored snapshot.Traits
		if err == nil && tx.Floor(layout.Traits, 0) == 0 {
			_, err = tx.Meta(layout.Traits, 0, &stored)
		}
		if err == nil && !reflect.DeepEqual(stored, h.Header.Traits) {
			return c.Damage("its header and its traits record disagree on how it is read")
		}
		return err
	})
}

// checkVersions replays every version that is not lost, and compares the head with the header.
func (c *checker) checkVersions(ctx context.Context) (err error) {
	defer failure.Recover("vinestore", &err)
	if c.History, err = history.Load(ctx, c.Dataset); err != nil {
		return err
	}
	spans := c.Unbroken()
	if len(spans) == 0 {
		return c.Damage("it has no version")
	}
	if c.Header.Series {
		return c.checkSeries(ctx, spans)
	}
	var end *history.Cursor
	for _, span := range spans {
		if end, err = c.replay(ctx, span.First, span.Last); err != nil {
			return err
		}
	}
	want := c.Header
	history.Summarise(&want, end.State)
	want.Frames = end.Frame.Number + 1
	if !reflect.DeepEqual(want, c.Header) || end.BlockEnd != c.Header.Head {
		return c.Damage("its header does not describe its head")
	}
	if c.Header.Sweep && end.Frame.Version != end.Version {
		return c.Damage("its head is not at a frame")
	}
	return c.checkFrontier(ctx, end.State)
}

// replay goes from the snapshot of the version first to the version last, and compares
// each snapshot on the way.
func (c *checker) replay(ctx context.Context, first, last int64) (*history.Cursor, error) {
	replayed, err := c.Seek(ctx, first)
	if err != nil {
		return nil, err
	}
	recompute := func() error { return c.recompute(replayed.Version, replayed.State.Verify) }
	verified := int64(-1)
	for r, err := range c.Records(ctx, layout.Snapshots, first, last+1) {
		if err == nil {
			err = replayed.Advance(ctx, r.Key)
		}
		if err == nil {
			err = c.compare(ctx, replayed)
		}
		if err == nil {
			verified, err = r.Key, recompute()
		}
		if err != nil {
			return nil, err
		}
	}
	if err = replayed.Advance(ctx, last); err == nil && verified != last {
		err = recompute()
	}
	c.report.Versions += last - first + 1
	return replayed, err
}

// compare checks the snapshot and the forests of a cursor's version.
func (c *checker) compare(ctx context.Context, replayed *history.Cursor) error {
	stored, err := c.Seek(ctx, replayed.Version)
	if err != nil {
		return err
	}
	if !sameState(stored.State, replayed.State) || stored.Frame.Number != replayed.Frame.Number || replayed.BlockEnd != replayed.Version {
		return c.Damage("its journal does not lead to its snapshot of version %d", replayed.Version)
	}
	forests, err := stored.Forests().Read(ctx)
	if err != nil {
		return err
	}
	if want, err := stored.State.Checkpoints(); err != nil || !reflect.DeepEqual(forests, want) {
		return c.Damage("its checkpoint forests of version %d do not match their snapshot", replayed.Version)
	}
	return nil
}

func sameState(a, b *engine.State) bool {
	return slices.Equal(a.Order, b.Order) && slices.Equal(a.Partner, b.Partner) && slices.Equal(a.Vine, b.Vine) &&
		a.Vines == b.Vines && slices.Equal(a.Frame, b.Frame) && slices.Equal(a.Names, b.Names) &&
		slices.Equal(a.Events, b.Events) && slices.Equal(a.Closing, b.Closing) && slices.Equal(a.Values, b.Values)
}

// recompute calls verify, which computes a version's barcode from scratch, if the check is deep.
func (c *checker) recompute(version int64, verify func() error) error {
	if !c.deep {
		return nil
	}
	c.report.Recomputed++
	if err := verify(); err != nil {
		return c.Damage("at version %d, %v", version, err)
	}
	return nil
}
