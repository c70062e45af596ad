package clique

import (
	"github.com/vinestore/vinestore/engine/internal/effort"
	"github.com/vinestore/vinestore/engine/internal/presentation"
	"github.com/vinestore/vinestore/engine/internal/unionfind"
)

// A Hole is a bar of dimension 1, as the edges that create and destroy it.
type Hole = presentation.Hole

// Holes returns the holes of a graph whose edges enter in the order given, by their creators. It leaves
// out those that the edge which creates them also destroys.
func Holes(vertices int, edges [][2]int32, meter *effort.Meter) ([]Hole, error) {
	defer meter.Mark()()
	g := &graph{vertices: vertices, edges: beforeCone(vertices, edges)}
	s := newScanner(g, meter)
	if s == nil {
		return nil, meter.Err()
	}
	classes, sets := presentation.NewClasses(len(g.edges), g.sides, meter), unionfind.New(vertices)
	var holes []Hole
	for e := int32(0); int(e) < len(g.edges) && meter.Spend(1); e++ {
		var needed []apex
		if classes.Alive() > 0 {
			needed = s.triangles(e)
		} else if s.hasTriangle(e) {
			continue // Without a hole every class is zero, and no triangle can kill anything.
		}
		if len(needed) == 0 {
			if !sets.Join(edges[e][0], edges[e][1]) {
				classes.Generate(e)
				holes = append(holes, Hole{Creator: e, Destroyer: none})
			}
			continue
		}
		classes.Cancel(e, needed[0].vertex)
		for _, a := range needed[1:] {
			if killed := classes.Kill(e, a.sides[0], a.sides[1]); killed != none {
				holes[killed].Destroyer = e
			}
		}
	}
	return holes, meter.Err()
}
