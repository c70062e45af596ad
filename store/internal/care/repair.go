package care

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/vinestore/vinestore/internal/wholefile"
	"github.com/vinestore/vinestore/migrations"
	"github.com/vinestore/vinestore/snapshot"
	"github.com/vinestore/vinestore/store/internal/boltfile"
	"github.com/vinestore/vinestore/store/internal/failure"
	"github.com/vinestore/vinestore/store/internal/layout"
)

// A RepairReport says what a repair saved and what it could not. Package store explains its fields.
type RepairReport struct {
	Datasets []RepairedDataset
	Notes    []string
}

// A RepairedDataset says what became of one dataset.
type RepairedDataset struct {
	Name  string
	Head  int64
	Lost  []snapshot.Span
	Notes []string
}

// Repair writes all that can be saved from a damaged store to a new one. It works in three steps:
//
//  1. It scans the file for intact records, and keeps those that were committed (repair_scan.go).
//  2. For each dataset it replays every range of versions that starts at a snapshot (repair_range.go),
//     or every frame of a series whose vines can be reached (repair_series.go).
//  3. It adds the tags, origins and runs that fit those versions, and stores it all (repair_dataset.go).
func Repair(ctx context.Context, path, newPath string) (report RepairReport, err error) {
	exists := failure.New(failure.ErrExists, "%s already exists", newPath)
	if _, err := os.Stat(newPath); err == nil {
		return report, exists
	}
	old := layout.New(path, migrations.Released())
	// Whatever else is wrong with the file is for the repair to get round.
	if err := old.View(ctx, func(*boltfile.Tx) error { return nil }); err != nil && !errors.Is(err, failure.ErrDamaged) {
		return report, err
	}
	unpublished, err := wholefile.Create(newPath, path)
	if err != nil {
		return report, err
	}
	defer unpublished.Discard()
	repaired, err := layout.NewUnpublished(ctx, unpublished, old.Plan)
	if err != nil {
		return report, err
	}
	err = old.File.Examine(ctx, func(remains *boltfile.Remains) error {
		found, err := scan(ctx, remains)
		if err == nil {
			err = layout.CheckFormat(path, found.Format(), old.Plan)
		}
		if err == nil {
			report, err = rebuild(ctx, repaired, found)
		}
		return err
	})
	if err != nil {
		return report, err
	}
	if _, err = Check(ctx, repaired, false); errors.Is(err, failure.ErrDamaged) {
		return report, fmt.Errorf("%w: the repaired store fails its check: %v", failure.ErrInternal, err)
	} else if err == nil {
		err = unpublished.Publish()
	}
	if errors.Is(err, fs.ErrExist) {
		err = exists
	}
	return report, err
}

// rebuild fills an empty store from what was found in a damaged one.
func rebuild(ctx context.Context, s *layout.Store, found *damagedFile) (RepairReport, error) {
	var report RepairReport
	if found.Unreadable > 0 {
		report.Notes = append(report.Notes, fmt.Sprintf("%d bytes could not be read from the disk, and were passed over", found.Unreadable))
	}
	entries, isSure := found.survivors()
	if isSure && len(entries) == 0 {
		return report, nil // it was empty
	} else if len(entries) == 0 {
		return report, fmt.Errorf("the file is %w beyond repair, or is no vinestore file: it holds no intact record of a dataset", failure.ErrDamaged)
	} else if !isSure {
		report.Notes = append(report.Notes, "the list of datasets is unreadable, so they were found by their records: "+
			"one that was dropped may be back, and one with no intact record cannot be named")
	}
	for _, e := range entries {
		d, err := s.NewDataset(ctx, e.Name)
		if errors.Is(err, failure.ErrExists) || errors.Is(err, failure.ErrInvalid) {
			d, err = s.NewDataset(ctx, fmt.Sprintf("recovered-%016x", e.ID))
		}
		if err != nil {
			return report, err
		}
		v := datasetRepair{target: d, foundRecords: cmp.Or(found.datasets[e.ID], &foundRecords{}), format: found.Format()}
		v.headerIsSure, v.tagsAreSure = found.keepCommitted(e.ID, v.foundRecords)
		if err := v.save(ctx); errors.Is(err, failure.ErrInternal) { // the other datasets need not suffer
			v.report = RepairedDataset{Name: d.Name, Head: -1, Notes: []string{err.Error()}}
		} else if err != nil {
			return report, err
		}
		report.Datasets = append(report.Datasets, v.report)
	}
	slices.SortStableFunc(report.Datasets, func(a, b RepairedDataset) int { return strings.Compare(a.Name, b.Name) })
	if !slices.ContainsFunc(report.Datasets, func(d RepairedDataset) bool { return d.Head >= 0 }) {
		return report, fmt.Errorf("the file is %w beyond repair: no version of any dataset could be saved", failure.ErrDamaged)
	}
	return report, nil
}
