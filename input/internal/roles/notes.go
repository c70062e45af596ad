package roles

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/option"
)

// Describe says which columns are read as what, and which are not read. It says nothing about a
// header that has the roles' own names, or about roles that the option Columns gives.
func (p *Plan) Describe(columns string) message.Notes {
	if len(p.Body) == 0 {
		return nil
	}
	var read, unread, parts []string
	var order string                      // the roles, and which of them have a header
	choice, _ := ParseChoice("", columns) // The plan has been made from it.
	plain := true
	for column := range max(p.Width, p.At.Width()) {
		if role := p.At.RoleAt(column); role < 0 {
			unread = append(unread, p.columnName(column))
		} else {
			read = append(read, p.columnName(column)+" as "+role.String())
			order += fmt.Sprint(role, p.Header.Cell(column) != "", ",")
			plain = plain && (choice.At.Has(role) || p.Header.Cell(column) == role.String())
		}
	}
	kind := fmt.Sprint("columns ", p.Header.Cells != nil, min(len(unread), 2))
	if p.Header.Cells != nil && !plain {
		parts, kind = append(parts, "read "+message.Listed(read)), kind+order
	} else if p.Guessed {
		parts, kind = append(parts, fmt.Sprintf("read as {format %s} {columns %s}", p.Schema.Name, p.At.String())), kind+p.Schema.Name+order
	}
	if len(unread) > 0 {
		parts = append(parts, "left "+message.Listed(unread)+" unread")
	}
	if len(parts) == 0 {
		return nil
	}
	return message.Notes{{Kind: message.Kind(kind), Text: message.Text(strings.Join(parts, "; "))}}
}

// columnName returns a column's header in quotes, or else its number.
func (p *Plan) columnName(column int) string {
	if header := p.Header.Cell(column); header != "" {
		return message.Show(header)
	}
	return fmt.Sprint("column ", column+1)
}

// Without ends a hint with those of some options that are given and would stand in its way, as in
// " without {window}". It is empty if none is.
func Without(given map[string]bool) string {
	options := slices.DeleteFunc(slices.Sorted(maps.Keys(given)), func(option string) bool { return !given[option] })
	if len(options) == 0 {
		return ""
	}
	return " without " + message.Listed(options)
}

// UnusedTimes points out unread columns that would turn weighted edges into a zigzag, or give
// contacts other lifetimes, and the options that would read them.
func (p *Plan) UnusedTimes(o option.Options) message.Notes {
	kind := p.Schema.Kind
	if len(p.Body) == 0 || kind != KindWeights && (kind != KindContacts || o.Columns != "") {
		return nil
	}
	pair := EmptyLayout()
	pair[U], pair[V] = p.At[U], p.At[V]
	for _, s := range []*Schema{&changesSchema, &intervalsSchema, &durationSchema, &timesetSchema, &ContactsSchema} {
		at, _ := s.infer(p.Header.Cells, pair, holdsIn(p.Body))
		if s == &ContactsSchema && kind == KindWeights && !at.Has(T) {
			at[T] = p.unusedDates()
		}
		unused := slices.DeleteFunc(slices.Clone(at[Op:]), func(column int) bool { return column < 0 || p.At.Uses(column) })
		if !s.fits(at) || len(unused) == 0 || s == &ContactsSchema && kind == KindContacts {
			continue
		}
		what, advice := "times", fmt.Sprintf("{columns %s}", ColumnsOption(at, p.Header.Cells))
		if at.Has(Op) {
			what = "additions and removals"
		}
		if s == &ContactsSchema {
			advice += " with {window W} or {bin W}"
		}
		advice += Without(map[string]bool{
			"{window}": o.Window != "" && s != &ContactsSchema, "{format}": o.Format != "", "{descending}": o.Descending, "{combine}": o.Combines(),
		})
		return message.Notes{message.Notef("the %s in %s are unused; to use them, pass %s", message.Variant(what), p.columnName(unused[0]), advice)}
	}
	return nil
}
