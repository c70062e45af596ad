package input

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/input/internal/option"
)

const (
	namedPath   = "b c NaN / a b 1"
	unnamedPath = "0 1 0 / 1 0 1 / 0 1 0"
)

func graphOf(t testing.TB, text string) (g engine.Graph, named bool) {
	t.Helper()
	o := Options{}
	if text == unnamedPath {
		o.Format = option.Matrix
	}
	rows, err := Read(t.Context(), piped(text), o)
	if err == nil {
		g, named, _, err = rows.Graph()
	}
	if err != nil {
		t.Fatal(err)
	}
	return g, named
}

// spellFrames writes frames as in "mon: a=1 b=2; tue: a=3", up to the first error.
func spellFrames(g *engine.Graph, fr *Frames, err error) (string, error) {
	var frames []string
	for err == nil {
		var frame engine.Frame
		if frame, err = fr.Next(); err != nil {
			break
		}
		text := frame.Label + ":"
		for i, value := range frame.Values {
			carrier := int32(i)
			if frame.Carriers != nil {
				carrier = frame.Carriers[i]
			}
			if g.OnEdges {
				text += fmt.Sprintf(" %s=%v", engine.Cell{U: g.Names[g.Edges[carrier][0]], V: g.Names[g.Edges[carrier][1]]}, value)
			} else {
				text += fmt.Sprintf(" %s=%v", g.Names[carrier], value)
			}
		}
		frames = append(frames, text)
	}
	return strings.Join(frames, "; "), err
}

func spellMoreFrames(text string, g *engine.Graph, o Options) (string, error) {
	fr, err := MoreFrames(piped(text), g, o)
	return spellFrames(g, fr, err)
}

