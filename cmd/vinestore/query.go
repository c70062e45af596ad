package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/output"
	"github.com/vinestore/vinestore/store"
)

// A query is a command that prints something about one version.
type query struct {
	*app
	whenFlags
	to destination
}

// A page is what a query prints from, and to.
type page struct {
	*store.Version
	source output.Source
	w      io.Writer
	format output.Format
}

// addTo adds the flags of WHEN and of the destination.
func (q *query) addTo(cmd *cobra.Command, formats ...output.Format) {
	cmd.ValidArgsFunction = completeArgs(q.completeDataset)
	q.whenFlags.addTo(q.app, cmd)
	q.to.addTo(cmd, formats...)
}

// answer reads the version, and sends what print writes to the destination.
func (q *query) answer(ctx context.Context, d *store.Dataset, print func(page) error) error {
	v, err := d.Read(ctx, q.when())
	if err != nil {
		return q.pointToLog(err, d)
	}
	return q.emit(ctx, q.to, func(w io.Writer) error { return print(page{v, output.SourceOf(d, v), w, q.formatOf(q.to)}) })
}

// pointToLog adds a hint to the error for a version, frame or tag that is not there.
func (a *app) pointToLog(err error, d *store.Dataset) error {
	return hintIf(err, store.ErrNotFound, "to see its versions, frames and tags, run: "+a.commandLine("log", d.Name()))
}
