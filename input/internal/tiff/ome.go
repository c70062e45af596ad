package tiff

import (
	"cmp"
	"encoding/xml"
	"io"
	"slices"
	"strings"
)

// An omeDocument is what matters here of the XML that describes an OME-TIFF file.
type omeDocument struct {
	UUID       string `xml:",attr"`
	BinaryOnly *struct{}
	Pixels     []omePixels `xml:"Image>Pixels"`
}

type omePixels struct {
	DimensionOrder                    string `xml:",attr"`
	SizeX, SizeY, SizeZ, SizeC, SizeT int    `xml:",attr"`
	TiffData                          []omeTiffData
}

// An omeTiffData says that some planes, from the one at a place in the array on, lie in consecutive pages.
type omeTiffData struct {
	IFD                    *int   `xml:",attr"`
	FirstZ, FirstC, FirstT int    `xml:",attr"`
	PlaneCount, NumPlanes  int    `xml:",attr"`
	UUID                   string // of the file that has the pages
}

func isOME(description string) bool {
	return strings.HasPrefix(description, "<") && (strings.Contains(description, "<OME") || strings.Contains(description, ":OME "))
}

func omeStack(p *page, description string) (*stack, error) {
	var document omeDocument
	decoder := xml.NewDecoder(strings.NewReader(strings.ToValidUTF8(description, "")))
	decoder.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil } // Only ASCII matters.
	switch err := decoder.Decode(&document); {
	case err != nil:
		return nil, unreadf("its OME description is damaged (%.100q)", err)
	case document.BinaryOnly != nil:
		return nil, unreadf("OME's axes for it are in a companion file, which is not read")
	case len(document.Pixels) != 1:
		return nil, unreadf("it holds %d OME images, and only a file of one is read; tifffile picks one by series=N", len(document.Pixels))
	case strings.Contains(description, "ModuloAlong"):
		return nil, unreadf("it has OME's Modulo axes, which are not read")
	}
	pixels, file := document.Pixels[0], document.UUID
	for _, data := range pixels.TiffData {
		uuid := strings.TrimSpace(data.UUID)
		file = cmp.Or(file, uuid)
		if uuid != "" && uuid != file {
			return nil, unreadf("its OME image is spread over several files, which is not read")
		}
	}
	if pixels.SizeY != p.height || pixels.SizeX != p.width {
		return nil, unreadf("OME's description gives planes of %d×%d, and the page is %d×%d", pixels.SizeY, pixels.SizeX, p.height, p.width)
	}
	channels := (pixels.SizeC + p.samples - 1) / p.samples // SizeC counts each sample of a pixel.
	axes, err := inOrder(strings.TrimPrefix(pixels.DimensionOrder, "XY"), pixels.SizeT, pixels.SizeZ, channels)
	if err != nil {
		return nil, err
	}
	s, err := newStack(p, axes)
	if err == nil && len(pixels.TiffData) > 0 {
		s.pageOf = omePages(pixels.TiffData, s, p.samples)
	}
	return s, err
}

// omePages returns what finds each page of a stack in the file.
func omePages(all []omeTiffData, s *stack, samples int) func(int) (int, error) {
	type run struct{ first, count, inFile int }
	runs := make([]run, len(all))
	for i, data := range all {
		r := run{count: cmp.Or(data.PlaneCount, data.NumPlanes, s.pages)}
		if data.IFD != nil {
			r.count, r.inFile = cmp.Or(data.PlaneCount, data.NumPlanes, 1), *data.IFD
		}
		for _, a := range s.axes {
			r.first += map[byte]int{'Z': data.FirstZ, 'C': data.FirstC, 'T': data.FirstT}[a.name] * (a.stride / samples)
		}
		runs[i] = r
	}
	slices.SortStableFunc(runs, func(a, b run) int { return cmp.Compare(a.first, b.first) })
	return func(page int) (int, error) {
		after, _ := slices.BinarySearchFunc(runs, page+1, func(r run, first int) int { return cmp.Compare(r.first, first) })
		if after > 0 {
			r := runs[after-1]
			if inFile := r.inFile + page - r.first; page-r.first < r.count && inFile >= 0 {
				return inFile, nil
			}
		}
		return 0, fault("OME's description names no page for this plane")
	}
}
