package frames

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/raster"
	"github.com/vinestore/vinestore/input/internal/source"
)

// An emitter takes the frames from the readers of all shapes, checks them against the series, and
// hands them on. It holds what those readers share.
type emitter struct {
	series  engine.Series
	options option.Options
	// fresh says that the series is new and has no frame yet, so a reader may still shape it.
	fresh bool
	notes message.Tally
	walk  source.Walk

	yield   func(engine.SeriesFrame, error) bool
	emitted int
	label   string // of the frame that is being read, if that is known; it stands in errors
	// births is where the vertices of a new series entered in its first frame, until a later one differs.
	births *float64
	labels []string // of the frames to come, if the preamble of the file gives them
}

// errStopped unwinds the readers when no more frames are wanted.
var errStopped = errors.New("the reader of the series is closed")

// emit hands a frame on. It fails if the frame is refused, or if no more are wanted.
func (s *emitter) emit(file string, frame engine.SeriesFrame) error {
	if len(s.labels) > 0 {
		frame.Label, s.labels = s.labels[0], s.labels[1:]
	}
	s.label = frame.Label
	if err := s.checkVerticesAt(file, &frame); err != nil {
		return err
	}
	s.noteDrift(&frame)
	s.fresh, s.label = false, ""
	s.emitted++
	if !s.yield(frame, nil) {
		return errStopped
	}
	return context.Cause(s.walk.Context)
}

// withFrame adds the number and the label of the frame that was being read to an error of bad input.
func (s *emitter) withFrame(err error) error {
	if e, ok := errors.AsType[*message.Error](err); ok && e.File != "" && e.Frame == "" {
		if e.Frame = strconv.Itoa(s.emitted); s.label != "" && s.label != e.Frame {
			e.Frame += " (" + message.Show(s.label) + ")"
		}
	}
	return err
}

// frameAxes returns the number of axes that an array of one frame has.
func (s *emitter) frameAxes() int {
	channelAxis := min(len(s.options.Channel), 1)
	switch {
	case s.series.Grid != nil:
		return len(s.series.Grid) + channelAxis
	case s.options.Format == option.Grid && s.options.TimeAxis == noTimeAxis:
		return raster.MostAxes + channelAxis
	case s.options.Format == option.Grid:
		return 2 + channelAxis
	case !s.series.Changing && s.options.Format != option.Matrix: // values on a graph
		return 1
	}
	return 2
}

// fix settles that a new series has one graph for all its frames.
func (s *emitter) fix(names []string, edges [][2]int32, onEdges bool) {
	g := &s.series.Graph
	g.Names, g.Edges, g.OnEdges, s.series.Changing = names, edges, onEdges, false
}

// shownName returns the name of a file for its notes, or "" if there is no other.
func (s *emitter) shownName(m *source.Member) string {
	if !s.walk.Several {
		return ""
	}
	return message.Show(m.Label)
}

// checkFinite refuses an infinite value. The values are those of all vertices or edges, in order.
func (s *emitter) checkFinite(m *source.Member, values []float64) error {
	for carrier, x := range values {
		if math.Abs(x) > math.MaxFloat64 {
			listed, _ := s.series.Listed() // The grid has been checked.
			return m.Fail("%s has the value %v, which is not finite; write NaN where there is none", describeCarrier(&listed.Graph, int32(carrier)), x)
		}
	}
	return nil
}

// checkVerticesAt refuses a frame in which an edge would enter before its vertices.
func (s *emitter) checkVerticesAt(file string, f *engine.SeriesFrame) error {
	at, g := s.series.VerticesAt, &s.series.Graph
	if at == nil {
		return nil
	} else if !g.OnEdges {
		return message.OptionError("{vertices-at} is for weights on edges, and these frames have values on the vertices")
	}
	edge := slices.IndexFunc(f.Values, func(w float64) bool { return w < *at && !g.Descending || w > *at && g.Descending })
	if edge < 0 {
		return nil
	}
	graph, weight := *g, f.Values[edge]
	if s.series.Changing {
		graph.Names, graph.Edges = f.Names, f.Edges
	} else if f.Carriers != nil {
		edge = int(f.Carriers[edge])
	}
	return &message.Error{File: file, Cause: fmt.Sprintf("%s has the weight %v, and would enter before its vertices do at %v ({vertices-at})",
		describeCarrier(&graph, int32(edge)), weight, *at)}
}

// noteDrift speaks up if the vertices of a new series enter at different values in different frames. Without
// Options.VerticesAt, they do so with the first weight if that lies before 0.
func (s *emitter) noteDrift(f *engine.SeriesFrame) {
	g := &s.series.Graph
	if !g.OnEdges || s.series.VerticesAt != nil || !s.fresh && s.births == nil || f.Carriers != nil && len(f.Carriers) < len(g.Edges) {
		return
	}
	first, extreme := 0.0, "lowest"
	if g.Descending {
		extreme = "highest"
	}
	for _, w := range f.Values {
		if g.Descending && w > first || !g.Descending && w < first {
			first = w
		}
	}
	if s.fresh {
		s.births = &first
	} else if first != *s.births {
		s.births = nil
		s.notes.Addf("the vertices enter with each frame's %s weight, so births drift with it; to fix them, import with {vertices-at X}, "+
			"where X lies beyond all weights", extreme)
	}
}

// emitValues emits values on the one graph of the series, where NaN is a gap. usual is the value of
// Options.Missing that this shape of input has by default.
func (s *emitter) emitValues(file string, f engine.Frame, usual string) error {
	s.resolveGaps(&f, usual)
	return s.emit(file, engine.SeriesFrame{Frame: f})
}

// resolveGaps takes the gaps out of a frame if they are to keep the last value, and counts them.
func (s *emitter) resolveGaps(f *engine.Frame, usual string) {
	if g := &s.series.Graph; s.fresh && len(f.Values) < g.Carriers() {
		s.notes.Addf("the first frame does not mention %s, such as %s; each is absent until it has a value",
			message.Counted(g.Carriers()-len(f.Values), "cell"), firstMissing(g, *f))
	}
	gaps := 0
	for _, x := range f.Values {
		if math.IsNaN(x) {
			gaps++
		}
	}
	switch missing := cmp.Or(s.options.Missing, usual); {
	case gaps == 0:
	case missing == option.MissingKeep:
		dropGaps(f)
		s.notes.Count(gaps, "kept the last value in %s, or left the cell out if it had none yet; {missing absent} leaves all of them out", "gap")
	case usual == option.MissingKeep:
		s.notes.Count(gaps, "left the cell out in %s", "gap")
	}
}
