package frames

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/engine/timeline"
	"github.com/vinestore/vinestore/input/internal/build"
	"github.com/vinestore/vinestore/input/internal/formats"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/roles"
	"github.com/vinestore/vinestore/input/internal/source"
)

const weightlessNote = "the edges have no weights, so each enters at 1"

// A graphReader reads frames that each bring their own graph: a file for each, rows with a frame,
// rows with times that are cut into bins, or points.
type graphReader struct {
	*emitter
	piped bool     // the input is a pipe, so rows cannot wait to be sorted
	last  []string // see MoreSeries

	reading     *formats.Reader // of the latest file, whose nodes are added to each frame; nil for an array of clouds
	during      [2]float64      // the first and last time of the frame, which decide the nodes that live in it
	learnt      option.Options  // what the first rows showed, for later files that lack a header
	firstFormat string          // that of the first frame, if it is a whole file
	timed       *timedFrames    // the rows that wait for their frame to end, once one has come
}

// A graphFile is one file of a graphReader. Package formats reads it as it reads any graph, but hands over
// each row that has a frame or a time, so that such a file need not fit in memory.
type graphFile struct {
	*graphReader
	file       *source.Member
	reader     *formats.Reader
	onVertices bool        // its header is that of values on a graph
	framed     bool        // its rows say which frame they belong to
	long       *longGraphs // once such a row has come
	ids        []int32     // for each name of the file, its number among the timed rows
}

func (s *graphReader) readGraphs(m *source.Member) error {
	if s.options.Missing == option.MissingKeep {
		return message.OptionError("{missing keep} is for values on one graph; in frames that are graphs of their own, what has no weight is absent")
	}
	if s.fresh {
		s.series.Graph.OnEdges = true
	}
	switch shape, err := m.PeekShape(); {
	case err != nil:
		return err
	case s.holdsClouds(m, shape):
		return m.ArrayOrText(s.readCloudArray, nil)
	case s.fresh && shape != nil && s.options.TimeAxis != "":
		return m.Fail("with {time-axis}, say what its frames are: pass {format matrix}, {format grid}, {format points} or {format signals}")
	case len(shape) > 2:
		return s.refuseStack(m, shape.String())
	case shape != nil && len(m.Preamble.Labels) > 0: // Its rows have a label each, and are no frames.
		return m.RefuseLabels()
	}
	o := s.options
	o.Columns, o.ValueColumns = withGraphRoles(cmp.Or(o.Columns, o.ValueColumns)), ""
	if o.Format == "" && strings.Contains(strings.ToLower(o.Columns), roles.RestAreAxes) {
		o.Format = option.Points
	}
	g := &graphFile{graphReader: s, file: m, reader: formats.NewReader(s.walk.Context, m.File, o)}
	g.reader.Series, g.reader.AfterRow = g, g.afterRow
	if s.walk.Several {
		s.label = m.Label
	}
	s.reading = g.reader
	err := g.reader.ReadAll()
	s.options.Declared = g.reader.Options.Declared // The next file need not read the nodes again.
	if g.long != nil {
		err = g.long.finish(err)
	} else if err == nil && g.ids == nil {
		err = g.takeWhole()
	}
	s.notes.AddAll("", g.reader.RadiusNotes)
	s.notes.AddAll(s.shownName(m), g.reader.Notes)
	return err
}

func (s *graphReader) refuseStack(m *source.Member, shape string) error {
	if !s.fresh {
		return m.Fail("its array is %s, and this series takes one graph a file, or clouds with {format points}", shape)
	}
	return m.Fail("its array is %s; pass {format matrix} if it holds weights between vertices, {format grid} if it holds images, "+
		"or {format points} if it holds coordinates", shape)
}

// IsOneOfSeveral reports whether the frames come from more files than this one.
func (g *graphFile) IsOneOfSeveral() bool { return g.walk.Several }

// afterRow takes the rows of KONECT, which has no schema and so no RowReader. It also refuses rows with
// times at once if they cannot make frames, before they fill the memory.
func (g *graphFile) afterRow() error {
	r := g.reader
	switch {
	case g.onVertices:
		return g.file.Fail("it has values on vertices, which need a graph; name its file before {frames}")
	case g.long != nil || g.ids != nil && r.Options.Format != option.Konect:
	case r.Kind == roles.KindContacts && r.Options.Format == option.Konect && g.options.Bin != "":
		at := roles.InOrder(roles.U, roles.V, roles.W, roles.T)
		if !strings.Contains(r.Options.Heading, "weighted") && !strings.Contains(r.Options.Heading, "signed") || strings.Contains(r.Options.Heading, "unweighted") {
			if x, err := r.Table.Number(at[roles.W]); err == nil && x != 1 {
				g.notes.Count(1, "counted as 1 %s with another number in column 3; {format contacts} {columns u,v,w,t} reads that as the weight", "row")
			}
			at[roles.W] = -1 // In an unweighted network the column only fills the place before the time.
		}
		if len(r.Spans)+r.Loops == 0 { // The row was passed over.
			return nil
		}
		r.Spans, r.Loops = r.Spans[:0], 0
		return g.readTimedRow(r, &at)
	case (r.Kind == roles.KindContacts || r.Kind == roles.KindIntervals) && g.options.Bin == "":
		return g.needsBin()
	}
	return nil
}

