package plot

import (
	"bytes"
	"cmp"
	"context"
	"encoding/base64"
	"encoding/xml"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample/sampletest"
	"github.com/vinestore/vinestore/store"
)

const fourTypes = "i a; i b; i a b; d a b; i a b; d a b; d b; d a"

func events(t *testing.T, list string, values ...float64) *store.Dataset {
	return sampletest.Import(t, sampletest.NewStore(t), "events", sampletest.Filtration(list, values...))
}

// waves sweeps a ring of n vertices, after change has had its way with the graph.
func waves(t *testing.T, n, frames int, change func(*store.Graph)) *store.Dataset {
	var names []string
	for i := range n {
		names = append(names, strconv.Itoa(i))
	}
	g := sampletest.Ring(names...)
	change(&g)
	return sampletest.Sweep(t, sampletest.NewStore(t), "waves", g, frames, func(frame int) store.Frame {
		f := store.Frame{Label: fmt.Sprintf("week %d", frame)}
		for i := range n {
			f.Values = append(f.Values, 10*math.Sin(float64(i*i)+float64(frame)/5))
		}
		return f
	})
}

func plain(*store.Graph) {}

func render(t *testing.T, d *store.Dataset, o Options) []byte {
	t.Helper()
	var out bytes.Buffer
	o.Format = cmp.Or(o.Format, "svg")
	if err := Write(t.Context(), &out, d, o); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

// A picture is what an XML parser finds in an SVG plot.
type picture struct {
	texts []string
	// x is where each text starts.
	x map[string]float64
	// styles holds the style of each path.
	styles []string
	// lines holds, by colour, the heights of the corners of the first line.
	lines  map[string][]float64
	images []image.Image
}

var (
	imageData = regexp.MustCompile(`base64,[^"]*`)
	notFinite = regexp.MustCompile(`.*(NaN|Inf([^i]|$)).*`)
	lineStyle = regexp.MustCompile(`^fill:none;stroke:(#\w+)`)
	height    = regexp.MustCompile(`,([-.\d]+)`)
)

func look(t *testing.T, d *store.Dataset, o Options) picture {
	t.Helper()
	svg := render(t, d, o)
	if found := notFinite.Find(imageData.ReplaceAll(svg, nil)); found != nil {
		t.Fatalf("a coordinate is not finite: %s", found)
	}
	p := picture{x: map[string]float64{}, lines: map[string][]float64{}}
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return p
		}
		if start, ok := token.(xml.StartElement); ok && start.Name.Local != "svg" && start.Name.Local != "g" {
			err = p.add(decoder, start)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
}

func (p *picture) add(decoder *xml.Decoder, start xml.StartElement) error {
	var element struct {
		X     float64 `xml:"x,attr"`
		Style string  `xml:"style,attr"`
		Path  string  `xml:"d,attr"`
		Link  string  `xml:"href,attr"`
		Text  string  `xml:",chardata"`
	}
	err := decoder.DecodeElement(&element, &start)
	switch start.Name.Local {
	case "text":
		p.texts, p.x[element.Text] = append(p.texts, element.Text), element.X
	case "path":
		p.styles = append(p.styles, element.Style)
		if m := lineStyle.FindStringSubmatch(element.Style); m != nil && p.lines[m[1]] == nil {
			for _, y := range height.FindAllStringSubmatch(element.Path, -1) {
				number, _ := strconv.ParseFloat(y[1], 64)
				p.lines[m[1]] = append(p.lines[m[1]], number)
			}
		}
	case "image":
		img, err := png.Decode(base64.NewDecoder(base64.StdEncoding, strings.NewReader(strings.TrimPrefix(element.Link, "data:image/png;base64,"))))
		p.images = append(p.images, img)
		return err
	default:
		return fmt.Errorf("the plot holds an element %q", start.Name.Local)
	}
	return err
}

func (p picture) mustSay(t *testing.T, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(strings.Join(p.texts, " "), phrase) {
			t.Errorf("the plot does not say %q, only %q", phrase, p.texts)
		}
	}
}

