package build

import (
	"slices"

	"github.com/vinestore/vinestore/engine/proximity"
	"github.com/vinestore/vinestore/engine/timeline"
	"github.com/vinestore/vinestore/input/internal/cloud"
	"github.com/vinestore/vinestore/input/internal/option"
)

// buildPoints makes a zigzag of points that move, and a standard filtration of points without times, whose
// pairs are weighted by their distances.
func (b *builder) buildPoints() error {
	names, spans, err := b.pointSpans()
	if err != nil {
		return err
	}
	b.Stored = appendSamples(b.prior.Stored, b.rows)
	if b.rows.Points.Still {
		return b.standard(names, spans, nil)
	}
	_, err = b.zigzag(names, spans, nil)
	b.Filtration.Dates = b.rows.Dates
	return err
}

// pointSpans joins the new samples to the kept ones, and finds the pairs within the radius.
func (b *builder) pointSpans() (names []string, spans []timeline.Span, err error) {
	r := b.rows
	radius, err := b.radius()
	if err != nil {
		return nil, nil, err
	}
	all, err := b.keptSamples(b.prior.Stored, len(b.prior.Filtration.Events) > 0)
	if err != nil {
		return nil, nil, err
	}
	kept := len(all.samples)
	all.add(r.Names.List, r.Samples)
	samples, err := b.sortSamples(all, kept)
	if err != nil {
		return nil, nil, err
	}
	names = all.names.List
	if spans, err = b.follow(samples, len(names), radius); err != nil {
		return nil, nil, err
	}
	moved := func(s proximity.Sample) bool { return s.Time != samples[0].Time }
	if len(samples) == len(names) && len(names) > 2 && slices.ContainsFunc(samples, moved) {
		b.Notes.Addf("each point has one sample, so it lives for an instant; if another column names the tracks, give it the role id in {columns}")
	}
	return names, spans, nil
}

// radius returns that of the options, and notes any doubt about its unit.
func (b *builder) radius() (float64, error) {
	if b.options.Radius == "" {
		return 0, b.fail(b.rows.RadiusAdvice())
	}
	b.Notes = append(b.Notes, b.rows.RadiusNotes...)
	return option.ParseRadius(b.options.Radius)
}

// follow finds the pairs within the radius, of samples that are sorted by point and time.
func (b *builder) follow(samples []proximity.Sample, points int, radius float64) (spans []timeline.Span, err error) {
	switch kind := b.rows.Points; {
	case kind.Still:
		return b.joinStill(samples, points, radius)
	case kind.Globe:
		spans, err = proximity.GlobeSpans(samples, points, radius)
	default:
		spans, err = proximity.Spans(samples, points, radius)
	}
	if err != nil {
		return nil, b.fail(err.Error() + "; pass a smaller {radius}")
	}
	return spans, nil
}

// joinStill finds the pairs within the radius, of points that have one sample each.
func (b *builder) joinStill(samples []proximity.Sample, points int, radius float64) ([]timeline.Span, error) {
	box, err := b.options.BoxLengths()
	if err != nil {
		return nil, err
	}
	c := cloud.Cloud{Axes: b.rows.Axes(), Globe: b.rows.Points.Globe}
	c.Coordinates = make([]float64, points*c.Axes)
	for _, s := range samples {
		copy(c.Place(int(s.Point)), s.Place[:])
	}
	spans, err := c.Pairs(radius, box)
	if err != nil {
		return nil, b.fail(err.Error())
	}
	return spans, nil
}
