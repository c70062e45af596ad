package input

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"flag"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var imageShare = flag.String("image-share", "0.02", "the share of all combinations that TestImagesOfOtherPrograms tries")

// pythonWithImages returns an interpreter that has tifffile, Pillow and nibabel, if libtiff's tiffcp is there too.
func pythonWithImages(t *testing.T) string {
	_, err := exec.LookPath("tiffcp")
	for _, python := range []string{"python3", "/usr/bin/python3"} {
		const probe = "import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, ['tifffile', 'PIL', 'nibabel'])))"
		if err == nil && exec.Command(python, "-c", probe).Run() == nil {
			return python
		}
	}
	t.Skip("no tiffcp, or no Python with tifffile, Pillow and nibabel")
	return ""
}

// pixelsOf returns the number of frames and their shape, and all their values.
func pixelsOf(r *SeriesReader, err error) (shape []int, values []float64, _ error) {
	if err != nil {
		return nil, nil, err
	}
	defer r.Close()
	for shape = slices.Insert(slices.Clone(r.Unlisted().Grid), 0, 0); ; shape[0]++ {
		f, err := r.Next()
		if errors.Is(err, io.EOF) {
			return shape, values, nil
		} else if err != nil {
			return shape, values, err
		}
		values = append(values, f.Values...)
	}
}

func TestImagesOfOtherPrograms(t *testing.T) {
	folder := t.TempDir()
	var complaints bytes.Buffer
	write := exec.Command(pythonWithImages(t), "testdata/images.py", folder, *imageShare)
	write.Stderr = &complaints
	out, err := write.Output()
	cases := slices.Collect(strings.Lines(string(out)))
	if err != nil || len(cases) < 200 {
		t.Fatalf("%d cases, and %v: %s", len(cases), err, &complaints)
	}
	t.Log(len(cases), "cases")
	for i, line := range cases {
		var c struct {
			File, Flags, Want string
			Shape             []int
			Tolerance         float64
		}
		if err := json.Unmarshal([]byte(line), &c); err != nil {
			t.Fatal(err)
		}
		data, dataErr := os.ReadFile(filepath.Join(folder, c.File))
		stored, wantErr := os.ReadFile(filepath.Join(folder, c.Want))
		files, listErr := ListFiles(filepath.Join(folder, c.File))
		want := make([]float64, len(stored)/8)
		_, err := binary.Decode(stored, binary.LittleEndian, want)
		if err := errors.Join(dataErr, wantErr, listErr, err); err != nil {
			t.Fatal(err)
		}
		if i%3 == 0 {
			files = NewFiles(bytes.NewBuffer(data), "pipe")
		}
		shape, got, err := pixelsOf(firstSeries(t, files, "", c.Flags))
		near := func(x, y float64) bool { return math.Abs(x-y) <= c.Tolerance || math.IsNaN(x) && math.IsNaN(y) }
		if err != nil || !slices.Equal(shape, c.Shape) || !slices.EqualFunc(got, want, near) {
			t.Errorf("%s %s: got %v %v and %v, want %v %v", c.File, c.Flags, shape, got[:min(len(got), 4)], err, c.Shape, want[:4])
		}
	}
}