func (p picture) paths(style string) (n int) {
	for _, s := range p.styles {
		if strings.Contains(s, style) {
			n++
		}
	}
	return n
}

func TestEveryKindDrawsEveryDataset(t *testing.T) {
	for name, d := range map[string]*store.Dataset{
		"zigzag":       events(t, fourTypes),
		"all infinite": events(t, "i a; i b; i c"),
		"one event":    events(t, "i a"),
		"empty":        events(t, "i a; d a", 4, 4),
		"vast":         events(t, "i a; i b; i a b", -math.MaxFloat64, 0, math.MaxFloat64),
		"sweep":        waves(t, 12, 3, plain),
		"extended":     waves(t, 12, 3, func(g *store.Graph) { g.Extended = true }),
		"descending":   waves(t, 12, 3, func(g *store.Graph) { g.Descending = true }),
		"series":       passes(t, 50, 60, 55),
		"vast series":  passes(t, -math.MaxFloat64, math.MaxFloat64, 5e-324),
		"comings":      sampletest.Comings(t, sampletest.NewStore(t), "comings"),
		"empty series": sampletest.Series(t, sampletest.NewStore(t), "none", store.Series{Changing: true}, store.SeriesFrame{}, store.SeriesFrame{}),
	} {
		for kind, labels := range map[string][]string{
			"barcode": {"filtration value", "dimension"}, "diagram": {"birth", "death"}, "vines": {"filtration value"},
			"lengths": {"birth", "length"}, "betti": {"Betti number"}, "change": {"bottleneck"}, "distances": {"dimension 1"}, "crocker": {"filtration value"},
		} {
			t.Run(name+" "+kind, func(t *testing.T) {
				look(t, d, Options{Kind: kind, Dim: -1, Width: 9, Height: 6}).mustSay(t, labels...)
				look(t, d, Options{Kind: kind, Dim: -1, Width: minSize, Height: minSize}).mustSay(t, labels...)
			})
		}
	}
}

func TestBarcodeMarksEnds(t *testing.T) {
	const closed, open = "fill:#0072B2", "fill:#FFFFFF"
	for _, c := range []struct {
		events       string
		closed, open int
	}{
		{"i a; d a", 2, 0},
		{"i a; i b; i a b; d a b; d b; d a", 4, 2},
		{fourTypes, 4, 4},
	} {
		p := look(t, events(t, c.events), Options{Kind: "barcode", Dim: -1})
		// The legend adds one of each, and the background is white too.
		if gotClosed, gotOpen := p.paths(closed)-1, p.paths(open)-2; gotClosed != c.closed || gotOpen != c.open {
			t.Errorf("%s: got %d closed and %d open ends, want %d and %d", c.events, gotClosed, gotOpen, c.closed, c.open)
		}
	}
}

func TestInfinityHasItsOwnLine(t *testing.T) {
	for _, kind := range []string{"barcode", "diagram", "lengths", "vines"} {
		for list, want := range map[string]int{"i a; i b; i a b": 1, fourTypes: 0} {
			p := look(t, events(t, list), Options{Kind: kind, Dim: -1})
			if p.paths("dasharray") != want || slices.Contains(p.texts, "∞") != (want == 1) {
				t.Errorf("%s of %s: got %d dashed lines and %q, want %d", kind, list, p.paths("dasharray"), p.texts, want)
			}
		}
	}
}

func TestDescendingValuesRunTowardsInfinity(t *testing.T) {
	p := look(t, waves(t, 12, 1, func(g *store.Graph) { g.Descending = true }), Options{Kind: "barcode", Dim: -1})
	p.mustSay(t, "descending")
	if high, low, end := p.x["5"], p.x["-5"], p.x["∞"]; high == 0 || high >= low || low >= end {
		t.Errorf("5, -5 and ∞ lie at %g, %g and %g", high, low, end)
	}
}

