package engine

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/vinestore/vinestore/engine/internal/effort"
	"github.com/vinestore/vinestore/engine/internal/grid"
)

// Fill returns the barcode of the same filtration with every triangle filled, for as long as its
// three edges are there, or with every square and cube of a grid. Dimension 1 then counts holes, and
// dimension 2 the voids of a volume, with coefficients in GF(2). Dimension 0 is as it was.
//
// A hole's creator and destroyer are the edges, or the pixels, whose events give it its two values.
// Holes whose birth equals their death are left out. The others have no vines, unless the Barcode was
// filled already.
//
// Extended persistence cannot be filled. The other errors are ctx's, and one that matches [ErrTooLarge].
func (b *Barcode) Fill(ctx context.Context) (*Barcode, error) {
	b, err := b.Filled()
	if err != nil {
		return nil, err
	}
	if _, err := b.findHoles(limited(ctx)); err != nil {
		return nil, explainLimit(err, "filling a filtration of %d events", len(b.state.Order))
	}
	return b, nil
}

// Filled is [Barcode.Fill] without the work. The holes are found when they are first needed, in whatever
// time and memory that takes.
func (b *Barcode) Filled() (*Barcode, error) {
	switch err := checkFillable(b.isExtended(), b.grid.shape()); {
	case err != nil:
		return nil, err
	case b.filling != nil:
		return b, nil
	case b.grid != nil:
		return b.filledBy(&gridFiller{Barcode: b}), nil
	case b.state.IsZigzag():
		return b.filledBy(&zigzagFiller{b}), nil
	default:
		return b.filledBy(&cliqueFiller{Barcode: b}), nil
	}
}

func checkFillable(extended bool, shape *gridShape) error {
	switch {
	case extended:
		return inputError("extended persistence cannot be filled")
	case shape != nil && !shape.isRegular:
		return inputError(fmt.Sprintf("a grid can be filled only if it has at most %d axes, and the graph that its shape gives", grid.MaxAxes))
	}
	return nil
}

// A hole is a bar above dimension 0 of a filled barcode.
type hole struct {
	dim int32
	// creator and destroyer are positions, and the latter may be none.
	creator, destroyer int32
	vine               int32
	// detail is what its filler needs to find its loop.
	detail int32
}

// A filler knows the holes of one kind of complex.
type filler interface {
	// holes returns them by dimension and then by birth, perhaps with some of length zero.
	holes(*effort.Meter) ([]hole, error)
	// loops returns a function that gives the vertices round a hole of dimension 1.
	loops() (func(hole) []int32, error)
}

type filling struct {
	filler
	memo[[]hole]
}

func (b *Barcode) filledBy(f filler) *Barcode {
	filled := *b
	filled.filling = &filling{filler: f}
	return &filled
}

func (b *Barcode) findHoles(meter *effort.Meter) ([]hole, error) {
	return b.filling.get(meter, func(meter *effort.Meter) ([]hole, error) {
		holes, err := b.filling.holes(meter)
		return slices.DeleteFunc(holes, func(h hole) bool { return !b.hasLength(h.creator, h.destroyer) }), err
	})
}

// holes returns those that have a length, or none if the Barcode is not filled.
func (b *Barcode) holes() []hole {
	if b.filling == nil {
		return nil
	}
	holes, _ := b.findHoles(unlimited())
	return holes
}

// hasLength reports whether the values at the positions of a creator and a destroyer differ.
func (b *Barcode) hasLength(creator, destroyer int32) bool {
	return destroyer == none || b.valued.Value(int(creator)) != b.valued.Value(int(destroyer))
}

// withHoles yields some bars, and then those of the holes that are wanted.
func (b *Barcode) withHoles(bars iter.Seq[Bar], isWanted func(hole) bool) iter.Seq[Bar] {
	if b.filling == nil {
		return bars
	}
	return func(yield func(Bar) bool) {
		for bar := range bars {
			if !yield(bar) {
				return
			}
		}
		for _, h := range b.holes() {
			if !isWanted(h) {
				continue
			}
			bar := b.bar(b.between(h))
			bar.Vine = int(h.vine)
			if !yield(bar) {
				return
			}
		}
	}
}

// between returns the interval between the creator and the destroyer of a hole.
func (b *Barcode) between(h hole) Interval {
	if h.destroyer == none {
		return Interval{int(h.dim), int(h.creator) + 1, len(b.state.Order)}
	}
	return Interval{int(h.dim), int(h.creator) + 1, int(h.destroyer)}
}

// holeInterval returns the Interval of a hole. In a grid, a pixel acts once all its edges are there.
func (b *Barcode) holeInterval(h hole) Interval {
	if b.grid != nil {
		h.creator = b.lastOfStar(h.creator)
		if h.destroyer != none {
			h.destroyer = b.lastOfStar(h.destroyer)
		}
	}
	return b.between(h)
}

// holeOf returns the hole of a vine, or else an error that says that there is no such vine.
func (b *Barcode) holeOf(vine int) (hole, error) {
	holes := b.holes()
	if i := slices.IndexFunc(holes, func(h hole) bool { return int(h.vine) == vine }); i >= 0 && vine != NoVine {
		return holes[i], nil
	}
	return hole{}, noSuchVine(vine)
}

// yieldLoops is Cycles for a filled Barcode.
func (b *Barcode) yieldLoops(vines []int, yield func(Cycle, error) bool) {
	holes, err := b.holesWithLoops(vines)
	var loopOf func(hole) []int32
	if err == nil {
		loopOf, err = b.filling.loops()
	}
	if err != nil {
		yield(Cycle{}, explainLimit(err, "finding the loops of %d events", len(b.state.Order)))
		return
	}
	for _, h := range holes {
		vertices := loopOf(h)
		c := Cycle{Vine: int(h.vine), Edges: make([]Cell, len(vertices))}
		for i, v := range vertices {
			c.Edges[i] = Cell{b.state.Names[v], b.state.Names[vertices[(i+1)%len(vertices)]]}
		}
		if !yield(c, nil) {
			return
		}
	}
}

// holesWithLoops returns the holes of some vines, or all of dimension 1 if no vine is named.
func (b *Barcode) holesWithLoops(vines []int) (holes []hole, err error) {
	byVine := map[int]hole{}
	for _, h := range b.holes() {
		if len(vines) > 0 && h.vine != NoVine {
			byVine[int(h.vine)] = h
		} else if len(vines) == 0 && h.dim == 1 {
			holes = append(holes, h)
		}
	}
	for _, vine := range vines {
		switch h := byVine[vine]; {
		case h.dim == 1:
			holes = append(holes, h)
		case h.dim == 2:
			return nil, inputError(fmt.Sprintf("vine %d has dimension 2, so it is a void, which has voxels inside it and no cycle", vine))
		case len(slices.Collect(b.BarsOf(vine))) > 0:
			return nil, componentHasNoCycle(vine)
		default:
			return nil, noSuchVine(vine)
		}
	}
	return holes, nil
}
