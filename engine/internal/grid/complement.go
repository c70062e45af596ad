package grid

import (
	"github.com/vinestore/vinestore/engine/internal/effort"
	"github.com/vinestore/vinestore/engine/internal/event"
	"github.com/vinestore/vinestore/engine/internal/unionfind"
	"github.com/vinestore/vinestore/internal/cellmap"
)

// A Complement is the zigzag of the space that a zigzag on the pixels of a grid leaves empty, where a square or
// a cube is filled while all its edges are there. In a volume it has a vertex for the outside and for each cube
// that is not filled, and an edge across each face that is not. In an image, squares stand for the cubes.
// By Alexander duality its components, but for that of the outside, have the bars of the voids, or of an image's holes.
//
// Cubes that are joined across faces which are never filled are one vertex. So its size goes by the
// events, and not by the grid.
type Complement struct {
	Vertices int
	Events   []event.Event
	// Causes holds, for each of the Events, the position of the event that brings it about. That is -1 for the
	// first ones, which build the complement of nothing.
	Causes []int32
}

// Complement takes valid events on the pixels of an image or a volume without corners. The only errors are the meter's.
func (g Grid) Complement(events []event.Event, meter *effort.Meter) (Complement, error) {
	l := newLattice(g)
	const bytesPerCube = 4 + 4 + 1 + 3*2 // its set, vertex and count, and two marks for each of three faces
	if !meter.Hold(bytesPerCube * int64(l.outside+1)) {
		return Complement{}, meter.Err()
	}
	isEverFilled, faces, changes := make([]bool, l.axes*l.outside), 0, 0
	l.followFaces(events, meter, func(_, face int32, _ bool) {
		if !isEverFilled[face] {
			faces++
		}
		isEverFilled[face] = true
		changes++
	})
	// This is about the size. An event of a face is one of an edge, and may bring one of a cube.
	size := (faces + changes) * 3 / 2
	const bytesPerEvent, bytesPerTableEntry = 12 + 4, 24
	if !meter.Hold(bytesPerEvent*int64(size) + bytesPerTableEntry*int64(faces)) {
		return Complement{}, meter.Err()
	}
	b := complementBuilder{lattice: l, sets: unionfind.New(int(l.outside) + 1), open: cellmap.New(faces)}
	b.Events, b.Causes = make([]event.Event, 0, size), make([]int32, 0, size)
	b.start(isEverFilled)
	l.followFaces(events, meter, b.change)
	return b.Complement, meter.Err()
}

type complementBuilder struct {
	lattice
	Complement
	// sets joins the cubes that are one vertex, and vertexOf has that vertex for each root, from 1.
	sets     unionfind.Sets
	vertexOf []int32
	// filledFaces counts those of each cube.
	filledFaces []uint8
	// open counts the open faces between two vertices. They are one edge, since a graph has no parallel ones.
	open cellmap.Map
}

// start builds the complement of nothing.
func (b *complementBuilder) start(isEverFilled []bool) {
	b.vertexOf, b.filledFaces = make([]int32, b.outside+1), make([]uint8, b.outside)
	for face, isFilled := range isEverFilled {
		if !isFilled {
			cubes := b.cubesAt(int32(face))
			b.sets.Join(cubes[0], cubes[1])
		}
	}
	for face, isFilled := range isEverFilled {
		if isFilled {
			b.changeEdge(none, b.cubesAt(int32(face)), false)
		}
	}
}

// vertex returns that of a cube, and adds it when it is first asked for.
func (b *complementBuilder) vertex(cube int32) int32 {
	root := b.sets.Find(cube)
	if b.vertexOf[root] == 0 {
		b.emit(none, int32(b.Vertices), event.NoVertex, false)
		b.Vertices++
		b.vertexOf[root] = int32(b.Vertices)
	}
	return b.vertexOf[root] - 1
}

// change follows a face that is filled or opened, and the cubes that are filled or opened with it.
// An edge goes before its vertices, and comes after them.
func (b *complementBuilder) change(position, face int32, filled bool) {
	cubes := b.cubesAt(face)
	if filled {
		b.changeEdge(position, cubes, true)
	}
	for _, cube := range cubes {
		if cube != b.outside && crosses(&b.filledFaces[cube], filled, uint8(2*b.axes)) {
			b.emit(position, b.vertex(cube), event.NoVertex, filled)
		}
	}
	if !filled {
		b.changeEdge(position, cubes, false)
	}
}

// changeEdge adds the edge between two cubes with their first open face, and deletes it with their last.
func (b *complementBuilder) changeEdge(position int32, cubes [2]int32, filled bool) {
	u, v := b.vertex(cubes[0]), b.vertex(cubes[1])
	if u != v && crosses(b.open.Add(u, v), !filled, 1) {
		b.emit(position, u, v, filled)
	}
}

func (b *complementBuilder) emit(cause, u, v int32, deletes bool) {
	b.Events, b.Causes = append(b.Events, event.Event{U: u, V: v, Delete: deletes}), append(b.Causes, cause)
}
