package graphfile

import (
	"github.com/vinestore/vinestore/input/internal/message"
)

// Data holds the attributes of the vertices, or those of the edges.
type Data struct {
	// Attributes lists those that any has, in the order of the file.
	Attributes []*Attribute

	graph   *Graph
	longest int // of the values that are of any use
	keep    func(name string) bool
	index   map[string]*Attribute
}

// An Attribute holds the values under one name, as text.
type Attribute struct {
	Name string

	kept     bool
	fallback []byte  // for those without a value
	owners   []int32 // of each value
	ends     []int   // of each value in text
	text     []byte
}

// attribute returns the attribute with a name, which it adds if it is new.
func (d *Data) attribute(name []byte, line int) *Attribute {
	if a, ok := d.index[string(name)]; ok {
		return a
	}
	if len(d.Attributes) == MaxAttributes || len(name) > MaxValue {
		d.graph.exceed(line, "the attribute %s is past the limit of %d attributes, or of %d bytes for a name", message.Show(string(name)), MaxAttributes, MaxValue)
		return &Attribute{}
	}
	if d.index == nil {
		d.index = map[string]*Attribute{}
	}
	a := &Attribute{Name: string(name)}
	a.kept, d.index[a.Name], d.Attributes = d.keep(a.Name), a, append(d.Attributes, a)
	return a
}

// set gives a vertex or an edge a value.
func (d *Data) set(owner int32, name, value []byte, line int) {
	if a := d.attribute(name, line); a.kept {
		d.graph.countItem(line)
		a.text = d.appendValue(a.text, value)
		a.owners, a.ends = append(a.owners, owner), append(a.ends, len(a.text))
	}
}

// AsNumber returns 1 and 0 for the truth values true and false, and any other value as it is.
func AsNumber(value []byte) []byte {
	switch string(value) {
	case "true", "True", "TRUE":
		return []byte("1")
	case "false", "False", "FALSE":
		return []byte("0")
	}
	return value
}

// appendValue cuts a value that is too long in such a way that it is refused if it is used.
func (d *Data) appendValue(dst, value []byte) []byte {
	if value = trim(value); len(value) > d.longest {
		return append(append(dst, value[:d.longest]...), "…"...)
	}
	return append(dst, value...)
}

// Values returns a function that gives the value of each of count vertices or edges. It is
// empty for one that has none, and the last for one that has several.
func (a *Attribute) Values(count int) func(owner int) []byte {
	places := make([]int32, count) // one more than that of each owner's value
	for i, owner := range a.owners {
		places[owner] = int32(i) + 1
	}
	return func(owner int) []byte {
		switch place := places[owner]; place {
		case 0:
			return a.fallback
		case 1:
			return a.text[:a.ends[0]]
		default:
			return a.text[a.ends[place-2]:a.ends[place-1]]
		}
	}
}
