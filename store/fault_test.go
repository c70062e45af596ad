package store

import (
	"bytes"
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/vinestore/vinestore/internal/fault"
	"github.com/vinestore/vinestore/testdata/workload"
)

// failStep runs an operation whose nth write step fails, and reports whether it got that far.
func failStep(n int32, operation func() error) (reached bool, err error) {
	var steps atomic.Int32
	fault.Hook = func(string) error {
		if steps.Add(1) == n {
			return syscall.ENOSPC
		}
		return nil
	}
	defer func() { fault.Hook = nil }()
	err = operation()
	return steps.Load() >= n, err
}

// An operation works on a store and its dataset "zigzag".
type operation func(*Store, *Dataset) error

func restoring(archive []byte) operation {
	return func(s *Store, _ *Dataset) error {
		return errorOf(Restore(background, s.Path(), bytes.NewReader(archive)))
	}
}

func compacting(s *Store, _ *Dataset) error { return errorOf(s.Compact(background)) }

func repairing(s *Store, _ *Dataset) error {
	return errorOf(Repair(background, s.Path(), s.Path()+".new"))
}

// reportsTheHead requires that a run says what is on disk, however it ends.
func reportsTheHead(t *testing.T, name string, run func(*Dataset) (Run, error)) operation {
	return func(s *Store, _ *Dataset) error {
		d := must(s.Dataset(background, name))
		result, err := run(d)
		if head := must(d.Info(background)).Head; result.To != head {
			t.Errorf("a run reported version %d, and the head is %d", result.To, head)
		}
		return err
	}
}

func TestEachWriteStepFailsInTurn(t *testing.T) {
	source := testStore(t, tight)
	fill(t, source)
	fillFormat2(t, source)
	archive, later := archived(t, source, "fork", "sweep"), archived(t, source, "series", "growing")
	for _, name := range []string{"fork", "sweep", "series", "growing"} {
		ok(t, source.Drop(background, name))
	}
	must(source.Compact(background))
	if formatOf(t, source) != 1 {
		t.Fatal("there is no format left to raise")
	}
	f := timed(5, 30, workload.Closed)
	series, frames := randomSeries(0, 1)
	positions := workload.Switches("slide", must(must(source.Dataset(background, "zigzag")).Read(background, Head())).Filtration(), 200, 1)
	failInTurn(t, source, map[string]operation{
		"import":  func(s *Store, _ *Dataset) error { return errorOf(s.Import(background, "new", f, Origin{})) },
		"update":  func(_ *Store, d *Dataset) error { return errorOf(d.Update(background, Update{Filtration: f})) },
		"tag":     func(_ *Store, d *Dataset) error { return errorOf(d.Tag(background, "t", Head())) },
		"fork":    func(_ *Store, d *Dataset) error { return errorOf(d.Fork(background, "new", Head())) },
		"drop":    func(s *Store, _ *Dataset) error { return s.Drop(background, "zigzag") },
		"compact": compacting,
		"repair":  repairing,
		"restore": restoring(archive),
		"create": func(s *Store, _ *Dataset) error {
			return errorOf(must(OpenOrCreate(s.Path()+".new")).Import(background, "new", f, Origin{}))
		},
		"switch": reportsTheHead(t, "zigzag", func(d *Dataset) (Run, error) {
			return d.RunSwitches(background, batches(positions, 200, io.EOF), RunOptions{})
		}),
		"first append":        func(_ *Store, d *Dataset) error { return errorOf(d.Append(background, lateRows)) },
		"restore of format 2": restoring(later),
		"first frame": func(s *Store, _ *Dataset) error {
			_, _, err := s.ImportSeries(background, "new", series, Origin{}, eachOf(frames, errBroken), RunOptions{})
			if errors.Is(err, errBroken) {
				return nil
			}
			return err
		},
	})
}

