package source

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/vinestore/vinestore/input/internal/lazy"
	"github.com/vinestore/vinestore/input/internal/message"
	"github.com/vinestore/vinestore/input/internal/vertexname"
)

// A listing is where the files of a walk were listed, which decides what KeepOrder does with them.
type listing int

const (
	amongArguments listing = iota // of which some may be folders
	inZip
	inNpz
)

// order returns the indices of the entries in the order in which they are read, and notes if that may be wrong.
func (w *Walk) order(entries []entry, labels []string, where listing) []int32 {
	order := vertexname.NaturalOrder(labels)
	byPlace := func(i, j int32) int { return entries[i].place - entries[j].place }
	if w.KeepOrder {
		slices.SortStableFunc(order, byPlace)
	}
	if w.AnyOrder {
		return order
	}
	// Even under KeepOrder, the files of a folder go by their names.
	for start, end := 0, 0; start < len(order); start = end {
		var names []string
		for ; end < len(order) && (!w.KeepOrder || byPlace(order[start], order[end]) == 0); end++ {
			names = append(names, labels[order[end]])
		}
		reordered := where != inZip && !slices.IsSortedFunc(order[start:end], byPlace)
		if mayBeOutOfOrder(names) || reordered && !areNumberedAlike(names) {
			w.noteOrder(names, where)
			break
		}
	}
	return order
}

func (w *Walk) noteOrder(names []string, where listing) {
	const mostShown = 4
	shown := message.ShowAll(names[:min(len(names), mostShown)])
	if len(names) > mostShown {
		shown += ", …"
	}
	advice := [...]string{
		amongArguments: "for another order, name each file in its turn and pass {keep-order}",
		inZip:          "{keep-order} takes the files in the order in which they were put into the zip",
		inNpz:          "{keep-order} takes the arrays in the order in which they were saved",
	}
	w.Notes.Addf("the frames come in the order of their names (%s), which may not be that of time; %s", shown, advice[where])
}

// areNumberedAlike reports whether the names differ only in their digits, as day2 and day10 do.
func areNumberedAlike(names []string) bool {
	letters := func(name string) string { return strings.Join(strings.FieldsFunc(name, unicode.IsDigit), "") }
	return !slices.ContainsFunc(names, func(name string) bool { return letters(name) != letters(names[0]) })
}

// A reading rewrites a name so that its natural order follows a time that the name may hold. It reports false
// if the name holds no such time.
type reading func(name string) (sortable string, ok bool)

// mayBeOutOfOrder reports whether names, which are in natural order, can all be read in a way that orders them
// otherwise. Natural order knows no signs, fractions, or dates that do not begin with the year.
func mayBeOutOfOrder(names []string) bool {
	// The dash in lag-5 is a sign only if some name has none, as lag5 has. Otherwise it is that of day-5.
	signAfterLetters := slices.ContainsFunc(names, func(name string) bool { return !dashAfterLetter().MatchString(name) })
	readings := []reading{
		func(name string) (string, bool) { return withDecimals(name, signAfterLetters), true },
		func(name string) (string, bool) { return withYearFirst(name, true) },
		func(name string) (string, bool) { return withYearFirst(name, false) },
		withPeriodLast, withMonthNumber, withWeekdayNumber,
	}
	return slices.ContainsFunc(readings, func(read reading) bool {
		sortable := make([]string, len(names))
		for i, name := range names {
			var ok bool
			if sortable[i], ok = read(name); !ok {
				return false
			}
		}
		return !slices.IsSorted(vertexname.NaturalOrder(sortable))
	})
}

const (
	monthNames   = "jan feb mar apr may jun jul aug sep oct nov dec"
	weekdayNames = "mon tue wed thu fri sat sun"
)

