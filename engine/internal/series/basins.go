package series

import (
	"slices"

	"github.com/vinestore/vinestore/engine/internal/ints"
	"github.com/vinestore/vinestore/engine/internal/kinetic"
)

// basins returns the basin of each vertex, and the bottom of each basin. A bottom is a vertex that
// is a local minimum at some time, and basins are numbered by the order of their bottoms at the start.
// Any other vertex has a neighbour that is lower throughout, and lies in that neighbour's basin. Its
// bar has length zero throughout, so it can keep its vine.
func (m *motion) basins() (basin, bottoms []int32) {
	vertices := int32(len(m.Graph.Names))
	basin = ints.Filled(int(vertices), none)
	for link, ends := range slices.Backward(m.ranked.Ends) {
		if ends[1] < vertices && m.ranked.LineOf[link] == ends[0] {
			basin[ends[0]] = ends[1]
		}
	}
	for _, v := range m.births.Start {
		if lower := basin[v]; lower != none {
			basin[v] = basin[lower]
		} else {
			basin[v], bottoms = int32(len(bottoms)), append(bottoms, v)
		}
	}
	return basin, bottoms
}

// betweenBasins returns the graph with each basin contracted to its bottom.
func (m *motion) betweenBasins(basin, bottoms []int32) (g kinetic.RankedGraph, births kinetic.Ranking) {
	births = kinetic.Ranking{Lines: m.births.Lines, LineOf: bottoms, StartRank: ints.Identity(len(bottoms)), EndRank: make([]int32, len(bottoms))}
	for b, v := range bottoms {
		births.EndRank[b] = m.birthRanks[1][v]
	}
	isBetween := func(edge int32) bool { return basin[m.Graph.Edges[edge][0]] != basin[m.Graph.Edges[edge][1]] }
	count := 0
	for _, edge := range m.edgeOf {
		count += int(ints.Bit(isBetween(edge)))
	}
	all := &m.ranked
	g.Nodes, g.Ends, g.Lines = len(bottoms), make([][2]int32, 0, count), all.Lines
	g.LineOf, g.StartRank, g.EndRank = make([]int32, 0, count), make([]int32, 0, count), make([]int32, 0, count)
	for link, ends := range all.Ends {
		if !isBetween(m.edgeOf[link]) {
			continue
		}
		if int(ends[1]) < len(basin) {
			ends[1] = basin[ends[1]]
		} else {
			if link == 0 || m.edgeOf[link-1] != m.edgeOf[link] {
				g.Nodes++ // the node between the edge's two links
			}
			ends[1] = int32(g.Nodes - 1)
		}
		g.Ends, g.LineOf = append(g.Ends, [2]int32{basin[ends[0]], ends[1]}), append(g.LineOf, all.LineOf[link])
		g.StartRank, g.EndRank = append(g.StartRank, all.StartRank[link]), append(g.EndRank, all.EndRank[link])
	}
	return g, births
}