// valueFiles holds files of values, the frames that they yield, and any error after those.
var valueFiles = []struct{ graph, text, flags, want, fault string }{
	{namedPath, "c,A,b / 3,1,2 / 6,4,5", "", ": a=1 b=2 c=3; : a=4 b=5 c=6", ""},
	{namedPath, "Cases by week /  / Week;a;b;c / 03/01/2005;1,250;2,5;3", "", "03/01/2005: a=1.25 b=2.5 c=3", ""},
	{namedPath, "a b c date / 1 2 3 2024-01-02 10:00", "", "2024-01-02 10:00: a=1 b=2 c=3", ""},
	{namedPath, "# a b c / 1 2 3", "", ": a=1 b=2 c=3", ""},
	{namedPath, "a,a,b,c / x,1,2,3", "", "x: a=1 b=2 c=3", ""},
	{"1 2", "2.0,1.0 / 2,1", "", ": 1=1 2=2", ""},
	{unnamedPath, "70,9,8 / 1,2,3", "", ": 70=1 9=2 8=3", ""},
	{unnamedPath, "Speeds,,, / ,z,y,x / mon,1,2,3", "", "mon: z=1 y=2 x=3", ""},
	{unnamedPath, "frame,u,value / 0,2,3 / 0,1,2 / 0,0,1", "", "0: 2=3 1=2 0=1", ""},
	{namedPath, "frame,u,value / 1,a,1 / 1,b,2 / 1.0,c,3 / 1,a,1 / 2,c,4", "", "1: a=1 b=2 c=3; 2: c=4", ""},
	{namedPath, "day,node,cases / x,a,1 / x,b,2 / x,c,3", "", "x: a=1 b=2 c=3", ""},
	{namedPath, "N,W,D / 1,a,x / 2,b,x / 3,c,x", "--value-columns frame=D,u=W,value=N", "x: a=1 b=2 c=3", ""},
	{namedPath, "N,W,D / 1,a,x / 2,b,x / 3,c,x", "--value-columns value,u,frame", "x: a=1 b=2 c=3", ""},
	{namedPath, "frame u v value / x b a 1 / x a a 7 / x b c 2 / y a b 3", "", "x: a–b=1 b–c=2; y: a–b=3", ""},
	{namedPath, "time,a,b,c / 0,1,2,3 / 1,2,,1 / 2,NaN,NA,", "", "0: a=1 b=2 c=3; 1: a=2 c=1; 2:", ""},
	{"a b", "frame,u,value / 0,a,1 / 0,b,2 / 1,a,NA / 1,b,3", "", "0: a=1 b=2; 1: b=3", ""},
	{namedPath, ",time,a,b,c / 0,0.0,1,2,3", "", "0.0: a=1 b=2 c=3", ""},
	{unnamedPath, ",time,x,y,z / 0,0.5,1,2,3", "", "0.5: x=1 y=2 z=3", ""},
	{namedPath, `"a" "b" "c" / "mon" 1 2 3`, "", "mon: a=1 b=2 c=3", ""},
	{"a b", `"frame" "u" "value" / "1" 0 "a" 1 / "2" 0 "b" 2`, "", "0: a=1 b=2", ""},
	{namedPath, "time,a,z,b,c,y / 0,1,2,3,4,5", "", "0: a=1 b=3 c=4 z=2 y=5", ""},
	{"a b", "frame,u,value / 0,z,3 / 0,a,1 / 0,b,2 / 1,z,4", "", "0: z=3 a=1 b=2; 1: z=4", ""},

	{namedPath, "", "", "", "no header"},
	{namedPath, "1,2,3 / 4,5,6", "", "", "line 1 names no vertex"},
	{namedPath, "a,b / 1,2", "", "", `none for the vertex "c"`},
	{namedPath, "a,b,z / 1,2,3", "", "", `line 1, column 3: the graph has no vertex "z"`},
	{namedPath, "a,b,c / 1,NA,3", "", "", "with --frames in place of --values"},
	{namedPath, "frame,u,value / 0,a,1 / 0,b,1 / 1,a,2 / 1,b,2", "", "", "with --frames in place of --values"},
	{namedPath, "a,b,c,b / 1,2,3,4", "", "", "second column"},
	{namedPath, "a,b,c / 1,2,3 / 1,2", "", ": a=1 b=2 c=3", "line 3, column 3"},
	{namedPath, "a,b,c / 1,2,3 / 1,2,3,5", "", ": a=1 b=2 c=3", "line 3, column 4"},
	{namedPath, "t,a,b,c / 0,1,2,3 / Total,1,2,3", "", "0: a=1 b=2 c=3", "totals"},
	{namedPath, "t,a,b,c / 0,1,2,3 / #1,1,2,3", "", "0: a=1 b=2 c=3", "--comment none"},
	{unnamedPath, "0.5,1,2 / 1,2,3", "", "", "starts with a header"},
	{"0 1 / 1 2", "what,ever,else / 0,1,2 / 1,2,3", "", "", "line 1 names no vertex"},
	{unnamedPath, "date,x,y / 1,2,3", "", "", "2 columns of values"},
	{namedPath, "frame,u,value / 0,a,1 / 1,a,2 / 0,b,1", "", "", "sort the file by frame"},
	{namedPath, "frame,u,value / 0,a,1 / 0,a,2", "", "", "second, different value"},
	{"a b", "frame,u,value / 0,a,1 / 0,b,2 / 1,a,3 / 1,z,4", "", "0: a=1 b=2", `line 5, column 2: the graph has no vertex "z"`},
	{"a b", "frame,u,value / 0,a,1 / 0,b,2 / 1,z,4", "", "0: a=1 b=2", "line 4, column 2"},
	{"a b", "frame,u,value / x,a,1 / x,b,2 / y,a,3 / x,a,4", "", "x: a=1 b=2; y: a=3", "line 5, column 1"},
	{"a b", "frame,u,value / 2,a,1 / 2,b,2 / 1,a,3", "", "2: a=1 b=2", "frame 1 comes after frame 2"},
	{namedPath, "frame,u,v,value / 0,a,c,1", "", "", `no edge "a–c"`},
}

func TestFrames(t *testing.T) {
	for _, c := range valueFiles {
		t.Run(c.text, func(t *testing.T) {
			g, named := graphOf(t, c.graph)
			o := flagged(t, Options{}, c.flags)
			fr, err := FirstFrames(piped(c.text), &g, named, o)
			got, err := spellFrames(&g, fr, err)
			if got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
			if c.fault != "" {
				wantRefusal(t, err, c.fault)
			} else if again, againErr := spellMoreFrames(c.text, &g, o); !errors.Is(err, io.EOF) || !errors.Is(againErr, io.EOF) || again != got {
				t.Errorf("ended with %v, and as more frames gave %q and %v", err, again, againErr)
			}
		})
	}
}

func TestNotesOnValues(t *testing.T) {
	for text, want := range map[string]string{
		"a,b / 1,2 / ,3 / NA,":                   "kept the last value in 3 gaps",
		"a,b,z / 1,2,3":                          `the graph does not name "z"`,
		"z,a,b / 1,2,3":                          `took the column "z" for labels`,
		"frame,u,value,note / 0,a,1,x / 0,b,1,y": `left "note" of the values unread`,
	} {
		g, named := graphOf(t, "a b")
		fr, err := FirstFrames(piped(text), &g, named, Options{})
		if _, err := spellFrames(&g, fr, err); !errors.Is(err, io.EOF) || !strings.Contains(noted(fr.Notes()), want) {
			t.Errorf("%q gave %v", text, err)
		}
	}
}

