package input

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestRowsOfFramesInAnyOrder(t *testing.T) {
	const long = "frame,u,v,value / "
	for _, c := range []struct{ graph, flags, text, want, note, refusal string }{
		{text: long + "10,a,b,1 / 9,a,b,2 / 1e1,b,c,3", want: "9: a b a–b=2 | 10: a b c a–b=1 b–c=3", note: "were sorted"},
		{text: long + "2,a,b,1 / 1,a,b,2", want: "1: a b a–b=2 | 2: a b a–b=1"},
		{text: long + "y,a,b,1 / 2,a,b,2 / 1,a,b,3 / y,b,c,4", want: "y: a b c a–b=1 b–c=4 | 2: a b a–b=2 | 1: a b a–b=3", note: `such as "y"`},
		{text: "frame;u;v;value / 0,5;a;b;1,5 / 0,25;a;b;2 / 0,5;b;c;3", want: "0,25: a b a–b=2 | 0,5: a b c a–b=1.5 b–c=3"},
		{text: long + "01/02/2024,a,b,1 / 13/01/2024,a,b,2 / 01/02/2024,b,c,3", want: "13/01/2024: a b a–b=2 | 01/02/2024: a b c a–b=1 b–c=3"},
		{text: long + "01/02/2024,a,b,1 / 02/01/2024,a,b,2 / 01/02/2024,b,c,3", refusal: "--date-order dmy"},
		{text: long + "01/02/2024,a,b,1 / 02/01/2024,a,b,2 / 01/02/2024,b,c,3", flags: "--date-order dmy", want: "02/01/2024: a b a–b=2 | 01/02/2024: a b c a–b=1 b–c=3"},
		{text: long + "1700000000000000002,a,b,1 / 1700000000000000001,a,b,2", want: "1700000000000000001: a b a–b=2 | 1700000000000000002: a b a–b=1"},
		{text: "Title / # note / frame,u,v,value,remark / 1,a,b,1,\"two / lines\" / # more /  / 0,a,b,2 / # end", want: "0: a b a–b=2 | 1: a b a–b=1"},
		{text: "junk / junk / " + long + "1,a,b,1 / 0,a,b,2", flags: "--skip 2", want: "0: a b a–b=2 | 1: a b a–b=1"},
		{graph: pathGraph, text: "frame,node,value / 1,a,1 / 0,a,2 / 1,b,3 / 0,z,4", want: "0: a=2 z=4 | 1: a=1 b=3", note: "were sorted"},
		{graph: pathGraph, text: `"frame" "u" "value" / "1" 1 "a" 1 / "2" 0 "a" 2`, want: "0: a=2 | 1: a=1"},
		{text: workbookOf(t, "frame|u|v|value / =1|a|b|=1 / =0|a|b|=2 / =1|b|c|=3", ""), want: "0: a b a–b=2 | 1: a b c a–b=1 b–c=3"},
		{text: parquetOf(t, []struct{ Frame, U, V, Value int32 }{{1, 7, 8, 1}, {0, 7, 8, 2}, {1, 8, 9, 3}}...), want: "0: 7 8 7–8=2 | 1: 7 8 9 7–8=1 8–9=3"},
		{text: "\x93VINESTORE{}\n" + long + "1,a,b,1 / 0,a,b,2", want: "0: a b a–b=2 | 1: a b a–b=1"},

		// The frames before that of a bad row are whole, unless the row does not tell its frame.
		{text: long + "0,a,b,1 / 1,a,b,x / 2,a,b,3 / 0,b,c,4", want: "0: a b c a–b=1 b–c=4", refusal: `frame 1: line 3, column 4`},
		{graph: pathGraph, text: "frame,u,value / 0,a,1 / 1,a,x / 0,b,4", want: "0: a=1 b=4", refusal: "line 3, column 3"},
		{text: long + "0,a,b,1 / 1,a,b,2 / ,a,b,3 / 0,b,c,4", refusal: "line 4, column 1: the frame is missing"},
		{text: long + "0,a,b,1 / 1,a,b,2 / 2,\"a\"x,b,3 / 0,b,c,4", refusal: "line 4, column 2"},
		{text: long + "0,a,b,1 / 1,a,b,2 / Total,a,b,3 / 0,b,c,4", refusal: "totals"},
		{text: long + "0,a,b,1 / 1,a,b,2 / NA,a,b,3 / 0,b,c,4", flags: "--skip-incomplete", want: "0: a b c a–b=1 b–c=4 | 1: a b a–b=2", note: "skipped 1 row with a gap"},
		// A row that is passed over puts nothing out of order.
		{text: long + "2024-02-01,a,b,1 / 2024-01-01,a,b,2 / 2024-02-01,b,c,NA", flags: "--skip-incomplete", want: "2024-02-01: a b a–b=1 | 2024-01-01: a b a–b=2"},
	} {
		frames, notes, err := told(firstSeries(t, saved(t, "in", c.text), c.graph, c.flags))
		if frames != c.want || !strings.Contains(notes, c.note) || err != nil && c.refusal == "" {
			t.Errorf("%q: got %q, the notes %q and the error %v\nwant %q and %q", c.text, frames, notes, err, c.want, c.note)
		}
		if c.refusal != "" {
			wantRefusal(t, err, c.refusal)
		}
	}
}

