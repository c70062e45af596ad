package input

import (
	"strings"
	"testing"
)

// outcome returns the notes or the error of an import, and whether it worked.
func outcome(t *testing.T, text, flags string) (string, bool) {
	t.Helper()
	flags, isSeries := strings.CutPrefix(flags, "--frames")
	if isSeries {
		_, notes, err := told(firstSeries(t, saved(t, "in", text), "", flags))
		return notes + said(err), err == nil
	}
	result, _, err := load(piped(text), flagged(t, Options{}, flags), nil)
	if err != nil {
		return said(err), false
	}
	return noted(result.Notes), true
}

// Each hint names all that must change, and with those changes the file is read and the hint is gone.
func TestHintsLeadToNoRefusal(t *testing.T) {
	const years, timed = "source,target,weight,year / a,b,1,2020", "a b {'weight': 2, 'time': 5}"
	for _, c := range []struct{ text, flags, hint, followed string }{
		{years, "", "t=year with --window W or --bin W", "--columns u=source,v=target,t=year --window 1"},
		{years, "--format edges --descending", "--bin W without --descending and --format", "--columns u=source,v=target,t=year --bin 1"},
		{timed, "--descending", "--window without --descending reads", "--window 1"},
		{timed, "--frames", `--bin reads "time"`, "--frames --bin 1"},
		{timed, "--window 1", "--format edges without --window takes", "--format edges"},
		{timed, "--frames --bin 1", "--format edges without --bin takes", "--frames --format edges"},
		{"a b {'when': 5}", "", "t=NAME with --window", "--columns t=when --window 1"},
		{gexf("", timedWeights), "--frames --bin 1", "--frames without --bin makes", "--frames"},
		{yEd("", "Oslo", "Rome"), "--frames", "--columns id=id", "--frames --columns id=id"},
		{"a b c / b c / c d e f", "--columns u,v,w", "--format adjlist without --columns", "--format adjlist"},
		{"frame,u,v / mon,a,b", "--frames", "--combine sum would", "--frames --combine sum"},
		{"frame,u,v / 1,a,b", "--frames", "--bin would", "--frames --bin 1"},
		{"t,u,v / 1700000000,a,b", "--frames --window 3mo", "pass --bin 3mo in its place", "--frames --bin 3mo"},
		{"t,u,v / 2020,a,b / 2023,a,b", "--frames --bin 1y", "January 1970; if they count months or years, give --bin as a plain number", "--frames --bin 1"},
		{"t,u,v / 2020,a,b / 2023,a,b", "--bin 1y --window 1d", "give --bin as a plain number", "--bin 1 --window 1d"},
		{"t,u,v / 20240131,a,b", "--bin 1mo", "--date-order ymd", "--bin 1mo --date-order ymd"},
	} {
		if first, _ := outcome(t, c.text, c.flags); !strings.Contains(first, c.hint) {
			t.Errorf("%q with %q lacks %q: %s", c.text, c.flags, c.hint, first)
		}
		if next, ok := outcome(t, c.text, c.followed); !ok || strings.Contains(next, c.hint) {
			t.Errorf("%q with %q: %s", c.text, c.followed, next)
		}
	}
}
