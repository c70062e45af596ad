package output

import (
	"io"
	"iter"
	"slices"
	"strconv"

	"github.com/vinestore/vinestore/store"
)

var (
	barColumns     = []string{"dim", "birth", "death", "type", "creator", "destroyer"}
	vineBarColumns = append([]string{"vine"}, barColumns...)
)

// bar adds the fields of barColumns, which are blank for nil.
func (s *printer) bar(b *store.Bar) {
	if b == nil {
		for range barColumns {
			s.blank()
		}
		return
	}
	s.integer(int64(b.Dim))
	s.value(b.Birth)
	s.value(b.Death)
	s.text(b.Type.String())
	s.cell(b.Creator)
	s.cell(b.Destroyer)
}

// Bars prints a barcode as a Table, CSV, JSON or Pers.
func Bars(w io.Writer, format Format, from Source, bars iter.Seq[store.Bar]) error {
	if format == Pers {
		return lines(w, bars, func(buf []byte, b store.Bar) []byte {
			buf = appendNumber(append(buf, byte('0'+b.Dim), ' '), b.Birth)
			return appendNumber(append(buf, ' '), b.Death)
		})
	}
	return printRows(w, format, from.layout("bars", vineBarColumns...), bars, (*printer).vineBar)
}

// vineBar adds the fields of vineBarColumns.
func (s *printer) vineBar(b store.Bar) {
	s.vine(b.Vine)
	s.bar(&b)
}

// A JSONBar is a bar that encoding/json writes as Bars does.
// One without a vine also has its Row, as the member "bar".
type JSONBar struct {
	store.Bar
	// Row counts the bars of the same dimension from 0.
	Row int
}

// MarshalJSON implements json.Marshaler.
func (b JSONBar) MarshalJSON() ([]byte, error) {
	s := printer{layout: layout{columns: vineBarColumns}, format: JSONL}
	s.vineBar(b.Bar)
	if b.Vine == store.NoVine {
		s.buf = strconv.AppendInt(append(s.buf, `,"bar":`...), int64(b.Row), 10)
	}
	return append(s.buf, '}'), nil
}

// Intervals prints a barcode in the format FZZ.
func Intervals(w io.Writer, intervals iter.Seq[store.Interval]) error {
	return lines(w, intervals, func(buf []byte, i store.Interval) []byte {
		buf = strconv.AppendInt(append(buf, byte('0'+i.Dim), ' '), int64(i.Birth), 10)
		return strconv.AppendInt(append(buf, ' '), int64(i.Death), 10)
	})
}

// Changes prints what differs between two versions, as a Table, CSV or JSON.
func Changes(w io.Writer, format Format, from, to Source, changes []store.Change) error {
	if format == Table {
		return changeTable(w, from, to, changes)
	}
	head := appendJSON([]byte(`"dataset":`), from.Dataset)
	head = strconv.AppendInt(append(head, `,"a":`...), from.Version, 10)
	head = strconv.AppendInt(append(head, `,"b":`...), to.Version, 10)
	l := layout{head, "changes", []string{"vine", "change"}, from.Dates}
	for _, side := range []string{"_a", "_b"} {
		for _, column := range barColumns {
			l.columns = append(l.columns, column+side)
		}
	}
	return printRows(w, format, l, slices.Values(changes), func(s *printer, c store.Change) {
		s.vine(c.Vine)
		s.text(changeName(c))
		s.bar(c.Before)
		s.bar(c.After)
	})
}

// changeTable puts a vine's two bars one above the other, where the eye can compare them.
func changeTable(w io.Writer, from, to Source, changes []store.Change) error {
	s := newPrinter(w, Table, layout{columns: append([]string{"vine", "change", "version"}, barColumns...), dates: from.Dates})
	row := func(c store.Change, version int64, b *store.Bar) bool {
		if b == nil {
			return true
		}
		s.vine(c.Vine)
		s.text(changeName(c))
		s.integer(version)
		s.bar(b)
		return s.endRow()
	}
	for _, c := range changes {
		if !row(c, from.Version, c.Before) || !row(c, to.Version, c.After) {
			break
		}
	}
	return s.close()
}

func changeName(c store.Change) string {
	switch {
	case c.Before == nil:
		return "begun"
	case c.After == nil:
		return "ended"
	}
	return "changed"
}
