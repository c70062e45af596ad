package store

import (
	"context"
	"iter"

	"go.etcd.io/bbolt"

	"github.com/vinestore/vinestore/snapshot"
)

// export yields every record of the dataset as of one commit, header first, while
// writers go on.
func (d *Dataset) export(ctx context.Context) iter.Seq2[snapshot.Record, error] {
	return func(yield func(snapshot.Record, error) bool) {
		h, mutable, err := d.mutableRecords(ctx)
		if err != nil {
			yield(snapshot.Record{}, err)
			return
		}
		for _, r := range mutable {
			if !yield(r, nil) {
				return
			}
		}
		for _, s := range shelves {
			for r, err := range d.records(ctx, s, 0, h.immutableUntil(s)) {
				if !yield(r, err) || err != nil {
					return
				}
			}
		}
	}
}

// mutableRecords reads, in one transaction, the records that a commit may rewrite.
func (d *Dataset) mutableRecords(ctx context.Context) (h history, records [3]snapshot.Record, err error) {
	err = d.view(ctx, func(b buckets) error {
		if h, err = b.history(); err != nil {
			return err
		}
		for i, s := range [3]shelf{headerShelf, tagShelf, runShelf} {
			if records[i], err = b.get(s, h.immutableUntil(s)); err != nil {
				break
			}
		}
		return err
	})
	return h, records, err
}

// immutableUntil returns the key of a shelf before which all records belong to the
// history and will never change.
func (h history) immutableUntil(s shelf) int64 {
	switch s {
	case headerShelf, tagShelf:
		return 0
	case runShelf:
		return h.header.Runs - 1
	case frameShelf:
		return h.header.Frames
	case journalShelf:
		return h.header.Head
	default:
		return h.header.Head + 1
	}
}

// loadBytes is about how much a loader writes in one transaction.
const loadBytes = 16 << 20

// A loader fills the buckets of a dataset that is not in the catalog yet, in
// transactions of bounded size.
type loader struct {
	*Dataset
	created bool
	records []snapshot.Record
	size    int
}

func (l *loader) add(ctx context.Context, r snapshot.Record) error {
	l.records, l.size = append(l.records, r), l.size+r.Length()
	if l.size < loadBytes {
		return nil
	}
	return l.flush(ctx)
}

func (l *loader) flush(ctx context.Context) error {
	open := l.in
	if !l.created {
		open = l.create
	}
	err := l.store.file.Update(ctx, func(tx *bbolt.Tx) error {
		b, err := open(tx)
		for _, r := range l.records {
			if err == nil {
				err = b.put(r.Stamp, r)
			}
		}
		return err
	})
	l.created, l.records, l.size = true, nil, 0
	return err
}

// copyTo gives another dataset, which is not in its store's catalog yet, all the
// records of this one.
func (d *Dataset) copyTo(ctx context.Context, target *Dataset) error {
	l := loader{Dataset: target}
	for r, err := range d.export(ctx) {
		if err == nil {
			err = l.add(ctx, r)
		}
		if err != nil {
			return err
		}
	}
	return l.flush(ctx)
}

// publish writes what is left, and lists the dataset in the catalog.
func (l *loader) publish(ctx context.Context) error {
	if err := l.flush(ctx); err != nil {
		return err
	}
	return l.store.update(ctx, func(tx *bbolt.Tx) error { return l.store.publish(tx, l.Dataset) })
}
