package input

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/png"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/image/tiff"
)

// counting is an array that holds 0, 1, 2… in C order.
func counting(shape ...int) string {
	size := 1
	for _, length := range shape {
		size *= length
	}
	numbers := make([]float64, size)
	for i := range numbers {
		numbers[i] = float64(i)
	}
	return array("C", strings.ReplaceAll(strings.Trim(fmt.Sprint(shape), "[]"), " ", ",")+",", numbers...)
}

const (
	greyImage   = "P2 / 2 1 / 9 / 4 5 / "
	colourImage = "P3 / 1 1 / 255 / 100 0 0 / "
)

var imageCases = []struct{ graph, flags, text, want, notes, refusal string }{
	{text: greyImage, want: "in: 0,0=4 0,1=5", notes: "read 1 frame of 1×2"},
	{text: greyImage + greyImage, flags: "--channel 0", want: ": 0,0=4 0,1=5 | : 0,0=4 0,1=5", notes: "read 2 frames of 1×2"},
	{text: zipped("b10.pgm", greyImage, "b9.pgm", "P2 2 1 9 1 2"), want: "b9.pgm: 0,0=1 0,1=2 | b10.pgm: 0,0=4 0,1=5", notes: "read 2 frames of 1×2"},
	{text: "P5 1 1 255 \x01", want: "in: 0,0=1", notes: "read 1 frame of 1×1"},
	{text: zipped("a.pgm", greyImage, "b.pgm", "P2 1 1 9 1"), refusal: "the grid is 1×1, and the frames of the series are 1×2"},
	{text: colourImage, flags: "--channel grey", want: "in: 0,0=29.9", notes: "read 1 frame of 1×1"},
	{text: colourImage, refusal: "pass --channel grey"},
	{text: colourImage, flags: "--channel red", refusal: "--channel takes a number from 0, or grey"},
	{text: greyImage, flags: "--time-axis last", refusal: "--time-axis takes a number"},
	{text: greyImage, flags: "--time-axis none", refusal: "in PGM each image is a frame"},
	{text: greyImage, flags: "--radius 2", refusal: "--radius"},
	{text: greyImage, flags: "--format matrix", refusal: "this is a PGM file, whose pixels make a grid"},
	{text: greyImage, flags: "--format points", refusal: "this is a PGM file"},
	{text: "II*\x00", graph: pathGraph, refusal: "this is a TIFF file"},
	{text: "a,b,c / 1,2,3", graph: pathGraph, flags: "--channel 0", refusal: "--channel is for images and grids"},
	{text: "1,2 / 3,4", flags: "--channel 0", refusal: "if this file holds grids, pass --format grid"},
	{text: "1,2 / 3,4", flags: "--format grid --channel 1", refusal: "it has 1 channel"},
	{text: "1,2, / 3,4,", flags: "--format grid", want: "in: 0,0=1 0,1=2 0,2=NaN 1,0=3 1,1=4 1,2=NaN",
		notes: "each row ends with a delimiter, so the grid has a last column of absent pixels, which changes no bar"},
	{text: "1,2, / 3,4,5", flags: "--format grid", want: "in: 0,0=1 0,1=2 0,2=NaN 1,0=3 1,1=4 1,2=5"},

	{text: counting(2, 1, 2), flags: "--format grid", want: ": 0,0=0 0,1=1 | : 0,0=2 0,1=3",
		notes: "read 2 frames of 1×2; --time-axis picks another axis than the first as time, or none"},
	{text: counting(2, 1, 2), flags: "--format grid --time-axis -1", want: ": 0,0=0 1,0=2 | : 0,0=1 1,0=3", notes: "read 2 frames of 2×1"},
	{text: counting(2, 1, 1), flags: "--format grid --time-axis none", want: "in: 0,0,0=0 1,0,0=1", notes: "read 1 frame of 2×1×1"},
	{text: counting(1, 2), flags: "--format grid --time-axis 0", want: "in: 0,0=0 0,1=1", notes: "read 1 frame of 1×2"},
	{text: counting(1, 2), flags: "--format grid --time-axis 1", refusal: "a frame would be 1, and a grid has two or three axes"},
	{text: counting(1, 1, 1, 2), flags: "--format grid --time-axis none", refusal: "a frame would be 1×1×1×2"},
	{text: counting(1, 1, 2), flags: "--format grid --time-axis 3", refusal: "has no axis 3"},
	{text: counting(1, 1, 3), flags: "--format grid", want: ": 0,0=0 0,1=1 0,2=2",
		notes: "read 1 frame of 1×3; if the last axis is colour, pass --channel grey, and if it is time, --time-axis -1"},
	{text: counting(1, 2, 3), flags: "--format grid --channel 2", want: "in: 0,0=2 0,1=5", notes: "read 1 frame of 1×2"},
	{text: counting(1, 1, 3, 2), flags: "--format grid --channel grey --time-axis -1", want: ": 0,0=1.63 | : 0,0=2.63", notes: "read 2 frames of 1×1"},
	{text: counting(1, 1, 5), flags: "--format grid --channel grey", refusal: "make no grey"},
	{text: counting(1, 1, 0), flags: "--format grid --channel 0", refusal: "it has 0 channels"},
	{text: counting(1, 2, 3) + counting(2, 1, 2, 3) + counting(1, 2) + counting(1, 1, 2), flags: "--format grid --channel 0",
		want: "in: 0,0=0 0,1=3 | : 0,0=0 0,1=3 | : 0,0=6 0,1=9 | : 0,0=0 0,1=1 | : 0,0=0 0,1=1", notes: "read 5 frames of 1×2"},
	{text: counting(1, 2) + array("C", "", 1), flags: "--format grid", refusal: "its array is (), and the frames of the series are 1×2"},
}

