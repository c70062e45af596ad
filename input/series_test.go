package input

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/vinestore/vinestore/engine"
)

var nan, inf = math.NaN(), math.Inf(1)

func array(order, shape string, numbers ...float64) string {
	header := fmt.Sprintf("{'descr': '<f8', 'fortran_order': %v, 'shape': (%s), }\n", map[string]string{"C": "False", "F": "True"}[order], shape)
	data, _ := binary.Append(append(binary.LittleEndian.AppendUint16([]byte("\x93NUMPY\x01\x00"), uint16(len(header))), header...), binary.LittleEndian, numbers)
	return string(data)
}

// zipped takes names and contents in turn.
func zipped(members ...string) string {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for member := range slices.Chunk(members, 2) {
		f, _ := w.Create(member[0])
		_, _ = f.Write([]byte(asLines(member[1])))
	}
	_ = w.Close()
	return b.String()
}

func asLines(text string) string { return strings.ReplaceAll(text, " / ", "\n") }

// folderOf writes files, given as paths and contents in turn, and returns their folder.
func folderOf(t testing.TB, members ...string) string {
	t.Helper()
	folder := t.TempDir()
	for member := range slices.Chunk(members, 2) {
		path := filepath.Join(folder, member[0])
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(member[1]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

// saved writes files, given as names and contents in turn, and lists them.
func saved(t testing.TB, members ...string) *Files {
	t.Helper()
	members = slices.Clone(members)
	for i := 1; i < len(members); i += 2 {
		members[i] = asLines(members[i])
	}
	var paths []string
	folder := folderOf(t, members...)
	for member := range slices.Chunk(members, 2) {
		paths = append(paths, filepath.Join(folder, member[0]))
	}
	files, err := ListFiles(paths...)
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func firstSeries(t testing.TB, files *Files, graph, flags string) (*SeriesReader, error) {
	t.Helper()
	o := flagged(t, Options{}, flags)
	var rows *Rows
	if graph != "" {
		var err error
		if rows, err = Read(t.Context(), piped(graph), Options{Format: o.Format, Nodes: o.Nodes}); err != nil {
			t.Fatal(err)
		}
	}
	return FirstSeries(t.Context(), files, rows, o)
}

// told writes each frame as its label and the cells that it gives, as in "mon: a b a–b=2 | tue: b".
func told(r *SeriesReader, err error) (frames, notes string, _ error) {
	if err != nil {
		return "", "", err
	}
	defer r.Close()
	var all []string
	for len(all) < 2000 {
		f, err := r.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return strings.Join(all, " | "), noted(r.Notes()), err
		}
		all = append(all, tell(r.Series(), f))
	}
	return strings.Join(all, " | "), noted(r.Notes()), nil
}

func tell(series engine.Series, f engine.SeriesFrame) string {
	g, words := series.Graph, []string{f.Label + ":"}
	if series.Changing {
		g.Names, g.Edges = f.Names, f.Edges
		if g.OnEdges {
			words = append(words, g.Names...)
		}
	}
	for i, x := range f.Values {
		if f.Carriers != nil {
			i = int(f.Carriers[i])
		}
		if g.OnEdges {
			words = append(words, fmt.Sprintf("%s–%s=%.6g", g.Names[g.Edges[i][0]], g.Names[g.Edges[i][1]], x))
		} else {
			words = append(words, fmt.Sprintf("%s=%.6g", g.Names[i], x))
		}
	}
	return strings.Join(words, " ")
}

const pathGraph = "from,to / a,b / b,c"

type seriesCase struct{ name, graph, flags, text, want, note, refusal string }

var seriesCases = []seriesCase{
	{name: "wide", graph: pathGraph, text: "day,c,a,b / mon,3,1,2 / tue,6,4,5", want: "mon: a=1 b=2 c=3 | tue: a=4 b=5 c=6"},
	{name: "gaps", graph: pathGraph, text: "day,a,b,c / mon,1,,3 / tue,NA,5,NaN / wed,,,", want: "mon: a=1 c=3 | tue: b=5 | wed:", note: "kept the last value in 6 gaps"},
	{name: "absent", graph: pathGraph, flags: "--missing absent", text: "day,a,b,c / mon,1,,3", want: "mon: a=1 b=NaN c=3", note: "1 gap"},
	{name: "long on a graph", graph: pathGraph, text: "frame,u,v,value / 1,b,a,5 / 2,b,c,NA / 2,a,b,6", want: "1: a–b=5 | 2: a–b=6"},
	{name: "a row for each vertex", graph: pathGraph, text: "name,mon,tue / c,3,6 / a,1, / b,2,5 / B2,0,0",
		want: "mon: c=3 a=1 b=2 B2=0 | tue: c=6 b=5 B2=0", note: "vertices without an edge"},
	{name: "numbered rows and columns", graph: "0 1 / 1 2", text: "node,0,1,2 / 0,5,6,7 / 1,8,9,10 / 2,3,3,3", want: "0: 0=5 1=8 2=3 | 1: 0=6 1=9 2=3 | 2: 0=7 1=10 2=3"},
	{name: "numbered columns under an index", graph: "0 1 / 1 2", text: ",0,1,2 / 0,5,6,7 / 1,8,9,10 / 2,3,3,3", want: "0: 0=5 1=6 2=7 | 1: 0=8 1=9 2=10 | 2: 0=3 1=3 2=3"},
	{name: "numbered rows under a blank corner", graph: "0 1 / 1 2", text: ",0,1 / 0,5,6 / 1,8,9 / 2,3,3", want: "0: 0=5 1=8 2=3 | 1: 0=6 1=9 2=3"},
	{name: "node,value", graph: pathGraph, text: "node,value / a,1 / c,3", want: "in: a=1 c=3", note: `such as the vertex "b"`},
	{name: "node,value without a header", graph: "0 1 / 1 2", text: "0 2 / 1 1 / 2 0", want: "in: 0=2 1=1 2=0"},
	{name: "rows name a matrix", graph: "0,1 / 1,0", flags: "--format matrix", text: "name,mon,tue,wed / y,1,2,3 / x,4,5,6", want: "mon: y=1 x=4 | tue: y=2 x=5 | wed: y=3 x=6"},
	{name: "a bad column", graph: pathGraph, text: "name,mon,tue,wed / a,1,2,x / b,1,y,3 / c,1,2,3", want: "mon: a=1 b=1 c=1", refusal: `frame 1 ("tue"): line 3, column 3: "y" is not a number`},
	{name: "value,node", graph: pathGraph, text: "value,node,x / 1,a,9 / 2,b,9 / 3,c,9", want: "in: a=1 b=2 c=3", note: `left "x" unread`},
	{name: "a column of words", graph: pathGraph, text: "id,town,2020,2021 / a,Ely,1,2 / b,Rye,3,4", want: "2020: a=1 b=3 | 2021: a=2 b=4", note: `left "town" unread`},
	{name: "facts before dates", graph: pathGraph, text: "id,Lat,Long_,Population,1/22/20,1/23/20 / a,50,8,900,1,2 / b,51,9,700,3,4",
		want: "1/22/20: a=1 b=3 | 1/23/20: a=2 b=4", note: `left "Lat", "Long_", "Population" unread`},
	{name: "coordinates before words", graph: pathGraph, text: "node,latitude,lon,before,after / a,50,8,1,2", want: "before: a=1 | after: a=2", note: `left "latitude", "lon" unread`},
	{name: "values without a header", graph: "0 1 / 1 2", text: "1 5 2 / 3 0 4 / 7 7 7", refusal: "add a first row that names the vertices"},
	{name: "totals", graph: pathGraph, text: "node,value / a,1 / b,2 / Total,3", refusal: "row of totals"},
	{name: "units", graph: pathGraph, text: "day,a,b,c / -,-,-,- / mon,1,2,3", refusal: "row of units"},
	{name: "values without their graph", text: "frame,node,value / 0,a,1", refusal: "need a graph"},
	{name: "long without a header", text: "0,a,b,0.5 / 1,a,b,2", want: "0: a b a–b=0.5 | 1: a b a–b=2"},
	{name: "four numbers", text: "0,1,2,0.5 / 1,1,2,2", refusal: "--columns frame,u,v,value"},
	{name: "a gap in the corner", flags: "--format matrix", text: "NA,1.5, / 1.5,0, / 0,2, / 2,0,", want: ": 0–1=1.5 | : 0–1=2"},
	{name: "padded titles", flags: "--format matrix", text: "Report, / rest, / 0,1 / 1,0 / task, / 0,2 / 2,0", want: "rest: 0–1=1 | task: 0–1=2"},
	{name: "day numbers", flags: "--bin 1d", text: "t,u,v / 45304.5,a,b", want: "0: a b a–b=1", note: "spreadsheet"},
	{name: "a vertex twice", graph: pathGraph, text: "name,mon / a,1 / b,1 / a,2", refusal: "second row"},
	{name: "T×n", graph: pathGraph, text: array("C", "2, 3", 1, 2, 3, 4, nan, 6), want: ": a=1 b=2 c=3 | : a=4 c=6", note: `those of "a", "b", "c"`},
	{name: "n×T", graph: pathGraph, text: array("C", "3, 2", 1, 4, 2, 5, 3, 6), want: ": a=1 b=2 c=3 | : a=4 b=5 c=6", note: "its columns the frames"},
	{name: "an index without an edge", graph: "0 2 / 2 3", text: array("C", "4,", 1, 2, 3, 4), want: "in: 0=1 1=2 2=3 3=4"},
	{name: "another width", graph: pathGraph, text: array("C", "1, 2", 1, 2), refusal: "its array is 1×2, and a frame has 3 values"},
	{name: "an infinite value", graph: pathGraph, text: array("C", "2, 3", 1, 2, 3, 4, inf, 6), want: ": a=1 b=2 c=3", refusal: `frame 1: the vertex "b" has the value +Inf`},

	{name: "long", text: "frame,u,v,value / 1,b,a,2 / 1,c,c,0 / 1,a,b,1 / 2,,, / 3,d,, / 3,a,c,NA", want: "1: a b c a–b=1 | 2: | 3: a c d", note: "1 repeated pair"},
	{name: "long by date", flags: "--descending", text: "source,target,weight,date / a,b,1,2024-01-01 / b,a,2,2024-01-01", want: "2024-01-01: a b a–b=2"},
	{name: "long by position", flags: "--columns u,v,value,frame", text: "1 2 0.5 7 / 1 3 0.25 8", want: "7: 1 2 1–2=0.5 | 8: 1 3 1–3=0.25"},
	{name: "long by header", flags: "--columns frame=Wave,value=Trust", text: "Wave,from,to,Trust / x,a,b,3", want: "x: a b a–b=3"},
	{name: "long without weights", text: "frame,u,v / 0,a,b", want: "0: a b a–b=1", note: "each enters at 1"},
	{name: "long with values on vertices", text: "frame,u,v,value / 0,a,b, / 0,b,,2 / 0,a,,1 / 1,c,,5", want: "0: a=1 b=2 | 1: c=5"},
	{name: "long with both", text: "frame,u,v,value / 0,a,b,1 / 0,b,,2", refusal: "one or the other"},
	{name: "a bad weight", text: "frame,u,v,value / mon,a,b,1 / tue,a,b,x", want: "mon: a b a–b=1", refusal: `frame 1 ("tue"): line 3, column 4`},
	{name: "a wide row", text: "frame,u,v,value / 0,a,b,1 / 1,a,b,1,5", want: "0: a b a–b=1", refusal: "frame 1: line 3 has 5 columns"},
	{name: "one static graph", text: "a,b,2 / c,c,1", want: "in: a b c a–b=2"},
	{name: "vertices too late", flags: "--vertices-at 0", text: "frame,u,v,value / 0,a,b,0 / 1,a,b,-1", want: "0: a b a–b=0", refusal: `frame 1: the edge "a–b" has the weight -1`},
	{name: "no frames", text: "frame,u,v,value", refusal: "it has no frames"},

	{name: "matrices", flags: "--format matrix", text: array("C", "2, 3, 3", 9, 0, 2, 0, 9, nan, 2, 3, 9, nan, inf, 1, inf, 0, 4, 5, 4, 0),
		want: ": 0–1=0 0–2=2 1–2=3 | : 0–1=NaN 0–2=1 1–2=4", note: "not symmetric in 1 pair"},
	{name: "matrices descend", flags: "--format matrix --descending", text: array("F", "2, 2, 2", 0, 0, 1, -inf, 2, inf, 0, 0), want: ": 0–1=2 | : 0–1=NaN"},
	{name: "minus infinity", flags: "--format matrix", text: array("C", "1, 2, 2", 0, -inf, -inf, 0), refusal: "minus infinity"},
	{name: "frames last", flags: "--format matrix", text: array("C", "2, 2, 3", 0, 0, 0, 1, 2, 3, 1, 2, 3, 0, 0, 0), want: ": 0–1=1 | : 0–1=2 | : 0–1=3", note: "last axis"},
	{name: "a triangle", flags: "--format matrix", text: "0 1 2 3 / 0 0 4 5 / 0 0 0 6 / 0 0 0 0", want: ": 0–1=1 0–2=2 0–3=3 1–2=4 1–3=5 2–3=6", note: "one side"},
	{name: "text matrices", flags: "--format matrix", text: "0 0 / 0 0 /  / 0 NA / NA 0 / 0 3 / 3 0", want: ": 0–1=0 | : 0–1=NaN | : 0–1=3"},
	{name: "blank diagonals", flags: "--format matrix", text: ",1,2 / 1,,3 / 2,3,", want: ": 0–1=1 0–2=2 1–2=3"},
	{name: "named matrices", flags: "--format matrix", text: "rest / ,z,x,y / z,0,1,2 / x,1,0,3 / y,2,3,0 / task / ,x,y,z / x,0,4,5 / y,4,0,6 / z,5,6,0",
		want: "rest: x–y=3 x–z=1 y–z=2 | task: x–y=4 x–z=5 y–z=6"},
	{name: "pandas' matrices", flags: "--format matrix", text: ",0,1 / 0,0,5 / 1,5,0 / ,0,1 / 0,0,6 / 1,6,0", want: ": 0–1=5 | : 0–1=6"},
	{name: "names once", flags: "--format matrix", text: "b,a / 0,5 / 5,0 / 0,6 / 6,0", want: ": a–b=5 | : a–b=6"},
	{name: "half a matrix", flags: "--format matrix", text: "0 1 / 1 0 / 0 2", want: ": 0–1=1", refusal: "frame 1: the last matrix has 1 row"},
	{name: "a short row", flags: "--format matrix", text: "0,1 / 1,0 / 0,2 / 2", want: ": 0–1=1", refusal: "frame 1: line 4 has 1 column"},
	{name: "a stack needs a format", text: array("C", "1, 1, 1", 0), refusal: "--format matrix"},

	{name: "grids", flags: "--format grid", text: array("F", "2, 1, 2", 1, 3, 2, nan), want: ": 0,0=1 0,1=2 | : 0,0=3 0,1=NaN"},
	{name: "grids that keep", flags: "--format grid --missing keep", text: array("C", "2, 1, 1", 1, nan), want: ": 0,0=1 | :"},
	{name: "volumes", flags: "--format grid", text: array("C", "1, 2, 1, 1", 1, 2), want: ": 0,0,0=1 1,0,0=2"},
	{name: "text grids", flags: "--format grid", text: "1 2 / 3 4 /  / 5 6 / 7 nan", want: ": 0,0=1 0,1=2 1,0=3 1,1=4 | : 0,0=5 0,1=6 1,0=7 1,1=NaN"},
	{name: "a cut array", flags: "--format grid", text: array("C", "3, 1, 2", 1, 2, 3), want: ": 0,0=1 0,1=2", refusal: "frame 1: the file ends before this frame"},
	{name: "a huge grid", flags: "--format grid", text: array("C", "1, 9000, 9000", 1), refusal: "claims frames of 9000×9000"},
	{name: "a huge matrix", flags: "--format matrix", text: array("C", "1, 90000, 90000", 1), refusal: "claims matrices"},
	{name: "a grid has no weights", flags: "--format grid --vertices-at 0", text: array("C", "1, 1, 1", 1), refusal: "--vertices-at is for weights"},

	{name: "points", flags: "--format points", text: "t,id,x,y / 0,b,3,4 / 0,a,0,0 / 0,a,0,0 / 0.5,c,0,0", want: "0: a b a–b=5 | 0.5: c", note: "1 repeated sample"},
	{name: "points within a radius", flags: "--radius 5", text: "t,id,x,y / 0,a,0,0 / 0,b,3,4 / 0,c,3,5", want: "0: a b c a–b=5 b–c=1"},
	{name: "points on the globe", text: "t,id,lat,lon / 0,a,0,179.9995 / 0,b,0,-179.9995", want: "0: a b a–b=111.195"},
	{name: "a point in two places", text: "t,id,x,y / 0,a,0,0 / 1,a,0,0 / 1,a,1,0", want: "0: a", refusal: "frame 1: line 4 puts the point"},
	{name: "a bad point", text: "t,id,x,y / 0,a,0,0 / 1,a,x,0", want: "0: a", refusal: "frame 1: line 3, column 3"},

	{name: "counts", flags: "--bin 10", text: "t,u,v / 13,a,b / 19,b,a / 12,c,c / 40,a,c", want: "10: a b c a–b=2 | 20: | 30: | 40: a c a–c=1"},
	{name: "tenths", flags: "--bin 0.1 --format contacts", text: "0.1 a b / 0.3 a b", want: "0.1: a b a–b=1 | 0.2: | 0.3: a b a–b=1"},
	{name: "weights in bins", flags: "--bin 1d", text: "from,to,weight,date / a,b,5,2024-01-01 09:00 / a,b,3,2024-01-01 10:00", want: "2024-01-01: a b a–b=3"},
	{name: "overlap", flags: "--bin 10 --overlap 0.5", text: "t,u,v / 1,a,b / 7,a,b / 12,b,c", want: "0: a b a–b=2 | 5: a b c a–b=1 b–c=1 | 10: b c b–c=1"},
	{name: "intervals", flags: "--bin 2", text: "u,v,start,end / a,b,0, / b,c,1,4", want: "0: a b c a–b=1 b–c=1 | 2: a b c a–b=1 b–c=1 | 4: a b c a–b=1 b–c=1"},
	{name: "KONECT", flags: "--bin 10", text: "% asym positive / 1 2 1 3 / 2 1 1 4 / 3 3 1 11", want: "0: 1 2 1–2=2 | 10: 3"},
	{name: "KONECT with multiplicities", flags: "--bin 10", text: "% sym positive / 1 2 3 4", want: "0: 1 2 1–2=1", note: "--format contacts --columns u,v,w,t reads that"},
	{name: "KONECT as advised", flags: "--bin 10 --format contacts --columns u,v,w,t", text: "% sym positive / 1 2 3 4", want: "0: 1 2 1–2=3"},
	{name: "a column in doubt", text: "window,roi1,roi2,corr / 1,a,b,0.1 / 2,a,c,0.3", refusal: "--columns t=window,u=roi1,v=roi2 for a frame of each time"},
	{name: "that column as advised", flags: "--columns t=window,u=roi1,v=roi2", text: "window,roi1,roi2,corr / 1,a,b,0.1 / 2,a,c,0.3",
		want: "1: a b a–b=1 | 2: a c a–c=1", note: `left "corr" unread`},
	{name: "changes", flags: "--bin 10", text: "% sym dynamic / 1 2 +1 3 / 1 2 -1 14 / 2 3 +1 35", want: "0: 1 2 1–2=1 | 10: 1 2 1–2=1 | 20: | 30: 2 3 2–3=1"},
	{name: "a bad contact", flags: "--bin 10", text: "t,u,v / 1,a,b / 25,a,", want: "0: a b a–b=1 | 10:", refusal: "frame 2: line 3, column 3"},
	{name: "a stray time", flags: "--bin 1", text: "t,u,v / 0,a,b / 1700000000,a,b", refusal: "stray time"},
	{name: "times need bins", text: "u,v,start,end / a,b,0,1", refusal: "needs --bin"},
}

func TestSeriesShapesFromFilesAndPipes(t *testing.T) { runSeriesCases(t, seriesCases) }

// runSeriesCases reads each text from a file and from a pipe.
func runSeriesCases(t *testing.T, cases []seriesCase) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			for _, files := range []*Files{saved(t, "in", c.text), NewFiles(strings.NewReader(asLines(c.text)), "in")} {
				want := c.want
				if files.Size() < 0 {
					want = strings.ReplaceAll(want, "in:", ":") // A pipe has no name to give.
				}
				frames, notes, err := told(firstSeries(t, files, c.graph, c.flags))
				if frames != want || !strings.Contains(notes, c.note) || err != nil && c.refusal == "" {
					t.Errorf("got %q, the notes %q and the error %v\nwant %q and %q", frames, notes, err, want, c.note)
				}
				if c.refusal != "" {
					wantRefusal(t, err, c.refusal)
				}
			}
		})
	}
}

