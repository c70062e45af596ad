package kinetic

import (
	"slices"

	"github.com/vinestore/vinestore/engine/internal/ints"
)

// A rooted graph is numbered by its spanning forest, whose links are those without a vine. Node 0 stands
// for the roots of all trees, which is safe since no link leads from one tree to another. Any other node
// has a higher number than its parent. A link of the forest has the child as its first end, and any other
// link has its lower end first, so the ends alone tell the two kinds apart.
type rooted struct {
	RankedGraph
	ids []int32 // by link: its index in Solver.vines
}

func isInTree(ends [2]int32) bool { return ends[0] > ends[1] }

// orient puts the ends of a link in the order that a rooted graph has them in.
func orient(u, v int32, inTree bool) (first, second int32) { return swapIf(inTree != (u > v), u, v) }

// peeled sums up the tree links that are left at a node while leaves are taken off: their count, and
// the exclusive or of their other ends. Once one is left, that is the parent.
type peeled struct{ degree, parent int32 }

// root renumbers the nodes of g in place, to suit the forest as it is now. It takes leaves off the trees
// until only roots are left, and numbers them downwards.
func (s *Solver) root(g *rooted) {
	defer s.release(s.mark())
	inTree, nodes := take[bool](&s.arena, len(g.ids)), take[peeled](&s.arena, g.Nodes)
	for link, id := range g.ids {
		inTree[link] = s.vines[id] == None
	}
	clear(nodes)
	treeLinks := int32(0)
	for link, ends := range g.Ends {
		count := int32(ints.Bit(inTree[link]))
		a, b := &nodes[ends[0]], &nodes[ends[1]]
		a.degree += count
		a.parent ^= count * ends[1]
		b.degree += count
		b.parent ^= count * ends[0]
		treeLinks += count
	}
	number, next := take[int32](&s.arena, g.Nodes), treeLinks
	clear(number)
	// A parent that has become a leaf waits if its turn is yet to come. So the nodes keep most of
	// their order, and those that are near each other in the graph stay near each other in memory.
	for first := int32(len(nodes) - 1); first >= 0; first-- {
		for v := first; v >= first && nodes[v].degree == 1; v = nodes[v].parent {
			nodes[v].degree, number[v] = 0, next
			next--
			parent := &nodes[nodes[v].parent]
			parent.degree--
			parent.parent ^= v
		}
	}
	for link, ends := range g.Ends {
		g.Ends[link][0], g.Ends[link][1] = orient(number[ends[0]], number[ends[1]], inTree[link])
	}
	g.Nodes = int(treeLinks) + 1
}

// A tree is the forest of a rooted graph, by node.
type tree []branch

// A branch is the link from a node to its parent. That of node 0 has the rank never.
type branch struct{ parent, endRank int32 }

// takeApart returns the tree of g, and the links outside it that may challenge a branch: those that
// are no loops, and end below the highest one. In a dense graph they are few.
func (s *Solver) takeApart(g rooted) (t tree, others []rankedLink) {
	t, others = take[branch](&s.arena, g.Nodes), take[rankedLink](&s.arena, len(g.Ends)-g.Nodes+2)
	count := 0
	for link, ends := range g.Ends {
		// Each link is written to both, which spares a branch. The wrong copy is overwritten.
		t[choose(isInTree(ends), ends[0], 0)] = branch{ends[1], g.EndRank[link]}
		others[count] = rankedLink{ends[0], ends[1], g.EndRank[link], int32(link)}
		count += int(ints.Bit(ends[0] < ends[1]))
	}
	t[0], others = branch{0, never}, others[:count]
	highest := int32(None)
	for _, b := range t[1:] {
		highest = max(highest, b.endRank)
	}
	return t, slices.DeleteFunc(others, func(l rankedLink) bool { return l.endRank > highest })
}

// contract merges each node into its parent unless its branch stays. It overwrites t with the result,
// and fills node with the new number of each node.
func (t tree) contract(stays []bool, node []int32) tree {
	node[0] = 0
	count := int32(1)
	for v := 1; v < len(t); v++ {
		parent := node[t[v].parent]
		t[count] = branch{parent, t[v].endRank}
		node[v] = choose(stays[v], count, parent)
		count += int32(ints.Bit(stays[v]))
	}
	return t[:count]
}