func TestImagesAndTheirOptions(t *testing.T) {
	for _, c := range imageCases {
		got, notes, err := told(firstSeries(t, saved(t, "in", c.text), c.graph, c.flags))
		if c.refusal != "" {
			wantRefusal(t, err, c.refusal)
		} else if err != nil || got != c.want || notes != c.notes {
			t.Errorf("%.70q with %q: got %q, the notes %q and %v\nwant %q and %q", c.text, c.flags, got, notes, err, c.want, c.notes)
		}
	}
}

func TestImagesMakeTheFormatGrid(t *testing.T) {
	r, err := firstSeries(t, saved(t, "a.pgm", greyImage), "", "")
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	if r.Format() != "grid" || r.Options().Format != "grid" {
		t.Errorf("the format is %q, and %q in the options", r.Format(), r.Options().Format)
	}
	_, _, err = load(piped(greyImage), Options{}, nil)
	wantRefusal(t, err, "this is a PGM file, whose pixels make a grid; import it as a new series with --frames")
}

func savedText(t *testing.T, name, text string) string {
	return filepath.Join(folderOf(t, name, asLines(text)), name)
}

func TestMasks(t *testing.T) {
	const frames, want = "inf,1,2 /  / 3,NA,5", ": 0,0=NaN 0,1=1 0,2=2 | : 0,0=NaN 0,1=NaN 0,2=5"
	for _, c := range []struct{ mask, flags, want, refusal string }{
		{mask: "0,-1,0.5", want: want},
		{mask: array("C", "1,3", nan, 1, 1), want: want},
		{mask: array("C", "1,1,3", 0, 1, 1), want: want},
		{mask: "P3 / 3 1 / 9 / 0 0 0 0 0 1 9 0 0", flags: "--channel 0", want: want},
		{mask: "0,1,1", flags: "--missing keep", want: ": 0,0=NaN 0,1=1 0,2=2 | : 0,0=NaN 0,2=5"},
		{mask: "0,1 / 1,1", refusal: "is 2×2, and the frames are 1×3"},
		{mask: "0,0,0", refusal: "0 everywhere"},
		{mask: "0,1,1 /  / 1,1,1", refusal: "several frames"},
		{mask: "", refusal: "no image"},
		{mask: "P2 / 3 1 / 9 / 1", refusal: "mask: the file ends"},
	} {
		got, _, err := told(firstSeries(t, saved(t, "in", frames), "", "--format grid --mask "+savedText(t, "mask", c.mask)+" "+c.flags))
		if c.refusal != "" {
			wantRefusal(t, err, c.refusal)
		} else if err != nil || got != c.want {
			t.Errorf("%q with %q: got %q and %v, want %q", c.mask, c.flags, got, err, c.want)
		}
	}
}

