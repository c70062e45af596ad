package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/vinestore/vinestore/engine/internal/clique"
	"github.com/vinestore/vinestore/engine/internal/effort"
	"github.com/vinestore/vinestore/internal/memory"
)

// ErrTooLarge is matched by the error of work that cannot fit in memory. That error also matches ErrInvalid.
var ErrTooLarge = errors.New("too large for the memory")

type tooLargeError string

func (e tooLargeError) Error() string { return string(e) }

func (e tooLargeError) Is(target error) bool { return target == ErrTooLarge || target == ErrInvalid }

// fillingRoom returns the bytes that one barcode, or one step, may take for filling. Two mostly run at
// once, beside their frames and some garbage.
func fillingRoom() int64 { return memory.Limit() / 3 }

// explainLimit gives a *memory.Exceeded the subject of its sentence, and returns any other error as it is.
func explainLimit(err error, format string, args ...any) error {
	if exceeded, ok := errors.AsType[*memory.Exceeded](err); ok {
		return tooLargeError(fmt.Sprintf(format, args...) + " " + exceeded.Error())
	}
	return err
}

const errFilledExtended = inputError("extended persistence cannot be filled")

// Fill returns the barcode of the same filtration with every triangle filled, for as long as its
// three edges are there. Dimension 1 then counts holes, with coefficients in GF(2), and dimension 0
// is as it was. A hole's creator and destroyer are the edges whose events give it its two values.
// Holes whose birth equals their death are left out, and the others have no vines.
//
// A Barcode that is filled already is returned as it is. Extended persistence cannot be filled. The
// other errors are ctx's, and one that matches [ErrTooLarge].
func (b *Barcode) Fill(ctx context.Context) (*Barcode, error) {
	if b.filled {
		return b, nil
	}
	if b.isExtended() {
		return nil, errFilledExtended
	}
	holes, err := b.findHoles(effort.NewMeter(ctx, fillingRoom()))
	if err != nil {
		return nil, explainLimit(err, "filling the triangles of %d events", len(b.state.Order))
	}
	return b.withHoles(holes, false), nil
}

// Filled is [Barcode.Fill] for a caller that cannot fail: it takes whatever time and memory it needs.
// Extended persistence is returned as it is.
func (b *Barcode) Filled() *Barcode {
	if b.filled || b.isExtended() {
		return b
	}
	holes, _ := b.findHoles(effort.NewMeter(context.Background(), 0))
	return b.withHoles(holes, false)
}

// findHoles returns the holes, as the positions of their creators and destroyers.
func (b *Barcode) findHoles(meter *effort.Meter) ([]clique.Hole, error) {
	if b.state.IsZigzag() {
		return nil, inputError("a zigzag cannot be filled")
	}
	edges, positions := b.addedEdges()
	holes, err := clique.Holes(len(b.state.Names), edges, meter)
	return renumbered(holes, positions), err
}

// addedEdges returns the edges of a standard filtration in order, and their positions.
func (b *Barcode) addedEdges() (edges [][2]int32, positions []int32) {
	s := b.state
	edges, positions = make([][2]int32, 0, len(s.Order)), make([]int32, 0, len(s.Order))
	for p, id := range s.Order {
		if e := s.Events[id]; !e.IsVertex() {
			edges, positions = append(edges, [2]int32{e.U, e.V}), append(positions, int32(p))
		}
	}
	return edges, positions
}

// renumbered gives the edges of holes new numbers, in place.
func renumbered(holes []clique.Hole, numbers []int32) []clique.Hole {
	for i, hole := range holes {
		holes[i].Creator = numbers[hole.Creator]
		if hole.Destroyer != none {
			holes[i].Destroyer = numbers[hole.Destroyer]
		}
	}
	return holes
}

// hasLength reports whether the birth of a hole, given by positions, differs from its death.
func (b *Barcode) hasLength(hole clique.Hole) bool {
	return hole.Destroyer == none || b.valued.Value(int(hole.Creator)) != b.valued.Value(int(hole.Destroyer))
}

// withHoles returns a filled copy. It takes holes by their positions, in the order of their births.
func (b *Barcode) withHoles(holes []clique.Hole, haveVines bool) *Barcode {
	filled := *b
	filled.filled, filled.holesHaveVines = true, haveVines
	for _, hole := range holes {
		if !b.hasLength(hole) {
			continue
		}
		interval := Interval{1, int(hole.Creator) + 1, int(hole.Destroyer)}
		if hole.Destroyer == none {
			interval.Death = len(b.state.Order)
		}
		filled.holes = append(filled.holes, interval)
	}
	return &filled
}

// yieldLoops yields the Cycle of each hole that one of some events creates.
func (b *Barcode) yieldLoops(creators []int32, yield func(Cycle, error) bool) {
	edges, positions := b.addedEdges()
	loops := clique.NewLoops(len(b.state.Names), edges)
	for _, creator := range creators {
		p := b.position[creator]
		edge, _ := slices.BinarySearch(positions, p)
		if !yield(b.loop(b.vine(Interval{Dim: 1, Birth: int(p) + 1}), loops.Through(int32(edge))), nil) {
			return
		}
	}
}

// loop returns the Cycle that goes round some vertices.
func (b *Barcode) loop(vine int, vertices []int32) Cycle {
	c := Cycle{Vine: vine, Edges: make([]Cell, len(vertices))}
	for i, v := range vertices {
		c.Edges[i] = Cell{b.state.Names[v], b.state.Names[vertices[(i+1)%len(vertices)]]}
	}
	return c
}
