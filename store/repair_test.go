package store

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"syscall"
	"testing"

	"github.com/vinestore/vinestore/internal/fault"
	"github.com/vinestore/vinestore/internal/wholefile"
	"github.com/vinestore/vinestore/snapshot"
	"github.com/vinestore/vinestore/store/internal/boltfile"
	"github.com/vinestore/vinestore/store/internal/history"
	"github.com/vinestore/vinestore/store/internal/layout"
	"github.com/vinestore/vinestore/testdata/workload"
)

// A life puts a store through random imports, runs, drops, compactions and restores.
type life struct {
	*testing.T
	*Store
	random *rand.Rand
	// more adds versions to a dataset, by its name.
	more map[string]func(*Dataset)
}

func lived(t *testing.T, seed int) *Store {
	l := life{t, uncheckedStore(t, tight), rand.New(rand.NewPCG(uint64(seed), 5)), map[string]func(*Dataset){}}
	l.begin()
	for range 14 {
		name := slices.Sorted(maps.Keys(l.more))[l.random.IntN(len(l.more))]
		d := must(l.Dataset(background, name))
		switch l.random.IntN(12) {
		case 0, 1, 2:
			l.begin()
		case 3:
			if fork := l.freeName(); fork != "" {
				must(d.Fork(background, fork, Head()))
				l.more[fork] = l.more[name]
			}
		case 4:
			if len(l.more) > 1 {
				ok(t, l.Drop(background, name))
				delete(l.more, name)
			}
		case 5:
			l.move(name)
		default:
			l.more[name](d)
			must(d.Tag(background, fmt.Sprint("t", l.random.Uint32()), Head()))
		}
	}
	if seed%2 == 0 {
		l.move(slices.Sorted(maps.Keys(l.more))[0])
	}
	return l.Store
}

// freeName also returns names that have been dropped.
func (l life) freeName() string {
	for _, name := range []string{"a", "b", "c", "d"} {
		if l.more[name] == nil {
			return name
		}
	}
	return ""
}

func (l life) begin() {
	name, seed := l.freeName(), l.random.IntN(1000)
	switch {
	case name == "":
	case seed%5 < 2:
		rows := newRowSource(uint64(seed))
		l.more[name] = func(d *Dataset) {
			appendTo(d, appendTunings[seed/5%len(appendTunings)], rows, 1+l.random.IntN(8))
			switchOn(l.T, d, "random", l.random.IntN(4)/3*20)
		}
		l.more[name](must(l.Import(background, name, joined(Filtration{}, rows.next(20)), Origin{})))
	case seed%3 == 0:
		series, frames := randomSeries(seed/3, 30)
		importSeries(l.T, l.Store, name, series, frames[:3])
		l.more[name] = func(d *Dataset) {
			must(d.RunSeries(background, eachOf(frames[l.random.IntN(15):][:l.random.IntN(15)], io.EOF), RunOptions{}))
		}
	case seed%2 == 0:
		must(l.Import(background, name, timed(uint64(seed), 30, workload.Open), Origin{Rows: []byte("rows")}))
		l.more[name] = func(d *Dataset) {
			if l.random.IntN(2) == 0 {
				must(d.Update(background, Update{Filtration: timed(uint64(seed), 30+l.random.IntN(9), workload.Open), Label: "update"}))
			}
			switchOn(l.T, d, workload.Patterns[l.random.IntN(2)], l.random.IntN(200))
		}
	default:
		g, frames := workload.Traffic(5, 20, uint64(seed))
		g.Extended = seed%4 == 1
		_, _, err := l.ImportSweep(background, name, g, Origin{}, eachOf(frames[:2], io.EOF), RunOptions{})
		ok(l.T, err)
		l.more[name] = func(d *Dataset) {
			must(d.RunSweep(background, eachOf(frames[l.random.IntN(18):][:2], io.EOF), RunOptions{}))
		}
	}
}

