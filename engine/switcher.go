package engine

import "github.com/vinestore/vinestore/engine/internal/mergetree"

// A role is what an event does on its side, and which side that is.
type role uint8

const (
	onDescendingSide role = 1

	vertexRole   role = 0 << 1
	negativeEdge role = 1 << 1 // joins two components
	positiveEdge role = 2 << 1 // closes a cycle
)

func (r role) side() side { return side(r & onDescendingSide) }

func (r role) kind() role { return r &^ onDescendingSide }

// A switcher is a State with all that it takes to decide its switches.
type switcher struct {
	upDown
	position []int32 // by event
	roles    []role  // by event
	walks    bool

	merges [2]*mergetree.Forest
	edges  edgeSearch
	watch  watch
	sweep  *sweeper
}

func resume(s *State, o Options) (*switcher, error) {
	g, err := newUpDown(s)
	if err != nil {
		return nil, err
	}
	e := newSwitcher(g)
	e.walks, e.edges.stored = !o.NoWalks, o.Checkpoints
	return e, nil
}

func newSwitcher(g upDown) *switcher {
	e := &switcher{upDown: g, position: g.Positions(), roles: make([]role, g.Len())}
	for id := range int32(g.Len()) {
		e.roles[id] = role(g.side(id)) | positiveEdge*role(bit(!g.Event(id).IsVertex()))
	}
	for id, partner := range g.Partner {
		if partner != none && e.roles[id].kind() == vertexRole && e.roles[partner].kind() == positiveEdge {
			e.roles[partner] ^= positiveEdge ^ negativeEdge
		}
	}
	return e
}

// when returns an event's place in a side's order. For an event of the other
// side, a later place means that its cell lasts longer.
func (e *switcher) when(s side, id int32) int32 { return e.time(s, e.position[id]) }

// victim returns the vertex that a negative edge kills.
func (e *switcher) victim(edge int32) int32 { return e.ends[e.Partner[edge]][0] }
