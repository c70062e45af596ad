package input

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/parquet-go/parquet-go"

	"github.com/vinestore/vinestore/engine"
)

// These inputs can each be read in a wrong way that raises no error.

func TestTextGrids(t *testing.T) {
	const (
		image   = "in: 0,0=5 0,1=9 1,0=7 1,1=8"
		twice   = ": 0,0=5 0,1=9 1,0=7 1,1=8 | : 0,0=1 0,1=2 1,0=3 1,1=4"
		byThree = "in: 0,0=1 0,1=2 0,2=3 1,0=4 1,1=NaN 1,2=6"
	)
	for _, c := range []struct{ flags, text, want, note string }{
		{"--header yes", "0,1 / 5,9 / 7,8", image, ""},
		{"", "0,1 / 5,9", "in: 0,0=0 0,1=1 1,0=5 1,1=9", "pass --header yes"},
		{"--header no", "0,1 / 5,9", "in: 0,0=0 0,1=1 1,0=5 1,1=9", ""},
		{"", ",0,1 / 0,5,9 / 1,7,8", image, ""},
		{"", "0 1 / 0 5 9 / 1 7 8", image, ""},
		{"", `"","V1","V2" / "1",5,9 / "2",7,8`, image, ""},
		{"--header yes", ",10,11 / 30,5,9 / 31,7,8", image, ""},
		{"", ",0,1 / 0,5,9 / 1,7,8 / ,0,1 / 0,1,2 / 1,3,4", twice, ""},
		{"--header yes", "0,1 / 5,9 / 7,8 /  / 0,1 / 1,2 / 3,4", twice, ""},
		{"", ",1,2 / 1,2,3", "in: 0,0=NaN 0,1=1 0,2=2 1,0=1 1,1=2 1,2=3", "pass --header yes"},
		{"", "0,5 / 1,7 / 2,3", "in: 0,0=0 0,1=5 1,0=1 1,1=7 2,0=2 2,1=3", "index=False"},
		{"", parquetOf(t, struct{ A, B int }{5, 9}, struct{ A, B int }{7, 8}), image, ""},

		{"", "2 / 3 / 2 / 1 / 2 / 3 / 4 / inf / 6", byThree, "2×3 in the format of Perseus"},
		{"", "3 / 2 / 1 / 2 / 1 / 2 / 3 / -1", "in: 0,0,0=1 0,0,1=2 1,0,0=3 1,0,1=-1", "-1 is a value here"},
		{"--header no", "2 / 1 / 1 / 7", "in: 0,0=2 1,0=1 2,0=1 3,0=7", ""},
		{"", "2 / 2 / 2 / 7", "in: 0,0=2 1,0=2 2,0=2 3,0=7", "would have 4 values and not 1"},

		{"", "5,9 / , / 7,8", "in: 0,0=5 0,1=9 1,0=NaN 1,1=NaN 2,0=7 2,1=8", "leave the line empty"},
		{"", `5 / "" / 7`, "in: 0,0=5 1,0=NaN 2,0=7", "leave the line empty"},
		{"", "5,9 / 7,8 /  / 1,2 / 3,4 / , / ", twice, ""},
		{"", "5,9\r\r\n7,8\r\r\n", image, ""},
		{"", "5,9\r\r\n7,8\r\r\n\r\r\n1,2\r\r\n3,4\r\r", twice, ""},
		{"", "5,9\r7,8\r\r1,2\r3,4\r", twice, ""},
	} {
		byteByByte := NewFiles(iotest.OneByteReader(strings.NewReader(asLines(c.text))), "in")
		for _, files := range []*Files{saved(t, "in", c.text), byteByByte} {
			frames, notes, err := told(firstSeries(t, files, "", "--format grid "+c.flags))
			if files == byteByByte { // A stream has no name, and only its first two rows decide on notes.
				c.want, c.note, notes = strings.Replace(c.want, "in:", ":", 1), "", ""
			}
			if frames != c.want || err != nil || !strings.Contains(notes, c.note) || c.note == "" && notes != "" {
				t.Errorf("%.60q with %q: got %q, the notes %q and %v\nwant %q and %q", c.text, c.flags, frames, notes, err, c.want, c.note)
			}
		}
	}
	_, _, err := told(firstSeries(t, saved(t, "in", "2 / -2 / 1 / 5 / 6"), "", "--format grid"))
	wantRefusal(t, err, "periodic")
}

