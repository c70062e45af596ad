// Package xlsx reads one sheet of an Excel workbook (ECMA-376, part 1, section 18) as a stream
// of typed cells.
//
// It stands on the standard library's zip and XML, not on excelize, whose tables take 4 ms at
// the start of every command, and whose streaming reader neither tells dates from numbers nor
// reports a sheet that is cut short.
package xlsx

import (
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/unpack"
	"github.com/vinestore/vinestore/input/internal/xmlscan"
)

// Limits on a workbook. Those on rows and columns are Excel's own.
const (
	MaxRows    = 1 << 20
	MaxColumns = 1 << 14
	MaxStrings = 128 << 20 // bytes of the texts that its sheets share
	maxEntries = 1 << 16   // sheets, parts or styles
)

// workbookPart is where Excel lists the sheets.
const workbookPart = "xl/workbook.xml"

// A Workbook is an open .xlsx file.
type Workbook struct {
	// Sheets lists the sheets of cells, without those that are charts.
	Sheets []Sheet

	archive    *unpack.Archive
	name       string
	main       string            // the part that lists the sheets
	parts      map[string]string // by the last word of their type, as in "styles"
	since1904  bool
	uncomputed bool // it asks for its formulas to be computed when it is opened
	strings    []string
	styles     []style
}

// A Sheet is one table of a workbook.
type Sheet struct {
	Name   string
	Hidden bool
	part   string
}

// Holds reports whether a zip archive is a workbook.
func Holds(archive *unpack.Archive) bool { return mainPart(archive) != "" }

// mainPart returns the path of the part that lists the sheets, or "" if there is none. The relationships of the
// package name it, and where they fail to, it is sought at workbookPart.
func mainPart(archive *unpack.Archive) string {
	main := workbookPart
	_ = (&Workbook{archive: archive}).readPart("_rels/.rels", func(_ *xmlscan.Scanner, e xmlscan.Element) error {
		if part := targetOf(e, ""); path.Base(e.Attr("Type")) == "officeDocument" && archive.Find(part) != nil {
			main = part
		}
		return nil
	})
	if archive.Find(main) == nil || path.Ext(main) == ".bin" { // The second is .xlsb.
		return ""
	}
	return main
}

// targetOf returns the path of the part that a relationship points to, from a part in a folder.
func targetOf(relationship xmlscan.Element, folder string) string {
	part, absolute := strings.CutPrefix(relationship.Attr("Target"), "/")
	if absolute {
		return part
	}
	return path.Join(folder, part)
}

// Open reads what the sheets of a workbook share. The name is for messages.
func Open(archive *unpack.Archive, name string) (*Workbook, error) {
	b := &Workbook{archive: archive, name: name, main: mainPart(archive), parts: map[string]string{}}
	sheetParts, err := b.readRelationships()
	if err != nil {
		return nil, err
	}
	err = b.readPart(b.main, func(s *xmlscan.Scanner, e xmlscan.Element) error {
		switch e.Name {
		case "workbookPr":
			b.since1904 = isTrue(e.Attr("date1904"))
		case "calcPr":
			b.uncomputed = isTrue(e.Attr("fullCalcOnLoad"))
		}
		return s.Each("sheet", func(e xmlscan.Element) error {
			if part, ok := sheetParts[e.Attr("id")]; ok {
				b.Sheets = append(b.Sheets, Sheet{unescape(e.Attr("name")), strings.HasSuffix(e.Attr("state"), "idden"), part})
			}
			return b.checkCount(len(b.Sheets), "sheets")
		})
	})
	switch {
	case err != nil:
		return nil, err
	case len(b.Sheets) == 0:
		return nil, b.errorf("this workbook has no sheet of cells")
	}
	if err := b.readStyles(); err != nil {
		return nil, err
	}
	return b, b.readStrings()
}

// Find returns the sheet with a name, or failing that with the name in another letter case,
// or at the place that a number from 1 gives.
func (b *Workbook) Find(name string) (sheet Sheet, found bool) {
	i := slices.IndexFunc(b.Sheets, func(s Sheet) bool { return s.Name == name })
	if i < 0 {
		i = slices.IndexFunc(b.Sheets, func(s Sheet) bool { return strings.EqualFold(strings.TrimSpace(s.Name), name) })
	}
	if place, err := strconv.Atoi(name); i < 0 && err == nil && place <= len(b.Sheets) {
		i = place - 1
	}
	if i < 0 {
		return sheet, false
	}
	return b.Sheets[i], true
}

// readRelationships finds the parts of the workbook, and returns those of its sheets by id.
func (b *Workbook) readRelationships() (sheetParts map[string]string, err error) {
	sheetParts = map[string]string{}
	folder, base := path.Split(b.main)
	err = b.readPart(folder+"_rels/"+base+".rels", func(_ *xmlscan.Scanner, e xmlscan.Element) error {
		part := targetOf(e, folder)
		if kind := path.Base(e.Attr("Type")); kind == "worksheet" {
			sheetParts[e.Attr("Id")] = part
		} else {
			b.parts[kind] = part
		}
		return b.checkCount(len(sheetParts)+len(b.parts), "parts")
	})
	return sheetParts, err
}

// readPart calls visit for each element directly inside the root of a part.
func (b *Workbook) readPart(part string, visit func(*xmlscan.Scanner, xmlscan.Element) error) error {
	file := b.archive.Find(part)
	if file == nil {
		return b.errorf("this workbook is damaged: it lacks its part %s", message.Show(part))
	}
	text, err := b.archive.Open(file)
	if err != nil {
		return err
	}
	defer func() { _ = text.Close() }() // It was only read.
	s := xmlscan.New(text, b.name+" ("+path.Base(part)+")")
	return s.Children(func(xmlscan.Element) error {
		return s.Children(func(e xmlscan.Element) error { return visit(s, e) })
	})
}

func (b *Workbook) checkCount(n int, what string) error {
	if n > maxEntries {
		return b.errorf("this workbook has more than the limit of %d %s", maxEntries, what)
	}
	return nil
}

func (b *Workbook) errorf(format string, args ...any) error {
	return &message.Error{File: b.name, Cause: fmt.Sprintf(format, args...)}
}

func isTrue(text string) bool { return text == "1" || text == "true" }
