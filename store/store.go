package store

import (
	"context"
	"errors"

	"github.com/vinestore/vinestore/migrations"
	"github.com/vinestore/vinestore/store/internal/history"
	"github.com/vinestore/vinestore/store/internal/layout"
)

// A Store is a file of datasets.
type Store struct {
	file    *layout.Store
	tuning  history.Tuning
	options ImportOptions
}

func newStore(path string, plan migrations.Plan) *Store {
	return &Store{file: layout.New(path, plan), tuning: history.DefaultTuning}
}

// Open opens an existing store. One of a format too old to be used as it is
// is first backed up and upgraded, as by [Migrate]. A read-only file or folder can be queried.
func Open(path string) (*Store, error) {
	s := newStore(path, migrations.Released())
	if _, err := s.file.Migrate(context.Background()); err != nil {
		return nil, err
	}
	return s, nil
}

// OpenOrCreate is Open for a store that need not exist yet. The file then appears
// together with its first dataset, so an import that fails leaves nothing behind.
func OpenOrCreate(path string) (*Store, error) {
	s, err := Open(path)
	if errors.Is(err, ErrNotFound) {
		s, err = newStore(path, migrations.Released()), nil
	}
	if err == nil {
		s.file.Creates = true
	}
	return s, err
}

// Path returns the path of the store's file.
func (s *Store) Path() string { return s.file.Path() }

// Dataset returns the dataset of a name.
func (s *Store) Dataset(ctx context.Context, name string) (*Dataset, error) {
	d, err := s.file.Dataset(ctx, name)
	if err != nil {
		return nil, err
	}
	return &Dataset{store: s, data: d}, nil
}

// newDataset returns a dataset that is not stored yet, if its name is free or may be overwritten.
func (s *Store) newDataset(ctx context.Context, name string, overwrite bool) (d *Dataset, err error) {
	d = &Dataset{store: s}
	if overwrite {
		d.data, err = s.file.NewReplacement(name)
	} else {
		d.data, err = s.file.NewDataset(ctx, name)
	}
	return d, err
}

// List describes every dataset, by name.
func (s *Store) List(ctx context.Context) ([]Info, error) {
	if s.file.IsYetToBeCreated() {
		return nil, nil
	}
	return infosOf(history.List(ctx, s.file))
}

// Drop deletes a dataset with its history. Later writes reuse its space, and
// [Store.Compact] gives that back.
func (s *Store) Drop(ctx context.Context, name string) error { return s.file.Drop(ctx, name) }
