package linkcut

// Rooted is a forest of rooted trees with a non-negative key at each vertex.
type Rooted struct{ paths }

// NewRooted returns a forest of n vertices; vertex gives each one's parent
// (negative at a root) and key.
func NewRooted(n int, vertex func(v int32) (parent, key int32)) *Rooted {
	t := &Rooted{paths{nodes: make([]node, n+1), keys: make([]key, n+1)}}
	t.keys[null] = key{-1, -1}
	for v := range int32(n) {
		parent, k := vertex(v)
		t.nodes[v+1].up = max(parent+1, null)
		t.keys[v+1] = key{k, k}
	}
	return t
}

// Cut makes v a root, and gives it a new key.
func (t *Rooted) Cut(v, key int32) {
	t.expose(v + 1)
	t.keys[v+1].own = key
	t.detach(v + 1)
}

// Link hangs the root v from a vertex of another tree.
func (t *Rooted) Link(v, parent int32) {
	t.expose(v + 1)
	t.expose(parent + 1)
	t.nodes[v+1].up = parent + 1
}

// Ancestor returns the vertex nearest v, on the way from v to its root, whose
// key is at least k. There must be one.
func (t *Rooted) Ancestor(v, k int32) int32 {
	x := v + 1
	t.expose(x)
	for {
		child := t.nodes[x].child
		switch {
		case t.keys[child[1]].max >= k:
			x = child[1]
		case t.keys[x].own >= k:
			t.splay(x)
			return x - 1
		default:
			x = child[0]
		}
	}
}
