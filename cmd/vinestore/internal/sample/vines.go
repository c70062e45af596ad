package sample

import (
	"context"
	"maps"
	"math"
	"slices"

	"github.com/vinestore/vinestore/store"
)

// A Point is a vine's bar at one moment, if the vine is Present then.
type Point struct {
	Present      bool
	Dim          int
	Birth, Death float64
}

// A Vine is the path of one bar, with a point for each moment of a history.
type Vine struct {
	Number int
	Points []Point
}

// Trace follows the numbered vines through the history. They must be among those that the filter takes.
func (h History) Trace(ctx context.Context, f Filter, numbers ...int) ([]Moment, []Vine, error) {
	var moments []Moment
	vines := make([]Vine, len(numbers))
	index := make(map[int]int, len(numbers))
	for i, number := range numbers {
		vines[i].Number, index[number] = number, i
	}
	f.Vines = numbers
	if len(numbers) == 0 {
		f.Dim = 0 // Only the moments are wanted.
	}
	err := h.visit(ctx, f, func(v *store.Version) {
		for i := range vines {
			vines[i].Points = append(vines[i].Points, Point{})
		}
		for b := range f.Bars(v) {
			if i, ok := index[b.Vine]; ok {
				vines[i].Points[len(moments)] = Point{Present: true, Dim: b.Dim, Birth: b.Birth, Death: b.Death}
			}
		}
		moments = append(moments, MomentOf(v))
	})
	return moments, vines, err
}

// visit calls a function with each sample, prepared for the filter.
func (h History) visit(ctx context.Context, f Filter, visit func(*store.Version)) error {
	for v, err := range f.PrepareAll(ctx, h.versions(ctx)) {
		if err != nil {
			return err
		}
		visit(v)
	}
	return nil
}

// A tally sums up one vine over the samples.
type tally struct {
	length, infiniteBirths float64
	finite, infinite       int32
	dim                    int8
}

func (t *tally) add(b store.Bar) {
	t.dim = int8(b.Dim)
	if Infinite(b) {
		t.infinite++
		t.infiniteBirths += b.Birth
	} else {
		t.finite++
		t.length += math.Abs(b.Death - b.Birth)
	}
}

// rank measures a mostly finite vine by the sum of its lengths, and a mostly
// infinite one by how early it is born on average.
func (t *tally) rank(descending bool) (class int, length float64) {
	if t.infinite <= t.finite {
		return classOf(int(t.dim), false), t.length
	}
	birth := t.infiniteBirths / float64(t.infinite)
	if !descending {
		birth = -birth
	}
	return classOf(int(t.dim), true), birth
}

// Longest returns the numbers of the longest vines, and how many vines pass
// the filter at some sample. It holds one version and a tally for each vine.
// It passes over bars that have no vine.
func (h History) Longest(ctx context.Context, f Filter) (numbers []int, total int, err error) {
	tallies := make(map[int]*tally) // A map, since a long series has far more vine numbers than bars.
	err = h.visit(ctx, f, func(v *store.Version) {
		for b := range f.Bars(v) {
			if b.Vine == store.NoVine || !f.Takes(&b) || f.Hides(&b) {
				continue
			}
			t := tallies[b.Vine]
			if t == nil {
				t = new(tally)
				tallies[b.Vine] = t
			}
			t.add(b)
		}
	})
	picked := longest[int]{limit: f.Limit}
	for _, number := range slices.Sorted(maps.Keys(tallies)) {
		class, length := tallies[number].rank(h.Info.Descending)
		picked.add(class, length, number)
	}
	return picked.items(), len(tallies), err
}