func TestFramesThatCouldGoMissing(t *testing.T) {
	first, second := array("C", "2, 2", 0, 1, 1, 0), array("F", "2, 2", 0, 2, 2, 0)
	rows := array("C", "1, 3", 5, 6, 1) + array("C", "2, 3", 5, 6, 2, 6, 7, 3)
	for _, c := range []struct{ graph, flags, name, text, want, note string }{
		{"", "--format matrix", "in", first + second + first, "in: 0–1=1 | : 0–1=2 | : 0–1=1", ""},
		{"", "--format matrix", "in", gzipOf(t, first+second), "in: 0–1=1 | : 0–1=2", ""},
		{"", "", "in", first + second, "in: 0 1 0–1=1 | : 0 1 0–1=2", ""},
		{"", "--columns u,v,w", "in", rows, "in: 5 6 5–6=1 | : 5 6 7 5–6=2 6–7=3", ""},
		{"", "--format grid", "in", array("C", "1, 1", 4) + array("C", "2, 1, 1", 5, 6), "in: 0,0=4 | : 0,0=5 | : 0,0=6", ""},
		{"0 1", "", "in", array("C", "2,", 1, 2) + array("C", "2,", 3, 4), "in: 0=1 1=2 | : 0=3 1=4", ""},
		{"", "--format grid", "in", array("C", "1, 1, 1", 4, 5), ": 0,0=4", "left 8 bytes after the array unread"},

		{"", "", "in.zip", zipped("1.csv", "a,b,1", "2.csv", "a,b,2", ".ipynb_checkpoints/1.csv", "a,b,9"), "1.csv: a b a–b=1 | 2.csv: a b a–b=2", ""},
		{"", "", "in.zip", zipped(".data/1.csv", "a,b,1", ".data/2.csv", "a,b,2", ".data/.git/HEAD", "x"), "1.csv: a b a–b=1 | 2.csv: a b a–b=2", ""},

		{"", "--format matrix", "in", ",1,2 / 1,, / 2,, /  / ,5, / 5,, / ,,", ": 0–1=1 0–2=2 1–2=NaN | : 0–1=5 0–2=NaN 1–2=NaN", ""},
		{"", "--format matrix", "in", ",1,2 / ,,3 / ,, / 0,4,5 / ,, / 4,0,6 / 5,6,0", ": 0–1=1 0–2=2 1–2=3 | : 0–1=4 0–2=5 1–2=6", ""},
		{"a b", "", "in", "a,b / 1,2 / , / 3,4 / ,", ": a=1 b=2 | : a=3 b=4", "passed over 1 row of only empty cells"},
		{"A B", "", "in", parquetOf(t, []struct{ A, B *int }{{new(1), new(2)}, {}}...), ": A=1 B=2 | :", "kept the last value"},
		{"0,1 / 1,0", "--format matrix", "in", "1,0 / 5,6", ": 1=5 0=6", "if those are the numbers of its rows, sort the columns"},
	} {
		frames, notes, err := told(firstSeries(t, saved(t, c.name, c.text), c.graph, c.flags))
		if frames != c.want || err != nil || !strings.Contains(notes, c.note) || strings.Contains(notes, "makes one frame") {
			t.Errorf("%.60q with %q: got %q, the notes %q and %v\nwant %q and %q", c.text, c.flags, frames, notes, err, c.want, c.note)
		}
	}
	_, _, err := load(streamed(strings.NewReader(first+second)), Options{}, nil)
	wantRefusal(t, err, "several arrays")
	_, _, err = told(firstSeries(t, saved(t, "in", first+second[:len(second)-1]), "", "--format matrix"))
	wantRefusal(t, err, "frame 1: the file ends before this frame does")
	_, _, err = told(firstSeries(t, saved(t, "in", ",a,b,c / a,0,1,2 / b,1,0,3 / c,2,3,0 / c,2,3,0 / a,0,1,2 / b,1,0,3"), "", "--format matrix"))
	wantRefusal(t, err, "give both in one order")
}

