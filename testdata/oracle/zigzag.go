package oracle

import "slices"

// Barcode returns the zigzag barcode in dimensions 0 and 1, sorted by Dim and
// Birth. The filtration need not end empty.
//
// It carries the right filtration of Carlsson and de Silva ("Zigzag
// persistence", section 3) through two modules over GF(2): the cycles of each
// graph, and the functions that are constant on its components. The second is
// the dual of homology in dimension 0, so it has the same bars.
func Barcode(events []Event) []Interval {
	cells, cellOf := lifetimes(events)
	g := newGraph(cells)
	var functions, cycles module
	var bars []Interval
	for i, e := range events {
		id := cellOf[i]
		switch c := cells[id]; {
		case c.isVertex() && !e.Delete:
			functions.lift(class{unit(len(cells), id), i + 1})
		case c.isVertex():
			bars = append(bars, Interval{0, functions.project(id).birth, i})
		case !e.Delete:
			if cycle := g.close(id); cycle != nil {
				cycles.extend(class{cycle, i + 1})
			} else {
				lost, _ := functions.restrict(func(f vector) bool { return f.has(c.u) != f.has(c.v) })
				bars = append(bars, Interval{0, lost.birth, i})
			}
		default:
			g.remove(id)
			if lost, ok := cycles.restrict(func(z vector) bool { return z.has(id) }); ok {
				bars = append(bars, Interval{1, lost.birth, i})
			} else {
				side, _ := g.search(c.u, c.v)
				functions.extend(class{side, i + 1})
			}
		}
	}
	for dim, m := range []module{functions, cycles} {
		for _, c := range m.basis {
			bars = append(bars, Interval{dim, c.birth, len(events)})
		}
	}
	return sortIntervals(bars)
}

// A class is a basis vector, with the birth of its bar.
type class struct {
	vector
	birth int
}

// A module is the latest space of a zigzag module. The prefixes of its basis
// span the subspaces of the right filtration. Each method steps to the next
// space along one kind of map, with a kernel or cokernel of dimension one.
type module struct{ basis []class }

// extend follows an injection into the next space, whose cokernel c spans.
func (m *module) extend(c class) { m.basis = append(m.basis, c) }

// lift follows a surjection from the next space, whose kernel c spans.
func (m *module) lift(c class) { m.basis = slices.Insert(m.basis, 0, c) }

// restrict follows an injection from the next space, the kernel of a linear
// form. The first class outside the kernel ends, if there is one.
func (m *module) restrict(form func(vector) bool) (lost class, ok bool) {
	first := slices.IndexFunc(m.basis, func(c class) bool { return form(c.vector) })
	if first < 0 {
		return class{}, false
	}
	lost = m.take(first)
	for _, c := range m.basis[first:] {
		if form(c.vector) {
			c.add(lost.vector)
		}
	}
	return lost, true
}

// project follows the surjection onto the next space that forgets a
// coordinate. The first class whose image depends on the earlier ones ends.
func (m *module) project(coordinate int) class {
	for _, c := range m.basis {
		if c.has(coordinate) {
			c.flip(coordinate)
		}
	}
	reduced := make([]vector, 64*len(m.basis[0].vector))
	for i, c := range m.basis {
		p := c.pivot()
		for ; p >= 0 && reduced[p] != nil; p = c.pivot() {
			c.add(reduced[p])
		}
		if p < 0 {
			return m.take(i)
		}
		reduced[p] = c.vector
	}
	panic("oracle: an event deletes a vertex that still has an edge")
}

func (m *module) take(i int) class {
	c := m.basis[i]
	m.basis = slices.Delete(m.basis, i, i+1)
	return c
}
