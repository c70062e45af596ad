package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/exit"
)

// argumentsOf returns a check of the arguments that a usage line such as
// "cycle NAME [VINE...]" promises.
func argumentsOf(use string) cobra.PositionalArgs {
	names := strings.Fields(use)[1:]
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names) && !strings.HasPrefix(names[len(args)], "["):
			return fmt.Errorf("%s is missing: the command is %q", strings.TrimSuffix(names[len(args)], "]"), use)
		case len(args) > len(names) && !strings.HasSuffix(use, "...]"):
			return fmt.Errorf("the argument %q is one too many: the command is %q", args[len(names)], use)
		}
		return nil
	}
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

var errVersionAndRange = exit.Usagef("--at, --frame and --label pick one version, so they do not go with --from, --to or --every")

var completeFile = cobra.FixedCompletions(nil, cobra.ShellCompDirectiveDefault)

// parseNumbers reads arguments that count from 0.
func parseNumbers[N int | int32](what string, args []string) ([]N, error) {
	numbers := make([]N, len(args))
	for i, arg := range args {
		number, err := strconv.ParseUint(arg, 10, 31)
		if err != nil {
			return nil, exit.Usagef("%q is not a %s: that is a whole number from 0 to %d", arg, what, math.MaxInt32)
		}
		numbers[i] = N(number)
	}
	return numbers, nil
}
