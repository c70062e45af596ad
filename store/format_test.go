package store

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/vinestore/vinestore/migrations"
	"github.com/vinestore/vinestore/snapshot"
	"github.com/vinestore/vinestore/testdata/workload"
)

var writeFormat = flag.Bool("write-format", false, "write the files of the present format, if testdata has none")

func formatFolder(format int) string {
	return filepath.Join("..", "testdata", fmt.Sprint("format", format))
}

// Every release must pass this test on the files of every format, as they were written.
func TestEveryReleasedFormatOpensWhole(t *testing.T) {
	for format := 1; format <= migrations.Released().Format(); format++ {
		folder := formatFolder(format)
		if _, err := os.Stat(folder); err != nil && *writeFormat {
			writeFormatFiles(t, folder)
		}
		content, want := must(os.ReadFile(filepath.Join(folder, "store.bolt"))), must(os.ReadFile(filepath.Join(folder, "answers.txt")))
		kinds := map[snapshot.Kind]bool{}
		for r := range snapshot.Carve(content) {
			kinds[r.Kind] = true
		}
		for kind := range snapshot.Kind(math.MaxUint8) {
			if belongs := kind.Format() > 0 && kind.Format() <= format; kinds[kind] != belongs {
				t.Errorf("format %d: the store has the kinds %v", format, slices.Sorted(maps.Keys(kinds)))
			}
		}
		opened, restored := copyOf(t, content), filepath.Join(t.TempDir(), "restored.db")
		must(Restore(background, restored, bytes.NewReader(must(os.ReadFile(filepath.Join(folder, "archive.vine"))))))
		for _, path := range []string{opened, restored} {
			s := must(Open(path))
			if got := releasedAnswers(t, s); got != string(want) {
				t.Errorf("format %d: %s answers\n%s", format, filepath.Base(path), got)
			}
			goOnWriting(t, s)
			if format >= 2 {
				goOnWithFormat2(t, s)
			}
			if format >= 3 {
				goOnWithFormat3(t, s)
			}
			checkDeeply(t, s)
		}
	}
}

// releasedAnswers describes a store: the head of each small dataset in full, and all
// versions by a hash. Its wording is part of the stored answers.
func releasedAnswers(t *testing.T, s *Store) string {
	var b strings.Builder
	for _, info := range must(s.List(background)) {
		d := must(s.Dataset(background, info.Name))
		origin := must(d.Origin(background))
		fmt.Fprintf(&b, "dataset %s: %s, head %d, dates %v, lost %v\n", info.Name, info.Kind, info.Head, info.Dates, info.Lost)
		fmt.Fprintf(&b, "origin %q %q %q\n", origin.Input, origin.Options, origin.Rows)
		for _, run := range must(d.Runs(background)) {
			fmt.Fprintf(&b, "run %s %q %d %d %d %v\n", run.Kind, run.Input, run.From, run.To, run.Items, run.Finished)
		}
		for _, frame := range must(d.Frames(background)) {
			fmt.Fprintf(&b, "frame %d %d %q\n", frame.Number, frame.Version, frame.Label)
		}
		for _, tag := range must(d.Tags(background)) {
			v := must(d.Read(background, AtTag(tag.Name)))
			fmt.Fprintf(&b, "tag %s %d %g\n", tag.Name, tag.Version, v.Frame)
			if info.Kind == KindSeries {
				// A moment is followed anew, and must keep to the way that the stored vines took.
				fmt.Fprintf(&b, "%x\n", sha256.Sum256([]byte(picture(v))))
			}
		}
		all, hash := pictures(t, d), sha256.New()
		for _, version := range slices.Sorted(maps.Keys(all)) {
			hash.Write([]byte(all[version]))
		}
		fmt.Fprintf(&b, "%d versions %x\n", len(all), hash.Sum(nil))
		if info.Events < 100 {
			fmt.Fprintf(&b, "%s\n", all[info.Head])
		}
		b.WriteString("\n")
	}
	return b.String()
}

// The unfinished runs of the stored files stopped before the last item of these inputs.
var (
	unfinishedSwitches = slices.Repeat([]int32{0}, 41)
	unfinishedFrames   = []Frame{
		{Label: "start", Values: []float64{3, 1.5, -2}}, {Carriers: []int32{2}, Values: []float64{4}}, {Label: "end", Values: []float64{0, 0, 1}},
	}
)

func goOnWriting(t *testing.T, s *Store) {
	resume := RunOptions{Resume: true}
	if run := must(must(s.Dataset(background, "dated")).RunSwitches(background, batches(unfinishedSwitches, 9, io.EOF), resume)); run.Skipped != 40 {
		t.Errorf("resuming the switches gave %+v", run)
	}
	if run := must(must(s.Dataset(background, "edges")).RunSweep(background, eachOf(unfinishedFrames, io.EOF), resume)); run.Skipped != 2 {
		t.Errorf("resuming the sweep gave %+v", run)
	}
	switchOn(t, must(s.Dataset(background, "zigzag")), "random", 200)
}

