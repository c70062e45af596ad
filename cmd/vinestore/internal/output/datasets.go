package output

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/vinestore/vinestore/store"
)

// A JSONInfo is a dataset as info --json and the viewer describe it.
type JSONInfo struct {
	Name       string     `json:"name"`
	Kind       store.Kind `json:"kind"`
	Events     int        `json:"events"`
	Vertices   int        `json:"vertices"`
	Bars       *int       `json:"bars"` // null if it is not known
	Head       int64      `json:"head"`
	Frames     int64      `json:"frames"`
	Bytes      int64      `json:"bytes"`
	Dates      bool       `json:"dates"`
	Descending bool       `json:"descending"`
	Filled     bool       `json:"filled,omitempty"`
	NoVines    bool       `json:"no_vines,omitempty"`
	Neighbours int        `json:"neighbours,omitempty"`
	Unfinished bool       `json:"unfinished"`
	Lost       []spanJSON `json:"lost"`
	Created    time.Time  `json:"created"`
}

type spanJSON struct {
	First int64 `json:"first"`
	Last  int64 `json:"last"`
}

// InfoAsJSON returns the JSON form of a description.
func InfoAsJSON(i store.Info) JSONInfo {
	lost := Convert(i.Lost, func(s store.Span) spanJSON { return spanJSON{s.First, s.Last} })
	var bars *int
	if i.Bars >= 0 {
		bars = &i.Bars
	}
	return JSONInfo{
		i.Name, i.Kind, i.Events, i.Vertices, bars, i.Head, i.Frames, i.Bytes,
		i.Dates, i.Descending, i.Filled, i.NoVines, i.Neighbours, i.Unfinished, lost, i.Created,
	}
}

// traits names what an import's flags have made of a dataset, as in ", filled". It is mostly empty.
func traits(i store.Info) (text string) {
	if i.Filled {
		text += ", filled"
	}
	if i.NoVines {
		text += ", no vines"
	}
	if i.Neighbours != 0 {
		text += fmt.Sprintf(", %d neighbours", i.Neighbours)
	}
	return text
}

// Convert applies f to each item. It never returns nil, which JSON would write as null.
func Convert[From, To any](items []From, f func(From) To) []To {
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = f(item)
	}
	return converted
}

func printJSON[T any](w io.Writer, document T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(document)
}

func printTable[T any](w io.Writer, columns []string, items []T, fields func(*printer, T)) error {
	return printRows(w, Table, layout{columns: columns}, slices.Values(items), fields)
}

// List prints datasets as a Table or JSON.
func List(w io.Writer, format Format, infos []store.Info) error {
	if format == JSON {
		return printJSON(w, Convert(infos, InfoAsJSON))
	}
	return printTable(w, []string{"name", "kind", "events", "head", "frames", "size"}, infos, func(s *printer, i store.Info) {
		s.text(i.Name)
		s.text(string(i.Kind) + traits(i))
		s.integer(int64(i.Events))
		s.integer(i.Head)
		s.integer(i.Frames)
		s.text(Size(i.Bytes))
	})
}

// Info describes one dataset as a Table or JSON.
func Info(w io.Writer, format Format, i store.Info) error {
	if format == JSON {
		return printJSON(w, InfoAsJSON(i))
	}
	values := "numbers"
	if i.Dates {
		values = "dates"
	}
	if i.Descending {
		values += ", descending"
	}
	bars := "bars"
	if i.Bars >= 0 {
		bars = fmt.Sprint("bars      ", i.Bars)
	}
	text := fmt.Sprintf("name      %s\nkind      %s%s\nvalues    %s\nevents    %d\nvertices  %d\n%s\n"+
		"head      %d\nframes    %d\nsize      %s\ncreated   %s UTC\n",
		i.Name, i.Kind, traits(i), values, i.Events, i.Vertices, bars, i.Head, i.Frames, Size(i.Bytes), i.Created.UTC().Format(time.DateTime))
	if i.Unfinished {
		text += "last run  unfinished\n"
	}
	if len(i.Lost) > 0 {
		text += "lost      " + Versions(i.Lost) + "\n"
	}
	_, err := io.WriteString(Visible(w), text)
	return err
}

// Versions returns spans in words, such as "versions 3 to 9, 12".
func Versions(spans []store.Span) string {
	noun := "versions "
	if len(spans) == 1 && spans[0].First == spans[0].Last {
		noun = "version "
	}
	return noun + strings.Join(Convert(spans, func(s store.Span) string {
		if s.First == s.Last {
			return fmt.Sprint(s.First)
		}
		return fmt.Sprint(s.First, " to ", s.Last)
	}), ", ")
}

// Summary describes a dataset in a sentence.
func Summary(i store.Info) string {
	text := i.Name + ": " + Count(i.Events, "event") + " on " + Count(i.Vertices, "vertex")
	if i.Frames > 1 {
		text += ", " + Count(i.Frames, "frame")
	}
	if i.Head > 0 {
		text += fmt.Sprint(", versions 0 to ", i.Head)
	}
	return text + traits(i) + "."
}
