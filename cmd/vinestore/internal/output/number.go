package output

import (
	"math"
	"strconv"
	"time"
)

// appendNumber appends the shortest decimal that reads back as x. Only very large
// and very small numbers get an exponent.
func appendNumber(buf []byte, x float64) []byte {
	switch size := math.Abs(x); {
	case size >= 1 && size < 1<<53 && x == math.Trunc(x):
		return strconv.AppendInt(buf, int64(x), 10)
	case math.IsInf(x, 1):
		return append(buf, "inf"...)
	case size != 0 && (size < 1e-9 || size >= 1e21):
		return strconv.AppendFloat(buf, x, 'e', -1, 64)
	}
	return strconv.AppendFloat(buf, x, 'f', -1, 64)
}

// The Unix times of the years 1 and 10000.
const firstDate, endOfDates = -62135596800, 253402300800

// appendDate appends a Unix time as a date in UTC, to the microsecond.
func appendDate(buf []byte, x float64) []byte {
	if x < firstDate || x >= endOfDates {
		return appendNumber(buf, x)
	}
	seconds := math.Floor(x)
	date := time.Unix(int64(seconds), int64(math.Round((x-seconds)*1e6))*1e3)
	return date.UTC().AppendFormat(buf, "2006-01-02 15:04:05.999999")
}

// Count returns a number with its noun, such as "1 switch" or "12 bars".
func Count[N int | int64](n N, noun string) string {
	switch {
	case n == 1:
	case noun == "vertex":
		noun = "vertices"
	case noun == "switch":
		noun = "switches"
	default:
		noun += "s"
	}
	return strconv.FormatInt(int64(n), 10) + " " + noun
}

// Size returns a number of bytes as people read it, such as "1.2 MB".
func Size(bytes int64) string {
	if bytes < 1000 {
		return strconv.FormatInt(bytes, 10) + " B"
	}
	size, prefixes := float64(bytes)/1000, "kMGTPE"
	for size >= 999.95 {
		size, prefixes = size/1000, prefixes[1:]
	}
	return strconv.FormatFloat(size, 'f', 1, 64) + " " + prefixes[:1] + "B"
}
