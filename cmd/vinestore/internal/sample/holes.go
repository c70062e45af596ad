package sample

import (
	"context"
	"iter"
	"runtime"
	"slices"
	"sync"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/exit"
	"github.com/vinestore/vinestore/engine/diagram"
	"github.com/vinestore/vinestore/store"
)

// NoVines returns the error for asking a version for vines that it lacks. The text says how to get them.
func NoVines(v *store.Version) error {
	if v.HasVines(0) {
		return exit.Usagef("these holes have no vines; those of a series from import --frames --fill do")
	}
	return exit.Usagef("this series has no vines; import --frames follows them without --no-vines, and with --fill those of holes")
}

// Fill returns the view of a dataset in which the bars that the filter takes are filled. Dimension 0
// is the same with and without triangles, so for that alone it returns the dataset itself.
func (f Filter) Fill(d *store.Dataset, info store.Info) (*store.Dataset, error) {
	switch {
	case info.Extended:
		return nil, exit.Usagef("%s keeps extended persistence, which cannot be filled", info.Name)
	case !f.TakesDim(1):
		return d, nil
	}
	return d.Filled(), nil
}

// Prepare returns the version from which to read the filter's bars. It finds the holes of a filled
// version now, while the search can be cancelled, and refused if it cannot fit.
func (f Filter) Prepare(ctx context.Context, v *store.Version) (*store.Version, error) {
	if !v.Filled() {
		return v, nil
	}
	return v.Fill(ctx)
}

// Diagram is v.Diagram, with a search for holes that can be cancelled or refused. o must list its dimensions.
func Diagram(ctx context.Context, v *store.Version, o diagram.Options) (*diagram.Diagram, error) {
	if v.Filled() && slices.Contains(o.Dims, 1) {
		if _, err := v.Fill(ctx); err != nil {
			return nil, err
		}
	}
	return v.Diagram(o)
}

// PrepareAll applies Prepare to versions, in order. It works on the next few filled ones on
// other cores meanwhile. An error ends it.
func (f Filter) PrepareAll(ctx context.Context, versions iter.Seq2[*store.Version, error]) iter.Seq2[*store.Version, error] {
	return func(yield func(*store.Version, error) bool) {
		var workers sync.WaitGroup
		defer workers.Wait()
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()

		// Each of pending returns a prepared version, and waits for it if need be.
		var pending []func() (*store.Version, error)
		yieldFirst := func() bool {
			v, err := pending[0]()
			pending = pending[1:]
			return yield(v, err) && err == nil
		}
		for v, err := range versions {
			ahead, result := 0, func() (*store.Version, error) { return v, err }
			if err == nil && v.Filled() {
				ahead, result = runtime.GOMAXPROCS(0), sync.OnceValues(exit.Guard(func() (*store.Version, error) { return f.prepareBars(ctx, v) }))
				workers.Go(func() { _, _ = result() })
			}
			pending = append(pending, result)
			for len(pending) > ahead {
				if !yieldFirst() {
					return
				}
			}
		}
		for len(pending) > 0 && yieldFirst() {
		}
	}
}

// prepareBars is Prepare, and also pairs the events, which a version otherwise leaves to its first reader.
func (f Filter) prepareBars(ctx context.Context, v *store.Version) (*store.Version, error) {
	v, err := f.Prepare(ctx, v)
	if err == nil {
		_ = v.Bars()
	}
	return v, err
}
