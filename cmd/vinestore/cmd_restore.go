package main

import (
	"cmp"
	"context"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/output"
	"github.com/vinestore/vinestore/store"
)

func (a *app) restoreCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "restore FILE",
		Short: "Bring the datasets of an archive into the store",
		Long: `Add the datasets of an archive to the store, which is created if need be. They
arrive all together or not at all, and none is overwritten. - is standard input.`,
		Example: `  vinestore restore study.vines
  vinestore --db copy.db restore - < study.vines`,
		ValidArgsFunction: completeArgs(completeFile),
		RunE:              a.run(a.restore),
	}
}

func (a *app) restore(ctx context.Context, args []string) error {
	archive := a.stdin
	if args[0] != "-" {
		f, err := await(ctx, func() (*os.File, error) { return os.Open(args[0]) })
		if err != nil {
			return usagef("%w", err)
		}
		defer func() { _ = f.Close() }()
		archive = f
	}
	stop := a.spin("restoring")
	infos, err := store.Restore(ctx, a.storePath(), interruptible{ctx, archive})
	if stop(); err != nil {
		err = hintIf(cmp.Or(ctx.Err(), err), store.ErrDamaged, "nothing was restored; if the archive is at fault, try another copy of it")
		return hintIf(err, store.ErrExists, "nothing was restored; drop that dataset, or name another store with --db")
	}
	for _, info := range infos {
		a.sayf("Restored %s", output.Summary(info))
	}
	return nil
}

// An interruptible reader gives up on a stalled pipe when its context ends.
type interruptible struct {
	ctx context.Context
	r   io.Reader
}

func (i interruptible) Read(p []byte) (int, error) {
	// An abandoned read must not write to p later.
	own := make([]byte, min(len(p), 64<<10))
	n, err := await(i.ctx, func() (int, error) { return i.r.Read(own) })
	return copy(p, own[:n]), err
}
