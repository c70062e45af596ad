package snapshot

import (
	"encoding/binary"
	"math"
)

// reals codes any numbers by their bits. Measured values share little but their highest
// bytes, so each byte gets a column of its own. Where whole values repeat, one column
// of them all compresses better.
func (c *codec) reals(values *[]float64) {
	n, plain := len(*values), repeatsOften(*values)
	c.int(&n)
	c.bool(&plain)
	columns, width := make([]column, 8), 1
	if plain {
		columns, width = columns[:1], 8
	}
	if !c.reading() {
		all := make([]byte, 8*n)
		for i, value := range *values {
			bits := math.Float64bits(value)
			if plain {
				binary.LittleEndian.PutUint64(all[8*i:], bits)
			} else {
				for k := range 8 {
					all[k*n+i] = byte(bits >> (8 * k))
				}
			}
		}
		for k := range columns {
			columns[k].bytes = all[k*n*width : (k+1)*n*width]
		}
	}
	for k := range columns {
		c.columns(&columns[k])
		c.require(len(columns[k].bytes) == n*width, "has a column of the wrong length")
	}
	if !c.reading() || c.err != nil {
		return
	}
	*values = make([]float64, n)
	if !plain {
		joinBytes(*values, columns)
		return
	}
	for i := range *values {
		(*values)[i] = math.Float64frombits(binary.LittleEndian.Uint64(columns[0].bytes[8*i:]))
	}
}

// joinBytes fills values from eight columns, which hold their lowest bytes, their next, and so on.
func joinBytes(values []float64, columns []column) {
	n := len(values)
	b0, b1, b2, b3 := columns[0].bytes[:n], columns[1].bytes[:n], columns[2].bytes[:n], columns[3].bytes[:n]
	b4, b5, b6, b7 := columns[4].bytes[:n], columns[5].bytes[:n], columns[6].bytes[:n], columns[7].bytes[:n]
	for i := range values {
		low := uint64(b0[i]) | uint64(b1[i])<<8 | uint64(b2[i])<<16 | uint64(b3[i])<<24
		high := uint64(b4[i]) | uint64(b5[i])<<8 | uint64(b6[i])<<16 | uint64(b7[i])<<24
		values[i] = math.Float64frombits(low | high<<32)
	}
}

// repeatsOften reports whether a third of a sample are values that it has had before.
func repeatsOften(values []float64) bool {
	const sample = 1 << 10
	seen, taken := make(map[uint64]struct{}, min(len(values), sample)), 0
	for i := 0; i < len(values); i += len(values)/sample | 1 {
		seen[math.Float64bits(values[i])] = struct{}{}
		taken++
	}
	return 3*len(seen) < 2*taken
}
