package view

import (
	"context"
	"fmt"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/output"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
	"github.com/vinestore/vinestore/store"
)

// A listReply starts a reply that lists what lies behind a bar: a component or a cycle.
type listReply struct {
	Dataset string `json:"dataset"`
	sample.Moment
	choice
	Total   int `json:"total"`
	Omitted int `json:"omitted"`
}

type componentReply struct {
	listReply
	Vertices []string `json:"vertices"`
}

type cycleReply struct {
	listReply
	Edges [][]string `json:"edges"`
}

func (a *api) component(ctx context.Context, q *query) (componentReply, error) {
	head, vertices, err := listBehindBar(ctx, a, q, componentOf)
	return componentReply{head, vertices}, err
}

func (a *api) cycle(ctx context.Context, q *query) (cycleReply, error) {
	head, edges, err := listBehindBar(ctx, a, q, cycleOf)
	return cycleReply{head, output.Convert(edges, func(e store.Cell) []string { return []string{e.U, e.V} })}, err
}

// listBehindBar returns what list finds for the query's bar, cut to the query's limit.
func listBehindBar[T any](ctx context.Context, a *api, q *query, list func(*store.Version, choice) ([]T, error)) (listReply, []T, error) {
	if !q.Has("bar") {
		q.require("vine")
	}
	chosen, limit := q.choice(), q.number("limit", 0, maxLimit, defaultLimit)
	v, err := a.read(ctx, q, chosen.filter())
	if err != nil {
		return listReply{}, nil, err
	}
	if _, err := barOf(v.Version, chosen); err != nil {
		return listReply{}, nil, err
	}
	all, err := list(v.Version, chosen)
	shown := all[:min(len(all), limit)]
	return listReply{q.Get("dataset"), sample.MomentOf(v.Version), chosen, len(all), len(all) - len(shown)}, shown, err
}

func barOf(v *store.Version, c choice) (store.Bar, error) {
	if c.Vine != nil {
		for b := range c.filter().Bars(v) {
			return b, nil
		}
		return store.Bar{}, errNoSuchVine(v, fmt.Sprintf("vine %d at version %d", *c.Vine, v.Number))
	}
	row := 0
	for b := range v.Bars() {
		if b.Dim != c.dim {
			continue
		}
		if row == *c.Row {
			return b, nil
		}
		row++
	}
	return store.Bar{}, fmt.Errorf("bar %d at version %d: %w", *c.Row, v.Number, store.ErrNotFound)
}

// errNoSuchVine says that a vine was not found, and why if some bars of the version have none.
func errNoSuchVine(v *store.Version, which string) error {
	if v.HasVines(1) {
		return fmt.Errorf("%s: %w", which, store.ErrNotFound)
	}
	return fmt.Errorf("%s: %w; %v", which, store.ErrNotFound, sample.NoVines(v))
}

func componentOf(v *store.Version, c choice) ([]string, error) {
	if c.Vine == nil {
		return nil, fmt.Errorf("%w: a component is found only by its vine", store.ErrInvalid)
	}
	component, err := v.Component(*c.Vine)
	return component.Vertices, err
}

func cycleOf(v *store.Version, c choice) ([]store.Cell, error) {
	var vines []int
	toSkip := 0
	if c.Vine != nil {
		vines = []int{*c.Vine}
	} else {
		toSkip = *c.Row
	}
	for cycle, err := range v.Cycles(vines...) {
		if toSkip == 0 || err != nil {
			return cycle.Edges, err
		}
		toSkip--
	}
	// Relative bars come last, so every other bar's cycle has the bar's row.
	return nil, fmt.Errorf("%w: a relative bar has no cycle", store.ErrInvalid)
}