func TestAMaskIsRemembered(t *testing.T) {
	mask := savedText(t, "mask", "1,0")
	first, err := firstSeries(t, saved(t, "a.pgm", greyImage), "", "--mask "+mask)
	if err := errors.Join(err, os.Remove(mask)); err != nil {
		t.Fatal(err)
	}
	defer first.Close()
	o := first.Options()
	for path, want := range map[string]string{mask: "b: 0,0=4 0,1=NaN", savedText(t, "other", "0,1"): "b: 0,0=NaN 0,1=5", "": "b: 0,0=4 0,1=5"} {
		o.Mask = path
		if got, _, err := told(MoreSeries(t.Context(), saved(t, "b", greyImage), first.Unlisted(), o)); err != nil || got != want {
			t.Errorf("with %q: got %q and %v, want %q", path, got, err, want)
		}
	}
	o.Mask, o.Masked = mask, o.Masked[:strings.LastIndex(o.Masked, " ")+3]
	_, _, err = told(MoreSeries(t.Context(), saved(t, "b", greyImage), first.Unlisted(), o))
	wantRefusal(t, err, "the remembered mask is damaged")
}

func TestFormatsThatAreNotRead(t *testing.T) {
	const off, xyz = "OFF / 2 0 0 / 0 0 0 / 1 1 1", "2 / water / O 0 0 0 / H 0.9 0 0"
	for _, c := range []struct{ name, text, format string }{
		{"a", "CDF\x01", "NetCDF"}, {"a.nc", "\x89HDF\r\n", "NetCDF"}, {"a.h5", "\x89HDF\r\n", "HDF5"},
		{"a", "MATLAB 5.0 MAT-file", "MATLAB"}, {"a", "MATLAB 7.3 MAT-file", "MATLAB 7.3"},
		{"a", "II*" + strings.Repeat("\x00", 125) + "DICM\x02\x00", "DICOM"},
		{"a", `<?xml version="1.0"?> / <!DOCTYPE GIFTI SYSTEM "x"> / <GIFTI Version="1.0">`, "GIfTI"},
		{"a", "# vtk DataFile Version 3.0 / a b", "VTK"}, {"a", `<VTKFile type="PolyData">`, "VTK"},
		{"a", off, "OFF"}, {"a", "OFF490 518 0 / 1 2 3", "OFF"}, {"a", "nOFF / 2 1 0 0 / 1 2", "OFF"},
		{"a", "ply / format ascii 1.0", "PLY"}, {"a.obj", "# cube / v 1 2.5 -3 / v 0 0 1", "OBJ"}, {"a.xyz", xyz, "xyz"},
		{"a", "ITEM: TIMESTEP / 0", "LAMMPS dump"}, {"a", "title /  / 2 \t atoms / 0 1 xlo xhi", "LAMMPS data"},
	} {
		want := "the format " + c.format + ", which is not read; convert it in Python"
		_, err := Load(t.Context(), savedText(t, c.name, c.text), Options{})
		wantRefusal(t, err, want)
		for _, graph := range []string{"", pathGraph} {
			_, _, err = told(firstSeries(t, saved(t, c.name, c.text), graph, ""))
			wantRefusal(t, err, want)
		}
	}
	_, _, err := told(firstSeries(t, saved(t, "a.xyz", xyz), "", "--format grid"))
	wantRefusal(t, err, "it seems to have the format xyz")
}

