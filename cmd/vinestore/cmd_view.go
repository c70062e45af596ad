package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/view"
	"github.com/vinestore/vinestore/store"
)

func newViewCommand(g globals) *cobra.Command {
	var options view.Options
	cmd := &cobra.Command{
		Use:   "view",
		Short: "Browse the history in a local web page",
		Long: `Serve a page with a slider through each dataset's versions, and the read-only
JSON routes behind it, until Ctrl-C. It listens on loopback and asks for no
password. On Linux it refuses other users of this machine who could not read the
store's file. If --addr names another interface, whoever reaches that from another
machine can read the store.`,
		Example: `  vinestore view
  vinestore view --addr 127.0.0.1:8080`,
		RunE: g.db.OnStore(func(ctx context.Context, s *store.Store, _ []string) error {
			return view.Serve(ctx, s, options, func(url string) {
				g.con.Sayf("%s", url)
				g.con.Status("Open that address in a browser. Ctrl-C stops the server.")
			})
		}),
	}
	cmd.Flags().StringVar(&options.Addr, "addr", "", "listen at `HOST:PORT` (default a free port of 127.0.0.1)")
	cmd.Flags().BoolVar(&options.AnyUser, "any-user", false, "also serve users of this machine who cannot read the store")
	cmd.Flags().BoolVar(&options.Fill, "fill", false, "fill every dataset that is not extended, unless a request says otherwise")
	return cmd
}
