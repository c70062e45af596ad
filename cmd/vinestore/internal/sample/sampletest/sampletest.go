// Package sampletest builds the small datasets that the tests of the plots and
// the viewer look at.
package sampletest

import (
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/vinestore/vinestore/store"
)

// NewStore returns an empty store that lasts as long as the test.
func NewStore(t testing.TB) *store.Store {
	t.Helper()
	s, err := store.OpenOrCreate(filepath.Join(t.TempDir(), "test.db"))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// Filtration reads events such as "i a; i b; i a b; d a b", which take the
// values if there are any.
func Filtration(events string, values ...float64) store.Filtration {
	f := store.Filtration{Values: values}
	for line := range strings.SplitSeq(events, ";") {
		words := strings.Fields(line)
		ends := [2]int32{store.NoVertex, store.NoVertex}
		for i, name := range words[1:] {
			if !slices.Contains(f.Names, name) {
				f.Names = append(f.Names, name)
			}
			ends[i] = int32(slices.Index(f.Names, name))
		}
		f.Events = append(f.Events, store.Event{U: ends[0], V: ends[1], Delete: words[0] == "d"})
	}
	return f
}

// Import stores a filtration.
func Import(t testing.TB, s *store.Store, name string, f store.Filtration) *store.Dataset {
	t.Helper()
	d, err := s.Import(t.Context(), name, f, store.Origin{})
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// Ring returns the graph that joins the names in a circle.
func Ring(names ...string) store.Graph {
	g := store.Graph{Names: names}
	for i := range names {
		g.Edges = append(g.Edges, [2]int32{int32(i), int32((i + 1) % len(names))})
	}
	return g
}

// Sweep stores the first n frames that frame makes.
func Sweep(t testing.TB, s *store.Store, name string, g store.Graph, n int, frame func(i int) store.Frame) *store.Dataset {
	t.Helper()
	made := 0
	d, _, err := s.ImportSweep(t.Context(), name, g, store.Origin{}, func() (store.Frame, error) {
		if made == n {
			return store.Frame{}, io.EOF
		}
		made++
		return frame(made - 1), nil
	}, store.RunOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// Write commits what write does to a dataset.
func Write(t testing.TB, d *store.Dataset, write func(*store.Writer) error) {
	t.Helper()
	w, err := d.Writer(t.Context())
	if err == nil {
		err = write(w)
	}
	if err == nil {
		err = w.Close()
	}
	if err != nil {
		t.Fatal(err)
	}
}

// Series stores frames as a series.
func Series(t testing.TB, s *store.Store, name string, series store.Series, frames ...store.SeriesFrame) *store.Dataset {
	t.Helper()
	d, _, err := s.ImportSeries(t.Context(), name, series, store.Origin{}, inTurn(frames), store.RunOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// Extend adds frames to a series.
func Extend(t testing.TB, d *store.Dataset, frames ...store.SeriesFrame) {
	t.Helper()
	if _, err := d.RunSeries(t.Context(), inTurn(frames), store.RunOptions{}); err != nil {
		t.Fatal(err)
	}
}

func inTurn(frames []store.SeriesFrame) func() (store.SeriesFrame, error) {
	return func() (f store.SeriesFrame, err error) {
		if len(frames) == 0 {
			return f, io.EOF
		}
		f, frames = frames[0], frames[1:]
		return f, nil
	}
}

// Values returns a frame with a value for each carrier.
func Values(values ...float64) store.SeriesFrame {
	return store.SeriesFrame{Frame: store.Frame{Values: values}}
}

// Passes returns a series on a ring with pits at 0 and 2, which a pass of the given
// height parts in each frame. Its one finite bar runs from 2 to that height, and
// its cycle is born at 100.
func Passes(t testing.TB, s *store.Store, name string, heights ...float64) *store.Dataset {
	t.Helper()
	var frames []store.SeriesFrame
	for _, height := range heights {
		frames = append(frames, Values(0, height, 2, 100))
	}
	return Series(t, s, name, store.Series{Graph: Ring("a", "<b>x</b>", "=1+1", "d")}, frames...)
}

// Comings returns a series of whole graphs: an edge of weight 4, nothing, a triangle
// of weights 1, 2 and 6, and that triangle beside an edge of weight 10.
func Comings(t testing.TB, s *store.Store, name string) *store.Dataset {
	t.Helper()
	graph := func(names string, edges [][2]int32, weights ...float64) store.SeriesFrame {
		return store.SeriesFrame{Names: strings.Fields(names), Edges: edges, Frame: store.Frame{Values: weights}}
	}
	return Series(t, s, name, store.Series{Changing: true, Graph: store.Graph{OnEdges: true}},
		graph("a b", [][2]int32{{0, 1}}, 4),
		graph("", nil),
		graph("a b c", [][2]int32{{0, 1}, {1, 2}, {0, 2}}, 1, 2, 6),
		graph("a b c d e", [][2]int32{{0, 1}, {1, 2}, {0, 2}, {3, 4}}, 1, 2, 6, 10))
}

// Squares returns a series of two squares, with the traits of series. The square e f g h is a hole from
// 0.5 on, which never dies. The square a b c d closes at 4, and its diagonal has the given weight in each
// frame. Filled, it is thus a hole from 4 to that weight, if that is greater.
func Squares(t testing.TB, s *store.Store, name string, series store.Series, diagonals ...float64) *store.Dataset {
	t.Helper()
	series.Graph = store.Graph{
		Names: strings.Fields("a <b>b</b> c d e f g h"), OnEdges: true,
		Edges: [][2]int32{{0, 1}, {1, 2}, {2, 3}, {0, 3}, {0, 2}, {4, 5}, {5, 6}, {6, 7}, {4, 7}},
	}
	var frames []store.SeriesFrame
	for _, diagonal := range diagonals {
		frames = append(frames, Values(1, 2, 3, 4, diagonal, 0.2, 0.3, 0.4, 0.5))
	}
	return Series(t, s, name, series, frames...)
}

// Cube stores a filled series of 3×3×3 voxels, with a frame for each value of the centre. It is 1 but along
// its first axis, where it has a tunnel from 1 to 3, and a void from 4 to the centre's value.
func Cube(t testing.TB, s *store.Store, name string, centres ...float64) *store.Dataset {
	t.Helper()
	var frames []store.SeriesFrame
	for _, centre := range centres {
		values := slices.Repeat([]float64{1}, 27)
		values[4], values[13], values[22] = 3, centre, 4
		frames = append(frames, Values(values...))
	}
	return Series(t, s, name, store.Series{Grid: []int{3, 3, 3}, Filled: true}, frames...)
}
