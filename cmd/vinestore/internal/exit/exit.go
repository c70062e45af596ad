// Package exit owns how the command ends: the exit status of each error, the hint that goes with
// it, and the turning of a panic into an error.
package exit

import (
	"context"
	"errors"
	"fmt"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/console"
	"github.com/vinestore/vinestore/store"
)

// The exit statuses, which docs/commands.md promises to scripts.
const (
	Done        = 0
	Failed      = 1
	Usage       = 2
	NotFound    = 3
	Busy        = 4
	Damaged     = 5
	Interrupted = 130
)

// Report prints an error with its hint, and returns the exit status. repair is the command line
// that repairs the store.
func Report(con *console.Console, err error, repair string) int {
	if errors.Is(err, context.Canceled) && hintOf(err).advice == "" {
		err = ErrInterrupted
	}
	con.Error(err)
	if advice := advise(err, repair); advice != "" {
		con.Hint(hintOf(err).kind, advice)
	}
	return Status(err)
}

// Status returns the exit status for an error that is not nil.
func Status(err error) int {
	switch {
	case isAny(err, ErrInterrupted, context.Canceled):
		return Interrupted
	case isAny(err, store.ErrDamaged, store.ErrNewerFormat):
		return Damaged
	case isAny(err, store.ErrBusy, store.ErrConflict):
		return Busy
	case isAny(err, store.ErrNotFound):
		return NotFound
	case isAny(err, store.ErrInvalid, store.ErrIllegalSwitch, store.ErrExists, store.ErrUnfinished, store.ErrOtherInput):
		return Usage
	}
	return Failed
}

func isAny(err error, targets ...error) bool {
	for _, target := range targets {
		if errors.Is(err, target) {
			return true
		}
	}
	return false
}

// advise returns what the user can do about an error, if anything is known.
func advise(err error, repair string) string {
	switch {
	case hintOf(err).advice != "":
		return hintOf(err).advice
	case errors.Is(err, store.ErrNewerFormat):
		return "it is unchanged; use a later release of vinestore"
	case errors.Is(err, store.ErrDamaged):
		return "to copy all that can be saved to a new file, run: " + repair
	case errors.Is(err, store.ErrTooLarge):
		return FewerEdges
	case errors.Is(err, store.ErrInternal):
		return adviceOnBugs
	case errors.Is(err, store.ErrBusy):
		return "try again when the other process is done"
	}
	return ""
}

// FewerEdges is the way out of work that is too large for the memory.
const FewerEdges = "import fewer edges: join points within a smaller --radius, leave out the weights beyond a threshold, or crop the images"

const adviceOnBugs = "this is a bug in vinestore; what was committed is still stored"

var (
	// ErrInterrupted is what the user is told of a context that a signal has ended.
	ErrInterrupted = errors.New("interrupted")
	// ErrReaderGone means that standard output is a closed pipe, as after "| head".
	ErrReaderGone = errors.New("the reader of standard output has gone")
)

// A usageError is a wrong command line.
type usageError struct{ error }

func (usageError) Is(target error) bool { return target == store.ErrInvalid }

// Usagef returns an error that blames the command line, and matches [store.ErrInvalid].
func Usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// A hintedError comes with advice.
type hintedError struct {
	error
	advice string
	kind   console.Kind
}

func (e hintedError) Unwrap() error { return e.error }

// Hint adds to an error what the user can do about it. Of several hints, the outermost is printed.
func Hint(err error, advice string) error { return hintedError{error: err, advice: advice} }

// HintToResume is Hint for advice on how to resume a run, which the Python package words its own way.
func HintToResume(err error, advice string) error { return hintedError{err, advice, console.Resume} }

// HintIf adds advice to an error of one class.
func HintIf(err, class error, advice string) error {
	if errors.Is(err, class) {
		return Hint(err, advice)
	}
	return err
}

func hintOf(err error) hintedError {
	hinted, _ := errors.AsType[hintedError](err)
	return hinted
}

// Guard returns f with its panics turned into errors. A panic can be recovered only in its own
// goroutine, so every function that another goroutine will call must go through Guard.
func Guard[T any](f func() (T, error)) func() (T, error) {
	return func() (result T, err error) {
		defer func() {
			if cause := recover(); cause != nil {
				err = Hint(fmt.Errorf("internal error: %v", cause), adviceOnBugs)
			}
		}()
		return f()
	}
}
