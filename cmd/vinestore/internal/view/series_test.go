package view

import (
	"encoding/json"
	"fmt"
	"math"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample/sampletest"
	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/store"
)

// basins is an image of 3×4 with one basin that is born at 0, and another of three
// entries that is born at 2 and spills over at 50. One entry is masked.
func basins() store.SeriesFrame {
	return sampletest.Values(
		0, 254, 2, 10,
		1, 50, 20, 254,
		3, 254, 254, math.NaN())
}

func gridSeries(t testing.TB, s *store.Store, name string, extended bool, shape []int, frames ...store.SeriesFrame) *store.Dataset {
	series, err := engine.NewGrid(shape...)
	if err != nil {
		t.Fatal(err)
	}
	series.Graph.Extended = extended
	return sampletest.Series(t, s, name, series, frames...)
}

func TestRoutesOfSeries(t *testing.T) {
	s, ring := newFixture(t)
	passes := sampletest.Passes(t, s, "passes", 50, 52, 60, 60, 56)
	sampletest.Comings(t, s, "comings")
	gridSeries(t, s, "peaks", true, []int{3, 4}, basins())
	pit := vineBorn(t, passes, 0, 2)
	checkRoutes(t, newHandler(s, loopback, false), map[string]string{
		"change?dataset=passes&limit=2": `{"dataset":"passes","unit":"frame","dims":[0,1],"next":…,"points":[{"version":1,"frame":1,"label":"","distances":[2,0]}…]}`,
		"change?dataset=passes&from=4":  `…"next":null,"points":[]}`,

		"component?dataset=passes&vine=" + pit:                           `{"dataset":"passes","version":4,"frame":4,"label":"","vine":` + pit + `,"total":1,"omitted":0,"vertices":["=1+1"]}`,
		"component?dataset=passes&frame=0.5&vine=" + pit:                 `…"version":0,"frame":0.5,…"vertices":["=1+1"]}`,
		"component?dataset=ring&limit=3&vine=" + vineBorn(t, ring, 0, 0): `…"total":4,"omitted":1,"vertices":["a","=1+1","<b>x</b>"]}`,
		"picture?dataset=passes":                                         `{"dataset":"passes","shape":null}`,
		"barcode?dataset=comings&frame=1":                                `…"range":null,"total":0,…"bars":[]}`,
		"barcode?dataset=peaks":                                          `…"extended":true,…`,
		"vine?dataset=passes&limit=9&vine=" + pit:                        `…"unit":"frame","step":0.5,…"frame":1.5,"label":"","dim":0,"birth":2,"death":56}…`,
	})
}

// changesOf follows the parts of the route to its end, and lists each time with its distances.
func changesOf(t *testing.T, handler http.Handler, parameters string) string {
	var list []string
	for from := new(0.0); from != nil; {
		var reply changeReply
		if err := json.Unmarshal([]byte(ask(t, handler, fmt.Sprintf("change?%s&from=%g", parameters, *from), http.StatusOK)), &reply); err != nil {
			t.Fatal(err)
		}
		for _, p := range reply.Points {
			distances, _ := json.Marshal(p.Distances)
			list = append(list, fmt.Sprintf("%g%s", map[bool]float64{true: p.Frame, false: float64(p.Version)}[reply.Unit == "frame"], distances))
		}
		from = reply.Next
	}
	return strings.Join(list, " ")
}

func TestChange(t *testing.T) {
	s, _ := newFixture(t)
	sampletest.Passes(t, s, "passes", 50, 52, 60, 60, 56)
	sampletest.Comings(t, s, "comings")
	for parameters, want := range map[string]string{
		"dataset=passes":                 "1[2,0] 2[8,0] 3[0,0] 4[4,0]",
		"dataset=passes&limit=1&dim=0":   "1[2] 2[8] 3[0] 4[4]",
		"dataset=passes&every=3&limit=1": "3[10,0] 4[4,0]",
		"dataset=ring&every=2&dim=0":     "2[2] 4[2] 5[1]",
		"dataset=zigzag":                 "1[0,0]",
		// The infinite bars end at 4, 6 and 10.
		"dataset=comings&dim=0":                    "1[2] 2[3] 3[5]",
		"dataset=comings&dim=0&metric=wasserstein": "1[4] 2[4.5] 3[10]",
	} {
		if got := changesOf(t, newHandler(s, loopback, false), parameters); got != want {
			t.Errorf("%s: got %s, want %s", parameters, got, want)
		}
	}
}

func TestPicture(t *testing.T) {
	s, nan := sampletest.NewStore(t), math.NaN()
	image := gridSeries(t, s, "image", false, []int{3, 4}, basins(), sampletest.Values(slices.Repeat([]float64{nan}, 12)...))
	volume := gridSeries(t, s, "volume", false, []int{3, 1, 2}, sampletest.Values(2, 3, 254, 254, 1, 0))
	gridSeries(t, s, "flat", true, []int{2}, sampletest.Values(7, 7))
	for parameters, want := range map[string]string{
		"image&at=0&vine=" + vineBorn(t, image, 0, 2): "[3 4] plane 0 of [0 254]: [1 255 3 11 2 51 21 255 4 255 255 0], 3 in [[2 2] [6 1]]",
		"image":  "[3 4] plane 0 of []: [0 0 0 0 0 0 0 0 0 0 0 0], 0 in []",
		"volume": "[3 1 2] plane 1 of [0 254]: [255 255], 0 in []",
		"volume&vine=" + vineBorn(t, volume, 0, 2): "[3 1 2] plane 0 of [0 254]: [3 4], 2 in [[0 2]]",
		"volume&vine=" + vineBorn(t, volume, 0, 0): "[3 1 2] plane 2 of [0 254]: [2 1], 6 in [[0 2]]",
		"flat": "[2] plane 0 of [7 7]: [128 128], 0 in []",
	} {
		p := pictureReply{picture: new(picture)}
		if err := json.Unmarshal([]byte(ask(t, newHandler(s, loopback, false), "picture?dataset="+parameters, http.StatusOK)), &p); err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprintf("%v plane %d of %v: %v, %d in %v", p.Shape, p.Plane, p.Range, p.Shades, p.Total, p.Ranges); got != want {
			t.Errorf("%s:\n got %s\nwant %s", parameters, got, want)
		}
	}
}

func TestKeptVersionIsNeverStale(t *testing.T) {
	s := sampletest.NewStore(t)
	d, handler := sampletest.Passes(t, s, "passes", 50, 52), newHandler(s, loopback, false)
	dies := func(when, death string) {
		t.Helper()
		checkRoutes(t, handler, map[string]string{"barcode?dataset=passes" + when: `…"birth":2,"death":` + death + `,…`})
	}
	dies("&frame=0.5", "51")
	dies("&at=0", "50")
	dies("", "52")
	sampletest.Extend(t, d, sampletest.Values(0, 60, 2, 100))
	dies("", "60")
	if err := s.Drop(t.Context(), "passes"); err != nil {
		t.Fatal(err)
	}
	sampletest.Passes(t, s, "passes", 50, 52, 70)
	dies("&at=2", "70")
}
