package clique

import (
	"math"
	"slices"

	"github.com/vinestore/vinestore/engine/internal/effort"
	"github.com/vinestore/vinestore/engine/internal/ints"
	"github.com/vinestore/vinestore/engine/internal/kinetic"
	"github.com/vinestore/vinestore/engine/internal/presentation"
)

// A Moving graph has edges whose values move. An edge is one link, whose value is a straight line, or
// two links in series, and then has the higher of their values.
type Moving struct {
	Vertices int
	Edges    [][2]int32
	Links    kinetic.Graph
	// EdgeOf gives each link its edge, and the two links of an edge are consecutive. It is nil if
	// the links are the edges.
	EdgeOf []int32
}

// A Vineyard says where holes go. Vine i is that of the hole Start[i], and further numbers go to the
// vines that begin on the way, in the order of time.
type Vineyard struct {
	Start, End []Hole
	// Vines holds the vine of each hole in End, and Count is the number of all vines.
	Vines []int32
	Count int32
}

// Follow takes the holes from time 0 to a moment, at most 1. The vines that have begun by then have
// the same numbers whatever the moment is. It stops just short of a moment before 1, as kinetic does.
func Follow(g Moving, moment float64, meter *effort.Meter) (*Vineyard, error) {
	defer meter.Mark()()
	f := &follower{Moving: g, meter: meter, until: kinetic.Until(moment), solver: kinetic.NewSolver(meter.Done())}
	defer f.solver.Recycle()
	f.vineOf = ints.Filled(len(g.Edges), none)
	f.follow(kinetic.Part{Motion: g.beforeCone(), To: 1}, nil, 0)
	if err := meter.Err(); err != nil {
		return nil, err
	}
	for _, hole := range f.End {
		f.Vines = append(f.Vines, f.vineOf[hole.Creator])
	}
	f.End, f.Vines = append(f.End, f.endless.holes()...), append(f.Vines, f.endless.vines...)
	return &f.Vineyard, nil
}

type follower struct {
	Moving
	Vineyard // End has only the holes that are destroyed
	meter    *effort.Meter
	solver   *kinetic.Solver
	until    float64
	started  bool
	// vineOf holds, by edge, the vine of the hole that it creates, if that is destroyed.
	vineOf  []int32
	endless endless
}

// maxDepth bounds the cuts of a stretch. Each about halves its crossings, so it is not reached.
const maxDepth = 100

// MostInDoubt returns how many relations that are not sure a stretch may have, before it is cut. A cut
// costs another scan of all edges, but the cost of tracking grows faster than the stretch does. The vine
// of a hole that meets no other does not depend on this, and tests change it.
var MostInDoubt = func(vertices, edges int) int { return 300 + min(20*vertices, edges/2) }

// follow takes the vines through a part. links gives the link of each of its lines, or is nil if they are the same.
func (f *follower) follow(p kinetic.Part, links []int32, depth int) {
	defer f.meter.Mark()()
	if f.started && p.From >= f.until || !f.meter.Hold(int64(len(p.Start))*stretchBytes) {
		return
	}
	s := f.newStretch(p.Motion, links)
	limit := MostInDoubt(s.vertices, len(s.edges))
	if depth == maxDepth || slices.IsSorted(s.End) {
		limit = math.MaxInt
	}
	release := f.meter.Mark()
	if m, generators := s.present(limit, f.meter); m != nil {
		f.track(s, m, generators, p)
	} else if f.meter.Err() == nil {
		release()
		p.Motion, links = s.motion(), s.links
		for _, part := range f.solver.Split(p, depth) {
			f.follow(part, links, depth+1)
		}
	}
}

// track takes the vines through a stretch that has a presentation.
func (f *follower) track(s *stretch, m *presentation.Matrix, generators []int32, p kinetic.Part) {
	t := presentation.NewTracker(m, f.meter)
	if f.meter.Err() != nil {
		return
	}
	if !f.started {
		f.start(lasting(t.Holes()), s.endlessCreators(t, generators))
	}
	until := math.Inf(1)
	if f.until <= p.To {
		until = (f.until - p.From) / (p.To - p.From)
	}
	var moves []presentation.Move
	for c := range t.Advance(until) {
		switch c.Kind {
		case presentation.Begins:
			f.vineOf[c.Edge] = f.begin()
		case presentation.Ends:
			f.vineOf[c.Edge] = none
		case presentation.Exchanges:
			f.vineOf[c.Edge], f.vineOf[c.Other] = f.vineOf[c.Other], f.vineOf[c.Edge]
		case presentation.Frees:
			moves = append(moves, c.Move())
		}
	}
	f.End = lasting(t.Holes())
	if len(f.endless.vines) > 0 && f.meter.Err() == nil {
		moves = f.appendForestMoves(moves, s, m, generators, until)
		m.Sort(moves)
		f.endless.follow(moves, len(f.Edges))
	}
}

// start gives the first holes their vines.
func (f *follower) start(destroyed []Hole, endlessCreators []int32) {
	for _, hole := range destroyed {
		f.vineOf[hole.Creator] = f.begin()
	}
	f.endless.creators = endlessCreators
	for range endlessCreators {
		f.endless.vines = append(f.endless.vines, f.begin())
	}
	f.Start, f.started = append(destroyed, f.endless.holes()...), true
}

func (f *follower) begin() int32 {
	f.Count++
	return f.Count - 1
}

// lasting drops the holes that are destroyed by their creators.
func lasting(holes []Hole) []Hole {
	return slices.DeleteFunc(holes, func(h Hole) bool { return h.Creator == h.Destroyer })
}
