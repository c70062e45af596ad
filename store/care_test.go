package store

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"go.etcd.io/bbolt"

	"github.com/vinestore/vinestore/internal/fault"
	"github.com/vinestore/vinestore/migrations"
	"github.com/vinestore/vinestore/snapshot"
	"github.com/vinestore/vinestore/store/internal/care"
	"github.com/vinestore/vinestore/store/internal/history"
	"github.com/vinestore/vinestore/store/internal/layout"
	"github.com/vinestore/vinestore/testdata/workload"
)

func archived(t testing.TB, s *Store, names ...string) []byte {
	var b bytes.Buffer
	must(s.Archive(background, &b, names...))
	return b.Bytes()
}

func TestArchiveThenRestoreIsEqualAtEveryVersion(t *testing.T) {
	s := testStore(t, tight)
	fill(t, s)
	fillFormat3(t, s)
	want, archive := stories(t, s), archived(t, s)
	fresh, existing := filepath.Join(t.TempDir(), "new.db"), testStore(t, tight)
	must(existing.Import(background, "gone", Filtration{}, Origin{}))
	ok(t, existing.Drop(background, "gone"))
	for _, path := range []string{fresh, existing.Path()} {
		if infos := must(Restore(background, path, bytes.NewReader(archive))); len(infos) != len(want) {
			t.Fatalf("restored %v", infos)
		}
		restored := must(Open(path))
		if !maps.Equal(stories(t, restored), want) {
			t.Errorf("%s differs", path)
		}
		switchOn(t, must(restored.Dataset(background, "zigzag")), "random", 10)
	}
}

func TestRestoreNeverOverwrites(t *testing.T) {
	s, target := testStore(t, tight), testStore(t, tight)
	fill(t, s)
	must(Restore(background, target.Path(), bytes.NewReader(archived(t, s, "zigzag"))))
	want := stories(t, target)
	if _, err := Restore(background, target.Path(), bytes.NewReader(archived(t, s))); !errors.Is(err, ErrExists) || len(want) != 1 {
		t.Fatalf("got %v after restoring %d datasets", err, len(want))
	}
	if !maps.Equal(stories(t, target), want) {
		t.Error("a refused restore changed the store")
	}
}

// Archives and compactions go on while a writer commits again and again.
func TestCareDuringARun(t *testing.T) {
	s, f := testStore(t, tight), timed(1, 40, workload.Open)
	positions := workload.Switches("random", f, 600, 1)
	whole := must(testStore(t, tight).Import(background, "d", f, Origin{}))
	must(whole.RunSwitches(background, batches(positions, 50, io.EOF), RunOptions{}))
	want := pictures(t, whole)
	w := must(must(s.Import(background, "d", f, Origin{})).Writer(background))
	var writer sync.WaitGroup
	writer.Go(func() {
		for chunk := range slices.Chunk(positions, 5) {
			for _, position := range chunk {
				if err := w.Switch(int(position)); err != nil {
					t.Error(err)
				}
			}
			if err := w.Commit(); err != nil {
				t.Error(err)
			}
		}
	})
	other := must(Open(s.Path())) // it shares no mutex with the writer
	for range 8 {
		must(other.Compact(background))
		path := filepath.Join(t.TempDir(), "restored.db")
		must(Restore(background, path, bytes.NewReader(archived(t, other))))
		for version, got := range pictures(t, must(must(Open(path)).Dataset(background, "d"))) {
			if got != want[version] {
				t.Fatalf("version %d of an archive differs", version)
			}
		}
	}
	writer.Wait()
	if !maps.Equal(pictures(t, must(s.Dataset(background, "d"))), want) {
		t.Error("the history differs from an undisturbed one")
	}
}

