package store

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/klauspost/compress/zstd"

	"github.com/vinestore/vinestore/engine/timeline"
	"github.com/vinestore/vinestore/snapshot"
	"github.com/vinestore/vinestore/store/internal/layout"
)

var corruptions = flag.Int("corruptions", 48, "how many seeded corruptions of a store, and of an archive, to try")

// corrupt returns a damaged copy of a file. Most of a page is unused, so much of the
// damage is aimed at the starts of pages and at records.
func corrupt(content []byte, seed int) []byte {
	r := rand.New(rand.NewPCG(uint64(seed), 3))
	damaged := bytes.Clone(content)
	used := len(bytes.TrimRight(content, "\x00"))
	at := r.IntN(used)
	page := at / 4096 * 4096
	switch seed % 8 {
	case 0:
		return damaged[:at]
	case 1, 2, 3:
		damaged[min(page+r.IntN(1+r.IntN(160)), used-1)] ^= 1 << r.IntN(8)
	case 4, 5:
		for damaged[at] == 0 {
			at++
		}
		damaged[at] ^= 1 << r.IntN(8)
	case 6:
		clear(damaged[page:min(page+4096, used)])
	default:
		copy(damaged[page:min(page+4096, used)], content[r.IntN(used)/4096*4096:])
	}
	return damaged
}

// fillFormat2 adds two datasets that use every kind of record of format 2.
func fillFormat2(t testing.TB, s *Store) {
	series, frames := randomSeries(4, 30)
	must(importSeries(t, s, "series", series, frames).Tag(background, "between", AtFrame(20.5)))
	rows := newRowSource(1)
	appendTo(must(s.Import(background, "growing", joined(Filtration{}, rows.next(30)), Origin{})), appendTunings[0], rows, 20)
}

// lateRows come after all of those in fillFormat2.
var lateRows = Append{Addition: timeline.Addition{Names: []string{"0", "new"}, Spans: []timeline.Span{{U: 0, V: 1, Start: 900, End: 901}}}}

// answers asks a store for a sample of everything. It leaves out what is refused as damaged.
func answers(t *testing.T, path string) map[string]string {
	all := map[string]string{}
	keep := func(question string, err error, answer func() string) bool {
		if err == nil {
			all[question] = answer()
		} else if !errors.Is(err, ErrDamaged) {
			t.Errorf("%s: %v", question, err)
		}
		return err == nil
	}
	s, err := Open(path)
	if !keep("open", err, func() string { return "" }) {
		return all
	}
	infos, err := s.List(background)
	keep("list", err, func() string {
		for i := range infos {
			infos[i].Bytes = 0 // it counts whatever is there
		}
		return fmt.Sprint(infos)
	})
	for _, name := range []string{"zigzag", "fork", "sweep", "series", "growing", "filled", "filled series", "vineless", "filled images"} {
		d, err := s.Dataset(background, name)
		if !keep(name, err, func() string { return "" }) {
			continue
		}
		whens := map[string][]When{
			"zigzag":        {AtVersion(77), AtTag("before"), AtLabel("update 1"), AtVersion(280)},
			"sweep":         {AtFrame(1), AtTag("between"), AtFrame(3.25), AtLabel("hour 4")},
			"series":        {AtFrame(9), AtTag("between"), AtLabel("day 17")},
			"filled series": {AtFrame(3), AtTag("between")},
			"growing":       {AtVersion(7), AtLabel("piece 14")},
		}[name]
		for _, when := range append(whens, AtVersion(0), Head()) {
			v, err := d.Read(background, when)
			keep(fmt.Sprint(name, when), err, func() string { return picture(v) })
		}
		tags, err := d.Tags(background)
		keep(name+" tags", err, func() string { return fmt.Sprint(tags) })
		runs, err := d.Runs(background)
		keep(name+" runs", err, func() string { return fmt.Sprint(runs) })
		frames, err := d.Frames(background)
		keep(name+" frames", err, func() string { return fmt.Sprint(frames) })
		_, err = d.Tag(background, "written", AtVersion(0))
		keep(name+" write", err, func() string { return "" })
		switch name {
		case "series":
			_, more := randomSeries(4, 3)
			_, err = d.RunSeries(background, eachOf(more, io.EOF), RunOptions{})
		case "growing":
			_, err = d.Append(background, lateRows)
		default:
			continue
		}
		var v *Version
		if err == nil {
			v, err = d.Read(background, Head())
		}
		keep(name+" grown", err, func() string { return picture(v) })
	}
	return all
}

