package formats

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/vinestore/vinestore/engine/timeline"
	"github.com/vinestore/vinestore/input/internal/graphfile"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/roles"
	"github.com/vinestore/vinestore/input/internal/table"
)

// A graphReader fills Rows from a file that package graphfile has parsed into vertices, edges and
// attributes. Each vertex's number there is the id of its name here. To read a value as a number or a date
// by the rules of tables, it puts the value into an empty table.Reader as the only field; see hold.
type graphReader struct {
	*Reader
	graph  *graphfile.Graph
	syntax *graphSyntax
	choice roles.Choice

	attributes []string     // those of the edges
	at         roles.Layout // the attribute of each role
	used       []roles.Role
}

func readGraph(r *Reader, f *format, top *textHead) (err error) {
	g := &graphReader{Reader: r, syntax: f.syntax}
	if g.choice, err = roles.ParseChoice("{columns}", r.Options.Columns); err != nil {
		return err
	} else if g.choice.ByPosition() {
		return message.OptionError("the format %s has attributes, not columns in a row; name them, as in {columns w=length}", f.name)
	}
	delete(g.choice.ByHeader, roles.U) // The format says where the ends are.
	delete(g.choice.ByHeader, roles.V)
	g.graph = graphfile.New(r.File, g.mayNeed)
	if err := f.syntax.parse(g.graph, top); err != nil {
		return err
	}
	if len(g.graph.Vertices) == 0 {
		return top.content.Fail("its graph has no vertex")
	}
	r.Notes = append(r.Notes, g.graph.Notes...)
	dialect := r.Options.Dialect()
	dialect.Skip = 0
	if r.Table, err = table.NewReader(strings.NewReader(""), r.File, dialect); err != nil {
		return err
	}
	defer func() { r.Table = nil }() // What was read is not rows, and is in no order of time.
	if err := g.nameVertices(); err != nil {
		return err
	}
	if line := r.Table.LegacyLine(); line > 0 {
		r.Notes.Addf("names such as that on line %d are not UTF-8, and are read as Windows-1252; if they look wrong, pass {encoding}", line)
	}
	return g.readEdges()
}

// hold makes a value the only field of the table's current row, on the line of its vertex or edge.
func (g *graphReader) hold(value []byte, line int32) {
	g.Table.Fields, g.Table.Line = append(g.Table.Fields[:0], bytes.TrimSpace(value)), int(line)
}

func (g *graphReader) readEdges() error {
	doubts, err := g.assignRoles()
	if err != nil {
		return err
	}
	if err := g.keepChangingWeights(); err != nil {
		return err
	}
	g.takeSlices()
	spells := g.chooseKind()
	g.used = slices.DeleteFunc(g.used, func(r roles.Role) bool { return !g.at.Has(r) })
	for _, r := range g.used {
		if doubts[r] == "" {
			continue
		}
		doubt := g.Table.FileError(fmt.Sprintf("an edge %s; choose, as in {columns %s=%s}", doubts[r], r, roles.HeaderInOption(g.attributes[g.at[r]])))
		g.weights.err = doubt
		if r != roles.W {
			return doubt
		}
	}
	g.noteAttributes(spells)
	switch {
	case g.isSeries():
		g.Changing, err = g.readChangingWeights()
	case spells:
		return g.readSpells()
	case g.Kind == roles.KindWeights:
		g.readWeights()
	default:
		err = g.readTimes()
	}
	return err
}

// values returns the value that each edge has for a role.
func (g *graphReader) values(r roles.Role) func(edge int) []byte {
	if !g.at.Has(r) {
		return func(int) []byte { return nil }
	}
	values := g.graph.EdgeData.Attributes[g.at[r]].Values(len(g.graph.Edges))
	if r == roles.W {
		return func(edge int) []byte { return graphfile.AsNumber(values(edge)) }
	}
	return values
}

