package cliquezigzag

import (
	"testing"

	"github.com/vinestore/vinestore/engine/internal/effort"
)

func BenchmarkHoles(b *testing.B) {
	upDown := func(s *script, edges [][2]int32) { s.shuffled(edges).shuffled(edges) }
	for _, shape := range []struct {
		name  string
		write func(s *script)
	}{
		{"hub", func(s *script) { s.churn(wheels(1, 100_000), 0.8, 500_000) }},
		{"torus", func(s *script) { s.churn(torus(100), 0.8, 500_000) }},
		{"sessions", func(s *script) {
			for range 10 {
				upDown(s, clique(300))
			}
		}},
		{"sessions-beside-a-hole", func(s *script) {
			s.toggle([2]int32{0, 300}, [2]int32{300, 301}, [2]int32{301, 302}, [2]int32{302, 0})
			for range 10 {
				upDown(s, clique(300))
			}
		}},
		{"churn-50%", func(s *script) { s.churn(clique(500), 0.5, 500_000) }},
		{"churn-20%", func(s *script) { s.churn(clique(500), 0.2, 100_000) }},
		{"churn-10%", func(s *script) { s.churn(clique(500), 0.1, 20_000) }},
		{"churn-3%", func(s *script) { s.churn(clique(500), 0.03, 100_000) }},
		{"long", func(s *script) { s.churn(clique(2000), 0.002, 10_000_000) }},
		{"updown-sparse", func(s *script) { upDown(s, s.sparse(50_000, 500_000)) }},
		{"updown-torus", func(s *script) { upDown(s, torus(400)) }},
		{"updown-clique", func(s *script) { upDown(s, clique(600)) }},
	} {
		b.Run(shape.name, func(b *testing.B) {
			s := newScript(1)
			shape.write(s)
			twin := s.twins()
			b.ReportAllocs()
			for b.Loop() {
				holes, err := Holes(s.vertices, s.events, twin, effort.NewMeter(b.Context(), 0))
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(float64(len(holes)), "holes")
			}
		})
	}
}
