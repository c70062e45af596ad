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
	// Creators lists the cells that create its bar, in the order in which they first do.
	Creators []Creator
}

// A Creator is a cell that creates a vine's bar at so many of the moments.
type Creator struct {
	Cell    store.Cell
	Moments int
}

func (v *Vine) countCreator(cell store.Cell) {
	reversed := store.Cell{U: cell.V, V: cell.U} // Frames may list an edge either way round.
	i := slices.IndexFunc(v.Creators, func(c Creator) bool { return c.Cell == cell || c.Cell == reversed })
	if i < 0 {
		i = len(v.Creators)
		v.Creators = append(v.Creators, Creator{Cell: cell})
	}
	v.Creators[i].Moments++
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
				vines[i].countCreator(b.Creator)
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
	// birth and death are those of the last sample, and moved says that an earlier one had others.
	moved        bool
	birth, death float64
}

func (t *tally) add(b store.Bar) {
	if t.finite+t.infinite > 0 && (b.Birth != t.birth || b.Death != t.death) {
		t.moved = true
	}
	t.dim, t.birth, t.death = int8(b.Dim), b.Birth, b.Death
	if Infinite(b) {
		t.infinite++
		t.infiniteBirths += b.Birth
	} else {
		t.finite++
		t.length += math.Abs(b.Death - b.Birth)
	}
}

// changes reports whether a vine has anything to show over so many samples. A finite bar that comes
// and goes has. An infinite one has not: where vertices come and go, most components are such bars.
func (t *tally) changes(samples int) bool { return t.moved || t.finite > 0 && int(t.finite) < samples }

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

// A Choice is the vines that are worth drawing.
type Choice struct {
	Numbers []int
	// Total counts the vines that they were picked from, and Constant those left out for never changing.
	Total, Constant int
}

// Longest picks the longest of the vines that pass the filter at some sample. It leaves out those that
// never change, unless none does, and bars that have no vine. It holds one version and a tally for each vine.
func (h History) Longest(ctx context.Context, f Filter) (Choice, error) {
	tallies := make(map[int]*tally) // A map, since a long series has far more vine numbers than bars.
	samples := 0
	err := h.visit(ctx, f, func(v *store.Version) {
		samples++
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
	all := slices.Sorted(maps.Keys(tallies))
	numbers := slices.DeleteFunc(slices.Clone(all), func(number int) bool { return !tallies[number].changes(samples) })
	if len(numbers) == 0 {
		numbers = all
	}
	picked := longest[int]{limit: f.Limit}
	for _, number := range numbers {
		class, length := tallies[number].rank(h.Info.Descending)
		picked.add(class, length, number)
	}
	return Choice{picked.items(), len(numbers), len(all) - len(numbers)}, err
}
