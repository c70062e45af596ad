package grid

import (
	"iter"
	"math"
	"slices"

	"github.com/vinestore/vinestore/engine/internal/ints"
	"github.com/vinestore/vinestore/internal/radix"
)

// An Order is the order of the pixels of a Grid, or the opposite of one. It keeps them as sites, which are
// those of an image or a volume with a border of one more on each side.
type Order struct {
	// keys holds each site's key. Sites enter by their keys, and then by their numbers.
	keys                 []uint64
	depth, height, width int // without the border; the depth of an image is 1, and it has no border there
	offsets              [places]int32
	corners, isOpposite  bool
	planeLeaders         *[512]around
}

// After all pixels that have values come the absent ones, and then the border. In the opposite order
// every key is inverted.
const (
	absentKey = math.MaxUint64 - 1
	borderKey = math.MaxUint64
)

// ByValues orders the pixels by their values times a sign. NaN is an absent pixel.
func (g Grid) ByValues(values []float64, sign float64) *Order {
	o := g.newOrder()
	for pixel, row := range o.rows() {
		keys := o.keys[row:][:o.width]
		for x, value := range values[pixel:][:len(keys)] {
			keys[x] = radix.Key(sign * value)
			if math.IsNaN(value) {
				keys[x] = absentKey
			}
		}
	}
	return o
}

// ByRanks orders the pixels by ranks. -1 is an absent pixel.
func (g Grid) ByRanks(ranks []int32) *Order {
	o := g.newOrder()
	for pixel, row := range o.rows() {
		for x, rank := range ranks[pixel:][:o.width] {
			o.keys[int(row)+x] = keyOfRank(rank)
		}
	}
	return o
}

// keyOfRank keeps clear of the keys whose inverses have a meaning of their own.
func keyOfRank(rank int32) uint64 {
	if rank == none {
		return absentKey
	}
	return uint64(rank) + 2
}

func (g Grid) newOrder() *Order {
	lengths := append([]int{1, 1, 1}, g.longAxes()...)
	lengths = lengths[len(lengths)-MaxAxes:]
	o := &Order{depth: lengths[0], height: lengths[1], width: lengths[2]}
	o.setCorners(g.Corners)
	row, plane, planes := o.width+2, (o.width+2)*(o.height+2), 1
	if o.isVolume() {
		planes = o.depth + 2
	}
	o.keys = slices.Repeat([]uint64{borderKey}, planes*plane)
	for place := range o.offsets {
		o.offsets[place] = int32((place/9-1)*plane + (place/3%3-1)*row + place%3 - 1)
	}
	return o
}

func (o *Order) setCorners(count bool) {
	o.corners, o.planeLeaders = count, &planeLeaders()[ints.Bit(count)]
}

func (o *Order) isVolume() bool { return o.depth > 1 }

// invert turns the order into its opposite, with the other neighbourhood. The sites are reversed too, so
// that ties still go by their numbers.
func (o *Order) invert() {
	for i, j := 0, len(o.keys)-1; i <= j; i, j = i+1, j-1 {
		o.keys[i], o.keys[j] = ^o.keys[j], ^o.keys[i]
	}
	o.isOpposite = !o.isOpposite
	o.setCorners(!o.corners)
}

// origin returns the first site that is not on the border.
func (o *Order) origin() int32 {
	if o.isVolume() {
		return o.offsets[places-1]
	}
	return o.offsets[centre+4]
}

// rows yields the first site of each row, after the number of pixels in the rows before.
func (o *Order) rows() iter.Seq2[int, int32] {
	return func(yield func(int, int32) bool) {
		for z := range o.depth {
			for y := range o.height {
				if !yield((z*o.height+y)*o.width, o.origin()+int32(z)*o.offsets[centre+9]+int32(y)*o.offsets[centre+3]) {
					return
				}
			}
		}
	}
}

