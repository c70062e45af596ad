// Package linkcut implements Sleator and Tarjan's link-cut trees. Every
// operation takes amortised O(log n) time.
//
// A tree is cut into paths, each kept as a splay tree ordered from the top of
// the path down. The root of a splay tree points up to the vertex from which
// its path hangs.
package linkcut

// Vertex v is node v+1, so that node 0 can stand for no node.
const null = 0

type node struct {
	child [2]int32
	up    int32
	// flipped says that the order of this subtree is yet to be reversed.
	flipped bool
}

type key struct{ own, max int32 }

// paths is the machinery that the rooted and the unrooted forest share.
type paths struct {
	nodes []node
	keys  []key // nil in an unrooted forest
}

func (t *paths) isTop(x int32) bool {
	up := &t.nodes[t.nodes[x].up]
	return up.child[0] != x && up.child[1] != x
}

// which returns the index of x among its parent's children.
func (t *paths) which(x int32) int {
	if t.nodes[t.nodes[x].up].child[1] == x {
		return 1
	}
	return 0
}

func (t *paths) push(x int32) {
	if n := &t.nodes[x]; n.flipped {
		n.flipped = false
		n.child[0], n.child[1] = n.child[1], n.child[0]
		for _, c := range n.child {
			t.nodes[c].flipped = !t.nodes[c].flipped
		}
	}
}

func (t *paths) pull(x int32) {
	if t.keys != nil {
		child := t.nodes[x].child
		t.keys[x].max = max(t.keys[x].own, t.keys[child[0]].max, t.keys[child[1]].max)
	}
}

// rotate lifts x above its parent. The caller pulls x afterwards.
func (t *paths) rotate(x int32) {
	nodes := t.nodes
	parent := nodes[x].up
	grandparent := nodes[parent].up
	side := t.which(x)
	if g := &nodes[grandparent]; g.child[0] == parent {
		g.child[0] = x
	} else if g.child[1] == parent {
		g.child[1] = x
	}
	inner := nodes[x].child[1-side]
	nodes[parent].child[side], nodes[inner].up = inner, parent
	nodes[x].child[1-side], nodes[parent].up = parent, x
	nodes[x].up = grandparent
	t.pull(parent)
}

func (t *paths) splay(x int32) {
	for !t.isTop(x) {
		parent := t.nodes[x].up
		if t.isTop(parent) {
			t.push(parent)
			t.push(x)
			t.rotate(x)
			break
		}
		t.push(t.nodes[parent].up)
		t.push(parent)
		t.push(x)
		if t.which(x) == t.which(parent) {
			t.rotate(parent)
		} else {
			t.rotate(x)
		}
		t.rotate(x)
	}
	t.push(x)
	t.pull(x)
}

// expose makes the path from the root to x one splay tree, with x on top.
func (t *paths) expose(x int32) {
	below := int32(null)
	for y := x; y != null; y = t.nodes[y].up {
		t.splay(y)
		t.nodes[y].child[1] = below
		t.pull(y)
		below = y
	}
	t.splay(x)
}

// detach cuts the exposed node x from its parent.
func (t *paths) detach(x int32) {
	t.nodes[t.nodes[x].child[0]].up = null
	t.nodes[x].child[0] = null
	t.pull(x)
}
