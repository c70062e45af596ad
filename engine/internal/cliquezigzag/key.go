package cliquezigzag

// A key names a cycle of the basis, and orders the cycles: a higher one is preferred.
//
//   - The key of a triangle is positive. It holds the triangle's two lowest edges, so a triangle
//     that lasts longer has a higher key.
//   - The key of a hole that an addition has opened is negative. It holds the edge that was added, and a
//     rank that counts such holes, so an older one has a higher key. Holes that come from an earlier
//     section have the first ranks, and no edge.
type key int64

const noKey key = 0

func triangleKey(lowest, middle int32) key { return key(lowest)<<32 | key(middle) }

func holeKey(rank int, e int32) key { return key(^rank)<<32 | key(e) }

// opensAt returns the edge whose deletion makes the cycle a hole, or noEdge if it began as one.
func (k key) opensAt() int32 { return int32(max(k, 0) >> 32) }

// edge returns the middle edge of a triangle, or the edge that opened a hole.
func (k key) edge() int32 { return int32(k) }

// rank returns the rank in a negative key.
func (k key) rank() int { return int(^(k >> 32)) }
