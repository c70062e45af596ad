package view

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample/sampletest"
	"github.com/vinestore/vinestore/store"
)

func request(handler http.Handler, path string) *httptest.ResponseRecorder {
	response := httptest.NewRecorder()
	handler.ServeHTTP(response, httptest.NewRequest(http.MethodGet, "http://localhost"+path, nil))
	return response
}

// ask returns a route's reply, which must be JSON and have the status.
func ask(t *testing.T, handler http.Handler, route string, status int) string {
	t.Helper()
	response := request(handler, "/api/v1/"+route)
	if response.Code != status || response.Header().Get("Content-Type") != "application/json" || !json.Valid(response.Body.Bytes()) {
		t.Errorf("%s: got %d %v %s, want %d and JSON", route, response.Code, response.Header(), response.Body, status)
	}
	return strings.NewReplacer(`\u003c`, "<", `\u003e`, ">").Replace(response.Body.String())
}

// vineBorn returns the vine of the bar that is born at a value in frame 0.
func vineBorn(t *testing.T, d *store.Dataset, dim int, birth float64) string {
	t.Helper()
	v, err := d.Read(t.Context(), store.AtFrame(0))
	if err != nil {
		t.Fatal(err)
	}
	for b := range v.Bars() {
		if b.Dim == dim && b.Birth == birth && b.Death != birth {
			return strconv.Itoa(b.Vine)
		}
	}
	t.Fatalf("no bar is born at %g", birth)
	return ""
}

// checkRoutes compares replies as text, since their field names are a promise.
// In what is wanted, … stands for anything.
func checkRoutes(t *testing.T, handler http.Handler, replies map[string]string) {
	t.Helper()
	for route, want := range replies {
		pattern := regexp.MustCompile("^" + strings.ReplaceAll(regexp.QuoteMeta(want), "…", ".*") + "\n$")
		if got := ask(t, handler, route, http.StatusOK); !pattern.MatchString(got) {
			t.Errorf("%s:\n got %swant %s", route, got, want)
		}
	}
}

func TestRoutes(t *testing.T) {
	s, ring := newFixture(t)
	handler, pit, loop := newHandler(s, loopback, false), vineBorn(t, ring, 0, 2), vineBorn(t, ring, 1, 100)
	checkRoutes(t, handler, map[string]string{
		"datasets": `{"datasets":[{"name":"ring","kind":"sweep",…{"name":"wide","kind":"extended",…{"name":"zigzag",…}]}`,
		"info?dataset=zigzag": `{"name":"zigzag","kind":"zigzag","events":6,"vertices":2,"bars":3,"head":1,"frames":1,"bytes":…,` +
			`"dates":true,"descending":false,"unfinished":false,"lost":[],"created":"…"}`,
		"tags?dataset=zigzag":                `{"dataset":"zigzag","tags":[]}`,
		"tags?dataset=ring":                  `…"tags":[{"name":"early","version":…}]}`,
		"frames?dataset=ring&from=4&limit=1": `{"dataset":"ring","total":6,"omitted":5,"frames":[{"version":…,"frame":4,"label":"<i>day 4</i>"}]}`,
		"frames?dataset=ring&from=9":         `…"frames":[]}`,
		"barcode?dataset=ring&at=0": `{"dataset":"ring","version":0,"frame":0,"label":"<i>day 0</i>","dates":false,"descending":false,"range":[0,100],` +
			`"total":3,"omitted":0,"hidden":2,"bars":[` +
			`{"vine":…,"dim":0,"birth":0,"death":null,"type":"closed-open","creator":["a"],"destroyer":null},` +
			`{"vine":` + pit + `,"dim":0,"birth":2,"death":4,"type":"closed-open","creator":["=1+1"],"destroyer":[…"<b>x</b>"…]},` +
			`{"vine":` + loop + `,"dim":1,"birth":100,"death":null,…}]}`,
		"barcode?dataset=ring":                    `…"frame":5,…"birth":2,"death":9,…`,
		"barcode?dataset=ring&at=early":           `…"frame":1,…"birth":2,"death":5,…`,
		"barcode?dataset=ring&label=<i>day+3</i>": `…"frame":3,…`,
		"barcode?dataset=ring&frame=2.5":          `…"frame":2.5,…"birth":2,"death":6.5,…`,
		"barcode?dataset=ring&frame=<i>day+3</i>": `…"frame":3,…`,
		"barcode?dataset=ring&all=true&limit=2":   `…"total":5,"omitted":3,"hidden":0,…`,
		"barcode?dataset=ring&dim=1&limit=0":      `…"range":[0,100],"total":1,"omitted":1,"hidden":0,"bars":[]}`,
		"barcode?dataset=ring&vine=" + pit:        `…"total":1,…"bars":[{"vine":` + pit + `,…`,
		"barcode?dataset=ring&vine=999":           `…"range":null,"total":0,…"bars":[]}`,
		"barcode?dataset=wide&dim=1":              `…"birth":100,"death":0,"type":"extended-"…`,
		"cycle?dataset=ring&vine=" + loop:         `{"dataset":"ring",…"vine":` + loop + `,"total":4,"omitted":0,"edges":[[…],[…],[…],[…]]}`,
		"cycle?dataset=ring&limit=0&vine=" + loop: `…"total":4,"omitted":4,"edges":[]}`,
		"vine?dataset=ring&limit=2&vine=" + loop:  `…"dim":1,"birth":100,"death":null}]}`,
		"vine?dataset=ring&limit=2&vine=999":      `…"dim":null,"birth":null,"death":null}]}`,
		"vine?dataset=zigzag&vine=0":              `…"unit":"version","step":1,"points":[{"version":0,…},{"version":1,…}]}`,
		"vine?dataset=ring&limit=2&vine=" + pit: `{"dataset":"ring","vine":` + pit + `,"unit":"frame","step":5,"points":[` +
			`{"version":0,"frame":0,"label":"<i>day 0</i>","dim":0,"birth":2,"death":4},{…"frame":5,…"birth":2,"death":9}]}`,
	})
}

