package frames

import (
	"slices"

	"github.com/vinestore/vinestore/engine/timeline"
	"github.com/vinestore/vinestore/input/internal/formats"
	"github.com/vinestore/vinestore/input/internal/graphfile"
)

// emitChangingWeights emits the vertices and edges that live at each time. Of two weights that
// hold for an edge, as where two spells meet, the later counts.
func (g *graphFile) emitChangingWeights(c *formats.ChangingWeights) error {
	r := g.reader
	var holding []graphfile.TimedValue
	latest := make([]float64, len(c.Spans)) // for each edge, the start of its last weight
	rest := c.Weights
	for _, time := range c.Times {
		now := timeline.Span{Start: time, End: time}
		for ; len(rest) > 0 && rest[0].Start <= time; rest = rest[1:] {
			holding, latest[rest[0].Owner] = append(holding, rest[0]), rest[0].Start
		}
		holding = slices.DeleteFunc(holding, func(w graphfile.TimedValue) bool { return w.End < now.Start || w.Start < latest[w.Owner] })
		var frame subgraph
		for v, l := range c.Vertices {
			if l.Covers(now) {
				frame.vertex(int32(v))
			}
		}
		for _, w := range holding {
			if s := c.Spans[w.Owner]; c.Edges[w.Owner].Covers(now) {
				frame.edge(s.U, s.V, w.Number)
			}
		}
		names, spans := frame.take(r.Names)
		if err := g.emitGraph(r.File, timeLabel(now.Start, r.Dates), names, spans); err != nil {
			return err
		}
	}
	return nil
}
