package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/output"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/progress"
	"github.com/vinestore/vinestore/store"
)

// An app is one run of the program: what all commands share.
type app struct {
	args                               []string
	stdin                              io.Reader
	stdout, stderr                     io.Writer
	stdoutIsTerminal, stderrIsTerminal bool

	db string // the flag --db
	// started says that cobra accepted the command line.
	started bool
}

func newApp(args []string) *app {
	return &app{
		args: args, stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr,
		stdoutIsTerminal: term.IsTerminal(int(os.Stdout.Fd())), stderrIsTerminal: term.IsTerminal(int(os.Stderr.Fd())),
	}
}

// run makes a RunE of a command's work.
func (a *app) run(work func(ctx context.Context, args []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		a.started = true
		return work(cmd.Context(), args)
	}
}

// onStore is run for work on an existing store.
func (a *app) onStore(work func(ctx context.Context, s *store.Store, args []string) error) func(*cobra.Command, []string) error {
	return a.run(func(ctx context.Context, args []string) error {
		s, err := store.Open(a.storePath())
		if err != nil {
			return hintIf(err, store.ErrNotFound, "name a store with --db, or make one with import, restore or demo")
		}
		return work(ctx, s, args)
	})
}

// onDataset is run for work on the dataset that the first argument names. It gets the others.
func (a *app) onDataset(work func(ctx context.Context, d *store.Dataset, args []string) error) func(*cobra.Command, []string) error {
	return a.onStore(func(ctx context.Context, s *store.Store, args []string) error {
		d, err := s.Dataset(ctx, args[0])
		if err != nil {
			return a.pointToList(err)
		}
		return work(ctx, d, args[1:])
	})
}

// pointToList adds a hint to the error for a dataset that is not there.
func (a *app) pointToList(err error) error {
	return hintIf(err, store.ErrNotFound, "to see the datasets, run: "+a.commandLine("list"))
}

func (a *app) storePath() string { return cmp.Or(a.db, os.Getenv("VINESTORE_DB"), "vinestore.db") }

// sayf prints a line about work that is done, and that a failure to print cannot undo.
func (a *app) sayf(format string, args ...any) {
	_, _ = fmt.Fprintf(output.Visible(a.stdout), format+"\n", args...)
}

// note prints lines on standard error.
func (a *app) note(lines ...string) {
	for _, line := range lines {
		_, _ = fmt.Fprintln(output.Visible(a.stderr), strings.TrimRight(line, "\n"))
	}
}

// show draws a task's progress, on a terminal only, until stop is called.
func (a *app) show(t progress.Task) (stop func()) {
	if !a.stderrIsTerminal {
		return func() {}
	}
	return progress.Show(a.stderr, t)
}

// spin is show for work of unknown length.
func (a *app) spin(title string) (stop func()) { return a.show(progress.Task{Title: title}) }

// commandLine returns a command on the same store, ready to be typed.
func (a *app) commandLine(args ...string) string {
	if a.db != "" {
		args = append([]string{"--db", a.db}, args...)
	}
	return shellLine(args)
}

func needsShellQuotes(r rune) bool {
	return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_@%+=:,./-", r)
}

func shellLine(args []string) string {
	line := "vinestore"
	for _, word := range args {
		if word == "" || strings.ContainsFunc(word, needsShellQuotes) {
			word = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
		line += " " + word
	}
	return line
}