func TestSeriesOfSeveralFiles(t *testing.T) {
	one, two := array("C", "2, 2", 0, 0, 0, 0), array("C", "2, 2", 0, 2, 2, 0)
	for _, c := range []struct {
		graph, flags string
		files        []string
		want         string
	}{
		{"", "", []string{"d10.csv", "a,b,1", "d9.gr", "p sp 2 1 / a 1 2 7", "d11.csv", ""}, "d9.gr: 1 2 1–2=7 | d10.csv: a b a–b=1 | d11.csv:"},
		{"", "--format edges", []string{"1", "from,to,weight,time / a,b,1,5 / a,c,2,6", "2", "from,to,weight,time"}, "1: a b c a–b=1 a–c=2 | 2:"},
		{"", "", []string{"a.zip", zipped("x/2/e", "a,b,2", "x/1/e", "a,b,1", "x/README.md", "two words", "__MACOSX/x", "?")}, "1/e: a b a–b=1 | 2/e: a b a–b=2"},
		{"", "--format matrix", []string{"1.npy", one, "2.npy", two}, "1.npy: 0 1 | 2.npy: 0 1 0–1=2"},
		{"", "--format matrix", []string{"a.npz", zipped("arr_10.npy", two, "arr_9.npy", one)}, "arr_9: 0–1=0 | arr_10: 0–1=2"},
		{"", "--format matrix", []string{"a.npz", zipped("t.npy", array("C", "1,", 0), "m.npy", array("C", "1, 2, 2", 0, 3, 3, 0))}, ": 0–1=3"},
		{"", "--format grid", []string{"1.npy", array("C", "1, 1", 4), "2.npy", array("C", "2, 1, 1", 5, 6)}, "1.npy: 0,0=4 | : 0,0=5 | : 0,0=6"},
		{"", "--bin 5", []string{"1", "t,u,v / 9,a,b / 1,b,c", "2", "t,u,v / 2,c,b"}, "0: b c b–c=2 | 5: a b a–b=1"},
		{"", "", []string{"tracks", "id,t,x,y / a,1,0,0 / a,0,0,0 / b,1,0,2 / b,0,1,0"}, "0: a b a–b=1 | 1: a b a–b=2"},
		{"", "", []string{"1", "id,x,y / a,0,0 / b,0,2", "2", "id,x,y / a,0,0"}, "1: a b a–b=2 | 2: a"},
		{pathGraph, "", []string{"1", "node,cases / a,1 / b,2 / c,3", "2", "node,cases / b,4"}, "1: a=1 b=2 c=3 | 2: b=4"},
	} {
		if frames, _, err := told(firstSeries(t, saved(t, c.files...), c.graph, c.flags)); frames != c.want || err != nil {
			t.Errorf("%q: got %q and %v, want %q", c.files[0], frames, err, c.want)
		}
	}
	stack := array("C", "1, 2, 2", 0, 3, 3, 0)
	_, _, err := told(firstSeries(t, saved(t, "a.npz", zipped("r.npy", stack, "p.npy", stack)), "", "--format matrix"))
	wantRefusal(t, err, "could hold the frames")
	_, _, err = told(firstSeries(t, saved(t, "1", "a,b,1", "2", "a,b,1 / a,c,x"), "", "--format edges"))
	wantRefusal(t, err, `2: frame 1 ("2"): line 2`)
}

