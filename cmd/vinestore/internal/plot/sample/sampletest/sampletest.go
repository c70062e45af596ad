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
