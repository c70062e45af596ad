package input

import (
	"strings"
	"testing"
)

const asSignals = "--format signals --window 3"

var signalCases = []seriesCase{
	{name: "names", flags: asSignals, text: "c,a,b / 1,3,1 / 2,2,3 / 3,1,2 / 4,0,9", want: "0: a–b=1.5 a–c=2 b–c=0.5 | 1: a–b=1.79241 a–c=2 b–c=0.207594",
		note: "read 4 rows of 3 signals, in 2 windows"},
	{name: "no names", flags: asSignals, text: "1.5 1 / 2.5 3 / 3.5 2", want: "0: 0–1=0.5"},
	{name: "a step", flags: "--format signals --window 2 --step 3", text: "a,b / 0,0 / 1,1 / 9,9 / 0,1 / 1,0 / 5,5", want: "0: a–b=0 | 3: a–b=2", note: "no window holds the last 1 row"},
	{name: "dates", flags: asSignals, text: "a,when,b / 1,2024-01-01,1 / 2,2024-01-02,3 / 3,2024-01-03,2", want: "2024-01-01: a–b=0.5"},
	{name: "dates without a header", flags: asSignals, text: "2024-01-01,1,1 / 2024-01-02,2,3 / 2024-01-03,3,2", want: "2024-01-01: 0–1=0.5"},
	{name: "an index and times", flags: asSignals, text: ",time (s),a,b / 0,2.5,1,1 / 1,5,2,3 / 2,7.5,3,2", want: "2.5: a–b=0.5"},
	{name: "an index and numbers", flags: asSignals, text: ",0,1 / 0,1,1 / 1,2,3 / 2,3,2", want: "0: 0–1=0.5"},
	{name: "numbers", flags: asSignals, text: "0,1,2 / 1,1,1 / 2,3,2 / 3,2,3", want: "0: 0–1=0.5 0–2=0 1–2=0.5", note: "--header no"},
	{name: "names of rows from R", flags: asSignals, text: `"a" "b" / "1" 1 1 / "2" 2 3 / "3" 3 2`, want: "1: a–b=0.5"},
	{name: "a title", flags: asSignals, text: "Recording /  / a,b, / 1,1, / 2,3, / 3,2,", want: "0: a–b=0.5"},
	{name: "a comment", flags: asSignals, text: "# a b / 1 1 / 2 3 / 3 2", want: "0: a–b=0.5", note: "from the comment"},
	{name: "a signal called T", flags: asSignals, text: "T,V / 1,1 / 3,2 / 2,3", want: "0: T–V=0.5"},
	{name: "a column of words", flags: asSignals, text: "a,task,b / 1,rest,1 / 2,rest,3 / 3,tap,2", want: "0: a–b=0.5", note: `left "task" unread`},
	{name: "roles by position", flags: asSignals + " --columns t,_", text: "TR,WM,a,b / 7,0,1,1 / 8,5,2,3 / 9,1,3,2", want: "7: a–b=0.5"},
	{name: "roles by header", flags: asSignals + " --columns frame=TR", text: "a,TR,b / 1,7,1 / 2,8,3 / 3,9,2", want: "7: a–b=0.5"},
	{name: "other roles", flags: asSignals + " --columns u,v", text: "a,b / 1,1", refusal: "takes t for the labels"},
	{name: "numbers of sensors", flags: asSignals, text: "773,767,717 / 1.5,1,1 / 2.5,3,2 / 3.5,2,3", refusal: "--header yes or --header no"},
	{name: "a header of numbers", flags: asSignals + " --header yes", text: "773,767 / 1.5,1 / 2.5,3 / 3.5,2", want: "0: 767–773=0.5"},
	{name: "constant, and gaps", flags: "--format signals --window 2", text: "a,b,c / 1,1,NA / 1,2,1 / 3,1,2 / ,, / 1,1,1 / ,,",
		want: "0: a–b=NaN a–c=NaN b–c=NaN | 1: a–b=2 a–c=0 b–c=2 | 2: a–b=NaN a–c=NaN b–c=NaN | 3: a–b=NaN a–c=NaN b–c=NaN", note: "in 3 windows a signal is constant or has a gap"},
	{name: "a bad sample", flags: "--format signals --window 2", text: "a,b / 0,0 / 1,1 / 2,x", want: "0: a–b=0", refusal: `line 4, column 2: "x" is not a number`},
	{name: "a short row", flags: asSignals, text: "a,b,c / 0,0,0 / 1,1", refusal: "line 3 has 2 columns"},
	{name: "too few rows", flags: asSignals, text: "a,b / 0,0", refusal: "1 row of 2 signals, and a --window takes 3 rows"},
	{name: "one signal", flags: asSignals, text: "a / 0", refusal: "a correlation takes two"},
	{name: "a name twice", flags: asSignals, text: "a,a / 1,1 / 2,3 / 3,2", refusal: `"a"`},
	{name: "no window", flags: "--format signals", text: "a,b", refusal: "signals need --window N"},
	{name: "a duration", flags: "--format signals --window 1h", text: "a,b", refusal: "whole number of rows"},
	{name: "no step", flags: asSignals + " --step 0", text: "a,b", refusal: "--step takes"},
	{name: "a window alone", flags: "--window 3", text: "a,b", refusal: "pass --format signals"},
	{name: "a step alone", flags: "--step 3", text: "a,b", refusal: "--step needs --format signals"},

	{name: "T×n", flags: asSignals, text: array("C", "3, 2", 1, 1, 2, 3, 3, 2), want: "0: 0–1=0.5"},
	{name: "n×T", flags: asSignals + " --time-axis 1", text: array("C", "2, 3", 1, 2, 3, 1, 3, 2), want: "0: 0–1=0.5"},
	{name: "n×T by mistake", flags: asSignals, text: array("C", "2, 3", 1, 2, 3, 1, 3, 2), refusal: "--time-axis 1"},
	{name: "an infinite sample", flags: asSignals, text: array("C", "1, 2", 1, inf), refusal: "signal 1 is not finite in row 0"},
	{name: "trials", flags: asSignals, text: array("C", "1, 1, 2", 1, 1), refusal: "signals are T×n"},
	{name: "a third axis in text", flags: asSignals + " --time-axis 2", text: "a,b", refusal: "--time-axis is 0 if"},
	{name: "a row for each signal", flags: asSignals + " --time-axis 1", text: "name,2024-01-01,2024-01-02,2024-01-03 / b,1,2,3 / a,1,3,2", want: "2024-01-01: a–b=0.5"},
	{name: "bare rows of signals", flags: asSignals + " --time-axis -1", text: "1.5 2.5 3.5 / 1 3 2", want: "0: 0–1=0.5"},
	{name: "dates on top", flags: asSignals, text: "name,2024-01-01,2024-01-02 / b,1,2", refusal: "--time-axis 1"},
	{name: "units", flags: asSignals, text: "Leads,, / time,a,b / s,mV,mV / 5,1,1 / 6,2,3 / 7,3,2", want: "5: a–b=0.5", note: "1 row of long names or units"},
	{name: "no format", text: "a,b,c,d,e,f / 1,2,3,4,5,6", refusal: "--format signals --window N"},
}

func TestSignals(t *testing.T) { runSeriesCases(t, signalCases) }

func TestEachFileOfSignalsIsARecording(t *testing.T) {
	files := saved(t, "run1", "a,b,c / 1,1,3 / 2,3,2 / 3,2,1", "run2", "c,b,a / 1,1,1 / 2,3,2 / 3,2,3")
	frames, _, err := told(firstSeries(t, files, "", asSignals))
	if want := "run1:0: a–b=0.5 a–c=2 b–c=1.5 | run2:0: a–b=0.5 a–c=0 b–c=0.5"; frames != want || err != nil {
		t.Errorf("got %q and %v, want %q", frames, err, want)
	}
}

func TestASignalThatOnlyRisesGetsANote(t *testing.T) {
	frames, notes, err := told(firstSeries(t, saved(t, "in", "TR,a / 1,1 / 2,2 / 3,3 / 4,4"), "", "--format signals --window 4"))
	if frames != "0: TR–a=0" || !strings.Contains(notes, "--columns t") || err != nil {
		t.Errorf("got %q, the notes %q and %v", frames, notes, err)
	}
}