func TestDamageGivesARightAnswerOrSaysSo(t *testing.T) {
	source := testStore(t, tight)
	fill(t, source)
	fillFormat2(t, source)
	fillFormat3(t, source)
	content := must(os.ReadFile(source.Path()))
	want, versions := answers(t, copyOf(t, content)), allPictures(t, source)
	noticed, lost := 0, 0
	for seed := range *corruptions {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			damaged := corrupt(content, seed)
			path := copyOf(t, damaged)
			s, checkErr := Open(path)
			if checkErr == nil {
				_, checkErr = s.Check(background, CheckOptions{})
			}
			got := answers(t, copyOf(t, damaged))
			for question, answer := range got {
				if answer != want[question] {
					t.Errorf("%s: got %s, want %s", question, answer, want[question])
				}
			}
			if checkErr == nil && len(got) < len(want) || checkErr != nil && !errors.Is(checkErr, ErrDamaged) {
				t.Errorf("check gave %v, with %d of %d questions answered", checkErr, len(got), len(want))
			}
			if checkErr != nil {
				noticed++
				if checkRepair(t, path, versions) {
					lost++
				}
			}
		})
	}
	t.Logf("%d corruptions: %d noticed and repaired, %d with a loss", *corruptions, noticed, lost)
	if noticed < *corruptions/3 {
		t.Error("too little of the damage hit anything")
	}
}

func allPictures(t testing.TB, s *Store) map[string]map[int64]string {
	all := map[string]map[int64]string{}
	for _, info := range must(s.List(background)) {
		all[info.Name] = pictures(t, must(s.Dataset(background, info.Name)))
	}
	return all
}

// checkRepair requires that each version is right or is reported as lost, and returns
// whether any is lost. A loss can go unreported only where the report says that it may.
func checkRepair(t *testing.T, path string, want map[string]map[int64]string) (loss bool) {
	report, err := Repair(background, path, path+".repaired")
	if errors.Is(err, ErrDamaged) && !slices.ContainsFunc(report.Datasets, func(d RepairedDataset) bool { return d.Head >= 0 }) {
		return true
	}
	ok(t, err)
	repaired := must(Open(path + ".repaired"))
	checkDeeply(t, repaired)
	got := allPictures(t, repaired)
	for _, d := range report.Datasets {
		if want[d.Name] == nil && len(report.Notes) == 0 {
			t.Errorf("%q came from nowhere", d.Name)
		}
		for version, picture := range want[d.Name] {
			isLost := slices.ContainsFunc(d.Lost, func(s Span) bool { return s.First <= version && version <= s.Last })
			if saved, isSaved := got[d.Name][version]; isSaved && (isLost || saved != picture && !isSavedUnfilled(d)) {
				t.Fatalf("%s: version %d is wrong, or is said to be lost", d.Name, version)
			} else if !isSaved && !isLost && (len(d.Notes) == 0 || version <= d.Head) {
				t.Fatalf("%s: version %d is lost, and the report is %+v", d.Name, version, d)
			}
		}
	}
	return !maps.EqualFunc(got, want, maps.Equal)
}

// without returns a store's file with every copy of some records damaged.
func without(t *testing.T, s *Store, name string, unwanted func(snapshot.Record) bool) string {
	content, id := must(os.ReadFile(s.Path())), must(s.Dataset(background, name)).data.ID
	for r := range snapshot.Carve(content) {
		if r.Dataset == id && unwanted(r) {
			r.Payload[0] ^= 1
		}
	}
	return copyOf(t, content)
}

func TestRepairRebuildsEverySnapshot(t *testing.T) {
	s := testStore(t, tight)
	fill(t, s)
	for _, name := range []string{"zigzag", "sweep"} {
		path := without(t, s, name, func(r snapshot.Record) bool {
			return r.Kind == snapshot.KindSnapshot || r.Kind == snapshot.KindForests || r.Kind == snapshot.KindFiltration && r.Key > 0
		})
		must(Repair(background, path, path+".repaired"))
		if !maps.Equal(stories(t, must(Open(path+".repaired"))), stories(t, s)) {
			t.Errorf("%s differs after its repair", name)
		}
		if _, err := Repair(background, path, path+".repaired"); !errors.Is(err, ErrExists) {
			t.Errorf("a second repair to the same file gave %v", err)
		}
	}
}