func TestMoreFramesMayLeaveValuesOut(t *testing.T) {
	g, _ := graphOf(t, namedPath)
	for text, want := range map[string]string{
		"c,a / 1,2":                 ": a=2 c=1 EOF",
		"who,a / x,2":               "x: a=2 EOF",
		"z,a / 1,2":                 `the graph has no vertex "z"`,
		"frame,u,v,value / 0,a,b,1": "it has values on edges",
	} {
		if got, err := spellMoreFrames(text, &g, Options{}); !strings.Contains(fmt.Sprint(got, " ", err), want) {
			t.Errorf("%q gave %q and %v", text, got, err)
		}
	}
}

// A stalledPipe fails the test if it is asked for more than it has.
type stalledPipe struct{ t *testing.T }

func (p stalledPipe) Read([]byte) (int, error) {
	p.t.Error("waited for input that has not arrived")
	return 0, io.EOF
}

func stalling(t *testing.T, text string) *File {
	return streamed(io.MultiReader(iotest.OneByteReader(strings.NewReader(text)), stalledPipe{t}))
}

func TestFramesDoNotWait(t *testing.T) {
	for _, text := range []string{"a b\n1.125 2\n", "a;b\r1,125e0;2\r", "frame,u,value\n0,a,1.125\n0,b,2\n1,a,3\n"} {
		g, named := graphOf(t, "a b")
		fr, err := FirstFrames(stalling(t, text), &g, named, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if frame, err := fr.Next(); err != nil || !slices.Equal(frame.Values, []float64{1.125, 2}) {
			t.Errorf("%q gave %v and %v", text, frame, err)
		}
	}
}

func TestSwitchesDoNotWait(t *testing.T) {
	for _, text := range []string{"7\n", "7\r", "# go\n 7 \r\n"} {
		if got, err := NewSwitches(stalling(t, text)).Next(); err != nil || !slices.Equal(got, []int32{7}) {
			t.Errorf("%q gave %v and %v", text, got, err)
		}
	}
	s := NewSwitches(streamed(io.MultiReader(strings.NewReader("1\n2\n\n3"), stalledPipe{t})))
	if got, err := s.Next(); err != nil || !slices.Equal(got, []int32{1, 2}) {
		t.Errorf("before an unfinished line came %v and %v", got, err)
	}
}

// switchFiles holds files of switches, each position with its line, and the error at the end.
var switchFiles = []struct{ text, want, fault string }{
	{"", "", ""},
	{"1\n2\r\n3\r4", "1@1 2@2 3@3 4@4 ", ""},
	{"\ufeffposition\n\n1\n\n2\n\n3\n4\n# c\n \"5\" \n6.0, # d\n2147483647\n", "1@3 2@5 3@7 4@8 5@10 6@11 2147483647@12 ", ""},
	{"1\nx\n2\n", "1@1 ", `line 2 holds "x"`},
	{"1\n-1\n", "1@1 ", "line 2"},
	{"1\n#REF!\n", "1@1 ", "line 2"},
	{"2147483648\n", "", "line 1"},
	{"1 2\n", "", "line 1"},
	{"1,0\n", "", "line 1"},
	{"1;2\n", "", "line 1"},
	{"1.000\n", "", "line 1"},
}

func spellSwitches(source io.Reader) (text string, err error) {
	s, item := NewSwitches(streamed(source)), int64(0)
	for err == nil {
		var batch []int32
		batch, err = s.Next()
		for _, position := range batch {
			text += fmt.Sprintf("%d@%d ", position, s.Line(item))
			item++
		}
	}
	return text, err
}

func TestSwitches(t *testing.T) {
	for _, c := range switchFiles {
		for _, source := range []io.Reader{strings.NewReader(c.text), iotest.OneByteReader(strings.NewReader(c.text))} {
			if got, err := spellSwitches(source); got != c.want || !strings.Contains(err.Error(), cmp.Or(c.fault, "EOF")) {
				t.Errorf("%q gave %q and %v", c.text, got, err)
			}
		}
	}
	s := NewSwitches(piped(strings.Repeat("12345\n", 100_000)))
	if n, err := allSwitches(s); n != 100_000 || !errors.Is(err, io.EOF) || s.Line(99_999) != 100_000 {
		t.Errorf("a long file gave %d positions, and %v", n, err)
	}
}
