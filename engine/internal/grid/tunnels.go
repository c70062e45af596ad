package grid

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/vinestore/vinestore/engine/internal/effort"
	"github.com/vinestore/vinestore/engine/internal/presentation"
	"github.com/vinestore/vinestore/internal/radix"
)

// Tunnels are found where only faces touch, in the order itself or else in its opposite, which has the
// same tunnels with their ends exchanged.
//
// A site enters with an edge to each earlier face, and a square between two of those if the diagonal is
// earlier too. In each group of faces, squares cancel all edges but one. That one joins two components or
// is a generator. The squares that are left over are relations, unless cubes show that they follow from
// the others.

// A star is how the edges and squares of one site pair up.
type star struct {
	// roots holds the one face of each group whose edge is not cancelled.
	roots around
	// cancelledBy holds, for any other face, the face with which it spans the square that cancels it.
	cancelledBy [places]uint8
	// relations holds the diagonals of the squares that are left over, or none if they all follow.
	relations around
}

// diagonalOf returns the place of the far corner of the square of two faces.
func diagonalOf(a, b int) int { return a + b - centre }

// pair takes the earlier places around a site. The first group grows from the face given.
func (s *star) pair(earlier around, start int) {
	left := earlier & faces
	squares := earlier & diagonals & (left.alongX()&left.alongY() | left.alongX()&left.alongZ() | left.alongY()&left.alongZ())
	cubes := earlier & corners & squares.alongX() & squares.alongY() & squares.alongZ()
	s.roots, s.relations = 0, squares
	for ; left != 0; start = left.first() {
		s.roots |= 1 << start
		left &^= 1 << start
		for open := around(1) << start; open != 0; {
			face := open.first()
			open = open.rest()
			for others := left &^ (1 << (2*centre - face)); others != 0; others = others.rest() {
				if other := others.first(); squares.has(diagonalOf(face, other)) {
					s.cancelledBy[other] = uint8(face)
					left, open, s.relations = left&^(1<<other), open|1<<other, s.relations&^(1<<diagonalOf(face, other))
				}
			}
		}
	}
	// Each cube implies one relation, but the last of all eight adds nothing.
	if s.relations.count() == min(cubes.count(), 7) {
		s.relations = 0
	}
}

// steepest returns the earliest of some places around a site.
func (o *Order) steepest(site int32, set around) int {
	best := set.first()
	for ; set != 0; set = set.rest() {
		if o.keys[site+o.offsets[set.first()]] < o.keys[site+o.offsets[best]] {
			best = set.first()
		}
	}
	return best
}

// starOf pairs the star of a site, and returns the face that attaches it, or none. Steep edges are left
// uncancelled, so that the others stand for short paths.
func (o *Order) starOf(s *star, site int32) (earlier around, attaching int) {
	earlier = o.earlier(site)
	if earlier&faces == 0 {
		return 0, none
	}
	attaching = o.steepest(site, earlier&faces)
	s.pair(earlier, attaching)
	return earlier, attaching
}

// forward holds the three faces that have higher numbers than the centre.
var forward = [3]int{centre + 1, centre + 3, centre + 9}

// edge returns the number of the edge from a site to a face: three times its lower end, plus its axis.
func (o *Order) edge(site int32, face int) int32 {
	axis := int32(bits.Len(uint(max(face-centre, centre-face))) / 2)
	return 3*(site+min(o.offsets[face], 0)) + axis
}

// otherSides returns three sides of the square of an edge and a face, which is across the edge.
func (o *Order) otherSides(edge, face int32) [3]int32 {
	site, along := edge/3, forward[edge%3]
	return [3]int32{o.edge(site, int(face)), o.edge(site+o.offsets[along], int(face)), edge + 3*o.offsets[face]}
}

// tunnels returns the bars of dimension 1 as Holes does, of the order that is not opposite.
func (o *Order) tunnels(meter *effort.Meter) []Bar {
	defer meter.Mark()()
	classes, b := presentation.NewClasses(3*len(o.keys), o.otherSides, meter), o.newBasins()
	var s star
	var bars []Bar // by generator, with sites
	for _, critical := range o.cancelEdges(classes, b, meter) {
		site := critical.U
		earlier, attaching := o.starOf(&s, site)
		for roots := s.roots &^ (1 << attaching); roots != 0; roots = roots.rest() {
			if b.join(b.of(site), b.of(site+o.offsets[roots.first()])) == nil {
				classes.Generate(o.edge(site, roots.first()))
				bars = append(bars, Bar{1, site, none})
			}
		}
		for ; s.relations != 0; s.relations = s.relations.rest() {
			pair := (around(1) << s.relations.first()).grown(false) & faces & earlier
			edge := o.edge(site, pair.first())
			sides := o.otherSides(edge, int32(pair.rest().first()))
			if killed := classes.Kill(edge, sides[0], sides[1], sides[2]); killed != none {
				bars[killed].Destroyer = site
			}
		}
		if !meter.Spend(64) {
			return nil
		}
	}
	return o.tunnelsAtPixels(bars)
}

// cancelEdges cancels what each site's star does, and puts each site in its basin. It returns the
// sites that do more, in order.
func (o *Order) cancelEdges(classes *presentation.Classes, b *basins, meter *effort.Meter) (critical []radix.Item) {
	var s star
	for _, row := range o.rows() {
		for site := row; site < row+int32(o.width); site++ {
			if o.keys[site] == absentKey {
				continue
			}
			earlier, attaching := o.starOf(&s, site)
			if attaching == none {
				b.addBottom(site, o.keys[site])
				continue
			}
			b.down[site] = site + o.offsets[attaching]
			for cancelled := earlier & faces &^ s.roots; cancelled != 0; cancelled = cancelled.rest() {
				classes.Cancel(o.edge(site, cancelled.first()), int32(s.cancelledBy[cancelled.first()]))
			}
			if s.roots.rest() != 0 || s.relations != 0 {
				critical = append(critical, radix.Item{Key: o.keys[site], U: site})
			}
		}
		if !meter.Spend(32 * o.width) {
			return nil
		}
	}
	critical, _ = radix.Sort(critical, nil)
	return critical
}

// tunnelsAtPixels turns tunnels given by sites into those that Holes returns.
func (o *Order) tunnelsAtPixels(bars []Bar) []Bar {
	bars = slices.DeleteFunc(bars, func(b Bar) bool { return b.Destroyer != none && o.keys[b.Creator] == o.keys[b.Destroyer] })
	if o.isOpposite {
		slices.SortStableFunc(bars, func(a, b Bar) int {
			return cmp.Or(cmp.Compare(o.keys[b.Destroyer], o.keys[a.Destroyer]), int(b.Destroyer-a.Destroyer))
		})
	}
	for i, b := range bars {
		if o.isOpposite {
			b.Creator, b.Destroyer = b.Destroyer, b.Creator
		}
		bars[i].Creator, bars[i].Destroyer = o.pixel(b.Creator), none
		if b.Destroyer != none && !o.isAbsent(b.Destroyer) {
			bars[i].Destroyer = o.pixel(b.Destroyer)
		}
	}
	return bars
}
