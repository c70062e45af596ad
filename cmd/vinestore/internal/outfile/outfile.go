// Package outfile writes a file whole or not at all.
package outfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// A File is written under a temporary name, and takes its own on Commit. A device or
// a pipe cannot be replaced, and is written directly.
type File struct {
	file      *os.File
	path      string
	temporary bool
	replace   bool
}

// Create starts a file that is to stand at path, or where a link at path leads. If a
// file is there and replace is false, Create and Commit fail with fs.ErrExist.
func Create(path string, replace bool) (*File, error) {
	f := &File{path: path, replace: replace}
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		err = f.openTemporary(0o666)
	case err != nil:
	case !old.Mode().IsRegular():
		f.file, err = os.OpenFile(path, os.O_WRONLY, 0)
	case !replace:
		err = fs.ErrExist
	case old.Mode().Perm()&0o222 == 0:
		err = fs.ErrPermission
	default:
		if f.path, err = filepath.EvalSymlinks(path); err == nil {
			err = f.openTemporary(old.Mode().Perm())
		}
	}
	if err != nil {
		return nil, failure(path, err)
	}
	return f, nil
}

func (f *File) openTemporary(mode fs.FileMode) (err error) {
	name := filepath.Join(filepath.Dir(f.path), ".vinestore-"+rand.Text()+".tmp")
	f.file, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	f.temporary = err == nil
	return err
}

// failure names the file that the user asked for, and not the temporary one.
func failure(path string, err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

func (f *File) Write(p []byte) (int, error) {
	n, err := f.file.Write(p)
	return n, failure(f.path, err)
}

// Commit puts the file in its place, once its content is on disk.
func (f *File) Commit() error {
	if !f.temporary {
		return failure(f.path, f.file.Close())
	}
	err := f.file.Sync()
	if err == nil {
		err = f.file.Close()
	}
	if err == nil {
		err = f.publish()
	}
	return failure(f.path, err)
}

func (f *File) publish() error {
	if !f.replace {
		// Unlike a rename, a link fails if the name is taken. Some file systems have none.
		if err := os.Link(f.file.Name(), f.path); err == nil {
			return nil
		}
		if _, err := os.Lstat(f.path); err == nil {
			return fs.ErrExist
		}
	}
	return os.Rename(f.file.Name(), f.path)
}

// Discard removes what is under the temporary name. Defer it; a committed file stays.
func (f *File) Discard() {
	_ = f.file.Close() // Commit may have closed it, and reports any failure that matters.
	if f.temporary {
		_ = os.Remove(f.file.Name())
	}
}