// unfinishedDays is such an input too.
var unfinishedDays = []SeriesFrame{
	{Frame: Frame{Label: "mon", Values: []float64{2}}, Names: []string{"a", "é"}, Edges: [][2]int32{{0, 1}}},
	{Frame: Frame{Label: "tue", Values: []float64{3, 1.5}}, Names: []string{"b", "a", "é"}, Edges: [][2]int32{{0, 1}, {2, 1}}},
	{Frame: Frame{Label: "wed"}},
}

func goOnWithFormat2(t *testing.T, s *Store) {
	if run := must(must(s.Dataset(background, "days")).RunSeries(background, eachOf(unfinishedDays, io.EOF), RunOptions{Resume: true})); run.Skipped != 2 {
		t.Errorf("resuming the series gave %+v", run)
	}
	must(must(s.Dataset(background, "growing")).Append(background, lateRows))
}

func goOnWithFormat3(t *testing.T, s *Store) {
	for name, seed := range map[string]int{"filled series": filledSeed + 5, "vineless": vinelessSeed + 2, "filled images": shapeSeed + filledSeed} {
		_, frames := randomSeries(seed, 3)
		must(must(s.Dataset(background, name)).RunSeries(background, eachOf(frames, io.EOF), RunOptions{}))
	}
	switchOn(t, must(s.Dataset(background, "filled")), "random", 20)
}

func addFormat2(t *testing.T, s *Store) {
	fillFormat2(t, s)
	for name, seed := range map[string]int{"masked": 8, "extended edges": 3} {
		series, frames := randomSeries(seed, 12)
		must(importSeries(t, s, name, series, frames).Tag(background, "between", AtFrame(1.75)))
	}
	series, frames := workload.Series("levels", 24, 2, 1) // its cores are cut, at instants too
	tied := importSeries(t, s, "tied", series, []SeriesFrame{{Frame: frames[0]}, {Frame: frames[1]}})
	must(tied.Tag(background, "between", AtFrame(0.75)))
	at := 1.0
	days := Series{Graph: Graph{OnEdges: true}, Changing: true, VerticesAt: &at}
	if _, _, err := s.ImportSeries(background, "days", days, Origin{}, eachOf(unfinishedDays[:2], errBroken), RunOptions{}); !errors.Is(err, errBroken) {
		t.Fatal(err)
	}
}

func writeFormatFiles(t *testing.T, folder string) {
	s := uncheckedStore(t, tight)
	fill(t, s)
	switchOn(t, must(s.Import(background, "repaired", timed(3, 30, workload.UpDown), Origin{})), "slide", 200)
	damaged := without(t, s, "repaired", func(r snapshot.Record) bool { return r.Kind == snapshot.KindJournal && r.Key == 0 })
	must(Repair(background, damaged, damaged+".repaired"))
	s = must(Open(damaged + ".repaired"))

	must(s.Import(background, "large", workload.Filtration("standard", 7000, 1), Origin{})) // its record gets a bucket
	var b Builder
	for i, cell := range []Cell{{U: "Ångström"}, {U: "=1+1"}, {U: "=1+1", V: "Ångström"}} {
		b.Add(cell, 1700000000+float64(i))
	}
	f := b.Filtration()
	f.Dates = true
	_, switchErr := must(s.Import(background, "dated", f, Origin{})).RunSwitches(background, batches(unfinishedSwitches[:40], 9, errBroken), RunOptions{})
	g := Graph{Names: []string{"a", "b", "c"}, Edges: [][2]int32{{0, 1}, {2, 1}, {0, 2}}, OnEdges: true, Descending: true}
	_, _, sweepErr := s.ImportSweep(background, "edges", g, Origin{}, eachOf(unfinishedFrames[:2], errBroken), RunOptions{})
	if !errors.Is(switchErr, errBroken) || !errors.Is(sweepErr, errBroken) {
		t.Fatal(switchErr, sweepErr)
	}
	addFormat2(t, s)
	fillFormat3(t, s)
	must(s.Compact(background))
	ok(t, errors.Join(os.Mkdir(folder, 0o777),
		os.WriteFile(filepath.Join(folder, "store.bolt"), must(os.ReadFile(s.Path())), 0o666),
		os.WriteFile(filepath.Join(folder, "archive.vine"), archived(t, s), 0o666),
		os.WriteFile(filepath.Join(folder, "answers.txt"), []byte(releasedAnswers(t, s)), 0o666)))
}
