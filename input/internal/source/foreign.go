package source

import (
	"bytes"
	"os"
	"slices"
	"strings"

	"github.com/vinestore/vinestore/input/internal/lazy"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/raster"
)

// A foreignFormat is known and not read. Its refusal gives a line of Python that converts the file.
type foreignFormat struct {
	name  string
	shows judge
	// text says that the file could be a table after all, so options that describe a table overrule its looks.
	text bool
	// The arguments of raster.InPython.
	line, then string
}

const (
	asArray  = "import the array, with {format grid} and {frames} if it holds images"
	asNamed  = asArray + " (NAME is its name in the file)"
	asPoints = "import the array with {format points} and {frames}"
	asEither = asPoints + ", or with {format grid} if it is an image"

	hdf5   = "\x89HDF"
	number = `[ \t]+[-+]?[\d.]+(?:[eE][-+]?\d+)?`
)

// vtkLine saves the first values of a VTK file that is a grid, or else its points.
func vtkLine(reader string) string {
	return `import numpy, vtk; r = vtk.` + reader + `(); r.SetFileName(FILE); r.Update(); d = r.GetOutput(); ` +
		`numpy.save("array.npy", [numpy.reshape(d.GetPointData().GetArray(0), d.GetDimensions()[::-1]) if d.IsA("vtkImageData") ` +
		`else [d.GetPoint(i) for i in range(d.GetNumberOfPoints())]])`
}

func atomsLine(arguments string) string {
	return `import ase.io, numpy; numpy.save("points.npy", [a.positions for a in ase.io.read(FILE, ":", ` + arguments + `)])`
}

// foreignFormats lists them. Where several recognise a file, the first has it.
var foreignFormats = []foreignFormat{
	{
		name: "NetCDF", then: asNamed,
		shows: func(c *Content, head []byte) bool {
			return startsWith("CDF\x01", "CDF\x02", "CDF\x05")(c, head) || startsWith(hdf5)(c, head) && c.hasEnding("nc", "nc4", "cdf")
		},
		line: `import netCDF4, numpy; numpy.save("array.npy", netCDF4.Dataset(FILE)["NAME"][:].astype(float).filled(numpy.nan))`,
	},
	{name: "HDF5", shows: startsWith(hdf5), then: asNamed, line: `import h5py, numpy; numpy.save("array.npy", h5py.File(FILE, "r")["NAME"][()])`},
	{name: "MATLAB 7.3", shows: startsWith("MATLAB 7.3 MAT"), then: asNamed, line: `import h5py, numpy; numpy.save("array.npy", h5py.File(FILE, "r")["NAME"][()].T)`},
	{
		name: "MATLAB", then: asNamed, line: `import numpy, scipy.io; numpy.save("array.npy", scipy.io.loadmat(FILE)["NAME"])`,
		shows: func(c *Content, head []byte) bool { // Version 4 has no signature.
			return startsWith("MATLAB 5.0 MAT")(c, head) || c.hasEnding("mat") && startsWith("\x00\x00\x00\x00")(c, head)
		},
	},
	{name: "DICOM", shows: showsDICOM, then: raster.AsGrids, line: `import numpy, pydicom; numpy.save("frames.npy", pydicom.dcmread(FILE).pixel_array)`},
	{
		name: "GIfTI", shows: hasRoot("GIFTI"), then: "import the array with {frames}: a surface with {format points}, or else as values on a graph",
		line: `import nibabel, numpy; numpy.save("array.npy", [a.data for a in nibabel.load(FILE).darrays if a.intent != 1009])`,
	},
	{name: "VTK", shows: hasRoot("VTKFile"), then: asEither, line: vtkLine("vtkXMLGenericDataObjectReader")},
	{name: "VTK", text: true, shows: startsWith("# vtk DataFile"), then: asEither, line: vtkLine("vtkDataSetReader")},
	{
		name: "PLY", text: true, shows: matches("ply", `^ply\r?\n(?:comment .*\n)*format `), then: asPoints,
		line: `import meshio, numpy; numpy.save("points.npy", meshio.read(FILE).points)`,
	},
	{
		name: "OFF", text: true, shows: matches("OFF", `^(?:#.*\n|\r?\n)*(?:ST)?C?N?OFF(?:\s*\n(?:#.*\n\s*)*)?\d+[ \t]+\d+[ \t]+\d+\s`), then: asPoints,
		line: `import numpy; r = [w for t in open(FILE) if (w := t.split("#")[0].split("OFF")[-1].split())]; ` +
			`numpy.save("points.npy", numpy.array([w[:3] for w in r[1:1 + int(r[0][0])]], float))`,
	},
	{
		name: "OFF", text: true, shows: matches("nOFF", `^(?:#.*\n|\r?\n)*nOFF\s+\d+\s+\d+[ \t]+\d+[ \t]+\d+\s`), then: asPoints, // of any dimension
		line: `import numpy; w = [x for t in open(FILE) for x in t.split("#")[0].split()]; d, n = int(w[1]), int(w[2]); ` +
			`numpy.save("points.npy", numpy.array(w[5:5 + n * d], float).reshape(n, d))`,
	},
	{
		name: "OBJ", text: true, then: asPoints,
		shows: func(c *Content, head []byte) bool {
			return c.hasEnding("obj") && matches("v", `(?m)^v`+number+number+number)(c, head)
		},
		line: `import numpy; numpy.save("points.npy", numpy.array([t.split()[1:4] for t in open(FILE) if t.split()[:1] == ["v"]], float))`,
	},
	{name: "LAMMPS dump", text: true, shows: matches("ITEM: ", `^ITEM: (?:TIMESTEP|TIME|UNITS)\s*\n`), then: asPoints, line: atomsLine(`"lammps-dump-text"`)},
	{
		name: "LAMMPS data", text: true, shows: matches("xlo xhi", `(?m)^\s*\d+\s+atoms\b(?s:.*)\sxlo xhi`),
		then: asPoints + " (give the file's own style of atoms)", line: atomsLine(`"lammps-data", style="atomic"`),
	},
	{name: "xyz", text: true, shows: showsXYZ, then: asPoints, line: atomsLine(`"extxyz"`)},
	{name: "GIF", shows: matches("GIF8", `^GIF8[79]a(?s:.{0,12})\x00`), then: raster.AsGrids, line: raster.PillowFrames},
	{name: "BMP", shows: matches("BM", `^BM(?s:.{2,4})\x00{4}`), then: raster.AsGrids, line: raster.PillowFrames},
	{name: "WebP", shows: hasAt(8, "WEBPVP8"), then: raster.AsGrids, line: raster.PillowFrames},
	{
		name: "NIfTI or Analyze .img", then: "import the result with {frames}", line: raster.NibabelToNIfTI,
		shows: func(c *Content, _ []byte) bool { return c.hasEnding("img") && c.hasSibling(".img", ".hdr") },
	},
}

