package grid

import (
	"math/bits"
	"sync"
)

// An around is a set of the 26 places around a pixel. The place at the steps z, y and x, each from -1 to
// 1, is bit 9(z+1) + 3(y+1) + (x+1). An image has only the places with z = 0. Written in octal, a set has a
// digit for each row of three places, and a group of digits for each plane.
type around uint32

const (
	centre = 13
	places = 27

	all       around = 1<<places - 1 - 1<<centre
	faces     around = 0o020_252_020
	corners   around = 0o505_000_505
	diagonals        = all &^ faces &^ corners // the far corners of the squares at the centre

	// These hold the places, the centre too, that a step along an axis can lead to.
	afterRight, afterLeft around = 0o666_666_666, 0o333_333_333
	afterDown, afterUp    around = 0o770_770_770, 0o077_077_077
)

func (a around) has(place int) bool { return a>>place&1 != 0 }

// first returns the lowest place of a set that is not empty.
func (a around) first() int { return bits.TrailingZeros32(uint32(a)) }

func (a around) count() int { return bits.OnesCount32(uint32(a)) }

// rest returns the set without its lowest place.
func (a around) rest() around { return a & (a - 1) }

// touching returns the places that touch a pixel.
func touching(atCorners bool) around {
	if atCorners {
		return all
	}
	return faces
}

func (a around) alongX() around { return a<<1&afterRight | a>>1&afterLeft }
func (a around) alongY() around { return a<<3&afterDown | a>>3&afterUp }
func (a around) alongZ() around { return a<<9 | a>>9 }

// grown returns the set with the places that touch it.
func (a around) grown(atCorners bool) around {
	if !atCorners {
		return (a | a.alongX() | a.alongY() | a.alongZ()) & all
	}
	a |= a.alongX()
	a |= a.alongY()
	return (a | a.alongZ()) & all
}

// group returns the members that are joined to one of them without the centre. Unless corners count, two
// faces are joined only by the square between them.
func (a around) group(place int, atCorners bool) around {
	if !atCorners {
		a &^= corners
	}
	group := around(1) << place
	for {
		larger := group.grown(atCorners) & a
		if larger == group {
			return group
		}
		group = larger
	}
}

// leaders returns, of each group of members that touches the centre, the first place that does.
func (a around) leaders(atCorners bool) (leaders around) {
	for left := a & touching(atCorners); left != 0; left &^= a.group(left.first(), atCorners) {
		leaders |= 1 << left.first()
	}
	return leaders
}

// planeLeaders holds the leaders of each set in the plane, without and with corners.
var planeLeaders = sync.OnceValue(func() *[2][512]around {
	var table [2][512]around
	for i := range around(512) {
		table[0][i], table[1][i] = (i << 9 & all).leaders(false), (i << 9 & all).leaders(true)
	}
	return &table
})

// seenFrom returns a set around the pixel at a place as a set around the centre. What lies too far is left out.
func (a around) seenFrom(place int) around {
	switch place % 3 {
	case 0:
		a = a >> 1 & afterLeft
	case 2:
		a = a << 1 & afterRight
	}
	switch place / 3 % 3 {
	case 0:
		a = a >> 3 & afterUp
	case 2:
		a = a << 3 & afterDown
	}
	return around(uint64(a)<<(place/9*9)>>9) & all
}
