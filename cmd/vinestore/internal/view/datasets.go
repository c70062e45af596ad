package view

import (
	"context"
	"math"
	"time"

	"github.com/vinestore/vinestore/store"
)

// The default and the greatest length of a list in a reply.
const defaultLimit, maxLimit = 2000, 100_000

type summary struct {
	Name       string     `json:"name"`
	Kind       store.Kind `json:"kind"`
	Events     int        `json:"events"`
	Vertices   int        `json:"vertices"`
	Head       int64      `json:"head"`
	Frames     int64      `json:"frames"`
	Bytes      int64      `json:"bytes"`
	Dates      bool       `json:"dates"`
	Descending bool       `json:"descending"`
	Unfinished bool       `json:"unfinished"`
	Created    time.Time  `json:"created"`
}

func summarize(i store.Info) summary {
	return summary{
		Name: i.Name, Kind: i.Kind, Events: i.Events, Vertices: i.Vertices, Head: i.Head, Frames: i.Frames,
		Bytes: i.Bytes, Dates: i.Dates, Descending: i.Descending, Unfinished: i.Unfinished, Created: i.Created.UTC(),
	}
}

// convert maps a list to one that JSON writes as an array, even if it is empty.
func convert[From, To any](list []From, f func(From) To) []To {
	converted := make([]To, len(list))
	for i, item := range list {
		converted[i] = f(item)
	}
	return converted
}

type datasetsReply struct {
	Datasets []summary `json:"datasets"`
}

func (a *api) datasets(ctx context.Context, _ *query) (datasetsReply, error) {
	infos, err := a.store.List(ctx)
	return datasetsReply{Datasets: convert(infos, summarize)}, err
}

type tag struct {
	Name    string `json:"name"`
	Version int64  `json:"version"`
}

type infoReply struct {
	summary
	Tags []tag `json:"tags"`
}

func (a *api) info(ctx context.Context, q *query) (infoReply, error) {
	d, err := a.dataset(ctx, q)
	if err != nil {
		return infoReply{}, err
	}
	info, err := d.Info(ctx)
	if err != nil {
		return infoReply{}, err
	}
	tags, err := d.Tags(ctx)
	return infoReply{summarize(info), convert(tags, func(t store.Tag) tag { return tag(t) })}, err
}

// A moment says which version a reply, or a part of it, speaks of.
type moment struct {
	Version int64   `json:"version"`
	Frame   float64 `json:"frame"`
	Label   string  `json:"label"`
}

type framesReply struct {
	Dataset string   `json:"dataset"`
	Total   int      `json:"total"`
	Omitted int      `json:"omitted"`
	Frames  []moment `json:"frames"`
}

func (a *api) frames(ctx context.Context, q *query) (framesReply, error) {
	from, limit := q.number("from", 0, math.MaxInt32, 0), q.number("limit", 0, maxLimit, defaultLimit)
	d, err := a.dataset(ctx, q)
	if err != nil {
		return framesReply{}, err
	}
	all, err := d.Frames(ctx)
	frames := []moment{}
	for _, f := range all {
		if f.Number >= int64(from) && len(frames) < limit {
			frames = append(frames, moment{Version: f.Version, Frame: float64(f.Number), Label: f.Label})
		}
	}
	return framesReply{Dataset: d.Name(), Total: len(all), Omitted: len(all) - len(frames), Frames: frames}, err
}
