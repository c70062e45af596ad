package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/console"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/exit"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/ingest"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/longrun"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/storeflag"
)

// globals is what every command is given.
type globals struct {
	con *console.Console
	db  *storeflag.Flag
	// args is the whole command line, for the hint that says how to resume a run.
	args []string
}

func (g globals) job(name string, run longrun.Flags) ingest.Job {
	return ingest.Job{Console: g.con, DB: g.db, Name: name, Run: run, ResumeLine: longrun.ResumeLine(g.args)}
}

// execute runs a command line, reports any error, and returns the exit status.
func execute(ctx context.Context, con *console.Console, args []string) int {
	g := globals{con, new(storeflag.Flag), args}
	root, started := newRootCommand(ctx, g), false
	for _, cmd := range root.Commands() {
		if cmd.GroupID != "" { // The built-in commands have no group.
			run := cmd.RunE
			cmd.RunE = func(cmd *cobra.Command, args []string) error {
				started = true
				return run(cmd, args)
			}
		}
	}
	cmd, err := exit.Guard(root.ExecuteC)()
	if err == nil || errors.Is(err, exit.ErrReaderGone) {
		return exit.Done
	}
	if cmd != nil && !started { // The error is cobra's, about the command line.
		err = exit.Hint(exit.Usagef("%v", err), "see '"+cmd.CommandPath()+" --help'")
	}
	return exit.Report(con, err, g.db.CommandLine("repair"))
}

func newRootCommand(ctx context.Context, g globals) *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "vinestore",
		Short: "Keep the persistent homology of changing graphs, with their whole history",
		Long: `vinestore keeps the barcode of a changing graph up to date, and every past
version of it readable, in one file.

Exit codes: 0 done, 1 other failure, 2 wrong usage or input, 3 no such store,
dataset, version or tag, 4 busy or another writer got there first, 5 damaged or
of a newer format, 130 interrupted.`,
		Example: `  vinestore demo
  vinestore import office contacts.csv --window 5m
  vinestore barcode office --dim 1`,
		Version:       release,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	g.db.AddTo(root)
	addGroup := func(title string, constructors ...func(globals) *cobra.Command) {
		root.AddGroup(&cobra.Group{ID: title, Title: title + ":"})
		for _, newCommand := range constructors {
			cmd := newCommand(g)
			cmd.GroupID = title
			if cmd.Args == nil {
				cmd.Args = argumentsOf(cmd.Use)
			}
			root.AddCommand(cmd)
		}
	}
	addGroup("Write", newDemoCommand, newImportCommand, newSwitchCommand, newSweepCommand, newUpdateCommand, newSliceCommand)
	addGroup("Read", newBarcodeCommand, newFiltrationCommand, newForestCommand, newCycleCommand,
		newVinesCommand, newDiffCommand, newPlotCommand, newViewCommand)
	addGroup("Analyse", newDistanceCommand, newBettiCommand, newSummaryCommand, newComponentsCommand)
	addGroup("Datasets", newListCommand, newInfoCommand, newLogCommand, newTagCommand, newForkCommand, newDropCommand)
	addGroup("Care of the store", newCheckCommand, newRepairCommand, newCompactCommand, newMigrateCommand,
		newArchiveCommand, newRestoreCommand)
	root.SetContext(ctx)
	root.SetArgs(g.args)
	root.SetOut(g.con.Stdout)
	root.SetErr(g.con.Stderr)
	addBuiltIns(root)
	return root
}

// addBuiltIns adds cobra's own commands, and makes them refuse a topic or a shell that
// they do not know. Left alone, they print their usage and succeed.
func addBuiltIns(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, cmd := range root.Commands() {
		switch cmd.Name() {
		case "help":
			cmd.Example = "  vinestore help import"
			cmd.Args = func(_ *cobra.Command, topic []string) error {
				_, _, err := root.Find(topic)
				return err
			}
		case "completion":
			cmd.Example = "  vinestore completion bash > ~/.local/share/bash-completion/completions/vinestore"
			cmd.RunE = func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
		}
	}
}
