package snapshot

// A Meta is one of the small records that describe a store or a dataset.
type Meta interface {
	kind() Kind
	fields(*codec)
}

// Encode returns a record that holds m under a key.
func Encode(m Meta, key int64) Record {
	return Record{Kind: m.kind(), Key: key, Payload: encode(m.fields)}
}

// Decode reads a record into m, which must be zero.
func Decode(r Record, m Meta) error { return decode(r, m.kind(), m.fields) }

// A Catalog lists the datasets of a store, by name.
type Catalog struct{ Entries []Entry }

// An Entry names a dataset.
type Entry struct {
	Name string
	ID   uint64
}

func (*Catalog) kind() Kind { return KindCatalog }

func (m *Catalog) fields(c *codec) {
	list(c, &m.Entries, func(e *Entry, c *codec) {
		c.string(&e.Name)
		c.uint64(&e.ID)
	})
}

// A Header describes a dataset at its head. Every commit rewrites it.
type Header struct {
	Name string
	// Created is in seconds since the Unix epoch.
	Created int64
	// Head is the last version, and Frames and Runs are counts.
	Head, Frames, Runs int64
	// Origin is the key of the latest origin record.
	Origin                           int64
	Events, Vertices, Bars           int
	Zigzag, Sweep, Dates, Descending bool
	// Forked says that the vines of version 0 were not numbered from scratch.
	Forked bool
	// Lost lists the versions that a repair could not save, ascending. An empty
	// span marks a break in the journal between two versions that are both there.
	Lost []Span
	// Series says that the dataset is a series, and then Sweep is set too. Format 1 has no series.
	Series bool
	// Traits repeats the record of that kind, so that either can be rebuilt from the other.
	Traits Traits
}

// A Span is a range of versions, both ends included.
type Span struct{ First, Last int64 }

func (*Header) kind() Kind { return KindHeader }

func (m *Header) fields(c *codec) {
	c.string(&m.Name)
	for _, x := range []*int64{&m.Created, &m.Head, &m.Frames, &m.Runs, &m.Origin} {
		c.int64(x)
	}
	for _, x := range []*int{&m.Events, &m.Vertices, &m.Bars} {
		c.int(x)
	}
	for _, x := range []*bool{&m.Zigzag, &m.Sweep, &m.Dates, &m.Descending, &m.Forked} {
		c.bool(x)
	}
	list(c, &m.Lost, func(s *Span, c *codec) {
		c.int64(&s.First)
		c.int64(&s.Last)
	})
	if !c.goesOn(m.Series || !m.Traits.IsZero()) { // as in format 1
		return
	}
	c.bool(&m.Series)
	if c.goesOn(!m.Traits.IsZero()) {
		m.Traits.fields(c)
	} else { // as in format 2
		c.require(m.Series, "has bytes left over")
	}
}

// DecodeName reads no more of a header than its name, which comes first in every format.
//
// Deprecated: Only package store has a use for this.
func DecodeName(r Record) (name string, err error) {
	err = decode(r, KindHeader, func(c *codec) {
		c.string(&name)
		c.rest.Reset(nil)
	})
	return name, err
}

// Tags lists a dataset's tags, by name.
type Tags struct{ Tags []Tag }

// A Tag names a version.
type Tag struct {
	Name    string
	Version int64
	// Moment is, for a tag set between two frames of a sweep, how far the values
	// have gone from the one to the other; otherwise it is 0.
	Moment float64
}

func (*Tags) kind() Kind { return KindTags }

func (m *Tags) fields(c *codec) {
	list(c, &m.Tags, func(t *Tag, c *codec) {
		c.string(&t.Name)
		c.int64(&t.Version)
		c.float64(&t.Moment)
		c.require(t.Moment >= 0 && t.Moment < 1, "holds a moment outside its frame")
	})
}

// A Run says what one input did to a dataset, and how far it was read.
type Run struct {
	Kind, Input string
	// Started is in seconds since the Unix epoch.
	Started int64
	// From and To are the head before and after, and Items counts the switches,
	// frames or rows taken from the input.
	From, To, Items int64
	Finished        bool
	// Digest is a hash of those items, and Opening its value after each of the
	// first few.
	Digest  uint64
	Opening []uint64
}

func (*Run) kind() Kind { return KindRun }

func (m *Run) fields(c *codec) {
	c.string(&m.Kind)
	c.string(&m.Input)
	for _, x := range []*int64{&m.Started, &m.From, &m.To, &m.Items} {
		c.int64(x)
	}
	c.bool(&m.Finished)
	c.uint64(&m.Digest)
	list(c, &m.Opening, func(x *uint64, c *codec) { c.uint64(x) })
}

// An Origin says how an import or an update read its input.
type Origin struct {
	Input, Options string
	// The rows are the first Shared bytes of those of the origin record with the
	// key Parent, and then Rows.
	Parent int64
	Shared int
	Rows   []byte
}

func (*Origin) kind() Kind { return KindOrigin }

func (m *Origin) fields(c *codec) {
	c.string(&m.Input)
	c.string(&m.Options)
	c.int64(&m.Parent)
	c.int(&m.Shared)
	rows := column{bytes: m.Rows}
	c.columns(&rows)
	m.Rows = rows.bytes
}
