package input

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestSeriesInCalendarBins(t *testing.T) {
	for _, c := range []struct{ flags, text, last, want, refusal string }{
		{flags: "--bin 1mo", text: "t,u,v / 2024-02-29 23:59:59.99999,a,b / 2024-01-31,a,b / 2024-04-01T00:30+01:00,a,b / 2024-05-01,a,b",
			want: "2024-01-01: a b a–b=1 | 2024-02-01: a b a–b=1 | 2024-03-01: a b a–b=1 | 2024-04-01: | 2024-05-01: a b a–b=1"},
		{flags: "--bin 3mo", text: "t,u,v / -0.5,a,b / 0,a,b / 1,a,b", want: "1969-10-01: a b a–b=1 | 1970-01-01: a b a–b=2"},
		{flags: "--bin 10y", text: "u,v,start,end / a,b,1899-12-31,1910-01-01", want: "1890-01-01: a b a–b=1 | 1900-01-01: a b a–b=1 | 1910-01-01: a b a–b=1"},
		{flags: "--bin 1y", last: "1970-01-01", text: "t,u,v / 100000000,a,b", want: "1971-01-01: | 1972-01-01: | 1973-01-01: a b a–b=1"},
		{flags: "--bin 1mo", last: "2023-12-01", text: "t,u,v / 2024-02-10,a,b", want: "2024-01-01: | 2024-02-01: a b a–b=1"},
		{flags: "--bin 1mo", text: "t,u,v / 1700000000000,a,b", refusal: "if they are milliseconds"},
		{flags: "--bin 1mo", text: "u,v,start,end / a,b,0,1e300", refusal: "outside the years"},
		{flags: "--bin 2mo --overlap 0.5", text: "t,u,v / 0,a,b", refusal: "take no --overlap"},
		{flags: "--bin 1.5y", text: "t,u,v / 0,a,b", refusal: "whole months or years"},
		{flags: "--bin 0mo", text: "t,u,v / 0,a,b", refusal: "above 0"},
		{flags: "--window 1mo", text: "t,u,v / 0,a,b", refusal: "differ in length"},
	} {
		r, err := firstSeries(t, saved(t, "in", c.text), "", c.flags)
		if c.last != "" && err == nil {
			r.Close()
			r, err = MoreSeries(t.Context(), saved(t, "in", c.text), r.Series(), r.Options(), c.last)
		}
		frames, _, err := told(r, err)
		if c.refusal != "" {
			wantRefusal(t, err, c.refusal)
		} else if frames != c.want || err != nil {
			t.Errorf("%s on %q: got %q and %v, want %q", c.flags, c.text, frames, err, c.want)
		}
	}
}

// One edge for each contact, so that its life follows from its own bin: from the start of that
// bin to the middle of the next, but from the middle of the first, and to the end of the last.
func TestZigzagInCalendarBins(t *testing.T) {
	random := rand.New(rand.NewPCG(24, 11))
	for width, months := range map[string]int{"1mo": 1, "3mo": 3, "5mo": 5, "1y": 12} {
		edges := []time.Time{time.Date(1965, time.January, 1, 0, 0, 0, 0, time.UTC)} // 12 × 1965 is a multiple of each width.
		const count = 100
		for range count + 1 {
			edges = append(edges, edges[len(edges)-1].AddDate(0, months, 0))
		}
		start := func(bin int) int64 { return edges[bin].Unix() }
		middle := func(bin int) int64 { return (start(bin) + start(bin+1)) / 2 }
		var rows []string
		want := map[string][2]float64{}
		for bin := range count {
			when := []int64{start(bin), start(bin+1) - 1, start(bin) + random.Int64N(28*86400)}[bin%3]
			rows = append(rows, fmt.Sprintf("%d,a,v%d", when, bin))
			want[fmt.Sprint("a–v", bin)] = [2]float64{float64(max(start(bin), middle(0))), float64(min(middle(bin+1), start(count)))}
		}
		o := Options{Bin: width, Columns: "t,u,v"}
		whole, _, err := load(piped(strings.Join(rows, "\n")), o, nil)
		if err != nil {
			t.Fatal(err)
		}
		f := whole.Filtration
		for i, e := range f.Events {
			if life, isEdge := want[f.Cell(e).String()]; isEdge && (e.Delete && f.Values[i] != life[1] || !e.Delete && f.Values[i] != life[0]) {
				t.Fatalf("%s: %v has an event at %.0f, and should live on %.0f", width, f.Cell(e), f.Values[i], life)
			}
		}
		if len(f.Events) != 4*count+2 {
			t.Fatalf("%s: %d events", width, len(f.Events))
		}
		part, _, err := load(piped(strings.Join(rows[30:60], "\n")), o, nil)
		if err != nil {
			t.Fatal(err)
		}
		joined, _, err := load(piped(strings.Join(slices.Concat(rows[:30], rows[60:]), "\n")), o, &Prior{Filtration: part.Filtration})
		if err != nil || spell(joined.Filtration) != spell(f) {
			t.Errorf("%s: appending differs from one import, or %v", width, err)
		}
	}
}

func TestBatchesOfCalendarMonths(t *testing.T) {
	var got []string
	for batch, err := range Batches(t.Context(), piped("t,u,v / -1,a,b / 0,a,b / 2678399,a,c / 7776000,a,b"), Options{Window: "1"}, "1mo") {
		if err != nil {
			t.Fatal(err)
		}
		got = append(got, fmt.Sprint(batch.Label, " ", len(batch.Hashes)))
	}
	if want := []string{"1969-12-01 1", "1970-01-01 2", "1970-04-01 1"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	var last error
	for _, last = range Batches(t.Context(), piped("i a / i b"), Options{}, "1y") {
	}
	wantRefusal(t, last, "a number of events")
}

func TestMillisecondsUnderADuration(t *testing.T) {
	const doubt, near = "look like milliseconds or finer; a duration takes them as seconds, so give --bin as", "t,u,v\n1700000000000,a,b\n1700000007200,a,b\n"
	if _, notes, err := told(firstSeries(t, saved(t, "in", near), "", "--bin 1h")); err != nil || !strings.Contains(notes, doubt) {
		t.Errorf("got the notes %q and %v", notes, err)
	}
	if _, notes, err := told(firstSeries(t, saved(t, "in", near), "", "--bin 3600000")); err != nil || notes != "" {
		t.Errorf("got the notes %q and %v", notes, err)
	}
	if notes := noted(mustLoad(t, near, "--bin 1h").Notes); !strings.Contains(notes, doubt) {
		t.Errorf("a zigzag has the notes %q", notes)
	}
	// No gap is past the limit, but all together are, so a file is refused before its first frame.
	_, err := firstSeries(t, saved(t, "in", near+"1703000000000,a,b\n1706000000000,a,b"), "", "--bin 1h")
	wantRefusal(t, err, doubt)
	_, _, err = told(firstSeries(t, NewFiles(strings.NewReader(near+"1800000000000,a,b"), "in"), "", "--bin 1h"))
	wantRefusal(t, err, doubt)
}
