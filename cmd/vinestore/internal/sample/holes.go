package sample

import (
	"context"
	"iter"
	"math"
	"slices"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/exit"
	"github.com/vinestore/vinestore/internal/parallel"
	"github.com/vinestore/vinestore/store"
)

// IsVolume reports whether a version is a filled volume, whose dimension 1 counts tunnels.
func IsVolume(v *store.Version) bool { return v.Dimensions() == MaxDimensions }

// FollowsHoles reports whether any bars above dimension 0 have vines.
func FollowsHoles(v *store.Version) bool { return v.HasVines(v.Dimensions() - 1) }

// NoVines returns the error for asking a version for vines that it lacks. The text says how to get them.
func NoVines(v *store.Version) error {
	switch {
	case !v.HasVines(0) && IsVolume(v):
		return exit.Usagef("this series has no vines; import --frames follows them without --no-vines, and with --fill those of voids, but never of tunnels")
	case !v.HasVines(0):
		return exit.Usagef("this series has no vines; import --frames follows them without --no-vines, and with --fill those of holes")
	case !IsVolume(v):
		return exit.Usagef("these holes have no vines; those of a series from import --frames --fill do")
	case FollowsHoles(v):
		return exit.Usagef("tunnels have no vines; in a volume only components and voids do")
	}
	return exit.Usagef("tunnels have no vines, and voids have them only in a series from import --frames --fill")
}

// Fill returns the filled view of a dataset.
func Fill(d *store.Dataset, info store.Info) (*store.Dataset, error) {
	if info.Extended {
		return nil, exit.Usagef("%s keeps extended persistence, which cannot be filled", info.Name)
	}
	return d.Filled(), nil
}

// HighestDim returns the dimension up to which the filter must read a version. That is 0 if it
// can do without the holes of a filled one, which take a search. Cycles come for free.
func (f Filter) HighestDim(v *store.Version) int {
	if v.Filled() && (f.Dim == 0 || len(f.Vines) > 0 && !FollowsHoles(v)) {
		return 0
	}
	return math.MaxInt
}

// Bars yields a version's bars up to HighestDim, or only those of the filter's Vines. It leaves it
// to the caller to ask Takes and Hides.
func (f Filter) Bars(v *store.Version) iter.Seq[store.Bar] {
	highest := f.HighestDim(v)
	switch {
	case len(f.Vines) == 0:
		return v.BarsUpTo(highest)
	case highest > 0:
		return v.BarsOf(f.Vines...)
	}
	// BarsOf would search the holes for any vine that is no component's.
	sorted := slices.Sorted(slices.Values(f.Vines))
	return func(yield func(store.Bar) bool) {
		for b := range v.BarsUpTo(0) {
			if _, wanted := slices.BinarySearch(sorted, b.Vine); wanted && b.Vine != store.NoVine && !yield(b) {
				return
			}
		}
	}
}

// needsHoles reports whether Bars would search a version for holes.
func (f Filter) needsHoles(v *store.Version) bool {
	if !v.Filled() || f.HighestDim(v) == 0 {
		return false
	}
	if len(f.Vines) == 0 {
		return true
	}
	components := 0
	for range (Filter{Dim: 0, Vines: f.Vines}).Bars(v) {
		components++
	}
	return components < len(f.Vines)
}

// Prepare finds those holes of a version that the filter needs. It does so now, while the search can
// be cancelled, and refused if it cannot fit.
func (f Filter) Prepare(ctx context.Context, v *store.Version) (err error) {
	if f.needsHoles(v) {
		_, err = v.Fill(ctx)
	}
	return err
}

// barBytes is about the memory that reading a version's bars takes, for each of its events.
const barBytes = 150

// PrepareAll applies Prepare to versions, in order. It works on the next few on other cores
// meanwhile, as far as memory allows. An error ends it.
func (f Filter) PrepareAll(ctx context.Context, versions iter.Seq2[*store.Version, error]) iter.Seq2[*store.Version, error] {
	bytes := func(v *store.Version) int64 { return barBytes * int64(v.Size()) }
	return parallel.Map(ctx, versions, bytes, func(ctx context.Context, v *store.Version) (*store.Version, error) {
		return exit.Guard(func() (*store.Version, error) {
			_ = v.Bars() // This pairs the events, which a version otherwise leaves to its first reader.
			return v, f.Prepare(ctx, v)
		})()
	})
}
