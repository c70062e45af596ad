package engine

// A Series says how to read a sequence of frames whose vineyard is followed
// without making its switches. Each frame is a [Still], and a [Transition] says
// where the vines go from one to the next.
type Series struct {
	// Graph is the shape on which the values move. If Changing is set, only its
	// OnEdges, Extended and Descending count.
	Graph Graph
	// Changing says that each frame brings a graph of its own. Vertices are the
	// same in two frames if their names are.
	Changing bool
	// VerticesAt, with values on edges, is where the vertices enter. If it is nil
	// they enter at 0, or at the frame's first value if that comes earlier.
	VerticesAt *float64
	// Grid is the shape of the array whose entries, last index fastest, are the
	// graph's vertices. It is nil for any other graph. A grid of up to three axes may leave the
	// graph's Names and Edges nil, which takes far less time and memory. See [Series.Listed].
	Grid []int
	// Neighbours is how many entries each entry of a grid touches: 4 or 8 in an image, and 6 or 26
	// in a volume. 0 stands for the lower number.
	Neighbours int
	// Filled fills every triangle, or every square and cube of a grid, so that dimension 1 counts
	// holes. See [Barcode.Fill].
	Filled bool
	// NoVines follows no vines, so that a frame costs no more than storing its values. Every
	// bar then has the vine [NoVine], and there are no moments between frames.
	NoVines bool
}

// A SeriesFrame is one frame of a [Series]. A value of NaN makes its cell absent,
// and an absent vertex takes its edges with it. Carriers that the frame leaves
// out stay as they were, which is absent before their first value.
type SeriesFrame struct {
	Frame
	// Names and Edges are, in a Changing series, the frame's whole graph. The
	// Frame's carriers are then this graph's, and those left out are absent.
	Names []string
	Edges [][2]int32
}
