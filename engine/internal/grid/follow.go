package grid

import (
	"math"
	"slices"

	"github.com/vinestore/vinestore/engine/internal/ints"
	"github.com/vinestore/vinestore/engine/internal/kinetic"
	"github.com/vinestore/vinestore/internal/radix"
)

// A Motion takes the pixels of a Grid from the values of one frame to those of the next. NaN is an
// absent pixel.
type Motion struct {
	Grid
	From, To []float64
	// Unit turns a value into a height, which ascends along the filtration. A pixel that one frame lacks
	// has the height Past there, which is above all others.
	Unit, Past float64
}

// Follow takes the vines to a moment, at most 1. Each pixel has two: that of the component which it
// creates, and that of the hole or void which it destroys. The result gives for each pixel the one whose
// vine of the first kind it has in the end, and the same for the second. It is of no use if the solver is stopped.
func (m Motion) Follow(solver *kinetic.Solver, moment float64) (components, holes []int32) {
	follow := func(solver *kinetic.Solver, isOpposite bool) []int32 {
		g, births, bottoms := m.basinGraph(isOpposite)
		sources, origins := solver.RankedComponents(g, births, moment), ints.Identity(len(m.From))
		for b, source := range sources {
			if b != outside {
				origins[bottoms[b]] = bottoms[source]
			}
		}
		return origins
	}
	solver.Both(func(s *kinetic.Solver) { holes = follow(s, true) }, func(s *kinetic.Solver) { components = follow(s, false) })
	return components, holes
}

// A step is a Motion in one direction, as the orders at its two ends.
//
// A site with a neighbour that stays below it is never the oldest of a component, so its vine stays. It
// lies in the basin of that neighbour. Only the bottoms of basins, and the edges between basins, matter.
type step struct {
	Motion
	start, end *Order
	below      []around // by site: the places that stay below it
	basins     *basins
}

// basinGraph returns the graph of the basins, with the motions of their bottoms and the pixels of those.
func (m Motion) basinGraph(isOpposite bool) (g kinetic.RankedGraph, births kinetic.Ranking, bottoms []int32) {
	sign := math.Copysign(1, m.Unit)
	s := step{Motion: m, start: m.ByValues(m.From, sign), end: m.ByValues(m.To, sign)}
	if isOpposite {
		s.start.invert()
		s.end.invert()
	}
	bottoms = s.findBasins()
	births = s.rankingOf(slices.Clone(bottoms))
	var followed []int32
	g.Nodes, g.Ends, followed = s.links(len(bottoms))
	g.Ranking = s.rankingOf(followed)
	for b := outside + 1; b < len(bottoms); b++ {
		bottoms[b] = s.start.pixel(bottoms[b])
	}
	return g, births, bottoms
}

// takesPart reports whether a site is there at some time. Any site of an opposite order is.
func (s *step) takesPart(site int32) bool {
	return s.start.isOpposite || min(s.start.keys[site], s.end.keys[site]) < absentKey
}

// findBasins sets below and basins, and returns the sites of the bottoms in ascending order.
func (s *step) findBasins() (bottoms []int32) {
	o := s.start
	s.below, s.basins = make([]around, len(o.keys)), o.newBasins()
	for _, row := range o.rows() {
		for site := row; site < row+int32(o.width); site++ {
			if !s.takesPart(site) {
				continue
			}
			s.below[site] = o.earlier(site) & s.end.earlier(site)
			if lower := s.below[site] & touching(o.corners); lower != 0 {
				s.basins.down[site] = site + o.offsets[o.steepest(site, lower)]
			} else {
				s.basins.addBottom(site, o.keys[site])
			}
		}
	}
	for _, b := range s.basins.all {
		bottoms = append(bottoms, b.bottom)
	}
	return bottoms
}

// links returns the links between basins, in the order of the sites whose values they follow. An edge
// whose ends cross is two links in series, which follow one end each.
func (s *step) links(basins int) (nodes int, ends [][2]int32, followed []int32) {
	o, nodes, neighbours := s.start, basins, s.start.neighbours(s.start.corners)
	// halves holds the nodes of edges whose first link has been made, by the site and place of the second.
	halves := map[[2]int32]int32{}
	for _, row := range o.rows() {
		for site := row; site < row+int32(o.width); site++ {
			if !s.takesPart(site) {
				continue
			}
			first, basin := len(ends), s.basins.of(site)
			for set := neighbours; set != 0; set = set.rest() {
				place := set.first()
				other := site + o.offsets[place]
				link := [2]int32{basin, s.basins.of(other)}
				if link[0] == link[1] || s.below[other].has(2*centre-place) || !s.takesPart(other) || s.hasDetour(site, place) {
					continue
				}
				if s.below[site].has(place) {
					if slices.Contains(ends[first:], link) {
						continue
					}
				} else if site < other {
					link[1], halves[[2]int32{site, other}] = int32(nodes), int32(nodes)
					nodes++
				} else {
					link[1] = halves[[2]int32{other, site}]
					delete(halves, [2]int32{other, site})
				}
				ends, followed = append(ends, link), append(followed, site)
			}
		}
	}
	return nodes, ends, followed
}

// hasDetour reports whether a path beside the edge from a site to a place stays lower, so that the edge
// never joins anything. It gives the same answer from both ends.
func (s *step) hasDetour(site int32, place int) bool {
	here, there := s.below[site], s.below[site+s.start.offsets[place]].seenFrom(place)
	if s.start.corners {
		return here&there != 0 // a common neighbour that stays below both
	}
	// The far side of a square, each of whose ends stays below the end of the edge across from it.
	for across := there & faces; across != 0; across = across.rest() {
		if here.has(diagonalOf(across.first(), place)) {
			return true
		}
	}
	return false
}

// rankingOf returns the motion of items that follow some sites, which are listed in ascending order. It
// overwrites the list. Items of one site share its line, and keep their order.
func (s *step) rankingOf(followed []int32) kinetic.Ranking {
	var sites, first []int32 // by line: its site, and its first item
	for item, site := range followed {
		if len(sites) == 0 || site != sites[len(sites)-1] {
			sites, first = append(sites, site), append(first, int32(item))
		}
		followed[item] = int32(len(sites) - 1)
	}
	first = append(first, int32(len(followed)))
	r := kinetic.Ranking{Lines: make([]kinetic.Line, len(sites)), LineOf: followed}
	for line, site := range sites {
		r.Lines[line] = kinetic.Line{From: s.height(s.start, site), To: s.height(s.end, site)}
	}
	var lines, spare []radix.Item
	ranksIn := func(o *Order) []int32 {
		lines = slices.Grow(lines[:0], len(sites))
		for line, site := range sites {
			lines = append(lines, radix.Item{Key: o.keys[site], U: first[line], V: first[line+1]})
		}
		lines, spare = radix.Sort(lines, spare)
		ranks, rank := make([]int32, len(followed)), int32(0)
		for _, line := range lines {
			for item := line.U; item < line.V; item++ {
				ranks[item] = rank
				rank++
			}
		}
		return ranks
	}
	r.StartRank, r.EndRank = ranksIn(s.start), ranksIn(s.end)
	return r
}

// height returns the height of a site at one end, which ascends along that order.
func (s *step) height(o *Order, site int32) float64 {
	key, sign := o.keys[site], 1.0
	if o.isOpposite {
		key, sign = ^key, -1
	}
	if key >= absentKey {
		return sign * s.Past
	}
	return sign * radix.Value(key) * math.Abs(s.Unit)
}
