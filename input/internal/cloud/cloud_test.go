package cloud

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/vinestore/vinestore/engine"
)

func randomCloud(points, axes int, draw func() float64) *Cloud {
	c := &Cloud{Axes: axes}
	for range points * axes {
		c.Coordinates = append(c.Coordinates, draw())
	}
	return c
}

// nearestImage tries the images of the second point one by one.
func nearestImage(p, q, box []float64) float64 {
	square := 0.0
	for axis := range p {
		gap := math.Abs(p[axis] - q[axis])
		for turns := -12.0; box != nil && turns <= 12; turns++ {
			if period := box[axis%len(box)]; !math.IsInf(period, 1) {
				gap = min(gap, math.Abs(p[axis]-q[axis]+turns*period))
			}
		}
		square += gap * gap
	}
	return math.Sqrt(square)
}

// Coordinates, radii and periods are quarters, so that distances are often exactly the radius, points
// lie on the walls of cells, and no sum is rounded.
func TestPairsAreThoseOfTheDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	quarters := func(most int) float64 { return float64(random.IntN(4*most+1)) / 4 }
	for trial := range 400 {
		c := randomCloud(random.IntN(60), 1+random.IntN(6), func() float64 { return quarters(12) - 4 })
		radius := [...]float64{quarters(1), quarters(4), quarters(8), math.Inf(1)}[random.IntN(4)]
		var box []float64
		for range [...]int{0, 1, c.Axes}[random.IntN(3)] {
			box = append(box, [...]float64{1 + quarters(2), 1 + quarters(15), math.Inf(1)}[random.IntN(3)])
		}
		spans, err := c.Pairs(radius, box)
		if err != nil {
			t.Fatal(err)
		}
		got := map[[2]int32]float64{}
		for _, s := range spans {
			got[[2]int32{s.U, s.V}] = s.Start
		}
		want := 0
		for u := range int32(c.Len()) {
			_, listed := got[[2]int32{u, engine.NoVertex}]
			for v := u + 1; v < int32(c.Len()); v++ {
				if distance := nearestImage(c.Place(int(u)), c.Place(int(v)), box); distance <= radius {
					weight, found := got[[2]int32{u, v}]
					listed, want = listed && found && weight == distance, want+1
				}
			}
			if !listed {
				t.Fatalf("trial %d, radius %v, box %v: point %d or one of its pairs is wrong", trial, radius, box, u)
			}
		}
		if len(spans) != c.Len()+want {
			t.Fatalf("trial %d, radius %v, box %v: %d spans, want %d", trial, radius, box, len(spans), c.Len()+want)
		}
	}
}

// The radii give a point in the unit box about ten partners.
func BenchmarkPairs(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	for axes, radius := range map[int]float64{2: 0.0056, 3: 0.029, 5: 0.11} {
		c := randomCloud(100_000, axes, random.Float64)
		b.Run(fmt.Sprint(axes, " axes"), func(b *testing.B) {
			for b.Loop() {
				if _, err := c.Pairs(radius, []float64{1}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
