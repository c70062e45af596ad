package clique

import (
	"cmp"
	"slices"

	"github.com/vinestore/vinestore/engine/internal/effort"
	"github.com/vinestore/vinestore/engine/internal/gf2"
	"github.com/vinestore/vinestore/engine/internal/ints"
	"github.com/vinestore/vinestore/engine/internal/kinetic"
	"github.com/vinestore/vinestore/engine/internal/presentation"
)

// A stretch is a part of a motion. Its lines and its edges are numbered in their order at the start.
type stretch struct {
	graph
	presentation.Lines
	// By line: its link, and its edge, as the caller of Follow numbers those.
	links, edgeOf []int32
	// lines holds, by edge, its higher line at the start, and its other one or none.
	lines [][2]int32
}

// stretchBytes is about what a line takes in a stretch, and in the parts that it may be cut into.
const stretchBytes = 128

// newStretch takes a motion, whose orders may leave lines out, and the link of each line or nil.
func (f *follower) newStretch(m kinetic.Motion, links []int32) *stretch {
	s := &stretch{graph: graph{vertices: f.Vertices}}
	endRank := ints.Ranks(m.End, len(m.Lines))
	s.Values, s.End, s.links = make([]kinetic.Line, len(m.Start)), make([]int32, len(m.Start)), slices.Clone(m.Start)
	for r, i := range m.Start {
		s.Values[r], s.End[r] = m.Lines[i], endRank[i]
		if links != nil {
			s.links[r] = links[i]
		}
	}
	f.findEdges(s)
	return s
}

// findEdges sets the graph of a stretch from its lines.
func (f *follower) findEdges(s *stretch) {
	s.edges, s.lines = make([][2]int32, 0, len(s.links)), make([][2]int32, 0, len(s.links))
	if f.EdgeOf == nil {
		for line, edge := range s.links {
			s.edges, s.lines = append(s.edges, f.Edges[edge]), append(s.lines, [2]int32{int32(line), none})
		}
		s.edgeOf, s.end, s.floor = s.links, s.End, s.End
		return
	}
	lineOf := ints.Ranks(s.links, len(f.EdgeOf))
	for line, link := range s.links {
		edge, other, end := f.EdgeOf[link], int32(none), s.End[line]
		for _, beside := range [2]int32{link - 1, link + 1} {
			if beside >= 0 && int(beside) < len(f.EdgeOf) && f.EdgeOf[beside] == edge {
				other = lineOf[beside]
				end = max(end, s.End[other])
			}
		}
		s.edgeOf = append(s.edgeOf, edge)
		if int(other) < line {
			s.edges, s.lines = append(s.edges, f.Edges[edge]), append(s.lines, [2]int32{int32(line), other})
			s.end, s.floor = append(s.end, end), append(s.floor, s.End[line])
		}
	}
}

// motion returns the lines as package kinetic takes them.
func (s *stretch) motion() kinetic.Motion {
	return kinetic.Motion{Lines: s.Values, Start: ints.Identity(len(s.End)), End: ints.Ranks(s.End, len(s.End))}
}

// present returns a presentation that holds throughout the stretch, and the edges that are its
// generators. It returns nil if more triangles than a limit are in doubt, or the meter ends the work.
func (s *stretch) present(limit int, meter *effort.Meter) (m *presentation.Matrix, generators []int32) {
	scan := newScanner(&s.graph, meter)
	if scan == nil {
		return nil, nil
	}
	classes := presentation.NewClasses(len(s.edges), s.sides, meter)
	var triangles [][3]int32 // each with its sides in descending order
	for e := range int32(len(s.edges)) {
		needed := scan.triangles(e)
		if len(needed) > 0 && needed[0].sure {
			classes.Cancel(e, needed[0].vertex)
			needed = needed[1:]
		} else {
			classes.Generate(e)
		}
		for _, a := range needed {
			high, low := max(e, a.sides[0], a.sides[1]), min(e, a.sides[0], a.sides[1])
			triangles = append(triangles, [3]int32{high, e ^ a.sides[0] ^ a.sides[1] ^ high ^ low, low})
			limit -= int(ints.Bit(!a.sure))
		}
		if limit < 0 || !meter.Hold(int64(len(needed))*triangleBytes) || !meter.Spend(1) {
			return nil, nil
		}
	}
	m = &presentation.Matrix{Lines: s.Lines, EdgeOf: s.edgeOf}
	for _, e := range classes.Generators {
		m.Generators.Add(s.appendLines(make([]int32, 0, 2), e), s.End)
	}
	// A triangle whose sides cross may have been found from each of them.
	slices.SortFunc(triangles, func(a, b [3]int32) int { return cmp.Or(int(a[0]-b[0]), int(a[1]-b[1])) })
	var lines []int32
	for _, sides := range slices.Compact(triangles) {
		if boundary := classes.Of(sides[:]...); len(boundary) > 0 && meter.Hold(int64(len(boundary))*gf2.WordBytes) {
			lines = s.appendLines(lines[:0], sides[:]...)
			slices.Sort(lines)
			slices.Reverse(lines)
			m.Relations.Add(lines, s.End)
			m.Boundaries = append(m.Boundaries, slices.Clone(boundary))
		}
	}
	return m, classes.Generators
}

// triangleBytes is about what a relation takes, without its boundary.
const triangleBytes = 64

func (s *stretch) appendLines(lines []int32, edges ...int32) []int32 {
	for _, e := range edges {
		for _, line := range s.lines[e] {
			if line != none {
				lines = append(lines, line)
			}
		}
	}
	return lines
}
