package ingest

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/vinestore/vinestore/cmd/vinestore/internal/console"
	"github.com/vinestore/vinestore/store"
)

// manyCrossings is the number of crossings that a sweep makes in about a tenth of a second.
const manyCrossings = 500_000

// warnIfSlow passes on the frames of a sweep. It prints a note, once, when the values cross very
// often on the way from one frame to the next. The carriers are the cells that have values.
func warnIfSlow(con *console.Console, carriers int, next func() (store.Frame, error)) func() (store.Frame, error) {
	var before, after []float64
	decided := pairsOf(carriers) < manyCrossings
	return func() (store.Frame, error) {
		frame, err := next()
		if err != nil || decided {
			return frame, err
		}
		if frame.Carriers == nil {
			after = append(after[:0], frame.Values...)
		} else if 4*len(frame.Values) < carriers { // So few values change that an estimate would cost more than the frame.
			return frame, nil
		} else {
			after = append(after[:0], before...)
			after = slices.Grow(after, carriers-len(after))[:carriers]
			for i, carrier := range frame.Carriers {
				after[carrier] = frame.Values[i]
			}
		}
		if crossings := estimateCrossings(before, after); crossings >= manyCrossings {
			decided = true
			con.Note(console.Slow, fmt.Sprintf("this will be slow: the values cross about %.1f million times in one frame, and --values stores each "+
				"switch as a version; import with --frames follows the same bars without making the switches", crossings/1e6))
		}
		before, after = after, before
		return frame, nil
	}
}

// warnIfExtendedIsSlow says so if a step of an extended series can take a second or more.
func warnIfExtendedIsSlow(con *console.Console, carriers int) {
	if pairsOf(carriers) >= 20*manyCrossings {
		con.Note(console.Slow, fmt.Sprintf("this may be slow: --extended makes every switch, and %d values can cross up to %.0f million times in one frame; "+
			"two series without it, one with --descending, give the ordinary and the relative bars far sooner", carriers, pairsOf(carriers)/1e6))
	}
}

func pairsOf(n int) float64 { return float64(n) * float64(n-1) / 2 }

// estimateCrossings estimates how many pairs of values change their order, from a sample with a fixed seed.
func estimateCrossings(before, after []float64) float64 {
	const fewest = 3 // Fewer crossings in the sample could be chance.
	n := len(before)
	if n != len(after) {
		return 0
	}
	random, crossed := rand.New(rand.NewPCG(1, 1)), 0
	for i := range n {
		if j := random.IntN(n); before[i] < before[j] != (after[i] < after[j]) {
			crossed++
		}
	}
	if crossed < fewest {
		return 0
	}
	return pairsOf(n) * float64(crossed) / float64(n)
}
