package input

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

const asPoints = "--format points"

var cloudCases = []seriesCase{
	{name: "frames without names", text: "frame,x,y / 0,0,0 / 0,3,4 / 0,6,0 / 1,0,0 / 1,3,5", want: "0: 0 1 2 0–1=5 0–2=6 1–2=5 | 1: 0 1 0–1=5.83095"},
	{name: "one point a frame", flags: asPoints, text: "frame,x,y,z / 0,0,0,0 / 1,3,4,0", want: "0: 0 | 1: 0"},
	{name: "times that repeat", text: "x,y,time / 0,0,5 / 3,4,5 / 1,1,6", want: "5: 0 1 0–1=5 | 6: 0"},
	{name: "times along a curve", text: "t,x,y / 1,0,0 / 2,3,4", want: "in: 1 2 1–2=5"},
	{name: "on the globe", text: "frame,lat,lon / 0,0,0 / 0,0,1", want: "0: 0 1 0–1=111195"},
	{name: "frames by position", flags: "--columns frame,x,y", text: "7 0 0 / 7 3 4 / 8 1 1", want: "7: 0 1 0–1=5 | 8: 0"},
	{name: "frames on the globe by position", flags: "--columns t,lat,lon", text: "0 0 0 / 0 0 1", want: "0: 0 1 0–1=111195"},
	{name: "frames or a coordinate", flags: asPoints, text: "7 0 0 / 7 3 4 / 8 1 1", refusal: "--columns frame,x..."},
	{name: "one coordinate", flags: asPoints, text: "0.5 / 2 / 7", want: "in: 0 1 2 0–1=1.5 0–2=6.5 1–2=5"},
	{name: "two coordinates", flags: asPoints, text: "0 0 / 3 4", want: "in: 0 1 0–1=5", note: "read 2 columns as coordinates"},
	{name: "a name and two coordinates", flags: asPoints, text: "b,0,0 / a,3,4", want: "in: a b a–b=5"},
	{name: "four fractions", flags: asPoints, text: "0.5,0.5,0.5,0.5 / 1.5,1.5,1.5,1.5", want: "in: 0 1 0–1=2"},
	{name: "names with a point", flags: asPoints, text: "0,1.1,0,0 / 0,1.2,3,4 / 1,1.1,0,0 / 1,1.2,0,2", want: "0: 1.1 1.2 1.1–1.2=5 | 1: 1.1 1.2 1.1–1.2=2"},
	{name: "an index and whole numbers", flags: asPoints, text: ",a,b,c / 0,0,0,0 / 1,0,3,4", want: "in: 0 1 0–1=5"},
	{name: "four whole numbers", flags: asPoints, text: "0,1,0,0 / 0,2,3,4", want: "0: 1 2 1–2=5", note: "--columns x... for a cloud"},
	{name: "four whole coordinates", flags: "--columns x...", text: "0,0,0,0 / 1,1,1,1", want: "in: 0 1 0–1=2"},
	{name: "seven coordinates", flags: "--radius 3", text: "0,0,0,0,0,0,0 / 1,1,1,1,0,1,2 / 9,9,9,9,9,9,9", want: "in: 0 1 2 0–1=3"},
	{name: "other headers", flags: asPoints, text: ",day,cell,PC1,PC2,PC3,PC4,type / 0,1,p,0,0,0,0,T / 1,1,q,1,1,1,1,B / 2,2,p,0,0,0,0,T",
		want: "1: p q p–q=2 | 2: p", note: `read 4 columns as coordinates, "day" as t, "cell" as id; --columns chooses others; left "type" unread`},
	{name: "units", flags: asPoints, text: "frame,a,b / -,mm,mm / 0,0,0 / 0,3,4", want: "0: 0 1 0–1=5", note: "1 row of long names or units"},
	{name: "numbered axes", flags: asPoints, text: "x1,x2,x3,x4 / 0,0,0,0 / 1,1,1,1", want: "in: 0 1 0–1=2"},
	{name: "axes by header", flags: "--columns t=d,x=b,x=c", text: "a,b,c,d / 9,0,0,1 / 8,3,4,1", want: "1: 0 1 0–1=5"},
	{name: "an index and numbered columns", flags: asPoints, text: ",0,1 / 0,0.5,0.5 / 1,3.5,4.5", want: "in: 0 1 0–1=5"},
	{name: "numbered columns", flags: asPoints, text: "0,1 / 3,5", want: "in: 0 1 0–1=5", note: "--header yes"},
	{name: "points side by side", flags: asPoints, text: "time,x1,y1,x2,y2 / 0,0,0,3,4", refusal: "side by side"},
	{name: "a gap in the fourth coordinate", flags: "--columns x...", text: "0,0,0,0 / 1,1,1,NA", refusal: "line 2, column 4"},
	{name: "a gap that is skipped", flags: "--columns frame,x... --skip-incomplete", text: "0,0,0,0,0 / 0,5,5,5,n/a / 0,1,1,1,1", want: "0: 0 1 0–1=2"},
	{name: "a far fourth coordinate", flags: "--columns x...", text: "0,0,0,1e61", refusal: "beyond the limit"},
	{name: "two places", flags: "--columns t,id,x...", text: "0,a,0,0,0,0 / 0,a,0,0,0,1", refusal: "line 2 puts the point"},
	{name: "two places that stand still", flags: "--columns id,x...", text: "a,0,0,0,0 / a,0,0,0,1", refusal: "in two places"},

	{name: "a box", flags: "--box 10", text: "t,id,x,y / 0,a,0.5,0 / 0,b,-2.5,16", want: "0: a b a–b=5"},
	{name: "a slab", flags: "--box 10,inf", text: "0.5,0 / 9.5,0 / 0.5,9", want: "in: 0 1 2 0–1=1 0–2=9 1–2=9.05539"},
	{name: "a box of other axes", flags: "--box 1,2,3", text: "0.5,0 / 9.5,0", refusal: "2 coordinates, and --box has 3 lengths"},
	{name: "a box on the globe", flags: "--box 360", text: "lat,lon / 0,0", refusal: "no --box"},
	{name: "a box of no size", flags: "--box 0", text: "0,0", refusal: "a length above 0"},
	{name: "a box round edges", flags: "--box 1 --format edges", text: "a,b", refusal: "--box is for points"},

	{name: "T×n×d", flags: asPoints, text: array("C", "2, 2, 2", 0, 0, 3, 4, nan, nan, 1, 1), want: ": 0 1 0–1=5 | : 1", note: "read 2 frames of 2 points with 2 coordinates"},
	{name: "n×d×T", flags: "--radius 9 --time-axis -1", text: array("C", "2, 1, 3", 0, 0, 0, 1, 2, 10), want: ": 0 1 0–1=1 | : 0 1 0–1=2 | : 0 1"},
	{name: "n×d", flags: asPoints, text: array("F", "2, 2", 0, 3, 0, 4), want: "in: 0 1 0–1=5"},
	{name: "n×4 as tracks", flags: asPoints, text: array("C", "2, 4", 0, 1, 0, 0, 0, 2, 3, 4), want: "0: 1 2 1–2=5"},
	{name: "n×4 as a cloud", flags: asPoints + " --time-axis none", text: array("C", "2, 4", 0, 0, 0, 0, 1, 1, 1, 1), want: "in: 0 1 0–1=2"},
	{name: "clouds of several sizes", flags: asPoints, text: array("C", "1, 2", 0, 0) + array("C", "0, 2") + array("C", "2, 2", 0, 0, 3, 4), want: "in: 0 | : | : 0 1 0–1=5"},
	{name: "an infinite coordinate", flags: asPoints, text: array("C", "2, 1, 1", 0, inf), want: ": 0", refusal: `frame 1: the point "0" has a coordinate beyond`},
	{name: "a cut array", flags: asPoints, text: array("C", "2, 1, 2", 0, 0, 1), want: ": 0", refusal: "ends before this frame does"},
	{name: "a forged array", flags: asPoints, text: array("C", "1, 90000000, 1", 0), refusal: "ends before this frame does"},
	{name: "four axes", flags: asPoints, text: array("C", "1, 1, 1, 1", 0), refusal: "points are T×n×d"},
	{name: "three axes without a format", text: array("C", "1, 1, 1", 0), refusal: "--format points"},
}

