package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/destination"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/output"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/pick"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
	"github.com/vinestore/vinestore/store"
)

// A query is what the commands that print something about one version share.
type query struct {
	globals
	version pick.Version
	to      *destination.Destination
}

func newQuery(g globals) query { return query{globals: g, to: destination.New(g.con, g.db)} }

// addTo adds the flags that pick the version, and those of the destination.
func (q *query) addTo(cmd *cobra.Command, formats ...output.Format) {
	cmd.ValidArgsFunction = completeArgs(q.db.Datasets)
	q.version.AddTo(cmd, q.db)
	q.to.AddTo(cmd, formats...)
}

// A printout is the version that a query prints, with the writer and the format for it.
type printout struct {
	*store.Version
	source output.Source
	w      io.Writer
	format output.Format
}

// answer reads the version, and sends what print writes to the destination.
func (q *query) answer(ctx context.Context, d *store.Dataset, print func(printout) error) error {
	v, err := q.version.Read(ctx, d)
	if err != nil {
		return err
	}
	return q.send(ctx, d, v, print)
}

// answerBars is answer for a command that prints bars or their cycles. It finds any holes first.
func (q *query) answerBars(ctx context.Context, d *store.Dataset, bars sample.Filter, print func(printout) error) error {
	v, err := q.version.Read(ctx, d)
	if err != nil {
		return err
	}
	stop := q.con.Spin("finding holes")
	err = bars.Prepare(ctx, v)
	stop()
	if err != nil {
		return err
	}
	return q.send(ctx, d, v, print)
}

func (q *query) send(ctx context.Context, d *store.Dataset, v *store.Version, print func(printout) error) error {
	return q.to.Write(ctx, func(w io.Writer) error { return print(printout{v, output.SourceOf(d, v), w, q.to.Format()}) })
}
