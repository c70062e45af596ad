package snapshot

import (
	"math"

	"github.com/vinestore/vinestore/engine"
)

// EncodeSeries returns the payload of the record that describes a series.
func EncodeSeries(s *engine.Series) []byte {
	stored := *s
	return encode(func(c *codec) { c.series(&stored) })
}

// DecodeSeries reads a series record. [engine.Series.Still] checks what it holds.
func DecodeSeries(r Record) (*engine.Series, error) {
	s := new(engine.Series)
	return s, decode(r, KindSeries, func(c *codec) { c.series(s) })
}

func (c *codec) series(s *engine.Series) {
	fixed, at := s.VerticesAt != nil, 0.0
	if fixed {
		at = *s.VerticesAt
	}
	for _, x := range []*bool{&s.Graph.OnEdges, &s.Graph.Extended, &s.Graph.Descending, &s.Changing, &fixed} {
		c.bool(x)
	}
	c.float64(&at)
	if fixed {
		s.VerticesAt = &at
	}
	list(c, &s.Grid, func(length *int, c *codec) { c.int(length) })
	if !s.Changing {
		c.sharedGraph(&s.Graph)
	}
	// These decide what the stored vines mean, so no series can be read or repaired without them.
	if c.goesOn(s.Filled || s.NoVines || s.Neighbours != 0) {
		c.bool(&s.Filled)
		c.bool(&s.NoVines)
		c.int(&s.Neighbours)
		c.require(s.Filled || s.NoVines || s.Neighbours != 0, "has bytes left over")
	}
	if s.Grid != nil && len(s.Graph.Names)+len(s.Graph.Edges) == 0 { // The grid is kept as its shape.
		s.Graph.Names, s.Graph.Edges = nil, nil
	}
}

func (c *codec) sharedGraph(g *engine.Graph) {
	var ends column
	ends.putEdges(g.Edges)
	c.strings(&g.Names)
	c.columns(&ends)
	if c.reading() && c.err == nil {
		g.Edges = ends.takeEdges(ends.count() / 2)
		c.usedUp(&ends)
	}
}

// putEdges adds the step from each edge's first end to the next one's, and from there to its second.
func (col *column) putEdges(edges [][2]int32) {
	var last int32
	for _, e := range edges {
		col.putSigned(int64(e[0] - last))
		col.putSigned(int64(e[1] - e[0]))
		last = e[0]
	}
}

func (col *column) takeEdges(n int) [][2]int32 {
	edges, last := make([][2]int32, n), int32(0)
	for i := range edges {
		last += int32(col.takeSigned())
		edges[i] = [2]int32{last, last + int32(col.takeSigned())}
	}
	return edges
}

// The ways in which a stills record holds the values of a frame.
const (
	allValues     = iota // on the graph of the series, or of the frame before
	changedValues        // since the frame before
	ownGraph             // and all values
)

// frameValues is the payload of a stills record.
type frameValues struct {
	heads, carriers, ends column
	names                 []string
	values                []float64
	// asLevels is set for a grid that is kept as its shape, which takes format 3.
	asLevels bool
}

func newFrameValues(s *engine.Series) *frameValues {
	return &frameValues{asLevels: s.Grid != nil && s.Graph.Names == nil}
}

func (s *frameValues) fields(c *codec) {
	c.columns(&s.heads, &s.carriers, &s.ends)
	c.strings(&s.names)
	if s.asLevels {
		c.levels(&s.values)
	} else {
		c.reals(&s.values)
	}
}

// EncodeStills returns the payload of a record with the values of consecutive frames of a series.
// It can be read without any other such record.
func EncodeStills(series *engine.Series, source []*engine.Still) []byte {
	s := newFrameValues(series)
	for i, frame := range source {
		var changed []int32
		if i > 0 && !series.Changing {
			changed = changedCarriers(source[i-1].Values, frame.Values)
		}
		switch g := frame.Graph; {
		case changed != nil:
			s.heads.put(changedValues)
			s.heads.put(uint64(len(changed)))
			s.carriers.putGaps(changed)
			for _, c := range changed {
				s.values = append(s.values, frame.Values[c])
			}
			continue
		case series.Changing && (i == 0 || g != source[i-1].Graph):
			s.heads.put(ownGraph)
			s.heads.put(uint64(len(g.Names)))
			s.heads.put(uint64(len(g.Edges)))
			s.names = append(s.names, g.Names...)
			s.ends.putEdges(g.Edges)
		default:
			s.heads.put(allValues)
		}
		if len(source) == 1 {
			s.values = frame.Values
		} else {
			s.values = append(s.values, frame.Values...)
		}
	}
	return encode(s.fields)
}

// changedCarriers returns nil if more than half of the values differ.
func changedCarriers(before, after []float64) []int32 {
	changed := []int32{}
	for c, value := range after {
		if math.Float64bits(value) == math.Float64bits(before[c]) {
			continue
		}
		changed = append(changed, int32(c))
		if 2*len(changed) > len(after) {
			return nil
		}
	}
	return changed
}

func (col *column) putGaps(ascending []int32) {
	next := int32(0)
	for _, x := range ascending {
		col.put(uint64(x - next))
		next = x + 1
	}
}

// takeGaps returns n ascending numbers, and whether they are all below a limit.
func (col *column) takeGaps(n, limit int) (ascending []int32, ok bool) {
	ascending = make([]int32, n)
	next := uint64(0)
	for i := range ascending {
		next += min(col.take(), math.MaxInt32) + 1
		ascending[i] = int32(next - 1)
	}
	return ascending, next <= uint64(limit)
}

// DecodeStills reads a stills record as frames without labels, which [engine.Series.Still]
// checks and completes. Only those with Carriers depend on the frame before.
func DecodeStills(r Record, series *engine.Series) ([]engine.SeriesFrame, error) {
	var frames []engine.SeriesFrame
	err := decode(r, KindStills, func(c *codec) {
		s := newFrameValues(series)
		s.fields(c)
		latest := *series
		for len(s.heads.bytes) > 0 && c.err == nil {
			frames = append(frames, s.next(c, &latest, len(frames) == 0))
		}
		c.require(len(frames) > 0, "is empty")
		c.require(len(s.names)+len(s.values) == 0 && c.usedUp(&s.heads, &s.carriers, &s.ends), "has values left over")
	})
	return frames, err
}

// next takes one frame. The series has the graph of the frame before, and gets that of this frame.
func (s *frameValues) next(c *codec, series *engine.Series, first bool) (f engine.SeriesFrame) {
	g, changing := &series.Graph, series.Changing
	count := func(limit int) int {
		n := s.heads.take()
		if !c.require(n <= uint64(limit), "is cut short") {
			return 0
		}
		return int(n)
	}
	n := series.Carriers()
	switch way := s.heads.take(); {
	case way == changedValues && !changing && !first:
		var fits bool
		n = count(len(s.values))
		f.Carriers, fits = s.carriers.takeGaps(n, series.Carriers())
		c.require(fits, "does not fit its graph")
	case way == ownGraph && changing:
		names := count(len(s.names))
		g.Names, s.names = s.names[:names:names], s.names[names:]
		g.Edges = s.ends.takeEdges(count(len(s.ends.bytes) / 2))
		n = g.Carriers()
	default:
		c.require(way == allValues && (!changing || !first), "holds an impossible frame")
	}
	if c.require(n <= len(s.values), "is cut short") {
		f.Values, s.values = s.values[:n:n], s.values[n:]
	}
	if changing {
		f.Names, f.Edges = g.Names, g.Edges
	}
	return f
}