func TestCompactReturnsSpace(t *testing.T) {
	s := testStore(t, tight)
	fill(t, s)
	want := stories(t, s)
	must(s.Import(background, "big", workload.Filtration("churn", 200000, 1), Origin{}))
	big := must(must(s.Dataset(background, "big")).Info(background)).Bytes
	ok(t, errors.Join(s.Drop(background, "big"), os.Chmod(s.Path(), 0o640)))
	link := filepath.Join(t.TempDir(), "link.db")
	ok(t, os.Symlink(s.Path(), link))
	report, file := must(must(Open(link)).Compact(background)), must(os.Lstat(s.Path()))
	if report.Before-report.After < big/2 || report.After != file.Size() || file.Mode() != 0o640 {
		t.Errorf("dropping %d bytes gave %+v, and a file of %d bytes and mode %v", big, report, file.Size(), file.Mode())
	}
	if !maps.Equal(stories(t, s), want) {
		t.Error("the other datasets changed")
	}
}

// laterPlan has two steps beyond the released ones. Each leaves a bucket to show it ran.
func laterPlan(lastStepFails error) migrations.Plan {
	mark := func(name string, outcome error) migrations.Step {
		return func(tx *bbolt.Tx) error { return errors.Join(errorOf(tx.CreateBucket([]byte(name))), outcome) }
	}
	return append(migrations.Released(), mark("second", nil), mark("third", lastStepFails))
}

func TestMigrationGoesStepByStepAfterABackup(t *testing.T) {
	s := uncheckedStore(t, tight)
	fill(t, s)
	want, archive, released := stories(t, s), archived(t, s), s.file.Plan.Format()

	report, err := newStore(s.Path(), laterPlan(errBroken)).file.Migrate(background)
	if !errors.Is(err, errBroken) || report.From != 1 || report.To != released+1 {
		t.Fatalf("a failing step gave %+v, %v", report, err)
	}
	if !maps.Equal(stories(t, must(Open(report.Backup))), want) {
		t.Error("the backup differs")
	}
	// The failed step left no bucket behind, or it would fail again.
	later := newStore(s.Path(), laterPlan(nil))
	if report = must(later.file.Migrate(background)); report.From != released+1 || report.To != released+2 || !maps.Equal(stories(t, later), want) {
		t.Fatalf("the second try gave %+v, or another history", report)
	}
	if report = must(later.file.Migrate(background)); report.From != report.To || report.Backup != "" {
		t.Errorf("a third try gave %+v", report)
	}

	upgraded := newStore(filepath.Join(t.TempDir(), "restored.db"), laterPlan(nil))
	must(care.Restore(background, upgraded.Path(), bytes.NewReader(archive), upgraded.file.Plan))
	if !maps.Equal(stories(t, upgraded), want) {
		t.Error("an old archive was not upgraded")
	}

	content := must(os.ReadFile(s.Path()))
	for i, err := range []error{
		errorOf(Open(s.Path())), errorOf(Migrate(background, s.Path())), s.Drop(background, "sweep"),
		errorOf(Repair(background, s.Path(), s.Path()+".repaired")),
		errorOf(Restore(background, s.Path(), bytes.NewReader(archive))),
		errorOf(Restore(background, s.Path()+".other", bytes.NewReader(archived(t, later)))),
	} {
		if !errors.Is(err, ErrNewerFormat) {
			t.Errorf("case %d of a newer format gave %v", i, err)
		}
	}
	if !bytes.Equal(content, must(os.ReadFile(s.Path()))) {
		t.Error("a store of a newer format was touched")
	}
}

