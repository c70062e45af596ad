package engine

import "iter"

// A side is one half of the up-down filtration, in which all additions come
// before all deletions. Read backwards, the deletions are a standard
// filtration too, so the same code serves both sides.
type side uint8

const (
	ascending  side = iota // the additions, first to last
	descending             // the deletions, last to first
)

// upDown is a State seen as an up-down filtration: each lifetime of a vertex
// is a vertex of its own, and edges may be parallel.
type upDown struct {
	*State
	twin []int32
	// ends holds, by event, its cell's vertices; a vertex has NoVertex second.
	ends     [][2]int32
	vertices int
	zigzag   bool
}

func newUpDown(s *State) (upDown, error) {
	twin, err := s.Twins()
	if err != nil {
		return upDown{}, err
	}
	g := upDown{State: s, twin: twin, ends: make([][2]int32, len(twin)), zigzag: s.IsZigzag()}
	lifetime := make([]int32, len(s.Names))
	for id := range g.ends {
		switch e := s.Event(int32(id)); {
		case !e.IsVertex():
			u, v := lifetime[e.U], lifetime[e.V]
			g.ends[id] = [2]int32{min(u, v), max(u, v)}
		case e.Delete:
			g.ends[id] = [2]int32{lifetime[e.U], NoVertex}
		default:
			lifetime[e.U] = int32(g.vertices)
			g.ends[id] = [2]int32{lifetime[e.U], NoVertex}
			g.vertices++
		}
	}
	return g, nil
}

func (g *upDown) isVertex(id int32) bool { return g.ends[id][1] == NoVertex }

// side relies on the base numbering a cell's addition before its deletion.
func (g *upDown) side(id int32) side {
	if uint32(g.twin[id]) < uint32(id) {
		return descending
	}
	return ascending
}

// time turns a position into a place in a side's order, and back.
func (g *upDown) time(s side, position int32) int32 {
	if s == descending {
		return int32(len(g.twin)) - 1 - position
	}
	return position
}

// events yields the events of a side in its order.
func (g *upDown) events(s side) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for t := range int32(len(g.twin)) {
			if id := g.At(int(g.time(s, t))); g.side(id) == s && !yield(id) {
				return
			}
		}
	}
}
