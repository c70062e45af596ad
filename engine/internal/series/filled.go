package series

import (
	"context"

	"github.com/vinestore/vinestore/engine/internal/clique"
	"github.com/vinestore/vinestore/engine/internal/effort"
	"github.com/vinestore/vinestore/engine/internal/frame"
	"github.com/vinestore/vinestore/engine/internal/ints"
)

// In a filled series the edges keep the vines of the holes that they create. A frame has a vine only for
// a hole whose birth differs from its death, so any other hole on the way counts as one that begins.

// FollowFilled is Follow for a union whose triangles are filled.
func FollowFilled(ctx context.Context, u *frame.Union, meter *effort.Meter) (Step, error) {
	defer begin()()
	m := newMotion(u)
	from, begun := m.follow(ctx, 1, withoutCycles)
	v, err := clique.Follow(m.moving(), 1, meter)
	if err != nil {
		return Step{}, err
	}
	origins, begun := m.origins(v, begun)
	goesOn := make([]bool, v.Count)
	for i, hole := range v.End {
		if m.entryOf(1, hole) != none {
			from[m.cellOfEdge(hole.Creator)], goesOn[v.Vines[i]] = origins[v.Vines[i]], true
		}
	}
	step := stepOf(u, from, begun)
	for vine, hole := range v.Start {
		if entry := m.entryOf(0, hole); entry != none && !goesOn[vine] {
			step.Ended = append(step.Ended, entry)
		}
	}
	return step, nil
}

func (m *motion) moving() clique.Moving {
	return clique.Moving{Vertices: len(m.Graph.Names), Edges: m.Graph.Edges, Links: m.links, EdgeOf: m.edgeOf}
}

func (m *motion) cellOfEdge(edge int32) int32 { return int32(len(m.Graph.Names)) + edge }

// entryOf returns the entry of a hole in one frame, or none if it has no length there.
func (m *motion) entryOf(which int, hole clique.Hole) int32 {
	f := &m.Frames[which]
	value := func(entry int32) float64 { return f.EdgeValue(entry - int32(len(f.Graph.Names))) }
	creator, destroyer := f.Source[m.cellOfEdge(hole.Creator)], int32(none)
	if hole.Destroyer != none {
		destroyer = f.Source[m.cellOfEdge(hole.Destroyer)]
	}
	if creator == none || destroyer != none && value(creator) == value(destroyer) {
		return none
	}
	return creator
}

// origins returns the origin of each vine of a Vineyard. It takes, and returns, how many have begun.
func (m *motion) origins(v *clique.Vineyard, begun int32) ([]int32, int32) {
	origins := ints.Filled(int(v.Count), none)
	for vine := range origins {
		if vine < len(v.Start) {
			origins[vine] = m.entryOf(0, v.Start[vine])
		}
		if origins[vine] == none {
			origins[vine] = int32(m.Frames[0].Graph.EventCount()) + begun
			begun++
		}
	}
	return origins, begun
}

// BetweenFilled is Between for a union whose triangles are filled. holesOf finds the holes of the
// Moment, before its edges have their Origins, as positions in its Order.
func BetweenFilled(ctx context.Context, u *frame.Union, moment float64, meter *effort.Meter, holesOf func(Moment) ([]clique.Hole, error)) (Moment, error) {
	defer begin()()
	m := newMotion(u)
	var at Moment
	at.Origins, at.Begun = m.follow(ctx, moment, withoutCycles)
	v, err := clique.Follow(m.moving(), moment, meter)
	if err != nil {
		return Moment{}, err
	}
	at.Order, at.Values = m.at(moment)
	holes, err := holesOf(at)
	if err != nil {
		return Moment{}, err
	}
	// Edges that cross at this very moment may stand either way round, so holes are matched by their values.
	position, firstTie := ints.Ranks(at.Order, len(at.Order)), ints.Identity(len(at.Order))
	for p := 1; p < len(firstTie); p++ {
		if at.Values[p] == at.Values[p-1] {
			firstTie[p] = firstTie[p-1]
		}
	}
	barOf := func(birth, death int32) Bar {
		if death == none {
			return Bar{Type: 1, Birth: firstTie[birth], Creator: birth}
		}
		return Bar{Birth: firstTie[birth], Death: firstTie[death], Creator: birth}
	}
	origins, begun := m.origins(v, at.Begun)
	var followed, found []Bar
	originAt := map[Bar][]int32{}
	for i, hole := range v.End {
		death := int32(none)
		if hole.Destroyer != none {
			death = position[m.cellOfEdge(hole.Destroyer)]
		}
		bar := barOf(position[m.cellOfEdge(hole.Creator)], death)
		followed, originAt[bar] = append(followed, bar), append(originAt[bar], origins[v.Vines[i]])
	}
	for _, hole := range holes {
		found = append(found, barOf(hole.Creator, hole.Destroyer))
	}
	MatchBars(followed, found, func(a, b Bar) {
		at.Origins[at.Order[b.Creator]], originAt[a] = originAt[a][0], originAt[a][1:]
	})
	at.Begun = begun
	return at, nil
}