func TestRepairSaysWhichVersionsAreLost(t *testing.T) {
	s := testStore(t, tight)
	fill(t, s)
	path := without(t, s, "zigzag", func(r snapshot.Record) bool {
		return r.Kind == snapshot.KindJournal && (r.Key == 0 || r.Key >= 294)
	})
	second := must(must(s.Dataset(background, "zigzag")).data.Batch(background, layout.Snapshots, 1, layout.MaxKey))[0].Key
	report := must(Repair(background, path, path+".repaired"))
	if got, want := report.Datasets[2].Lost, []Span{{First: 1, Last: second - 1}, {First: 295, Last: 324}}; !slices.Equal(got, want) {
		t.Fatalf("got %v, want %v", got, want)
	}
	repaired := must(Open(path + ".repaired"))
	d := must(repaired.Dataset(background, "zigzag"))
	if _, err := d.Read(background, AtVersion(second-1)); !errors.Is(err, ErrNotFound) {
		t.Errorf("a lost version gave %v", err)
	}
	if _, err := d.RunSwitches(background, batches([]int32{1}, 1, nil), RunOptions{Resume: true}); !errors.Is(err, ErrOtherInput) {
		t.Errorf("resuming a run that lost its end gave %v", err)
	}
	switchOn(t, d, "random", 10)
	copied := filepath.Join(t.TempDir(), "restored.db")
	must(Restore(background, copied, bytes.NewReader(archived(t, repaired))))
	if !maps.Equal(stories(t, must(Open(copied))), stories(t, repaired)) {
		t.Error("a history with a gap does not survive an archive")
	}
}

func TestEmptyAndForeignFiles(t *testing.T) {
	for _, content := range [][]byte{nil, []byte("t,u,v\n"), bytes.Repeat([]byte("text "), 5000)} {
		path := copyOf(t, content)
		for i, err := range []error{
			errorOf(Open(path)), errorOf(OpenOrCreate(path)), errorOf(Repair(background, path, path+".repaired")),
			errorOf(Restore(background, path+".restored", bytes.NewReader(content))),
		} {
			if !errors.Is(err, ErrDamaged) {
				t.Errorf("case %d of %.10q gave %v", i, content, err)
			}
		}
		if !bytes.Equal(must(os.ReadFile(path)), content) || len(must(os.ReadDir(filepath.Dir(path)))) != 1 {
			t.Errorf("%.10q was touched, or something was left beside it", content)
		}
	}
}

func TestDamagedArchivesAreRefusedWhole(t *testing.T) {
	s := testStore(t, tight)
	fill(t, s)
	fillFormat2(t, s)
	fillFormat3(t, s)
	archive, want, refused := archived(t, s), stories(t, s), 0
	for seed := range *corruptions {
		path := filepath.Join(t.TempDir(), "restored.db")
		_, err := Restore(background, path, bytes.NewReader(corrupt(archive, seed)))
		if _, absent := os.Stat(path); (errors.Is(err, ErrDamaged) || errors.Is(err, ErrNewerFormat)) && absent != nil {
			refused++
		} else if err != nil || !maps.Equal(stories(t, must(Open(path))), want) {
			t.Fatalf("seed %d: got %v, or another history", seed, err)
		}
	}
	t.Logf("%d corruptions: %d refused, the rest harmless", *corruptions, refused)
}

// Each record of this archive is sound, and so is its compression.
func TestAnArchiveThatLostADatasetIsRefused(t *testing.T) {
	s := testStore(t, tight)
	fill(t, s)
	const start = 22
	unpack := func(archive []byte) []byte { return must(must(zstd.NewReader(nil)).DecodeAll(archive[start:], nil)) }
	archive := archived(t, s)
	whole, part := unpack(archive), unpack(archived(t, s, "fork"))
	copy(part[len(part)-sha256.Size:], whole[len(whole)-sha256.Size:])
	forged := must(zstd.NewWriter(nil)).EncodeAll(part, archive[:start:start])
	if _, err := Restore(background, filepath.Join(t.TempDir(), "new.db"), bytes.NewReader(forged)); !errors.Is(err, ErrDamaged) {
		t.Errorf("got %v", err)
	}
}