func TestDeclaredVerticesInASeries(t *testing.T) {
	for _, c := range []struct{ nodes, graph, flags, text, want string }{
		{"name / z", "", "", "frame,u,v,value / 0,a,b,1 / 1,,,", "0: a b z a–b=1 | 1: z"},
		{"name,start,end / z,5,10", "", "--bin 5", "t,u,v / 0,a,b / 15,a,b", "0: a b a–b=1 | 5: z | 10: z | 15: a b a–b=1"},
		{"name / c / a / b", pathGraph, "", array("C", "1, 3", 1, 2, 3), ": a=2 b=3 c=1"},
		{"name / c / a / b", "", "--format matrix", array("C", "1, 3, 3", 0, 1, 2, 1, 0, 3, 2, 3, 0), ": a–b=3 a–c=1 b–c=2"},
	} {
		nodes := saved(t, "nodes", c.nodes).Name()
		first, err := firstSeries(t, saved(t, "in", c.text), c.graph, c.flags+" --nodes "+nodes)
		if frames, _, err := told(first, err); frames != c.want || err != nil {
			t.Fatalf("%q: got %q and %v, want %q", c.text, frames, err, c.want)
		}
		if err := os.Remove(nodes); err != nil {
			t.Fatal(err)
		}
		if frames, _, err := told(MoreSeries(t.Context(), saved(t, "in", c.text), first.Series(), first.Options())); frames != c.want || err != nil {
			t.Errorf("%q once more: got %q and %v, want %q", c.text, frames, err, c.want)
		}
	}
}

