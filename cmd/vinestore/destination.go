package main

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/outfile"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/output"
)

// A destination is where a result goes, and in which format.
type destination struct {
	path    string // empty or "-" for standard output
	format  output.Format
	formats []output.Format
	// keep refuses to replace a file.
	keep bool
}

// addTo adds -o, and --format if there are formats. The first is the default, except
// that a table is only for a terminal.
func (d *destination) addTo(cmd *cobra.Command, formats ...output.Format) {
	cmd.Flags().StringVarP(&d.path, "output", "o", "", "write to `FILE`, whole or not at all, instead of standard output")
	if d.formats = formats; len(formats) == 0 {
		return
	}
	usual := string(formats[0])
	if formats[0] == output.Table {
		usual = "table on a terminal and " + string(formats[1]) + " elsewhere"
	}
	addChoice(cmd, &d.format, "format", "the format (default: the extension of -o, or else "+usual+")", formats...)
}

func (d *destination) isStdout() bool { return d.path == "" || d.path == "-" }

func (a *app) onTerminal(d destination) bool { return a.stdoutIsTerminal && d.isStdout() }

// formatByName returns the format that the file's extension names, if it names one.
func (d *destination) formatByName() output.Format {
	extension := output.Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(d.path), ".")))
	if !slices.Contains(d.formats, extension) {
		return ""
	}
	return extension
}

func (a *app) formatOf(d destination) output.Format {
	switch {
	case d.format != "":
		return d.format
	case d.formatByName() != "":
		return d.formatByName()
	case d.formats[0] == output.Table && !a.onTerminal(d):
		return d.formats[1]
	}
	return d.formats[0]
}

// describeFlags are those of a command that prints text for people, or JSON.
type describeFlags struct {
	destination
	json bool
}

func (f *describeFlags) addTo(cmd *cobra.Command) {
	f.destination.addTo(cmd)
	cmd.Flags().BoolVar(&f.json, "json", false, "print JSON")
}

func (f *describeFlags) chosen() output.Format {
	if f.json {
		return output.JSON
	}
	return output.Table
}

// emit sends what print writes to a destination. An interrupt abandons print.
func (a *app) emit(ctx context.Context, d destination, print func(io.Writer) error) error {
	printTo := func(w io.Writer) error {
		_, err := await(ctx, func() (struct{}, error) { return struct{}{}, print(w) })
		return err
	}
	if err := a.refuseStore(d); err != nil {
		return err
	}
	if a.onTerminal(d) {
		return printTo(output.Visible(a.stdout))
	}
	if d.isStdout() || d.path == "/dev/stdout" {
		err := printTo(a.stdout)
		if errors.Is(err, syscall.EPIPE) {
			return errReaderGone
		}
		return err
	}
	f, err := outfile.Create(d.path, !d.keep)
	if isAny(err, fs.ErrNotExist, syscall.EISDIR, syscall.ENOTDIR) {
		return usagef("%w", err)
	} else if err != nil {
		return err
	}
	defer f.Discard()
	if err := printTo(f); err != nil {
		return err
	}
	return f.Commit()
}

// refuseStore keeps a result from replacing the store, under any of its names.
func (a *app) refuseStore(d destination) error {
	target, err := os.Stat(d.path)
	if d.isStdout() || err != nil {
		return nil
	}
	if own, err := os.Stat(a.storePath()); err == nil && os.SameFile(target, own) {
		return usagef("%s is the store itself; write to another file", d.path)
	}
	return nil
}

// refuseTerminal keeps bytes that are not text off the screen.
func (a *app) refuseTerminal(d destination, what string) error {
	if a.onTerminal(d) {
		return usagef("%s is not for a terminal; send it to a file or a pipe", what)
	}
	return nil
}
