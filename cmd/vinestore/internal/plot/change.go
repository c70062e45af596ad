package plot

import (
	"context"
	"fmt"

	"github.com/vinestore/vinestore/store"
)

// maxChanges bounds the memory of a history that is read at each frame.
const maxChanges = 1 << 21

func changeFigure(ctx context.Context, s subject) (figure, error) {
	w := s.affordableWalk(maxChanges)
	if w.options.Every > 0 && (s.version.Number-s.start.Version)/w.options.Every > maxChanges {
		return figure{}, tooManyMoments(s, maxChanges)
	}
	table, notes, err := w.measure(ctx, store.PairsNext)
	if err != nil {
		return figure{}, err
	}
	time := s.timeline(w.unit, table.moments)
	var curves []curve
	for _, dim := range s.dims() {
		curves = append(curves, curve{dim: dim, places: time.places()[1:], amounts: table.distances[dim]})
	}
	before := string(w.unit)
	if w.options.Every > 1 {
		before = "sample"
	}
	return figure{
		title:     fmt.Sprintf("%s, change since the %s before", s.info.Name, before),
		sideLabel: s.metricName(),
		panels:    s.curvePanels(time.axis(s.width-1.5*axisRoom), curves),
		notes:     notes,
	}, nil
}

// tooManyMoments refuses a step that would give more than limit moments.
func tooManyMoments(s subject, limit int64) error {
	return invalid("a %s plot shows at most %s moments; --every %d would do", s.Kind, grouped(limit), (s.version.Number-s.start.Version)/limit+1)
}
