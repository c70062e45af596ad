package clique

import (
	"cmp"
	"slices"

	"github.com/vinestore/vinestore/engine/internal/ints"
	"github.com/vinestore/vinestore/engine/internal/kinetic"
)

// Once a vertex is joined to all others that have edges, the complex is a cone, and has no holes however
// many edges follow. In a full matrix that spares about half of them.

// tips returns the vertices that come to be joined to all others that have edges.
func tips(vertices int, edges [][2]int32) (found []int32) {
	degrees, joined := make([]int32, vertices), int32(0)
	for _, ends := range edges {
		degrees[ends[0]]++
		degrees[ends[1]]++
	}
	for _, degree := range degrees {
		joined += min(degree, 1)
	}
	for v, degree := range degrees {
		if degree > 0 && degree == joined-1 {
			found = append(found, int32(v))
		}
	}
	return found
}

// beforeCone returns the edges up to the one that completes a cone, or else all.
func beforeCone(vertices int, edges [][2]int32) [][2]int32 {
	last := make([]int32, vertices)
	for e, ends := range edges {
		last[ends[0]], last[ends[1]] = int32(e), int32(e)
	}
	count := len(edges)
	for _, v := range tips(vertices, edges) {
		count = min(count, int(last[v])+1)
	}
	return edges[:count]
}

// beforeCone returns the motion of the links, with orders that leave out the edges which stay past a cone.
func (g *Moving) beforeCone() kinetic.Motion {
	m, candidates := g.Links.Motion, tips(g.Vertices, g.Edges)
	if len(candidates) == 0 {
		return m
	}
	start, end := ints.Ranks(m.Start, len(m.Lines)), ints.Ranks(m.End, len(m.Lines))
	type ranks struct{ start, end int32 }
	highest := make([]ranks, g.Vertices) // among the links of a vertex's edges
	for link := range int32(len(m.Lines)) {
		for _, v := range g.Edges[g.edgeOfLink(link)] {
			highest[v] = ranks{max(highest[v].start, start[link]), max(highest[v].end, end[link])}
		}
	}
	cone := highest[slices.MinFunc(candidates, func(a, b int32) int {
		return cmp.Compare(highest[a].start+highest[a].end, highest[b].start+highest[b].end)
	})]
	isPast := make([]bool, len(g.Edges))
	for link := range int32(len(m.Lines)) {
		if start[link] > cone.start && end[link] > cone.end {
			isPast[g.edgeOfLink(link)] = true
		}
	}
	kept := func(order []int32) []int32 {
		return slices.DeleteFunc(slices.Clone(order), func(link int32) bool { return isPast[g.edgeOfLink(link)] })
	}
	return kinetic.Motion{Lines: m.Lines, Start: kept(m.Start), End: kept(m.End)}
}

func (g *Moving) edgeOfLink(link int32) int32 {
	if g.EdgeOf == nil {
		return link
	}
	return g.EdgeOf[link]
}
