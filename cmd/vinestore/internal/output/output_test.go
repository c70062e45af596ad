package output

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/vinestore/vinestore/store"
)

func TestNumbersReadBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		for _, x := range []float64{math.Float64frombits(random.Uint64()), random.NormFloat64(), float64(random.Int64() >> random.IntN(64))} {
			text := string(appendNumber(nil, x))
			if back, err := strconv.ParseFloat(text, 64); !math.IsNaN(x) && (err != nil || back != x) {
				t.Fatalf("%v is printed as %s", x, text)
			}
		}
	}
}

func TestText(t *testing.T) {
	for _, c := range []struct{ text, csv, table string }{
		{"plain", "plain", "plain"},
		{"-5", "-5", "-5"},
		{"-5 -3", "'-5 -3", "-5 -3"},
		{"=1+1", "'=1+1", "=1+1"},
		{"'=1+1", "''=1+1", "'=1+1"},
		{"'s-Gravenhage", "'s-Gravenhage", "'s-Gravenhage"},
		{`@a,"b"`, `"'@a,""b"""`, `@a,"b"`},
		{"é\x1b[2J\n", "\"é\x1b[2J\n\"", `é\x1b[2J\n`},
	} {
		if got := string(appendCSV(nil, []byte(c.text))); got != c.csv {
			t.Errorf("%q in CSV is %q, want %q", c.text, got, c.csv)
		}
		if got := string(appendVisible(nil, []byte(c.text))); got != c.table {
			t.Errorf("%q in a table is %q, want %q", c.text, got, c.table)
		}
		var back string
		if err := json.Unmarshal(appendJSON(nil, c.text), &back); err != nil || back != c.text {
			t.Errorf("%q comes back from JSON as %q, %v", c.text, back, err)
		}
	}
}

func TestRowsAllocateNothing(t *testing.T) {
	const count = 50_000
	bar := store.Bar{Birth: 0.25, Death: math.Inf(1), Creator: store.Cell{U: "a", V: "b"}}
	bars := slices.Values(slices.Repeat([]store.Bar{bar}, count))
	for format, otherLines := range map[Format]int{Table: 1, CSV: 1, JSON: 2, Pers: 0} {
		var out bytes.Buffer
		if err := Bars(&out, format, Source{}, bars); err != nil || bytes.Count(out.Bytes(), []byte("\n")) != count+otherLines {
			t.Errorf("%s: wrong number of lines, or %v", format, err)
		}
		if format == JSON && !json.Valid(out.Bytes()) {
			t.Error("the JSON is not valid")
		}
		if n := testing.AllocsPerRun(1, func() { _ = Bars(io.Discard, format, Source{}, bars) }); n > 200 {
			t.Errorf("%s: %v allocations", format, n)
		}
	}
}

func TestParquetReadsBack(t *testing.T) {
	want := make([]Point, 2*batchLength+1)
	for i := range want {
		want[i] = Point{int64(i), place{int32(i % 2), float64(i) / 8, int64(i) << 32, -0.1, math.Inf(1)}}
	}
	var out bytes.Buffer
	err := Vines(&out, Parquet, VineColumns{}, func(yield func(BarAt, error) bool) {
		for _, p := range want {
			if !yield(BarAt{store.Bar{Vine: int(p.Vine), Dim: int(p.Dim), Birth: p.Birth, Death: p.Death}, p.Frame, p.Version}, nil) {
				return
			}
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	if got, err := parquet.Read[Point](bytes.NewReader(out.Bytes()), int64(out.Len())); err != nil || !slices.Equal(got, want) {
		t.Errorf("read %d other points, or %v", len(got), err)
	}
}

func TestParquetHasNullVinesAndCells(t *testing.T) {
	type row struct {
		Vine      *int64   `parquet:"vine,optional"`
		Birth     float64  `parquet:"birth"`
		Creator   []string `parquet:"creator,list"`
		Destroyer []string `parquet:"destroyer,list"`
	}
	bars := func(yield func(BarAt, error) bool) {
		_ = yield(BarAt{Bar: store.Bar{Birth: 1, Creator: store.Cell{U: "a"}}}, nil) &&
			yield(BarAt{Bar: store.Bar{Vine: store.NoVine, Birth: 2, Creator: store.Cell{U: "a", V: "b"}, Destroyer: store.Cell{U: "c", V: "d"}}}, nil)
	}
	for columns, want := range map[VineColumns]string{{Vineless: true}: "1 [] [] 2 [] []", {Cells: true}: "1 [a] [] 2 [a b] [c d]"} {
		var out bytes.Buffer
		if err := Vines(&out, Parquet, columns, bars); err != nil {
			t.Fatal(err)
		}
		rows, err := parquet.Read[row](bytes.NewReader(out.Bytes()), int64(out.Len()))
		if err != nil || len(rows) != 2 {
			t.Fatalf("%+v: %d rows, %v", columns, len(rows), err)
		}
		a, b := rows[0], rows[1]
		if got := fmt.Sprint(a.Birth, a.Creator, a.Destroyer, b.Birth, b.Creator, b.Destroyer); got != want || a.Vine == nil || *a.Vine != 0 || b.Vine != nil {
			t.Errorf("%+v: got %s with the vines %v and %v, want %s with 0 and none", columns, got, a.Vine, b.Vine, want)
		}
	}
}
