package source

import (
	"cmp"
	"context"
	"io"
	"io/fs"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vinestore/vinestore/input/internal/cells"
	"github.com/vinestore/vinestore/input/internal/lazy"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/parquetfile"
	"github.com/vinestore/vinestore/input/internal/vertexname"
)

// partsTable is a folder of Parquet files that hold one table between them, as Spark, Hive, Arrow and Dask write it.
var partsTable = typedTable{
	holds:  func(c *Content) bool { return c.File.parts != nil },
	open:   openParts,
	header: "yes",
}

// parts lists the files of such a folder. They may lie in partitions, which are folders such as day=3 that give
// all their rows a value for one more column.
type parts struct {
	folder string
	paths  []string // below the folder, with slashes, in natural order
	size   int64
	// certain says that the folder is plainly one table. Otherwise each file may as well be a frame.
	certain bool
}

// tableMarks are the files that those programs put beside the parts.
var tableMarks = []string{"_SUCCESS", "_metadata", "_common_metadata"}

var sparkPart = lazy.Regexp(`^part-(r-)?\d{5}\b`)

// findParts returns nil unless all the data in a folder is Parquet, and all its subfolders are partitions.
func findParts(folder string) *parts {
	p := &parts{folder: folder}
	err := fs.WalkDir(os.DirFS(folder), ".", func(below string, e fs.DirEntry, err error) error {
		switch name := path.Base(below); {
		case err != nil, below == ".":
			return err
		case name == "_delta_log": // Only its log tells which files of a Delta table still count.
			return fs.ErrInvalid
		case e.IsDir() && strings.Contains(name, "=") && !isHidden(name):
			return nil
		case isHidden(name), isPaperwork(name), name[0] == '_':
			p.certain = p.certain || slices.Contains(tableMarks, name)
			if e.IsDir() {
				return fs.SkipDir
			}
			return nil
		}
		return p.add(below)
	})
	if err != nil || len(p.paths) == 0 {
		return nil
	}
	listed := slices.Clone(p.paths)
	for place, i := range vertexname.NaturalOrder(listed) {
		p.paths[place] = listed[i]
	}
	return p
}

// add lists a part, and fails if it is none.
func (p *parts) add(below string) error {
	name := filepath.Join(p.folder, below)
	info, err := os.Stat(name)
	if err != nil {
		return err
	} else if !info.Mode().IsRegular() || !strings.HasSuffix(below, ".parquet") && !isParquet(name) {
		return fs.ErrInvalid
	}
	partition, base := path.Split(below)
	sharesPartition := partition != "" && len(p.paths) > 0 && path.Dir(p.paths[len(p.paths)-1]) == path.Dir(below)
	p.certain = p.certain || sharesPartition || sparkPart().MatchString(base)
	p.paths, p.size = append(p.paths, below), p.size+info.Size()
	return nil
}

func isParquet(name string) bool {
	file, err := os.Open(name)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }() // It was only read.
	var head [len(parquetfile.Signature)]byte
	_, err = file.ReadAt(head[:], 0)
	return err == nil && string(head[:]) == parquetfile.Signature
}

// mayBeTable reports whether files that are not certainly one table are at least named as parts are.
func (p *parts) mayBeTable() bool {
	return len(p.paths) > 1 && (strings.HasPrefix(p.paths[0], "part") || strings.Contains(p.paths[0], "/"))
}

// open returns the folder as a File that has no bytes of its own.
func (p *parts) open() (*File, error) {
	return &File{Name: p.folder, Size: p.size, source: strings.NewReader(""), parts: p, reopen: p.open}, nil
}

// A partsWriter writes the header of the first part, and the rows of all.
type partsWriter struct {
	*Content
	options option.Options
	header  []string
}

func openParts(c *Content, o option.Options) (func(*cells.Writer) error, error) {
	w := &partsWriter{Content: c, options: o}
	// The first part is opened at once for its header and notes, which must be there before any row is.
	err := w.withPart(c.File.parts.paths[0], &c.File.Notes, func(t *parquetfile.Table) error {
		w.header = t.Names()
		return nil
	})
	c.File.offset.Store(0)
	return w.write, err
}

func (w *partsWriter) write(out *cells.Writer) error {
	if err := parquetfile.WriteHeader(out, w.header); err != nil {
		return err
	}
	paths := w.File.parts.paths
	for _, below := range paths {
		err := w.withPart(below, new(message.Notes), func(t *parquetfile.Table) error {
			if !t.Arrange(w.header) {
				return w.Fail("its files are no parts of one table: %s has the columns %s, and %s has %s", message.Show(paths[0]),
					message.ShowAll(w.header), message.Show(below), message.ShowAll(t.Names()))
			}
			return t.WriteRows(out)
		})
		if w.ctx != nil {
			err = cmp.Or(context.Cause(w.ctx), err)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// withPart calls use with the table of one part, which has a column for each of its partitions.
func (w *partsWriter) withPart(below string, notes *message.Notes, use func(*parquetfile.Table) error) error {
	name := filepath.Join(w.File.parts.folder, below)
	file, err := os.Open(name)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }() // It was only read.
	info, err := file.Stat()
	if err != nil {
		return err
	}
	t, err := openParquetTable(io.NewSectionReader(countingReaderAt{file, w.File}, 0, info.Size()), name, w.options, notes)
	if err != nil {
		return err
	}
	for partition := range strings.SplitSeq(path.Dir(below), "/") {
		if key, value, ok := strings.Cut(partition, "="); ok && !slices.Contains(t.Names(), unescape(key)) {
			t.AddConstant(unescape(key), unescape(value))
		}
	}
	return use(t)
}

// unescape returns what the key or the value in the name of a partition stands for.
func unescape(text string) string {
	if text == "__HIVE_DEFAULT_PARTITION__" { // a null
		return ""
	}
	plain, err := url.PathUnescape(text)
	if err != nil {
		return text
	}
	return plain
}