func TestLaterFilesAreReadAsTheFirst(t *testing.T) {
	for _, c := range []struct{ graph, flags, first, last, more, want, refusal string }{
		{graph: "0,1 / 1,0", flags: "--format matrix", first: "a,b / 1,2", more: "b / 5", want: ": b=5"},
		{graph: pathGraph, first: "node,value / a,1", more: "node,value / d,1 / a,2", refusal: `no vertex "d"`},
		{first: "u,v,value,day / a,b,1,0", more: "a,c,2,1", want: "1: a c a–c=2"},
		{first: "frame,u,v,value / 0,a,b,1", more: "a,c,2", want: "more: a c a–c=2"},
		{first: "frame,u,v,value / 0,a,b,1", more: "id,from,to,weight / 7,a,c,2", want: "more: a c a–c=2"},
		{first: "frame,u,v,value / 0,a,b,1", more: "p sp 2 1 / a 1 2 7", want: "more: 1 2 1–2=7"},
		{flags: "--format edges", first: "a,b,1", more: "from,to,weight,time / a,b,1,5 / a,c,2,6", want: "more: a b c a–b=1 a–c=2"},
		{flags: "--format matrix", first: "b,a / 0,1 / 1,0", more: ",a,b / a,0,0 / b,0,0", want: ": a–b=0"},
		{flags: "--format matrix", first: "0,1 / 1,0", more: array("C", "1, 1, 1", 0), refusal: "the series has 2 vertices"},
		{flags: "--format grid", first: array("C", "1, 1, 1, 1", 0), more: array("C", "1, 1, 1", 5), want: "more: 0,0,0=5"},
		{flags: "--format grid", first: "1 2", more: array("C", "1, 2, 1", 5, 6), refusal: "the frames of the series are 1×2"},
		{flags: "--bin 1d", first: "t,u,v / 2024-02-28,a,b", last: "2024-02-28", more: "2024-03-01,a,b", want: "2024-02-29: | 2024-03-01: a b a–b=1"},
	} {
		first, err := firstSeries(t, saved(t, "first", c.first), c.graph, c.flags)
		if err != nil {
			t.Fatalf("%q: %v", c.first, err)
		}
		first.Close()
		frames, _, err := told(MoreSeries(t.Context(), saved(t, "more", c.more), first.Series(), first.Options(), c.last))
		if c.refusal != "" {
			wantRefusal(t, err, c.refusal)
		} else if frames != c.want || err != nil {
			t.Errorf("%q: got %q and %v, want %q", c.more, frames, err, c.want)
		}
	}
}

