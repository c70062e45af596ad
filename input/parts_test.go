package input

import (
	"strings"
	"testing"
)

type partEdge struct {
	Source, Target string
	Weight         int32
}

func TestParquetPartsAreOneTable(t *testing.T) {
	ab, bc := parquetOf(t, partEdge{"a", "b", 1}), parquetOf(t, struct {
		Weight         float64
		Target, Source string
	}{3, "c", "b"})
	folder := folderOf(t, "part-00000-c000.snappy.parquet", ab, "part-00001-c000.snappy.parquet", parquetOf[partEdge](t), "part-00002", bc,
		"_SUCCESS", "", "_metadata", "?", ".part-00000-c000.snappy.parquet.crc", "?", "_temporary/0/x", "?")
	if result, err := Load(t.Context(), folder, Options{}); err != nil || spell(result.Filtration) != "0: +a +b +c; 1: +a–b; 3: +b–c" {
		t.Errorf("got %v and %v", result, err)
	}
	folder = folderOf(t, "time=1970-01-01 00%3A01%3A00/0.parquet", ab, "time=__HIVE_DEFAULT_PARTITION__/0.parquet", bc)
	result, err := Load(t.Context(), folder, Options{Window: "5", SkipIncomplete: true})
	if err != nil || spell(result.Filtration) != "60: +a +b +a–b; 65: -a–b -a -b" {
		t.Errorf("got %v and %v", result, err)
	}
	for want, members := range map[string][]string{
		`"2.parquet" has "U", "V"`:     {"1.parquet", ab, "2.parquet", parquetOf(t, struct{ U, V string }{"a", "b"})},
		"2.parquet: ":                  {"1.parquet", ab, "2.parquet", ab[:len(ab)-9]},
		"this is a folder, not a file": {"1.parquet", ab, "2.csv", "a,b"},
		"this is a folder":             {"1.parquet", ab, "_delta_log/0.json", "{}"},
	} {
		_, err := Load(t.Context(), folderOf(t, members...), Options{})
		wantRefusal(t, err, want)
	}
}

func TestParquetPartsInASeries(t *testing.T) {
	type framed struct{ Frame, U, V, Value int32 }
	type reading struct {
		Node  string
		Value int32
	}
	ab, bc := parquetOf(t, partEdge{"a", "b", 1}), parquetOf(t, partEdge{"b", "c", 3})
	for _, c := range []struct {
		graph      string
		members    []string
		want, note string
	}{
		{"", []string{"_SUCCESS", "", "a.parquet", parquetOf(t, framed{1, 7, 8, 1}, framed{0, 7, 8, 2}), "b.parquet", parquetOf(t, framed{1, 8, 9, 3})},
			"0: 7 8 7–8=2 | 1: 7 8 9 7–8=1 8–9=3", "were sorted"},
		{"", []string{"day=10/x.parquet", ab, "day=10/y.parquet", bc, "day=9/x.parquet", bc}, "9: b c b–c=3 | 10: a b c a–b=1 b–c=3", `"day" as t`},
		{pathGraph, []string{"day=1/part-00000.parquet", parquetOf(t, reading{"a", 4}), "day=2/part-00000.parquet", parquetOf(t, reading{"b", 5})}, "1: a=4 | 2: b=5", ""},
		{"", []string{"mon/part-00000.parquet", ab, "mon/part-00001.parquet", bc, "tue/part-00000.parquet", bc}, "mon: a b c a–b=1 b–c=3 | tue: b c b–c=3", ""},
		// Nothing shows that these are parts, so each is a frame.
		{"", []string{"1.parquet", ab, "2.parquet", bc}, "1.parquet: a b a–b=1 | 2.parquet: b c b–c=3", ""},
		{"", []string{"part-0.parquet", ab, "part-1.parquet", bc}, "part-0.parquet: a b a–b=1 | part-1.parquet: b c b–c=3", "an empty file _SUCCESS"},
		{"", []string{"1.csv", "a,b,1", "_SUCCESS", ""}, "1.csv: a b a–b=1", "passed over"},
	} {
		files, err := ListFiles(folderOf(t, c.members...))
		if err != nil {
			t.Fatal(err)
		}
		got, notes, err := told(firstSeries(t, files, c.graph, ""))
		if got != c.want || err != nil || !strings.Contains(notes, c.note) {
			t.Errorf("%s: got %q, the notes %q and %v; want %q", c.members[0], got, notes, err, c.want)
		}
	}
}

func TestWorkbookFoundThroughItsRelationships(t *testing.T) {
	book := zipOf(t, map[string]string{
		"_rels/.rels":              `<all><r Type="x/core-properties" Target="about.xml"/><r Type="x/officeDocument" Target="/book/main.xml"/></all>`,
		"about.xml":                "<about/>",
		"book/main.xml":            `<workbook><sheets><sheet name="One" id="a"/></sheets></workbook>`,
		"book/_rels/main.xml.rels": `<all><r Id="a" Type="worksheet" Target="../cells/one.xml"/></all>`,
		"cells/one.xml":            `<worksheet><sheetData><row><c t="str"><v>a</v></c><c t="str"><v>b</v></c><c><v>2</v></c></row></sheetData></worksheet>`,
	})
	if result, err := Load(t.Context(), savedAs(t, book), Options{}); err != nil || spell(result.Filtration) != "0: +a +b; 2: +a–b" {
		t.Errorf("got %v and %v", result, err)
	}
	if got, _, err := told(firstSeries(t, saved(t, "in", book), "", "")); got != "in: a b a–b=2" || err != nil {
		t.Errorf("as a series: got %q and %v", got, err)
	}
}