func TestLongIntegersOfAnArrayStayApart(t *testing.T) {
	for kind, want := range map[string]string{"<i8": "-9223372036854775807", ">i8": "-9223372036854775807", "<u8": "9223372036854775809"} {
		for _, order := range []string{"C", "F"} {
			var byteOrder binary.ByteOrder = binary.LittleEndian
			if kind[0] == '>' {
				byteOrder = binary.BigEndian
			}
			file, _ := binary.Append([]byte(strings.Replace(array(order, "1, 3"), "<f8", kind, 1)), byteOrder, []uint64{1<<60 + 1, 1<<63 + 1, 2})
			result, _, err := load(streamed(bytes.NewReader(file)), Options{Columns: "u,v,w"}, nil)
			if err != nil {
				t.Fatal(err)
			}
			if names := result.Filtration.Names; !slices.Contains(names, "1152921504606846977") || !slices.Contains(names, want) {
				t.Errorf("%s in %s order gave the names %q", kind, order, names)
			}
		}
	}
}

// styledWorkbook has one sheet of rows, whose cells may have the style 1, a date, and 2, which is [h]:mm:ss.
func styledWorkbook(t *testing.T, properties string, rows ...string) string {
	return zipOf(t, map[string]string{
		"xl/workbook.xml":            `<workbook><sheets><sheet name="Calls" id="a"/></sheets>` + properties + `</workbook>`,
		"xl/_rels/workbook.xml.rels": `<all><r Id="a" Type="worksheet" Target="sheet.xml"/><r Type="styles" Target="styles.xml"/></all>`,
		"xl/styles.xml":              `<styleSheet><cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="46"/></cellXfs></styleSheet>`,
		"xl/sheet.xml":               "<worksheet><sheetData><row>" + strings.Join(rows, "</row><row>") + "</row></sheetData></worksheet>",
	})
}

func textCells(texts ...string) string {
	return `<c t="str"><v>` + strings.Join(texts, `</v></c><c t="str"><v>`) + "</v></c>"
}

func TestADurationKeepsItsOwnUnit(t *testing.T) {
	const start, ninetyMinutes = `<c s="1"><v>25570</v></c>`, `<c s="2"><v>0.0625</v></c>`
	const want = "86400: +a +b +c +d +a–b +c–d; 91800: -a–b -c–d -a -b -c -d"
	for header, plain := range map[string]string{"duration (h)": "1.5", "duration (min)": "90", "duration [µs]": "5.4e9", "duration": "5400"} {
		book := styledWorkbook(t, "", textCells("u", "v", "start", header),
			textCells("a", "b")+start+ninetyMinutes, textCells("c", "d")+start+"<c><v>"+plain+"</v></c>")
		for _, o := range []Options{{}, {Decimal: "comma"}} {
			result, _, err := load(streamed(strings.NewReader(book)), o, nil)
			if err != nil {
				t.Fatal(err)
			} else if got := spell(result.Filtration); got != want {
				t.Errorf("under %q: got %s", header, got)
			}
		}
	}
	for header, unit := range map[string]string{"duration (h)": "hours", "duration": "seconds"} {
		if notes := noted(mustLoad(t, "u,v,start,"+header+" / a,b,2024-01-01,2", "").Notes); !strings.Contains(notes, "are taken as "+unit) {
			t.Errorf("under %q the notes are %q", header, notes)
		}
	}
}

// arrowSchema is what Arrow's Go library wrote for the columns u, a text; s, ms, us and ns, durations in those
// units; t, a timestamp; and n, an integer.
const arrowSchema = "" +
	"/////6gBAAAQAAAAAAAKAAwACgAJAAQACgAAABAAAAAAAQQACAAIAAAABAAIAAAABAAAAAcAAABQAQAADAEAAOQAAAC4AAAAfAAAADwAAAAEAAAA3P7/" +
	"/xAAAAAYAAAAAAAAAhwAAAAAAAAACAAMAAgABwAIAAAAAAAAAUAAAAABAAAAbgAAABD///8QAAAAGAAAAAAAAAokAAAAAAAAAAgADAAKAAQACAAAAAgA" +
	"AAAAAAIAAwAAAFVUQwABAAAAdAAAAEz///8QAAAAEAAAAAAAABIQAAAAAAAAAHr///8AAAMAAgAAAG5zAAAQABQAEAAPAA4ACAAAAAQAEAAAABAAAAAQ" +
	"AAAAAAASARAAAAAAAAAAsv///wAAAgACAAAAdXMAAKz///8QAAAAEAAAAAAAABIMAAAAAAAAAJz///8CAAAAbXMAAND///8QAAAAGAAAAAAAABIYAAAA" +
	"AAAAAAAABgAIAAYABgAAAAAAAAABAAAAcwAAABAAFAAQAAAADwAIAAAABAAQAAAAEAAAABQAAAAAAAAFEAAAAAAAAAAEAAQABAAAAAEAAAB1AAAA"

