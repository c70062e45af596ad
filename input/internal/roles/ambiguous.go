package roles

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/table"
)

// ambiguous refuses a table, and shows the options for each likely reading.
func (p *planner) ambiguous(kinds string) error {
	readings := p.candidates.Suggest(len(kinds))
	if len(kinds) < 2 {
		return p.table.FileError("its rows have one column; if that is wrong, pass {delimiter}")
	}
	top := p.sample.Rows[0].Cells
	cause := fmt.Sprintf("the file does not show what its %d columns hold", p.Width)
	if len(top) == p.Width && !slices.ContainsFunc(top, table.IsMeasure) {
		cause += " (" + message.ShowAll(top) + "; {columns} takes these too, as in u=From,v=To)"
	}
	if readings == nil || p.options.Format == option.Changes {
		return p.table.FileError(cause + "; say so with {format} and {columns}")
	}
	cause += "; say so with flags such as"
	rows := len(p.sample.Rows)
	square := rows <= p.Width+1 && (rows >= p.Width-1 || !errors.Is(p.sample.Err, io.EOF))
	for _, reading := range readings {
		format, _, _ := strings.Cut(strings.TrimPrefix(reading, "{format "), "}")
		if len(p.allowed) > 1 && (square || format != option.Matrix) || format == p.allowed[0].Name {
			cause += "\n  " + reading
		}
	}
	if len(p.allowed) > 1 && !square && IsIndexHeader(top[0]) {
		cause += "\n  {format matrix} {bipartite}"
	}
	if len(p.allowed) > 1 && p.candidates.Series || p.options.Window != "" && p.options.Format == "" {
		cause += p.suggestSignals(kinds)
	}
	return p.table.FileError(cause)
}

// suggestSignals returns a line with the options for signals, if the last columns hold measurements.
func (p *planner) suggestSignals(kinds string) string {
	last := p.sample.Rows[len(p.sample.Rows)-1].Cells
	switch {
	case !strings.HasSuffix(kinds, "nnn") || len(last) < 3 || !slices.ContainsFunc(last[:len(last)-2], table.IsFraction) && p.Width < 6:
		return ""
	case p.candidates.Series:
		return "\n  or, if each column is a signal, {format signals} {window N}"
	}
	return "\n  or, if each column is a signal, {format signals}, with the file as {frames}"
}

// suggestForGraph lists the options under which a table of so many columns would be a filtration.
func suggestForGraph(columns int) []string {
	return map[int][]string{
		3: {"{format contacts} {columns t,u,v} {window W}", "{format contacts} {columns u,v,t} {window W}", "{format edges} {columns u,v,w}", "{format matrix}"},
		4: {"{format intervals} {columns u,v,start,end}", "{format contacts} {columns u,v,_,t} {window W}", "{format contacts} {columns t,u,v} {window W}",
			"{format edges} {columns u,v,w}", "{format points} {columns t,id,x,y} {radius R}", "{format matrix}"},
		5: {"{format contacts} {columns t,u,v} {window W}", "{format intervals} {columns u,v,start,end}", "{format edges} {columns u,v,w}",
			"{format points} {columns t,id,x,y,z} {radius R}", "{format matrix}"},
	}[min(columns, 5)]
}
