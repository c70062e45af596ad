package input

import (
	"strings"
	"testing"
)

const asMatrices = "--format matrix"

var matrixCases = []seriesCase{
	{name: "mostly zeros", flags: asMatrices, text: "0 0 0 / 0 0 2 / 0 2 0", want: ": 0–1=0 0–2=0 1–2=2", note: "--zero absent"},
	{name: "zero is absent", flags: asMatrices + " --zero absent", text: "0 0 7 / 0 0 2 / 0 2 0", want: ": 0–1=NaN 0–2=7 1–2=2"},
	{name: "zero is no gap", flags: asMatrices + " --zero absent --missing keep", text: "0 0 NA / 0 0 2 / NA 2 0", want: ": 0–1=NaN 1–2=2"},
	{name: "zero in edges", flags: "--zero absent", text: "a,b,0", refusal: "--zero is for matrices"},
	{name: "an unknown zero", flags: asMatrices + " --zero sometimes", text: "0", refusal: "--zero takes"},
	{name: "both directions add up", flags: asMatrices + " --combine sum", text: "0 1 2 / 1 0 NA / 5 3 0", want: ": 0–1=2 0–2=7 1–2=3"},
	{name: "a mean without zeros", flags: asMatrices + " --combine mean --zero absent", text: "0 1 0 / 2 0 0 / 5 0 0", want: ": 0–1=1.5 0–2=5 1–2=NaN"},
	{name: "rows add up", flags: "--combine sum", text: "frame,u,v,value / 0,a,b,1 / 0,b,a,2 / 0,a,c,inf / 0,c,a,4 / 1,a,b,5", want: "0: a b c a–b=3 a–c=4 | 1: a b a–b=5", note: "1 repeated pair"},
	{name: "rows in bins", flags: "--combine max --bin 10", text: "t,u,v,w / 0,a,b,1 / 3,b,a,2", want: "0: a b a–b=2"},
	{name: "a sum too large", flags: "--combine sum", text: "a,b,1e308 / a,b,1e308", refusal: "add up to more than"},
	{name: "an unknown rule", flags: "--combine median", text: "a,b,1", refusal: "--combine takes"},
	{name: "births drift", flags: "--descending", text: "frame,u,v,value / 0,a,b,1 / 1,a,b,2", want: "0: a b a–b=1 | 1: a b a–b=2", note: "--vertices-at"},

	{name: "signals as matrices", flags: asMatrices, text: "1 2 3 / 4 5 6 / 7 8 9", want: ": 0–1=2 0–2=3 1–2=6", note: "--format signals"},
	{name: "signals as too few rows", flags: asMatrices, text: "a,b,c,d / 1,2,3,4", refusal: "--format signals"},
	{name: "signals in an array", flags: asMatrices, text: array("C", "1, 4", 1, 2, 3, 4), refusal: "--format signals"},
	{name: "a header that counts", flags: asMatrices, text: "0,1,2 / 0,5,6 / 5,0,7 / 6,7,0 / 0,1,2 / 0,2,2 / 2,0,2 / 2,2,0", want: ": 0–1=5 0–2=6 1–2=7 | : 0–1=2 0–2=2 1–2=2"},
	{name: "numbers for names", flags: asMatrices, text: ",30,10,20 / 30,0,1,2 / 10,1,0,3 / 20,2,3,0", want: ": 10–20=3 10–30=1 20–30=2"},
	{name: "directed under headers that count", flags: asMatrices, text: ",0,1,2 / 0,0,1,2 / 1,3,0,4 / 2,5,6,0 / ,0,1,2 / 0,0,7,7 / 1,8,0,7 / 2,8,8,0",
		want: ": 0–1=1 0–2=2 1–2=4 | : 0–1=7 0–2=7 1–2=7"},
	{name: "a title as of an image", flags: asMatrices, text: "P1 / 0 1 / 1 0 / P2 / 0 2 / 2 0", want: "P1: 0–1=1 | P2: 0–1=2"},
	{name: "a first row that counts", flags: asMatrices, text: "0,1,2 / 1,0,1 / 2,1,0", want: ": 0–1=1 0–2=2 1–2=1"},
	{name: "rolling correlations", flags: asMatrices, text: "date,,a,b / mon,a,, / mon,b,, / tue,a,1.0,0.5 / tue,b,0.5,1.0", want: "mon: a–b=NaN | tue: a–b=0.5"},
	{name: "rolling correlations without a format", text: ",,a,b,c,d / 0,a,,,, / 0,b,,,, / 0,c,,,, / 0,d,,,,", refusal: "for that, pass --format matrix"},
	{name: "rolling correlations by number", flags: asMatrices, text: ",,0,1,2 / 0,0,,, / 0,1,,, / 0,2,,, / 1,0,1,0.5,0.25 / 1,1,0.5,1,0.75 / 1,2,0.25,0.75,1",
		want: "0: 0–1=NaN 0–2=NaN 1–2=NaN | 1: 0–1=0.5 0–2=0.25 1–2=0.75"},
	{name: "condensed", flags: asMatrices, text: array("C", "1, 6", 1, 2, 3, 4, 5, 6), want: ": 0–1=1 0–2=2 0–3=3 1–2=4 1–3=5 2–3=6", note: "squareform"},
	{name: "one condensed frame", flags: asMatrices, text: array("C", "3,", 1, 2, 3), want: "in: 0–1=1 0–2=2 1–2=3"},
	{name: "condensed and square", flags: asMatrices + " --time-axis 1", text: array("C", "3, 3", 1, 4, 7, 2, 5, 8, 3, 6, 9), want: ": 0–1=1 0–2=2 1–2=3 | : 0–1=4 0–2=5 1–2=6 | : 0–1=7 0–2=8 1–2=9"},
	{name: "condensed text", flags: asMatrices + " --time-axis 0", text: "1,2,3 / 4,5,6", want: ": 0–1=1 0–2=2 1–2=3 | : 0–1=4 0–2=5 1–2=6"},
	{name: "a cube with time last", flags: asMatrices + " --time-axis -1", text: array("C", "2, 2, 2", 0, 0, 1, 2, 1, 2, 0, 0), want: ": 0–1=1 | : 0–1=2"},
	{name: "values with time last", graph: "a,b", flags: "--time-axis 1", text: array("C", "2, 2", 1, 2, 3, 4), want: ": a=1 b=3 | : a=2 b=4"},
}