func (g *graphFile) needsBin() error {
	if g.walk.Several && g.reader.Table != nil {
		return g.file.Fail("its rows have times; pass {bin} for a frame of each stretch of time, or {format edges} for a frame of each file")
	}
	return g.file.Fail("its rows have times, so a series needs {bin}, the stretch of time of a frame, such as {bin 20} or {bin 1d}")
}

// learn keeps what the first rows of the series have shown.
func (g *graphFile) learn() {
	if r := g.reader; g.fresh && r.Table != nil {
		r.SettleDates()
		g.learnt = r.Options
	}
}

// takeWhole makes frames of a file whose rows the reader has kept: a single graph, or a dynamic graph in a
// format such as GEXF.
func (g *graphFile) takeWhole() error {
	r := g.reader
	if g.fresh {
		g.firstFormat = r.Options.Format
	}
	switch {
	case r.Changing != nil:
		return g.emitChangingWeights(r.Changing)
	case len(r.Names.List) == 0 && g.isEmptyFrame():
		return g.emitGraph(g.file.File.Name, g.file.Label, nil, nil)
	case len(r.Names.List) == 0:
		return nil
	case r.Kind == roles.KindEvents:
		return g.file.Fail("it holds events, which are a history of their own and not a frame")
	case r.Kind == roles.KindPoints:
		return g.emitStillPoints()
	case r.Kind != roles.KindWeights && g.options.Bin == "":
		return g.needsBin()
	case r.Kind != roles.KindWeights:
		return g.takeLifetimes()
	case g.options.Bin+g.options.Radius != "":
		return g.file.Fail("{bin} is for rows with times and {radius} for points, and this file was read as %s", r.Options.Format)
	case r.WeightErr != nil:
		return r.WeightErr
	}
	r.Notes = append(r.Notes, r.WeightNotes...)
	if r.Weightless && g.options.Combine != option.CombineSum {
		g.notes.Addf(weightlessNote)
	}
	if g.fresh && !g.walk.Several && !g.file.MoreArrays {
		g.notes.Addf("the file is one graph, so it makes one frame; if a column holds frames, give it the role frame in {columns}")
	}
	if r.Unnamed && len(r.Nodes) > 0 {
		r.MatchNodes()
	}
	if n := len(r.Names.List); r.Options.Format == option.Matrix && r.Options.Zero == "" && !g.file.IsSparse() && len(r.Spans)-n < n*(n-1)/2 {
		g.notes.Addf("in a matrix that is a file of its own 0 is no edge, as in any import; among matrices in one file it is a weight, as it is with {zero weight}")
	}
	r.DeclareAll()
	return g.emitGraph(g.file.File.Name, g.file.Label, r.Names.List, r.Spans)
}

// isEmptyFrame reports whether a file without rows stands among files that are a frame each.
func (g *graphFile) isEmptyFrame() bool {
	given, _ := roles.ParseChoice("", withGraphRoles(cmp.Or(g.options.Columns, g.options.ValueColumns, g.options.Heading)))
	framed := g.framed || given.At.Has(roles.T) || g.options.Bin != "" || g.timed != nil || g.learnt.Heading != ""
	return !framed && (g.file.Label != "" || g.file.FromPython) && (g.walk.Several || !g.fresh)
}

// emitGraph emits the weighted graph of some spans. It may reorder and overwrite them.
func (s *graphReader) emitGraph(file, label string, names []string, spans []timeline.Span) error {
	s.label = label
	if !s.series.Graph.OnEdges {
		return &message.Error{File: file, Cause: "it has weights on edges, and the series has values on its vertices"}
	}
	names, spans = s.withDeclared(names, spans)
	if s.options.Combines() {
		combined, repeats, err := build.Combine(names, spans, s.options.Combine)
		if err != nil {
			return &message.Error{File: file, Cause: err.Error()}
		}
		spans = combined
		s.notes.Count(repeats, build.CombinedNote, "repeated pair")
	}
	frame, repeats, err := timeline.Snapshot(names, spans, s.options.Descending)
	if err != nil {
		return &message.Error{File: file, Cause: err.Error()}
	}
	s.notes.Count(repeats, build.SkippedNote, "repeated pair")
	frame.Label = label
	return s.emit(file, frame)
}

// withDeclared adds the declared vertices that live at the frame's time, or all if it has none.
func (s *graphReader) withDeclared(names []string, spans []timeline.Span) ([]string, []timeline.Span) {
	if s.reading == nil {
		return names, spans
	} else if slices.ContainsFunc(s.reading.Nodes, formats.Node.HasValue) {
		s.notes.Addf("left the values in {nodes} unread; in a series all vertices enter together, and {vertices-at} says where")
	}
	names, declared := s.reading.WithNodes(names)
	for _, life := range declared {
		if life.Start <= s.during[1] && life.End >= s.during[0] {
			spans = append(spans, timeline.Span{U: life.U, V: engine.NoVertex})
		}
	}
	return names, spans
}
