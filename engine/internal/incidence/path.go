package incidence

// A Lifetime is the two events of an edge.
type Lifetime struct{ Add, Delete int32 }

// Path appends to dst the edges of a shortest path between two vertices in the window's
// graph. It appends none unless it finds one of at most maxLength edges in budget steps.
func (x *Index) Path(dst []Lifetime, w Window, ends [2]int32, maxLength, budget int) []Lifetime {
	x.restamp()
	x.vertices[ends[0]].mark = x.stamp
	x.queues[0], x.parents = append(x.queues[0][:0], ends[0]), append(x.parents[:0], 0)
	for i := 0; x.vertices[ends[1]].mark != x.stamp; i++ {
		if i == len(x.queues[0]) || budget < 0 {
			return dst
		}
		budget -= x.visit(x.queues[0][i], 0, w)
		for len(x.parents) < len(x.queues[0]) {
			x.parents = append(x.parents, int32(i))
		}
	}
	path := dst
	for v, i := ends[1], x.parents[len(x.parents)-1]; v != ends[0]; v, i = x.queues[0][i], x.parents[i] {
		if len(path)-len(dst) == maxLength {
			return dst
		}
		path = append(path, x.between(v, x.queues[0][i], w))
	}
	return path
}

// between returns an edge of the window between two vertices that have one.
func (x *Index) between(u, v int32, w Window) Lifetime {
	if len(x.arcsOf(u)) > len(x.arcsOf(v)) {
		u, v = v, u
	}
	for _, a := range x.arcsOf(u) {
		if a.to == v && w.holds(x.position[a.add], x.position[a.del]) {
			return Lifetime{a.add, a.del}
		}
	}
	panic("incidence: a search followed an edge that is not there")
}
