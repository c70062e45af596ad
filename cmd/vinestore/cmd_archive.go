package main

import (
	"context"
	"errors"
	"io"
	"io/fs"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/output"
	"github.com/vinestore/vinestore/store"
)

type archiveOptions struct {
	*app
	force bool
}

func (a *app) archiveCommand() *cobra.Command {
	o := &archiveOptions{app: a}
	cmd := &cobra.Command{
		Use:   "archive FILE [NAME...]",
		Short: "Write datasets with all their history to a portable file",
		Long: `Write the named datasets, or all, with every version, frame and tag, as one
compressed and checksummed stream that restore reads on any machine. FILE appears
whole or not at all, and - is standard output. Writers may go on meanwhile.`,
		Example: `  vinestore archive study.vines
  vinestore archive - office traffic | vinestore --db other.db restore -`,
		ValidArgsFunction: func(cmd *cobra.Command, args []string, prefix string) ([]string, cobra.ShellCompDirective) {
			if len(args) == 0 {
				return completeFile(cmd, args, prefix)
			}
			return a.completeDataset(cmd, args, prefix)
		},
		RunE: a.onStore(o.run),
	}
	cmd.Flags().BoolVar(&o.force, "force", false, "replace FILE if it exists")
	return cmd
}

func (o *archiveOptions) run(ctx context.Context, s *store.Store, args []string) error {
	if args[0] == "" {
		return usagef("FILE is empty; - is standard output")
	}
	to := destination{path: args[0], keep: !o.force}
	if err := o.refuseTerminal(to, "an archive"); err != nil {
		return err
	}
	var infos []store.Info
	stop := o.spin("archiving")
	err := o.emit(ctx, to, func(w io.Writer) (err error) {
		infos, err = s.Archive(ctx, w, args[1:]...)
		return err
	})
	switch stop(); {
	case errors.Is(err, fs.ErrExist):
		return hint(usagef("%s already exists", to.path), "name another file, or add --force to replace it")
	case errors.Is(err, errReaderGone):
		return errors.New("the pipe was closed before the end of the archive") // Part of a backup is none.
	case err != nil:
		return o.pointToList(err)
	}
	for _, info := range infos {
		if line := "Archived " + output.Summary(info); to.isStdout() {
			o.note(line)
		} else {
			o.sayf("%s", line)
		}
	}
	return nil
}
