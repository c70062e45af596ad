package plot

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample/sampletest"
	"github.com/vinestore/vinestore/store"
)

func (p picture) mustNotSay(t *testing.T, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if strings.Contains(strings.Join(p.texts, " "), phrase) {
			t.Errorf("the plot says %q, in %q", phrase, p.texts)
		}
	}
}

func TestAnAxisIsNamedForItsLabels(t *testing.T) {
	const april15 = 1081987200
	every := func(first, step int) func(int) string {
		return func(i int) string { return strconv.Itoa(first + i*step) }
	}
	months := func(i int) string {
		return time.Date(2020, time.Month(i+1), 1, 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
	}
	for name, c := range map[string]struct {
		clock  sample.Clock
		frames int
		label  func(int) string
		want   string
	}{
		"numbers":      {sample.Clock{}, 3, every(0, 1), "frame: 0 1 2"},
		"words":        {sample.Clock{}, 2, func(i int) string { return []string{"mon", "tue"}[i] }, ": mon tue"},
		"no unit":      {sample.Clock{Bins: true}, 2, every(april15, day), "time: 1081987200 1082073600"},
		"no bins":      {sample.Clock{Seconds: true}, 2, every(april15, day), ": 1081987200 1082073600"},
		"a few days":   {sample.Clock{Bins: true, Seconds: true}, 2, every(april15, day), "time (UTC): 2004-04-15 2004-04-16"},
		"many days":    {sample.Clock{Bins: true, Seconds: true}, 120, every(april15, day), "time (UTC): 2004-05 2004-06 2004-07 2004-08"},
		"from a start": {sample.Clock{Bins: true, Seconds: true}, 2, every(hour, hour), "time (s): 3600 7200"},
		"milliseconds": {sample.Clock{Bins: true, Seconds: true}, 2, every(1000*april15, day), "time (s): 1081987200000 1081987286400"},
		"batches":      {sample.Clock{Seconds: true}, 2, func(i int) string { return "t=" + every(april15, hour)(i) }, "time (UTC): 2004-04-15 2004-04-15 01:00:00"},
		"months":       {sample.Clock{}, 60, months, "time (UTC): 2020 2021 2022 2023 2024"},
		"uneven":       {sample.Clock{}, 17, func(i int) string { return months(i * i) }, "time (UTC): 2020-01-01 2020-10-01 2023-01-01 2026-10-01 2032-01-01 2038-10-01"},
		"signals":      {sample.Clock{Signals: true}, 3, every(0, 5), "start of window: 0 5 10"},
	} {
		var moments []sample.Moment
		for i := range c.frames {
			moments = append(moments, sample.Moment{Version: int64(i), Frame: float64(i), Label: c.label(i)})
		}
		line := subject{clock: c.clock}.timeline(sample.Frames, moments)
		x := line.axis(400)
		got := x.label + ":"
		for _, tick := range x.ticks {
			got += " " + tick.Label
		}
		if got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
		if name == "many days" && math.Abs(x.ticks[0].Value-line.places()[16]) > 1e-9 {
			t.Errorf("1 May lies at %g, and its frame at %g", x.ticks[0].Value, line.places()[16])
		}
	}
}

func TestStripsAreNamedByTheirCreators(t *testing.T) {
	long := strings.Repeat("long ", 200)
	series := store.Series{Graph: sampletest.Ring("a", "b", "<i>c</i>", long, "e", "f")}
	pitAtC, pitAtLong := sampletest.Values(0, 9, 1, 2, 8, 7), sampletest.Values(0, 9, 3, 2, 8, 7)
	for want, frames := range map[string][]store.SeriesFrame{
		": creator <i>c</i>":                         {pitAtC, sampletest.Values(0, 9, 1.5, 2, 8, 7)},
		": creator <i>c</i>, the most frequent of 2": {pitAtC, pitAtC, pitAtLong},
		"…, the most frequent of 2":                  {pitAtC, pitAtLong, pitAtLong},
	} {
		p := look(t, sampletest.Series(t, sampletest.NewStore(t), "pits", series, frames...), Options{Kind: "vines"})
		name := slices.IndexFunc(p.texts, func(text string) bool { return strings.HasPrefix(text, "vine ") })
		if name < 0 || !strings.HasSuffix(p.texts[name], want) || textStyle(smallText).Width(p.texts[name]) > 400 {
			t.Errorf("got %q, want a name that fits and ends in %q", p.texts, want)
		}
	}
	squares := sampletest.Squares(t, sampletest.NewStore(t), "squares", store.Series{Filled: true}, 6, 7)
	look(t, squares, Options{Kind: "vines", Dim: 1}).mustSay(t, ": creator a – d")
}

func TestABarThatNeverChangesGetsNoStrip(t *testing.T) {
	p := look(t, passes(t, 50, 60, 55), Options{Kind: "vines", Dim: -1})
	p.mustSay(t, "creator =1+1", "2 vines never change, and are left out.")
	p.mustNotSay(t, "∞", "Showing")

	// The bars that stay have values which the moments between frames could round.
	p = look(t, sampletest.Squares(t, sampletest.NewStore(t), "squares", store.Series{Filled: true}, 6, 7), Options{Kind: "vines", Dim: -1})
	p.mustSay(t, "9 vines never change")

	p = look(t, passes(t, 50, 50), Options{Kind: "vines", Dim: -1})
	p.mustSay(t, "creator a", "creator =1+1")
	p.mustNotSay(t, "left out")
}

func TestCoincidingBarsAreMarked(t *testing.T) {
	var list []string
	for i := range 120 {
		list = append(list, fmt.Sprint("i v", i))
	}
	crowded := events(t, strings.Join(list, ";"), append(make([]float64, 119), 1)...)
	darkest := shade(dimColor(0), -0.5)
	for _, kind := range []string{"diagram", "lengths"} {
		p := look(t, crowded, Options{Kind: kind, MaxBars: 2})
		p.mustSay(t, "1 bar 2–9 10–99 100–999")
		p.mustNotSay(t, "Showing", "1,000")
		if n := p.paths(fmt.Sprintf("fill:#%02X%02X%02X", darkest.R, darkest.G, darkest.B)); n != 2 {
			t.Errorf("%s: got %d marks for hundreds of bars, want one and that of the legend", kind, n)
		}
		look(t, crowded, Options{Kind: kind, MaxBars: 1}).mustSay(t, "Showing 119 of 120 bars")
		look(t, events(t, fourTypes), Options{Kind: kind}).mustNotSay(t, "1 bar")
	}
}

func TestSmallCountsDifferBesideLargeOnes(t *testing.T) {
	for _, top := range []float64{3, 6, 7, 30, 500, 1e6} {
		h, palette := heatmap{counts: true, top: top}, heatPalette()
		for count := 0.0; count < 3; count++ {
			if low, high := int(grey(palette[h.shade(count)])), int(grey(palette[h.shade(count+1)])); high-low < 256/16 {
				t.Errorf("up to %g: %g and the next count have the greys %d and %d", top, count, low, high)
			}
		}
		for _, tick := range h.keyTicks(120) {
			if got := grouped(int64(math.Round(h.amountAt(tick.Value)))); got != tick.Label {
				t.Errorf("up to %g: the key has the colour of %s at the tick %s", top, got, tick.Label)
			}
		}
	}
}

func TestNotesCanNameKeywords(t *testing.T) {
	s := sampletest.NewStore(t)
	for want, c := range map[string]struct {
		d    *store.Dataset
		kind string
	}{
		`kind="lengths"`:           {events(t, "i a; d a; i a; d a", 0, 1, 1000, 1001), "diagram"},
		"infinite= sets":           {sampletest.Comings(t, s, "comings"), "change"},
		"import_frames(fill=True)": {sampletest.Squares(t, s, "unfilled", store.Series{}, 6, 7).Filled(), "vines"},
	} {
		p := look(t, c.d, Options{Kind: c.kind, Dim: -1, Keywords: true})
		p.mustSay(t, want)
		p.mustNotSay(t, "--")
	}
}