func TestClouds(t *testing.T) { runSeriesCases(t, cloudCases) }

func TestEachFileIsACloud(t *testing.T) {
	files := saved(t, "1.txt", "7 0 0 / 7 3 4", "2.csv", "time,x,y / 5,0,0 / 5,0,2", "3.npy", array("C", "2, 2", 0, 0, 0, 1), "4.txt", "")
	frames, _, err := told(firstSeries(t, files, "", asPoints))
	if want := "1.txt: 0 1 0–1=5 | 2.csv: 0 1 0–1=2 | 3.npy: 0 1 0–1=1 | 4.txt:"; frames != want || err != nil {
		t.Errorf("got %q and %v, want %q", frames, err, want)
	}
}

func TestAColumnOfKindsNamesNoPoints(t *testing.T) {
	frames, notes, err := told(firstSeries(t, saved(t, "in", "frame,x,y,type / 0,0,0,T / 0,3,4,T"), "", ""))
	if frames != "0: 0 1 0–1=5" || !strings.Contains(notes, `left "type" unread`) || err != nil {
		t.Errorf("got %q, the notes %q and %v", frames, notes, err)
	}
}

func TestLaterCloudsKeepTheirLayout(t *testing.T) {
	for first, later := range map[string]string{"frame,x,y,z / 0,0,0,0": "1,0,0,0 / 1,0,0,2", "frame,a,b,c,d / 0,0.5,0,0,0": "1,0,0,0,0 / 1,1,1,1,1"} {
		r, err := firstSeries(t, saved(t, "first", first), "", asPoints)
		if err != nil {
			t.Fatal(err)
		}
		frames, _, err := told(MoreSeries(t.Context(), saved(t, "later", later), r.Series(), r.Options()))
		r.Close()
		if want := "1: 0 1 0–1=2"; frames != want || err != nil {
			t.Errorf("after %q got %q and %v, want %q", first, frames, err, want)
		}
	}
}