// Records of each size from a sixth of a page to five pages are hard on a B+ tree in some way.
func TestCompactIsTightAndNeverGrowsAFile(t *testing.T) {
	r := rand.NewChaCha8([32]byte{})
	for _, size := range []int{0, 700, 1400, 2100, 4200, 16_500, 66_000} {
		s := testStore(t, history.DefaultTuning)
		d := must(s.Import(background, "d", timed(1, 40, workload.Open), Origin{}))
		ok(t, d.data.Update(background, func(tx layout.Tx) error {
			h := must(history.In(tx))
			for ; size > 0 && h.Header.Runs*int64(size) < 4<<20; h.Header.Runs++ {
				input := make([]byte, size)
				must(r.Read(input))
				ok(t, tx.Put(layout.NextStamp(0), snapshot.Encode(&snapshot.Run{Input: string(input), Finished: true}, h.Header.Runs)))
			}
			return tx.Put(layout.NextStamp(0), snapshot.Encode(&h.Header, 0))
		}))
		records := must(s.Archive(background, io.Discard))[0].Bytes
		for range 2 {
			if counted := must(d.Info(background)).Bytes; counted != records {
				t.Errorf("%d bytes in records of %d are counted as %d", records, size, counted)
			}
			before, report := must(os.Stat(s.Path())).Size(), must(s.Compact(background))
			after := must(os.Stat(s.Path())).Size()
			if report != (CompactReport{before, after}) || after > before || after > records+records/10+64<<10 {
				t.Errorf("%d bytes in records of %d: %+v, and a file of %d", records, size, report, after)
			}
		}
		switchOn(t, d, "random", 10)
	}
}

func TestCompactPacksManySmallDatasets(t *testing.T) {
	s, records := testStore(t, history.DefaultTuning), int64(0)
	for i := range 80 {
		d := must(s.Import(background, fmt.Sprint(i), workload.Filtration("churn", 500+30*i, 1), Origin{}))
		records += must(d.Info(background)).Bytes
	}
	if report := must(s.Compact(background)); report.After > records+records/5+256<<10 {
		t.Errorf("%d bytes of records: %+v", records, report)
	}
	switchOn(t, must(s.Dataset(background, "70")), "random", 10)
	ok(t, s.Drop(background, "71"))
}

func TestADatasetMayComeAndGoDuringACompaction(t *testing.T) {
	s := testStore(t, tight)
	fill(t, s)
	other := must(Open(s.Path()))
	var want map[string]string
	defer func() { fault.Hook = nil }()
	for _, at := range []string{"pack", "open"} {
		for _, name := range []string{"big", "brief"} {
			must(s.Import(background, name, workload.Filtration("churn", 50_000, 1), Origin{}))
		}
		ok(t, s.Drop(background, "big"))
		isPacking := false
		fault.Hook = func(step string) error {
			isPacking = isPacking || step == "pack"
			if isPacking && step == at {
				fault.Hook = nil
				series, frames := randomSeries(0, 5)
				importSeries(t, other, at, series, frames)
				switchOn(t, must(other.Dataset(background, "zigzag")), "random", 300)
				must(must(other.Dataset(background, "fork")).Tag(background, at, Head()))
				ok(t, other.Drop(background, "brief"))
				want = stories(t, other)
			}
			return nil
		}
		if report := must(s.Compact(background)); report.After == report.Before || !maps.Equal(stories(t, s), want) || formatOf(t, s) != 2 {
			t.Errorf("changes at the step %q: %+v, or another history", at, report)
		}
	}
}

func TestAStoreMayBeMadeThroughADanglingLink(t *testing.T) {
	source := testStore(t, tight)
	fill(t, source)
	for name, create := range map[string]func(string) error{
		"import": func(path string) error {
			return errorOf(must(OpenOrCreate(path)).Import(background, "d", Filtration{}, Origin{}))
		},
		"restore": func(path string) error {
			return errorOf(Restore(background, path, bytes.NewReader(archived(t, source))))
		},
		"repair": func(path string) error { return errorOf(Repair(background, source.Path(), path)) },
	} {
		target, link := filepath.Join(t.TempDir(), "store.db"), filepath.Join(t.TempDir(), "link.db")
		ok(t, errors.Join(os.Symlink(target, link), create(link)))
		if len(must(must(Open(target)).List(background))) == 0 {
			t.Errorf("%s left an empty store", name)
		}
	}
}
