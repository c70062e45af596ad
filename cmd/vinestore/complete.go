package main

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/store"
)

func completeFlag(cmd *cobra.Command, name string, complete cobra.CompletionFunc) {
	_ = cmd.RegisterFlagCompletionFunc(name, complete) // It fails only for a flag that is not there.
}

// completeArgs completes each argument in its own way, and nothing after them.
func completeArgs(each ...cobra.CompletionFunc) cobra.CompletionFunc {
	return func(cmd *cobra.Command, args []string, prefix string) ([]string, cobra.ShellCompDirective) {
		if len(args) >= len(each) {
			return cobra.NoFileCompletions(cmd, args, prefix)
		}
		return each[len(args)](cmd, args, prefix)
	}
}

func completeFile(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	return nil, cobra.ShellCompDirectiveDefault
}

func (a *app) completeDataset(cmd *cobra.Command, _ []string, prefix string) ([]string, cobra.ShellCompDirective) {
	return a.completeFromStore(cmd, prefix, func(ctx context.Context, s *store.Store) (names []string) {
		infos, _ := s.List(ctx)
		for _, info := range infos {
			names = append(names, info.Name)
		}
		return names
	})
}

// completeTag offers the tags of the dataset that the first argument names.
func (a *app) completeTag(cmd *cobra.Command, args []string, prefix string) ([]string, cobra.ShellCompDirective) {
	return a.completeFromStore(cmd, prefix, func(ctx context.Context, s *store.Store) (names []string) {
		if len(args) == 0 {
			return nil
		}
		d, err := s.Dataset(ctx, args[0])
		if err != nil {
			return nil
		}
		tags, _ := d.Tags(ctx)
		for _, tag := range tags {
			names = append(names, tag.Name)
		}
		return names
	})
}

func (a *app) completeVersion(cmd *cobra.Command, args []string, prefix string) ([]string, cobra.ShellCompDirective) {
	names, directive := a.completeTag(cmd, args, prefix)
	return append(names, startingWith(prefix, "head")...), directive
}

// completeFromStore offers nothing if the store cannot be read, as a shell wants no errors.
func (a *app) completeFromStore(cmd *cobra.Command, prefix string, list func(context.Context, *store.Store) []string) ([]string, cobra.ShellCompDirective) {
	ctx, cancel := context.WithTimeout(cmd.Root().Context(), 2*time.Second)
	defer cancel()
	s, err := store.Open(a.storePath())
	if err != nil {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	return startingWith(prefix, list(ctx, s)...), cobra.ShellCompDirectiveNoFileComp
}

func startingWith(prefix string, names ...string) []string {
	return slices.DeleteFunc(names, func(name string) bool { return !strings.HasPrefix(name, prefix) })
}
