package grid

import "slices"

// A site with no earlier neighbour is a bottom, and any other lies in the basin of one that it has. basins
// numbers those in the order of their bottoms' sites, and joins them into components.
type basins struct {
	// down holds, by site, an earlier site of its basin, or else the inverted number of the basin.
	down []int32
	all  []basin
}

type basin struct {
	key uint64
	// bottom is a site, and older an older basin of the same component, or this one if it is the oldest.
	bottom, older int32
}

// outside is the basin of the border. In an opposite order it is the oldest.
const outside = 0

// newBasins puts every site outside.
func (o *Order) newBasins() *basins {
	return &basins{slices.Repeat([]int32{^outside}, len(o.keys)), []basin{{key: o.keys[0]}}}
}

// addBottom gives a site a basin of its own.
func (b *basins) addBottom(site int32, key uint64) {
	number := int32(len(b.all))
	b.down[site], b.all = ^number, append(b.all, basin{key, site, number})
}

// of returns the basin of a site.
func (b *basins) of(site int32) int32 {
	last := site
	for last >= 0 {
		last = b.down[last]
	}
	for site >= 0 {
		site, b.down[site] = b.down[site], last
	}
	return ^last
}

// oldest returns the oldest basin in the component of one.
func (b *basins) oldest(i int32) int32 {
	all := b.all
	for all[i].older != i {
		all[i].older = all[all[i].older].older
		i = all[i].older
	}
	return i
}

// join applies the elder rule to the components of two basins. It returns the one that dies, or nil.
func (b *basins) join(i, j int32) *basin {
	older, younger := b.oldest(i), b.oldest(j)
	if older == younger {
		return nil
	}
	if x, y := b.all[older].key, b.all[younger].key; x > y || x == y && older > younger {
		older, younger = younger, older
	}
	b.all[younger].older = older
	return &b.all[younger]
}
