package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"

	"go.etcd.io/bbolt"

	"github.com/vinestore/vinestore/migrations"
	"github.com/vinestore/vinestore/snapshot"
	"github.com/vinestore/vinestore/store/internal/boltfile"
)

// A RepairReport says what a repair saved and what it could not.
type RepairReport struct {
	Datasets []RepairedDataset
	Notes    []string
}

// A RepairedDataset says what became of one dataset.
type RepairedDataset struct {
	Name string
	// Head is the last version saved, or -1 if none was.
	Head int64
	// Lost lists the versions that are gone, also those after Head.
	Lost  []Span
	Notes []string
}

// Repair writes all that can be saved from a damaged store to a new one, and leaves the
// old file alone. It finds records by their checksums, so it needs none of the file's
// structure, and it rebuilds snapshots from the journal. It never overwrites newPath.
func Repair(ctx context.Context, path, newPath string) (RepairReport, error) {
	var report RepairReport
	exists := fail(ErrExists, fmt.Errorf("%s already exists", newPath))
	if _, err := os.Lstat(newPath); err == nil {
		return report, exists
	}
	old := newStore(boltfile.New(path), migrations.Released())
	index, err := old.readIndex(ctx)
	if err != nil {
		return report, err
	}
	repaired, draft, err := newDraft(ctx, newPath, old.plan)
	if err != nil {
		return report, err
	}
	defer draft.Discard()
	err = old.file.Map(ctx, func(content []byte) (err error) {
		report, err = repaired.rebuild(ctx, carve(content), index)
		return err
	})
	if err == nil {
		_, err = repaired.Check(ctx, CheckOptions{})
	}
	if err == nil {
		err = draft.Publish()
	}
	if errors.Is(err, fs.ErrExist) {
		err = exists
	}
	return report, err
}

// An index holds what a damaged store can still vouch for. A record that is merely
// found in the file may be an outdated copy.
type index struct {
	catalog       bool
	headers, tags map[uint64]bool // by dataset
}

func (s *Store) readIndex(ctx context.Context) (index, error) {
	x := index{headers: map[uint64]bool{}, tags: map[uint64]bool{}}
	err := s.view(ctx, func(tx *bbolt.Tx) error {
		datasets, err := s.datasets(tx)
		x.catalog = err == nil
		for _, d := range datasets {
			if b, err := d.in(tx); err == nil {
				_, headerErr := b.get(headerShelf, 0)
				_, tagsErr := b.get(tagShelf, 0)
				x.headers[d.id], x.tags[d.id] = headerErr == nil, tagsErr == nil
			}
		}
		return nil
	})
	if errors.Is(err, ErrDamaged) {
		return x, nil
	}
	return x, err
}

// finds holds the latest intact copy of each record of one dataset.
type finds struct {
	latest map[shelf]map[int64]snapshot.Record
	stamp  int64 // the latest
}

func (f *finds) keys(s shelf) []int64 { return slices.Sorted(maps.Keys(f.latest[s])) }

// meta reads one of the small records, and reports whether it could.
func (f *finds) meta(s shelf, key int64, m snapshot.Meta) bool {
	r, found := f.latest[s][key]
	return found && snapshot.Decode(r, m) == nil
}

// carve sorts the records in a file by dataset. The catalog is under dataset 0.
func carve(content []byte) map[uint64]*finds {
	datasets := map[uint64]*finds{0: {latest: map[shelf]map[int64]snapshot.Record{}}}
	for r := range snapshot.Carve(content) {
		f, s := datasets[r.Dataset], shelfOf[r.Kind]
		if f == nil {
			f = &finds{latest: map[shelf]map[int64]snapshot.Record{}}
			datasets[r.Dataset] = f
		}
		if f.latest[s] == nil {
			f.latest[s] = map[int64]snapshot.Record{}
		}
		if r.Stamp >= f.latest[s][r.Key].Stamp {
			f.latest[s][r.Key], f.stamp = r, max(f.stamp, r.Stamp)
		}
	}
	return datasets
}

// rebuild fills an empty store from what was found in a damaged one.
func (s *Store) rebuild(ctx context.Context, found map[uint64]*finds, x index) (RepairReport, error) {
	var report RepairReport
	entries, known := survivors(found, x)
	if !known {
		return report, fmt.Errorf("the file is %w beyond repair, or is no vinestore file: it holds no intact record", ErrDamaged)
	}
	if !x.catalog {
		report.Notes = append(report.Notes, "the list of datasets is unreadable, so they were found by their records: "+
			"one that was dropped may be back, and one with no intact record cannot be named")
	}
	for _, e := range entries {
		d, err := s.newDataset(ctx, e.Name)
		if errors.Is(err, ErrExists) || errors.Is(err, ErrInvalid) {
			d, err = s.newDataset(ctx, fmt.Sprintf("recovered-%016x", e.ID))
		}
		if err != nil {
			return report, err
		}
		v := salvage{Dataset: d, finds: cmp.Or(found[e.ID], &finds{}), headerIsSure: x.headers[e.ID], tagsAreSure: x.tags[e.ID]}
		if err := v.run(ctx); err != nil {
			return report, err
		}
		report.Datasets = append(report.Datasets, v.report)
	}
	return report, nil
}

// survivors returns the datasets to save: those of the latest catalog and, unless that
// is surely the last one written, any that were written after it.
func survivors(found map[uint64]*finds, x index) (entries []snapshot.Entry, known bool) {
	var catalog snapshot.Catalog
	known = found[0].meta(shelfOf[snapshot.KindCatalog], 0, &catalog)
	entries = catalog.Entries
	for _, id := range slices.Sorted(maps.Keys(found)) {
		listed := slices.ContainsFunc(catalog.Entries, func(e snapshot.Entry) bool { return e.ID == id })
		if id == 0 || listed || x.catalog || found[id].stamp < found[0].stamp {
			continue
		}
		var header snapshot.Header
		found[id].meta(headerShelf, 0, &header)
		entries, known = append(entries, snapshot.Entry{Name: header.Name, ID: id}), true
	}
	return entries, known
}
