package view

import (
	"math"
	"net/http"
	"testing"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample/sampletest"
	"github.com/vinestore/vinestore/store"
)

// newGrids returns a store with two images and a cube, and the vines of a hole and of a void. In the
// images, a ring closes at 2 round one pixel that is absent and one that is there.
func newGrids(t *testing.T) (s *store.Store, hole, void string) {
	s = sampletest.NewStore(t)
	ring := sampletest.Values(
		1, 2, 1, 1, 5,
		1, math.NaN(), 8, 1, 5,
		1, 1, 1, 1, 5)
	sampletest.Series(t, s, "plain", store.Series{Grid: []int{3, 5}}, ring)
	image := sampletest.Series(t, s, "image", store.Series{Grid: []int{3, 5}, Filled: true}, ring)
	return s, vineBorn(t, image, 1, 2), vineBorn(t, sampletest.Cube(t, s, "cube", 9, 7), 2, 4)
}

func TestRoutesOfFilledGrids(t *testing.T) {
	s, hole, void := newGrids(t)
	const outline = `"total":10,"runs":[[0,4],[5,1],[8,1],[10,4]],"loop":[`
	handler := newHandler(s, loopback, false)
	checkRoutes(t, handler, map[string]string{
		"picture?dataset=image&vine=" + hole:     `{…` + outline + `…],"inside":{"total":2,"runs":[[6,2]]}}`,
		"picture?dataset=plain&fill=true&bar=0":  `{…` + outline + `…]}`,
		"component?dataset=image&vine=" + hole:   `{…"vertices":["1,1","1,2"]}`,
		"barcode?dataset=cube&dim=2":             `{…"filled":true,"volume":true,"range":[1,7],"total":1,…"dim":2,"birth":4,"death":7,…}`,
		"change?dataset=cube":                    `{…"dims":[0,1,2],…"distances":[0,0,2]}]}`,
		"vine?dataset=cube&limit=2&vine=" + void: `{…"dim":2,"birth":4,"death":9},…"dim":2,"birth":4,"death":7}]}`,
		"picture?dataset=cube&vine=" + void:      `{…"plane":1,…"total":0,"runs":[],"inside":{"total":1,"runs":[[4,1]]}}`,
		"picture?dataset=cube&bar=0&dim=2":       `{…"plane":1,…"total":0,"runs":[]}`,
		"picture?dataset=cube&bar=0":             `{…"plane":0,…"total":8,"runs":[[0,4],[5,4]],"loop":[…]}`,
	})
	for _, route := range []string{
		"barcode?dataset=image&dim=2", "change?dataset=image&dim=2", "picture?dataset=image&bar=0&dim=2",
		"picture?dataset=cube&dim=2", "barcode?dataset=cube&dim=3", "cycle?dataset=cube&vine=" + void,
	} {
		ask(t, handler, route, http.StatusBadRequest)
	}
}

func TestPageOfFilledGrids(t *testing.T) {
	s, hole, _ := newGrids(t)
	browser, address := startBrowser(t), serve(t, s, "")

	t.Run("a hole has an inside and an outline", func(t *testing.T) {
		p := openTab(t, browser, address+"?dataset=image&vine="+hole)
		p.awaitText("cycle-note", "2 pixels inside")
		p.await(entriesOf(3, 5), "ggggg"+"gccgg"+"ggggg")
		p.await(pixel("cycle", 1), " ")
	})
	t.Run("a volume has tunnels and voids", func(t *testing.T) {
		p := openTab(t, browser, address+"?dataset=cube")
		p.clickOn("barcode", 1)
		p.awaitText("vine-note", "Tunnels have no vines")
		p.await(pixel("cycle", 1), " ")
		p.clickOn("barcode", 2)
		p.awaitText("bar", "a void")
		p.await(entriesOf(3, 3), "ggg"+"gcg"+"ggg")
		p.choose("dim", "2")
		p.awaitText("count", "1 bar.")
		p.choose("dataset", "image")
		p.awaitText("holes", "holes")
		p.await(byID("dim-2")+".hidden", "true")
	})
}