// pixel returns the pixel at a site that is not on the border.
func (o *Order) pixel(site int32) int32 {
	if o.isOpposite {
		site = int32(len(o.keys)-1) - site
	}
	site -= o.origin()
	plane, row := o.offsets[centre+9], o.offsets[centre+3]
	return (site/plane*int32(o.height)+site%plane/row)*int32(o.width) + site%row
}

// site is the inverse of pixel, in an order that is not opposite.
func (o *Order) site(pixel int32) int32 {
	row := pixel / int32(o.width)
	return o.origin() + row/int32(o.height)*o.offsets[centre+9] + row%int32(o.height)*o.offsets[centre+3] + pixel%int32(o.width)
}

// isAbsent reports whether a site that is not on the border has no value.
func (o *Order) isAbsent(site int32) bool {
	return o.keys[site] == absentKey || ^o.keys[site] == absentKey
}

func (o *Order) isEarlier(a, b int32) bool {
	return o.keys[a] < o.keys[b] || o.keys[a] == o.keys[b] && a < b
}

// earlier returns the places around a site that enter before it.
func (o *Order) earlier(site int32) around {
	key, row := o.keys[site], o.offsets[centre+3]
	// A site before this one is earlier also if its key is the same.
	middle := o.below(site, key) | around(ints.Bit(o.keys[site-1] == key))
	set := (o.below(site-row, key+1) | middle<<3 | o.below(site+row, key)<<6) << 9
	if o.isVolume() {
		before, after := site-o.offsets[centre+9], site+o.offsets[centre+9]
		set |= o.below(before-row, key+1) | o.below(before, key+1)<<3 | o.below(before+row, key+1)<<6
		set |= (o.below(after-row, key) | o.below(after, key)<<3 | o.below(after+row, key)<<6) << 18
	}
	return set
}

// leadersOfRow sets, for each site of a row, the leaders of the places that enter before it. In an image
// it does so in one tight loop, which takes half the time of asking for each.
func (o *Order) leadersOfRow(row int32, leaders []around) {
	if o.isVolume() {
		for x := range leaders {
			leaders[x] = o.earlier(row + int32(x)).leaders(o.corners)
		}
		return
	}
	n, down, table := len(leaders)+2, o.offsets[centre+3], o.planeLeaders
	above, level, below := o.keys[row-1-down:][:n], o.keys[row-1:][:n], o.keys[row-1+down:][:n]
	for x := 2; x < n; x++ {
		key := level[x-1]
		before := ints.Bit(above[x-2] <= key) | ints.Bit(above[x-1] <= key)<<1 | ints.Bit(above[x] <= key)<<2 | ints.Bit(level[x-2] <= key)<<3
		after := ints.Bit(level[x] < key) | ints.Bit(below[x-2] < key)<<1 | ints.Bit(below[x-1] < key)<<2 | ints.Bit(below[x] < key)<<3
		leaders[x-2] = table[(uint(before)|uint(after)<<5)&511]
	}
}

// below returns a bit for a site and for the two beside it, which is set if its key is below a limit.
func (o *Order) below(site int32, limit uint64) around {
	keys := (*[3]uint64)(o.keys[site-1:])
	return around(ints.Bit(keys[0] < limit) | ints.Bit(keys[1] < limit)<<1 | ints.Bit(keys[2] < limit)<<2)
}

// Size returns how many pixels and edges are present.
func (o *Order) Size() (pixels, edges int) {
	for _, row := range o.rows() {
		for site := row; site < row+int32(o.width); site++ {
			if !o.isAbsent(site) {
				pixels, edges = pixels+1, edges+(o.earlier(site)&touching(o.corners)).count()
			}
		}
	}
	return pixels, edges
}

// neighbours returns the places that touch a site of an image or of a volume.
func (o *Order) neighbours(atCorners bool) around {
	if o.isVolume() {
		return touching(atCorners)
	}
	return touching(atCorners) & 0o000_777_000
}
