package formats

import (
	"math"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/engine/proximity"
	"github.com/vinestore/vinestore/engine/timeline"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/roles"
	"github.com/vinestore/vinestore/input/internal/table"
	"github.com/vinestore/vinestore/input/internal/vertexname"
	"github.com/vinestore/vinestore/snapshot"
)

// MaxRows is the most rows that a filtration or a graph is read from.
const MaxRows = engine.MaxEvents

// Rows is what a file says, whatever its format: spans, events or samples of points, by its Kind.
type Rows struct {
	File string
	// Options are those that the file was read with, and what was worked out from it that a later
	// file may not show.
	Options option.Options
	Kind    roles.Kind

	Names   *vertexname.Set
	Spans   []timeline.Span
	Events  []engine.Event
	Samples []proximity.Sample
	Lines   table.LineIndex // of the events or the samples
	// Further holds the coordinates after the third, sample by sample. Only a series has such points.
	Further []float64
	Nodes   []Node // the vertices that Options.Nodes declares

	Points     snapshot.PointKind // without its Dates; see PointKind
	Dates      bool               // the times were dates
	Unnamed    bool               // the names only count the rows of a matrix, or the points
	InOrder    bool               // the file was a table, so its rows have an order
	Directed   bool               // each direction of an edge is added and removed on its own
	Untimed    bool               // changes had no times, and have the numbers of their rows instead
	Weightless bool               // no edge had a weight
	Loops      int                // self loops that were skipped
	axes       int                // the coordinates of a point
	incomplete int                // rows with a gap that were skipped

	Notes message.Notes
	// WeightNotes and WeightErr count only if the weights are used. A graph for values needs just its shape.
	WeightNotes message.Notes
	WeightErr   error
	// RadiusNotes count only if a radius is used. There is one if the coordinates may be degrees.
	RadiusNotes message.Notes
}

// Len returns the number of spans, events or samples.
func (r *Rows) Len() int { return len(r.Spans) + len(r.Events) + len(r.Samples) }

// EmptyError explains why there are no rows.
func (r *Rows) EmptyError() error {
	cause := "it has no rows of data (lines that start with # or % are comments, unless you pass {comment none})"
	if len(r.Names.List) > 0 {
		cause = "it has no rows but self loops, which are skipped"
	} else if r.incomplete > 0 {
		cause = "each of its rows has a gap"
	}
	return &message.Error{File: r.File, Cause: cause}
}

// PointKind returns what the points of a later file must share with these.
func (r *Rows) PointKind() snapshot.PointKind {
	kind := r.Points
	kind.Dates = r.Dates
	return kind
}

// Axes returns the number of coordinates of a point.
func (r *Rows) Axes() int { return r.axes }

// AppendPlace appends all the coordinates of a sample.
func (r *Rows) AppendPlace(coordinates []float64, sample int) []float64 {
	place := r.Samples[sample].Place[:]
	further := max(r.axes-len(place), 0)
	return append(append(coordinates, place[:r.axes-further]...), r.Further[sample*further:][:further]...)
}

// KeepSamples forgets all samples but the first few, and the lines of them all.
func (r *Rows) KeepSamples(few int) {
	if len(r.Samples) > few {
		r.Samples, r.Further = r.Samples[:few], r.Further[:len(r.Further)/len(r.Samples)*few]
	}
	r.Lines.Reset()
}

// RadiusAdvice asks for a radius, in the unit that the coordinates have.
func (r *Rows) RadiusAdvice() string {
	switch {
	case r.Points.Globe:
		return "points need {radius}, the distance in metres within which they are joined"
	case r.RadiusNotes != nil:
		return "points need {radius}, the distance within which they are joined; " + string(r.RadiusNotes[0].Text)
	}
	return "points need {radius}, the distance within which they are joined"
}

// DeclareAll makes each name a vertex, even if it has no edge.
func (r *Rows) DeclareAll() {
	for id := range int32(len(r.Names.List)) {
		r.Spans = append(r.Spans, timeline.Span{U: id, V: engine.NoVertex})
	}
}

// IsVertex reports whether a span is that of a vertex, and not of an edge.
func IsVertex(s timeline.Span) bool { return s.V == engine.NoVertex }

// IsFinite reports whether a number is neither infinite nor NaN.
func IsFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