// appendTo makes a few appends, with settings of their own.
func appendTo(d *Dataset, settings history.Tuning, rows *rowSource, count int) {
	appender := must((&Dataset{store: &Store{file: d.store.file, tuning: settings}, data: d.data}).Appender(background))
	for i := range count {
		must(appender.Append(background, Append{Addition: rows.next(6), Label: fmt.Sprint("piece ", i)}))
	}
}

// move gives records a new place and leaves them their stamps.
func (l life) move(name string) {
	switch l.random.IntN(4) {
	case 0:
		must(l.Compact(background))
	case 1:
		compactByTransactions(l.T, l.Store)
	case 2:
		archive := archived(l.T, l.Store, name)
		ok(l.T, l.Drop(background, name))
		must(Restore(background, l.Path(), bytes.NewReader(archive)))
	default:
		archive := archived(l.T, l.Store)
		ok(l.T, os.Remove(l.Path()))
		must(Restore(background, l.Path(), bytes.NewReader(archive)))
	}
}

// compactByTransactions compacts as the first release did, which leaves an empty catalog
// in a free page, later than every record.
func compactByTransactions(t *testing.T, s *Store) {
	unpublished := must(wholefile.Replace(s.Path()))
	defer unpublished.Discard()
	compacted := must(layout.NewUnpublished(background, unpublished, s.file.Plan))
	var copies []*layout.Dataset
	for _, d := range must(s.file.LookUp(background)) {
		copies = append(copies, &layout.Dataset{Store: compacted, Name: d.Name, ID: d.ID})
		ok(t, d.CopyTo(background, copies[len(copies)-1]))
	}
	ok(t, compacted.Update(background, func(tx *boltfile.Tx) error { return compacted.Publish(tx, copies...) }))
	ok(t, unpublished.Publish())
}

// A victim is a sound store with all that it says.
type victim struct {
	content  []byte
	datasets []*layout.Dataset
	records  map[string][]snapshot.Record
	versions map[string]map[int64]string
}

func victimOf(t *testing.T, s *Store) victim {
	v := victim{must(os.ReadFile(s.Path())), must(s.file.LookUp(background)), map[string][]snapshot.Record{}, allPictures(t, s)}
	for _, d := range v.datasets {
		for r, err := range must(d.Export(background)).All(background) {
			ok(t, err)
			v.records[d.Name] = append(v.records[d.Name], r)
		}
	}
	return v
}

// survivor returns a dataset that lacks the records which hold versions and are not intact in
// a file. Whatever can be read from it has survived. No code of the repair has a say in this.
func (v victim) survivor(t *testing.T, name string, damaged []byte) *Dataset {
	isIntact := func(r snapshot.Record) bool { return bytes.Contains(damaged, r.Seal()) }
	records := v.records[name]
	var header snapshot.Header
	ok(t, snapshot.Decode(records[0], &header))
	s := uncheckedStore(t, tight)
	must(s.Import(background, "first", Filtration{}, Origin{}))
	l := layout.Loader{Dataset: must(s.file.NewDataset(background, "survivor"))}
	for _, r := range records {
		keep := isIntact(r)
		switch r.Kind {
		case snapshot.KindHeader, snapshot.KindTags, snapshot.KindRun, snapshot.KindOrigin:
			keep = true
		case snapshot.KindFrames: // only those of a sweep hold more than labels
			keep = keep || kindOf(header) != KindSweep && kindOf(header) != KindExtended
		case snapshot.KindSnapshot: // a reader then starts from an earlier one
			base := must(snapshot.DecodePlace(r)).Base
			keep = keep && slices.ContainsFunc(records, func(f snapshot.Record) bool { return f.Kind == snapshot.KindFiltration && f.Key == base && isIntact(f) })
		}
		if keep {
			ok(t, l.Add(background, r))
		}
	}
	ok(t, l.Publish(background))
	return &Dataset{store: s, data: l.Dataset}
}

