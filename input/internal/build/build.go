// Package build owns the way from the rows of a file to a filtration or a graph: alone, together
// with the filtration that a dataset has, or as an append that needs no more than the dataset's end.
package build

import (
	"errors"
	"slices"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/engine/timeline"
	"github.com/vinestore/vinestore/input/internal/formats"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/roles"
	"github.com/vinestore/vinestore/input/internal/table"
	"github.com/vinestore/vinestore/input/internal/vertexname"
)

// Messages that a build and an append share.
const (
	datesDiffer   = "of its times and the dataset's, only one side has dates; write them alike"
	noRowsNote    = "%s has no rows to add"
	idleNote      = "skipped %s that added an edge that was there, or removed one that was not"
	mergedNote    = "merged %s with an overlapping or touching one of the same pair"
	hugeTimesNote = "times beyond 2^53 are rounded to the nearest float64"
)

// A Prior is what a dataset holds before rows are added to it.
type Prior struct {
	Filtration engine.Filtration
	// Stored is that of the Result that the dataset was last made from.
	Stored []byte
}

// A Result is a filtration built from rows.
type Result struct {
	Filtration engine.Filtration
	Notes      message.Notes
	// Stored is what later rows need beside the filtration: the samples of points, or the
	// directions of edges that are added and removed. The dataset keeps it.
	Stored []byte
	Origin Origin
}

// An Origin says which lines of a file the events of a filtration came from.
type Origin struct {
	file  string
	lines table.LineIndex // of the events from first on
	first int
}

// Locate turns an *engine.EventError about the filtration into an *Error with the file
// and line. It returns other errors as they are.
func (o *Origin) Locate(err error) error {
	if e, ok := errors.AsType[*engine.EventError](err); ok {
		if line := o.lines.Line(int64(e.Position - o.first)); line > 0 {
			return &message.Error{File: o.file, Line: int(line), Cause: e.Reason, Predicate: true}
		}
	}
	return err
}

// A builder makes one Result. It leaves its rows as they are.
type builder struct {
	Result
	rows    *formats.Rows
	options option.Options
	prior   Prior
}

func newBuilder(r *formats.Rows, o option.Options) *builder {
	return &builder{Result: Result{Notes: slices.Concat(r.Notes, r.WeightNotes), Origin: Origin{file: r.File}}, rows: r, options: o}
}

// Filtration makes the filtration of some rows, together with the prior one, which may be empty. It does
// not check a sequence of events: the engine does that.
func Filtration(r *formats.Rows, o option.Options, prior Prior) (*Result, error) {
	b := newBuilder(r, o)
	b.prior = prior
	if r.Len() == 0 && len(b.prior.Filtration.Events) == 0 && (len(r.Nodes) == 0 || r.Kind != roles.KindWeights) {
		return nil, r.EmptyError()
	} else if r.Len() == 0 && len(b.prior.Filtration.Events) > 0 {
		b.Filtration, b.Stored = prior.Filtration, prior.Stored
		b.Notes.Addf(noRowsNote, r.File)
		return &b.Result, nil
	}
	err := b.checkOptions()
	switch {
	case err != nil:
	case r.Kind == roles.KindEvents:
		err = b.buildEvents()
	case r.Kind == roles.KindPoints:
		err = b.buildPoints()
	case r.Kind == roles.KindWeights:
		err = b.buildStandard()
	default:
		err = b.buildZigzag()
	}
	if err != nil {
		return nil, err
	}
	b.noteLeftOut(b.Filtration.Names)
	result := b.Result // A copy, so that the result does not keep the rows in memory.
	return &result, nil
}

