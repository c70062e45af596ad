// Package ingest owns the way from files to a dataset, for import, update, sweep and switch. It
// joins the readers of package input to the writers of package store, shows the progress, and says
// what was stored. It knows the values of flags, and nothing of the command line.
package ingest

import (
	"context"
	"encoding/json"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/console"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/interrupt"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/longrun"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/progress"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/storeflag"
	"github.com/vinestore/vinestore/input"
	"github.com/vinestore/vinestore/store"
)

// A Job is one command's work on one dataset.
type Job struct {
	Console *console.Console
	DB      *storeflag.Flag
	// Name is the dataset's.
	Name string
	// Run and ResumeLine matter only to work that can stop early. ResumeLine is the command line that goes on with it.
	Run        longrun.Flags
	ResumeLine string
	// Traits and Overwrite matter only to work that makes a dataset.
	Traits    Traits
	Overwrite bool
}

func (j Job) outcome(run store.Run, item string) longrun.Outcome {
	return longrun.Outcome{Run: run, Dataset: j.Name, Item: item, ResumeLine: j.ResumeLine}
}

// concludeImport describes the dataset that a run has made, or explains why the run stopped. The formats
// are those of the files that it read.
func (j Job) concludeImport(ctx context.Context, d *store.Dataset, o longrun.Outcome, err error, formats ...string) error {
	if err != nil {
		return o.Explain(err)
	}
	j.noteIfUnfilled(formats...)
	return j.Console.SayStored(ctx, "Imported", d)
}

// open opens a file, or standard input for "-". The caller closes it with closeInput.
func (j Job) open(ctx context.Context, path string) (*input.File, error) {
	if path == "-" {
		return input.NewFile(j.Console.Stdin, "standard input"), nil
	}
	return interrupt.Await(ctx, func() (*input.File, error) { return input.Open(path) })
}

func closeInput(f *input.File) { _ = f.Close() } // Nothing was written to it.

// A source is a file, or several, that knows how far it has been read.
type source interface {
	Size() int64
	Offset() int64
}

// showReading draws the progress of work that goes as fast as its source is read.
func showReading(con *console.Console, title string, s source) (stop func()) {
	return con.Show(progress.Task{Title: title, Total: s.Size(), Done: s.Offset})
}

// newOrigin records how a file was read, so that later files can be read in the same way.
func newOrigin(name string, o input.Options, rows []byte) store.Origin {
	options, _ := json.Marshal(o) // Strings, booleans and an integer always have a JSON form.
	return store.Origin{Input: name, Options: string(options), Rows: rows}
}