// Each frame must come while the pipe is still open, as soon as the input shows that it is whole.
func TestSeriesFramesComeAsTheyArrive(t *testing.T) {
	for _, c := range []struct{ graph, flags, text string }{
		{pathGraph, "", "day,a,b,c / 0,1,2,3 / "},
		{"", "", "frame,u,v,value / 0,a,b,1 / 1,a,b,1 / "},
		{"", "--format matrix", "0 1 / 1 0 / "},
		{"", "--format grid", array("C", "9, 1, 1", 1)},
		{"", "--bin 5", "t,u,v / 0,a,b / 5,a,b / "},
		{"", "--format points", "t,id,x,y / 0,a,0,0 / 1,a,0,0 / "},
	} {
		waiting := readerFunc(func([]byte) (int, error) {
			t.Errorf("%q: it waits for more", c.text)
			return 0, io.EOF
		})
		r, err := firstSeries(t, NewFiles(io.MultiReader(strings.NewReader(asLines(c.text)), waiting), "in"), c.graph, c.flags)
		if err != nil {
			t.Fatal(err)
		}
		r.Close()
	}
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func TestAFrameHasTheOrderOfAFreshImport(t *testing.T) {
	random, names := rand.New(rand.NewPCG(3, 4)), strings.Fields("10 9 B a v10 v2 -1.5 007")
	for trial := range 200 {
		rows, flags := "u,v,w", []string{"", "--descending"}[trial%2]
		for range 1 + random.IntN(20) {
			pair := random.Perm(len(names))
			rows += fmt.Sprintf(" / %s,%s,%d", names[pair[0]], names[pair[1]], random.IntN(3)-1)
		}
		r, err := firstSeries(t, saved(t, "in", "frame,"+strings.ReplaceAll(rows, " / ", " / 0,")), "", flags)
		if err != nil {
			t.Fatal(err)
		}
		f, _ := r.Next()
		r.Close()
		order := make([]int, len(f.Edges))
		for i := range order {
			order[i] = i
		}
		slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(f.Values[i], f.Values[j]) * (1 - trial%2*2) })
		fresh := mustLoad(t, rows, flags).Filtration
		same := slices.Equal(f.Names, fresh.Names) && len(fresh.Events) == len(f.Names)+len(order)
		for i := 0; same && i < len(order); i++ {
			e := fresh.Events[len(f.Names)+i]
			same = f.Edges[order[i]] == [2]int32{e.U, e.V} && f.Values[order[i]] == fresh.Values[len(f.Names)+i]
		}
		if !same {
			t.Fatalf("%q %s: the frame is %s, and a fresh import %s", rows, flags, tell(r.Series(), f), spell(fresh))
		}
	}
}