// Graph returns the shape of the rows, without their weights or times. Points that stand
// still are joined within the Radius. named is false for a matrix without names, whose
// vertices are numbered from 0 in its order.
func Graph(r *formats.Rows) (g engine.Graph, named bool, notes message.Notes, err error) {
	b := builder{Result: Result{Notes: slices.Clone(r.Notes)}, rows: r, options: r.Options}
	names, spans := r.Names.List, slices.Clone(r.Spans)
	switch {
	case r.Len() == 0:
		err = r.EmptyError()
	case r.Options.Combines():
		err = message.OptionError("values take only the shape of their graph, so they take no {combine}")
	case r.Kind == roles.KindPoints && r.Points.Still:
		names, spans, err = b.pointSpans()
	case r.Kind == roles.KindEvents || r.Kind == roles.KindPoints:
		err = b.fail("{values} needs a graph of edges, a matrix or points without times, and this file has " + r.Options.Format)
	case r.Options.Window != "" || r.Options.Radius != "":
		err = message.OptionError("{values} takes only the shape of the graph, so it takes no {window} or {radius}")
	}
	if err != nil {
		return g, false, nil, err
	}
	names, declared := r.WithNodes(names)
	g, repeats := timeline.Shape(names, append(spans, declared...))
	b.Notes.Count(repeats, "skipped %s", "repeated pair")
	b.noteLeftOut(g.Names)
	return g, !r.Unnamed, b.Notes, nil
}

// noteLeftOut points out the names that only self loops had.
func (b *builder) noteLeftOut(kept []string) {
	if b.rows.Loops == 0 {
		return
	}
	lost := slices.Repeat([]bool{true}, len(b.rows.Names.List))
	for _, name := range kept {
		if id := b.rows.Names.Find([]byte(name)); id >= 0 && b.rows.Names.List[id] == name {
			lost[id] = false
		}
	}
	var shown []string
	for id, name := range b.rows.Names.List {
		if lost[id] {
			shown = append(shown, message.Show(name))
		}
	}
	if len(shown) > 0 {
		b.Notes.Addf("left out %s, with no row but a self loop; to keep such vertices, list them in a file for {nodes}", message.Listed(shown))
	}
}

func (b *builder) fail(cause string) error { return &message.Error{File: b.rows.File, Cause: cause} }

// checkOptions refuses options that would have no effect on rows of this kind.
func (b *builder) checkOptions() error {
	kind, format := b.rows.Kind, b.rows.Options.Format
	weighted := kind == roles.KindWeights || b.rows.Points.Still
	switch {
	case b.options.Window != "" && kind != roles.KindContacts:
		return b.fail("{window} is for contacts, and this file has none; it was read as " + format)
	case b.options.Radius != "" && kind != roles.KindPoints:
		return b.fail("{radius} is for points, and this file was read as " + format)
	case b.options.Combines() && kind != roles.KindWeights:
		return b.fail("{combine} is for weighted pairs, and this file was read as " + format)
	case b.options.Box != "" && !b.rows.Points.Still:
		return b.fail("{box} is for points that stand still, or for a series; for a frame of each time, give the file as {frames}")
	case b.options.Descending && !weighted:
		return b.fail("{descending} is for weights and values, and this file has none; it was read as " + format)
	case b.options.Bin != "" && (weighted || kind == roles.KindEvents):
		return b.fail("{bin} is for rows with times, and this file has none; it was read as " + format)
	case b.options.Nodes != "" && kind == roles.KindEvents:
		return b.fail("{nodes} does not apply to events, which say when each vertex lives")
	case b.options.Vertices == "all" && kind == roles.KindEvents:
		return b.fail("{vertices all} does not apply to events, which say when each vertex lives")
	}
	return nil
}

// spans returns a copy of the spans of the rows (fresh), and the lifetimes in the prior filtration (old),
// with one list of names for both.
func (b *builder) spans() (names []string, fresh, old []timeline.Span) {
	f, r := &b.prior.Filtration, b.rows
	fresh = append(make([]timeline.Span, 0, len(r.Spans)+len(f.Events)/2), r.Spans...)
	if len(f.Events) == 0 {
		return r.Names.List, fresh, nil
	}
	all := vertexname.NewSet(f.Names, true)
	ids := all.IDs(r.Names.List)
	for i, s := range fresh {
		fresh[i].U = ids[s.U]
		if !formats.IsVertex(s) {
			fresh[i].V = ids[s.V]
		}
	}
	return all.List, fresh, timeline.Lifetimes(f)
}
