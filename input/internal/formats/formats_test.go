package formats

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/option"
	"github.com/vinestore/vinestore/input/internal/source"
)

// The tests of package input take each format, with its faults, all the way to a filtration.

func piped(text string) *source.File {
	return source.NewFile(strings.NewReader(strings.ReplaceAll(text, " / ", "\n")), "in", -1)
}

func TestEachFormatIsRecognised(t *testing.T) {
	files := map[string]string{
		"events": "i a / i b / i a b", "contacts": "t,u,v / 1,a,b", "intervals": "u,v,start,end / a,b,1,2", "edges": "a b 1",
		"changes": "u,v,op / a,b,+", "points": "t,id,x,y / 0,a,0,0 / 0,b,1,1", "matrix": ",a,b / a,0,1 / b,1,0",
		"konect": "% sym unweighted / a b", "dimacs": "p edge 2 1 / e 1 2",
		"mtx":      "%%MatrixMarket matrix coordinate pattern symmetric / 2 2 1 / 2 1",
		"graphml":  `<graphml><graph><edge source="a" target="b"/></graph></graphml>`,
		"gexf":     `<gexf><graph><edges><edge source="a" target="b"/></edges></graph></gexf>`,
		"gml":      "graph [ / node [ id 1 ] / node [ id 2 ] / edge [ source 1 target 2 ] / ]",
		"pajek":    "*Vertices 2 / *Edges / 1 2",
		"edgelist": "a b {'weight': 2}", "adjlist": "#x.py / # GMT now / #  / a b / b", "lgl": "# a / b / # b",
	}
	for _, name := range Names() {
		if name == option.Grid || name == option.Signals {
			continue
		}
		rows, err := Read(t.Context(), piped(files[name]), option.Options{})
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if rows.Options.Format != name || len(rows.Names.List) != 2 || rows.Len() == 0 {
			t.Errorf("%s was read as %s, with the names %q", name, rows.Options.Format, rows.Names.List)
		}
	}
}

func TestABadWeightLeavesTheShapeReadable(t *testing.T) {
	rows, err := Read(t.Context(), piped("u,v,w / a,b,1 / b,c,heavy / c,d,"), option.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if len(rows.Spans) != 3 || message.LineOf(rows.WeightErr) != 3 || rows.Weightless {
		t.Errorf("got %d spans and the error %v", len(rows.Spans), rows.WeightErr)
	}
}

func TestRowsAndNotesCanBeTakenAsTheyCome(t *testing.T) {
	r := NewReader(t.Context(), piped("when,from,to / 1,a,b / 2,b,b / 3,b,c"), option.Options{})
	var times []float64
	var notes message.Notes
	r.AfterRow = func() error {
		for _, s := range r.Spans {
			times = append(times, s.Start)
		}
		r.Spans, notes = r.Spans[:0], append(notes, r.TakeNotes()...)
		return nil
	}
	if err := r.ReadAll(); err != nil || !slices.Equal(times, []float64{1, 3}) {
		t.Fatalf("got the times %v and %v", times, err)
	}
	if got := fmt.Sprint(notes.Texts(), r.TakeNotes().Texts()); got != `[read "when" as t, "from" as u and "to" as v] [skipped 1 self loop]` {
		t.Errorf("got the notes %s", got)
	}
}
