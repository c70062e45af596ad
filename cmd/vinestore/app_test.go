package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/vinestore/vinestore/store"
)

// onTerminal runs a command in this process, as if its output were a terminal.
func onTerminal(t *testing.T, db, stdin string, args ...string) (stdout string, code int) {
	t.Helper()
	var out, notes strings.Builder
	a := &app{args: append(args, "--db", db), stdin: strings.NewReader(stdin), stdout: &out, stderr: &notes, stdoutIsTerminal: true}
	code = a.execute(t.Context())
	t.Log(notes.String())
	return out.String(), code
}

func TestTerminal(t *testing.T) {
	db := filepath.Join(t.TempDir(), "test.db")
	if _, code := onTerminal(t, db, "u,v,w\na\u202eb,c,1\n", "import", "g", "-"); code != exitDone {
		t.Fatalf("import: exit code %d", code)
	}
	if got, _ := onTerminal(t, db, "", "barcode", "g"); !strings.HasPrefix(got, "VINE  DIM") {
		t.Errorf("barcode printed no table:\n%s", got)
	}
	if got, _ := onTerminal(t, db, "", "forest", "g", "--format", "csv"); !strings.Contains(got, `a\u202eb`) {
		t.Errorf("a name can steer the terminal: %q", got)
	}
	for _, args := range [][]string{{"archive", "-"}, {"vines", "g", "--format", "parquet"}, {"plot", "g", "-o", "-"}} {
		if got, code := onTerminal(t, db, "", args...); got != "" || code != exitUsage {
			t.Errorf("%v: exit code %d, printed %q", args, code, got)
		}
	}
}

func TestPanicIsAnError(t *testing.T) {
	_, err := await(t.Context(), func() (int, error) { panic("out of range") })
	if exitCode(err) != exitFailed || !strings.Contains(fmt.Sprint(err), "out of range") {
		t.Errorf("got %v", err)
	}
}

// A script would have to hold the store's lock for ten seconds to see this.
func TestBusy(t *testing.T) {
	err := errors.Join(errors.New("test.db"), store.ErrBusy)
	if exitCode(err) != exitBusy || new(app).advise(err) == "" {
		t.Errorf("exit code %d, advice %q", exitCode(err), new(app).advise(err))
	}
}

func TestEveryCommandHasAnExample(t *testing.T) {
	for _, cmd := range new(app).rootCommand(t.Context()).Commands() {
		if !strings.Contains(cmd.Example, " "+cmd.Name()) {
			t.Errorf("the help of %s has no example of it", cmd.Name())
		}
	}
}
