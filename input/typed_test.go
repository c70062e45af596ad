package input

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"
)

// workbookParts lacks the cells of its sheets, and its texts.
var workbookParts = map[string]string{
	"xl/workbook.xml": `<workbook><sheets><sheet name="Cover" id="a"/><sheet name="Roads" id="b"/><sheet name="Nodes" id="c"/></sheets></workbook>`,
	"xl/_rels/workbook.xml.rels": `<all><r Id="a" Type="worksheet" Target="first.xml"/><r Id="b" Type="worksheet" Target="second.xml"/>` +
		`<r Id="c" Type="worksheet" Target="third.xml"/><r Type="sharedStrings" Target="texts.xml"/></all>`,
}

func zipOf(t *testing.T, files map[string]string) string {
	var file bytes.Buffer
	w := zip.NewWriter(&file)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if to, err := w.Create(name); err != nil {
			t.Fatal(err)
		} else if _, err := io.WriteString(to, files[name]); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

// workbookOf has an empty sheet and two of rows, in which a cell that starts with = is a number.
func workbookOf(t *testing.T, roads, nodes string) string {
	parts := maps.Clone(workbookParts)
	for name, rows := range map[string]string{"first": "", "second": roads, "third": nodes} {
		text := "<worksheet><sheetData>"
		for row := range strings.SplitSeq(rows, " / ") {
			text += "<row>"
			for cell := range strings.SplitSeq(row, "|") {
				if number, ok := strings.CutPrefix(cell, "="); ok {
					text += "<c><v>" + number + "</v></c>"
				} else {
					text += `<c t="str"><v>` + cell + "</v></c>"
				}
			}
			text += "</row>"
		}
		parts["xl/"+name+".xml"] = text + "</sheetData></worksheet>"
	}
	return zipOf(t, parts)
}

func parquetOf[T any](t *testing.T, rows ...T) string {
	var file bytes.Buffer
	if err := parquet.Write(&file, rows); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func gzipOf(t *testing.T, text string) string {
	var file bytes.Buffer
	w := gzip.NewWriter(&file)
	if _, err := io.WriteString(w, text); errors.Join(err, w.Close()) != nil {
		t.Fatal("a buffer failed")
	}
	return file.String()
}

func savedAs(t *testing.T, content string) string {
	return filepath.Join(folderOf(t, "data", content), "data")
}

type parquetEdge struct {
	Source, Target *string
	Weight         float64
}

type parquetContact struct {
	From, To float64
	Time     time.Time
}

func TestTypedTables(t *testing.T) {
	book := workbookOf(t, "Roads of 2024 /  / From|To|Weight / 007|NA|=1.234 / #x|=7|=2", "u|v|w / a|b|=1.5 / b|c|2,5")
	for _, c := range []struct{ file, flags, want, note string }{
		{book, "--skip-incomplete", "0: +007 +7 +#x +NA; 1.234: +007–NA; 2: +7–#x", `read the sheet "Roads"`},
		{book, "--sheet nodes --decimal comma --delimiter tab", "0: +a +b +c; 1.5: +a–b; 2.5: +b–c", ""},
		{parquetOf(t, parquetEdge{new("007"), new("NA"), 2}, parquetEdge{new("a"), nil, 3}), "--skip-incomplete", "0: +007 +NA; 2: +007–NA", "skipped 1 row"},
		{parquetOf(t, parquetContact{1, 1e15, time.Unix(1704153600, 0)}), "--window 5s",
			"1704153600: +1 +1000000000000000 +1–1000000000000000; 1704153605: -1–1000000000000000 -1 -1000000000000000", ""},
		{parquetOf(t, struct{ A, B string }{"x", "y"}), "--columns u,v", "0: +x +y; 1: +x–y", ""},
		{parquetOf(t, []struct{ T, ID, X, Y int32 }{{0, 1, 0, 0}, {2, 1, 0, 0}, {0, 2, 3, 0}, {2, 2, 1, 0}}...), "--radius 2", "0: +1 +2; 1: +1–2; 2: -1–2 -1 -2", ""},
		{array("C", "3, 3", math.NaN(), 1.5, 0, 1.5, 7, 2, math.Inf(1), 2, 0), "", "0: +0 +1 +2; 1.5: +0–1; 2: +1–2", ""},
		{array("C", "2, 3", 1, 2, 1.5, 2, 3, 2), "--format edges", numbered, ""},
		{array("C", "1, 2", 0, 2), "--bipartite", "0: +L0 +R0 +R1; 2: +L0–R1", ""},
	} {
		for _, file := range []string{c.file, gzipOf(t, c.file) + "\x00\x00\x00", zipOf(t, map[string]string{"inner": c.file})} {
			onDisk, err := Open(savedAs(t, file))
			if err != nil {
				t.Fatal(err)
			}
			for _, f := range []*File{onDisk, streamed(strings.NewReader(file))} {
				result, used, err := load(f, flagged(t, Options{}, c.flags), nil)
				if err = errors.Join(err, f.Close()); err != nil {
					t.Errorf("for %s: %v", c.want, err)
				} else if got, notes := spell(result.Filtration), noted(result.Notes); got != c.want || !strings.Contains(notes, c.note) || used.Header != "" {
					t.Errorf("got  %s (%s)\nwant %s (%s)", got, notes, c.want, c.note)
				}
			}
		}
	}
}

func TestTypedValuesKeepEveryDigit(t *testing.T) {
	third, when := 1.0/3, time.Unix(1704153600, 5e8)
	g, _ := graphOf(t, "a b")
	frames, err := FirstFrames(streamed(strings.NewReader(parquetOf(t, struct {
		Time time.Time
		B    float32 `parquet:"b"`
		A    float64 `parquet:"a"`
	}{when, 0.1, third}))), &g, true, Options{})
	if err != nil {
		t.Fatal(err)
	}
	frame, err := frames.Next()
	if err != nil || frame.Label != "2024-01-02 00:00:00.5+00:00" || !slices.Equal(frame.Values, []float64{third, float64(float32(0.1))}) {
		t.Errorf("got %v and %v", frame, err)
	}
}

func TestNodesInAWorkbook(t *testing.T) {
	book := savedAs(t, workbookOf(t, "u|v|w / a|b|=2", "name / a / b / c"))
	if result, err := Load(t.Context(), book, Options{Nodes: book}); err != nil || spell(result.Filtration) != withLoner {
		t.Errorf("got %v and %v", result, err)
	}
}

func TestReadingAWorkbookStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Load(ctx, savedAs(t, workbookOf(t, "", "")), Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestTypedRefusals(t *testing.T) {
	book := workbookOf(t, "u|v|w /  / a|b|=1 / b|c|heavy", "")
	for _, c := range []struct{ file, flags, want string }{
		{book, "", `line 4, column 3: "heavy" is not a number`},
		{book, "--sheet Air", `give --sheet one of "Cover", "Roads", "Nodes"`},
		{workbookOf(t, "", ""), "", "has any values"},
		{book[:len(book)-30], "", "cut short"},
		{parquetOf(t, parquetEdge{new("a"), nil, 3}), "", "line 2, column 2"},
		{zipOf(t, map[string]string{"a.csv": "a,b", "b.csv": "b,c"}), "", "--frames"},
		{zipOf(t, map[string]string{"mimetype": "", "content.xml": ""}), "", "save it as .xlsx"},
		{array("C", "1, 1, 1", 0), "", "--frames"},
		{array("C", "3,", 1, 2, 3), "", "squareform"},
		{array("C", "1, 2", 0, 2), "--format matrix", "--bipartite"},
		{array("C", "2, 2", 0, 2, 2), "", "ends before the array does"},
	} {
		_, _, err := load(streamed(strings.NewReader(c.file)), flagged(t, Options{}, c.flags), nil)
		wantRefusal(t, err, c.want)
	}
}
