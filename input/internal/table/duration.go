package table

import (
	"bytes"
	"slices"
	"strconv"

	"github.com/vinestore/vinestore/input/internal/lazy"
)

// SecondsMark stands before a number in typed text to say that it is a length of time in seconds,
// whatever unit its header names. It is not part of the field.
const SecondsMark = '~'

// Duration reads a field of the current row as a number, or as a length of time such as
// 1:30:00 or "2 days 01:30:00" in seconds. plain says that it was a number without a unit.
func (r *Reader) Duration(column int) (x float64, plain bool, err error) {
	if field := r.Field(column); bytes.IndexByte(field, ':') >= 0 {
		if m := clockLength().FindSubmatch(field); m != nil {
			for i, unit := range []float64{24 * 3600, 3600, 60, 1} {
				amount, _ := strconv.ParseFloat(string(m[i+1]), 64) // No days are 0.
				x += float64(amount * unit)
			}
			return x, false, nil
		}
	}
	x, err = r.Number(column)
	return x, !slices.Contains(r.inSeconds, column), err
}

var clockLength = lazy.Regexp(`^(?:(\d{1,9}) days?,? )?(\d{1,9}):([0-5]\d):([0-5]\d(?:\.\d+)?)$`)
