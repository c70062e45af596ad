// Package history reads a dataset's versions from its records. It finds the version that a frame, a
// label or a tag names, and its cursors replay the journal from the nearest snapshot. It also says
// when a writer owes readers a new snapshot or frontier, and makes those records. It commits nothing.
package history

import (
	"context"
	"errors"
	"slices"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/snapshot"
	"github.com/vinestore/vinestore/store/internal/failure"
	"github.com/vinestore/vinestore/store/internal/layout"
)

// A History is a dataset up to the head that it had when the header was read. The
// records up to a head never change, so it can be read in many transactions.
type History struct {
	*layout.Dataset
	Header snapshot.Header
}

// In reads a dataset's header inside a transaction.
func In(tx layout.Tx) (History, error) {
	h := History{Dataset: tx.Dataset}
	_, err := tx.Meta(layout.Header, 0, &h.Header)
	return h, err
}

// Load reads a dataset's header.
func Load(ctx context.Context, d *layout.Dataset) (History, error) { return layout.Read(ctx, d, In) }

// Summarise makes a header describe a state.
func Summarise(h *snapshot.Header, s *engine.State) {
	h.Events, h.Vertices, h.Bars = len(s.Events), len(s.Names), 0
	for id, partner := range s.Partner[:len(s.Events)] {
		if partner < 0 || int(partner) > id {
			h.Bars++
		}
	}
	h.Sweep, h.Dates, h.Descending = s.Graph != nil, s.Dates, s.Descends()
	h.Zigzag = s.IsZigzag() || h.Sweep && s.Graph.Extended
}

// TraitsRecords returns the record that repeats a header's traits, or none if it has none.
func TraitsRecords(h *snapshot.Header) []snapshot.Record {
	if h.Traits.IsZero() {
		return nil
	}
	return []snapshot.Record{snapshot.Encode(&h.Traits, 0)}
}

// CheckVersion returns an error unless the version can be read.
func (h History) CheckVersion(version int64) error {
	if version < 0 || version > h.Header.Head {
		return failure.New(failure.ErrNotFound, "%q has no version %d: its versions run from 0 to %d", h.Name, version, h.Header.Head)
	}
	if span := h.LostSpan(version); span != nil {
		return failure.New(failure.ErrNotFound, "versions %d to %d of %q were lost to damage", span.First, span.Last, h.Name)
	}
	return nil
}

// LostSpan returns the span of lost versions that holds a version, or nil.
func (h History) LostSpan(version int64) *snapshot.Span {
	for _, span := range h.Header.Lost {
		if span.First <= version && version <= span.Last {
			return &span
		}
	}
	return nil
}

// Lost returns the spans of lost versions. It leaves out the header's empty spans, which only
// mark a break in the journal.
func (h History) Lost() (lost []snapshot.Span) {
	for _, span := range h.Header.Lost {
		if span.First <= span.Last {
			lost = append(lost, span)
		}
	}
	return lost
}

// Unbroken returns the spans of versions between the losses and the breaks in the journal.
func (h History) Unbroken() (spans []snapshot.Span) {
	first := int64(0)
	for _, gap := range append(slices.Clip(h.Header.Lost), snapshot.Span{First: h.Header.Head + 1}) {
		if gap.First > first {
			spans = append(spans, snapshot.Span{First: first, Last: gap.First - 1})
		}
		first = gap.Last + 1
	}
	return spans
}

// HasBreak reports whether the journal fails to lead from one version to a later one.
func (h History) HasBreak(from, to int64) bool {
	return slices.ContainsFunc(h.Header.Lost, func(s snapshot.Span) bool { return from < s.First && s.First <= to })
}

// A Description is what a list of datasets says about one.
type Description struct {
	History
	LastRun snapshot.Run
	// Bytes is the size of the dataset's records.
	Bytes int64
}

// Describe describes a dataset at its head.
func Describe(ctx context.Context, d *layout.Dataset) (about Description, err error) {
	about.Bytes, err = d.Size(ctx, func(tx layout.Tx) (err error) {
		if about.History, err = In(tx); err == nil {
			_, err = tx.Meta(layout.Runs, about.Header.Runs-1, &about.LastRun)
		}
		return err
	})
	return about, err
}

// List describes every dataset of a store, by name.
func List(ctx context.Context, s *layout.Store) ([]Description, error) {
	datasets, err := s.LookUp(ctx)
	if err != nil {
		return nil, err
	}
	var all []Description
	for _, d := range datasets {
		if about, err := Describe(ctx, d); err == nil {
			all = append(all, about)
		} else if !errors.Is(err, failure.ErrNotFound) { // it may have been dropped meanwhile
			return nil, err
		}
	}
	return all, nil
}