func TestDurationsOfArrow(t *testing.T) {
	type call struct {
		U            string    `parquet:"u"`
		V            int64     `parquet:"n"`
		Start        time.Time `parquet:"t"`
		Seconds      int64     `parquet:"s"`
		Milliseconds int64     `parquet:"ms"`
		Microseconds int64     `parquet:"us"`
		Nanoseconds  int64     `parquet:"ns"`
	}
	read := func(schema, column string) (*Result, error) {
		var file bytes.Buffer
		if err := parquet.Write(&file, []call{{"a", 7, time.Unix(0, 0), 5400, 5400e3, 5400e6, 5400e9}}, parquet.KeyValueMetadata("ARROW:schema", schema)); err != nil {
			t.Fatal(err)
		}
		result, _, err := load(streamed(&file), Options{Columns: "u=u,v=n,start=t,duration=" + column}, nil)
		return result, err
	}
	for _, column := range []string{"s", "ms", "us", "ns"} {
		if result, err := read(arrowSchema, column); err != nil {
			t.Error(err)
		} else if got := spell(result.Filtration); got != "0: +7 +a +7–a; 5400: -7–a -7 -a" || strings.Contains(noted(result.Notes), "plain numbers") {
			t.Errorf("the column %s gave %s, and the notes %q", column, got, noted(result.Notes))
		}
	}
	for _, damaged := range []string{"", "?", arrowSchema[:100]} {
		_, err := read(damaged, "us")
		wantRefusal(t, err, "damaged")
	}
}

func TestFormulasThatWereNeverComputed(t *testing.T) {
	const onLoad, zero, empty = `<calcPr fullCalcOnLoad="1"/>`, "<c><f>1+1</f><v>0</v></c>", "<c><f>1+1</f><v/></c>"
	const one = "<c><v>1</v></c>"
	for _, c := range []struct {
		flags string
		rows  []string
	}{
		{"", []string{textCells("u", "v", "w"), textCells("a", "b") + zero}},
		{"--skip-incomplete", []string{textCells("u", "v", "w"), textCells("a", "c") + one, textCells("a", "b") + empty}},
		{"", []string{textCells("u", "v", "w"), textCells("a") + zero + one}},
		{"", []string{textCells("u", "v", "start", "end"), textCells("a", "b") + one + zero}},
		{"--format matrix", []string{one + zero, empty + one}},
	} {
		_, _, err := load(streamed(strings.NewReader(styledWorkbook(t, onLoad, c.rows...))), flagged(t, Options{}, c.flags), nil)
		wantRefusal(t, err, "has not been computed")
	}
	computed := styledWorkbook(t, `<calcPr calcId="1"/>`, textCells("u", "v", "w"), textCells("a", "b")+zero)
	if result, _, err := load(streamed(strings.NewReader(computed)), Options{}, nil); err != nil || spell(result.Filtration) != "0: +a +b +a–b" {
		t.Errorf("a formula that came to 0 gave %v and %v", result, err)
	}
}

func TestPajekCountsTimeInWholeSteps(t *testing.T) {
	const always = "*Vertices 2 / 1 a [1-4] / 2 b [1-2,3,4] / "
	for edges, want := range map[string]string{
		"*Edges / 1 2 1 [1-2] / 1 2 1 [3-4]": "1: +a +b +a–b; 4: -a–b -a -b",
		"*Arcs / 2 1 1 [3-4] / 1 2 1 [1-2]":  "1: +a +b +a–b; 4: -a–b -a -b",
		"*Edges / 1 2 1 [1,3-4]":             "1: +a +b +a–b -a–b; 3: +a–b; 4: -a–b -a -b",
		"*Edges / 1 2 1 [1-1.5]":             "1: +a +b +a–b; 1.5: -a–b; 2: -b; 3: +b -b; 4: +b -a -b",
	} {
		if got := spell(mustLoad(t, always+edges, "").Filtration); got != want {
			t.Errorf("%s: got %s, want %s", edges, got, want)
		}
	}
}

