package store

import (
	"context"
	"iter"
	"maps"
	"math"
	"slices"
)

// A Change is a vine whose bar differs between two versions, in its values, type or
// cells. A bar is nil at a version that lacks the vine.
//
// A bar without a vine is a change if only one of the versions has it. Vine is then [NoVine].
type Change struct {
	Vine          int
	Before, After *Bar
}

// Diff returns the changes from one version to another, by vine. Those without a vine come last:
// first the bars that only a has, and then those that only b has, each in the order of [Version.Bars].
func (d *Dataset) Diff(ctx context.Context, a, b When) ([]Change, error) {
	return d.DiffUpTo(ctx, a, b, math.MaxInt)
}

// DiffUpTo is Diff as if there were no bars above a dimension. Up to dimension 0 it looks for no holes.
func (d *Dataset) DiffUpTo(ctx context.Context, a, b When, dim int) ([]Change, error) {
	before, err := d.readBars(ctx, a, dim)
	if err != nil {
		return nil, err
	}
	after, err := d.readBars(ctx, b, dim)
	if err != nil {
		return nil, err
	}
	changes := make(map[int]Change)
	var vinelessBefore, vinelessAfter []Bar
	for bar := range before {
		if bar.Vine == NoVine {
			vinelessBefore = append(vinelessBefore, bar)
		} else {
			changes[bar.Vine] = Change{Vine: bar.Vine, Before: &bar}
		}
	}
	for bar := range after {
		switch was := changes[bar.Vine].Before; {
		case bar.Vine == NoVine:
			vinelessAfter = append(vinelessAfter, bar)
		case was != nil && undirected(*was) == undirected(bar):
			delete(changes, bar.Vine)
		default:
			changes[bar.Vine] = Change{bar.Vine, was, &bar}
		}
	}
	all := slices.SortedFunc(maps.Values(changes), func(a, b Change) int { return a.Vine - b.Vine })
	for _, bar := range unmatched(vinelessBefore, vinelessAfter) {
		all = append(all, Change{Vine: NoVine, Before: &bar})
	}
	for _, bar := range unmatched(vinelessAfter, vinelessBefore) {
		all = append(all, Change{Vine: NoVine, After: &bar})
	}
	return all, nil
}

// readBars reads a version's bars up to a dimension, with a search for holes that can be cancelled.
func (d *Dataset) readBars(ctx context.Context, when When, dim int) (iter.Seq[Bar], error) {
	v, err := d.Read(ctx, when)
	if err != nil {
		return nil, err
	}
	return v.BarsUpTo(dim), v.findHolesUpTo(ctx, dim)
}

// unmatched returns the bars that are left when each of the others has cancelled one that equals it.
func unmatched(bars, others []Bar) (left []Bar) {
	count := make(map[Bar]int, len(others))
	for _, bar := range others {
		count[undirected(bar)]++
	}
	for _, bar := range bars {
		if key := undirected(bar); count[key] > 0 {
			count[key]--
		} else {
			left = append(left, bar)
		}
	}
	return left
}

// undirected returns a bar that compares equal whichever way round its edges were written.
func undirected(bar Bar) Bar {
	sorted := func(c Cell) Cell { return Cell{U: max(c.U, c.V), V: min(c.U, c.V)} }
	bar.Creator, bar.Destroyer = sorted(bar.Creator), sorted(bar.Destroyer)
	return bar
}
