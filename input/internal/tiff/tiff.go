// Package tiff reads TIFF and BigTIFF files a frame at a time, with the numbers that tifffile gives.
//
// A file is a chain of directories, each of which lists the tags of one page. The description of the first
// page may lay the pages out along axes, as ImageJ, OME and tifffile do. That makes a stack, and one axis
// of the stack counts the frames.
package tiff

import (
	"math"
	"strings"

	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/raster"
)

// Signatures start a TIFF or BigTIFF file, in either byte order.
var Signatures = []string{"II*\x00", "MM\x00*", "II+\x00", "MM\x00+"}

// dialects are formats that look like TIFF, and keep their axes in a tag of their own.
var dialects = []struct {
	tag  uint16
	name string
}{{33628, "MetaMorph's STK"}, {34362, "Olympus's FluoView"}, {34412, "Zeiss's LSM"}}

type reader struct {
	*raster.File
	chain    chain
	unpacker unpacker
}

// Read emits the frames of a file. If that is cut short or damaged, the frames before the fault come first.
func Read(f *raster.File) error {
	whole, err := f.Whole()
	if err != nil {
		return err
	}
	r := &reader{File: f}
	c, offset, err := openContainer(whole)
	if err != nil {
		return r.blame(0, err)
	}
	if err := r.walk(c, offset); err != nil {
		return err
	}
	for first := 0; first < r.chain.pages; {
		used, err := r.readStack(first)
		if err != nil {
			return err
		}
		first += used
	}
	return r.blame(r.chain.pages, r.chain.fault)
}

// walk finds the pages.
func (r *reader) walk(c *container, offset uint64) error {
	if offset == 0 {
		return r.Fail("this TIFF file has no page")
	}
	first, err := c.readDirectory(offset)
	if err != nil {
		return r.blame(0, err)
	}
	for _, dialect := range dialects {
		if first.has(dialect.tag) {
			return r.blame(0, unreadf("it has the axes of %s, which are not read", dialect.name))
		}
	}
	r.chain = chain{container: c, keepsAll: isOME(first.text(tagDescription))} // OME numbers all directories.
	if err := r.chain.walk(offset); err != nil {
		return r.Fail("%v", err)
	}
	if r.chain.pages == 0 && r.chain.fault == nil {
		return r.blame(0, unreadf("the file has only thumbnails or masks"))
	}
	r.Notes.Count(r.chain.passed, "passed over %s marked as a thumbnail, a smaller copy or a mask", "TIFF page")
	return nil
}

func (r *reader) page(number int) (*page, error) {
	d, err := r.chain.directory(number)
	if err != nil {
		return nil, err
	}
	return parsePage(d)
}

// readStack emits the frames of the stack that starts at a page, and returns the number of directories that it has used up.
func (r *reader) readStack(start int) (used int, err error) {
	first, err := r.page(start)
	if err != nil {
		return 0, r.blame(start, err)
	}
	left := r.chain.pages - start
	s, err := r.describedStack(first)
	if s == nil && err == nil {
		pages := left
		if r.chain.fault != nil { // The frame that needs the damaged page is refused.
			pages++
		}
		s, err = newStack(first, squeezed([]axis{{name: 'Q', length: pages}}))
	}
	if err != nil {
		return 0, r.blame(start, err)
	}
	used = min(s.pages, left)
	if s.truncated {
		used = 1
	}
	frames := &framer{reader: r, stack: s, first: first, start: start, onlyStack: start == 0 && (used == left || !s.followed)}
	// ImageJ and tifffile put all pixels in one piece after the first directory. The other directories come last, if at all.
	if bytes := first.contiguousBytes(); (left < s.pages || s.truncated) && s.pageOf == nil && bytes > 0 {
		if first.next == 0 || first.next > first.offsets[0] && (first.next-first.offsets[0])/bytes >= uint64(s.pages) {
			frames.pageBytes = bytes
		}
	}
	if err := frames.emitAll(); err != nil || s.followed {
		return used, err
	}
	r.Notes.Count(left-used, "left %s unread for which the file's axes have no room", "TIFF page")
	return left, nil
}

// describedStack returns the stack that the description of a page gives, or nil if the pages simply follow one another.
func (r *reader) describedStack(p *page) (*stack, error) {
	description := p.text(tagDescription)
	switch {
	case p.err != nil:
		return nil, p.err
	case isOME(description):
		return omeStack(p, description)
	case isImageJ(description):
		if strings.Contains(description, "\ncf=") {
			r.Notes.Addf("the values are those stored, without ImageJ's calibration")
		}
		return imageJStack(p, description)
	}
	shaped, ok := parseShaped(description)
	if !ok {
		return nil, nil
	}
	s, err := shaped.stack(p)
	switch {
	case s == nil && err == nil:
		r.Notes.Addf("the shape in the TIFF description does not fit the pages, so it is left aside")
	case err == nil && s.pages == 1 && (p.samples == 1 || shaped.Axes == ""): // as when tifffile is called for each page
		return nil, nil
	}
	return s, err
}

// noteMeaning says where a viewer would show a page otherwise than its numbers are read.
func noteMeaning(notes *message.Tally, p *page) {
	if p.photometric == whiteIsZero {
		notes.Addf("0 is white in this TIFF; the values are those stored, as in tifffile")
	}
	if p.number(tagOrientation, 1) > 1 {
		notes.Addf("the TIFF asks to be shown turned or mirrored; rows and columns are those stored, as in tifffile")
	}
	if !math.IsNaN(p.noData) {
		notes.Addf("pixels with the value %v are absent, as the tag GDAL_NODATA says", p.noData)
	}
}
