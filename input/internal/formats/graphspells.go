package formats

import (
	"fmt"
	"math"
	"sort"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/engine/timeline"
	"github.com/vinestore/vinestore/input/internal/graphfile"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/roles"
)

// maxInherited is the most spells that edges without any may take from their ends.
const maxInherited = 10_000_000

var forever = math.Inf(1)

// A lifetime is the spells of a vertex or an edge: the intervals in which it lives, in order and without
// overlaps. It is nil if the file gives none, which means always.
type lifetime []timeline.Span

// readSpells adds the vertices and edges of a dynamic graph. An edge without a time, or with only one
// bound, lives as long as its two vertices do.
func (g *graphReader) readSpells() error {
	times := &g.graph.Times
	g.Kind, g.Dates = roles.KindIntervals, times.Dates
	if times.Instants {
		g.Kind = roles.KindContacts
	}
	lifetimes := g.readVertexSpells()
	timed, outside := make([]bool, len(g.graph.Edges)), 0
	for _, spell := range g.edgeSpells() {
		s := g.span(int(spell.Owner))
		s.Start, s.End = spell.Start, spell.End
		s = g.bounded(lifetimes[s.V].bound(lifetimes[s.U].bound(s, spell), spell))
		timed[spell.Owner] = true
		if !lifetimes[s.U].Covers(s) || !lifetimes[s.V].Covers(s) {
			outside++
		}
		g.addEdge(s)
	}
	if outside > 0 {
		g.Notes.Addf("%s of edges reach outside those of their vertices, which live for that time too", message.Counted(outside, "spell"))
	}
	for _, w := range times.Values {
		timed[w.Owner] = true
	}
	return g.inheritSpells(timed, lifetimes)
}

// readVertexSpells adds the spells of the vertices, and returns their lifetimes.
func (g *graphReader) readVertexSpells() []lifetime {
	lifetimes := lifetimesOf(g.graph.Times.Vertices, len(g.graph.Vertices))
	for _, l := range lifetimes {
		for i, s := range l {
			l[i] = g.bounded(s)
		}
		g.Spans = append(g.Spans, l...)
	}
	g.keepUntimed(func(v int32) bool { return lifetimes[v] == nil })
	return lifetimes
}

// keepUntimed keeps the vertices that a file declares without a time, from the first time to
// the last, unless the options say that vertices live only while they have an edge.
func (g *graphReader) keepUntimed(isUntimed func(vertex int32) bool) {
	whole, count := g.graph.Times.Whole, 0
	for v := range int32(len(g.graph.Vertices)) {
		if !isUntimed(v) || g.Options.Vertices == "active" {
			continue
		}
		g.Spans = append(g.Spans, timeline.Span{U: v, V: engine.NoVertex, Start: -forever, End: forever})
		count++
		for _, bound := range []float64{whole.Start, whole.End} { // These count as the first time and the last.
			if g.Kind == roles.KindIntervals && IsFinite(bound) {
				g.Spans = append(g.Spans, timeline.Span{U: v, V: engine.NoVertex, Start: bound, End: bound})
			}
		}
	}
	switch inBatches := g.AfterRow != nil && g.Series == nil; {
	case count == 0, g.Options.Vertices == "all":
	case inBatches:
		g.Notes.Addf("the vertices that have no time (%d of them) live through the first frame, and then while they have an edge; {vertices all} keeps them", count)
	default:
		g.Notes.Addf("the vertices that have no time (%d of them) live throughout; with {vertices active} they live only while they have an edge", count)
	}
}

// edgeSpells returns the spells of the edges. One that has none, but has weights for certain
// times, lives at those times, unless the weight is 0.
func (g *graphReader) edgeSpells() []graphfile.Spell {
	times := &g.graph.Times
	spells, hasSpells := times.Edges, make([]bool, len(g.graph.Edges))
	for _, s := range spells {
		hasSpells[s.Owner] = true
	}
	for _, w := range times.Values {
		if !hasSpells[w.Owner] && w.Number != 0 {
			spells = append(spells, w.Spell)
		}
	}
	frames := "{frames}" + roles.Without(map[string]bool{"{window}": g.Options.Window != "", "{bin}": g.Options.Bin != ""})
	switch {
	case len(spells) > len(times.Edges):
		g.Notes.Addf("edges without spells live while they have a weight other than 0; %s makes a series of the weights", frames)
	case len(times.Values) > 0:
		g.Notes.Addf("left the edges' changing weights unread; %s makes a series of them", frames)
	}
	return spells
}

// inheritSpells lets each edge without a time live while both its ends do.
func (g *graphReader) inheritSpells(timed []bool, lifetimes []lifetime) error {
	count, work := 0, 0
	for i := range g.graph.Edges {
		if timed[i] {
			continue
		}
		s := g.span(i)
		count, work = count+1, work+len(lifetimes[s.U])+len(lifetimes[s.V])
		if work > maxInherited {
			return g.Table.FileError(fmt.Sprintf("its edges without a time take more than the limit of %d spells from their vertices; give them their own", maxInherited))
		}
		for _, both := range lifetimes[s.U].meet(lifetimes[s.V]) {
			s.Start, s.End = both.Start, both.End
			g.addEdge(g.bounded(s))
		}
	}
	if count > 0 {
		g.Notes.Addf("the edges that have no time (%d of them) live while both their vertices do", count)
	}
	return nil
}

// bounded gives a span without a start or an end those of the whole graph, if the file declares them.
func (g *graphReader) bounded(s timeline.Span) timeline.Span {
	whole := g.graph.Times.Whole
	if g.Kind != roles.KindIntervals {
		return s
	}
	if !IsFinite(s.Start) {
		s.Start = min(whole.Start, s.End)
	}
	if !IsFinite(s.End) {
		s.End = max(whole.End, s.Start)
	}
	return s
}

// bound limits the span of an edge to the lifetime of one of its vertices, on each side that the edge's
// spell leaves open.
func (l lifetime) bound(s timeline.Span, spell graphfile.Spell) timeline.Span {
	if l != nil && !IsFinite(spell.Start) {
		s.Start = min(max(s.Start, l[0].Start), s.End)
	}
	if l != nil && !IsFinite(spell.End) {
		s.End = max(min(s.End, l[len(l)-1].End), s.Start)
	}
	return s
}

func (l lifetime) Covers(s timeline.Span) bool {
	i := sort.Search(len(l), func(i int) bool { return l[i].End >= s.End })
	return l == nil || i < len(l) && l[i].Start <= s.Start
}

// meet returns the times that two lifetimes share.
func (l lifetime) meet(other lifetime) (both lifetime) {
	always := lifetime{{Start: -forever, End: forever}}
	if l == nil {
		l = always
	}
	if other == nil {
		other = always
	}
	for len(l) > 0 && len(other) > 0 {
		if start, end := max(l[0].Start, other[0].Start), min(l[0].End, other[0].End); start <= end {
			both = append(both, timeline.Span{Start: start, End: end})
		}
		if l[0].End < other[0].End {
			l = l[1:]
		} else {
			other = other[1:]
		}
	}
	return both
}

// lifetimesOf returns the lifetime of each of count vertices or edges.
func lifetimesOf(spells []graphfile.Spell, count int) []lifetime {
	spans, lifetimes := make([]timeline.Span, len(spells)), make([]lifetime, count)
	for i, s := range spells {
		spans[i] = timeline.Span{U: s.Owner, V: engine.NoVertex, Start: s.Start, End: s.End}
	}
	for _, s := range timeline.Merge(spans, count) {
		lifetimes[s.U] = append(lifetimes[s.U], s)
	}
	return lifetimes
}
