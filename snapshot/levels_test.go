package snapshot

import (
	"math"
	"slices"
	"testing"
)

func TestLevelsComeBackExactly(t *testing.T) {
	nan, minusZero := math.NaN(), math.Copysign(0, -1)
	for width, cases := range [][][]float64{
		{{}, {nan}, {0.5}, {1, minusZero}, {0, 65535}, {1 << 40}, {1, 1e300}},
		{{7}, {0, 254, nan}, {-1000, -900}},
		{{0, 255}, {-1, nan, 65533, 300}},
	} {
		for _, values := range cases {
			var got []float64
			err := decodePart(encode(func(c *codec) { c.levels(&values) }), func(c *codec) { c.levels(&got) })
			sameBits := func(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }
			if taken, _ := narrowRange(values); err != nil || taken != width || !slices.EqualFunc(got, values, sameBits) {
				t.Errorf("%v came back as %v, %v, in %d bytes each, want %d", values, got, err, taken, width)
			}
		}
	}
}
