package layout

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/vinestore/vinestore/snapshot"
	"github.com/vinestore/vinestore/store/internal/boltfile"
	"github.com/vinestore/vinestore/store/internal/failure"
)

// catalog reads the list of datasets. A dataset exists once it is listed there.
func (s *Store) catalog(tx *boltfile.Tx) (catalog snapshot.Catalog, stamp int64, err error) {
	sealed := tx.Bucket(metaBucket).Get(catalogKey)
	r, err := snapshot.Unseal(sealed)
	if all := tx.Bucket(datasetsBucket); err == nil && (all == nil || all.Sequence() != checksum(sealed)) {
		err = fmt.Errorf("%w: it is not the last one written", failure.ErrDamaged)
	}
	if err == nil {
		err = snapshot.Decode(r, &catalog)
	}
	if err != nil {
		return catalog, 0, failure.New(failure.ErrDamaged, "the catalog of %s is %v", s.Path(), err)
	}
	return catalog, r.Stamp, nil
}

func putCatalog(tx *boltfile.Tx, catalog snapshot.Catalog, oldStamp int64) error {
	r := snapshot.Encode(&catalog, 0)
	r.Stamp = NextStamp(oldStamp)
	sealed := r.Seal()
	// It is pinned, as a dataset's header is.
	return errors.Join(tx.Bucket(metaBucket).Put(catalogKey, sealed), tx.Bucket(datasetsBucket).SetSequence(checksum(sealed)))
}

func find(catalog snapshot.Catalog, name string) (index int, found bool) {
	return slices.BinarySearchFunc(catalog.Entries, name, func(e snapshot.Entry, name string) int { return strings.Compare(e.Name, name) })
}

// LookUp returns the named datasets, or all if none is named.
func (s *Store) LookUp(ctx context.Context, names ...string) ([]*Dataset, error) {
	var catalog snapshot.Catalog
	err := s.View(ctx, func(tx *boltfile.Tx) (err error) {
		catalog, _, err = s.catalog(tx)
		return err
	})
	if err != nil {
		return nil, err
	}
	for _, name := range names {
		if _, found := find(catalog, name); !found {
			return nil, s.noDataset(name)
		}
	}
	var datasets []*Dataset
	for _, e := range catalog.Entries {
		if len(names) == 0 || slices.Contains(names, e.Name) {
			datasets = append(datasets, &Dataset{s, e.Name, e.ID})
		}
	}
	return datasets, nil
}

func (s *Store) noDataset(name string) error {
	return failure.New(failure.ErrNotFound, "there is no dataset %q in %s", name, s.Path())
}

func (d *Dataset) isListed(catalog snapshot.Catalog) bool {
	return slices.Contains(catalog.Entries, snapshot.Entry{Name: d.Name, ID: d.ID})
}

// absent explains why a dataset has no buckets.
func (d *Dataset) absent(tx *boltfile.Tx) error {
	catalog, _, err := d.Store.catalog(tx)
	if err != nil {
		return err
	}
	if d.isListed(catalog) {
		return d.Damage("its bucket is missing")
	}
	if _, found := find(catalog, d.Name); found {
		return failure.New(failure.ErrNotFound, "the dataset %q is no longer in %s: another has taken its name", d.Name, d.Store.Path())
	}
	return failure.New(failure.ErrNotFound, "the dataset %q is no longer in %s", d.Name, d.Store.Path())
}

// Dataset returns the dataset of a name.
func (s *Store) Dataset(ctx context.Context, name string) (*Dataset, error) {
	datasets, err := s.LookUp(ctx, name)
	if err != nil {
		return nil, err
	}
	return datasets[0], nil
}

// NewDataset returns a dataset that is not stored yet, if its name is free.
func (s *Store) NewDataset(ctx context.Context, name string) (*Dataset, error) {
	d, err := s.NewReplacement(name)
	if err != nil {
		return nil, err
	}
	if _, err := s.Dataset(ctx, name); err == nil {
		return nil, s.taken(name)
	} else if !errors.Is(err, failure.ErrNotFound) {
		return nil, err
	}
	return d, nil
}

// NewReplacement is NewDataset for a name that may be taken. A random number identifies the dataset,
// so whoever reads or writes one that was dropped or replaced never reaches the next of that name.
func (s *Store) NewReplacement(name string) (*Dataset, error) {
	if err := CheckName("dataset", name); err != nil {
		return nil, err
	}
	return &Dataset{s, name, rand.Uint64() | 1}, nil
}

func (s *Store) taken(name string) error {
	return failure.New(failure.ErrExists, "the dataset %q already exists in %s", name, s.Path())
}

// Insert stores the records of a new dataset and publishes it, in one transaction. If the store is
// yet to be created, its file appears with that.
func (d *Dataset) Insert(ctx context.Context, records []snapshot.Record) error {
	return d.Store.updateOrCreate(ctx, func(tx *boltfile.Tx) error { return d.insert(tx, records) })
}

// Replace is Insert, but the same transaction first drops any dataset that has the name.
func (d *Dataset) Replace(ctx context.Context, records []snapshot.Record) error {
	return d.Store.updateOrCreate(ctx, func(tx *boltfile.Tx) error {
		if err := d.Store.drop(tx, d.Name); err != nil && !errors.Is(err, failure.ErrNotFound) {
			return err
		}
		return d.insert(tx, records)
	})
}

func (d *Dataset) insert(tx *boltfile.Tx, records []snapshot.Record) error {
	t, err := d.create(tx)
	if err == nil {
		err = t.Put(NextStamp(0), records...)
	}
	if err == nil {
		err = d.Store.Publish(tx, d)
	}
	return err
}

// Publish adds datasets to the catalog. Their records must all be in place.
func (s *Store) Publish(tx *boltfile.Tx, datasets ...*Dataset) error {
	catalog, stamp, err := s.catalog(tx)
	if err != nil {
		return err
	}
	for _, d := range datasets {
		i, found := find(catalog, d.Name)
		if found {
			return s.taken(d.Name)
		}
		if _, err := d.In(tx); err != nil {
			return err
		}
		catalog.Entries = slices.Insert(catalog.Entries, i, snapshot.Entry{Name: d.Name, ID: d.ID})
	}
	return putCatalog(tx, catalog, stamp)
}

// Drop deletes a dataset with its history.
func (s *Store) Drop(ctx context.Context, name string) error {
	return s.Update(ctx, func(tx *boltfile.Tx) error { return s.drop(tx, name) })
}

func (s *Store) drop(tx *boltfile.Tx, name string) error {
	catalog, stamp, err := s.catalog(tx)
	if err != nil {
		return err
	}
	i, found := find(catalog, name)
	if !found {
		return s.noDataset(name)
	}
	if err := deleteBuckets(tx, catalog.Entries[i].ID); err != nil {
		return err
	}
	catalog.Entries = slices.Delete(catalog.Entries, i, i+1)
	return putCatalog(tx, catalog, stamp)
}

// Abandon frees the buckets of datasets that never reached the catalog. If that fails
// they are harmless, and the next compaction drops them.
func (s *Store) Abandon(ctx context.Context, datasets []*Dataset) {
	_ = s.Update(ctx, func(tx *boltfile.Tx) error {
		catalog, _, err := s.catalog(tx)
		for _, d := range datasets {
			if err == nil && !d.isListed(catalog) {
				err = deleteBuckets(tx, d.ID)
			}
		}
		return err
	})
}

// deleteBuckets deletes a dataset's buckets, if it has any.
func deleteBuckets(tx *boltfile.Tx, id uint64) error {
	return tx.Bucket(datasetsBucket).Delete(bigEndian(id))
}