func TestTablesThatOnlyLookForeign(t *testing.T) {
	for _, c := range []struct {
		name, text string
		options    Options
	}{
		{"a", "P1 P2 / P2 P3", Options{}}, {"a", "P2 1 2 / 3 4 5", Options{Format: "edges"}}, {"a", "OFF ON / ON UP", Options{}},
		{"a", "ply wood / wood oak", Options{}}, {"a", "BM BN / BN BO", Options{}}, {"a.obj", "v w 1 / w x 2", Options{}},
		{"a.xyz", "1 2 / 2 3 / 3 4", Options{}}, {"a", "# vtk DataFile / a b", Options{Format: "edges"}},
		{"a.obj", "v 1 2 3 / v 2 3 4", Options{Columns: "_,u,v,w"}},
	} {
		if _, err := Load(t.Context(), savedText(t, c.name, c.text), c.options); err != nil {
			t.Errorf("%q: %v", c.text, err)
		}
	}
}

func TestTUDataset(t *testing.T) {
	members := []string{"DS_A.txt", "1, 2 / 3, 4", "DS_graph_indicator.txt", "1 / 1 / 2 / 2"}
	files := saved(t, members...)
	_, _, err := told(firstSeries(t, files, "", ""))
	wantRefusal(t, err, "TUDataset, which is not read; convert it in Python")
	_, _, err = told(firstSeries(t, NewFiles(strings.NewReader(zipped(members...)), "in"), "", ""))
	wantRefusal(t, err, "TUDataset, which is not read; unzip it")
	edges := strings.TrimSuffix(files.Name(), " and 1 more file")
	if result, err := Load(t.Context(), edges, Options{}); err != nil || !strings.Contains(noted(result.Notes), "TUDataset as one") {
		t.Errorf("its edges alone gave %v", err)
	}
}

func BenchmarkImages(b *testing.B) {
	const side = 1024
	picture, random := image.NewGray16(image.Rect(0, 0, side, side)), rand.New(rand.NewPCG(1, 1))
	for i := 0; i < len(picture.Pix); i += 2 {
		picture.Pix[i], picture.Pix[i+1] = 2, byte(random.IntN(32))
	}
	niftiHeader := make([]byte, 352)
	copy(niftiHeader, "\x5c\x01")
	copy(niftiHeader[40:], "\x03\x00\x80\x00\x80\x00\x40\x00") // 128×128×64
	copy(niftiHeader[70:], "\x04\x00")                         // int16
	copy(niftiHeader[344:], "n+1")
	after := func(header string) func(io.Writer) error {
		return func(w io.Writer) error {
			_, err := io.WriteString(w, header+string(picture.Pix))
			return err
		}
	}
	for _, format := range []struct {
		name  string
		write func(io.Writer) error
	}{
		{"tiff", func(w io.Writer) error { return tiff.Encode(w, picture, nil) }},
		{"tiff-deflate", func(w io.Writer) error { return tiff.Encode(w, picture, &tiff.Options{Compression: tiff.Deflate}) }},
		{"png", func(w io.Writer) error { return png.Encode(w, picture) }},
		{"pgm", after("P5\n1024 1024\n65535\n")},
		{"nifti", after(string(niftiHeader))},
	} {
		b.Run(format.name, func(b *testing.B) {
			var file bytes.Buffer
			path := filepath.Join(b.TempDir(), "image")
			if err := errors.Join(format.write(&file), os.WriteFile(path, file.Bytes(), 0o600)); err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				files, err := ListFiles(path)
				if err != nil {
					b.Fatal(err)
				}
				r, err := FirstSeries(b.Context(), files, nil, Options{})
				if err != nil {
					b.Fatal(err)
				}
				r.Close()
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N)/(side*side), "ns/pixel")
		})
	}
}
