package output

import (
	"io"
	"slices"

	"github.com/vinestore/vinestore/input"
	"github.com/vinestore/vinestore/store"
)

// Filtration prints events as Events, or with their positions and values as a Table,
// CSV or JSON.
func Filtration(w io.Writer, format Format, from Source, f store.Filtration) error {
	if format == Events {
		return eventLines(w, f)
	}
	position := 0
	l := from.layout("events", "position", "value", "event", "u", "v")
	return printRows(w, format, l, slices.Values(f.Events), func(s *printer, e store.Event) {
		s.integer(int64(position))
		s.value(f.Value(position))
		s.text(operation(e))
		s.ends(f.Cell(e))
		position++
	})
}

func operation(e store.Event) string {
	if e.Delete {
		return "d"
	}
	return "i"
}

func eventLines(w io.Writer, f store.Filtration) error {
	names := make([]string, len(f.Names))
	for i, name := range f.Names {
		names[i] = input.QuoteName(name)
	}
	return lines(w, slices.Values(f.Events), func(buf []byte, e store.Event) []byte {
		buf = append(append(append(buf, operation(e)...), ' '), names[e.U]...)
		if e.IsVertex() {
			return buf
		}
		return append(append(buf, ' '), names[e.V]...)
	})
}

// ends adds the fields u and v.
func (s *printer) ends(c store.Cell) {
	s.text(c.U)
	s.text(c.V)
}

func (s *printer) node(n store.ForestNode) {
	s.integer(int64(n.Position))
	s.value(n.Value)
	s.ends(n.Cell)
}

// SpanningForest prints the edges of a forest as a Table, CSV or JSON.
func SpanningForest(w io.Writer, format Format, from Source, edges []store.ForestNode) error {
	return printRows(w, format, from.layout("edges", "position", "value", "u", "v"), slices.Values(edges), (*printer).node)
}

// MergeForest prints the nodes of a forest as a Table, CSV or JSON.
func MergeForest(w io.Writer, format Format, from Source, nodes []store.ForestNode) error {
	l := from.layout("nodes", "position", "value", "u", "v", "parent")
	return printRows(w, format, l, slices.Values(nodes), func(s *printer, n store.ForestNode) {
		s.node(n)
		if n.Parent < 0 {
			s.blank()
		} else {
			s.integer(int64(n.Parent))
		}
	})
}
