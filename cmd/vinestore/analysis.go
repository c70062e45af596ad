package main

import (
	"context"
	"io"
	"iter"

	"github.com/spf13/cobra"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/console"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/destination"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/output"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/pick"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/progress"
	"github.com/vinestore/vinestore/engine/diagram"
	"github.com/vinestore/vinestore/store"
)

// An analysis is what the commands that measure diagrams share.
type analysis struct {
	globals
	bars pick.Bars
	to   *destination.Destination
	done *progress.Share
}

func newAnalysis(g globals) analysis {
	return analysis{globals: g, to: destination.New(g.con, g.db), done: new(progress.Share)}
}

// addTo adds the flags that pick bars, and those of the destination.
func (an *analysis) addTo(cmd *cobra.Command, moreFormats ...output.Format) {
	cmd.ValidArgsFunction = completeArgs(an.db.Datasets)
	an.bars.AddDim(cmd)
	an.bars.AddType(cmd)
	an.bars.AddFill(cmd)
	an.to.AddTo(cmd, append([]output.Format{output.Table, output.CSV, output.JSON, output.Parquet}, moreFormats...)...)
}

// stops yields the diagram at each stop of a walk, and moves the progress bar.
func (an *analysis) stops(ctx context.Context, d *store.Dataset, w pick.Walk) iter.Seq2[store.Stop, error] {
	return func(yield func(store.Stop, error) bool) {
		for stop, err := range d.Diagrams(ctx, w.WalkOptions, an.bars.DiagramOptions()) {
			an.done.Set(w.Share(stop.Version))
			if !yield(stop, err) {
				return
			}
		}
	}
}

// stopAt returns one version as the stop of a walk.
func (an *analysis) stopAt(ctx context.Context, v *store.Version, o diagram.Options) (store.Stop, error) {
	if err := an.bars.Prepare(ctx, v); err != nil {
		return store.Stop{}, err
	}
	bars, err := v.Diagram(o)
	return store.Stop{Version: v.Number, Frame: v.Frame, Diagram: bars}, err
}

// write sends what print writes to the destination, and shows the progress meanwhile.
func (an *analysis) write(ctx context.Context, print func(io.Writer, output.Format) error) error {
	format := an.to.Format()
	if err := an.to.RefuseTerminal("the format " + string(format)); err != nil && (format == output.Parquet || format == output.NPY) {
		return err
	}
	return writeShowing(ctx, an.con, an.to, an.done.Task("measuring"), func(w io.Writer) error { return print(w, format) })
}

// writeShowing sends what print writes to a destination, and shows a task until that is done or
// the first rows reach the terminal.
func writeShowing(ctx context.Context, con *console.Console, to *destination.Destination, task progress.Task, print func(io.Writer) error) error {
	stop := con.Show(task)
	defer stop()
	return to.Write(ctx, func(w io.Writer) error {
		if to.IsTerminal() {
			w = barWiper{w, stop}
		}
		return print(w)
	})
}

// A barWiper wipes a progress bar before rows go to the same terminal.
type barWiper struct {
	io.Writer
	stop func()
}

func (b barWiper) Write(text []byte) (int, error) {
	b.stop()
	return b.Writer.Write(text)
}
