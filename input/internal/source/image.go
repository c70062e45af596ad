package source

import (
	"bytes"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/vinestore/vinestore/input/internal/lazy"
	"github.com/vinestore/vinestore/input/internal/raster"
	"github.com/vinestore/vinestore/input/internal/tiff"
)

// An ImageFormat is a kind of file that holds pixels and says so itself.
type ImageFormat struct {
	Name string
	Read func(*raster.File) error
	// HasAxes says that the file is an array, so that one of its axes can be picked as time.
	HasAxes bool

	signatures []string
}

var (
	imageFormats = []*ImageFormat{
		{Name: "TIFF", Read: tiff.Read, HasAxes: true, signatures: tiff.Signatures},
		{Name: "NIfTI", Read: raster.ReadNIfTI, HasAxes: true, signatures: raster.NIfTISignatures},
		{Name: "PNG", Read: raster.ReadPNG, signatures: []string{"\x89PNG"}},
		{Name: "JPEG", Read: raster.ReadJPEG, signatures: []string{"\xff\xd8\xff"}},
	}
	netpbmFormats = []*ImageFormat{
		{Name: "PBM", Read: raster.ReadNetpbm, signatures: []string{"P1", "P4"}},
		{Name: "PGM", Read: raster.ReadNetpbm, signatures: []string{"P2", "P5"}},
		{Name: "PPM", Read: raster.ReadNetpbm, signatures: []string{"P3", "P6"}},
	}
)

// ImageFormat returns the format of the unread content, if it is an image or a volume, and else nil.
func (c *Content) ImageFormat() *ImageFormat {
	if c.Archive != nil || c.FromPython {
		return nil
	}
	signed := func(f *ImageFormat) bool { return slices.ContainsFunc(f.signatures, c.HasPrefix) }
	if i := slices.IndexFunc(imageFormats, signed); i >= 0 {
		if head, _ := c.Head(true); showsDICOM(c, head) { // Its first bytes are free, and often pose as TIFF.
			return nil
		}
		return imageFormats[i]
	} else if i := slices.IndexFunc(netpbmFormats, signed); i >= 0 && c.File.Holds != Nodes && c.isNetpbm() {
		return netpbmFormats[i]
	}
	return nil
}

// netpbmSpace is what may stand between the fields of a header: white space and comments.
const netpbmSpace = `(?:\s|#[^\r\n]*[\r\n])+`

var netpbmHeader = lazy.Regexp(`^P\d(` + netpbmSpace + `)\d+` + netpbmSpace + `\d+(?:` + netpbmSpace + `|$)`)

// isNetpbm tells an image from a table whose first name is such as P2. The header of an image may be one line,
// as in "P2 4 3 255". It then takes the ending of the file, or bytes that are no text, to show what it is.
func (c *Content) isNetpbm() bool {
	head, _ := c.Head(c.File.Size >= 0 || c.magicStandsAlone())
	header := netpbmHeader().FindSubmatch(head)
	if header == nil {
		return false
	}
	return bytes.ContainsAny(header[1], "\r\n") || c.hasEnding(netpbmEndings...) || head[1] >= '4' && bytes.ContainsFunc(head, isNoText)
}

// mayBeTitledTable reports whether a supposed image could as well be rows of whole numbers under a title such as P1.
func (c *Content) mayBeTitledTable(format *ImageFormat) bool {
	head, _ := c.Head(false)
	return slices.Contains(netpbmFormats, format) && !c.hasEnding(netpbmEndings...) && !bytes.ContainsFunc(head, isNoText)
}

func isNoText(c rune) bool { return c < '\t' || c > '\r' && c < ' ' || c == utf8.RuneError }

var netpbmEndings = []string{"pbm", "pgm", "ppm", "pnm"}

func (c *Content) magicStandsAlone() bool {
	head, _ := c.Head(false)
	return len(head) == 2 || head[2] == '\n' || head[2] == '\r'
}

// hasEnding reports whether the name of the file has one of some endings, perhaps before that of its compression.
func (c *Content) hasEnding(endings ...string) bool {
	parts := strings.Split(strings.ToLower(c.File.Name), ".")
	return slices.ContainsFunc(parts[max(1, len(parts)-2):], func(part string) bool { return slices.Contains(endings, part) })
}