// A judge recognises a format by the first bytes of a file, and perhaps by its name.
type judge func(c *Content, head []byte) bool

func startsWith(signatures ...string) judge {
	return func(_ *Content, head []byte) bool {
		return slices.ContainsFunc(signatures, func(s string) bool { return bytes.HasPrefix(head, []byte(s)) })
	}
}

func hasAt(offset int, signature string) judge {
	return func(_ *Content, head []byte) bool {
		return bytes.HasPrefix(head[min(offset, len(head)):], []byte(signature))
	}
}

var showsDICOM = hasAt(128, "DICM\x02\x00")

// hasRoot recognises XML by the name of its outermost element.
func hasRoot(name string) judge {
	return matches("<"+name, `^\x{feff}?(?:\s|<[?!][^>]*>)*<`+name+`[\s>]`)
}

// matches tries a pattern on the top of a file that has some word, which spares most files the cost of compiling it.
func matches(word, pattern string) judge {
	const topBytes = 4 << 10
	compiled := lazy.Regexp(pattern)
	return func(_ *Content, head []byte) bool {
		top := head[:min(len(head), topBytes)]
		return bytes.Contains(top, []byte(word)) && compiled().Match(top)
	}
}

// showsXYZ recognises the format of chemists: a count of atoms, a comment, and then rows such as "C 0.0 1.2 0.4".
// A table of three coordinates often has the same ending, and is none.
func showsXYZ(c *Content, head []byte) bool {
	const count, atom = `^[ \t]*\d+[ \t]*\r?\n`, `[ \t]*\w+` + number + number + number
	if !c.hasEnding("xyz", "extxyz") || matches("\n", count+atom)(c, head) {
		return false
	}
	return matches("\n", count+`.*\n`+atom)(c, head)
}

// hasSibling reports whether a file lies beside this one whose name has another end.
func (c *Content) hasSibling(ownEnd, otherEnd string) bool {
	stem, ok := strings.CutSuffix(c.File.Name, ownEnd)
	if !ok {
		return false
	}
	_, err := os.Stat(stem + otherEnd)
	return err == nil
}

// refuseNoTable refuses an image, or a file of a foreign format, that is about to be read as a table.
func (c *Content) refuseNoTable(o option.Options) error {
	if image := c.ImageFormat(); image != nil {
		cause := "this is a " + image.Name + " file, whose pixels make a grid; import it as a new series with {frames}, without a graph or another {format}"
		if !c.mayBeTitledTable(image) {
			return c.Fail("%s", cause)
		}
		c.looksForeign = "or " + cause
	}
	described := o.Format+o.Columns+o.ValueColumns != "" || o.Skip > 0
	if !described && c.File.Holds != Nodes {
		if err := c.checkTUDataset(); err != nil {
			return err
		}
	}
	head, _ := c.Head(c.File.Size >= 0)
	i := slices.IndexFunc(foreignFormats, func(f foreignFormat) bool { return f.shows(c, head) })
	if i < 0 {
		return nil
	}
	f := foreignFormats[i]
	refusal := "the format " + f.name + ", which is not read" + raster.InPython(f.line, c.File.Name, f.then)
	if f.text && described && bytes.IndexByte(head, 0) < 0 {
		c.looksForeign = "it seems to have " + refusal
		return nil
	}
	return c.Fail("this file has %s", refusal)
}