func TestMatricesAndRepeats(t *testing.T) { runSeriesCases(t, matrixCases) }

func TestCondensedRowsOfAFile(t *testing.T) {
	frames, _, err := told(firstSeries(t, saved(t, "in", "1,2,3 / 4,5,6"), "", asMatrices))
	if want := ": 0–1=1 0–2=2 1–2=3 | : 0–1=4 0–2=5 1–2=6"; frames != want || err != nil {
		t.Errorf("got %q and %v, want %q", frames, err, want)
	}
}

func TestSteadyBirthsGetNoNote(t *testing.T) {
	for _, flags := range []string{"", "--descending --vertices-at 9"} {
		if _, notes, err := told(firstSeries(t, saved(t, "in", "frame,u,v,value / 0,a,b,1 / 1,a,b,2"), "", flags)); strings.Contains(notes, "drift") || err != nil {
			t.Errorf("%q gave the notes %q and %v", flags, notes, err)
		}
	}
}

func TestZerosAndRepeatsInOneGraph(t *testing.T) {
	const mtx = "%%MatrixMarket matrix "
	for _, c := range []struct{ text, flags, want string }{
		{"0,0,2 / 0,0,3 / 2,3,0", asMatrices + " --zero weight", "0: +0 +1 +2 +0–1; 2: +0–2; 3: +1–2"},
		{"0 / 0,0 / 2,3,0", "--zero weight", "0: +0 +1 +2 +0–1; 2: +0–2; 3: +1–2"},
		{"0 0 2 3 / 0 0 4 5 / 0 0 0 6 / 0 0 0 0", asMatrices + " --zero weight", "0: +0 +1 +2 +3 +0–1; 2: +0–2; 3: +0–3; 4: +1–2; 5: +1–3; 6: +2–3"},
		{mtx + "array real symmetric / 2 2 / 0 / 0 / 0", "--zero weight", "0: +1 +2 +1–2"},
		{mtx + "coordinate real general / 2 2 1 / 1 2 0", "--zero absent", "0: +1 +2"},
		{mtx + "coordinate real general / 2 2 2 / 1 2 3 / 2 1 3", "--combine sum", "0: +1 +2; 6: +1–2"},
		{"P1 / 1 2 / 2 3", "", "0: +1 +2 +3; 1: +1–2 +2–3"},
		{"0,1,2,3 / 0,5,0,0 / 5,0,0,0 / 0,0,0,7 / 0,0,7,0", "", "0: +0 +1 +2 +3; 5: +0–1; 7: +2–3"},
		{"0,3 / 3,0", asMatrices + " --combine sum", "0: +0 +1; 6: +0–1"},
		{"a,b / b,a / a,c", "--combine sum", "0: +a +b +c; 1: +a–c; 2: +a–b"},
		{"a,b,1 / b,a,2 / a,b,6", "--combine mean", "0: +a +b; 3: +a–b"},
		{"a,b,1 / b,a,2 / a,b,6", "--combine max", "0: +a +b; 6: +a–b"},
		{"a,b,1 / b,a,2 / a,b,6", "--combine min --descending", "1: +a +b +a–b"},
		{"a,b,1 / b,a,2 / a,b,6", "--combine first --descending", "6: +a +b +a–b"},
	} {
		if got := spell(mustLoad(t, c.text, c.flags).Filtration); got != c.want {
			t.Errorf("%q with %q gave %s, want %s", c.text, c.flags, got, c.want)
		}
	}
	_, _, err := load(piped("t,u,v / 0,a,b"), Options{Window: "1", Combine: "sum"}, nil)
	wantRefusal(t, err, "--combine is for weighted pairs")
}

func TestAppendedRepeatsAreCombined(t *testing.T) {
	prior := &Prior{Filtration: mustLoad(t, "a,b,1 / a,b,2", "--combine sum").Filtration}
	result, _, err := load(piped("b,a,4 / b,c,1"), Options{Combine: "sum"}, prior)
	if want := "0: +a +b +c; 1: +b–c; 7: +a–b"; err != nil || spell(result.Filtration) != want {
		t.Errorf("got %v and %v, want %s", result, err, want)
	}
	_, _, err = load(piped("b,a,4"), Options{Combine: "mean"}, prior)
	wantRefusal(t, err, "keeps only their mean")
}