func TestAPipeRefusesRowsOutOfOrder(t *testing.T) {
	frames, _, err := told(firstSeries(t, NewFiles(strings.NewReader("frame,u,v,value\n1,a,b,1\n0,a,b,1"), "in"), "", ""))
	if frames != "1: a b a–b=1" {
		t.Errorf("got %q", frames)
	}
	wantRefusal(t, err, "or give them as a file")
}

// Shuffled rows in a file must give what sorted rows give through a pipe, which is never sorted.
func TestShuffledRowsGiveTheFramesOfSortedOnes(t *testing.T) {
	random := rand.New(rand.NewPCG(24, 1))
	var rows []string
	for day := range 300 {
		for u := range 30 {
			date := time.Date(1969, time.June, day, 0, 0, 0, 0, time.UTC).Format("2 Jan 2006")
			rows = append(rows, fmt.Sprintf("%s,v%d,v%d,%d\n", date, u, u+1, random.IntN(100)))
		}
	}
	const header = "date,source,target,weight\n"
	want, _, err := told(firstSeries(t, NewFiles(strings.NewReader(header+strings.Join(rows, "")), "in"), "", ""))
	if err != nil || strings.Count(want, "|") != 299 {
		t.Fatal(err, want)
	}
	random.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	text := header + strings.Join(rows, "")
	for name, content := range map[string]string{"plain": text, "gzip": gzipOf(t, text), "zip": zipped("rows.csv", text, "README", "x")} {
		if got, _, err := told(firstSeries(t, saved(t, name, content), "", "")); got != want || err != nil {
			t.Errorf("%s: other frames, or %v", name, err)
		}
	}
}

func TestSweepOfRowsSortedByNode(t *testing.T) {
	g, named := graphOf(t, namedPath)
	f, err := Open(saved(t, "in", "frame,node,value / 0,a,1 / 1,a,2 / 0,b,3 / 1,b,4 / 0,c,5").Name())
	if err != nil {
		t.Fatal(err)
	}
	fr, err := FirstFrames(f, &g, named, Options{})
	got, err := spellFrames(&g, fr, err)
	if got != "0: a=1 b=3 c=5; 1: a=2 b=4" || !errors.Is(err, io.EOF) {
		t.Fatalf("got %q and %v", got, err)
	}
	if !slices.ContainsFunc(fr.Notes(), func(n Note) bool { return strings.Contains(n.String(), "were sorted") }) {
		t.Errorf("the notes are %q", fr.Notes())
	}
	if err := f.Close(); err != nil {
		t.Error(err)
	}
}

// Rows that a pipe takes are in order, so a file of them must give the same frames.
func FuzzLongRows(f *testing.F) {
	f.Add("0,a,b,1\n0.0,b,c,2\n1,a,b,3\n", false)
	f.Add("1,a,b,1\n# x\n0,\"b\nc\",c,2\n1,a,,\nNA,a,b,1\n", true)
	f.Add("2024-01-02,a,b,1\n1/1/2024,a,b,1\n2024-01-02,b,c,1\n", false)
	path := filepath.Join(f.TempDir(), "data")
	f.Fuzz(func(t *testing.T, rows string, skip bool) {
		text, o := "frame,u,v,value\n-9,a,b,1\n"+rows+"\n", Options{SkipIncomplete: skip}
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		files, err := ListFiles(path)
		if err != nil {
			t.Fatal(err)
		}
		got, _, err := told(FirstSeries(t.Context(), files, nil, o))
		wantNoOtherFault(t, err)
		want, _, pipeErr := told(FirstSeries(t.Context(), NewFiles(strings.NewReader(text), "in"), nil, o))
		if pipeErr == nil && strings.HasPrefix(want, "-9:") && (got != want || err != nil) {
			t.Fatalf("a pipe gives %q, and a file %q and %v", want, got, err)
		}
	})
}
