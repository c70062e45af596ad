package engine

import (
	"slices"

	"github.com/vinestore/vinestore/engine/internal/clique"
	"github.com/vinestore/vinestore/engine/internal/effort"
)

// A cliqueFiller fills the triangles of a standard filtration.
type cliqueFiller struct {
	*Barcode
	// known, if not nil, takes the place of search.
	known func(*effort.Meter) ([]clique.Hole, error)
	// hasVines says that the state has the vine of each hole on its creator.
	hasVines bool
}

// edges returns the edges in order, and their positions.
func (f *cliqueFiller) edges() (edges [][2]int32, positions []int32) {
	s := f.state
	edges, positions = make([][2]int32, 0, len(s.Order)), make([]int32, 0, len(s.Order))
	for p, id := range s.Order {
		if e := s.Events[id]; !e.IsVertex() {
			edges, positions = append(edges, [2]int32{e.U, e.V}), append(positions, int32(p))
		}
	}
	return edges, positions
}

// search returns the holes, as the positions of their creators and destroyers.
func (f *cliqueFiller) search(meter *effort.Meter) ([]clique.Hole, error) {
	if f.known != nil {
		return f.known(meter)
	}
	edges, positions := f.edges()
	holes, err := clique.Holes(len(f.state.Names), edges, meter)
	return renumbered(holes, positions), err
}

// renumbered gives the edges of holes new numbers, in place.
func renumbered(holes []clique.Hole, numbers []int32) []clique.Hole {
	for i, h := range holes {
		holes[i].Creator = numbers[h.Creator]
		if h.Destroyer != none {
			holes[i].Destroyer = numbers[h.Destroyer]
		}
	}
	return holes
}

func (f *cliqueFiller) holes(meter *effort.Meter) ([]hole, error) {
	found, err := f.search(meter)
	holes := make([]hole, len(found))
	for i, h := range found {
		holes[i] = hole{dim: 1, creator: h.Creator, destroyer: h.Destroyer, vine: NoVine}
		if f.hasVines {
			holes[i].vine = f.state.Vine[f.state.Order[h.Creator]]
		}
	}
	return holes, err
}

func (f *cliqueFiller) loops() (func(hole) []int32, error) {
	edges, positions := f.edges()
	loops := clique.NewLoops(len(f.state.Names), edges)
	return func(h hole) []int32 {
		edge, _ := slices.BinarySearch(positions, h.creator)
		return loops.Through(int32(edge))
	}, nil
}
