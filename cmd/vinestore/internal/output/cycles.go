package output

import (
	"io"
	"iter"

	"github.com/vinestore/vinestore/store"
)

// A Cycle is the cycle of a bar at one version.
type Cycle struct {
	store.Cycle
	Frame   float64
	Version int64
	// Row counts the version's bars of dimension 1 from 0.
	Row int
}

// Cycles prints a row for each edge of each cycle of one version, as a Table, CSV or JSON.
// withRows adds the column bar, which tells apart cycles that have no vines.
func Cycles(w io.Writer, format Format, from Source, withRows bool, cycles iter.Seq2[Cycle, error]) error {
	return cycleRows(w, format, from.layout("edges", "vine", "u", "v"), false, withRows, cycles)
}

// CyclesOverRange is Cycles for several versions, whose rows start with the frame and the version.
func CyclesOverRange(w io.Writer, format Format, from Heading, withRows bool, cycles iter.Seq2[Cycle, error]) error {
	return cycleRows(w, format, from.layout("edges", "frame", "version", "vine", "u", "v"), true, withRows, cycles)
}

func cycleRows(w io.Writer, format Format, l layout, withVersions, withRows bool, cycles iter.Seq2[Cycle, error]) error {
	if withRows {
		l.columns = append(l.columns, "bar")
	}
	s := newPrinter(w, format, l)
	for cycle, err := range cycles {
		if err != nil {
			return err
		}
		for _, edge := range cycle.Edges {
			if withVersions {
				s.number(cycle.Frame)
				s.integer(cycle.Version)
			}
			s.vine(cycle.Vine)
			s.ends(edge)
			if withRows {
				s.integer(int64(cycle.Row))
			}
			if !s.endRow() {
				return s.err
			}
		}
	}
	return s.close()
}
