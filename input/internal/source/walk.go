package source

import (
	"cmp"
	"context"
	"fmt"
	"path"
	"slices"
	"strings"
	"unicode"

	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/table"
	"github.com/vinestore/vinestore/input/internal/unpack"
	"github.com/vinestore/vinestore/input/internal/xlsx"
)

// A Walk goes through the files of a series in the natural order of their names, and through a
// zip as through a folder.
type Walk struct {
	Context context.Context
	// Notes is told which files and arrays were passed over.
	Notes *message.Tally
	// FrameAxes returns the number of axes of one frame, which tells the arrays of an .npz file
	// that hold frames from the others.
	FrameAxes func() int
	// KeepOrder leaves the files in the order in which they were given, or saved in a zip or an .npz file.
	// Those of a folder still go by their names.
	KeepOrder bool
	// AnyOrder says that the order of the files does not matter, so it needs no note.
	AnyOrder bool
	// Several is set as soon as the walk finds that there is more than one file.
	Several bool
}

// Each calls read for each file.
func (w *Walk) Each(files *Files, read func(*Member) error) error {
	w.Several = files.folder || len(files.entries) > 1
	w.notePassedOver(files.skipped)
	if files.mayBeTable {
		w.Notes.Addf("read the Parquet files one by one; if they are the parts of one table, put an empty file _SUCCESS in their folder")
	}
	return w.eachEntry(files.entries, amongArguments, func(m *Member) error {
		files.open.Store(m.File)
		defer func() {
			files.open.Store(nil)
			files.finished.Add(m.File.Offset())
		}()
		if m.IsSparse() {
			return read(m)
		} else if m.Archive == nil || xlsx.Holds(m.Archive) {
			m.Packed = strings.HasSuffix(m.Label, ".npz")
			return read(m)
		}
		return w.eachInArchive(m, read)
	})
}

func (w *Walk) notePassedOver(names []string) {
	if len(names) > 0 {
		w.Notes.Addf("passed over %s", message.ShowAll(names))
	}
}

func (w *Walk) eachEntry(entries []entry, where listing, read func(*Member) error) error {
	paths := make([]string, len(entries))
	for i, e := range entries {
		paths[i] = e.path
	}
	labels := withoutCommonFolder(paths)
	for _, i := range w.order(entries, labels, where) {
		if err := cmp.Or(context.Cause(w.Context), w.readEntry(entries[i], labels[i], read)); err != nil {
			return err
		}
	}
	return nil
}

func (w *Walk) readEntry(e entry, label string, read func(*Member) error) error {
	f, err := e.open()
	if err != nil {
		return err
	}
	defer func() { _ = f.Close() }() // Nothing was written to it.
	c, err := f.Unpack()
	if err != nil {
		return err
	}
	c.ctx, c.inSeries = w.Context, true
	return read(&Member{Content: c, Label: table.Clean([]byte(label))})
}

func (w *Walk) eachInArchive(zip *Member, read func(*Member) error) (err error) {
	var entries []entry
	var skipped []string
	arrays := !strings.HasSuffix(zip.Label, ".zip") // until a file shows that this is no .npz
	paths := make([]string, len(zip.Archive.Files))
	for i, f := range zip.Archive.Files {
		paths[i] = strings.ReplaceAll(f.Name, `\`, "/")
	}
	for i, below := range withoutCommonFolder(paths) {
		f := zip.Archive.Files[i]
		switch parts := strings.Split(path.Clean(below), "/"); {
		case slices.ContainsFunc(parts, isHidden):
		case slices.ContainsFunc(parts, isPaperwork):
			skipped = append(skipped, f.Name)
		default:
			arrays = arrays && strings.HasSuffix(f.Name, ".npy") && path.Base(f.Name) == f.Name
			entries = append(entries, entry{f.Name, func() (*File, error) { return zip.openInArchive(i) }, i})
		}
	}
	w.notePassedOver(skipped)
	where := inZip
	if arrays {
		where = inNpz
		if entries, err = w.pickArrays(zip, entries); err != nil {
			return err
		}
	}
	w.Several = w.Several || len(entries) > 1
	return w.eachEntry(entries, where, func(m *Member) error {
		m.Packed = arrays
		if arrays {
			m.Label = strings.TrimSuffix(m.Label, ".npy")
		}
		return read(m)
	})
}

// openInArchive opens one of the files of a zip, by its index.
func (c *Content) openInArchive(index int) (*File, error) {
	f := c.Archive.Files[index]
	source, err := c.Archive.Open(f)
	return &File{
		Name: fmt.Sprintf("%s/%s", c.File.Name, f.Name), Size: int64(min(f.UncompressedSize64, unpack.MaxUnpacked)),
		source: source, closer: source, reopen: func() (*File, error) { return c.openInArchive(index) },
	}, err
}

// pickArrays returns the arrays of an .npz file that hold frames, which are those with the most axes. If
// each is a stack of frames, their names must differ only in numbers, as part1 and part2 do.
func (w *Walk) pickArrays(npz *Member, entries []entry) ([]entry, error) {
	axes := map[string]int{}
	most, fault := 0, error(nil)
	for _, e := range entries {
		err := w.readEntry(e, "", func(m *Member) error {
			shape, err := m.PeekShape()
			axes[e.path] = len(shape)
			return err
		})
		most = max(most, axes[e.path])
		if err != nil {
			fault = err
		}
	}
	var names, others, stems []string
	for _, e := range entries {
		if name := strings.TrimSuffix(e.path, ".npy"); axes[e.path] < most {
			others = append(others, name)
		} else {
			names, stems = append(names, name), append(stems, strings.TrimFunc(name, unicode.IsDigit))
		}
	}
	frameAxes := w.FrameAxes()
	switch {
	case fault != nil && most <= frameAxes: // The faulty one may be a frame.
		return nil, fault
	case most > frameAxes && len(slices.Compact(stems)) > 1:
		return nil, npz.Fail("each of its arrays %s could hold the frames; save one alone, or unzip it and give one", message.ShowAll(names))
	case len(others) > 0:
		w.Notes.Addf("of the arrays in the .npz file, left %s unread", message.ShowAll(others))
	}
	return slices.DeleteFunc(entries, func(e entry) bool { return axes[e.path] < most }), nil
}

// withoutCommonFolder returns the paths from the deepest folder that holds them all.
func withoutCommonFolder(paths []string) []string {
	short := slices.Clone(paths)
	if len(paths) > 0 {
		folder, _ := path.Split(paths[0])
		for _, p := range paths {
			for !strings.HasPrefix(p, folder) {
				folder, _ = path.Split(strings.TrimSuffix(folder, "/"))
			}
		}
		for i, p := range paths {
			short[i] = p[len(folder):]
		}
	}
	return short
}
