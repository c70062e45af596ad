package view

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"time"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
	"github.com/vinestore/vinestore/engine/diagram"
	"github.com/vinestore/vinestore/store"
)

// changeTime is how long one request goes on measuring. A long history thus comes
// in parts, which the page draws as they arrive.
const changeTime = 500 * time.Millisecond

type change struct {
	sample.Moment
	// Distances holds a distance for each of the reply's Dims.
	Distances []*float64 `json:"distances"`
}

type changeReply struct {
	Dataset string      `json:"dataset"`
	Unit    sample.Unit `json:"unit"`
	Dims    []int       `json:"dims"`
	// Next is the "from" of the next part, or nil at the head.
	Next   *float64 `json:"next"`
	Points []change `json:"points"`
}

func (a *api) change(ctx context.Context, q *query) (changeReply, error) {
	from, every := q.number("from", 0, math.MaxInt, 0), q.number("every", 1, math.MaxInt32, 1)
	limit, metric := q.number("limit", 1, maxLimit, defaultLimit), q.metric()
	filter := sample.Filter{Dim: q.dim()}
	d, info, err := a.view(ctx, q)
	if err != nil {
		return changeReply{}, err
	}
	dimensions, err := d.Dimensions(ctx)
	if err := cmp.Or(err, filter.CheckDim(d.Name(), dimensions)); err != nil {
		return changeReply{}, err
	}
	dims := filter.Dims(dimensions)
	h := sample.History{Dataset: d, Info: info, Unit: sample.UnitOf(info), Start: float64(from), Step: float64(every)}
	if h.End = h.Unit.Time(sample.Moment{Version: info.Head, Frame: float64(info.Frames - 1)}); h.Start > h.End {
		return changeReply{}, fmt.Errorf("%s %d: %w", h.Unit, from, store.ErrNotFound)
	}
	reply := changeReply{Dataset: d.Name(), Unit: h.Unit, Dims: dims, Points: []change{}}
	start := time.Now()
	for c, err := range h.Changes(ctx, metric, dims) {
		if err != nil {
			return changeReply{}, err
		}
		point := change{Moment: c.Moment}
		for _, distance := range c.Distances {
			point.Distances = append(point.Distances, finite(distance))
		}
		reply.Points = append(reply.Points, point)
		if reached := h.Unit.Time(c.Moment); reached < h.End && (len(reply.Points) == limit || time.Since(start) > changeTime) {
			reply.Next = &reached
			break
		}
	}
	return reply, nil
}

func (q *query) metric() diagram.Metric {
	switch name := q.Get("metric"); name {
	case "wasserstein":
		return diagram.Metric{Order: 1}
	case "", "bottleneck":
	default:
		q.refuse("metric must be bottleneck or wasserstein, not %q", name)
	}
	return diagram.Metric{}
}
