// Package frames owns the reading of frames, for sweeps and series alike: values on one graph,
// stacks of matrices, signals, grids, and graphs or points that change from frame to frame. It reads a
// frame at a time, so files may be larger than memory.
//
// [Values] reads a table of values for a sweep, and for a series too. [Series] picks a reader for
// the shape of each file, which hands its frames to the one emitter.
package frames

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"math"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/input/internal/build"
	"github.com/vinestore/vinestore/input/internal/formats"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/source"
)

// A Series reads the frames of a series from its files.
type Series struct {
	files  *source.Files
	out    *emitter
	grids  gridReader
	values valueReader
	graphs graphReader
}

// NewSeries prepares to read a series that does not exist yet, so its first frame settles its shape.
// The files hold values on graph, unless that is nil.
func NewSeries(files *source.Files, graph *formats.Rows, o option.Options) (*Series, error) {
	out := &emitter{options: o, fresh: true}
	out.series.Graph.Descending, out.series.Changing = o.Descending, graph == nil
	s := newSeries(files, out)
	if graph != nil {
		g, named, notes, err := build.Graph(graph)
		if err != nil {
			return nil, err
		}
		out.series.Graph.Names, out.series.Graph.Edges, s.values.unnamed = g.Names, g.Edges, !named
		out.notes.AddAll("", notes)
		o.Nodes, o.Declared = graph.Options.Nodes, graph.Options.Declared
		out.options = o.ForValues()
	}
	return s, out.checkOptions()
}

// MoreSeries prepares to read further frames of a series. Under Options.Bin, the bins go on from the
// first of the labels in last that lies before the rows.
func MoreSeries(files *source.Files, series engine.Series, o option.Options, last []string) (*Series, error) {
	if o.Descending && !series.Graph.Descending {
		return nil, message.OptionError("the direction of a series is set when it is imported, so more frames take no {descending}")
	}
	o.Descending = series.Graph.Descending
	s := newSeries(files, &emitter{options: o, series: series})
	s.graphs.last = last
	return s, s.out.checkOptions()
}

func newSeries(files *source.Files, out *emitter) *Series {
	out.walk = source.Walk{Notes: &out.notes, FrameAxes: out.frameAxes, KeepOrder: out.options.KeepOrder, AnyOrder: out.options.Bin != ""}
	return &Series{
		files: files, out: out, grids: gridReader{emitter: out}, values: valueReader{emitter: out},
		graphs: graphReader{emitter: out, piped: files.Size() < 0, during: [2]float64{math.Inf(-1), math.Inf(1)}},
	}
}

// Frames yields each frame in new slices, and then any error. It can be used once.
func (s *Series) Frames(ctx context.Context) iter.Seq2[engine.SeriesFrame, error] {
	return func(yield func(engine.SeriesFrame, error) bool) {
		out := s.out
		out.yield, out.walk.Context = yield, ctx
		err := out.walk.Each(s.files, func(m *source.Member) error {
			out.labels = m.Preamble.Labels
			if m.FromPython && !out.walk.Several {
				m.Label = "" // It would name a temporary file.
			}
			return m.EachPart(&out.notes, s.read)
		})
		if s.graphs.timed != nil {
			err = s.graphs.timed.finish(err)
		}
		if err != nil && !errors.Is(err, errStopped) {
			yield(engine.SeriesFrame{}, out.withFrame(err))
		}
	}
}

// read reads a file with the reader for the shape of its frames.
func (s *Series) read(m *source.Member) error {
	switch out := s.out; {
	case s.grids.takes(m):
		return s.grids.read(m)
	case out.options.Format == option.Signals:
		return out.readSignals(m)
	case out.fresh && out.options.TimeAxis != "" && !m.IsArray() && (out.options.Format != option.Matrix || out.options.TimeAxis != "0"):
		return m.Fail("{time-axis} is for arrays, and this is a table")
	case out.holdsMatrices(m) && !m.IsSparse():
		stack := &matrixStack{emitter: out, file: m}
		return m.ArrayOrText(stack.readArray, stack.readText)
	case !out.series.Changing:
		return m.ArrayOrText(s.values.readValueArray, s.values.readValueText)
	}
	return s.graphs.readGraphs(m)
}

// Settled returns the shape of the series, and the options with which later files are read as
// these are. For a new series, both are known once its first frame has been yielded.
func (s *Series) Settled() (engine.Series, option.Options) {
	o, learnt := s.out.options, &s.graphs.learnt
	o.Format, o.Heading = cmp.Or(learnt.Format, o.Format), cmp.Or(learnt.Heading, o.Heading)
	o.DateOrder, o.Declared = cmp.Or(learnt.DateOrder, o.DateOrder), cmp.Or(learnt.Declared, o.Declared)
	return s.out.series, o
}

// FirstFormat returns the format of the first frame of a new series, once that has been yielded.
func (s *Series) FirstFormat() string {
	_, o := s.Settled()
	return cmp.Or(o.Format, s.graphs.firstFormat)
}

// Notes says what was assumed so far. It is safe beside the reading of frames.
func (s *Series) Notes() []message.Text { return s.out.notes.Texts() }
