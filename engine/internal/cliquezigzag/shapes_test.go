package cliquezigzag

import (
	"math/rand/v2"

	"github.com/vinestore/vinestore/engine/internal/event"
	"github.com/vinestore/vinestore/engine/internal/twins"
)

// A script writes a zigzag, and adds each vertex when an edge first needs it.
type script struct {
	*rand.Rand
	vertices int
	events   []event.Event
	present  map[int32]bool
	alive    map[[2]int32]bool
}

func newScript(seed uint64) *script {
	return &script{Rand: rand.New(rand.NewPCG(seed, 3)), present: map[int32]bool{}, alive: map[[2]int32]bool{}}
}

// toggle adds each edge that is not there, and deletes each that is.
func (s *script) toggle(edges ...[2]int32) *script {
	for _, e := range edges {
		for _, v := range e {
			if !s.present[v] {
				s.present[v], s.vertices = true, max(s.vertices, int(v)+1)
				s.events = append(s.events, event.Event{U: v, V: event.NoVertex})
			}
		}
		ends := [2]int32{min(e[0], e[1]), max(e[0], e[1])}
		s.events = append(s.events, event.Event{U: e[0], V: e[1], Delete: s.alive[ends]})
		s.alive[ends] = !s.alive[ends]
	}
	return s
}

// shuffled toggles the edges in a random order.
func (s *script) shuffled(edges [][2]int32) *script {
	for _, i := range s.Perm(len(edges)) {
		s.toggle(edges[i])
	}
	return s
}

// churn toggles random edges, so that about a share of them is there at a time.
func (s *script) churn(edges [][2]int32, share float64, events int) *script {
	var on, off [][2]int32
	for _, e := range edges {
		if s.Float64() < share {
			on = append(on, e)
		} else {
			off = append(off, e)
		}
	}
	s.shuffled(on)
	for range events {
		from, to := &on, &off
		if s.Float64()*(float64(len(on))*(1-share)+float64(len(off))*share) >= float64(len(on))*(1-share) {
			from, to = to, from
		}
		i, last := s.IntN(len(*from)), len(*from)-1
		s.toggle((*from)[i])
		*to = append(*to, (*from)[i])
		(*from)[i], *from = (*from)[last], (*from)[:last]
	}
	return s
}

// pairs returns the edges on n vertices whose ends, the lower first, are joined.
func pairs(n int32, joined func(u, v int32) bool) (edges [][2]int32) {
	for u := range n {
		for v := u + 1; v < n; v++ {
			if joined(u, v) {
				edges = append(edges, [2]int32{u, v})
			}
		}
	}
	return edges
}

func clique(n int32) [][2]int32 { return pairs(n, func(_, _ int32) bool { return true }) }

// crossPolytope has a sphere as its clique complex: for 6 vertices, the octahedron.
func crossPolytope(n int32) [][2]int32 { return pairs(n, func(u, v int32) bool { return u/2 != v/2 }) }

// torus triangulates a square of n by n vertices whose opposite sides are glued.
func torus(n int32) (edges [][2]int32) {
	for v := range n * n {
		x, y := v%n, v/n
		edges = append(edges, [2]int32{v, (x+1)%n + y*n}, [2]int32{v, x + (y+1)%n*n}, [2]int32{v, (x+1)%n + (y+1)%n*n})
	}
	return edges
}

// wheels joins each of some hubs to the others, and to a ring of n vertices.
func wheels(hubs, n int32) [][2]int32 {
	edges := clique(hubs)
	for v := range n {
		edges = append(edges, [2]int32{hubs + v, hubs + (v+1)%n})
		for hub := range hubs {
			edges = append(edges, [2]int32{hubs + v, hub})
		}
	}
	return edges
}

// sparse returns m different random edges on n vertices.
func (s *script) sparse(n int32, m int) (edges [][2]int32) {
	for seen := map[[2]int32]bool{}; len(edges) < m; {
		if e := [2]int32{s.Int32N(n), s.Int32N(n)}; e[0] < e[1] && !seen[e] {
			seen[e] = true
			edges = append(edges, e)
		}
	}
	return edges
}

func (s *script) twins() []int32 {
	twin, _ := twins.Match(make([]string, s.vertices), s.events, nil)
	return twin
}
