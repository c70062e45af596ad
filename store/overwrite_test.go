package store

import (
	"errors"
	"io"
	"testing"

	"github.com/vinestore/vinestore/testdata/workload"
)

var overwriting = ImportOptions{Overwrite: true}

// untilBroken takes the result of an import whose input breaks after its first items.
func untilBroken(_ *Dataset, _ Run, err error) error {
	if errors.Is(err, errBroken) {
		return nil
	}
	return err
}

func TestOverwritingLeavesTheOldDatasetOrTheNew(t *testing.T) {
	source := testStore(t, tight)
	switchOn(t, must(source.Import(background, "zigzag", timed(1, 60, workload.Closed), Origin{})), "random", 30)
	series, days := randomSeries(0, 1)
	g, frames := weighted(1, 8, 1)
	rows := []Batch{{Rows: []uint64{1}, Build: func(int) (Append, error) { return lateRows, nil }}}
	failInTurn(t, source, map[string]operation{
		"table": func(s *Store, _ *Dataset) error {
			return errorOf(s.WithOptions(overwriting).Import(background, "zigzag", timed(5, 30, workload.Closed), Origin{}))
		},
		"series": func(s *Store, _ *Dataset) error {
			return untilBroken(s.WithOptions(overwriting).ImportSeries(background, "zigzag", series, Origin{}, eachOf(days, errBroken), RunOptions{}))
		},
		"sweep": func(s *Store, _ *Dataset) error {
			return untilBroken(s.WithOptions(overwriting).ImportSweep(background, "zigzag", g, Origin{}, eachOf(frames, errBroken), RunOptions{}))
		},
		"batches": func(s *Store, _ *Dataset) error {
			return untilBroken(s.WithOptions(overwriting).ImportBatches(background, "zigzag", eachOf(rows, errBroken), RunOptions{}))
		},
	})
}

func TestUsersOfAnOverwrittenDatasetNeverReachTheNewOne(t *testing.T) {
	s := testStore(t, tight).WithOptions(overwriting)
	f := timed(1, 60, workload.Closed)
	old := must(s.Import(background, "d", f, Origin{}))
	must(old.Tag(background, "t", Head()))
	fork := must(old.Fork(background, "fork", Head()))
	forked, writer, appender := story(t, fork), must(old.Writer(background)), must(old.Appender(background))
	ok(t, writer.Switch(int(workload.Switches("random", f, 1, 1)[0])))

	// The same filtration gives the same head and count of runs, which is all that a commit compares.
	replacement := must(s.Import(background, "d", f, Origin{}))
	want := story(t, replacement)
	for name, err := range map[string]error{
		"commit": writer.Commit(),
		"append": errorOf(appender.Append(background, lateRows)),
		"read":   errorOf(old.Read(background, Head())),
		"tag":    errorOf(old.Tag(background, "u", Head())),
	} {
		if !errors.Is(err, ErrNotFound) {
			t.Errorf("%s: got %v", name, err)
		}
	}
	if story(t, replacement) != want || len(must(replacement.Tags(background))) > 0 || story(t, fork) != forked {
		t.Error("the new dataset or the fork has changed")
	}
	if _, err := replacement.Fork(background, "fork", Head()); !errors.Is(err, ErrExists) {
		t.Errorf("a fork took over the option of the import: %v", err)
	}
}

func TestBadInputOverwritesNothing(t *testing.T) {
	s := testStore(t, tight).WithOptions(overwriting)
	old := must(s.Import(background, "d", timed(1, 20, workload.Closed), Origin{}))
	want := story(t, old)
	series, _ := randomSeries(0, 1)
	_, _, emptyErr := s.ImportSeries(background, "d", series, Origin{}, eachOf[SeriesFrame](nil, io.EOF), RunOptions{})
	_, badErr := s.Import(background, "d", Filtration{Names: []string{"a"}, Events: []Event{{V: NoVertex, Delete: true}}}, Origin{})
	if !errors.Is(emptyErr, ErrInvalid) || !errors.Is(badErr, ErrInvalid) || story(t, old) != want {
		t.Errorf("got %v and %v", emptyErr, badErr)
	}
}
