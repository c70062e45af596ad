package store

import (
	"context"
	"slices"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/snapshot"
	"github.com/vinestore/vinestore/store/internal/failure"
	"github.com/vinestore/vinestore/store/internal/history"
)

// Filled returns a view of the dataset in which every version is filled, as by [Version.Fill]. That
// holds for Read, Walk, Diff, Diagrams and Distances. Nothing stored changes, so Info, Fork and
// the writers are those of the dataset itself.
func (d *Dataset) Filled() *Dataset { return &Dataset{store: d.store, data: d.data, fillsReads: true} }

// Filled reports whether the triangles, or the squares and cubes of a grid, are filled, so that dimension 1
// counts holes.
func (v *Version) Filled() bool { return v.filled }

// Dimensions returns how many dimensions can have bars: 3 in a filled volume, and else 2. The slice of
// a volume has 3 only if its voxels have 6 neighbours.
func (v *Version) Dimensions() int {
	if v.filled && (v.series != nil && isVolume(v.series.Grid) || v.series == nil && isVolume(cubicalGrid(v.traits))) {
		return 3
	}
	return 2
}

// Dimensions is [Version.Dimensions] for the versions that d reads, which all have the same.
func (d *Dataset) Dimensions(ctx context.Context) (int, error) {
	h, err := history.Load(ctx, d.data)
	if err != nil || !d.fillsReads && !h.Header.Traits.Filled {
		return 2, err
	}
	shape, err := gridOf(ctx, h)
	if !h.Header.Series {
		shape = cubicalGrid(h.Header.Traits)
	}
	if isVolume(shape) {
		return 3, nil
	}
	return 2, err
}

// cubicalGrid returns the shape of the grid whose squares and cubes fill a slice, or else nil. Pixels that touch
// at their corners too are filled by their triangles, which gives the same holes and tunnels.
func cubicalGrid(t snapshot.Traits) []int {
	if t.Neighbours == 8 && len(t.Grid) <= 3 || t.Neighbours == 26 {
		return nil
	}
	return t.Grid
}

// isVolume reports whether a grid is more than one entry long in three directions.
func isVolume(shape []int) bool { return len(shape) == 3 && slices.Min(shape) > 1 }

// HasVines reports whether the bars of a dimension have vines. If not, their Vine is [NoVine].
func (v *Version) HasVines(dim int) bool {
	if v.series != nil && v.series.NoVines {
		return false
	}
	return dim == 0 || !v.filled || v.series != nil && v.series.Filled && dim == v.Dimensions()-1
}

// Fill returns the version filled, with its holes found. [engine.Barcode.Fill] has
// the details. Holes and voids have vines only in a series that was imported filled, and the
// tunnels of a volume never have.
//
// A version that is filled already is returned itself. Its other methods find the holes when they
// first need them, but only Fill can be cancelled, and refuses with [ErrTooLarge] what cannot fit.
func (v *Version) Fill(ctx context.Context) (_ *Version, err error) {
	defer failure.Recover("vinestore", &err)
	if v, err = v.asFilled(); err != nil {
		return nil, err
	}
	if v.isSeriesFrame() {
		_, err = v.frame().Fill(ctx)
	} else {
		_, err = v.barcode().Fill(ctx)
	}
	if err != nil {
		return nil, err
	}
	return v, nil
}

// findHolesUpTo is Fill, if the version is a filled one and the bars up to a dimension include holes.
func (v *Version) findHolesUpTo(ctx context.Context, dim int) (err error) {
	if v.filled && dim > 0 {
		_, err = v.Fill(ctx)
	}
	return err
}

// filledAsDue fills a version that has just been read, if the dataset or this view of it is filled.
func (d *Dataset) filledAsDue(v *Version) (*Version, error) {
	if d.fillsReads || v.traits.Filled {
		return v.asFilled()
	}
	return v, nil
}

// asFilled returns v if it is filled, and else a filled copy. It does not look for the holes.
func (v *Version) asFilled() (*Version, error) {
	if v.filled {
		return v, nil
	}
	filled := *v
	filled.filled = true
	if !v.isSeriesFrame() {
		barcode, err := v.filledBarcode()
		filled.barcode = func() *engine.Barcode { return barcode }
		return &filled, err
	}
	frame, err := v.frame().Filled()
	filled.setFrame(frame)
	return &filled, err
}

func (v *Version) filledBarcode() (*engine.Barcode, error) {
	if shape := cubicalGrid(v.traits); shape != nil && v.series == nil {
		return v.barcode().FilledCubes(shape)
	}
	return v.barcode().Filled()
}