func TestPlotsSayWhatTheyShow(t *testing.T) {
	dated := sampletest.Filtration("i a; d a", 1451606400, 1451606400+5*day)
	dated.Dates = true
	long, flat := waves(t, 6, 2*maxMoments-1, plain), events(t, "i a; d a", 4, 4)
	for _, c := range []struct {
		d    *store.Dataset
		o    Options
		want []string
	}{
		{events(t, fourTypes), Options{Kind: "barcode", MaxBars: 3}, []string{"Showing 3 of 4 bars: the longest", "events, version 0"}},
		{events(t, fourTypes), Options{Kind: "diagram"}, []string{"closed-closed", "closed-open", "open-closed", "open-open"}},
		{events(t, fourTypes), Options{Kind: "diagram", Dim: 1}, []string{"No bars."}},
		{events(t, fourTypes), Options{Kind: "barcode", Types: []store.BarType{store.OpenOpen, store.OpenClosed}, MaxBars: 1}, []string{"Showing 1 of 2 bars"}},
		{flat, Options{Kind: "barcode"}, []string{"No bars, apart from 1 of length zero."}},
		{flat, Options{Kind: "diagram", All: true}, []string{"dimension 0 closed-closed"}},
		{sampletest.Import(t, sampletest.NewStore(t), "dated", dated), Options{Kind: "diagram"}, []string{"birth (UTC)", "2016-01-0"}},
		{waves(t, 12, 1, func(g *store.Graph) { g.Extended = true }), Options{Kind: "barcode", Dim: -1}, []string{"1, relative", "1, extended-"}},
		{long, Options{Kind: "vines", MaxBars: 2}, []string{"Showing 2 of", "Sampled every 2 frames.", "week 0"}},
		{long, Options{Kind: "vines", Dim: -1}, []string{"vine 0", "dimension 0, birth", "dimension 1, death"}},
		{waves(t, 60, 3, plain), Options{Kind: "vines", Dim: -1, MaxBars: 20}, []string{"Showing 20 of", "∞ dimension 1"}},
		{long, Options{Kind: "barcode", When: store.AtFrame(7)}, []string{"waves, frame 7 (week 7)"}},
	} {
		look(t, c.d, c.o).mustSay(t, c.want...)
	}
}

func TestALoneValueIsTheOnlyTick(t *testing.T) {
	p := look(t, events(t, "i a", 0), Options{Kind: "barcode"})
	if want := []string{"filtration value", "0", "∞", "dimension", "0"}; !slices.Equal(p.texts[len(p.texts)-len(want):], want) || p.x["∞"] < 400 {
		t.Errorf("got %q at %v, want it to end in %q", p.texts, p.x, want)
	}
}

func TestANumberIsNoLabel(t *testing.T) {
	d := sampletest.Sweep(t, sampletest.NewStore(t), "ring", sampletest.Ring("a", "b", "c"), 3, func(i int) store.Frame {
		return store.Frame{Label: []string{"0", "1.0", "1990"}[i], Values: []float64{1, 2, 3}}
	})
	for frame, want := range []string{"ring, frame 0", "ring, frame 1", "ring, frame 2 (1990)"} {
		if got := look(t, d, Options{Kind: "barcode", When: store.AtFrame(float64(frame))}).texts[0]; got != want {
			t.Errorf("got the title %q, want %q", got, want)
		}
	}
}

func TestShortBarsAreSpreadOut(t *testing.T) {
	f := sampletest.Filtration("i a; d a; i a; d a; i a; d a", 0, 20, day, day+10*minute, 9*day, 9*day+2*hour)
	f.Dates = true
	d := sampletest.Import(t, sampletest.NewStore(t), "contacts", f)
	look(t, d, Options{Kind: "diagram"}).mustSay(t, "--kind lengths")
	look(t, d, Options{Kind: "lengths"}).mustSay(t, "10 s 1 min 10 min 1 h")
	look(t, events(t, "i a; d a; i a; d a", 1, 1, 2, 32), Options{Kind: "lengths", All: true}).mustSay(t, "≤ 1 2 5 10 20")
}

