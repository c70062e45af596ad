package formats

import (
	"cmp"
	"slices"

	"github.com/vinestore/vinestore/engine/timeline"
	"github.com/vinestore/vinestore/input/internal/graphfile"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/roles"
)

// ChangingWeights is a dynamic graph that is read as a series, which has a frame for each time at which a
// weight or a slice begins.
type ChangingWeights struct {
	// Times holds those of the frames, in order.
	Times []float64
	// Weights holds each weight with its spell, in order of their starts. Spans holds the vertices of each edge.
	Weights []graphfile.TimedValue
	Spans   []timeline.Span
	// Vertices and Edges hold the lifetime of each.
	Vertices, Edges []lifetime
}

// isSeries reports whether the file is read for frames, and has weights or slices that can make them.
func (g *graphReader) isSeries() bool {
	begins := func(w graphfile.TimedValue) bool { return IsFinite(w.Start) }
	return g.Series != nil && g.Options.Bin == "" && (len(g.graph.Times.Slices) > 0 || slices.ContainsFunc(g.graph.Times.Values, begins))
}

// readChangingWeights keeps what the frames are made from. An edge whose weight never changes has it while it lives.
func (g *graphReader) readChangingWeights() (*ChangingWeights, error) {
	times, edges := &g.graph.Times, len(g.graph.Edges)
	c := &ChangingWeights{Weights: times.Values, Vertices: lifetimesOf(times.Vertices, len(g.graph.Vertices)), Edges: lifetimesOf(times.Edges, edges)}
	changes := make([]bool, edges)
	for _, w := range c.Weights {
		changes[w.Owner] = true
		if IsFinite(w.Start) {
			c.Times = append(c.Times, w.Start)
		}
	}
	for _, slice := range times.Slices {
		c.Times = append(c.Times, slice.Start)
	}
	slices.Sort(c.Times)
	c.Times = slices.Compact(c.Times)
	fixed := g.values(roles.W)
	for i, e := range g.graph.Edges {
		c.Spans = append(c.Spans, g.span(i))
		if changes[i] {
			continue
		}
		w := graphfile.TimedValue{Spell: graphfile.Spell{Owner: int32(i), Start: -forever, End: forever}}
		if life := c.Edges[i]; life != nil {
			w.Start, w.End = life[0].Start, life[len(life)-1].End
		}
		g.hold(fixed(i), e.Line)
		if g.Options.SkipIncomplete && len(times.Slices) > 0 && g.at.Has(roles.W) && g.Table.IsGap(0) {
			g.gaps.count(g.Table.Line)
			continue
		}
		w.Number = g.weights.read(g.Table, 0)
		if g.weights.err != nil {
			return nil, g.blame(g.weights.err, i, roles.W)
		}
		c.Weights = append(c.Weights, w)
	}
	slices.SortStableFunc(c.Weights, func(a, b graphfile.TimedValue) int { return cmp.Compare(a.Start, b.Start) })
	g.Dates = times.Dates
	if g.weights.absent > 0 {
		g.Notes.Addf("gave the weight 1 to %s without one", message.Counted(g.weights.absent, "edge"))
	}
	if len(times.Values) > 0 {
		g.Notes.Addf("made a frame of each time at which a weight begins")
	}
	return c, nil
}
