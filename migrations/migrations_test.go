package migrations_test

import (
	"errors"
	"path/filepath"
	"testing"

	"go.etcd.io/bbolt"

	"github.com/vinestore/vinestore/migrations"
)

// A new format needs a step here, a stored file under testdata, and a word in docs/internals/format.md.
func TestReleasedFormat(t *testing.T) {
	if plan := migrations.Released(); plan.Format() != 3 || plan.Oldest() != 1 {
		t.Errorf("the formats are %d to %d", plan.Oldest(), plan.Format())
	}
}

func TestStepsNumberTheFile(t *testing.T) {
	db, err := bbolt.Open(filepath.Join(t.TempDir(), "test.db"), 0o600, nil)
	if err != nil {
		t.Fatal(err)
	}
	plan := migrations.Released()
	err = db.Update(func(tx *bbolt.Tx) error {
		if _, err := migrations.Format(tx); !errors.Is(err, migrations.ErrUnreadable) {
			t.Errorf("an empty file gave %v", err)
		}
		for format := range plan.Format() {
			if err := plan.Advance(tx, format); err != nil {
				return err
			}
			if got, err := migrations.Format(tx); err != nil || got != format+1 {
				t.Errorf("step %d led to format %d, %v", format, got, err)
			}
		}
		if plan.Advance(tx, plan.Format()) == nil {
			t.Error("a step led beyond the last format")
		}
		return nil
	})
	if err := errors.Join(err, db.Close()); err != nil {
		t.Fatal(err)
	}
}