func TestEachWriteStepOfFormat2FailsInTurn(t *testing.T) {
	source := testStore(t, tight)
	fillFormat2(t, source)
	must(source.Import(background, "zigzag", Filtration{}, Origin{}))
	_, frames := randomSeries(4, 9)
	failInTurn(t, source, map[string]operation{
		"compact": compacting,
		"repair":  repairing,
		"frames": reportsTheHead(t, "series", func(d *Dataset) (Run, error) {
			return d.RunSeries(background, eachOf(frames, io.EOF), RunOptions{})
		}),
		"appends": reportsTheHead(t, "growing", func(d *Dataset) (Run, error) {
			left := 3
			return must(d.Appender(background)).Run(background, func() (Batch, error) {
				left--
				if left < 0 {
					return Batch{}, io.EOF
				}
				return Batch{Rows: []uint64{uint64(left)}, Build: func(int) (Append, error) { return lateRows, nil }}, nil
			}, RunOptions{})
		}),
	})
}

func TestEachWriteStepOfFormat3FailsInTurn(t *testing.T) {
	source := testStore(t, tight)
	must(source.Import(background, "zigzag", Filtration{}, Origin{}))
	series, frames := randomSeries(filledSeed, 1)
	failInTurn(t, source, map[string]operation{"import": func(s *Store, _ *Dataset) error {
		return errorOf(s.WithOptions(withFill).Import(background, "filled", Filtration{}, Origin{}))
	}})
	importSeries(t, source, "series", series, frames)
	failInTurn(t, source, map[string]operation{"compact": compacting, "repair": repairing})
}

// failInTurn requires that whichever step fails, the error says why, and the store is as it
// was before or after.
func failInTurn(t *testing.T, source *Store, operations map[string]operation) {
	content, before, failures := must(os.ReadFile(source.Path())), stories(t, source), 0
	for name, operation := range operations {
		var outcomes []map[string]string
		for n, reached := int32(1), true; reached; n++ {
			s := must(Open(copyOf(t, content)))
			s.tuning.CommitEvery = 1 << 60
			var err error
			reached, err = failStep(n, func() error { return operation(s, must(s.Dataset(background, "zigzag"))) })
			if reached != errors.Is(err, syscall.ENOSPC) || !reached && err != nil {
				t.Fatalf("%s, step %d: got %v", name, n, err)
			}
			checkFolder(t, filepath.Dir(s.Path()))
			outcomes = append(outcomes, stories(t, s))
		}
		for n, outcome := range outcomes {
			if !maps.Equal(outcome, before) && !maps.Equal(outcome, outcomes[len(outcomes)-1]) {
				t.Errorf("%s, step %d: the store is neither as before nor as after", name, n+1)
			}
		}
		failures += len(outcomes) - 1
	}
	t.Logf("%d steps failed in turn", failures)
}

// checkFolder requires that a folder holds whole stores and nothing else.
func checkFolder(t *testing.T, folder string) {
	t.Helper()
	for _, entry := range must(os.ReadDir(folder)) {
		if strings.HasSuffix(entry.Name(), ".tmp") {
			t.Errorf("%s was left behind", entry.Name())
		}
		s := must(Open(filepath.Join(folder, entry.Name())))
		checkDeeply(t, s)
		format := formatOf(t, s)
		for _, d := range must(s.file.LookUp(background)) {
			for r, err := range must(d.Export(background)).All(background) {
				ok(t, err)
				if r.Kind.Format() > format {
					t.Errorf("%s has format %d, and a record of the kind %s", entry.Name(), format, r.Kind)
				}
			}
		}
	}
}

func TestEachStepOfAMigrationFailsInTurn(t *testing.T) {
	source := testStore(t, tight)
	fill(t, source)
	content, want := must(os.ReadFile(source.Path())), stories(t, source)
	for n, reached := int32(1), true; reached; n++ {
		later := newStore(copyOf(t, content), laterPlan(nil))
		var err error
		if reached, err = failStep(n, func() error { return errorOf(later.file.Migrate(background)) }); reached != errors.Is(err, syscall.ENOSPC) {
			t.Fatalf("step %d: got %v", n, err)
		}
		must(later.file.Migrate(background))
		if !maps.Equal(stories(t, later), want) {
			t.Errorf("step %d: the history differs after a second try", n)
		}
	}
}
