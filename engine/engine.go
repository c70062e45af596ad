package engine

import (
	"errors"
	"fmt"

	"github.com/vinestore/vinestore/engine/internal/mergetree"
)

// ErrIllegalSwitch is matched by every *SwitchError.
var ErrIllegalSwitch = errors.New("illegal switch")

// A SwitchError reports a switch that cannot be made.
type SwitchError struct {
	Position int
	// First and Second are the cells of the events at Position and Position+1,
	// or zero if there are no such events.
	First, Second Cell
	reason        string
}

func (e *SwitchError) Error() string {
	return fmt.Sprintf("cannot switch at position %d: %s", e.Position, e.reason)
}

// Is makes the error match ErrIllegalSwitch.
func (e *SwitchError) Is(target error) bool { return target == ErrIllegalSwitch }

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
	e := &Engine{upDown: g, position: s.Positions(), roles: make([]role, s.Len()), walks: !o.NoWalks}
	e.edges.stored = o.Checkpoints
	for id := range int32(s.Len()) {
		if e.roles[id] = role(g.side(id)); !g.isVertex(id) {
			e.roles[id] |= positiveEdge
		}
	}
	for id, partner := range s.Partner {
		if partner != none && g.isVertex(int32(id)) && e.roles[partner].kind() == positiveEdge {
			e.roles[partner] ^= positiveEdge ^ negativeEdge
		}
	}
	return e, nil
}

// Switch exchanges the events at a position and the next, and records that in
// j. An illegal switch changes nothing and returns a *SwitchError.
func (e *Engine) Switch(position int, j *Journal) error {
	if position < 0 || position >= len(e.Order)-1 {
		return e.outOfRange(position)
	}
	a, b := e.Order[position], e.Order[position+1]
	if !e.commute(a, b) {
		return e.illegal(position)
	}
	j.add(int32(position), e.transpose(int32(position), a, b))
	return nil
}

// commute reports whether the neighbours a and b may change places: neither is
// the other's simplex or a face of it.
func (e *Engine) commute(a, b int32) bool {
	ra, rb := e.roles[a], e.roles[b]
	switch aIsVertex, bIsVertex := ra.kind() == vertexRole, rb.kind() == vertexRole; {
	case !aIsVertex && !bIsVertex:
		return ra.side() == rb.side() || e.ends[a] != e.ends[b]
	case aIsVertex && bIsVertex:
		return ra == rb || e.Events[a].U != e.Events[b].U
	case bIsVertex:
		a, b = b, a
	}
	v := e.ends[a][0]
	return v != e.ends[b][0] && v != e.ends[b][1]
}

// transpose makes the legal switch of a, at a position, with b, and reports
// whether they exchanged partners.
func (e *Engine) transpose(position, a, b int32) (exchanged bool) {
	if s := e.roles[a].side(); s == e.roles[b].side() {
		first, second := a, b
		if s == descending {
			first, second = b, a
		}
		if exchanged = e.decide(s, first, second); exchanged {
			e.exchange(a, b)
			e.roles[a], e.roles[b] = e.roles[b], e.roles[a]
		}
	}
	e.Order[position], e.Order[position+1] = b, a
	e.position[a], e.position[b] = position+1, position
	if e.edges.checkpoints != nil {
		e.noteForCheckpoints(position, a, b, exchanged)
	}
	return exchanged
}

// decide reports whether two events of one side exchange partners when second
// overtakes first in that side's order, and updates the merge forest and the
// edge index to match. It is the paper's Algorithms 1 and 4.
func (e *Engine) decide(s side, first, second int32) bool {
	k1, k2 := e.roles[first].kind(), e.roles[second].kind()
	if k1 == vertexRole || k2 == vertexRole {
		return k1 == k2 && e.merge(s).SwitchVertices(e.ends[first][0], e.ends[second][0])
	}
	exchanged := false
	switch ends := e.ends[second]; {
	case k1 == positiveEdge:
		exchanged = k2 == positiveEdge && e.zigzag && e.cyclesExchange(s, first, second)
	case k2 == positiveEdge:
		exchanged = e.merge(s).Apart(ends[0], ends[1], e.victim(first))
	default:
		secondKillsOlder := e.when(s, e.Partner[second]) < e.when(s, e.Partner[first])
		exchanged = e.merge(s).SwitchDeaths(e.victim(first), e.victim(second), ends[0], ends[1], secondKillsOlder)
	}
	if e.edges.hubs {
		e.noteForIndex(first, second)
	}
	return exchanged
}

// when returns an event's place in a side's order. For an event of the other
// side, a later place means that its cell lasts longer.
func (e *Engine) when(s side, id int32) int32 { return e.time(s, e.position[id]) }

// victim returns the vertex that a negative edge kills.
func (e *Engine) victim(edge int32) int32 { return e.ends[e.Partner[edge]][0] }

func (e *Engine) outOfRange(position int) error {
	if len(e.Order) < 2 {
		return &SwitchError{Position: position, reason: "the filtration has fewer than two events"}
	}
	return &SwitchError{Position: position, reason: fmt.Sprintf("positions run from 0 to %d", len(e.Order)-2)}
}

func (e *Engine) illegal(position int) error {
	a, b := e.Events[e.Order[position]], e.Events[e.Order[position+1]]
	why := "an edge needs its vertices"
	if a.IsVertex() == b.IsVertex() {
		why = "the events of one vertex or edge keep their order"
	}
	return &SwitchError{position, e.Cell(a), e.Cell(b), fmt.Sprintf("event %d %s, event %d %s, and %s",
		position, describe(&e.Filtration, a), position+1, describe(&e.Filtration, b), why)}
}
