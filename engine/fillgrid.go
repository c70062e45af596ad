package engine

import (
	"sort"

	"github.com/vinestore/vinestore/engine/internal/effort"
	"github.com/vinestore/vinestore/engine/internal/grid"
	"github.com/vinestore/vinestore/engine/internal/ints"
)

// gridCells say which pixels the vertices of a Barcode are.
type gridCells struct {
	*gridShape
	pixelOf []int32 // by vertex
}

// shape returns nil if c is nil.
func (c *gridCells) shape() *gridShape {
	if c == nil {
		return nil
	}
	return c.gridShape
}

// pixelPositions returns the position of each pixel, or none if it is absent.
func (b *Barcode) pixelPositions() []int32 {
	positions := ints.Filled(b.grid.pixels, none)
	for v, pixel := range b.grid.pixelOf {
		positions[pixel] = b.position[v]
	}
	return positions
}

// lastOfStar returns the position of the last edge that enters with a vertex, or else that of the vertex.
func (b *Barcode) lastOfStar(position int32) int32 {
	s := b.state
	for int(position)+1 < len(s.Order) && !s.Events[s.Order[position+1]].IsVertex() {
		position++
	}
	return position
}

// lastTie returns the last position that has the value of a given one.
func (b *Barcode) lastTie(position int32) int32 {
	later := b.valued.Values[position:]
	return position + int32(sort.Search(len(later), func(i int) bool { return later[i] != later[0] })) - 1
}

// A gridFiller fills the squares and cubes of a grid. The detail of a tunnel counts those before it that
// have its creator. That of any other hole is the pixel that is the last to be filled in it.
type gridFiller struct {
	*Barcode
	// known, if not nil, gives the holes by their pixels, and vines has the vine that goes with each pixel.
	known func(*effort.Meter) ([]grid.Bar, error)
	vines []int32
}

func (b *Barcode) isTunnel(dim int32) bool { return dim == 1 && b.grid.Dimensions() == 3 }

func (f *gridFiller) holes(meter *effort.Meter) ([]hole, error) {
	positions, search := f.pixelPositions(), f.known
	if search == nil {
		search = f.grid.ByRanks(positions).Holes
	}
	found, err := search(meter)
	holes := make([]hole, 0, len(found))
	for _, bar := range found {
		h := hole{dim: bar.Dim, creator: positions[bar.Creator], destroyer: none, vine: NoVine, detail: bar.Destroyer}
		if bar.Destroyer != none {
			h.destroyer = positions[bar.Destroyer]
		}
		switch last := len(holes) - 1; {
		case !f.hasLength(h.creator, h.destroyer):
			continue
		case f.isTunnel(h.dim) && last >= 0 && holes[last].creator == h.creator:
			h.detail = holes[last].detail + 1
		case f.isTunnel(h.dim):
			h.detail = 0
		case f.vines != nil:
			h.vine = f.vines[bar.Destroyer]
		}
		holes = append(holes, h)
	}
	return holes, err
}

func (f *gridFiller) loops() (func(hole) []int32, error) {
	positions := f.pixelPositions()
	tracer := f.grid.NewTracer(positions)
	return func(h hole) (loop []int32) {
		if f.isTunnel(h.dim) {
			loop = tracer.TunnelLoop(f.grid.pixelOf[f.state.Order[h.creator]], int(h.detail))
		} else {
			loop = tracer.Outline(h.detail, f.lastTie(h.creator))
		}
		for i, pixel := range loop {
			loop[i] = f.state.Order[positions[pixel]]
		}
		return loop
	}, nil
}

// inside returns the names of the pixels in a hole or a void at its birth, absent ones too, from the
// one that is filled last.
func (b *Barcode) inside(h hole) []string {
	pixels, all := b.grid.NewTracer(b.pixelPositions()).Inside(h.detail, b.lastTie(h.creator)), b.grid.graph().Names
	names := make([]string, len(pixels))
	for i, pixel := range pixels {
		names[i] = all[pixel]
	}
	return names
}
