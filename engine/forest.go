package engine

import "github.com/vinestore/vinestore/engine/internal/unionfind"

// A ForestNode is the addition of a vertex or an edge, as part of a forest.
type ForestNode struct {
	Position int
	Value    float64
	Cell     Cell
	// Parent is the position of the node's parent in a merge forest. It is -1
	// at a root and in a spanning forest.
	Parent int
}

// SpanningForest returns the edges of the minimum spanning forest, in order.
// Edges weigh their positions. In a zigzag it spans every cell that is ever
// added, and each lifetime of a vertex is a vertex of its own.
func (b *Barcode) SpanningForest() []ForestNode {
	var edges []ForestNode
	for p, id := range b.state.Order {
		if b.merges(id) {
			edges = append(edges, b.node(p))
		}
	}
	return edges
}

// MergeForest returns the merge forest of the additions, in order. Its leaves
// are the vertices, and its inner nodes the edges of the spanning forest, each
// the parent of the two components that it joins.
func (b *Barcode) MergeForest() []ForestNode {
	s := b.state
	var nodes []ForestNode
	// Each lifetime of a vertex is known by the position of its addition.
	lifetime, sets, top := make([]int32, len(s.Names)), unionfind.New(len(s.Order)), make([]int, len(s.Order))
	for p, id := range s.Order {
		switch e := s.Events[id]; {
		case e.IsVertex() && !e.Delete:
			lifetime[e.U], top[p] = int32(p), len(nodes)
		case b.merges(id):
			u, v := sets.Find(lifetime[e.U]), sets.Find(lifetime[e.V])
			nodes[top[u]].Parent, nodes[top[v]].Parent = p, p
			top[sets.Union(u, v)] = len(nodes)
		default:
			continue
		}
		nodes = append(nodes, b.node(p))
	}
	return nodes
}

// merges reports whether an event adds a negative edge.
func (b *Barcode) merges(id int32) bool {
	e, partner := b.state.Events[id], b.state.Partner[id]
	return !e.IsVertex() && !e.Delete && partner != none && b.state.Event(partner).IsVertex()
}

func (b *Barcode) node(position int) ForestNode {
	s := b.state
	return ForestNode{position, b.valued.Value(position), s.Cell(s.Events[s.Order[position]]), -1}
}
