package table

import (
	"cmp"
	"fmt"
	"strconv"
	"time"

	"github.com/vinestore/vinestore/input/internal/lazy"
)

var (
	basicStamp = lazy.Regexp(`^(\d{4})-?(\d\d)-?(\d\d)T(\d\d)(\d\d)?(\d\d(?:[.,]\d+)?)?(Z|[+-]\d\d(?::?\d\d)?)?$`)
	month      = lazy.Regexp(`^([12]\d{3})[-/M](\d\d)$`)
	namedMonth = lazy.Regexp(`^([A-Za-z]{3,9})[ -]([12]\d{3})$`)
	quarter    = lazy.Regexp(`^([12]\d{3})[- ]?Q([1-4])$`)
	week       = lazy.Regexp(`^([12]\d{3})-?W(\d\d)(?:-?([1-7]))?$`)
)

// spellOut rewrites ISO 8601's basic form, and a month, a quarter or a week, as a date in
// full. A period stands for its first day.
func spellOut(text string) (date string, ok bool) {
	if len(text) < len("2024Q1") || len(text) > 64 || isNumber(text) {
		return "", false
	}
	if m := basicStamp().FindStringSubmatch(text); m != nil {
		return m[1] + "-" + m[2] + "-" + m[3] + "T" + m[4] + ":" + cmp.Or(m[5], "00") + ":" + cmp.Or(m[6], "00") + m[7], true
	}
	if m := month().FindStringSubmatch(text); m != nil {
		return m[1] + "-" + m[2] + "-01", true
	}
	if m := namedMonth().FindStringSubmatch(text); m != nil {
		return "1 " + m[1] + " " + m[2], true
	}
	if m := quarter().FindStringSubmatch(text); m != nil {
		return fmt.Sprintf("%s-%02d-01", m[1], 3*(m[2][0]-'1')+1), true
	}
	if m := week().FindStringSubmatch(text); m != nil {
		year, _ := strconv.Atoi(m[1]) // The pattern admits only digits.
		number, _ := strconv.Atoi(m[2])
		weekday, _ := strconv.Atoi(cmp.Or(m[3], "1"))
		inFirstWeek := time.Date(year, time.January, 4, 0, 0, 0, 0, time.UTC)
		sinceMonday := (int(inFirstWeek.Weekday()) + 6) % 7
		day := inFirstWeek.AddDate(0, 0, 7*(number-1)+weekday-1-sinceMonday)
		_, found := day.ISOWeek()
		return day.Format(time.DateOnly), found == number
	}
	return "", false
}

// IsTime reports whether a clean cell can be read as a date. Beyond what KindOf calls a
// Date, that takes in forms such as 2024-01, which may as well be names.
func IsTime(cell string) bool {
	if spelled, ok := spellOut(cell); ok {
		cell = spelled
	}
	return isDate([]byte(cell))
}

// IsEarlierDate reports whether two clean cells are dates, and the first is the earlier in each order of day
// and month that fits both.
func IsEarlierDate(a, b string) bool {
	first, ok := stampOf(a)
	if !ok {
		return false
	}
	second, ok := stampOf(b)
	shared := first.orders & second.orders
	for order := dmy; order <= ymd; order <<= 1 {
		if shared&order == 0 {
			continue
		}
		firstDay, _ := first.dayIn(order)
		secondDay, _ := second.dayIn(order)
		ok = ok && first.clock(firstDay) < second.clock(secondDay)
	}
	return ok && shared != 0
}

func stampOf(cell string) (stamp, bool) {
	if s, ok := parseStamp([]byte(cell)); ok {
		return s, true
	}
	spelled, _ := spellOut(cell)
	return parseStamp([]byte(spelled))
}
