package output

import (
	"bytes"
	"unicode/utf8"

	"github.com/rivo/uniseg"
)

// An aligner lays the fields of a table out in columns. It sees a page of some
// thousand rows at a time, so that memory stays flat; columns only ever widen.
type aligner struct {
	starts  []int // of the page's fields
	widths  []int
	numeric []bool
	page    []byte
}

func newAligner(columns int) aligner {
	return aligner{widths: make([]int, columns), numeric: make([]bool, columns)}
}

// mark notes that a field starts at an offset. A column of numbers is set flush right.
func (a *aligner) mark(offset, column int, numeric bool) {
	a.starts = append(a.starts, offset)
	a.numeric[column] = a.numeric[column] || numeric
}

// align returns the lines for the marked fields, which make whole rows, and forgets them.
func (a *aligner) align(fields []byte) []byte {
	count, columns := len(a.starts), len(a.widths)
	a.starts = append(a.starts, len(fields))
	for i := range count {
		a.widths[i%columns] = max(a.widths[i%columns], width(fields[a.starts[i]:a.starts[i+1]]))
	}
	page := a.page[:0]
	for i := range count {
		field, column := fields[a.starts[i]:a.starts[i+1]], i%columns
		if room := a.widths[column] - width(field); a.numeric[column] {
			page = pad(append(pad(page, room), field...), 2)
		} else {
			page = pad(append(page, field...), room+2)
		}
		if column == columns-1 {
			page = append(bytes.TrimRight(page, " "), '\n')
		}
	}
	a.starts, a.page = a.starts[:0], page
	return page
}

func pad(buf []byte, spaces int) []byte {
	for range spaces {
		buf = append(buf, ' ')
	}
	return buf
}

// width returns how many columns of a terminal text takes.
func width(text []byte) int {
	for _, c := range text {
		if c >= utf8.RuneSelf {
			return uniseg.StringWidth(string(text))
		}
	}
	return len(text)
}