func TestPointsSideBySideAreRefused(t *testing.T) {
	for _, text := range []string{
		"time,x1,y1,x2,y2 / 0,0,0,3,4 / 1,0,0,3,5",
		"frame,nose_x,nose_y,tail_x,tail_y / 0,0,0,3,4 / 1,0,0,3,5",
		"time,x1,y1,z1,x2,y2,z2 / 0,0,0,0,3,4,0 / 1,0,0,0,3,5,0",
	} {
		for _, flags := range []string{"--format points --radius 9", "--radius 9"} {
			_, _, err := load(piped(text), flagged(t, Options{}, flags), nil)
			wantRefusal(t, err, "several points side by side")
			_, _, err = told(firstSeries(t, saved(t, "in", text), "", flags))
			wantRefusal(t, err, "several points side by side")
		}
	}
	if got := spell(mustLoad(t, "t,id,x,y,x_err,y_err / 0,a,0,0,1,1", "--radius 1").Filtration); got != "0: +a -a" {
		t.Errorf("a point with its errors gave %s", got)
	}
}

func TestADamagedPreambleIsRefused(t *testing.T) {
	const mark = "\x93VINESTORE"
	for text, want := range map[string]string{
		mark + `{"index": 1`:         "does not end",
		mark + `{"index": -1} / 1,2`: "is damaged",
		mark + `{"names": ["a"]} / ` + array("C", "2, 2", 0, 1, 1, 0): "gives 1 name",
	} {
		_, _, err := told(firstSeries(t, saved(t, "in", text), "", "--format matrix"))
		wantRefusal(t, err, want)
	}
}

func TestRandomCellsAreReadOrRefused(t *testing.T) {
	const mark = "\x93VINESTORE"
	var (
		r         = rand.New(rand.NewPCG(1, 1))
		cells     = []string{"", "", "0", "1", "2", "3", "2", "-2", "1.5", "inf", "a", "V1", `""`, "~1", `~"2"`, "~", "NA", "#FORMULA!", "frame", "u", "v", "x1", "y1", "x", "y"}
		preambles = []string{"", "", mark + "{}\n", mark + `{"index":1}` + "\n", mark + `{"index":3,"labels":["a"]}` + "\n", mark + `{"numbered":true}` + "\n"}
		lineEnds  = []string{"\n", "\n", "\n", "\n", "\r\r\n", "\r", "\n\n"}
		readings  = [][2]string{
			{"", "--format grid"}, {"", "--format grid --header yes"}, {"", "--format matrix"}, {"0 1", ""}, {"", ""},
			{"", "--format matrix --time-axis 0"}, {"", "--format signals --window 2"}, {"", "--format signals --window 2 --columns _,t"},
			{"", "--format points"}, {"", "--box 2 --header yes"}, {"", "--columns frame,x..."},
		}
	)
	read := 0
	for range 2000 {
		text, width, kinds := preambles[r.IntN(len(preambles))], 1+r.IntN(6), 7+r.IntN(len(cells)-6)
		for range r.IntN(8) {
			row := make([]string, width)
			if r.IntN(9) == 0 {
				row = make([]string, r.IntN(5))
			}
			for i := range row {
				row[i] = cells[r.IntN(kinds)]
			}
			text += strings.Join(row, ",") + lineEnds[r.IntN(len(lineEnds))]
		}
		how := readings[r.IntN(len(readings))]
		_, _, seriesErr := told(firstSeries(t, NewFiles(strings.NewReader(text), "in"), how[0], how[1]))
		_, _, err := load(streamed(strings.NewReader(text)), Options{Radius: []string{"", "1"}[r.IntN(2)]}, nil)
		for _, err := range []error{seriesErr, err} {
			if err == nil {
				read++
			} else if !errors.Is(err, engine.ErrInvalid) {
				t.Fatalf("%q with %q: %v", text, how, err)
			}
		}
	}
	if read == 0 {
		t.Error("every table was refused")
	}
}
