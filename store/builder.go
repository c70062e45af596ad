package store

// A Builder makes a Filtration from named vertices, one event after another.
// Its zero value is ready to use. Whether the events are possible is checked
// when the filtration is stored.
type Builder struct {
	filtration Filtration
	numbers    map[string]int32
}

// Add appends the addition of a vertex, Cell{U: "a"}, or of an edge, at a value.
func (b *Builder) Add(c Cell, value float64) { b.append(c, value, false) }

// Delete appends the deletion of a vertex or an edge, at a value.
func (b *Builder) Delete(c Cell, value float64) { b.append(c, value, true) }

// Filtration returns the events so far.
func (b *Builder) Filtration() Filtration { return b.filtration }

func (b *Builder) append(c Cell, value float64, deletes bool) {
	e := Event{U: b.number(c.U), V: NoVertex, Delete: deletes}
	if c.V != "" {
		e.V = b.number(c.V)
	}
	b.filtration.Events = append(b.filtration.Events, e)
	b.filtration.Values = append(b.filtration.Values, value)
}

func (b *Builder) number(name string) int32 {
	number, known := b.numbers[name]
	if !known {
		if b.numbers == nil {
			b.numbers = make(map[string]int32)
		}
		number = int32(len(b.filtration.Names))
		b.numbers[name] = number
		b.filtration.Names = append(b.filtration.Names, name)
	}
	return number
}
