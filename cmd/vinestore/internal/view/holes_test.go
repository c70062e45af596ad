package view

import (
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample"
	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample/sampletest"
	"github.com/vinestore/vinestore/store"
)

func TestRoutesOfHoles(t *testing.T) {
	s, _ := newFixture(t)
	cycle := vineBorn(t, sampletest.Squares(t, s, "plain", store.Series{}, 6, 8), 1, 4)
	sampletest.Squares(t, s, "unrelated", store.Series{NoVines: true}, 6, 8)
	hole := vineBorn(t, sampletest.Squares(t, s, "filled", store.Series{Filled: true}, 6, 8, 2.5), 1, 4)
	const (
		holes  = `{…"filled":true,…"total":2,…"bars":[{"vine":null,"dim":1,"birth":0.5,"death":null,…"bar":0},{"vine":null,"dim":1,"birth":4,"death":8,…"bar":1}]}`
		cycles = `{…"descending":false,"range":…"total":3,…}`
	)
	handler := newHandler(s, loopback, false)
	checkRoutes(t, handler, map[string]string{
		"barcode?dataset=plain&dim=1&fill=true":         holes,
		"barcode?dataset=plain&dim=1":                   cycles,
		"barcode?dataset=plain&dim=0&fill=true":         `{…"filled":true,"range":[0,3],"total":8,…}`,
		"barcode?dataset=filled&frame=0.5&vine=" + hole: `{…"filled":true,…[{"vine":` + hole + `,"dim":1,"birth":4,"death":7,…"destroyer":["a","c"]}]}`,
		"cycle?dataset=plain&fill=true&bar=0":           `{…"vine":null,"bar":0,"total":4,…"edges":[["e","h"],…}`,
		"cycle?dataset=plain&fill=true&bar=1":           `{…"vine":null,"bar":1,"total":4,…"edges":[["a","d"],…}`,
		"cycle?dataset=filled&at=0&vine=" + hole:        `{…"vine":` + hole + `,"total":4,…"edges":[["a","d"],…}`,
		"change?dataset=plain&dim=1&fill=true":          `{…"distances":[2]}]}`,
		"vine?dataset=filled&from=1&limit=2&vine=" + hole: `{…"points":[{"version":1,"frame":1,"label":"","dim":1,"birth":4,"death":8},` +
			`{"version":2,"frame":2,"label":"","dim":null,"birth":null,"death":null}]}`,
	})
	for route, status := range map[string]int{
		"barcode?dataset=wide&fill=true":             http.StatusBadRequest,
		"barcode?dataset=plain&fill=perhaps":         http.StatusBadRequest,
		"cycle?dataset=plain&bar=0&vine=0":           http.StatusBadRequest,
		"vine?dataset=filled&vine=0&from=2&to=1":     http.StatusBadRequest,
		"cycle?dataset=plain&fill=true&bar=2":        http.StatusNotFound,
		"component?dataset=unrelated&vine=0":         http.StatusNotFound,
		"vine?dataset=plain&fill=true&vine=" + cycle: http.StatusNotFound,
	} {
		ask(t, handler, route, status)
	}
	if reply := ask(t, handler, "vine?dataset=unrelated&vine=0", http.StatusNotFound); !strings.Contains(reply, "import --frames") {
		t.Errorf("the reply %s does not name the way to vines", reply)
	}
	checkRoutes(t, newHandler(s, loopback, true), map[string]string{
		"barcode?dataset=plain&dim=1":            holes,
		"barcode?dataset=plain&dim=1&fill=false": cycles,
		"barcode?dataset=wide":                   `{…"extended":true,"range":…}`,
	})
}

func TestHolesAreFoundOnce(t *testing.T) {
	s := sampletest.NewStore(t)
	sampletest.Squares(t, s, "series", store.Series{}, 6, 8)
	sampletest.Import(t, s, "edge", sampletest.Filtration("i a; i b; i a b"))
	a := newAPI(s, true)
	for _, name := range []string{"series", "edge"} {
		var versions [2]*store.Version
		for i := range versions {
			r, err := a.read(t.Context(), &query{Values: url.Values{"dataset": {name}}}, sample.Filter{Dim: 1})
			if err != nil {
				t.Fatal(err)
			}
			versions[i] = r.Version
		}
		if versions[0] != versions[1] {
			t.Errorf("the head of %s was filled twice", name)
		}
	}
}

// Two versions of plain switches share a frame, and must not share their holes.
func TestKeptHolesAreThoseOfTheVersion(t *testing.T) {
	s := sampletest.NewStore(t)
	d := sampletest.Import(t, s, "square", sampletest.Filtration("i a; i b; i c; i d; i a b; i b c; i c d; i a d; i a c"))
	sampletest.Write(t, d, func(w *store.Writer) error { return w.Switch(7) })
	handler := newHandler(s, loopback, true)
	for _, step := range [][2]string{{"at=1", "0"}, {"frame=0", "1"}, {"at=0", "1"}, {"at=1", "0"}} {
		checkRoutes(t, handler, map[string]string{"barcode?dataset=square&dim=1&" + step[0]: `{…"total":` + step[1] + `,…}`})
	}
}

func TestPageOfHoles(t *testing.T) {
	browser, s := startBrowser(t), sampletest.NewStore(t)
	sampletest.Squares(t, s, "plain", store.Series{}, 6, 8)
	address := serve(t, s, "")

	t.Run("a hole without a vine shows its loop", func(t *testing.T) {
		p := openTab(t, browser, address+"?dataset=plain&dim=1")
		p.awaitText("count", "3 bars")
		p.text(byID("fill") + ".click()")
		p.awaitText("count", "2 bars")
		p.clickOn("barcode", 1)
		p.awaitText("cycle-title", "Loop")
		p.awaitText("cycle-path", "e – h – g – f – e")
		p.awaitText("vine-note", "import --frames --fill")
		p.await("location.search", "bar=0&fill=true")
		p.choose("slider", "0")
		p.awaitText("cycle-title", "Component or loop")
	})
	t.Run("a link names a hole by its row", func(t *testing.T) {
		p := openTab(t, browser, address+"?dataset=plain&at=0&fill=true&bar=1")
		p.awaitText("bar", "a hole", "Birth4Death6")
		p.awaitText("cycle-path", "a – d – c – <b>b</b> – a")
	})
	t.Run("a vine between two samples is found", func(t *testing.T) {
		diagonals := slices.Repeat([]float64{2.5}, 700)
		diagonals[100] = 6
		v, err := sampletest.Squares(t, s, "brief", store.Series{Filled: true}, diagonals...).Read(t.Context(), store.AtVersion(100))
		if err != nil {
			t.Fatal(err)
		}
		bars := slices.Collect(v.Bars())
		p := openTab(t, browser, fmt.Sprint(address, "?dataset=brief&at=100&vine=", bars[len(bars)-1].Vine))
		p.await(pixel("vine", 1), " ")
		p.await(byID("fill")+".disabled", "true")
	})
}
