// Package demo generates two small datasets, the same each time.
package demo

import (
	"context"
	"errors"
	"strconv"

	"github.com/vinestore/vinestore/store"
)

// claim returns the first of the names base, base-2, base-3 and so on that is free or
// holds an earlier demo of the same origin. In the second case it also returns that dataset.
func claim(ctx context.Context, s *store.Store, base string, origin store.Origin) (string, *store.Dataset, error) {
	for n, name := 2, base; ; n, name = n+1, base+"-"+strconv.Itoa(n) {
		d, err := s.Dataset(ctx, name)
		if errors.Is(err, store.ErrNotFound) {
			return name, nil, nil
		} else if err != nil {
			return "", nil, err
		}
		runs, err := d.Runs(ctx)
		if err != nil || len(runs) > 0 && runs[0].Input == origin.Input {
			return name, d, err
		}
	}
}
