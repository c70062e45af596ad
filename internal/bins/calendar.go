package bins

import (
	"math"
	"time"
)

// A Calendar is bins of so many months each, in UTC. They are counted from January of the year 0, so bins of
// 3 months are quarters and bins of 120 are decades. Times are Unix seconds.
//
// Months differ in length, so a Calendar maps times to positions, among which bin k runs from k to k+1. A [Grid]
// of width 1 then does the rest. The Calendar 0 stands for bins that need no calendar: there each time is its
// own position. So is an infinite time in any Calendar.
type Calendar int

// The start of the year 1, and the end of the year 9999.
const firstTime, lastTime = -62135596800, 253402300800

// Covers reports whether a time has a position. A finite one must lie in the years 1 to 9999.
func (c Calendar) Covers(t float64) bool { return c.keeps(t) || t >= firstTime && t < lastTime }

func (c Calendar) keeps(x float64) bool { return c == 0 || math.IsInf(x, 0) }

// Bin returns the position at which the bin of a time starts.
func (c Calendar) Bin(t float64) float64 {
	if c.keeps(t) {
		return t
	}
	year, month, _ := time.Unix(int64(math.Floor(t)), 0).UTC().Date()
	return math.Floor(float64(12*year+int(month-time.January)) / float64(c))
}

// Position returns the bin of a time, plus the share of that bin that has passed.
func (c Calendar) Position(t float64) float64 {
	if c.keeps(t) {
		return t
	}
	bin := c.Bin(t)
	return bin + (t-c.start(bin))/(c.start(bin+1)-c.start(bin))
}

// Time is the inverse of Position. It is exact at the ends and the middle of a bin.
func (c Calendar) Time(position float64) float64 {
	if c.keeps(position) {
		return position
	}
	bin := math.Floor(position)
	return c.start(bin) + float64((position-bin)*(c.start(bin+1)-c.start(bin)))
}

func (c Calendar) start(bin float64) float64 {
	return float64(time.Date(0, time.January+time.Month(bin)*time.Month(c), 1, 0, 0, 0, 0, time.UTC).Unix())
}
