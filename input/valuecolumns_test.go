package input

import (
	"strings"
	"testing"
)

func TestColumnsOfValuesThatAreLeftOut(t *testing.T) {
	const places = "node,x,y,t0,t1 / a,9,9,1,2 / b,9,9,3,4 / c,9,9,5,6"
	for _, c := range []struct{ graph, flags, text, want, note string }{
		{pathGraph, "", "date,a,b,c,total / 2024-01-01,1,2,3,6", "2024-01-01: a=1 b=2 c=3", `left "total" of the values unread`},
		{pathGraph, "", "Mean,a,Grand Total,b,c,average / x,1,6,2,3,2", "x: a=1 b=2 c=3", `left "Grand Total" and "average" of`},
		{pathGraph, "", "total,c,b,a,day / 6,3,2,1,1", "1: a=1 b=2 c=3", `left "total"`},
		{"a total", "", "day,a,total / 1,2,3", "1: a=2 total=3", ""},
		{pathGraph, "--value-columns _=remark", "day,a,remark,b,c / 1,1,wet,2,3", "1: a=1 b=2 c=3", `left "remark"`},
		{unnamedPath, "--format matrix", "date,x,y,z,total / 1,1,2,3,6", "1: x=1 y=2 z=3", `left "total"`},
		{unnamedPath, "--format matrix", "x,y,z,total / 1,2,3,6", "1: y=2 z=3 total=6", "--value-columns _=total"},
		{unnamedPath, "--format matrix --value-columns _=total", "x,y,z,total / 1,2,3,6", ": x=1 y=2 z=3", `left "total"`},
		{unnamedPath, "--format matrix --value-columns _=n", "n,day,x,y,z / 7,1,1,2,3", "1: x=1 y=2 z=3", `left "n"`},

		{pathGraph, "", places, "x: a=9 b=9 c=9 | y: a=9 b=9 c=9 | t0: a=1 b=3 c=5 | t1: a=2 b=4 c=6",
			`made frames of the columns "x", "y", "t0", "t1"; to leave some out, name them as in --value-columns _=x,_=y`},
		{pathGraph, "--value-columns _=x,_=Y", places, "t0: a=1 b=3 c=5 | t1: a=2 b=4 c=6", `left "x", "y" unread`},
		{pathGraph, "", "node,population,2020,2021 / a,9,1,2", "population: a=9 | 2020: a=1 | 2021: a=2", "--value-columns _=population"},
		{"a b", "", "node,2020,2021 / a,1,2 / b,3,4", "2020: a=1 b=3 | 2021: a=2 b=4", ""},

		{unnamedPath, "--format matrix", "64,67,62 / 60,66,61", ": 64=60 67=66 62=61", `took line 1 ("64", "67", "62") for the names`},
		{unnamedPath, "--format matrix", "0,1,2 / 64,67,62 / 60,66,61", ": 0=64 1=67 2=62 | : 0=60 1=66 2=61", ""},
	} {
		first, err := firstSeries(t, saved(t, "in", c.text), c.graph, c.flags)
		got, notes, err := told(first, err)
		if got != c.want || err != nil || !strings.Contains(notes, c.note) || c.note == "" && notes != "" {
			t.Errorf("%q: got %q, the notes %q and %v\nwant %q and %q", c.text, got, notes, err, c.want, c.note)
		} else if again, _, err := told(MoreSeries(t.Context(), saved(t, "in", c.text), first.Series(), first.Options())); again != c.want || err != nil {
			t.Errorf("%q once more: got %q and %v", c.text, again, err)
		}
	}
}

func TestADiagramIsRecognised(t *testing.T) {
	const doubt = "looks like a persistence diagram"
	for text, doubted := range map[string]bool{
		"birth,death / 0,inf / 0,1.5": true, "0 inf / 0 1.5": true, ",Birth,Death / 0,1,4 / 1,2,3": true,
		"dim,birth,death / 0,0,inf / 1,2,3": true, "0 0 inf / 0 0 1.5 / 1 2 3": true,
		"u,v,w / 0,1,inf / 1,2,3": false, "0 1 / 1 2": false, "a inf / b c": false, "u,v,birth,death / a,b,0,1": false,
	} {
		result, _, err := load(piped(text), Options{}, nil)
		told := said(err)
		if err == nil {
			told = noted(result.Notes)
		}
		if strings.Contains(told, doubt) != doubted {
			t.Errorf("%q: %s", text, told)
		}
	}
}
