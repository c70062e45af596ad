package engine_test

import (
	"fmt"
	"sync"
	"testing"

	"github.com/vinestore/vinestore/engine"
	"github.com/vinestore/vinestore/testdata/workload"
)

// BenchmarkFilled times one step of a filled series on one core, beside the bars of one frame.
func BenchmarkFilled(b *testing.B) {
	for _, c := range []struct {
		name string
		size int
	}{
		{"brain", 116}, {"brain", 400}, {"swarm", 400}, {"swarm", 1000}, {"near", 20000}, {"traffic", 2000}, {"random", 116},
		{"field", 316}, {"video", 512}, {"video", 1024}, {"volume", 64},
	} {
		name := fmt.Sprintf("%s-%d", c.name, c.size)
		prepare := sync.OnceValues(func() (engine.Series, []engine.Frame) { return workload.Series(c.name, c.size, 9, 1) })
		// The frames go there and back, so that each follows a neighbour.
		run := func(b *testing.B, work func(before, next *engine.Still) error) {
			series, frames := prepare()
			series.Filled = true
			f := &follower{TB: b, series: series}
			f.still = f.whole(engine.SeriesFrame{Frame: frames[0]})
			for i := 1; b.Loop(); i++ {
				next := f.whole(engine.SeriesFrame{Frame: frames[min(i%16, 16-i%16)]})
				if err := work(f.still, next); err != nil {
					b.Fatal(err)
				}
				f.still = next
			}
		}
		b.Run(name+"/step", func(b *testing.B) {
			run(b, func(before, next *engine.Still) error {
				_, err := before.Follow(b.Context(), next)
				return err
			})
		})
		b.Run(name+"/points", func(b *testing.B) {
			run(b, func(_, next *engine.Still) error {
				for range next.Points() {
				}
				return nil
			})
		})
	}
}