func TestTextStaysText(t *testing.T) {
	d := sampletest.Sweep(t, sampletest.NewStore(t), "=1+1", sampletest.Ring("a", "b", "c"), 2, func(i int) store.Frame {
		return store.Frame{Label: []string{"<b>x</b>", `$\a$ & "b"`}[i], Values: []float64{1, 2, 3}}
	})
	look(t, d, Options{Kind: "vines"}).mustSay(t, "=1+1", "<b>x</b>", `$\a$ & "b"`)
	look(t, d, Options{Kind: "diagram", Title: "</text><script>\x00\n\xff"}).mustSay(t, "</text><script>")
	look(t, d, Options{Kind: "diagram", Title: strings.Repeat("long ", 100)}).mustSay(t, "…")
}

func TestPNGHasItsSizeAndColours(t *testing.T) {
	triangle := events(t, "i a; i b; i c; i a b; i b c; i a c")
	img, err := png.Decode(bytes.NewReader(render(t, triangle, Options{Kind: "barcode", Format: "png", Dim: -1, Width: 10.16, Height: 5.08})))
	if err != nil {
		t.Fatal(err)
	}
	size, pixels := img.Bounds().Size(), map[color.Color]int{}
	for i := range size.X * size.Y {
		pixels[color.RGBAModel.Convert(img.At(i%size.X, i/size.X))]++
	}
	if size.X != 4*pngDPI || size.Y != 2*pngDPI || pixels[dimColor(0)] < 2*pixels[dimColor(1)] || pixels[dimColor(1)] < 1000 {
		t.Errorf("got %v pixels, with %d and %d in the colours of the dimensions", size, pixels[dimColor(0)], pixels[dimColor(1)])
	}
}

func TestPDFTextReadsBack(t *testing.T) {
	pdf := render(t, events(t, "i a; i b"), Options{Kind: "diagram", Format: "pdf", Title: "Zürich (<b>x</b>) \\ a–b"})
	if !bytes.HasPrefix(pdf, []byte("%PDF-")) {
		t.Fatalf("the file starts with %q", pdf[:10])
	}
	if _, err := exec.LookPath("pdftotext"); err != nil {
		t.Skip("pdftotext is not installed, so the PDF's text is not read back")
	}
	reader := exec.CommandContext(t.Context(), "pdftotext", "-", "-")
	reader.Stdin = bytes.NewReader(pdf)
	// The â is how ∞ would start if its UTF-8 were taken for Windows-1252.
	if text, err := reader.Output(); err != nil || !bytes.Contains(text, []byte("Zürich (<b>x</b>) \\ a–b")) || bytes.ContainsRune(text, 'â') {
		t.Errorf("got %q, %v", text, err)
	}
}

func TestFailuresWriteNothing(t *testing.T) {
	d := events(t, fourTypes)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for _, c := range []struct {
		o    Options
		want error
	}{
		{Options{Kind: "pie", Format: "svg"}, store.ErrInvalid},
		{Options{Kind: "vines", Format: "gif"}, store.ErrInvalid},
		{Options{Kind: "vines", Format: "svg", Dim: 2}, store.ErrInvalid},
		{Options{Kind: "vines", Format: "svg", MaxBars: -1}, store.ErrInvalid},
		{Options{Kind: "vines", Format: "png", Width: 1e9}, store.ErrInvalid},
		{Options{Kind: "vines", Format: "png", Height: math.NaN()}, store.ErrInvalid},
		{Options{Kind: "vines", Format: "svg", When: store.AtVersion(1)}, store.ErrNotFound},
		{Options{Kind: "crocker", Format: "svg", Grid: make([]float64, maxHeatPixels+1)}, store.ErrInvalid},
		{Options{Kind: "vines", Format: "svg"}, context.Canceled},
	} {
		ctx := t.Context()
		if errors.Is(c.want, context.Canceled) {
			ctx = ended
		}
		var out bytes.Buffer
		if err := Write(ctx, &out, d, c.o); !errors.Is(err, c.want) || out.Len() > 0 {
			t.Errorf("%+v: got %d bytes and %v, want %v", c.o, out.Len(), err, c.want)
		}
	}
}