var (
	dashAfterLetter = lazy.Regexp(`\pL-\d`)
	decimalNumber   = lazy.Regexp(`(\pL?-)?\d+(\.\d+)?([eE][-+]\d+)?`)
	yearLast        = lazy.Regexp(`(?:^|\D)(\d\d?)[-._ ]?(\d\d?)[-._ ]?((?:19|20)\d\d)(?:\D|$)`)
	shortYearLast   = lazy.Regexp(`(?:^|[^\d.-])(\d\d)[-.](\d\d)[-.](\d\d)(?:[^\d-]|$)`)
	periodAndYear   = lazy.Regexp(`(?:^|\D)(0[1-9]|1[0-2]|[Qq][1-4])[-._ ]((?:19|20)\d\d)(?:\D|$)`)
	namedMonth      = lazy.Regexp(`(?i)(?:^|[^\pL\d]|(\d+)[-._ ]?)(jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|` +
		`aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|(?:nov|dec)(?:ember)?)(?:(?:[-._ ]?(\d\d?)[-._ ,]+)??[-._ ]?(\d{4})|\PL|$)`)
	namedWeekday = lazy.Regexp(`(?i)(?:^|\PL)(mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?(?:\PL|$)`)
)

// withDecimals writes each number, with its sign and fraction, as a whole number that sorts as it does.
func withDecimals(name string, signAfterLetters bool) string {
	var b strings.Builder
	done := 0
	for _, at := range decimalNumber().FindAllStringSubmatchIndex(name, -1) {
		start, end := max(at[0], at[3]-1), at[1] // from any dash on
		afterLetter, afterDigit := start > at[0], start > 0 && start == done
		if name[start] == '-' && (afterDigit || afterLetter && !signAfterLetters) {
			start++
		}
		x, _ := strconv.ParseFloat(name[start:end], 64) // The pattern admits only numbers.
		rank := math.Float64bits(x) ^ 1<<63
		if math.Signbit(x) {
			rank = ^math.Float64bits(x)
		}
		fmt.Fprint(&b, name[done:start], " ", rank)
		done = end
	}
	return b.String() + name[done:]
}

// withYearFirst reads a date such as 30-01-2024, or else 01-30-2024.
func withYearFirst(name string, dayFirst bool) (string, bool) {
	parts := yearLast().FindStringSubmatch(name)
	if parts == nil {
		parts = shortYearLast().FindStringSubmatch(name)
	}
	if parts == nil {
		return "", false
	}
	day, _ := strconv.Atoi(parts[1]) // The patterns admit only digits.
	month, _ := strconv.Atoi(parts[2])
	if !dayFirst {
		day, month = month, day
	}
	return replacePart(name, parts[0], parts[3], month, day), day >= 1 && day <= 31 && month >= 1 && month <= 12
}

// withPeriodLast reads a month or a quarter before its year, as in 12-2023 or Q4_2023.
func withPeriodLast(name string) (string, bool) {
	parts := periodAndYear().FindStringSubmatch(name)
	if parts == nil {
		return "", false
	}
	return replacePart(name, parts[0], parts[2], parts[1]), true
}

// withMonthNumber reads the English name of a month, with any day and year beside it.
func withMonthNumber(name string) (string, bool) {
	parts := namedMonth().FindStringSubmatch(name)
	if parts == nil {
		return "", false
	}
	before, month, day, year := parts[1], placeAmong(monthNames, parts[2]), parts[3], parts[4]
	if len(before) > len("31") { // It is the year, as in 2024-Jan.
		before, year = "", before
	}
	return replacePart(name, parts[0], year, month, before+day), true
}

// withWeekdayNumber reads the English name of a day of the week.
func withWeekdayNumber(name string) (string, bool) {
	parts := namedWeekday().FindStringSubmatch(name)
	if parts == nil {
		return "", false
	}
	return replacePart(name, parts[1], placeAmong(weekdayNames, parts[1])), true
}

// placeAmong returns a number that grows with the place of a month or a weekday among the names of all.
func placeAmong(names, name string) int { return strings.Index(names, strings.ToLower(name)[:3]) }

func replacePart(name, part string, fields ...any) string {
	return strings.Replace(name, part, " "+fmt.Sprintln(fields...), 1)
}
