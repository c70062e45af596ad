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

// An Engine makes switches and keeps the barcode. It builds each of its search
// structures when a switch first needs it. It is not safe for concurrent use.
type Engine struct {
	upDown
	position []int32 // by event
	roles    []role  // by event
	walks    bool

	merges [2]*mergetree.Forest
	edges  edgeSearch
	sweep  *sweeper
}

// Options say how to resume.
type Options struct {
	// Checkpoints may hold those of any earlier State with the same Base.
	// Without them they are read off the pairing when they are needed.
	Checkpoints *Checkpoints
	// NoWalks makes the dynamic trees answer every question that a short walk
	// would. The answers are the same, so this is a way to test the trees.
	NoWalks bool
}

// Resume returns an Engine that changes s in place. It takes O(m) time, and
// computes no barcode.
func Resume(s *State, o Options) (*Engine, error) {
	g, err := newUpDown(s)
	if err != nil {
		return nil, err
	}
	e := newEngine(g)
	e.walks, e.edges.stored = !o.NoWalks, o.Checkpoints
	return e, nil
}

func newEngine(g upDown) *Engine {
	e := &Engine{upDown: g, position: g.Positions(), roles: make([]role, g.Len())}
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
func (e *Engine) when(s side, id int32) int32 { return e.time(s, e.position[id]) }

// victim returns the vertex that a negative edge kills.
func (e *Engine) victim(edge int32) int32 { return e.ends[e.Partner[edge]][0] }
