package processtest

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"

	"go.etcd.io/bbolt"
)

// partsOf cuts a file into eight parts of whole lines.
func partsOf(t testing.TB, path string) (parts [][]byte) {
	lines := slices.Collect(bytes.Lines(contentOf(t, path)))
	for part := range slices.Chunk(lines, len(lines)/8+1) {
		parts = append(parts, slices.Concat(part...))
	}
	return parts
}

// head returns that of the dataset d, or -1 if there is none.
func (s site) head() int64 {
	if _, code := s.try("info", "d"); code == 3 {
		return -1
	}
	return s.info("d").Head
}

// resumeUntilDone kills a resumed command again and again, each time after it has stored more. The store
// must be sound and no further back after each kill, and in the end equal to the unbroken run's. The
// command reads the parts from its standard input, and no run so far has had more than the first.
func (k *killer) resumeUntilDone(s, unbroken site, parts [][]byte, args ...string) {
	for given := 2; given+1 < len(parts); given += 2 {
		before, v := s.head(), k.start(s, args...)
		v.feed(slices.Concat(parts[:given]...))
		v.await("it stored more", func() bool { return s.head() > before })
		seen := s.head()
		v.killInCommit(parts[given])
		s.run("check")
		if head := s.head(); head < seen || head >= unbroken.head() {
			s.Fatalf("the head was at %d before the kill and is at %d, of %d", seen, head, unbroken.head())
		}
	}
	last := s.command(args...)
	last.Stdin = bytes.NewReader(slices.Concat(parts...))
	if err := last.Run(); err != nil {
		s.Fatalf("%v: %v: %s", args, err, &last.stderr)
	}
	s.run("check", "--deep")
	got, want := s.info("d"), unbroken.info("d")
	if got.Head != want.Head || got.Frames != want.Frames || s.samples("d", got.Head) != unbroken.samples("d", want.Head) {
		s.Fatalf("the resumed history, %+v, differs from the unbroken one, %+v", got, want)
	}
}

// killOnceBegun kills a command once its first part has made or changed the dataset d.
func (k *killer) killOnceBegun(s site, first []byte, args ...string) {
	before, v := s.head(), k.start(s, args...)
	v.feed(first)
	v.await("its first commit", func() bool { return s.head() > before })
	v.kill()
}

func TestKilledSwitchesResume(t *testing.T) {
	events, switches, _ := zigzagFiles(t, "ring", 20_000, "random", 1_000_000)
	unbroken, k := newSite(t), newKiller()
	unbroken.run("import", "d", events)
	unbroken.run("switch", "d", "--file", switches)
	for k.count < *kills {
		s := newSite(t)
		s.run("import", "d", events)
		k.resumeUntilDone(s, unbroken, partsOf(t, switches), "switch", "d", "--file", "-", "--resume")
	}
}

func TestKilledSweepsResume(t *testing.T) {
	graph, values := trafficFiles(t, 120, 600)
	unbroken, k, parts := newSite(t), newKiller(), partsOf(t, values)
	unbroken.run("import", "d", graph, "--values", values, "--extended")
	for k.count < *kills {
		s := newSite(t)
		k.killOnceBegun(s, parts[0], "import", "d", graph, "--values", "-", "--extended")
		k.resumeUntilDone(s, unbroken, parts, "sweep", "d", "-", "--resume")
	}
}

// hasFormat asks migrate for the store's format number.
func (s site) hasFormat(number int) bool {
	return strings.Contains(s.run("migrate"), fmt.Sprint("has format ", number))
}

// killAroundRaise kills a command whose first commit raises the store's format: before that commit, in
// it, and if that left nothing, after it. The command can store nothing until it has a second line.
func (k *killer) killAroundRaise(s site, first []byte, args ...string) {
	head, old := s.head(), s.samples("old", 0)
	isRaised := func() bool {
		raised := !s.hasFormat(1)
		if raised != (s.head() > head) || s.samples("old", 0) != old {
			s.Fatalf("the format does not fit the head, %d, or the other dataset has changed", s.head())
		}
		return raised
	}
	v := k.start(s, args...)
	v.feed(first[:bytes.IndexByte(first, '\n')+1])
	v.awaitReading()
	v.kill()
	if isRaised() {
		s.Fatal("the kill that was to come before the format is raised came after")
	}
	k.start(s, args...).killInCommit(first)
	if !isRaised() {
		k.killOnceBegun(s, first, args...)
	}
	if !isRaised() {
		s.Fatal("no kill came after the format was raised")
	}
}

func TestKilledSeriesResume(t *testing.T) {
	events, _, _ := zigzagFiles(t, "contacts", 1000, "random", 0)
	graph, values := trafficFiles(t, 200, 800)
	for _, flags := range [][]string{nil, {"--fill"}, {"--no-vines"}} {
		importOf := func(path string) []string { return append([]string{"import", "d", graph, "--frames", path}, flags...) }
		unbroken, k, parts := newSite(t), newKiller(), partsOf(t, values)
		unbroken.run(importOf(values)...)
		for k.count < *kills {
			s := newSite(t)
			s.run("import", "old", events)
			k.killAroundRaise(s, parts[0], importOf("-")...)
			k.resumeUntilDone(s, unbroken, parts, "sweep", "d", "-", "--resume")
		}
	}
}

