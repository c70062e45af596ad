package engine

import (
	"github.com/vinestore/vinestore/engine/internal/mergetree"
	"github.com/vinestore/vinestore/engine/internal/unionfind"
)

// merge returns the merge forest of a side.
func (e *switcher) merge(s side) *mergetree.Forest {
	if e.merges[s] == nil {
		e.buildMerge(s)
	}
	return e.merges[s]
}

// buildMerge reads the merge forest off the pairing, which already says which
// edges merge components and which vertex each one kills.
func (e *switcher) buildMerge(s side) {
	forest := mergetree.New(e.vertices, e.walks)
	sets, oldest := unionfind.New(e.vertices), identity(e.vertices)
	for id := range e.events(s) {
		if e.roles[id].kind() != negativeEdge {
			continue
		}
		a, b := sets.Find(e.ends[id][0]), sets.Find(e.ends[id][1])
		victim := e.victim(id)
		survivor := oldest[a] + oldest[b] - victim
		forest.Kill(victim, survivor)
		oldest[sets.Union(a, b)] = survivor
	}
	e.merges[s] = forest
}