func FuzzSeries(f *testing.F) {
	cases := slices.Concat(seriesCases, cloudCases, signalCases, matrixCases)
	for i, c := range cases {
		f.Add(uint16(i), i%2 == 0, asLines(c.text))
	}
	f.Fuzz(func(t *testing.T, like uint16, inFile bool, text string) {
		c := cases[int(like)%len(cases)]
		files := NewFiles(strings.NewReader(text), "in")
		if inFile {
			files = saved(t, "in", text) // Timed rows are then sorted.
		}
		if _, _, err := told(firstSeries(t, files, c.graph, c.flags)); err != nil && !errors.Is(err, engine.ErrInvalid) {
			t.Errorf("the error %v is not bad input", err)
		}
	})
}

func BenchmarkSeries(b *testing.B) {
	const frames, n = 50, 116
	random, matrices := rand.New(rand.NewPCG(1, 1)), make([]float64, frames*n*n)
	long, text := []byte("frame,u,v,value\n"), []byte(nil)
	for i := range matrices {
		if frame, u, v := i/n/n, i/n%n, i%n; u < v {
			matrices[i] = math.Round(random.Float64()*1e6) / 1e6
			matrices[(frame*n+v)*n+u], long = matrices[i], fmt.Appendf(long, "%d,%d,%d,%v\n", frame, u, v, matrices[i])
		}
		text = fmt.Appendf(text, "%v%c", matrices[i], " \n"[i%n/(n-1)])
	}
	stack := array("C", fmt.Sprintf("%d, %d, %d", frames, n, n), matrices...)
	for _, c := range [][3]string{
		{"matrix", "--format matrix", stack}, {"grid", "--format grid", stack}, {"text", "--format matrix", string(text)},
		{"long", "", string(long)}, {"bins", "--bin 1", string(long)},
	} {
		b.Run(c[0], func(b *testing.B) {
			for b.Loop() {
				r, err := firstSeries(b, NewFiles(strings.NewReader(c[2]), "in"), "", c[1])
				for err == nil {
					_, err = r.Next()
				}
				if !errors.Is(err, io.EOF) {
					b.Fatal(err)
				}
				r.Close()
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*frames), "µs/frame")
		})
	}
}
