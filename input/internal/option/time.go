package option

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/vinestore/vinestore/engine/proximity"
	"github.com/vinestore/vinestore/engine/timeline"
	"github.com/vinestore/vinestore/input/internal/lazy"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/internal/bins"
)

// Bins returns what Bin and Overlap say. If Bin is a [Calendar], they are bins of the calendar's positions.
func (o Options) Bins() (b timeline.Bins, err error) {
	if o.Bin == "" {
		return b, message.OptionError("{overlap} needs {bin}")
	}
	if b.Width, err = ParseWidth("{bin}", o.Bin); err != nil {
		return b, err
	}
	if b.Overlap, err = strconv.ParseFloat(cmp.Or(o.Overlap, "0"), 64); err != nil || !(b.Overlap >= 0 && b.Overlap < 1) {
		return b, message.OptionError("{overlap} takes a share from 0 to below 1, such as 0.5, not %s", message.Show(o.Overlap))
	}
	if b.Overlap > 0 && Calendar(o.Bin) > 0 {
		return b, message.OptionError("calendar months and years take no {overlap}; leave it out, or give {bin} in days, such as {bin 30d}")
	}
	return b, nil
}

// ParseWidth reads the width of a stretch of time, which the named option gives. That of a [Calendar] is 1.
func ParseWidth(name, text string) (float64, error) {
	if Calendar(text) > 0 {
		return 1, nil
	}
	width, err := ParseWindow(text)
	if err != nil || width <= 0 {
		return 0, message.OptionError("%s takes a number above 0, a duration such as 90s, 5m, 1h or 7d, "+
			"or whole months or years such as 1mo, 3mo or 1y, not %s", name, message.Show(text))
	}
	return width, nil
}

// Calendar returns the bins of a width such as 3mo or 1y, and 0 for any other text.
func Calendar(text string) bins.Calendar {
	part := calendarWidth().FindStringSubmatch(text)
	if part == nil {
		return 0
	}
	count, _ := strconv.Atoi(part[1]) // The pattern admits only digits.
	if part[2] == "y" {
		count *= 12
	}
	return bins.Calendar(count)
}

var (
	calendarWidth = lazy.Regexp(`^(\d{1,4}) ?(mo|y)$`)
	durationPart  = lazy.Regexp(`^(\d+\.?\d*|\.\d+) ?([a-zµ]+) ?`)
	// units holds each unit in seconds as a fraction, so that 100ms is exactly 0.1.
	units = map[string][2]float64{
		"ns": {1, 1e9}, "us": {1, 1e6}, "µs": {1, 1e6}, "ms": {1, 1e3}, "s": {1, 1}, "m": {60, 1}, "min": {60, 1},
		"h": {3600, 1}, "d": {86400, 1}, "w": {7 * 86400, 1},
	}
)

// ParseWindow reads a number, or a duration such as 1h30m in seconds.
func ParseWindow(text string) (float64, error) {
	if x, err := strconv.ParseFloat(text, 64); err == nil && math.Abs(x) <= math.MaxFloat64 {
		return x, nil
	}
	rest, negative := strings.CutPrefix(text, "-")
	if Calendar(rest) > 0 {
		return 0, message.OptionError("months and years differ in length, so unlike 30d they cannot be a {window}; "+
			"pass {bin %s} in its place, which follows the calendar", strings.ReplaceAll(rest, " ", ""))
	}
	for total := 0.0; ; {
		part := durationPart().FindStringSubmatch(rest)
		if part == nil || units[part[2]][0] == 0 || len(text) > 64 {
			return 0, message.OptionError("{window} takes a number or a duration such as 90s, 5m, 1h or 7d, not %s", message.Show(text))
		}
		amount, _ := strconv.ParseFloat(part[1], 64) // The pattern admits only numbers.
		total += amount * units[part[2]][0] / units[part[2]][1]
		rest = rest[len(part[0]):]
		if rest == "" && negative {
			return -total, nil
		} else if rest == "" {
			return total, nil
		}
	}
}

// ParseRadius reads a distance.
func ParseRadius(text string) (float64, error) {
	if x, err := strconv.ParseFloat(text, 64); err == nil && x >= 0 && x <= proximity.MaxCoordinate {
		return x, nil
	}
	return 0, message.OptionError("{radius} takes a distance from 0 up, not %s", message.Show(text))
}

// IsDuration reports whether a valid window or bin was written with a unit, as in 90s.
func IsDuration(text string) bool {
	_, err := strconv.ParseFloat(text, 64)
	return err != nil
}
