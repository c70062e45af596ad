package build

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/vinestore/vinestore/engine/timeline"
	"github.com/vinestore/vinestore/input/internal/formats"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/option"
)

// The formats of the notes that count repeated pairs, without and with [Combine].
const (
	SkippedNote  = "skipped %s; the first to enter counts, unless you pass {combine sum} or another rule"
	CombinedNote = "combined the weights of %s"
)

// Combine gives each pair of weighted spans one span, by a rule of Options.Combine other than "first",
// and counts the repeats that it has merged. An infinite weight is no edge, and counts only if its pair
// has no other. The spans are used up.
func Combine(names []string, spans []timeline.Span, rule string) (combined []timeline.Span, repeats int, err error) {
	for i, s := range spans {
		if !formats.IsVertex(s) && s.U > s.V {
			spans[i].U, spans[i].V = s.V, s.U
		}
	}
	// Weights are added in ascending order, so that the order of the rows cannot change the rounding.
	slices.SortFunc(spans, func(a, b timeline.Span) int {
		if a.U != b.U || a.V != b.V {
			return cmp.Or(cmp.Compare(a.U, b.U), cmp.Compare(a.V, b.V))
		}
		return cmp.Compare(a.Start, b.Start)
	})
	combined = spans[:0]
	var weights []float64
	for len(spans) > 0 {
		pair := spans[0]
		weights = weights[:0]
		for ; len(spans) > 0 && spans[0].U == pair.U && spans[0].V == pair.V; spans = spans[1:] {
			if formats.IsFinite(spans[0].Start) {
				weights = append(weights, spans[0].Start)
			}
		}
		if !formats.IsVertex(pair) && len(weights) > 0 {
			pair.Start, repeats = CombineWeights(weights, rule), repeats+len(weights)-1
			if !formats.IsFinite(pair.Start) {
				return nil, 0, fmt.Errorf("the weights between %s and %s add up to more than %g",
					message.Show(names[pair.U]), message.Show(names[pair.V]), math.MaxFloat64)
			}
		}
		combined = append(combined, pair)
	}
	return combined, repeats, nil
}

// CombineWeights returns what one or more finite weights of a pair come to. A sum may be infinite.
func CombineWeights(weights []float64, rule string) float64 {
	lowest, highest := slices.Min(weights), slices.Max(weights)
	switch {
	case rule == option.CombineMin:
		return lowest
	case rule == option.CombineMax, rule == option.CombineMean && lowest == highest:
		return highest
	}
	sum := 0.0
	for _, w := range weights {
		sum += w
	}
	if rule == option.CombineMean {
		return sum / float64(len(weights))
	}
	return sum
}