// judge repairs a file, of which only the bytes in readable can be read. It requires every version
// that survives there to be saved and right, and returns how many were saved and how many lost.
func (v victim) judge(t *testing.T, path string, readable []byte) (saved, lost int) {
	report, err := Repair(background, path, path+".repaired")
	got := map[string]map[int64]string{}
	if _, absent := os.Stat(path + ".repaired"); !errors.Is(err, ErrDamaged) || absent == nil {
		ok(t, err)
		repaired := must(Open(path + ".repaired"))
		checkDeeply(t, repaired)
		if got = allPictures(t, repaired); len(got) == 0 || len(got) > len(v.datasets) && len(report.Notes) == 0 {
			t.Errorf("%d datasets became %d, and the report is %+v", len(v.datasets), len(got), report)
		}
	}
	for _, d := range v.datasets {
		versions, unnamed := got[fmt.Sprintf("recovered-%016x", d.ID)]
		if !unnamed {
			versions = got[d.Name]
		}
		var survivor *Dataset
		for version, want := range v.versions[d.Name] {
			if picture, isSaved := versions[version]; isSaved && picture == want {
				saved++
				continue
			} else if isSaved && len(report.Notes) == 0 { // else a dropped dataset may have had the name
				t.Fatalf("%s: version %d is wrong", d.Name, version)
			}
			lost++
			if survivor == nil {
				survivor = v.survivor(t, d.Name, readable)
			}
			if _, err := survivor.Read(background, AtVersion(version)); err == nil {
				t.Fatalf("%s: version %d has survived and is not saved; the report is %+v", d.Name, version, report)
			}
		}
	}
	return saved, lost
}

func TestRepairOfDamageSavesAllThatSurvives(t *testing.T) {
	const trialsOfAStore = 16
	var v victim
	saved, lost := 0, 0
	for seed := range *corruptions {
		if n := seed / trialsOfAStore; seed%trialsOfAStore == 0 && n%10 == 3 {
			v = victimOf(t, must(Open(copyOf(t, must(os.ReadFile(filepath.Join(formatFolder(1), "store.bolt")))))))
		} else if seed%trialsOfAStore == 0 {
			v = victimOf(t, lived(t, n))
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			damaged := corrupt(v.content, seed)
			for again := 1; again <= seed%5 && len(bytes.TrimRight(damaged, "\x00")) > 0; again++ {
				damaged = corrupt(damaged, seed*7+again*3)
			}
			s, l := v.judge(t, copyOf(t, damaged), damaged)
			saved, lost = saved+s, lost+l
		})
	}
	t.Logf("%d damaged files: %d versions saved, and %d lost with their records", *corruptions, saved, lost)
}

// The catalog is lost, and all that is left of it is older than the datasets' place in the file.
func TestRepairAfterACompactionOrARestore(t *testing.T) {
	for name, move := range map[string]func(*Store){
		"compact":         func(s *Store) { must(s.Compact(background)) },
		"by transactions": func(s *Store) { compactByTransactions(t, s) },
		"restore": func(s *Store) {
			archive := archived(t, s, "sweep")
			ok(t, s.Drop(background, "sweep"))
			must(Restore(background, s.Path(), bytes.NewReader(archive)))
		},
	} {
		s := testStore(t, tight)
		fill(t, s)
		must(s.Import(background, "dropped", timed(1, 40, workload.Open), Origin{}))
		ok(t, s.Drop(background, "dropped"))
		move(s)
		content, want := must(os.ReadFile(s.Path())), stories(t, s)
		catalog := slices.MaxFunc(slices.Collect(snapshot.Carve(content)), func(a, b snapshot.Record) int { return int(a.Stamp - b.Stamp) })
		catalog.Payload[0] ^= 1
		path := copyOf(t, content)
		must(Repair(background, path, path+".repaired"))
		if catalog.Kind != snapshot.KindCatalog || !maps.Equal(stories(t, must(Open(path+".repaired"))), want) {
			t.Errorf("%s: the repaired store differs", name)
		}
	}
}

