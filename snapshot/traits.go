package snapshot

// Traits say how a dataset is read. They never change. A dataset whose Traits are zero has no such
// record, and so does not need format 3.
type Traits struct {
	// Filled says that dimension 1 counts holes, and NoVines that a series follows no vines.
	Filled, NoVines bool
	// Grid is the shape of the array whose entries are the vertices, and Neighbours as in
	// engine.Series. They are nil and 0 for any other graph. In a slice, the vertices are some of the entries.
	Grid       []int
	Neighbours int
}

// IsZero reports whether the dataset is read as those of formats 1 and 2 are.
func (m *Traits) IsZero() bool {
	return !m.Filled && !m.NoVines && len(m.Grid) == 0 && m.Neighbours == 0
}

func (*Traits) kind() Kind { return KindTraits }

func (m *Traits) fields(c *codec) {
	c.bool(&m.Filled)
	c.bool(&m.NoVines)
	list(c, &m.Grid, func(length *int, c *codec) { c.int(length) })
	c.int(&m.Neighbours)
	c.require(!m.IsZero(), "holds no trait")
}
