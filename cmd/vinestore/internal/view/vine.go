package view

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
	"github.com/vinestore/vinestore/store"
)

// The default and the greatest number of samples along a vine.
const defaultSamples, maxSamples = 300, 5000

// A point has no Dim and no Birth where its vine is absent.
type point struct {
	sample.Moment
	Dim   *int     `json:"dim"`
	Birth *float64 `json:"birth"`
	Death *float64 `json:"death"`
}

type vineReply struct {
	Dataset string  `json:"dataset"`
	Vine    int     `json:"vine"`
	Unit    string  `json:"unit"`
	Step    float64 `json:"step"`
	Points  []point `json:"points"`
}

func (a *api) vine(ctx context.Context, q *query) (vineReply, error) {
	q.require("vine")
	number, limit := q.vine(), q.number("limit", 2, maxSamples, 0)
	from, to := q.number("from", 0, math.MaxInt, 0), q.number("to", 0, math.MaxInt, math.MaxInt)
	d, info, err := a.view(ctx, q)
	if err != nil {
		return vineReply{}, err
	}
	head, err := d.Read(ctx, store.AtVersion(info.Head))
	if err != nil {
		return vineReply{}, err
	}
	if !head.HasVines(0) {
		return vineReply{}, errNoSuchVine(head, fmt.Sprint("vine ", number))
	}
	start, end := sample.Moment{Version: int64(from), Frame: float64(from)}, sample.MomentOf(head)
	unit := sample.UnitOf(info)
	if float64(to) < unit.Time(end) {
		end = sample.Moment{Version: int64(to), Frame: float64(to)}
	}
	if unit.Time(start) > unit.Time(end) {
		return vineReply{}, fmt.Errorf("%w: from lies after to, or after the head", store.ErrInvalid)
	}
	limit = cmp.Or(limit, sample.Affordable(info, defaultSamples))
	history := sample.NewHistory(d, info, start, end, limit)
	moments, vines, err := history.Trace(ctx, sample.Filter{Dim: sample.AllDims}, number)
	if err != nil {
		return vineReply{}, err
	}
	reply := vineReply{Dataset: q.Get("dataset"), Vine: number, Unit: string(history.Unit), Step: history.Step}
	seen := false
	for i, p := range vines[0].Points {
		next := point{Moment: moments[i]}
		if p.Present {
			next.Dim, next.Birth, next.Death = &p.Dim, &p.Birth, finite(p.Death)
			seen = true
		}
		reply.Points = append(reply.Points, next)
	}
	if !seen && !history.Sampled() {
		return vineReply{}, errNoSuchVine(head, fmt.Sprint("vine ", number))
	}
	return reply, nil
}