// contactFile writes the rows "t u v" of a range of times, one for each.
func contactFile(t testing.TB, from, until int) string {
	const people = 300
	r, rows := rand.New(rand.NewPCG(uint64(from), 4)), []byte(nil)
	for now := from; now < until; now++ {
		u := r.IntN(people)
		rows = fmt.Appendf(rows, "%d %d %d\n", now, u, (u+1+r.IntN(people-1))%people)
	}
	return fileOf(t, rows)
}

func TestKilledAppendsResume(t *testing.T) {
	start := []string{"import", "d", contactFile(t, 0, 5000), "--format", "contacts", "--columns", "t,u,v", "--window", "400"}
	grow := func(path string) []string {
		return []string{"update", "d", path, "--append", "--every", "500", "--resume"}
	}
	rows := contactFile(t, 5000, 300_000)
	unbroken, k, parts := newSite(t), newKiller(), partsOf(t, rows)
	unbroken.run(start...)
	unbroken.run(grow(rows)...)
	for k.count < *kills {
		s := newSite(t)
		s.run(start...)
		s.run("fork", "d", "old")
		k.killAroundRaise(s, parts[0], grow("-")...)
		k.resumeUntilDone(s, unbroken, parts, grow("-")...)
	}
}

func TestKilledImportsLeaveAllOrNothing(t *testing.T) {
	events, _, _ := zigzagFiles(t, "churn", 100_000, "random", 0)
	unbroken, k := newSite(t), newKiller()
	unbroken.run("import", "d", events)
	want := unbroken.run("barcode", "d", "--format", "fzz")
	leftNothing := func(s site) bool {
		left, err := os.ReadDir(s.folder)
		s.check(err)
		// Elsewhere than on Linux, a draft has a name and may stay behind.
		if _, err := os.Stat(s.path("store.db")); err != nil && (len(left) == 0 || runtime.GOOS != "linux") {
			return true
		}
		s.run("check")
		if len(left) != 1 || s.run("barcode", "d", "--format", "fzz") != want {
			t.Fatalf("a killed import left %v, or another barcode", left)
		}
		return false
	}
	for k.count < *kills {
		v := k.start(newSite(t), "import", "d", "-")
		v.feed(contentOf(t, events))
		v.kill()
		if !leftNothing(v.site) {
			t.Fatal("an import was stored before its input ended")
		}
		untilHit(t, "while an import wrote its store", func() bool {
			v := k.start(newSite(t), "import", "d", events)
			wasWriting, wasKilled := v.watch(v.hasDraft), v.tryKill()
			return leftNothing(v.site) && wasWriting && wasKilled
		})
	}
}

func TestKilledCareLosesNothing(t *testing.T) {
	events, switches, _ := zigzagFiles(t, "contacts", 20_000, "random", 1_000_000)
	s, k := newSite(t), newKiller()
	s.run("import", "d", events)
	s.run("switch", "d", "--file", switches)
	graph, values := trafficFiles(t, 200, 100)
	s.run("import", "e", graph, "--frames", values, "--fill")
	archive := fileOf(t, []byte(s.run("archive", "-")))
	want := s.samples("d", 1_000_000)
	isWhole := func(after string) {
		s.run("check")
		if s.samples("d", 1_000_000) != want || !s.hasFormat(3) {
			t.Fatalf("after %s, the history or the format has changed", after)
		}
	}
	empty := func() {
		s.run("drop", "d")
		s.run("drop", "e")
		s.run("compact") // back to format 1, which the restore raises
	}
	// finishRestore reports whether a killed restore had added nothing.
	finishRestore := func() bool {
		_, d := s.try("info", "d")
		if _, e := s.try("info", "e"); d != e {
			t.Fatalf("after a killed restore, info exits %d for one dataset and %d for the other", d, e)
		}
		if d != 0 {
			s.run("restore", archive)
		}
		isWhole("a killed restore")
		return d != 0
	}
	for k.count < *kills {
		// While this reader has the store open, a compaction can write its copy but not put it in place.
		reader, err := bbolt.Open(s.path("store.db"), 0, &bbolt.Options{ReadOnly: true, Timeout: patience})
		s.check(err)
		v := k.start(s, "compact")
		v.await("it began its copy", v.hasDraft)
		v.kill()
		s.check(reader.Close())
		isWhole("a killed compaction")

		empty()
		v = k.start(s, "restore", "-")
		content := contentOf(t, archive)
		v.feed(content[:len(content)-1])
		v.await("it began to unpack", v.hasDraft)
		v.kill()
		if !finishRestore() {
			t.Fatal("a part of an archive was restored")
		}

		untilHit(t, "while a restore wrote to the store", func() bool {
			empty()
			isWritten := s.storeWatcher()
			v := k.start(s, "restore", archive)
			wasWriting, wasKilled := v.watch(isWritten), v.tryKill()
			return finishRestore() && wasWriting && wasKilled
		})
	}
}
