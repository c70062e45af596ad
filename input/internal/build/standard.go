package build

import (
	"maps"
	"slices"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/engine/timeline"
	"github.com/vinestore/vinestore/input/internal/formats"
	"github.com/vinestore/vinestore/input/internal/option"
)

func (b *builder) buildStandard() error {
	if b.rows.WeightErr != nil {
		return b.rows.WeightErr
	}
	if f := &b.prior.Filtration; f.Dates || slices.ContainsFunc(f.Events, func(e engine.Event) bool { return e.Delete }) {
		return b.fail("weighted edges cannot be appended to a dataset that runs in time")
	}
	names, spans, old := b.spans()
	if !b.options.Combines() {
		return b.standard(names, spans, old)
	}
	if b.options.Combine == option.CombineMean && len(old) > 0 {
		return b.fail("{combine mean} needs all the rows of a pair, and the dataset keeps only their mean; give all the rows, without {append}")
	}
	spans, repeats, err := Combine(names, append(spans, old...), b.options.Combine)
	if err != nil {
		return b.fail(err.Error())
	}
	b.Notes.Count(repeats, CombinedNote, "repeated pair")
	return b.standard(names, spans, nil)
}

// standard makes the filtration of weighted spans and the declared vertices.
func (b *builder) standard(names []string, spans, old []timeline.Span) error {
	descending, values := b.options.Descending, nodeValues(b.rows.Nodes, b.options.Descending)
	weightless := b.rows.Weightless && b.options.Combine != option.CombineSum // A sum counts the rows of each pair.
	byEnds := weightless && len(values) > 0
	if byEnds {
		first := slices.Min(slices.Collect(maps.Values(values)))
		if descending {
			first = slices.Max(slices.Collect(maps.Values(values)))
		}
		for i := range spans {
			spans[i].Start = first
		}
		b.Notes.Addf("the edges have no weights, so each enters with its later end")
	} else if weightless {
		b.Notes.Addf("the edges have no weights, so each enters at 1")
	}
	never := 0
	for _, s := range spans {
		if !formats.IsFinite(s.Start) && !formats.IsVertex(s) {
			never++
		}
	}
	names, declared := b.rows.WithNodes(names)
	f, repeats, err := timeline.Standard(names, append(append(spans, old...), declared...), descending)
	if err != nil {
		return b.fail(err.Error())
	}
	if len(values) > 0 {
		if delayed := timeline.EnterAt(&f, values, descending); !byEnds {
			b.Notes.Count(delayed, "%s had to wait for a vertex with a later value", "edge")
		}
	}
	b.Filtration = f
	if slices.ContainsFunc(b.rows.Nodes, formats.Node.HasTimes) {
		b.Notes.Addf("the times in {nodes} are unused, since the edges have none")
	}
	b.Notes.Count(repeats, SkippedNote, "repeated pair")
	b.Notes.Count(never, "left out %s of infinite weight", "edge")
	return nil
}

// nodeValues returns the declared values by name. Of two for one name, the first to enter counts.
func nodeValues(nodes []formats.Node, descending bool) map[string]float64 {
	values := map[string]float64{}
	for _, n := range nodes {
		if old, seen := values[n.Name]; n.HasValue() && (!seen || n.Value < old != descending) {
			values[n.Name] = n.Value
		}
	}
	return values
}
