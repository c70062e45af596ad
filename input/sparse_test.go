package input

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"
)

func vector(numbers ...float64) string {
	return array("C", fmt.Sprint(len(numbers), ","), numbers...)
}

// sparse returns what save_npz writes. The arrays come as names and contents in turn, and replace those
// of a 3×3 matrix in csr with 2 at (0, 1) and (1, 0).
func sparse(layout string, arrays ...string) string {
	const header = "{'descr': '|S3', 'fortran_order': False, 'shape': (), }\n"
	members := map[string]string{
		"format": fmt.Sprintf("\x93NUMPY\x01\x00%c\x00%s%s", len(header), header, layout),
		"shape":  vector(3, 3), "data": vector(2, 2), "indices": vector(1, 0), "indptr": vector(0, 1, 2, 2),
	}
	for pair := range slices.Chunk(arrays, 2) {
		members[pair[0]] = pair[1]
	}
	var list []string
	for _, name := range slices.Sorted(maps.Keys(members)) {
		list = append(list, name+".npy", members[name])
	}
	return zipped(list...)
}

func coo(rows, columns, data []float64) string {
	return sparse("coo", "row", vector(rows...), "col", vector(columns...), "data", vector(data...))
}

const pairAndLoner = "0: +0 +1 +2; 2: +0–1"

var sparseFiles = []struct{ file, flags, want, note, refusal string }{
	{file: sparse("csr"), want: pairAndLoner},
	{file: sparse("c\x00\x00\x00s\x00\x00\x00r\x00\x00\x00"), flags: "--format matrix", want: pairAndLoner},
	{file: sparse("csr", "shape", vector(1, 2), "indptr", vector(0, 1)), flags: "--bipartite", want: "0: +L0 +R0 +R1; 2: +L0–R1"},
	{file: sparse("csc", "shape", vector(2, 1), "indptr", vector(0, 1)), flags: "--bipartite", want: "0: +L0 +L1 +R0; 2: +L1–R0"},
	{file: coo([]float64{0, 2, 0, 1}, []float64{1, 2, 1, 2}, []float64{0.5, 7, 1.5, nan}), want: pairAndLoner, note: "took 1 empty or missing cell"},
	{file: coo([]float64{0, 1}, []float64{1, 2}, []float64{2, 0}), want: "0: +0 +1 +2 +1–2; 2: +0–1", note: "--zero absent"},
	{file: coo([]float64{0, 1}, []float64{1, 2}, []float64{2, 0}), flags: "--zero absent", want: pairAndLoner},
	{file: sparse("csr"), flags: "--combine sum", want: "0: +0 +1 +2; 4: +0–1"},
	{file: coo(nil, nil, nil), want: "0: +0 +1 +2"},

	{file: sparse("dia"), refusal: `the layout "dia", which is not read; save its .tocsr()`},
	{file: sparse("coo"), refusal: "lacks its array row"},
	{file: sparse("csr"), flags: "--columns u,v", refusal: "takes no --columns"},
	{file: sparse("csr", "shape", vector(3, 4)), refusal: "--bipartite"},
	{file: sparse("csr", "shape", vector(3)), refusal: "a shape of 1 length"},
	{file: sparse("csr", "shape", vector(1e9, 1e9)), refusal: "in its array shape"},
	{file: sparse("csr", "indices", vector(1, 3)), refusal: "has 3 in its array indices"},
	{file: sparse("csr", "indices", vector(1, -1)), refusal: "has -1 in its array indices"},
	{file: sparse("csr", "indices", vector(1)), refusal: "2 values and 1 indices"},
	{file: sparse("csr", "indptr", vector(0, 2, 1, 2)), refusal: "ascend from 0"},
	{file: sparse("csr", "indptr", vector(0, 2)), refusal: "is not 4 numbers"},
	{file: sparse("csr", "indptr", vector(0, 1, 2, 3)), refusal: "has 3 in its array indptr"},
	{file: sparse("csr", "data", array("C", "90000000,", 2, 2)), refusal: "ends before the array does"},
	{file: sparse("csr", "data", vector(math.Inf(-1), 2)), refusal: "minus infinity"},
	{file: sparse("coo", "shape", vector(9e7, 9e7), "row", vector(0, 1), "col", vector(1, 0)), refusal: "have no edge"},
	{file: coo([]float64{0}, []float64{1, 2}, []float64{2, 0}), refusal: "2 values, 1 rows"},
}

func TestSparseMatrices(t *testing.T) {
	for i, c := range sparseFiles {
		result, _, err := load(streamed(strings.NewReader(c.file)), flagged(t, Options{}, c.flags), nil)
		if c.refusal != "" {
			wantRefusal(t, err, c.refusal)
		} else if err != nil {
			t.Errorf("case %d: %v", i, err)
		} else if got, notes := spell(result.Filtration), noted(result.Notes); got != c.want || !strings.Contains(notes, c.note) {
			t.Errorf("case %d: got %s (%s), want %s (%s)", i, got, notes, c.want, c.note)
		}
	}
}

func TestSparseMatricesInASeries(t *testing.T) {
	first, second := sparse("csr"), coo([]float64{2}, []float64{1}, []float64{5})
	const want = "1.npz: 0 1 2 0–1=2 | 2.npz: 0 1 2 1–2=5"
	for _, flags := range []string{"", "--format matrix"} {
		for _, files := range []*Files{saved(t, "2.npz", second, "1.npz", first), saved(t, "all.zip", zipped("1.npz", first, "2.npz", second))} {
			if got, _, err := told(firstSeries(t, files, "", flags)); got != want || err != nil {
				t.Errorf("with %q: got %q and %v", flags, got, err)
			}
		}
		if got, _, err := told(firstSeries(t, saved(t, "1.npz", first), "", flags)); got != "1.npz: 0 1 2 0–1=2" || err != nil {
			t.Errorf("one file with %q: got %q and %v", flags, got, err)
		}
	}
	if got, _, err := told(firstSeries(t, saved(t, "in", "x,y,z / 4,5,6"), first, "")); got != ": x=4 y=5 z=6" || err != nil {
		t.Errorf("as the graph: got %q and %v", got, err)
	}
	_, err := firstSeries(t, saved(t, "in", first), pathGraph, "")
	wantRefusal(t, err, ".toarray()")
}

// The arrays are fuzzed one by one, since the checksums of a zip would stop nearly every change.
func FuzzSparse(f *testing.F) {
	f.Add("csr", vector(3, 3), vector(2, 2), vector(1, 0), vector(0, 1, 2, 2), false)
	f.Add("csc", vector(2, 3), vector(2, 2), vector(1, 0), vector(0, 1, 2, 2), true)
	f.Add("coo", vector(3, 3), vector(2, 0), vector(1, 0), vector(0, 1), false)
	f.Fuzz(func(t *testing.T, layout, shape, data, first, second string, bipartite bool) {
		file := sparse(layout, "shape", shape, "data", data, "indices", first, "indptr", second, "row", first, "col", second)
		_, _, err := load(streamed(strings.NewReader(file)), Options{Bipartite: bipartite}, nil)
		wantNoOtherFault(t, err)
	})
}