func (g *graphReader) span(edge int) timeline.Span {
	e := g.graph.Edges[edge]
	return timeline.Span{U: e.U, V: e.V}
}

// blame turns an error about the field that was held into one about an attribute of an edge.
func (g *graphReader) blame(err error, edge int, r roles.Role) error {
	if e, ok := errors.AsType[*message.Error](err); ok {
		s := g.span(edge)
		if e.Predicate {
			e.Cause = "the edge " + e.Cause
		}
		e.Column, e.Predicate, e.Cause = 0, false, fmt.Sprintf("in %s of the edge from %s to %s, %s", message.Show(g.attributes[g.at[r]]),
			message.Show(g.Names.List[s.U]), message.Show(g.Names.List[s.V]), e.Cause)
	}
	return err
}

// gapError returns the error for an edge whose held value is missing, or nil if such edges are to be passed
// over.
func (g *graphReader) gapError(edge int, r roles.Role) error {
	if g.Options.SkipIncomplete {
		g.gaps.count(g.Table.Line)
		return nil
	}
	return g.blame(g.Table.CellError(0, "the value is missing; {skip-incomplete} passes over such edges"), edge, r)
}

// readWeights adds the edges with their weights. One without the attribute has the weight 1,
// as it has in networkx, Gephi and Pajek.
func (g *graphReader) readWeights() {
	timed := make([]bool, len(g.graph.Edges))
	for _, w := range g.graph.Times.Values {
		s := g.span(int(w.Owner))
		s.Start, timed[w.Owner] = w.Number, true
		g.addEdge(s)
		g.weights.given++
	}
	weights, absent := g.values(roles.W), 0
	for i, e := range g.graph.Edges {
		s := g.span(i)
		g.hold(weights(i), e.Line)
		switch {
		case timed[i]:
			continue
		case s.U == s.V:
		case len(weights(i)) == 0 && (!g.Options.SkipIncomplete || !g.at.Has(roles.W)):
			s.Start, absent = 1, absent+1
		case g.Table.IsGap(0):
			if err := g.gapError(i, roles.W); err == nil {
				continue
			} else if g.weights.err == nil {
				g.weights.err = err
			}
		case g.weights.err == nil:
			s.Start = g.weights.read(g.Table, 0)
			if g.weights.err != nil {
				g.weights.err = g.blame(g.weights.err, i, roles.W)
			}
		}
		g.addEdge(s)
	}
	g.weights.absent += absent
	if absent > 0 && g.weights.given > 0 {
		g.WeightNotes.Addf("gave the weight 1 to %s without one; {skip-incomplete} passes over them", message.Counted(absent, "edge"))
	}
	if !g.syntax.onlyEdges {
		g.DeclareAll()
	}
}

// readTimes adds the edges as contacts or intervals.
func (g *graphReader) readTimes() (err error) {
	first, last := g.used[0], g.used[len(g.used)-1]
	starts, ends, at := g.values(first), g.values(last), roles.InOrder(roles.Start)
	if last != first {
		at[last], g.lifetimes.unit = 1, roles.SecondsPer(g.attributes[g.at[last]])
	}
	for i, e := range g.graph.Edges {
		s := g.span(i)
		g.hold(starts(i), e.Line)
		g.Table.Fields = append(g.Table.Fields, ends(i))
		switch {
		case g.Table.IsGap(0):
			if err := g.gapError(i, first); err != nil {
				return err
			}
			continue
		case g.Kind == roles.KindContacts:
			s.Start, err = g.Table.Time(0)
		default:
			s.Start, s.End, err = g.lifetimes.read(g.Table, &at)
		}
		if e, ok := errors.AsType[*message.Error](err); ok && e.Column == 1 {
			return g.blame(err, i, first)
		} else if err != nil {
			return g.blame(err, i, last)
		}
		g.addEdge(s)
	}
	g.SettleDates()
	if !g.syntax.onlyEdges {
		g.keepUntimed(func(int32) bool { return true })
	}
	return nil
}
