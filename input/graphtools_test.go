package input

import (
	"strings"
	"testing"
)

func yEd(keys, first, second string) string {
	node := func(id, label string) string {
		return `<node id="` + id + `"><data key="g"><y:ShapeNode><y:Fill/><y:NodeLabel/><y:NodeLabel>` + label +
			`<y:LabelModel><y:Smart/></y:LabelModel></y:NodeLabel><y:NodeLabel>later</y:NodeLabel></y:ShapeNode></data></node>`
	}
	return graphML(keys + `<key for="node" id="g" yfiles.type="nodegraphics"/><graph>` + node("n0", first) + node("n1", second) + `<edge source="n0" target="n1"/></graph>`)
}

func slice(when, body string) string { return `<graph mode="slice" ` + when + `>` + body + `</graph>` }

const (
	sliceOfAB = `<nodes><node id="a"/><node id="b"/></nodes><edges><edge source="a" target="b" weight="2"/></edges>`
	sliceOfBC = `<nodes><node id="b"/><node id="c"/></nodes><edges><edge source="b" target="c" weight="3"/></edges>`
)

func TestWhatGraphToolsWrite(t *testing.T) {
	const byIDs = "0: +n0 +n1; 1: +n0–n1"
	for _, c := range []struct{ text, flags, want, note string }{
		{graphML(`<key id="w" for="edge" attr.name="weight" attr.type="boolean"><default>true</default></key><graph>` + threeNodes +
			`<edge source="a" target="b"><data key="w">False</data></edge><edge source="b" target="c"/></graph>`), "", "0: +a +b +c +a–b; 1: +b–c", ""},
		{"a b {'weight': True}", "", "0: +a +b; 1: +a–b", ""},
		{yEd("", "New\n York", "Rome"), "", `0: +New York +Rome; 1: +New York–Rome`, "--columns id=id keeps"},
		{yEd("", "Oslo", ""), "--columns id=label", "0: +Oslo +later; 1: +Oslo–later", ""},
		{yEd("", "Oslo", "Rome"), "--columns id=id", byIDs, ""},
		{yEd("", "Oslo", "Oslo"), "", byIDs, "by their ids"},
		{yEd(`<key id="l" for="node" attr.name="label"/>`, "Oslo", "Rome"), "", "0: +Oslo +Rome; 1: +Oslo–Rome", ""},
		{gexf(`mode="slice" timestamp="7"`, sliceOfAB), "", "0: +a +b; 2: +a–b", "with --window its edges are contacts"},
		{gexf(`mode="slice" timestamp="7"`, sliceOfAB), "--window 2", "7: +a +b +a–b; 9: -a–b -a -b", ""},
		{gexf(`mode="slice" start="7" end="8"`, sliceOfAB), "", "0: +a +b; 2: +a–b", "with --format intervals"},
		{gexf(`mode="slice" start="7" end="8"`, sliceOfAB), "--format intervals", "7: +a +b +a–b; 8: -a–b -a -b", ""},
		{"<gexf>" + slice(`timestamp="1"`, sliceOfAB) + slice(`timestamp="5"`, sliceOfBC) + "</gexf>", "--window 1",
			"1: +a +b +a–b; 2: -a–b -a -b; 5: +b +c +b–c; 6: -b–c -b -c", ""},
		{gexf("", `<edges><edge source="a" target="b"><slices><slice timestamp="3"/></slices></edge></edges>`), "--window 1", "3: +a +b +a–b; 4: -a–b -a -b", ""},
	} {
		result := mustLoad(t, c.text, c.flags)
		if got, notes := strings.ReplaceAll(spell(result.Filtration), `"`, ""), noted(result.Notes); got != c.want || !strings.Contains(notes, c.note) {
			t.Errorf("%s %s:\ngot  %s (%s)\nwant %s (%s)", c.text, c.flags, got, notes, c.want, c.note)
		}
	}
	_, _, err := load(piped("<gexf>"+slice(`timestamp="1"`, sliceOfAB)+"<graph/></gexf>"), Options{}, nil)
	wantRefusal(t, err, "a second graph")
}

func TestEachSliceIsAFrame(t *testing.T) {
	const want = "2024-01-01: a b a–b=2 | 2024-02-01: z | 2024-03-01: b c b–c=3"
	first, empty, last := slice(`timestamp="2024-01-01"`, sliceOfAB), slice(`timestamp="2024-02-01"`, `<nodes><node id="z"/></nodes>`), slice(`timestamp="2024-03-01"`, sliceOfBC)
	file := func(slices ...string) string { return "<gexf>" + strings.Join(slices, "") + "</gexf>" }
	for _, files := range []*Files{saved(t, "in", file(last, first, empty)), saved(t, "1", file(first), "2", file(empty), "3", file(last))} {
		if got, _, err := told(firstSeries(t, files, "", "")); got != want || err != nil {
			t.Errorf("got %q and %v", got, err)
		}
	}
	got, _, err := told(firstSeries(t, saved(t, "1", file(last), "2", file(first)), "", "--bin 1mo"))
	if got != "2024-01-01: a b a–b=1 | 2024-02-01: | 2024-03-01: b c b–c=1" || err != nil {
		t.Errorf("in bins: got %q and %v", got, err)
	}
}

func FuzzSlicesAndDrawings(f *testing.F) {
	f.Add("<gexf>" + slice(`timestamp="1"`, sliceOfAB) + slice(`start="2" end="3"`, sliceOfBC+timedWeights) + "</gexf>")
	f.Add(yEd("", "Oslo", "Rome"))
	f.Fuzz(func(t *testing.T, text string) {
		_, _, err := load(piped(text), Options{}, nil)
		wantNoOtherFault(t, err)
		_, _, err = told(FirstSeries(t.Context(), NewFiles(strings.NewReader(text), "in"), nil, Options{}))
		wantNoOtherFault(t, err)
	})
}
