package build

import (
	"math"
	"slices"

	"github.com/vinestore/vinestore/engine/timeline"
	"github.com/vinestore/vinestore/input/internal/formats"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/roles"
)

func (b *builder) buildZigzag() error {
	if f := &b.prior.Filtration; len(f.Events) > 0 && f.Dates != b.rows.Dates {
		return b.fail(datesDiffer)
	} else if !slices.IsSorted(f.Values) {
		return b.fail("rows with times cannot be appended to a dataset whose values descend")
	}
	names, spans, old := b.spans()
	if err := b.toIntervals(spans); err != nil {
		return err
	}
	if b.rows.Kind == roles.KindChanges {
		if b.options.Bin != "" && len(old) > 0 {
			return b.fail("changes cannot be appended under {bin}; import all the rows at once, from one file and without {every}")
		}
		b.noteUnit(spans)
		spans, old = b.toggle(names, spans, old), nil
	}
	merged, err := b.zigzag(names, spans, old)
	if err != nil {
		return err
	} else if len(b.Filtration.Events) == 0 {
		return b.fail("it only removes edges that were never added")
	}
	b.Filtration.Dates = b.rows.Dates
	if b.rows.Kind != roles.KindChanges {
		b.Notes.Count(merged, mergedNote, "row")
	}
	if values := b.Filtration.Values; max(-values[0], values[len(values)-1]) > 1<<53 {
		b.Notes.Addf(hugeTimesNote)
	}
	return nil
}

// zigzag makes the filtration of new spans, old lifetimes and the declared vertices, in bins
// if the options ask for those. It returns how many spans of edges were merged.
func (b *builder) zigzag(names []string, spans, old []timeline.Span) (merged int, err error) {
	names, declared := b.rows.WithNodes(names)
	if slices.ContainsFunc(b.rows.Nodes, formats.Node.HasValue) {
		b.Notes.Addf("the values in {nodes} are unused, since the edges run in time")
	}
	b.noteOutlived(spans, declared)
	spans = append(spans, declared...)
	var throughout []timeline.Span
	if slices.ContainsFunc(spans, hasOpenStart) {
		spans, throughout = closeStarts(spans, old)
	}
	if b.options.Bin == "" {
		spans = append(spans, old...)
	} else if spans, err = b.snap(spans, old); err != nil {
		return 0, err
	}
	if len(throughout) > 0 {
		first, last := extent(spans)
		for _, s := range throughout {
			spans = append(spans, timeline.Span{U: s.U, V: s.V, Start: first, End: last})
		}
	}
	if b.Filtration, merged, err = timeline.Zigzag(names, spans, b.options.Vertices == "all"); err != nil {
		return 0, b.fail(err.Error())
	}
	return merged, nil
}

// snap moves new spans to the bins that the options ask for, and returns them with the old lifetimes.
func (b *builder) snap(spans, old []timeline.Span) ([]timeline.Span, error) {
	asked, err := b.options.Bins()
	if err != nil {
		return nil, err
	}
	calendar := option.Calendar(b.options.Bin)
	for i, s := range spans {
		if !calendar.Covers(s.Start) || !calendar.Covers(s.End) {
			return nil, b.fail(OutsideCalendar)
		}
		spans[i].Start, spans[i].End = calendar.Bin(s.Start), calendar.Bin(s.End)
	}
	for i, s := range old {
		old[i].Start, old[i].End = calendar.Position(s.Start), calendar.Position(s.End)
	}
	if spans, err = asked.Snap(spans, old); err != nil {
		return nil, b.fail("with this {bin}, " + err.Error())
	}
	for i, s := range spans {
		spans[i].Start, spans[i].End = calendar.Time(s.Start), calendar.Time(s.End)
	}
	return spans, nil
}

// noteOutlived counts the edges that reach outside the declared times of an end.
func (b *builder) noteOutlived(spans, declared []timeline.Span) {
	if !slices.ContainsFunc(b.rows.Nodes, formats.Node.HasTimes) {
		return
	}
	lives := map[int32][]timeline.Span{}
	for _, s := range declared {
		lives[s.U] = append(lives[s.U], s)
	}
	outside := 0
	for _, s := range spans {
		outlives := func(v int32) bool {
			return lives[v] != nil && !slices.ContainsFunc(lives[v], func(life timeline.Span) bool { return life.Start <= s.Start && s.End <= life.End })
		}
		if !formats.IsVertex(s) && (outlives(s.U) || outlives(s.V)) {
			outside++
		}
	}
	b.Notes.Count(outside, "%s reached outside the times in {nodes}; a vertex also lives while it has an edge", "edge")
}

// hasOpenStart reports whether a span starts with the first time, whichever that is.
func hasOpenStart(s timeline.Span) bool { return math.IsInf(s.Start, -1) }

// closeStarts replaces each open start by the first time of all the spans, or by 0 if they have none.
// Vertices that have no end either live throughout, and are returned apart, since their times are known
// only after binning.
func closeStarts(spans, old []timeline.Span) (closed, throughout []timeline.Span) {
	first, _ := extent(spans)
	if oldFirst, _ := extent(old); len(old) > 0 && (oldFirst < first || !slices.ContainsFunc(spans, func(s timeline.Span) bool { return formats.IsFinite(s.Start) || formats.IsFinite(s.End) })) {
		first = oldFirst
	}
	closed = spans[:0]
	for _, s := range spans {
		if hasOpenStart(s) && formats.IsVertex(s) && !formats.IsFinite(s.End) {
			throughout = append(throughout, s)
			continue
		}
		s.Start = max(s.Start, first)
		closed = append(closed, s)
	}
	return closed, throughout
}

// extent returns the first finite time of some spans, or 0, and their last end.
func extent(spans []timeline.Span) (first, last float64) {
	first, last = math.Inf(1), math.Inf(-1)
	for _, s := range spans {
		first, last = min(first, s.End), max(last, s.End)
		if !hasOpenStart(s) {
			first = min(first, s.Start)
		}
	}
	if !formats.IsFinite(first) {
		return 0, math.Inf(1)
	}
	return first, last
}
