package cliquezigzag

import "github.com/vinestore/vinestore/engine/internal/effort"

// A numbering holds the edges of a section, numbered in the order of their deletions. Those that
// outlast the section come last, and the earlier one of them is added, the higher it is.
type numbering struct {
	edges []edge
	// deletions counts the edges that do not outlast the section.
	deletions int32
	// degrees holds the highest degree of each vertex, and peak is the most edges at once.
	degrees []int32
	peak    int
}

// number numbers the edges of a section, and notes the number of each addition in z.edgeAt.
// It returns nil if the meter ends the work.
func (z *zigzag) number(s section) *numbering {
	count := 0
	for _, e := range z.edgeEvents(s) {
		if !e.Delete {
			count++
		}
	}
	if !z.Hold(effort.BytesOf[edge](count+1) + effort.BytesOf[int32](2*z.vertices)) {
		return nil
	}
	n := &numbering{edges: make([]edge, count+1), degrees: make([]int32, z.vertices)}
	degree := make([]int32, z.vertices)
	name := func(e, addition int32) {
		n.edges[e] = edge{ends: [2]int32{z.events[addition].U, z.events[addition].V}, added: addition}
		if addition < s.from {
			n.edges[e].added = -e
		}
		z.edgeAt[addition] = e
	}
	additions, deletions, highest := int32(0), int32(0), int32(count)
	for position, e := range z.edgeEvents(s) {
		if e.Delete {
			deletions++
			name(deletions, z.twin[position])
			degree[e.U]--
			degree[e.V]--
			continue
		}
		additions++
		if z.deletion(position) >= s.to {
			name(highest, position)
			highest--
		}
		for _, v := range [2]int32{e.U, e.V} {
			degree[v]++
			n.degrees[v] = max(n.degrees[v], degree[v])
		}
		n.peak = max(n.peak, int(additions-deletions))
	}
	n.deletions = deletions
	if !z.GoesOn() {
		return nil
	}
	return n
}