// A power cut can leave all pages of a commit on disk, but for the one that completes it.
func TestRepairIgnoresACommitThatWasNotCompleted(t *testing.T) {
	for name, change := range map[string]func(*Store, *Dataset){
		"drop":   func(s *Store, d *Dataset) { ok(t, s.Drop(background, d.Name())) },
		"import": func(s *Store, _ *Dataset) { must(s.Import(background, "new", Filtration{}, Origin{})) },
		"untag":  func(_ *Store, d *Dataset) { ok(t, d.Untag(background, "before")) },
		"switch": func(_ *Store, d *Dataset) { switchOn(t, d, "random", 300) },
	} {
		s := testStore(t, tight)
		fill(t, s)
		s.tuning.CommitEvery = 1 << 60
		before, want := must(os.ReadFile(s.Path())), stories(t, s)
		change(s, must(s.Dataset(background, "zigzag")))
		content := must(os.ReadFile(s.Path()))
		copy(content, before[:2*os.Getpagesize()])
		path := copyOf(t, content)
		must(Repair(background, path, path+".repaired"))
		if !maps.Equal(stories(t, must(Open(path+".repaired"))), want) {
			t.Errorf("%s: the repaired store is not the committed one", name)
		}
	}
}

// The snapshot of a failed commit belongs to a history that never was.
func TestRepairStartsFromNoSnapshotOfAFailedCommit(t *testing.T) {
	s := testStore(t, tight)
	d := must(s.Import(background, "d", timed(1, 40, workload.Open), Origin{}))
	before := must(os.ReadFile(s.Path()))
	switchOn(t, d, "slide", 1000)
	var content []byte
	for r := range snapshot.Carve(must(os.ReadFile(s.Path()))) {
		if r.Kind == snapshot.KindSnapshot {
			content = append(content, r.Seal()...)
		}
	}
	ok(t, os.WriteFile(s.Path(), before, 0))
	switchOn(t, d, "random", 1000)
	v := victimOf(t, s)
	content = append(must(os.ReadFile(without(t, s, "d", func(r snapshot.Record) bool {
		return r.Kind == snapshot.KindSnapshot && r.Key > 0 || r.Kind == snapshot.KindJournal && r.Key > 100
	}))), content...)
	if saved, _ := v.judge(t, copyOf(t, content), content); saved < 100 {
		t.Errorf("%d versions were saved", saved)
	}
}

func TestRepairPassesOverAnUnreadablePage(t *testing.T) {
	s := testStore(t, tight)
	fill(t, s)
	must(s.Compact(background))
	v, size := victimOf(t, s), os.Getpagesize()
	defer func() { fault.ReadHook = nil }()
	for page := range len(v.content) / size {
		path, readable := copyOf(t, v.content), bytes.Clone(v.content)
		clear(readable[page*size:][:size])
		fault.ReadHook = func(name string, from, until int64) error {
			if name == path && from < int64((page+1)*size) && int64(page*size) < until {
				return &fs.PathError{Op: "read", Path: path, Err: syscall.EIO}
			}
			return nil
		}
		if saved, _ := v.judge(t, path, readable); saved == 0 {
			t.Errorf("page %d: nothing was saved", page)
		}
	}
}

func TestRepairSweepsAgainWhereTheJournalIsLost(t *testing.T) {
	s := testStore(t, tight)
	fill(t, s)
	for _, every := range []int64{1, 3} {
		path := without(t, s, "sweep", func(r snapshot.Record) bool { return r.Kind == snapshot.KindJournal && r.Key%every == 0 })
		must(Repair(background, path, path+".repaired"))
		if !maps.Equal(stories(t, must(Open(path+".repaired"))), stories(t, s)) {
			t.Errorf("without one block in %d, the repaired store differs", every)
		}
	}
}
