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

// A pass is a site that joins two basins.
type pass struct{ site, a, b int32 }

// passes finds the basins, and returns the passes between them in the order of their sites.
func (o *Order) passes(meter *effort.Meter) (*basins, []pass) {
	b, passes := o.newBasins(), make([]pass, 0, len(o.keys)/3)
	leaders := make([]around, o.width)
	for _, row := range o.rows() {
		o.leadersOfRow(row, leaders)
		passes = o.descend(b, row, leaders, passes)
		if !meter.Spend(4 * o.width) {
			return b, nil
		}
	}
	// Sites give way to their basins while they are still near each other in memory.
	kept := passes[:0]
	for _, p := range passes {
		if p.a, p.b = b.of(p.a), b.of(p.b); p.a != p.b {
			kept = append(kept, p)
		}
	}
	return b, kept
}

// descend puts the sites of a row in their basins, given their leaders. It appends their passes, which
// have sites in place of basins.
func (o *Order) descend(b *basins, row int32, leaders []around, passes []pass) []pass {
	keys, down := o.keys[row:][:len(leaders)], b.down[row:][:len(leaders)]
	for x, set := range leaders {
		switch site := row + int32(x); {
		case keys[x] == absentKey:
		case set == 0:
			b.addBottom(site, keys[x])
		default:
			down[x] = site + o.offsets[set.first()]
			for set = set.rest(); set != 0; set = set.rest() {
				passes = append(passes, pass{site, site, site + o.offsets[set.first()]})
			}
		}
	}
	return passes
}

// merge calls dies for each component that is joined to an older one of another key, with its oldest site and
// the one that joins it, in the order of the latter. If ties is not nil, it gets the others.
func (o *Order) merge(meter *effort.Meter, dies func(bottom, pass int32), ties func(pass int32)) *basins {
	b, passes := o.passes(meter)
	items := make([]radix.Item, len(passes))
	for i, p := range passes {
		items[i] = radix.Item{Key: o.keys[p.site], U: int32(i)}
	}
	items, _ = radix.Sort(items, nil)
	// The passes are fetched a few at a time, so that their cache misses overlap.
	var fetched [256]pass
	for chunk := range slices.Chunk(items, len(fetched)) {
		for i, item := range chunk {
			fetched[i] = passes[item.U]
		}
		for i, item := range chunk {
			switch dead := b.join(fetched[i].a, fetched[i].b); {
			case dead == nil:
			case dead.key != item.Key:
				dies(dead.bottom, fetched[i].site)
			case ties != nil:
				ties(fetched[i].site)
			}
		}
		if !meter.Spend(16 * len(chunk)) {
			break
		}
	}
	return b
}

// Components returns the bars of dimension 0 whose ends have different keys. If cycles is not nil, it
// gets the number of the graph's cycles that each pixel closes.
func (o *Order) Components(cycles []uint8, meter *effort.Meter) (bars []Bar) {
	var joins func(pass int32)
	if cycles != nil {
		o.countEdges(cycles)
		joins = func(pass int32) { cycles[o.pixel(pass)]-- }
	}
	b := o.merge(meter, func(bottom, pass int32) {
		bars = append(bars, Bar{0, o.pixel(bottom), o.pixel(pass)})
		if joins != nil {
			joins(pass)
		}
	}, joins)
	for i, basin := range b.all {
		if i != outside && int(basin.older) == i {
			bars = append(bars, Bar{0, o.pixel(basin.bottom), none})
		}
	}
	return bars
}

// countEdges counts the edges that enter with each pixel, but for the one that attaches it.
func (o *Order) countEdges(counts []uint8) {
	for pixel, row := range o.rows() {
		for x := range o.width {
			if site := row + int32(x); !o.isAbsent(site) {
				counts[pixel+x] = uint8((o.earlier(site) & touching(o.corners)).rest().count())
			}
		}
	}
}

// Holes returns the bars above dimension 0 whose ends have different keys, by dimension and then in the
// order of their creators. It uses the Order up, and its only errors are the meter's.
func (o *Order) Holes(meter *effort.Meter) ([]Bar, error) {
	defer meter.Mark()()
	if !meter.Hold(int64(len(o.keys)) * mergeBytes) {
		return nil, meter.Err()
	}
	// Inverting changes the neighbourhood, so in a volume just one of the two orders has no corners.
	var tunnels, voids []Bar
	if o.isVolume() && !o.corners {
		tunnels = o.tunnels(meter)
	}
	o.invert()
	if o.isVolume() && !o.corners {
		tunnels = o.tunnels(meter)
	}
	dim := 1 + int32(ints.Bit(o.isVolume()))
	o.merge(meter, func(bottom, pass int32) { voids = append(voids, Bar{dim, o.pixel(pass), o.pixel(bottom)}) }, nil)
	slices.Reverse(voids)
	return append(tunnels, voids...), meter.Err()
}

// mergeBytes is about what a site takes in an Order and in merge, with the bars of a noisy image.
const mergeBytes = 32
