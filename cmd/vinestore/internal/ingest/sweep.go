package ingest

import (
	"context"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/exit"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/interrupt"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/readflags"
	"github.com/vinestore/vinestore/input"
	"github.com/vinestore/vinestore/store"
)

// ImportSweep makes a sweep of the graph in one file, through the frames of values in another.
func (j Job) ImportSweep(ctx context.Context, graphPath, valuesPath string, o input.Options) error {
	t, err := j.readTable(ctx, graphPath, o)
	if err != nil {
		return err
	}
	g, named, notes, err := t.Graph()
	if err != nil {
		return err
	}
	g.Extended, g.Descending = j.Traits.Extended, o.Descending
	f, err := j.open(ctx, valuesPath)
	if err != nil {
		return err
	}
	defer closeInput(f)
	frames, err := interrupt.Await(ctx, func() (*input.Frames, error) { return input.FirstFrames(f, &g, named, t.Options()) })
	if err != nil {
		return err
	}
	s, err := j.openForImport()
	if err != nil {
		return err
	}
	j.Console.NoteInput(notes)
	stop := showReading(j.Console, "sweeping", f)
	next := exit.Guard(warnIfSlow(j.Console, g.Carriers(), frames.Next))
	d, run, err := s.ImportSweep(ctx, j.Name, g, newOrigin(t.name, t.Options(), nil), next, store.RunOptions{Input: f.Name()})
	stop()
	j.Console.NoteInput(frames.Notes())
	return j.concludeImport(ctx, d, j.outcome(run, "frame"), err, t.Options().Format)
}

// ExtendSweep moves a sweep, whose graph is g, through the frames in a file.
func (j Job) ExtendSweep(ctx context.Context, d *store.Dataset, g store.Graph, path string, reading *readflags.Flags) error {
	origin, err := d.Origin(ctx)
	if err != nil {
		return err
	}
	f, err := j.open(ctx, path)
	if err != nil {
		return err
	}
	defer closeInput(f)
	frames, err := interrupt.Await(ctx, func() (*input.Frames, error) { return input.MoreFrames(f, &g, reading.Over(origin)) })
	if err != nil {
		return err
	}
	stop := showReading(j.Console, "sweeping", f)
	run, err := d.RunSweep(ctx, exit.Guard(warnIfSlow(j.Console, g.Carriers(), frames.Next)), j.Run.Options(f.Name()))
	stop()
	j.Console.NoteInput(frames.Notes())
	return j.outcome(run, "frame").Conclude(j.Console, err)
}
