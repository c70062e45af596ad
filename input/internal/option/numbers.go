package option

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/vinestore/vinestore/engine/proximity"
	"github.com/vinestore/vinestore/input/internal/message"
)

// Windows returns what Window and Step say of signals: the rows in a window, and those from
// the start of one window to the start of the next.
func (o Options) Windows() (rows, step int, err error) {
	if o.Window == "" {
		return 0, 0, message.OptionError("signals need {window N}, the number of rows over which they are correlated")
	}
	if rows, err = strconv.Atoi(o.Window); err != nil || rows < 2 {
		return 0, 0, message.OptionError("for signals, {window} takes a whole number of rows from 2 up, not %s", message.Show(o.Window))
	}
	if step, err = strconv.Atoi(cmp.Or(o.Step, "1")); err != nil || step < 1 {
		return 0, 0, message.OptionError("{step} takes a whole number of rows from 1 up, not %s", message.Show(o.Step))
	}
	return rows, step, nil
}

// BoxLengths returns the lengths in Box, or nil if there is no box. An axis that is not periodic has +Inf.
func (o Options) BoxLengths() (lengths []float64, err error) {
	if o.Box == "" {
		return nil, nil
	}
	for item := range strings.SplitSeq(o.Box, ",") {
		length, err := strconv.ParseFloat(strings.TrimSpace(item), 64)
		if err != nil || !(length > 0) || length > proximity.MaxCoordinate && !math.IsInf(length, 1) {
			return nil, message.OptionError("{box} takes a length above 0, or one for each axis as in 10,10,inf, not %s", message.Show(o.Box))
		}
		lengths = append(lengths, length)
	}
	return lengths, nil
}
