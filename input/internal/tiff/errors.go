package tiff

import (
	"errors"
	"fmt"

	"github.com/vinestore/vinestore/input/internal/raster"
)

// A fault is bad input that does not name its file and page yet.
type fault string

func (f fault) Error() string { return string(f) }

func faultf(format string, args ...any) error { return fault(fmt.Sprintf(format, args...)) }

const errCut = fault("the file ends before this page does")

// An unread says what a sound file has that is not read, and which line of Python converts it.
type unread struct{ cause, line string }

func (u unread) Error() string { return u.cause }

// unreadf is for what tifffile converts.
func unreadf(format string, args ...any) error {
	return unread{fmt.Sprintf(format, args...), `import numpy, tifffile; numpy.save("frames.npy", tifffile.imread(FILE))`}
}

// blame turns a fault or an unread into bad input. Other errors stay as they are.
func (r *reader) blame(page int, err error) error {
	if cause, ok := errors.AsType[fault](err); ok {
		return r.Fail("TIFF page %d: %s", page, cause)
	} else if u, ok := errors.AsType[unread](err); ok {
		return r.Fail("TIFF page %d: %s%s", page, u.cause, raster.InPython(u.line, r.Name, raster.AsGrids))
	}
	return err
}
