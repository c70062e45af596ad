package view

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/sample/sampletest"
)

func TestPageEnlargesCoincidingBars(t *testing.T) {
	browser, s := startBrowser(t), sampletest.NewStore(t)
	address := serve(t, s, "")
	topOfPoint := func(bars int) (y float64) {
		var events []string
		for i := range bars {
			events = append(events, fmt.Sprint("i v", i))
		}
		sampletest.Import(t, s, strconv.Itoa(bars), sampletest.Filtration(strings.Join(events, ";"), make([]float64, bars)...))
		p := openTab(t, browser, address+"?dataset="+strconv.Itoa(bars))
		p.await(pixel("diagram", 0), " ")
		if _, err := fmt.Sscan(p.text(pixel("diagram", 0)), new(float64), &y); err != nil {
			t.Fatal(err)
		}
		return y
	}
	if one, hundred := topOfPoint(1), topOfPoint(100); one-hundred < 3 {
		t.Errorf("the point of one bar reaches up to y = %g, and that of a hundred to %g", one, hundred)
	}
}
