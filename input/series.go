package input

import (
	"cmp"
	"context"
	"errors"
	"io"
	"iter"
	"sync"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/input/internal/formats"
	"github.com/vinestore/vinestore/input/internal/frames"
	"github.com/vinestore/vinestore/input/internal/option"
)

// A SeriesReader reads the frames of a series as they are needed, so its files may be
// larger than memory. docs/series.md describes their shapes. It must be closed.
type SeriesReader struct {
	source *frames.Series
	// The series and the options, as the first frame settled them.
	series  engine.Series
	options Options
	format  string

	ctx    context.Context
	cancel context.CancelFunc

	busy  sync.Mutex // held while a frame is read
	pull  func() (engine.SeriesFrame, error, bool)
	stop  func()
	first *engine.SeriesFrame // read ahead by FirstSeries
	err   error
}

// FirstSeries starts on the files of a new series, and reads its first frame. They hold
// values on the vertices or edges of graph, unless that is nil. Options that only say how
// to read the graph's file, such as Format and Columns, are then left aside.
func FirstSeries(ctx context.Context, files *Files, graph *Rows, o Options) (*SeriesReader, error) {
	var rows *formats.Rows
	if graph != nil {
		rows = &graph.rows
	}
	source, err := frames.NewSeries(files.files, rows, option.Options(o))
	if err != nil {
		return nil, err
	}
	r := newSeriesReader(ctx, source)
	first, err := r.Next()
	if errors.Is(err, io.EOF) {
		err = &Error{File: files.Name(), Cause: "it has no frames"}
	}
	if err != nil {
		r.Close()
		return nil, err
	}
	r.first = &first
	r.settle()
	return r, nil
}

// MoreSeries starts on further files for a series, with the options that [SeriesReader.Options]
// gave for the first. With Options.Bin, last holds the label of the series' last frame, so that
// empty bins between that frame and the new rows become frames too. If last has several labels,
// the first that lies before the rows counts.
func MoreSeries(ctx context.Context, files *Files, series engine.Series, o Options, last ...string) (*SeriesReader, error) {
	source, err := frames.MoreSeries(files.files, series, option.Options(o), last)
	if err != nil {
		return nil, err
	}
	r := newSeriesReader(ctx, source)
	r.settle()
	return r, nil
}

func newSeriesReader(ctx context.Context, source *frames.Series) *SeriesReader {
	r := &SeriesReader{source: source}
	r.ctx, r.cancel = context.WithCancel(ctx)
	r.pull, r.stop = iter.Pull2(source.Frames(r.ctx))
	return r
}

func (r *SeriesReader) settle() {
	series, options := r.source.Settled()
	r.series, r.options, r.format = series, Options(options), r.source.FirstFormat()
}

// Series says how the frames are to be read. For extended persistence, set its Graph.Extended.
func (r *SeriesReader) Series() engine.Series {
	listed, _ := r.series.Listed() // A grid has been checked with its first frame.
	return listed
}

// Unlisted is Series without the names and edges of a grid, which take far more room than a frame does.
func (r *SeriesReader) Unlisted() engine.Series { return r.series }

// Options returns those with which [MoreSeries] reads later files as these are read.
func (r *SeriesReader) Options() Options { return r.options }

// Format returns the one of [Formats] that the first frame was found to have, or "" for a table of values.
// Options may lack it, since files that hold a graph each can differ in their formats.
func (r *SeriesReader) Format() string { return r.format }

// Notes says what was assumed so far, and how often each rule applied. It is safe beside Next.
func (r *SeriesReader) Notes() []Note { return r.source.Notes() }

// Next returns the next frame in new slices, or io.EOF. An [Error] names the frame, counted
// from 0 in these files, and comes after all the frames before that one.
func (r *SeriesReader) Next() (engine.SeriesFrame, error) {
	r.busy.Lock()
	defer r.busy.Unlock()
	if first := r.first; first != nil {
		r.first = nil
		return *first, nil
	} else if r.err != nil {
		return engine.SeriesFrame{}, r.err
	}
	frame, err, more := r.pull()
	r.err = err
	if !more {
		r.err = cmp.Or(context.Cause(r.ctx), io.EOF)
	}
	return frame, r.err
}

// Close closes the file that is being read. If a Next waits on a pipe, that happens once it returns.
func (r *SeriesReader) Close() {
	r.cancel()
	release := func() {
		defer r.busy.Unlock()
		r.stop()
	}
	if r.busy.TryLock() {
		release()
		return
	}
	go func() {
		r.busy.Lock()
		release()
	}()
}
