package grid

import (
	"slices"

	"github.com/vinestore/vinestore/engine/internal/unionfind"
)

// A Tracer finds the pixels in and around the holes of an Order. It is not safe for concurrent use.
type Tracer struct {
	*Order
	// A search marks the sites that it reaches with its own number.
	marks  []int32
	search int32
	// In a search for a tunnel's loop, these hold the parent of each site, and the group of its tree.
	parent []int32
	group  []uint8
}

// NewTracer takes the ranks of the pixels, as ByRanks does.
func (g Grid) NewTracer(ranks []int32) *Tracer {
	o := g.ByRanks(ranks)
	return &Tracer{Order: o, marks: make([]int32, len(o.keys))}
}

// flood marks and returns the sites of the hole around a pixel, when all ranks up to last have entered.
func (t *Tracer) flood(pixel int32, last int32) []int32 {
	t.search++
	sites := []int32{t.site(pixel)}
	t.marks[sites[0]] = t.search
	for i := 0; i < len(sites); i++ {
		for set := t.neighbours(!t.corners); set != 0; set = set.rest() {
			if next := sites[i] + t.offsets[set.first()]; t.keys[next] > keyOfRank(last) && t.marks[next] != t.search {
				t.marks[next], sites = t.search, append(sites, next)
			}
		}
	}
	return sites
}

// Inside returns the pixels of a hole of an image, or of a void, given its destroyer, when all ranks up
// to last have entered. The hole must be alive then.
func (t *Tracer) Inside(destroyer, last int32) []int32 { return t.pixels(t.flood(destroyer, last)) }

func (o *Order) pixels(sites []int32) []int32 {
	for i, site := range sites {
		sites[i] = o.pixel(site)
	}
	return sites
}

// Outline returns the loop of pixels that runs along the outside of what Inside gives for an image.
func (t *Tracer) Outline(destroyer, last int32) []int32 {
	// The walk follows the border between a site of the hole and the one at its left, which is not.
	right, down := t.offsets[centre+1], t.offsets[centre+3]
	start := slices.Min(t.flood(destroyer, last))
	isInside := func(site int32) bool { return t.marks[site] == t.search }
	var loop []int32
	visit := func(site int32) {
		switch n := len(loop); {
		case n > 0 && loop[n-1] == site:
		case n > 1 && loop[n-2] == site: // The walk comes back out of a dead end.
			loop = loop[:n-1]
		default:
			loop = append(loop, site)
		}
	}
	site, ahead, left := start, right, -down
	for {
		visit(site + left)
		switch straight, diagonal := site+ahead, site+ahead+left; {
		case isInside(diagonal) && (isInside(straight) || !t.corners):
			site, ahead, left = diagonal, left, -ahead
		case isInside(straight):
			site = straight
		default:
			if !t.corners {
				visit(diagonal)
			}
			ahead, left = -left, ahead
		}
		if site == start && ahead == right {
			return t.pixels(loop)
		}
	}
}

// TunnelLoop returns a short loop through a pixel that creates a tunnel, and earlier ones. If that pixel
// creates several tunnels, nth counts them from 0, and their loops are independent.
//
// Each group of earlier neighbours grows a tree. The loop closes where two trees meet.
func (t *Tracer) TunnelLoop(pixel int32, nth int) []int32 {
	if t.parent == nil {
		t.parent, t.group = make([]int32, len(t.keys)), make([]uint8, len(t.keys))
	}
	t.search++
	creator := t.site(pixel)
	earlier, sets := t.earlier(creator), unionfind.New(places)
	var queue []int32
	reach := func(site, parent int32, group uint8) {
		queue, t.marks[site], t.parent[site], t.group[site] = append(queue, site), t.search, parent, group
	}
	for leaders := earlier.leaders(t.corners); leaders != 0; leaders = leaders.rest() {
		for set := earlier.group(leaders.first(), t.corners) & touching(t.corners); set != 0; set = set.rest() {
			reach(creator+t.offsets[set.first()], creator, uint8(leaders.first()))
		}
	}
	for i := 0; i < len(queue); i++ {
		site := queue[i]
		for set := t.neighbours(t.corners); set != 0; set = set.rest() {
			switch next := site + t.offsets[set.first()]; {
			case !t.isEarlier(next, creator):
			case t.marks[next] != t.search:
				reach(next, site, t.group[site])
			case sets.Join(int32(t.group[site]), int32(t.group[next])):
				nth--
				if nth < 0 {
					there, back := t.pathTo(creator, site), t.pathTo(creator, next)
					slices.Reverse(there)
					return t.pixels(slices.Concat([]int32{creator}, there, back))
				}
			}
		}
	}
	return nil
}

// pathTo returns the sites from one up to the root of a search, without that.
func (t *Tracer) pathTo(root, site int32) (path []int32) {
	for ; site != root; site = t.parent[site] {
		path = append(path, site)
	}
	return path
}