func TestErrorsAreJSON(t *testing.T) {
	s, ring := newFixture(t)
	handler := newHandler(s, loopback, false)
	for status, routes := range map[int][]string{
		http.StatusBadRequest: {
			"barcode", "barcode?dataset=", "barcode?dataset=%zz", "barcode?dataset=ring&dataset=wide", "barcode?dataset=ring&fram=1",
			"barcode?dataset=ring&at=0&frame=0", "barcode?dataset=ring&label=0&frame=0", "barcode?dataset=ring&dim=2", "barcode?dataset=ring&limit=100001",
			"barcode?dataset=ring&all=perhaps", "vine?dataset=ring", "vine?dataset=ring&vine=-1", "vine?dataset=ring&vine=0&limit=1",
			"cycle?dataset=ring", "cycle?dataset=ring&vine=" + vineBorn(t, ring, 0, 2), "datasets?x=1",
			"component?dataset=ring", "component?dataset=ring&vine=" + vineBorn(t, ring, 1, 100),
			"change?dataset=ring&metric=l2", "change?dataset=ring&every=0", "change?dataset=ring&from=-1", "picture?dataset=ring&vine=x",
		},
		http.StatusNotFound: {
			"", "bars", "info?dataset=none", "frames?dataset=none", "barcode?dataset=ring&at=999999", "barcode?dataset=ring&at=none",
			"barcode?dataset=ring&frame=6", "barcode?dataset=ring&label=3", "barcode?dataset=ring&frame=NaN", "cycle?dataset=ring&vine=999", "vine?dataset=ring&vine=999",
			"component?dataset=ring&vine=999", "change?dataset=ring&from=6", "picture?dataset=none",
		},
	} {
		for _, route := range routes {
			if got := ask(t, handler, route, status); !strings.HasPrefix(got, `{"error":"`) {
				t.Errorf("%s: got %s", route, got)
			}
		}
	}
	if err := os.WriteFile(s.Path(), []byte(strings.Repeat("not a store", 1000)), 0o600); err != nil {
		t.Fatal(err)
	}
	ask(t, handler, "datasets", http.StatusInternalServerError)
}

// BenchmarkSliderStep asks for what the page does at each step, on a sweep of
// the size of a city's traffic sensors: 207 vertices and 1,449 edges.
func BenchmarkSliderStep(b *testing.B) {
	const vertices, neighbours, frames = 207, 7, 2016
	var g store.Graph
	for u := range int32(vertices) {
		g.Names = append(g.Names, fmt.Sprint("sensor", u))
		for step := range int32(neighbours) {
			g.Edges = append(g.Edges, [2]int32{u, (u + step + 1) % vertices})
		}
	}
	s, random := sampletest.NewStore(b), rand.New(rand.NewPCG(1, 1))
	sampletest.Sweep(b, s, "city", g, frames, func(frame int) store.Frame {
		speeds := make([]float64, vertices)
		for u := range speeds {
			speeds[u] = 55 + 10*math.Sin(float64(u)/5+float64(frame)/40) + 2*random.NormFloat64()
		}
		return store.Frame{Values: speeds}
	})
	handler := newHandler(s, loopback, false)
	for b.Loop() {
		path := fmt.Sprint("/api/v1/barcode?dataset=city&limit=500&frame=", random.IntN(frames))
		if response := request(handler, path); response.Code != http.StatusOK {
			b.Fatal(response.Body)
		}
	}
}