// Rows in any order, with any number of coordinates, give the frames of the array that they come from.
func TestShuffledRowsGiveTheFramesOfAnArray(t *testing.T) {
	const frames, points = 4, 13
	random := rand.New(rand.NewPCG(3, 4))
	for axes := 1; axes <= 10; axes++ {
		var numbers []float64
		var rows []string
		for i := range frames * points {
			row := fmt.Sprintf("%d,%d", i/points, i%points)
			for range axes {
				numbers = append(numbers, random.NormFloat64())
				row += fmt.Sprint(",", numbers[len(numbers)-1])
			}
			rows = append(rows, row)
		}
		random.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
		radius := fmt.Sprint(" --radius ", math.Sqrt(float64(2*axes)))
		want, _, arrayErr := told(firstSeries(t, saved(t, "in", array("C", fmt.Sprint(frames, ",", points, ",", axes), numbers...)), "", radius))
		got, _, err := told(firstSeries(t, saved(t, "in", strings.Join(rows, "\n")), "", "--columns t,id,x..."+radius))
		for frame := range frames {
			got = strings.Replace(got, fmt.Sprint(frame, ":"), ":", 1)
		}
		if got != want || err != nil || arrayErr != nil || !strings.Contains(want, "=") {
			t.Errorf("%d axes: rows gave %q and %v\nthe array gave %q and %v", axes, got, err, want, arrayErr)
		}
	}
}

func TestCloudsOutsideASeries(t *testing.T) {
	for _, c := range []struct{ text, flags, want, refusal string }{
		{text: "0 0 / 3 4", flags: "--radius 6", want: "0: +0 +1; 5: +0–1"},
		{text: "id,x,y / a,0,0 / b,7,4", flags: "--radius 6 --box 10", want: "0: +a +b; 5: +a–b"},
		{text: "t,id,x,y / 0,a,0,0", flags: "--radius 6 --box 10", refusal: "--frames"},
		{text: "0 0 0", flags: "--radius 6 --columns t,x,y", refusal: "--frames"},
		{text: "0.5 0.5 0.5 0.5", flags: "--radius 6", refusal: "only a series takes more than 3"},
	} {
		result, _, err := load(piped(c.text), flagged(t, Options{}, c.flags), nil)
		if c.refusal != "" {
			wantRefusal(t, err, c.refusal)
		} else if err != nil || spell(result.Filtration) != c.want {
			t.Errorf("%q with %s gave %v and %v, want %s", c.text, c.flags, result, err, c.want)
		}
	}
}
