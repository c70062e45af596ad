package source

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/vinestore/vinestore/input/internal/message"
)

// Files are the files of a series, which a [Walk] opens one at a time.
type Files struct {
	name    string
	entries []entry
	given   int // paths so far
	folder  bool
	size    int64
	skipped []string // READMEs and the like, and links to folders
	// mayBeTable says that a folder, whose files are read one by one, could be the parts of one table.
	mayBeTable bool

	finished atomic.Int64 // bytes in the files before the open one
	open     atomic.Pointer[File]
}

// An entry is a file that is not open yet.
type entry struct {
	path string // with slashes
	open func() (*File, error)
	// place counts the paths that were given, or the files of a zip. The files of a folder share theirs.
	place int
}

// NewFiles is one file that is read from r, which may be a pipe. The name stands in errors.
func NewFiles(r io.Reader, name string) *Files {
	return &Files{name: name, size: -1, entries: []entry{{open: func() (*File, error) { return NewFile(r, name, -1), nil }}}}
}

// ListFiles lists files, and those in folders and below, except hidden ones. It opens none.
func ListFiles(paths ...string) (*Files, error) {
	if len(paths) == 0 {
		return nil, message.OptionError("a series needs a file")
	}
	f := &Files{name: paths[0]}
	if len(paths) > 1 {
		f.name += " and " + message.Counted(len(paths)-1, "more file").String()
	}
	for _, path := range paths {
		f.given++
		if err := f.list(filepath.Clean(path)); errors.Is(err, fs.ErrNotExist) {
			return nil, &message.Error{File: path, Cause: "there is no such file"}
		} else if err != nil {
			return nil, err
		}
	}
	if len(f.entries) == 0 {
		return nil, &message.Error{File: f.name, Cause: "this folder holds no file of data"}
	}
	return f, nil
}

func (f *Files) list(path string) error {
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	if !info.IsDir() {
		f.add(path, info.Size(), func() (*File, error) { return Open(path) })
		if !info.Mode().IsRegular() {
			f.size = -1
		}
		return nil
	}
	if p := findParts(path); p != nil && p.certain {
		f.add(path, p.size, p.open)
		return nil
	} else if p != nil && p.mayBeTable() {
		f.mayBeTable = true
	}
	children, err := os.ReadDir(path)
	f.folder = true
	for _, child := range children {
		name := filepath.Join(path, child.Name())
		switch {
		case err != nil, isHidden(child.Name()):
		case isPaperwork(child.Name()):
			f.skipped = append(f.skipped, name)
		case child.Type()&fs.ModeSymlink != 0 && isFolder(name): // It might lead back up.
			f.skipped = append(f.skipped, name)
		default:
			err = f.list(name)
		}
	}
	return err
}

func (f *Files) add(path string, size int64, open func() (*File, error)) {
	f.entries = append(f.entries, entry{filepath.ToSlash(path), open, f.given})
	if f.size >= 0 {
		f.size += size
	}
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func isHidden(name string) bool {
	return strings.HasPrefix(name, ".") && name != ".." || slices.Contains([]string{"__MACOSX", "Thumbs.db", "desktop.ini"}, name)
}

// isPaperwork recognises the files that come with data and hold none.
func isPaperwork(name string) bool {
	stem, _, _ := strings.Cut(strings.ToLower(name), ".")
	return slices.Contains([]string{"readme", "license", "licence", "citation"}, stem) || slices.Contains(tableMarks, name)
}

// Name returns the first path, and how many more there are.
func (f *Files) Name() string { return f.name }

// Size returns the bytes in the files as they lie on disk, or -1 if that is unknown.
func (f *Files) Size() int64 { return f.size }

// Offset returns about how many of those bytes have been read. It is safe beside a reader.
func (f *Files) Offset() int64 {
	offset := f.finished.Load()
	if open := f.open.Load(); open != nil {
		offset += open.Offset()
	}
	return offset
}
