package ingest

import (
	"context"
	"errors"
	"slices"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/console"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/exit"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/heap"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/interrupt"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/readflags"
	"github.com/vinestore/vinestore/input"
	"github.com/vinestore/vinestore/store"
)

func (j Job) listFiles(ctx context.Context, paths []string) (*input.Files, error) {
	switch {
	case !slices.Contains(paths, "-"):
		return interrupt.Await(ctx, func() (*input.Files, error) { return input.ListFiles(paths...) })
	case len(paths) > 1:
		return nil, exit.Usagef("standard input cannot be one of several files of frames")
	}
	return input.NewFiles(j.Console.Stdin, "standard input"), nil
}

// ImportSeries makes a series of the frames in the files, which are values on a graph if one is named.
func (j Job) ImportSeries(ctx context.Context, graphPath string, paths []string, o input.Options) error {
	files, err := j.listFiles(ctx, paths)
	if err != nil {
		return err
	}
	graph, options := table{name: files.Name()}, o
	if graphPath != "" {
		// These apply to the frames alone.
		options.Missing, options.VerticesAt, options.KeepOrder = "", "", false
		options.TimeAxis, options.Channel, options.Mask = "", "", ""
		if graph, err = j.readTable(ctx, graphPath, options); err != nil {
			return err
		}
		options = graph.Options()
	}
	stop := showReading(j.Console, "following", files)
	defer stop()
	frames, err := interrupt.Await(ctx, func() (*input.SeriesReader, error) { return input.FirstSeries(ctx, files, graph.Rows, o) })
	if err != nil {
		return err
	}
	defer frames.Close()
	series := frames.Unlisted()
	if j.Traits.Neighbours != 0 && series.Grid == nil {
		return exit.Hint(exit.Usagef("--neighbours is for images and volumes, and the frames of %s were not read as such", files.Name()),
			"leave it out; or, if these are arrays or tables of pixels, give them alone, with --format grid")
	}
	s, err := j.openForImport()
	if err != nil {
		return err
	}
	series.Graph.Extended, series.NoVines, series.Neighbours = j.Traits.Extended, j.Traits.NoVines, j.Traits.Neighbours
	if series.Graph.Extended && !series.NoVines {
		warnIfExtendedIsSlow(j.Console, series.Carriers())
	}
	expect(series)
	origin := newOrigin(graph.name, frames.Options(), nil)
	d, run, err := s.ImportSeries(ctx, j.Name, series, origin, exit.Guard(frames.Next), store.RunOptions{Input: files.Name()})
	stop()
	j.Console.NoteInput(frames.Notes())
	if d == nil && series.Grid != nil && errors.Is(err, store.ErrTooLarge) {
		return exit.Hint(err, "import with --no-vines, which takes little more than the frames do")
	}
	return j.concludeImport(ctx, d, j.outcome(run, "frame"), err, options.Format, frames.Format())
}

// expect prepares the heap for the frames of a series.
func expect(series store.Series) {
	cells := len(series.Graph.Names) + len(series.Graph.Edges)
	if series.Grid != nil {
		cells = series.Carriers() * (1 + len(series.Grid))
	}
	heap.Expect(cells)
}

// seriesToRead returns what the reader of further frames must know of a series. For a grid that is little.
func seriesToRead(ctx context.Context, d *store.Dataset) (store.Series, error) {
	shape, err := d.Grid(ctx)
	if err != nil {
		return store.Series{}, err
	}
	if shape == nil {
		return d.Series(ctx)
	}
	info, err := d.Info(ctx)
	return store.Series{Graph: store.Graph{Descending: info.Descending}, Grid: shape}, err
}

// ExtendSeries adds the frames in the files to a series.
func (j Job) ExtendSeries(ctx context.Context, d *store.Dataset, paths []string, reading *readflags.Flags) error {
	series, err := seriesToRead(ctx, d)
	if err != nil {
		return err
	}
	expect(series)
	origin, err := d.Origin(ctx)
	if err != nil {
		return err
	}
	options := reading.Over(origin)
	var before []string // empty without --bin, and RunBins is then RunSeries
	if options.Bin != "" {
		if before, err = d.LabelsBefore(ctx, j.Run.Resume); err != nil {
			return err
		}
	}
	files, err := j.listFiles(ctx, paths)
	if err != nil {
		return err
	}
	frames, err := input.MoreSeries(ctx, files, series, options, before...)
	if err != nil {
		return err
	}
	defer frames.Close()
	stop := showReading(j.Console, "following", files)
	run, err := d.RunBins(ctx, exit.Guard(frames.Next), before, j.Run.Options(files.Name()))
	stop()
	j.Console.NoteInput(frames.Notes())
	if j.Run.Resume && run.Skipped == 0 && run.Items > 0 {
		j.Console.Note(console.Resume, "this input does not begin as that of any earlier run, so --resume passed over nothing and added its frames from the first")
	}
	return j.outcome(run, "frame").Conclude(j.Console, err)
}
