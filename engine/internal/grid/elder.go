package grid

import (
	"slices"

	"github.com/vinestore/vinestore/engine/internal/effort"
	"github.com/vinestore/vinestore/engine/internal/ints"
	"github.com/vinestore/vinestore/internal/radix"
)

// A Bar is given by the pixels that create and destroy it. In a bar of dimension 0 that never dies,
// Destroyer is -1. A hole that never dies has an absent pixel there, or -1 if it is a tunnel.
type Bar struct{ Dim, Creator, Destroyer int32 }

// A forest holds, by site, an earlier site of the same component, or the site itself if it is the oldest.
// The whole border points to site 0, which is the outside of an opposite order.
type forest []int32

func (f forest) root(site int32) int32 {
	for f[site] != site {
		f[site] = f[f[site]]
		site = f[site]
	}
	return site
}

// join applies the elder rule to the components of two sites. It returns the root that dies, or none.
func (o *Order) join(f forest, a, b int32) int32 {
	older, younger := f.root(a), f.root(b)
	if older == younger {
		return none
	}
	if o.isEarlier(younger, older) {
		older, younger = younger, older
	}
	f[younger] = older
	return younger
}

// merge calls dies for each component that is joined to an older one, with its oldest site and the one
// that joins it, in the order of the latter. It returns the components in the end.
func (o *Order) merge(meter *effort.Meter, dies func(root, saddle int32)) forest {
	f, saddles := make(forest, len(o.keys)), make([]radix.Item, 0, len(o.keys)/8)
	for _, row := range o.rows() {
		for site := row; site < row+int32(o.width); site++ {
			f[site] = site
			if o.keys[site] == absentKey {
				continue
			}
			if leaders := o.leaders(o.earlier(site)); leaders != 0 {
				f[site] += o.offsets[leaders.first()]
				if leaders.rest() != 0 {
					saddles = append(saddles, radix.Item{Key: o.keys[site], U: site, V: int32(leaders)})
				}
			}
		}
		if !meter.Spend(4 * o.width) {
			return f
		}
	}
	saddles, _ = radix.Sort(saddles, nil)
	for _, s := range saddles {
		for others := around(s.V).rest(); others != 0; others = others.rest() {
			if root := o.join(f, s.U, s.U+o.offsets[others.first()]); root != none {
				dies(root, s.U)
			}
		}
		if !meter.Spend(16) {
			break
		}
	}
	return f
}

// Components returns the bars of dimension 0 whose ends have different keys. If cycles is not nil, it
// gets the number of the graph's cycles that each pixel closes.
func (o *Order) Components(cycles []uint8, meter *effort.Meter) (bars []Bar) {
	f := o.merge(meter, func(root, saddle int32) {
		if o.keys[root] != o.keys[saddle] {
			bars = append(bars, Bar{0, o.pixel(root), o.pixel(saddle)})
		}
		if cycles != nil {
			cycles[o.pixel(saddle)]--
		}
	})
	for pixel, row := range o.rows() {
		for site := row; site < row+int32(o.width); site, pixel = site+1, pixel+1 {
			if f[site] == site && !o.isAbsent(site) {
				bars = append(bars, Bar{0, int32(pixel), none})
			}
			if cycles != nil && !o.isAbsent(site) {
				// Every edge closes a cycle, but for one that attaches the pixel, and those that merge.
				cycles[pixel] += uint8((o.earlier(site) & touching(o.corners)).rest().count())
			}
		}
	}
	return bars
}

// Holes returns the bars above dimension 0 whose ends have different keys, by dimension and then in the
// order of their creators. Its only errors are the meter's.
func (o *Order) Holes(meter *effort.Meter) ([]Bar, error) {
	defer meter.Mark()()
	if !meter.Hold(int64(len(o.keys)) * mergeBytes) {
		return nil, meter.Err()
	}
	var tunnels, voids []Bar
	if o.isVolume() && !o.corners {
		tunnels = o.tunnels(meter)
	}
	o.invert()
	defer o.invert()
	if o.isVolume() && !o.corners {
		tunnels = o.tunnels(meter)
	}
	dim := 1 + int32(ints.Bit(o.isVolume()))
	o.merge(meter, func(root, saddle int32) {
		if o.keys[root] != o.keys[saddle] {
			voids = append(voids, Bar{dim, o.pixel(saddle), o.pixel(root)})
		}
	})
	slices.Reverse(voids)
	return append(tunnels, voids...), meter.Err()
}

// mergeBytes is about what a site takes in an Order and in merge, with the bars of a noisy image.
const mergeBytes = 32
