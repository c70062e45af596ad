package store

import (
	"cmp"
	"context"
	"sync"
	"sync/atomic"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/store/internal/failure"
)

// Filled returns a view of the dataset in which every version is filled, as by [Version.Fill]. That
// holds for Read, Walk, Diff, Diagrams and Distances. Nothing stored changes, so Info, Fork and
// the writers are those of the dataset itself.
func (d *Dataset) Filled() *Dataset { return &Dataset{store: d.store, data: d.data, fillsReads: true} }

// A filling keeps the holes of a filled version once they have been found.
type filling struct {
	// frame is set only at a frame of a series. It gives Points without the cost of a barcode.
	frame   atomic.Pointer[engine.Still]
	barcode atomic.Pointer[engine.Barcode]
	lazily  sync.Once
}

// Filled reports whether the triangles are filled, so that dimension 1 counts holes.
func (v *Version) Filled() bool { return v.filling != nil }

// HasVines reports whether the bars of a dimension have vines. If not, their Vine is [NoVine].
func (v *Version) HasVines(dim int) bool {
	if v.series != nil && v.series.NoVines {
		return false
	}
	return dim == 0 || !v.Filled() || v.series != nil && v.series.Filled
}

// Fill returns the version with its triangles filled and its holes found. [engine.Barcode.Fill] has
// the details. Holes have vines only in a series that was imported filled.
//
// A version that is filled already is returned itself. Its other methods find the holes when they
// first need them, but only Fill can be cancelled, and refuses with [ErrTooLarge] what cannot fit.
func (v *Version) Fill(ctx context.Context) (_ *Version, err error) {
	defer failure.Recover("vinestore", &err)
	if v, err = v.asFilled(); err != nil {
		return nil, err
	}
	switch f := v.filling; {
	case f.barcode.Load() != nil:
	case v.isSeriesFrame():
		frame, err := cmp.Or(f.frame.Load(), v.frame()).Fill(ctx)
		if err != nil {
			return nil, err
		}
		f.frame.Store(frame)
	default:
		barcode, err := v.barcode().Fill(ctx)
		if err != nil {
			return nil, err
		}
		f.barcode.Store(barcode)
	}
	return v, nil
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
	if v.Filled() {
		return v, nil
	}
	if err := checkFillable(v.extended, v.series); err != nil {
		return nil, err
	}
	filled := *v
	filled.filling = new(filling)
	if v.isSeriesFrame() && v.series.Filled {
		filled.filling.frame.Store(v.frame())
	}
	return &filled, nil
}

// checkFillable refuses what cannot be filled. series is nil for any other kind of dataset.
func checkFillable(extended bool, series *Series) error {
	switch {
	case extended:
		return failure.New(ErrInvalid, "extended persistence cannot be filled")
	case series != nil && series.Grid != nil:
		return failure.New(ErrInvalid, "a grid cannot be filled")
	}
	return nil
}

// withHoles returns the barcode that has the holes if the version is filled, and else the graph's cycles.
func (v *Version) withHoles() *engine.Barcode {
	f := v.filling
	if f == nil {
		return v.barcode()
	}
	f.lazily.Do(func() {
		switch frame := f.frame.Load(); {
		case f.barcode.Load() != nil:
		case frame != nil:
			f.barcode.Store(frame.Barcode(v.numbering))
		default:
			f.barcode.Store(v.barcode().Filled())
		}
	})
	return f.barcode.Load()
}

// unfilledFrame returns a frame of a series as a mere graph, whose barcode costs no search for holes.
func unfilledFrame(series Series, frame *engine.Still) *engine.Still {
	if !series.Filled {
		return frame
	}
	series.Filled = false
	same := SeriesFrame{Frame: Frame{Values: frame.Values}}
	if series.Changing {
		same.Names, same.Edges = frame.Graph.Names, frame.Graph.Edges
	}
	unfilled, _ := series.Still(frame, same) // The frame has passed these checks before.
	return unfilled
}
