package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/output"
	"github.com/vinestore/vinestore/store"
)

func (a *app) listCommand() *cobra.Command {
	var to describeFlags
	cmd := &cobra.Command{
		Use:   "list",
		Short: "List the datasets",
		Example: `  vinestore list
  vinestore --db study.db list --json`,
		RunE: a.onStore(func(ctx context.Context, s *store.Store, _ []string) error {
			infos, err := s.List(ctx)
			if err != nil {
				return err
			}
			return a.emit(ctx, to.destination, func(w io.Writer) error { return output.List(w, to.chosen(), infos) })
		}),
	}
	to.addTo(cmd)
	return cmd
}
